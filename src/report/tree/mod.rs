//! The search as a tree: each marking that it met, joined to the one that it came from.

mod drawing;
mod paints;

pub use drawing::TreeDrawing;

use crate::net::TransitionId;
use crate::search::{Element, Origin};

/// Where an element stands in an iteration. Each has one colour, one sign and one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Added,
    InBasis,
    Pruned,
    Deferred,
    Removed,
}

impl Status {
    pub const fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::InBasis => "in the basis",
            Self::Pruned => "pruned",
            Self::Deferred => "deferred",
            Self::Removed => "removed",
        }
    }

    pub const fn class(self) -> &'static str {
        if matches!(self, Self::InBasis) { "basis" } else { self.word() }
    }

    pub const fn sign(self) -> &'static str {
        match self {
            Self::Added => "⊕",
            Self::InBasis => "●",
            Self::Pruned => "✕",
            Self::Deferred => "▲",
            Self::Removed => "○",
        }
    }
}

/// What makes a predecessor redundant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Above {
    Basis,
    Pruned,
    Candidate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The beat that decides has not come yet.
    Candidate,
    Decided(Status),
    Redundant(Above),
    /// Only Algorithm 1 meets it.
    Spared,
}

/// Stays the same from one iteration to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeNodeId {
    Met(u32),
    Spared(u32),
    Redundant { parent: u32, transition: TransitionId },
}

pub struct TreeNode<M> {
    pub id: TreeNodeId,
    pub marking: M,
    pub fate: Fate,
    /// The last iteration in which it was a candidate.
    pub iteration: usize,
    /// The index of the node that firing the transition covers. It is below this one's.
    pub parent: Option<(usize, TransitionId)>,
}

impl Fate {
    /// Of a marking with this status in an iteration. That is `past` once a later one is whole, and
    /// `followed` once one has begun.
    pub fn of(status: Status, is_past: bool, is_followed: bool) -> Self {
        match status {
            Status::Added if is_past => Self::Decided(Status::InBasis),
            // Unless the next iteration meets it again, a smaller candidate has overtaken it.
            Status::Deferred if is_followed => Self::Redundant(Above::Candidate),
            _ => Self::Decided(status),
        }
    }
}

/// `M` holds a marking or points at one.
pub struct Tree<M> {
    pub nodes: Vec<TreeNode<M>>,
    /// The index of each element's node, by its id.
    indices: Vec<Option<usize>>,
}

impl<M> Default for Tree<M> {
    fn default() -> Self {
        Self { nodes: Vec::new(), indices: Vec::new() }
    }
}

impl<M> Tree<M> {
    pub fn index(&self, id: u32) -> Option<usize> {
        *self.indices.get(id as usize)?
    }

    /// Returns whether it was met before.
    pub fn meet_again(&mut self, id: u32, fate: Fate, iteration: usize) -> bool {
        let Some(&Some(index)) = self.indices.get(id as usize) else { return false };
        let node = &mut self.nodes[index];
        (node.fate, node.iteration) = (fate, iteration);
        true
    }

    pub fn meet(&mut self, element: &Element, marking: M, fate: Fate, iteration: usize) {
        if self.meet_again(element.id, fate, iteration) {
            return;
        }
        let parent = match element.origin {
            Origin::Predecessor { parent, transition } => self.index(parent).zip(Some(transition)),
            Origin::Target(_) => None,
        };
        if self.indices.len() <= element.id as usize {
            self.indices.resize(2 * element.id as usize + 1, None);
        }
        self.indices[element.id as usize] = Some(self.nodes.len());
        self.nodes.push(TreeNode {
            id: TreeNodeId::Met(element.id),
            marking,
            fate,
            iteration,
            parent,
        });
    }

    /// Its nodes without the pruned ones. Those are leaves, since the search goes on from none.
    pub fn without_pruned(self) -> Vec<TreeNode<M>> {
        let (mut kept, mut new_indices) = (Vec::new(), Vec::<Option<usize>>::new());
        for node in self.nodes {
            let is_kept = node.fate != Fate::Decided(Status::Pruned);
            new_indices.push(is_kept.then_some(kept.len()));
            let parent = node.parent.and_then(|(parent, by)| Some((new_indices[parent]?, by)));
            kept.extend(is_kept.then_some(TreeNode { parent, ..node }));
        }
        kept
    }

    pub fn decide(&mut self, id: u32, status: Status) {
        if let Some(index) = self.index(id) {
            self.nodes[index].fate = Fate::Decided(status);
        }
    }
}
