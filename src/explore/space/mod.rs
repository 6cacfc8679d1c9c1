//! The state space of a net: its start, and what each marking leads to.
//!
//! Every search that lists markings is put together from the three parts here. [`StateSpace`] gives
//! successors, [`MarkingStore`] numbers the markings that have been met, and [`SearchTree`] keeps
//! how each was first reached. A count of [`OMEGA`] is ω, "as many as wanted".

mod store;
mod tree;

pub use store::{MarkingId, MarkingStore};
pub use tree::{Acceleration, Ancestor, Arrival, SearchTree, size};

use crate::certificate::OmegaMarking;
use crate::net::{Count, Effect, Entry, Marking, Overflow, PlaceId, System, TransitionId};
use crate::upward::OMEGA;

/// Work, in the meter's units, of listing what a marking enables and of firing one transition.
/// Beside that, so many transitions can be tried, or entries copied, in one unit.
const LISTING_WORK: u64 = 10;
const FIRING_WORK: u64 = 6;
const ITEMS_PER_UNIT: u64 = 3;

pub struct StateSpace {
    system: System,
    /// See [`crate::net::Net::by_rarest_input`].
    by_input: Vec<Vec<TransitionId>>,
    /// Scratch space for looking counts up by place. It is all zeros between two calls.
    counts: Vec<Count>,
    work: u64,
}

impl StateSpace {
    pub fn new(system: &System) -> Self {
        Self {
            system: system.clone(),
            by_input: system.net.by_rarest_input(),
            counts: vec![0; system.initial.len()],
            work: 0,
        }
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    /// The start, with ω in each place that starts with "at least".
    pub fn start(&self) -> Result<Marking, Overflow> {
        let entry = |place| match self.system.start(place) {
            start if start.at_least => Ok((place, OMEGA)),
            start if start.tokens == OMEGA => Err(Overflow),
            start => Ok((place, start.tokens)),
        };
        Ok(Marking::join(self.system.net.place_ids().map(entry).collect::<Result<_, _>>()?))
    }

    /// The transitions that `marking` enables, in no particular order. An ω blocks none, although
    /// some of the counts that it stands for may.
    pub fn enabled(&mut self, marking: &[Entry]) -> Vec<TransitionId> {
        for &(place, count) in marking {
            self.counts[place.index()] = count;
        }
        let count = |place: PlaceId| self.counts[place.index()];
        let finite = |place| if count(place) == OMEGA { 0 } else { count(place) };
        let lists = marking.iter().map(|entry| entry.0.index()).chain([self.counts.len()]);
        let mut enabled = Vec::new();
        let mut tried = 0;
        for &id in lists.flat_map(|list| &self.by_input[list]) {
            let transition = self.system.net.transition(id);
            let has_inputs = transition.pre().iter().all(|&(place, needed)| count(place) >= needed);
            if has_inputs && !transition.is_blocked(finite) {
                enabled.push(id);
            }
            tried += 1;
        }
        for &(place, _) in marking {
            self.counts[place.index()] = 0;
        }
        self.work += LISTING_WORK + tried / ITEMS_PER_UNIT;
        enabled
    }

    /// Writes to `next` the marking after an enabled transition. If a count outgrows its type,
    /// that is an error, and `next` has ω in its place.
    pub fn fire(
        &mut self,
        marking: &[Entry],
        id: TransitionId,
        next: &mut Vec<Entry>,
    ) -> Result<(), Overflow> {
        self.work += FIRING_WORK + marking.len() as u64 / ITEMS_PER_UNIT;
        let transition = self.system.net.transition(id);
        if let Some(effect) = transition.constant_effect() {
            return apply(marking, effect, next);
        }
        // A reset or a move takes an ω away whole. So the place fires with just its inputs, and
        // the ω is handed on afterwards.
        let mut finite = Marking::from_sorted(marking);
        let mut handed_on = Vec::new();
        for (from, to) in transition.transfers() {
            if finite.count(from) == OMEGA {
                finite = finite.with(from, transition.pre().count(from));
                handed_on.extend(to.map(|to| (to, OMEGA)));
            }
        }
        let fired = apply(&finite, &transition.effect_at(|place| finite.count(place).into()), next);
        handed_on.append(next);
        next.extend_from_slice(&Marking::join(handed_on));
        fired
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

/// Merges two lists that are sorted by place.
fn apply(marking: &[Entry], effect: &Effect, next: &mut Vec<Entry>) -> Result<(), Overflow> {
    let mut result = Ok(());
    let mut rest = marking;
    next.clear();
    for &(place, by) in effect {
        let (before, after) = rest.split_at(rest.partition_point(|entry| entry.0 < place));
        next.extend_from_slice(before);
        let held = after.first().filter(|entry| entry.0 == place).map(|entry| entry.1);
        rest = &after[usize::from(held.is_some())..];
        let count = match held {
            Some(OMEGA) => OMEGA,
            _ => Count::try_from(i64::from(held.unwrap_or(0)) + by).unwrap_or(OMEGA),
        };
        if count == OMEGA && held != Some(OMEGA) {
            result = Err(Overflow);
        }
        if count > 0 {
            next.push((place, count));
        }
    }
    next.extend_from_slice(rest);
    result
}

/// A marking as certificates have it.
pub fn certified(marking: impl Iterator<Item = Entry>) -> OmegaMarking {
    let widen = |count| if count == OMEGA { u64::MAX } else { u64::from(count) };
    marking.map(|(place, count)| (place, widen(count))).collect()
}
