//! Cuts a refutation down to the steps and places that it needs, for people to read.

use super::decide::movers;
use crate::certificate::{Frame, Step, check_refutation};
use crate::net::{Goal, Marking, PlaceId, PlainNet, PlainSystem, TransitionId};
use std::collections::BTreeSet;

/// How many marked places a trap is grown from. Each takes a pass, and any one gives a proof.
const MOST_SEEDS: usize = 8;

/// Works from the contradiction backward, collecting what earlier steps must provide.
pub fn shrink(system: &PlainSystem, goal: &Goal, steps: &[Step]) -> Vec<Step> {
    let frame = Frame::new(system);
    let Ok(drops) = frame.follow(goal, steps) else { return steps.to_vec() };
    let mut needs = Dependencies {
        net: &system.net,
        dropped_at: vec![usize::MAX; system.net.transitions().len()],
        dropped: BTreeSet::new(),
        exact: BTreeSet::new(),
    };
    for (at, dropped) in drops.iter().enumerate() {
        dropped.iter().for_each(|id| needs.dropped_at[id.index()] = at);
    }
    let all = vec![true; needs.dropped_at.len()];
    let mut kept = Vec::new();
    for (at, step) in steps.iter().enumerate().rev() {
        let blocked: Vec<TransitionId> =
            needs.dropped.extract_if(.., |id| needs.dropped_at[id.index()] == at).collect();
        match step {
            Step::Weights(weights) | Step::Tight(weights) => {
                let fixes =
                    weights.iter().filter(|w| needs.exact.remove(&w.0) && !goal.exact).count();
                if step.is_final() || fixes > 0 || !blocked.is_empty() {
                    needs.dropped.extend(movers(system, weights, &all).1);
                    kept.push(step.clone());
                }
            }
            Step::MarkedTrap(places) => {
                let marked = places.iter().filter(|&&place| system.start(place).tokens > 0);
                let closures = marked
                    .take(MOST_SEEDS)
                    .map(|&seed| needs.closure(places, Some(seed), &[], at, true));
                let smallest = closures.min_by_key(|closure| closure.0.len()).unwrap_or_default();
                kept.push(Step::MarkedTrap(needs.adopt(smallest, true)));
            }
            _ if blocked.is_empty() => {}
            Step::Trap(places) => {
                let closure = needs.closure(places, None, &blocked, at, true);
                kept.push(Step::Trap(needs.adopt(closure, true)));
            }
            Step::Siphon(places) => {
                let closure = needs.closure(places, None, &blocked, at, false);
                kept.push(Step::Siphon(needs.adopt(closure, false)));
            }
        }
    }
    kept.reverse();
    if check_refutation(&frame, goal, &kept).is_ok() { kept } else { steps.to_vec() }
}

/// A part of a siphon or trap, and the transitions that earlier steps must drop for it to be one.
type Closure = (BTreeSet<PlaceId>, Vec<TransitionId>);

struct Dependencies<'a> {
    net: &'a PlainNet,
    dropped_at: Vec<usize>,
    dropped: BTreeSet<TransitionId>,
    exact: BTreeSet<PlaceId>,
}

impl Dependencies<'_> {
    /// A small siphon or trap within `places` that holds `seed` and blocks `blocked`.
    fn closure(
        &self,
        places: &[PlaceId],
        seed: Option<PlaceId>,
        blocked: &[TransitionId],
        at: usize,
        is_trap: bool,
    ) -> Closure {
        let net = self.net;
        let within: BTreeSet<PlaceId> = places.iter().copied().collect();
        let threats = |place: PlaceId| if is_trap { net.takers(place) } else { net.givers(place) };
        let cure = |id: TransitionId| -> &Marking {
            if is_trap { net.transition(id).post() } else { net.transition(id).pre() }
        };
        let mut chosen: BTreeSet<PlaceId> = seed.into_iter().collect();
        let mut open = [blocked, seed.map_or(&[], threats)].concat();
        let mut earlier = Vec::new();
        while let Some(id) = open.pop() {
            if cure(id).places().any(|place| chosen.contains(&place)) {
                continue;
            }
            let options = cure(id).places().filter(|place| within.contains(place));
            match options.min_by_key(|&place| threats(place).len()) {
                Some(place) => {
                    chosen.insert(place);
                    open.extend(threats(place));
                }
                None if self.dropped_at[id.index()] < at => earlier.push(id),
                None => {}
            }
        }
        (chosen, earlier)
    }

    fn adopt(&mut self, (places, earlier): Closure, is_trap: bool) -> Vec<PlaceId> {
        self.dropped.extend(earlier);
        if is_trap {
            self.exact.extend(&places);
        }
        places.into_iter().collect()
    }
}
