//! The tree of a forward search. A marking is kept as its parent and a hash, and one game moves
//! between markings along the tree. This is hash compaction (Wolper and Leroy, 1993), which lets a
//! search on a net with thousands of marked places keep millions of markings.
//!
//! Two markings with one hash would hide each other, which can lose a witness but not forge one.

use crate::explore::{Game, MarkingId};
use crate::net::TransitionId;
use rustc_hash::FxHashSet;

struct HashedNode {
    parent: MarkingId,
    transition: TransitionId,
    depth: u32,
}

pub struct HashedTree {
    pub game: Game,
    /// The nodes from the root to where the game stands.
    path: Vec<MarkingId>,
    nodes: Vec<HashedNode>,
    seen: FxHashSet<u64>,
}

impl HashedTree {
    pub fn new(game: Game) -> Self {
        let nodes =
            vec![HashedNode { parent: MarkingId::START, transition: TransitionId(0), depth: 0 }];
        Self { game, path: vec![MarkingId::START], nodes, seen: FxHashSet::from_iter([0]) }
    }

    pub fn go_to(&mut self, mut node: MarkingId) {
        let mut descent = Vec::new();
        while self.path.get(self.nodes[node.index()].depth as usize) != Some(&node) {
            descent.push(node);
            node = self.nodes[node.index()].parent;
        }
        let depth = self.nodes[node.index()].depth as usize;
        self.game.rewind(depth);
        self.path.truncate(depth + 1);
        for node in descent.into_iter().rev() {
            self.game.fire(self.nodes[node.index()].transition, 1);
            self.path.push(node);
        }
    }

    /// The node that `transition` leads to from where the game stands, if that is a new one.
    pub fn add_successor(&mut self, transition: TransitionId) -> Option<MarkingId> {
        self.seen.insert(self.game.hash_after(transition)).then(|| {
            let (parent, depth) = (self.path[self.path.len() - 1], self.path.len() as u32);
            self.nodes.push(HashedNode { parent, transition, depth });
            MarkingId(self.nodes.len() as u32 - 1)
        })
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        16 * self.nodes.len() + 9 * self.seen.capacity()
    }
}
