//! What the arcs alone say of a net: its invariants, siphons and traps.

mod semiflows;
mod siphons;

pub(super) use siphons::{Closed, Kind, MinimalSets};

use crate::limits::Limits;
use crate::net::{Net, PlaceId, TransitionId};
use serde::{Deserialize, Serialize};

/// Each item is right even if the list is cut.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listing<T> {
    pub items: Vec<T>,
    pub is_complete: bool,
}

/// Positive weights, sorted by node.
pub type Weighting<Id> = Vec<(Id, u64)>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Structure {
    pub places: Listing<Weighting<PlaceId>>,
    pub transitions: Listing<Weighting<TransitionId>>,
    pub siphons: Listing<Vec<PlaceId>>,
    pub traps: Listing<Vec<PlaceId>>,
}

impl Structure {
    /// Up to `most` of each kind. Each list has an equal part of the time that is left.
    pub fn of(net: &Net, most: usize, limits: Limits) -> Self {
        let part = |lists| limits.time_left().map_or(limits, |left| limits.within(left / lists));
        Self {
            places: place_invariants(net, most, part(4)),
            transitions: transition_invariants(net, most, part(3)),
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
pub fn place_invariants(net: &Net, most: usize, limits: Limits) -> Listing<Weighting<PlaceId>> {
    let row = |place| net.changers(place).iter().map(|&(id, by)| (id.0, by)).collect();
    named(semiflows::minimal(&net.place_ids().map(row).collect::<Vec<_>>(), most, limits), PlaceId)
}

/// The counts of firings that change no place: those of minimal support, in lowest terms.
pub fn transition_invariants(
    net: &Net,
    most: usize,
    limits: Limits,
) -> Listing<Weighting<TransitionId>> {
    let row = |id| net.transition(id).effect().iter().map(|&(place, by)| (place.0, by)).collect();
    let rows: Vec<_> = net.transition_ids().map(row).collect();
    named(semiflows::minimal(&rows, most, limits), TransitionId)
}

pub fn minimal_siphons(net: &Net, most: usize, limits: Limits) -> Listing<Vec<PlaceId>> {
    MinimalSets::new(net, Kind::Siphon).list(most, limits)
}

pub fn minimal_traps(net: &Net, most: usize, limits: Limits) -> Listing<Vec<PlaceId>> {
    MinimalSets::new(net, Kind::Trap).list(most, limits)
}

fn named<Id>(found: Listing<semiflows::Vector>, id: fn(u32) -> Id) -> Listing<Weighting<Id>> {
    let name = |flow: semiflows::Vector| {
        flow.into_iter().map(|(node, weight)| (id(node), weight.unsigned_abs())).collect()
    };
    Listing { items: found.items.into_iter().map(name).collect(), is_complete: found.is_complete }
}
