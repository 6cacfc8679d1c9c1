//! Maximal firing sets (Section 3.2 of the paper), in time linear in the arcs.
//!
//! The places left unmarked are the largest empty siphon; in the reverse net, the largest trap.

use crate::net::{Marking, PlaceId, PlainNet, PlainSystem, TransitionId};

/// Whether the arcs are taken as they are, or reversed. A trap is a siphon of the reverse net.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Forward,
    Backward,
}

impl Heading {
    pub fn inputs(self, net: &PlainNet, id: TransitionId) -> &Marking {
        if self == Self::Forward { net.transition(id).pre() } else { net.transition(id).post() }
    }

    pub fn outputs(self, net: &PlainNet, id: TransitionId) -> &Marking {
        if self == Self::Forward { net.transition(id).post() } else { net.transition(id).pre() }
    }

    /// The transitions that have `place` among their inputs.
    pub fn takers(self, net: &PlainNet, place: PlaceId) -> &[TransitionId] {
        if self == Self::Forward { net.takers(place) } else { net.givers(place) }
    }

    pub fn givers(self, net: &PlainNet, place: PlaceId) -> &[TransitionId] {
        if self == Self::Forward { net.givers(place) } else { net.takers(place) }
    }
}

pub struct FiringSet {
    /// An order in which each transition finds all its inputs marked.
    pub order: Vec<TransitionId>,
    pub marked: Vec<bool>,
}

/// The `live` transitions that can fire by small enough fractions, from tokens in the `marked` places.
/// A small enough firing empties no place, so a place that is marked once stays so.
pub fn firing_set(
    net: &PlainNet,
    live: &[bool],
    mut marked: Vec<bool>,
    heading: Heading,
) -> FiringSet {
    let unmarked_inputs =
        |id| heading.inputs(net, id).places().filter(|p| !marked[p.index()]).count();
    let mut missing: Vec<usize> = net.transition_ids().map(unmarked_inputs).collect();
    let is_ready = |id: &TransitionId| live[id.index()] && missing[id.index()] == 0;
    let mut order: Vec<TransitionId> = net.transition_ids().filter(is_ready).collect();
    let mut next = 0;
    while let Some(&fired) = order.get(next) {
        next += 1;
        for place in heading.outputs(net, fired).places() {
            if std::mem::replace(&mut marked[place.index()], true) {
                continue;
            }
            for &waiting in heading.takers(net, place) {
                missing[waiting.index()] -= 1;
                if missing[waiting.index()] == 0 && live[waiting.index()] {
                    order.push(waiting);
                }
            }
        }
    }
    FiringSet { order, marked }
}

impl FiringSet {
    pub fn from_start(system: &PlainSystem, live: &[bool]) -> Self {
        let marked = system.initial.iter().map(|start| start.is_marked()).collect();
        firing_set(&system.net, live, marked, Heading::Forward)
    }

    pub fn members(&self, net: &PlainNet) -> Vec<bool> {
        let mut members = vec![false; net.transitions().len()];
        self.order.iter().for_each(|id| members[id.index()] = true);
        members
    }
}

/// The largest siphon that starts empty, and which transitions it leaves.
pub fn empty_siphon(system: &PlainSystem) -> (Vec<PlaceId>, Vec<bool>) {
    let set = FiringSet::from_start(system, &vec![true; system.net.transitions().len()]);
    let siphon = system.net.place_ids().filter(|place| !set.marked[place.index()]).collect();
    (siphon, set.members(&system.net))
}

/// The transitions that can fire continuously, nearest to the start first.
pub fn firing_order(system: &PlainSystem) -> Vec<TransitionId> {
    FiringSet::from_start(system, &vec![true; system.net.transitions().len()]).order
}
