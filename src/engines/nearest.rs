//! Forward search that goes on from the marking nearest to the formula.

use super::hashed_tree::HashedTree;
use super::{Instance, Prover};
use crate::certificate::Certificate;
use crate::explore::MarkingId;
use crate::limits::{Meter, Pause, Random, Resumable, Stop};
use crate::net::TransitionId;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// Each order is followed for this many markings in a row, since changing over is a long way.
const STINT: usize = 256;

/// The nearest goes first, and of those the newest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    distance: Reverse<u64>,
    node: MarkingId,
}

pub struct Nearest {
    instance: Arc<Instance>,
    tree: HashedTree,
    is_expanded: Vec<bool>,
    /// All open nodes. Following their order dives towards the target.
    open: BinaryHeap<Open>,
    /// Those that showed something new. Following their order spreads over a plateau (best-first
    /// width search: Lipovetzky and Geffner, 2017).
    novel: BinaryHeap<Open>,
    /// Each count of a place that has been seen at some distance.
    sights: FxHashSet<u64>,
    expanded: usize,
    random: Random,
}

impl Nearest {
    pub fn new(instance: &Arc<Instance>) -> Self {
        Self {
            instance: Arc::clone(instance),
            tree: HashedTree::new(instance.start().clone()),
            is_expanded: vec![false],
            open: BinaryHeap::from([Open { distance: Reverse(0), node: MarkingId::START }]),
            novel: BinaryHeap::new(),
            sights: FxHashSet::default(),
            expanded: 0,
            random: Random::with_seed(2),
        }
    }

    fn is_novel(&mut self, id: TransitionId, distance: u64) -> bool {
        let mut is_novel = false;
        for &(place, by) in self.tree.game.effect(id).iter() {
            let sight = (place, self.tree.game.tokens[place.index()] + by, distance);
            is_novel |= self.sights.insert(FxBuildHasher.hash_one(sight));
        }
        is_novel
    }

    /// Stops with the game at a successor that is in the target, if there is one.
    fn expand(&mut self, parent: MarkingId) {
        self.tree.go_to(parent);
        let mut enabled = self.tree.game.enabled.clone();
        self.random.shuffle(&mut enabled);
        self.tree.game.spend(10 + 2 * enabled.len() as u64);
        for transition in enabled {
            let Some(node) = self.tree.add_successor(transition) else { continue };
            let distance = self.tree.game.distance_after(transition);
            if distance == 0 {
                return self.tree.game.fire(transition, 1);
            }
            let entry = Open { distance: Reverse(distance), node };
            self.is_expanded.push(false);
            self.open.push(entry);
            if self.is_novel(transition, distance) {
                self.novel.push(entry);
            }
            self.tree.game.spend(5);
        }
    }
}

impl Resumable for Nearest {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.tree.game.is_won() {
            meter.spend(1 + self.tree.game.take_work());
            meter.checkpoint()?;
            let is_spreading = self.expanded / STINT % 2 == 1;
            let novel = if is_spreading { self.novel.pop() } else { None };
            let Open { node, .. } = novel.or_else(|| self.open.pop()).ok_or(Stop::Undecided)?;
            if !std::mem::replace(&mut self.is_expanded[node.index()], true) {
                self.expanded += 1;
                self.expand(node);
            }
        }
        Ok(self.instance.shared.witness(&self.tree.game.trail))
    }

    fn bytes(&self) -> usize {
        let entries = self.open.len() + self.novel.len();
        16 * entries + 9 * self.sights.capacity() + self.tree.bytes()
    }
}

impl Prover for Nearest {
    fn markings(&self) -> usize {
        self.tree.count()
    }
}
