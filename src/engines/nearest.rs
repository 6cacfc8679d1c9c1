//! Forward search that goes on from the marking nearest to the formula.

use super::sightings::Sightings;
use super::{Instance, Prover};
use crate::certificate::Certificate;
use crate::limits::{Meter, Pause, Stop};
use crate::net::TransitionId;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// Each order is followed for this many markings in a row, since changing over is a long way.
const STINT: usize = 256;

pub struct Nearest {
    instance: Arc<Instance>,
    tree: Sightings,
    is_expanded: Vec<bool>,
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
            tree: Sightings::new(instance.start().clone()),
            is_expanded: vec![false],
            open: [BinaryHeap::from([(Reverse(0), 0)]), BinaryHeap::new()],
            sights: FxHashSet::default(),
            expanded: 0,
            random: fastrand::Rng::with_seed(2),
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
    fn expand(&mut self, parent: u32) {
        self.tree.go_to(parent);
        let mut enabled = self.tree.game.enabled.clone();
        self.random.shuffle(&mut enabled);
        self.tree.game.spend(10 + 2 * enabled.len() as u64);
        for transition in enabled {
            let Some(node) = self.tree.sight(transition) else { continue };
            let distance = self.tree.game.distance_after(transition);
            if distance == 0 {
                return self.tree.game.fire(transition, 1);
            }
            let entry = (Reverse(distance), node);
            self.is_expanded.push(false);
            self.open[0].push(entry);
            if self.is_novel(transition, distance) {
                self.open[1].push(entry);
            }
            self.tree.game.spend(5);
        }
    }
}

impl Prover for Nearest {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.tree.game.is_won() {
            meter.spend(1 + self.tree.game.take_work());
            meter.checkpoint()?;
            let order = self.expanded / STINT % 2;
            let (_, node) =
                self.open[order].pop().or_else(|| self.open[0].pop()).ok_or(Stop::Undecided)?;
            if !std::mem::replace(&mut self.is_expanded[node as usize], true) {
                self.expanded += 1;
                self.expand(node);
            }
        }
        Ok(self.instance.shared.witness(&self.tree.game.trail))
    }

    fn markings(&self) -> usize {
        self.tree.count()
    }

    fn bytes(&self) -> usize {
        let entries = self.open.iter().map(BinaryHeap::len).sum::<usize>();
        16 * entries + 9 * self.sights.capacity() + self.tree.bytes()
    }
}
