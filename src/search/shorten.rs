//! Makes a run easier to follow: a shortest one if a brief search finds it, and else the same run
//! without its detours.

use super::fold;
use crate::certificate::{Firing, Witness};
use crate::explore::{Arrival, MarkingId, MarkingStore, SearchTree, StateSpace};
use crate::net::{Count, Entry, Formula, Marking, Net, PlaceId, System, Target, TransitionId};
use rustc_hash::FxHashMap;

/// Looks at a place or a transition, for the search and again for the detours: some milliseconds.
const EFFORT: usize = 1_500_000;
/// With more places and transitions, a search that does not end soon seldom ends at all.
const CLASSROOM_SIZE: usize = 200;
/// So many looks take a unit of the meter's work.
const LOOKS_PER_UNIT: usize = 2;
/// A run is written out firing by firing, to be cut, reversed or studied, only up to this length.
pub const LONGEST_UNROLLED: usize = 20_000;
/// Of the starts below the run's own, so many are tried.
const MOST_STARTS: usize = 24;

type DenseMarking = Vec<Count>;

/// A run, by the counts that it starts with.
struct DenseRun {
    start: DenseMarking,
    steps: Vec<TransitionId>,
}

struct Shortener<'a> {
    net: &'a Net,
    space: StateSpace,
    goal: &'a Formula,
    goal_size: usize,
    /// What is left for the search or the cutting under way.
    effort: usize,
}

/// A checked run into the target, with no more tokens at its start. It is the same run unless it
/// is shorter, or starts with less.
pub fn shorten(system: &System, target: &Target, run: Witness) -> Witness {
    let net = &system.net;
    let size = net.places().len() + net.transitions().len();
    if run.steps.is_empty() || 20 * size > EFFORT {
        return run;
    }
    let mut start = vec![0; net.places().len()];
    for &(place, count) in &run.initial {
        let Ok(count) = Count::try_from(count) else { return run };
        start[place.index()] = count;
    }
    let goal = target.formula(net);
    let goal_size = goal.circuit.gates().len();
    let mut shortener =
        Shortener { net, space: StateSpace::new(system), goal: &goal, goal_size, effort: 0 };
    let search_effort = if size <= CLASSROOM_SIZE { EFFORT } else { EFFORT / 10 };
    let better = shortener
        .with_fewer_tokens(&starts_below(system, &start), search_effort)
        .or_else(|| shortener.with_fewer_steps(start, &run.steps, search_effort));
    let Some(DenseRun { start, steps }) = better else { return run };
    let initial = net
        .place_ids()
        .zip(start)
        .filter(|it| it.1 > 0)
        .map(|(place, n)| (place, n.into()))
        .collect();
    let short = Witness { initial, steps: fold(Firing::each(&steps)) };
    if short.check_reaches(system, &target.to_condition()).is_ok() { short } else { run }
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

impl Shortener<'_> {
    fn spend(&mut self, effort: usize) -> Option<()> {
        self.effort = self.effort.saturating_sub(effort);
        (self.effort > 0).then_some(())
    }

    /// The shortest run from the starts with the fewest tokens that have any. `starts` rise.
    fn with_fewer_tokens(&mut self, starts: &[DenseMarking], effort: usize) -> Option<DenseRun> {
        let mut best: Option<DenseRun> = None;
        for level in starts.chunk_by(|a, b| total(a) == total(b)) {
            for start in level {
                self.effort = effort / starts.len().max(4);
                let longest = best.as_ref().map_or(usize::MAX, |known| known.steps.len());
                if let Some(steps) = self.search(start, longest) {
                    best = Some(DenseRun { start: start.clone(), steps });
                }
            }
            if best.is_some() {
                break;
            }
        }
        best
    }

    fn with_fewer_steps(
        &mut self,
        start: DenseMarking,
        run: &[Firing],
        effort: usize,
    ) -> Option<DenseRun> {
        let known = Firing::unroll(run, LONGEST_UNROLLED);
        self.effort = effort;
        if let Some(steps) = self.search(&start, known.as_ref().map_or(usize::MAX, Vec::len)) {
            return Some(DenseRun { start, steps });
        }
        let has_tried_all_shorter_runs = self.effort > 0;
        let known = known.filter(|_| !has_tried_all_shorter_runs)?;
        self.effort = EFFORT;
        let steps = self.without_detours(&start, &known);
        (steps.len() < known.len()).then_some(DenseRun { start, steps })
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
        let root = Marking::join(self.net.place_ids().zip(start.iter().copied()).collect());
        let (mut markings, mut tree) = (MarkingStore::default(), SearchTree::default());
        markings.insert(&root);
        tree.add(&root, None);
        let mut next = Vec::new();
        for parent in (0..).map(MarkingId) {
            if parent.index() == markings.count() || tree.depth(parent) + 1 >= longest {
                break;
            }
            let marking: Vec<Entry> = markings.entries(parent).collect();
            let mut enabled = self.space.enabled(&marking);
            enabled.sort_unstable();
            for transition in enabled {
                let is_new = self.space.fire(&marking, transition, &mut next).is_ok()
                    && markings.find(&next).is_none();
                let work = self.space.take_work() as usize;
                self.spend(LOOKS_PER_UNIT * work)?;
                if !is_new {
                    continue;
                }
                self.spend(self.goal_size.min(start.len()))?;
                markings.insert(&next);
                let node = tree.add(&next, Some(Arrival { parent, transition }));
                let reached = Marking::from_sorted(&next);
                if self.goal.holds_throughout(|place| Some(reached.count(place))) == Some(true) {
                    return Some(tree.path(MarkingId::START, node));
                }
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
