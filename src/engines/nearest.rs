//! Forward search that goes on from the marking nearest to the formula.
//!
//! A marking is kept as its parent and a hash, and one game moves between markings along the tree.
//! Two markings with one hash would hide each other, which can lose a witness but not forge one.

use super::{Instance, Prover};
use crate::certificate::Certificate;
use crate::explore::Game;
use crate::limits::{Meter, Pause, Stop};
use crate::net::TransitionId;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// Each order is followed for this many markings in a row, since changing over is a long way.
const STINT: usize = 256;

struct Sighting {
    parent: u32,
    transition: TransitionId,
    depth: u32,
    is_expanded: bool,
}

pub struct Nearest {
    instance: Arc<Instance>,
    game: Game,
    /// The nodes from the root to where the game stands.
    path: Vec<u32>,
    nodes: Vec<Sighting>,
    seen: FxHashSet<u64>,
    /// The open nodes by distance and then newest first, which dives; and those that showed
    /// something new, which spreads over a plateau (Lipovetzky and Geffner, 2017).
    open: [BinaryHeap<(Reverse<u64>, u32)>; 2],
    /// Each count of a place that has been seen at some distance.
    sights: FxHashSet<u64>,
    expanded: usize,
    random: fastrand::Rng,
}

impl Nearest {
    pub fn new(instance: &Arc<Instance>) -> Self {
        Self {
            instance: Arc::clone(instance),
            game: instance.start().clone(),
            path: vec![0],
            nodes: vec![Sighting {
                parent: 0,
                transition: TransitionId(0),
                depth: 0,
                is_expanded: false,
            }],
            seen: FxHashSet::from_iter([0]),
            open: [BinaryHeap::from([(Reverse(0), 0)]), BinaryHeap::new()],
            sights: FxHashSet::default(),
            expanded: 0,
            random: fastrand::Rng::with_seed(2),
        }
    }

    fn go_to(&mut self, mut node: u32) {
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

    fn is_novel(&mut self, id: TransitionId, distance: u64) -> bool {
        let mut is_novel = false;
        for &(place, by) in self.game.effect(id).iter() {
            let sight = (place, self.game.tokens[place.index()] + by, distance);
            is_novel |= self.sights.insert(FxBuildHasher.hash_one(sight));
        }
        is_novel
    }

    /// Stops with the game at a successor that is in the target, if there is one.
    fn expand(&mut self, parent: u32) {
        self.go_to(parent);
        let mut enabled = self.game.enabled.clone();
        self.random.shuffle(&mut enabled);
        self.game.spend(10 + 2 * enabled.len() as u64);
        for transition in enabled {
            if !self.seen.insert(self.game.hash_after(transition)) {
                continue;
            }
            let distance = self.game.distance_after(transition);
            if distance == 0 {
                return self.game.fire(transition, 1);
            }
            let entry = (Reverse(distance), self.nodes.len() as u32);
            self.nodes.push(Sighting {
                parent,
                transition,
                depth: self.path.len() as u32,
                is_expanded: false,
            });
            self.open[0].push(entry);
            if self.is_novel(transition, distance) {
                self.open[1].push(entry);
            }
            self.game.spend(5);
        }
    }
}

impl Prover for Nearest {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.game.is_won() {
            meter.spend(1 + self.game.take_work());
            meter.checkpoint()?;
            let order = self.expanded / STINT % 2;
            let (_, node) =
                self.open[order].pop().or_else(|| self.open[0].pop()).ok_or(Stop::Undecided)?;
            if !std::mem::replace(&mut self.nodes[node as usize].is_expanded, true) {
                self.expanded += 1;
                self.expand(node);
            }
        }
        Ok(self.instance.shared.witness(&self.game.trail))
    }

    fn markings(&self) -> usize {
        self.nodes.len()
    }

    fn bytes(&self) -> usize {
        let entries = self.open.iter().map(BinaryHeap::len).sum::<usize>() + self.nodes.len();
        16 * entries + 9 * (self.seen.capacity() + self.sights.capacity())
    }
}
