//! Minimal siphons, and minimal traps as the siphons of the reverse net.
//!
//! Given one minimal siphon, every other lacks one of its places. The search splits on the first
//! that it lacks, so that no two branches share a siphon: in a branch that place is removed, and
//! those before it are required. This is the partitioning of Cordone, Ferrarini and Piroddi,
//! "Enumeration algorithms for minimal siphons in Petri nets based on place constraints" (2005).

use super::Enumeration;
use super::closed::{Checkpoint, Closed, Kind};
use crate::limits::Limits;
use crate::net::{PlaceId, PlainNet};
use std::collections::BTreeSet;

/// The search is cut after it has followed so many arcs: about ten seconds.
const MOST_WORK: u64 = 300_000_000;

/// The branches that follow from one minimal set.
struct Split {
    /// The branch in which that set was found.
    parent: Checkpoint,
    /// Its places that were not required. Those before `next` are now.
    places: Vec<PlaceId>,
    next: usize,
}

pub struct MinimalSets {
    closed: Closed,
    /// For each place, whether the sets of this branch must hold it.
    is_required: Vec<bool>,
    splits: Vec<Split>,
    found: BTreeSet<Vec<PlaceId>>,
    is_complete: bool,
}

impl MinimalSets {
    pub fn new(net: &PlainNet, kind: Kind) -> Self {
        let (closed, is_required) = (Closed::new(net, kind), vec![false; net.places().len()]);
        let is_complete = closed.is_empty();
        Self { closed, is_required, splits: Vec::new(), found: BTreeSet::new(), is_complete }
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Whether it is complete, or has worked for as long as it may.
    pub fn is_over(&self) -> bool {
        self.is_complete || self.closed.work > MOST_WORK
    }

    /// Explores one branch, and returns its minimal set unless that is known or time is up.
    pub fn step(&mut self, limits: Limits) -> Option<Vec<PlaceId>> {
        let parent = self.closed.checkpoint();
        // Keeping the required places for as long as can be makes the set likely to be a new one.
        let shrunk = self
            .shrink(self.is_required.clone(), limits)
            .and_then(|_| self.shrink(vec![false; self.is_required.len()], limits));
        let Some(mut set) = shrunk else {
            self.closed.restore(parent);
            return None;
        };
        let places = set.iter().copied().filter(|p| !self.is_required[p.index()]).collect();
        self.splits.push(Split { parent, places, next: 0 });
        self.is_complete = !self.enter_next_branch();
        set.sort_unstable();
        self.found.insert(set.clone()).then_some(set)
    }

    /// Removes each place that can go while the `kept` ones stay, and returns the others that stay.
    ///
    /// A place that cannot go now cannot go from a smaller set either, and nor can its sole holders.
    /// Marking those spares a walk round a long cycle for each of its places. For the same reason
    /// they are returned in the order of marking, in which a later one soon leads to an earlier one.
    fn shrink(&mut self, mut is_kept: Vec<bool>, limits: Limits) -> Option<Vec<PlaceId>> {
        let mut staying = Vec::new();
        self.closed.work += is_kept.len() as u64;
        for place in self.closed.places().into_iter().rev() {
            if limits.check_time().is_err() || self.is_over() {
                return None;
            }
            let is_settled = !self.closed.contains(place) || is_kept[place.index()];
            if is_settled || self.closed.try_without(place, &is_kept) {
                continue;
            }
            let mut needed = vec![place];
            while let Some(place) = needed.pop() {
                if !std::mem::replace(&mut is_kept[place.index()], true) {
                    staying.push(place);
                    needed.extend(self.closed.sole_holders(place));
                }
            }
        }
        Some(staying)
    }

    fn enter_next_branch(&mut self) -> bool {
        while let Some(split) = self.splits.last_mut() {
            self.closed.restore(split.parent);
            if let Some(last) = split.next.checked_sub(1) {
                self.is_required[split.places[last].index()] = true;
            }
            let Some(&place) = split.places.get(split.next) else {
                split.places.iter().for_each(|place| self.is_required[place.index()] = false);
                self.splits.pop();
                continue;
            };
            split.next += 1;
            if self.closed.try_without(place, &self.is_required) {
                return true;
            }
        }
        false
    }

    pub(super) fn list(mut self, most: usize, limits: Limits) -> Enumeration<Vec<PlaceId>> {
        while !self.is_over() && self.found.len() <= most && limits.check_time().is_ok() {
            self.step(limits);
        }
        let is_complete = self.is_complete && self.found.len() <= most;
        Enumeration { items: self.found.into_iter().take(most).collect(), is_complete }
    }
}
