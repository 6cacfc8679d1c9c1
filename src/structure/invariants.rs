//! The lists of a net's invariants, siphons and traps.

use super::closed::Kind;
use super::siphons::MinimalSets;
use super::{Enumeration, semiflows};
use crate::limits::Limits;
use crate::net::{Net, PlaceId, PlainNet, TransitionId};
use serde::{Deserialize, Serialize};

/// Positive weights, sorted by node.
pub type Weighting<Id> = Vec<(Id, u64)>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Structure {
    pub places: Enumeration<Weighting<PlaceId>>,
    pub transitions: Enumeration<Weighting<TransitionId>>,
    pub siphons: Enumeration<Vec<PlaceId>>,
    pub traps: Enumeration<Vec<PlaceId>>,
}

impl Structure {
    /// Up to `most` of each kind. Each list has an equal part of the time that is left.
    ///
    /// With special arcs they are those of the relaxed net, which hold in the real one too.
    pub fn of(own: &Net, most: usize, limits: Limits) -> Self {
        let part = |lists| limits.time_left().map_or(limits, |left| limits.within(left / lists));
        let (net, own) = (&own.relaxed(), own.transitions());
        let places = place_invariants(net, most, part(4));
        let mut transitions = transition_invariants(net, most, part(3));
        // Counts of firings cancel only if each transition has one effect, and is the user's.
        let is_constant =
            |id: TransitionId| own.get(id.index()).is_some_and(|it| it.constant_effect().is_some());
        transitions.items.retain(|counts| counts.iter().all(|&(id, _)| is_constant(id)));
        Self {
            places,
            transitions,
            siphons: minimal_siphons(net, most, part(2)),
            traps: minimal_traps(net, most, limits),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.places.is_complete
            && self.transitions.is_complete
            && self.siphons.is_complete
            && self.traps.is_complete
    }
}

/// The sums of places that no firing changes: those of minimal support, in lowest terms.
pub fn place_invariants(
    net: &PlainNet,
    most: usize,
    limits: Limits,
) -> Enumeration<Weighting<PlaceId>> {
    let row = |place| net.changers(place).iter().map(|&(id, by)| (id.0, by)).collect();
    named(semiflows::minimal(&net.place_ids().map(row).collect::<Vec<_>>(), most, limits), PlaceId)
}

/// The counts of firings that change no place: those of minimal support, in lowest terms.
pub fn transition_invariants(
    net: &PlainNet,
    most: usize,
    limits: Limits,
) -> Enumeration<Weighting<TransitionId>> {
    let row = |id| net.transition(id).effect().iter().map(|&(place, by)| (place.0, by)).collect();
    let rows: Vec<_> = net.transition_ids().map(row).collect();
    named(semiflows::minimal(&rows, most, limits), TransitionId)
}

pub fn minimal_siphons(net: &PlainNet, most: usize, limits: Limits) -> Enumeration<Vec<PlaceId>> {
    MinimalSets::new(net, Kind::Siphon).list(most, limits)
}

pub fn minimal_traps(net: &PlainNet, most: usize, limits: Limits) -> Enumeration<Vec<PlaceId>> {
    MinimalSets::new(net, Kind::Trap).list(most, limits)
}

fn named<Id>(
    found: Enumeration<semiflows::Coefficients>,
    id: fn(u32) -> Id,
) -> Enumeration<Weighting<Id>> {
    let name = |flow: semiflows::Coefficients| {
        flow.into_iter().map(|(node, weight)| (id(node), weight.unsigned_abs())).collect()
    };
    Enumeration {
        items: found.items.into_iter().map(name).collect(),
        is_complete: found.is_complete,
    }
}
