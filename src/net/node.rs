//! Places and transitions as the nodes of one graph, and where they are drawn.

use super::{Name, Net, PlaceId, TransitionId};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

impl Node {
    /// Places first.
    pub fn all(net: &Net) -> impl Iterator<Item = Self> + use<> {
        net.place_ids().map(Self::Place).chain(net.transition_ids().map(Self::Transition))
    }

    pub fn name(self, net: &Net) -> &Name {
        match self {
            Self::Place(place) => net.place(place),
            Self::Transition(transition) => &net.transition(transition).name,
        }
    }
}

/// Pixels to the right, and down.
pub type Point = [i32; 2];

pub type Layout = BTreeMap<Node, Point>;

pub fn halfway(a: Point, b: Point) -> Point {
    [0, 1].map(|axis| a[axis].midpoint(b[axis]))
}
