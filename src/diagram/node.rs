//! What diagrams are made of.

use crate::net::Count;

/// A set of markings of the places at and below its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub(super) u32);

impl Node {
    pub const EMPTY: Self = Self(0);
    /// Where each path ends.
    pub const END: Self = Self(1);

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A position in the order of the places. The root is at level 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    /// That of [`Node::EMPTY`] and [`Node::END`].
    pub const BOTTOM: Self = Self(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub tokens: Count,
    pub child: Node,
}
