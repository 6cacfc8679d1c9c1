//! The tree of a forward search. A marking is kept as its parent and a hash, and one game moves
//! between markings along the tree.
//!
//! Two markings with one hash would hide each other, which can lose a witness but not forge one.

use crate::explore::Game;
use crate::net::TransitionId;
use rustc_hash::FxHashSet;

struct Sighting {
    parent: u32,
    transition: TransitionId,
    depth: u32,
}

pub struct Sightings {
    pub game: Game,
    /// The nodes from the root to where the game stands.
    path: Vec<u32>,
    nodes: Vec<Sighting>,
    seen: FxHashSet<u64>,
}

impl Sightings {
    /// The root is node 0.
    pub fn new(game: Game) -> Self {
        let nodes = vec![Sighting { parent: 0, transition: TransitionId(0), depth: 0 }];
        Self { game, path: vec![0], nodes, seen: FxHashSet::from_iter([0]) }
    }

    pub fn go_to(&mut self, mut node: u32) {
        let mut descent = Vec::new();
        while self.path.get(self.nodes[node as usize].depth as usize) != Some(&node) {
            descent.push(node);
            node = self.nodes[node as usize].parent;
        }
        let depth = self.nodes[node as usize].depth as usize;
        self.game.rewind(depth);
        self.path.truncate(depth + 1);
        for node in descent.into_iter().rev() {
            self.game.fire(self.nodes[node as usize].transition, 1);
            self.path.push(node);
        }
    }

    /// The node that `transition` leads to from where the game stands, if that is a new one.
    pub fn sight(&mut self, transition: TransitionId) -> Option<u32> {
        self.seen.insert(self.game.hash_after(transition)).then(|| {
            let (parent, depth) = (self.path[self.path.len() - 1], self.path.len() as u32);
            self.nodes.push(Sighting { parent, transition, depth });
            self.nodes.len() as u32 - 1
        })
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        16 * self.nodes.len() + 9 * self.seen.capacity()
    }
}
