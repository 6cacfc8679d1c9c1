//! Bends of arcs and places of labels, as the user has set them.

use super::{ArcKey, Node, Point};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What has been shaped by hand. All of it is relative, so it follows the nodes when they move.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Adjustments {
    /// The points that an arc runs through, from [`ArcKey::middle`]. No list is empty.
    pub bends: BTreeMap<ArcKey, Vec<Point>>,
    /// The middle of a name, from the middle of its node.
    pub labels: BTreeMap<Node, Point>,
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
