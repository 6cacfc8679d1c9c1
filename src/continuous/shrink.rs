//! Cuts a refutation down to the steps and places that it needs, for people to read.

use super::Heading;
use super::decide::movers;
use crate::certificate::{Frame, Step, Weights, check_refutation};
use crate::net::{Goal, PlaceId, PlainSystem, TransitionId};
use std::collections::BTreeSet;

/// How many marked places a trap is grown from. Each takes a pass, and any one gives a proof.
const MOST_SEEDS: usize = 8;

/// Works from the contradiction backward, collecting what earlier steps must provide. The result is
/// checked, and the steps stay as they are if that fails.
pub fn shrink(system: &PlainSystem, goal: &Goal, steps: &[Step]) -> Vec<Step> {
    let frame = Frame::new(system);
    let Ok(drops) = frame.follow(goal, steps) else { return steps.to_vec() };
    let mut needs = Needs {
        system,
        goal,
        dropped_by: vec![None; system.net.transitions().len()],
        dropped: BTreeSet::new(),
        exact: BTreeSet::new(),
    };
    for (at, dropped) in drops.iter().enumerate() {
        dropped.iter().for_each(|id| needs.dropped_by[id.index()] = Some(at));
    }
    let latest_first = steps.iter().enumerate().rev();
    let mut kept: Vec<Step> = latest_first.filter_map(|(at, step)| needs.cut(step, at)).collect();
    kept.reverse();
    if check_refutation(&frame, goal, &kept).is_ok() { kept } else { steps.to_vec() }
}

/// A part of a siphon or trap.
#[derive(Default)]
struct Part {
    places: BTreeSet<PlaceId>,
    /// Earlier steps must drop these for the part to be a siphon or trap itself.
    exceptions: Vec<TransitionId>,
}

/// What the steps that are kept so far need of those before them.
struct Needs<'a> {
    system: &'a PlainSystem,
    goal: &'a Goal,
    /// For each transition, the number of the step that drops it.
    dropped_by: Vec<Option<usize>>,
    /// The transitions that must have been dropped.
    dropped: BTreeSet<TransitionId>,
    /// The places that must be known to end with just the goal's count.
    exact: BTreeSet<PlaceId>,
}

impl Needs<'_> {
    /// As much of step number `at` as is needed, whose own needs are then noted.
    fn cut(&mut self, step: &Step, at: usize) -> Option<Step> {
        let to_block: Vec<TransitionId> =
            self.dropped.extract_if(.., |id| self.dropped_by[id.index()] == Some(at)).collect();
        match step {
            Step::Weights(weights) | Step::Tight(weights) => {
                let is_needed = self.make_exact(weights) || step.is_final() || !to_block.is_empty();
                is_needed.then(|| {
                    let all = vec![true; self.dropped_by.len()];
                    self.dropped.extend(movers(self.system, weights, &all).raising);
                    step.clone()
                })
            }
            Step::MarkedTrap(places) => {
                let marked = places.iter().filter(|&&place| self.system.start(place).tokens > 0);
                let grow = |&seed| self.part(places, Some(seed), &[], at, Heading::Backward);
                let smallest =
                    marked.take(MOST_SEEDS).map(grow).min_by_key(|part| part.places.len());
                Some(Step::MarkedTrap(self.adopt(smallest.unwrap_or_default(), Heading::Backward)))
            }
            _ if to_block.is_empty() => None,
            Step::Trap(places) => {
                let part = self.part(places, None, &to_block, at, Heading::Backward);
                Some(Step::Trap(self.adopt(part, Heading::Backward)))
            }
            Step::Siphon(places) => {
                let part = self.part(places, None, &to_block, at, Heading::Forward);
                Some(Step::Siphon(self.adopt(part, Heading::Forward)))
            }
        }
    }

    /// Returns whether that met a need. For a goal to be reached exactly, every place is exact anyway.
    fn make_exact(&mut self, weights: &Weights) -> bool {
        let needed = self.exact.len();
        for (place, _) in weights {
            self.exact.remove(place);
        }
        self.exact.len() < needed && !self.goal.exact
    }

    /// A small siphon within `places`, in the net with this heading, that holds `seed` and an input of
    /// each transition `to_block`. It takes the input with the fewest givers, which it must block too.
    fn part(
        &self,
        places: &[PlaceId],
        seed: Option<PlaceId>,
        to_block: &[TransitionId],
        at: usize,
        heading: Heading,
    ) -> Part {
        let net = &self.system.net;
        let within: BTreeSet<PlaceId> = places.iter().copied().collect();
        let givers = |place| heading.givers(net, place);
        let mut part = Part { places: seed.into_iter().collect(), exceptions: Vec::new() };
        let mut open = [to_block, seed.map_or(&[], givers)].concat();
        while let Some(id) = open.pop() {
            let inputs = heading.inputs(net, id);
            if inputs.places().any(|place| part.places.contains(&place)) {
                continue;
            }
            let options = inputs.places().filter(|place| within.contains(place));
            if let Some(place) = options.min_by_key(|&place| givers(place).len()) {
                part.places.insert(place);
                open.extend(givers(place));
            } else if self.dropped_by[id.index()].is_some_and(|step| step < at) {
                part.exceptions.push(id);
            }
        }
        part
    }

    fn adopt(&mut self, part: Part, heading: Heading) -> Vec<PlaceId> {
        self.dropped.extend(part.exceptions);
        // A trap is of use only if its places are known to end empty.
        if heading == Heading::Backward {
            self.exact.extend(&part.places);
        }
        part.places.into_iter().collect()
    }
}
