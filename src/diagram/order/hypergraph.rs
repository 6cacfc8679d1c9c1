//! Which places belong together, with the arcs' directions and weights left out.

use super::Order;
use crate::net::{Net, PlaceId, Transition};

pub struct Hypergraph {
    /// The places of each transition, sorted. Each such group is listed once, if it has several.
    pub groups: Vec<Vec<PlaceId>>,
    /// By place, the indices of the groups that it is in.
    pub memberships: Vec<Vec<usize>>,
}

/// The first and the last level of a group.
#[derive(Clone, Copy)]
pub struct Span {
    pub top: usize,
    pub bottom: usize,
}

impl Hypergraph {
    pub fn of(net: &Net) -> Self {
        let group = |transition: &Transition| {
            let special = transition.special().iter().map(|arc| arc.source());
            let ordinary = transition.pre().places().chain(transition.post().places());
            let mut places: Vec<PlaceId> = ordinary.chain(special).collect();
            places.sort_unstable();
            places.dedup();
            places
        };
        let mut groups: Vec<_> = net.transitions().iter().map(group).collect();
        groups.retain(|group| group.len() > 1);
        groups.sort_unstable();
        groups.dedup();
        let mut memberships = vec![Vec::new(); net.places().len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|place| memberships[place.index()].push(index));
        }
        Self { groups, memberships }
    }

    pub fn place_count(&self) -> usize {
        self.memberships.len()
    }

    /// The work of one pass over it.
    pub fn size(&self) -> u64 {
        (self.place_count() + self.groups.iter().map(Vec::len).sum::<usize>()) as u64
    }

    /// By group.
    pub fn spans(&self, order: &Order) -> impl Iterator<Item = Span> {
        self.groups.iter().map(|group| {
            let levels = group.iter().map(|&place| order.level(place).index());
            Span { top: levels.clone().min().unwrap_or(0), bottom: levels.max().unwrap_or(0) }
        })
    }

    pub fn total_span(&self, order: &Order) -> usize {
        self.spans(order).map(|span| span.bottom - span.top).sum()
    }
}
