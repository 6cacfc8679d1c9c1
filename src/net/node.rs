//! Places and transitions as the nodes of one graph, and where they are drawn.

use super::{ArcKey, Name, Net, PlaceId, TransitionId};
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

/// What has been shaped by hand. All of it is relative, so it follows the nodes when they move.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Adjustments {
    /// The points that an arc runs through, from [`ArcKey::middle`]. No list is empty.
    pub bends: BTreeMap<ArcKey, Vec<Point>>,
    /// The middle of a name, from the middle of its node.
    pub labels: BTreeMap<Node, Point>,
}

/// With no point, the arc or the label is placed automatically again.
#[derive(Clone, Debug, PartialEq)]
pub enum Adjustment {
    Bend(ArcKey, Vec<Point>),
    Label(Node, Option<Point>),
}

impl Adjustment {
    /// The ends of the arc, or the node that is named.
    pub fn nodes(&self) -> Vec<Node> {
        match self {
            Self::Bend(arc, _) => arc.ends().into(),
            Self::Label(node, _) => vec![*node],
        }
    }
}

impl Adjustments {
    pub fn apply(&mut self, adjustment: Adjustment) {
        match adjustment {
            Adjustment::Bend(arc, points) if points.is_empty() => {
                drop(self.bends.remove(&arc.line()))
            }
            Adjustment::Bend(arc, points) => drop(self.bends.insert(arc.line(), points)),
            Adjustment::Label(node, None) => drop(self.labels.remove(&node)),
            Adjustment::Label(node, Some(offset)) => drop(self.labels.insert(node, offset)),
        }
    }
}
