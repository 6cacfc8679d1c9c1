//! Minimal siphons, and minimal traps as the siphons of the reverse net.
//!
//! Given one minimal siphon, every other lacks one of its places. The search splits on the first
//! that it lacks, so that no two branches share a siphon.

use super::Enumeration;
use crate::limits::Limits;
use crate::net::{Marking, PlaceId, PlainNet, TransitionId};
use std::collections::BTreeSet;

/// The search is cut after so many removals of a place: about ten seconds.
const MOST_WORK: u64 = 300_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Siphon,
    Trap,
}

/// The largest siphon, or trap, among the places that have not been removed.
pub struct Closed {
    net: PlainNet,
    kind: Kind,
    is_inside: Vec<bool>,
    /// For each transition, how many places inside it takes from; for a trap, gives to.
    holds: Vec<usize>,
    /// The places outside, in the order in which they left.
    removed: Vec<PlaceId>,
    work: u64,
}

/// The places that hold a transition back, and those that it feeds.
fn sides(net: &PlainNet, kind: Kind, id: TransitionId) -> (&Marking, &Marking) {
    let (pre, post) = (net.transition(id).pre(), net.transition(id).post());
    if kind == Kind::Siphon { (pre, post) } else { (post, pre) }
}

fn held_by(net: &PlainNet, kind: Kind, place: PlaceId) -> &[TransitionId] {
    if kind == Kind::Siphon { net.takers(place) } else { net.givers(place) }
}

impl Closed {
    pub fn new(net: &PlainNet, kind: Kind) -> Self {
        let mut closed = Self {
            net: net.clone(),
            kind,
            is_inside: vec![true; net.places().len()],
            holds: net.transition_ids().map(|id| sides(net, kind, id).0.len()).collect(),
            removed: Vec::new(),
            work: 0,
        };
        let free = net.transition_ids().map(|id| sides(net, kind, id)).filter(|it| it.0.is_empty());
        closed.remove(free.flat_map(|sides| sides.1.places()).collect());
        closed
    }

    pub fn places(&self) -> Vec<PlaceId> {
        self.net.place_ids().filter(|place| self.is_inside[place.index()]).collect()
    }

    fn is_empty(&self) -> bool {
        self.removed.len() == self.is_inside.len()
    }

    /// Removes `open`, and every place that can then be fed from outside.
    pub fn remove(&mut self, mut open: Vec<PlaceId>) {
        while let Some(place) = open.pop() {
            if !std::mem::take(&mut self.is_inside[place.index()]) {
                continue;
            }
            self.removed.push(place);
            for &id in held_by(&self.net, self.kind, place) {
                self.holds[id.index()] -= 1;
                self.work += 1;
                if self.holds[id.index()] == 0 {
                    open.extend(sides(&self.net, self.kind, id).1.places());
                }
            }
        }
    }

    /// Takes back all removals but the first `kept`.
    fn restore(&mut self, kept: usize) {
        for place in self.removed.drain(kept..) {
            self.is_inside[place.index()] = true;
            held_by(&self.net, self.kind, place).iter().for_each(|id| self.holds[id.index()] += 1);
        }
    }

    /// Removes `place`, unless that leaves nothing or removes a place that is required.
    fn try_without(&mut self, place: PlaceId, is_required: &dyn Fn(PlaceId) -> bool) -> bool {
        let before = self.removed.len();
        self.remove(vec![place]);
        let fails = self.is_empty() || self.removed[before..].iter().any(|&p| is_required(p));
        if fails {
            self.restore(before);
        }
        !fails
    }
}

/// The branches that follow from one minimal set.
struct Split {
    /// How many places had been removed when it was found.
    removed: usize,
    /// Its places that were not required. Those before `next` are now.
    places: Vec<PlaceId>,
    next: usize,
}

pub struct MinimalSets {
    closed: Closed,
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
        let (removed, set) = (self.closed.removed.len(), self.shrink(limits)?);
        let places = set.iter().copied().filter(|p| !self.is_required[p.index()]).collect();
        self.splits.push(Split { removed, places, next: 0 });
        self.is_complete = !self.enter_next_branch();
        self.found.insert(set.clone()).then_some(set)
    }

    /// A minimal set within the branch. Keeping the required places for as long as can be makes it
    /// likely to be a new one.
    fn shrink(&mut self, limits: Limits) -> Option<Vec<PlaceId>> {
        let before = self.closed.removed.len();
        for keeps_required in [true, false] {
            for place in self.closed.places().into_iter().rev() {
                if limits.check_time().is_err() || self.is_over() {
                    self.closed.restore(before);
                    return None;
                }
                let is_required =
                    |place: PlaceId| keeps_required && self.is_required[place.index()];
                if self.closed.is_inside[place.index()] && !is_required(place) {
                    self.closed.try_without(place, &is_required);
                }
            }
        }
        self.closed.work += self.is_required.len() as u64;
        Some(self.closed.places())
    }

    fn enter_next_branch(&mut self) -> bool {
        while let Some(split) = self.splits.last_mut() {
            self.closed.restore(split.removed);
            if let Some(last) = split.next.checked_sub(1) {
                self.is_required[split.places[last].index()] = true;
            }
            let Some(&place) = split.places.get(split.next) else {
                split.places.iter().for_each(|place| self.is_required[place.index()] = false);
                self.splits.pop();
                continue;
            };
            split.next += 1;
            if self.closed.try_without(place, &|place| self.is_required[place.index()]) {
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
