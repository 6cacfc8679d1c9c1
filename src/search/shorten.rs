//! Makes a run easier to follow: a shortest one if a brief search finds it, and else the same run
//! without its detours.

use super::fold;
use crate::certificate::{Firing, Witness};
use crate::net::{Count, Formula, Net, PlaceId, System, Target, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Looks at a place or a transition, for the search and again for the detours: some milliseconds.
const EFFORT: usize = 1_500_000;
/// With more places and transitions, a search that does not end soon seldom ends at all.
const CLASSROOM_SIZE: usize = 200;
const LONGEST_UNROLLED: usize = 20_000;
/// Of the starts below the run's own, so many are tried.
const MOST_STARTS: usize = 24;

type DenseMarking = Vec<Count>;

struct Shortener<'a> {
    net: &'a Net,
    goal: &'a Formula,
    goal_size: usize,
    effort: usize,
}

/// A checked run into the target, with no more tokens at its start. It is the same run unless it
/// is shorter, or starts with less.
pub fn shorten(system: &System, target: &Target, run: Witness) -> Witness {
    let (net, mut start) = (&system.net, vec![0; system.initial.len()]);
    let size = start.len() + net.transitions().len();
    if run.steps.is_empty() || 20 * size > EFFORT {
        return run;
    }
    let search_effort = if size <= CLASSROOM_SIZE { EFFORT } else { EFFORT / 10 };
    for &(place, count) in &run.initial {
        let Ok(count) = Count::try_from(count) else { return run };
        start[place.index()] = count;
    }
    let (goal, mut steps) = (target.formula(net), Vec::new());
    let is_unrolled = unroll(&run.steps, &mut steps).is_some();
    let mut shortener =
        Shortener { net, goal: &goal, goal_size: goal.circuit.gates().len(), effort: 0 };
    let mut best: Option<(DenseMarking, Vec<TransitionId>)> = None;
    let lower = starts_below(system, &start);
    for level in lower.chunk_by(|a, b| total(a) == total(b)) {
        for tokens in level {
            shortener.effort = search_effort / lower.len().max(4);
            let longest = best.as_ref().map_or(usize::MAX, |known| known.1.len());
            best = shortener.search(tokens, longest).map(|found| (tokens.clone(), found)).or(best);
        }
        if best.is_some() {
            break;
        }
    }
    shortener.effort = search_effort;
    let better = best.or_else(|| {
        let searched = shortener.search(&start, if is_unrolled { steps.len() } else { usize::MAX });
        let is_shortest = searched.is_none() && shortener.effort > 0;
        shortener.effort = EFFORT;
        let cut =
            || (is_unrolled && !is_shortest).then(|| shortener.without_detours(&start, &steps));
        Some((
            start.clone(),
            searched.or_else(cut).filter(|found| !is_unrolled || found.len() < steps.len())?,
        ))
    });
    let Some((start, steps)) = better else { return run };
    let initial = net
        .place_ids()
        .zip(start)
        .filter(|it| it.1 > 0)
        .map(|(place, n)| (place, n.into()))
        .collect();
    let short = Witness { initial, steps: fold(steps.into_iter().map(Firing::Once).collect()) };
    if short.check_reaches(system, target).is_ok() { short } else { run }
}

fn total(tokens: &DenseMarking) -> u64 {
    tokens.iter().copied().map(u64::from).sum()
}

/// The least of the initial markings that have fewer tokens than `start`, in rising order.
fn starts_below(system: &System, start: &DenseMarking) -> Vec<DenseMarking> {
    let free: Vec<PlaceId> =
        system.net.place_ids().filter(|&place| system.start(place).at_least).collect();
    let (mut all, mut next) =
        (vec![system.initial.iter().map(|it| it.tokens).collect::<DenseMarking>()], 0);
    while next < all.len() && all.len() < MOST_STARTS && total(&all[next]) < total(start) {
        for place in free.iter().take(MOST_STARTS) {
            let mut more = all[next].clone();
            more[place.index()] = more[place.index()].saturating_add(1);
            all.extend((!all.contains(&more)).then_some(more));
        }
        next += 1;
    }
    all.retain(|tokens| total(tokens) < total(start));
    all
}

/// Nothing if it is too long.
pub fn unroll(steps: &[Firing], out: &mut Vec<TransitionId>) -> Option<()> {
    for step in steps {
        match step {
            Firing::Once(id) => out.push(*id),
            Firing::Repeat(times, _) if *times > LONGEST_UNROLLED as u64 => return None,
            Firing::Repeat(times, body) => (0..*times).try_for_each(|_| unroll(body, out))?,
        }
    }
    (out.len() <= LONGEST_UNROLLED).then_some(())
}

impl Shortener<'_> {
    fn spend(&mut self, effort: usize) -> Option<()> {
        self.effort = self.effort.saturating_sub(effort);
        (self.effort > 0).then_some(())
    }

    fn is_goal(&self, tokens: &[Count]) -> bool {
        self.goal.holds_throughout(|place| Some(tokens[place.index()])) == Some(true)
    }

    /// Whether it could fire.
    fn fire(&self, id: TransitionId, tokens: &mut [Count]) -> bool {
        let transition = self.net.transition(id);
        let is_enabled = transition.is_enabled(|place| tokens[place.index()]);
        let effect = is_enabled.then(|| transition.effect_at(|place| tokens[place.index()].into()));
        for &(place, by) in effect.iter().flat_map(|effect| effect.iter()) {
            // A run that overflows is of no use, and fails its check.
            tokens[place.index()] =
                Count::try_from(i64::from(tokens[place.index()]) + by).unwrap_or(Count::MAX);
        }
        is_enabled
    }

    /// Breadth first, for a run of fewer than `longest` firings.
    fn search(&mut self, start: &DenseMarking, longest: usize) -> Option<Vec<TransitionId>> {
        if self.is_goal(start) {
            return (longest > 0).then(Vec::new);
        }
        let root: Rc<[Count]> = start[..].into();
        let (mut seen, mut nodes) =
            (FxHashSet::from_iter([Rc::clone(&root)]), vec![(root, 0, TransitionId(0), 0)]);
        for parent in 0.. {
            let (tokens, _, _, depth) =
                nodes.get(parent).filter(|node| node.3 + 1 < longest)?.clone();
            self.spend(self.net.transitions().len())?;
            for id in self
                .net
                .transition_ids()
                .filter(|&id| self.net.transition(id).is_enabled(|p| tokens[p.index()]))
            {
                let mut after = tokens.to_vec();
                self.fire(id, &mut after);
                self.spend(16 + after.len() / 4)?;
                if seen.contains(&after[..]) {
                    continue;
                }
                self.spend(self.goal_size.min(after.len()))?;
                if self.is_goal(&after) {
                    let back =
                        std::iter::successors(Some(parent), |&at| Some(nodes[at].1)).take(depth);
                    let mut steps: Vec<TransitionId> =
                        [id].into_iter().chain(back.map(|at| nodes[at].2)).collect();
                    steps.reverse();
                    return Some(steps);
                }
                nodes.push((after.into(), parent, id, depth + 1));
                seen.insert(Rc::clone(&nodes[nodes.len() - 1].0));
            }
        }
        None
    }

    fn without_detours(
        &mut self,
        start: &DenseMarking,
        steps: &[TransitionId],
    ) -> Vec<TransitionId> {
        let mut steps = self.without_circles(start, steps);
        // From the end, since a firing is often needed by none but a later one that is not.
        let mut at = steps.len();
        while at > 0 && self.spend(2 * steps.len() + start.len() / 4 + self.goal_size).is_some() {
            at -= 1;
            let (mut tokens, others) = (start.clone(), steps[..at].iter().chain(&steps[at + 1..]));
            let left: Vec<TransitionId> =
                others.copied().filter(|&id| self.fire(id, &mut tokens)).collect();
            if self.is_goal(&tokens) {
                steps = left;
            }
        }
        steps
    }

    /// Leaves out each stretch that ends in the marking that it began with.
    fn without_circles(
        &mut self,
        start: &DenseMarking,
        steps: &[TransitionId],
    ) -> Vec<TransitionId> {
        if steps.len() * start.len() > 4 * EFFORT {
            return steps.to_vec();
        }
        let (mut tokens, mut visits) = (start.clone(), vec![start.clone()]);
        for &id in steps {
            self.fire(id, &mut tokens);
            visits.push(tokens.clone());
        }
        let last_visit: FxHashMap<&DenseMarking, usize> = visits.iter().zip(0..).collect();
        let times = std::iter::successors(Some(last_visit[start]), |&at| {
            Some(last_visit[visits.get(at + 1)?])
        });
        times.filter_map(|at| steps.get(at).copied()).collect()
    }
}
