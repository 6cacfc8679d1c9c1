//! The first part of a safety proof: what can never happen.

use super::pairs::{PairTable, WellFormedPairs};
use super::{Invalid, require};
use crate::net::{Entry, Marking, Net, PlaceId, PlainSystem, PlainTransition, TransitionId};

/// A system with what has been proved of it so far.
#[derive(Clone, Debug)]
pub struct Frame<'a> {
    pub(super) system: &'a PlainSystem,
    /// The places that are taken to start with as many tokens as wanted.
    pub(super) unbounded: Vec<bool>,
    /// The transitions that may still fire.
    pub(super) live: Vec<bool>,
    /// The places that never hold a token.
    empty: Vec<bool>,
    pairs: Option<WellFormedPairs<'a>>,
}

impl<'a> Frame<'a> {
    pub fn new(system: &'a PlainSystem) -> Self {
        Self {
            system,
            unbounded: system.initial.iter().map(|start| start.at_least).collect(),
            live: vec![true; system.net.transitions().len()],
            empty: vec![false; system.initial.len()],
            pairs: None,
        }
    }

    pub(super) fn live_transitions(
        &self,
    ) -> impl Iterator<Item = (TransitionId, PlainTransition<'a>)> {
        let net = &self.system.net;
        net.transition_ids().filter(|id| self.live[id.index()]).map(|id| (id, net.transition(id)))
    }

    /// Whether `marking` holds something that the siphon or the pairs rule out.
    pub(super) fn excludes(&self, marking: &[Entry]) -> bool {
        marking.iter().any(|(place, _)| self.empty[place.index()])
            || self.pairs.as_ref().is_some_and(|pairs| pairs.excludes(marking))
    }

    /// Drops the transitions that take from `places`, if those can never be marked.
    pub fn apply_siphon(&mut self, places: &[PlaceId]) -> Result<Vec<TransitionId>, Invalid> {
        for &place in places {
            let is_marked = self.unbounded[place.index()] || self.system.start(place).is_marked();
            require!(!is_marked, "the siphon's place {} starts marked", self.name(place));
            self.empty[place.index()] = true;
        }
        let touches = |side: &Marking| side.places().any(|place| self.empty[place.index()]);
        let mut dropped = Vec::new();
        for (id, transition) in self.live_transitions() {
            if touches(transition.pre()) {
                dropped.push(id);
            } else {
                let name = &transition.name.id;
                require!(!touches(transition.post()), "{name} fills the siphon from outside");
            }
        }
        self.drop_all(&dropped);
        Ok(dropped)
    }

    /// Drops the transitions that need an impossible pair, if the table is closed under firing.
    pub(super) fn apply_pairs(&mut self, table: &'a PairTable, net: &Net) -> Result<(), Invalid> {
        let pairs = WellFormedPairs::new(table, net, &self.unbounded)?;
        self.pairs = Some(pairs.clone());
        let start = self.system.least_start();
        require!(!self.excludes(&start), "the pair table misses a pair of the initial marking");
        let mut dropped = Vec::new();
        for id in net.transition_ids().filter(|id| self.live[id.index()]) {
            let transition = net.transition(id);
            if self.excludes(transition.pre()) {
                dropped.push(id);
            } else {
                let is_kept = pairs.is_kept_by(transition, |marking| self.excludes(marking));
                require!(is_kept, "{} makes a pair that the table misses", transition.name.id);
            }
        }
        self.drop_all(&dropped);
        Ok(())
    }

    pub(super) fn drop_all(&mut self, transitions: &[TransitionId]) {
        transitions.iter().for_each(|transition| self.live[transition.index()] = false);
    }

    pub(super) fn name(&self, place: PlaceId) -> &str {
        &self.system.net.place(place).id
    }
}
