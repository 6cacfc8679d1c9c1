//! The largest siphon, or trap, within a set of places, as that set shrinks and grows back.
//!
//! In a siphon, each transition that gives to one of its places also takes from one. We say that
//! this place *holds* the transition, and that the transition *feeds* the other. A trap is a siphon
//! of the reverse net, so there the two words swap sides.

use crate::continuous::Heading;
use crate::net::{PlaceId, PlainNet};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Siphon,
    Trap,
}

/// A state of a [`Closed`] to which it can go back: how many places had been removed.
#[derive(Clone, Copy)]
pub struct Checkpoint(usize);

/// The largest siphon, or trap, among the places that have not been removed.
pub struct Closed {
    net: PlainNet,
    heading: Heading,
    is_inside: Vec<bool>,
    /// For each transition, how many places inside hold it.
    holder_counts: Vec<usize>,
    /// The places outside, in the order in which they left.
    removed: Vec<PlaceId>,
    /// About how many arcs it has followed.
    pub(super) work: u64,
}

impl Closed {
    pub fn new(net: &PlainNet, kind: Kind) -> Self {
        let heading = if kind == Kind::Siphon { Heading::Forward } else { Heading::Backward };
        let mut closed = Self {
            net: net.clone(),
            heading,
            is_inside: vec![true; net.places().len()],
            holder_counts: net.transition_ids().map(|id| heading.inputs(net, id).len()).collect(),
            removed: Vec::new(),
            work: 0,
        };
        let unheld = net.transition_ids().filter(|&id| heading.inputs(net, id).is_empty());
        closed.remove(unheld.flat_map(|id| heading.outputs(net, id).places()).collect());
        closed
    }

    pub fn places(&self) -> Vec<PlaceId> {
        self.net.place_ids().filter(|&place| self.contains(place)).collect()
    }

    pub(super) fn contains(&self, place: PlaceId) -> bool {
        self.is_inside[place.index()]
    }

    pub(super) fn is_empty(&self) -> bool {
        self.removed.len() == self.is_inside.len()
    }

    /// Removes `places`, and every place that can then be fed from outside.
    pub fn remove(&mut self, places: Vec<PlaceId>) {
        self.remove_unless(places, |_| false);
    }

    /// The same, but stops halfway and returns false as soon as a required place would go.
    fn remove_unless(
        &mut self,
        mut open: Vec<PlaceId>,
        is_required: impl Fn(PlaceId) -> bool,
    ) -> bool {
        while let Some(place) = open.pop() {
            if !self.contains(place) {
                continue;
            }
            if is_required(place) {
                return false;
            }
            self.is_inside[place.index()] = false;
            self.removed.push(place);
            for &id in self.heading.takers(&self.net, place) {
                self.holder_counts[id.index()] -= 1;
                self.work += 1;
                if self.holder_counts[id.index()] == 0 {
                    open.extend(self.heading.outputs(&self.net, id).places());
                }
            }
        }
        true
    }

    /// Removes `place`, unless that leaves nothing or removes a place that is required.
    pub(super) fn try_without(&mut self, place: PlaceId, is_required: &[bool]) -> bool {
        let before = self.checkpoint();
        let is_done =
            self.remove_unless(vec![place], |place| is_required[place.index()]) && !self.is_empty();
        if !is_done {
            self.restore(before);
        }
        is_done
    }

    /// The places without which `place` would go at once: each alone holds one of its feeders.
    pub(super) fn sole_holders(&mut self, place: PlaceId) -> Vec<PlaceId> {
        let feeders = self.heading.givers(&self.net, place);
        self.work += feeders.len() as u64;
        let held_once = feeders.iter().filter(|id| self.holder_counts[id.index()] == 1);
        let holders = held_once.flat_map(|&id| self.heading.inputs(&self.net, id).places());
        holders.filter(|&holder| self.contains(holder)).collect()
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.removed.len())
    }

    /// Takes back all removals since then.
    pub(super) fn restore(&mut self, Checkpoint(kept): Checkpoint) {
        for place in self.removed.drain(kept..) {
            self.is_inside[place.index()] = true;
            for id in self.heading.takers(&self.net, place) {
                self.holder_counts[id.index()] += 1;
            }
        }
    }
}
