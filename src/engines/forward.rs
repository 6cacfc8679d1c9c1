//! Karp–Miller search, which expands first the markings that show something new.
//!
//! Unlike the coverability graph, it drops a marking that a node covers, and keeps no edges.
//!
//! Invariant: every marking below a node is coverable, and each successor of an expanded node is
//! below some node. A count that outgrows its type becomes ω: a safety proof stays sound, and a
//! witness that relies on it ends as an overflow.

use super::Prover;
use super::novelty::{Novelty, Rating};
use super::reduce::Reduction;
use crate::certificate::{Certificate, Invariant, Leg, Safety};
use crate::explore::{
    Acceleration, Ancestor, Arrival, MarkingId, SearchTree, StateSpace, certified, size,
};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Entry, Marking, PlaceId, System, TransitionId, covers};
use crate::upward::{Downset, OMEGA};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// How many ancestors a node is compared with. Nodes at depths 1, 2, 4, … see them all, which is
/// enough for the search to end.
const NEAR_ANCESTORS: usize = 256;
/// How many nodes are searched for one that covers a marking. A miss only costs a needless node.
const LOOKUP_EFFORT: usize = 4_096;
/// Work, in the meter's units, of hashing a successor, beside a unit for every few entries.
const HASHING_WORK: u64 = 2;
const ENTRIES_PER_UNIT: u64 = 6;
/// Of storing a node, beside a unit for each entry.
const NODE_WORK: u64 = 20;
/// A node's slots in the hash table and the heap, and room for the tree's vector to double.
const NODE_BYTES: usize = 88;

/// A node to expand. The most novel goes first, then that with the most ωs, then the oldest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unexpanded {
    rating: Rating,
    omegas: u32,
    id: Reverse<MarkingId>,
}

/// A node that covers the target with this index.
pub(crate) struct Hit {
    pub node: MarkingId,
    target: usize,
}

pub struct Forward {
    /// Its net has no inhibitor, and no arc at an "at least" place.
    space: StateSpace,
    targets: Vec<Marking>,
    /// Without one, the net has special arcs. An ω may then be too much, so only "safe" follows.
    reduction: Option<Arc<Reduction>>,
    tree: SearchTree,
    markings: Downset,
    /// By node.
    is_expanded: Vec<bool>,
    by_hash: FxHashMap<u64, MarkingId>,
    open: BinaryHeap<Unexpanded>,
    novelty: Novelty,
    /// The index of each target, under one place that it needs, or last if it needs none.
    targets_by_place: Vec<Vec<usize>>,
    largest_size: u64,
    has_overflowed: bool,
}

impl Forward {
    pub fn new(reduction: Arc<Reduction>) -> Self {
        let search = Self::approximate(&reduction.problem, reduction.problem.targets.clone());
        Self { reduction: Some(reduction), ..search }
    }

    pub(super) fn approximate(system: &System, targets: Vec<Marking>) -> Self {
        let places = system.net.places().len();
        let mut targets_by_place = vec![Vec::new(); places + 1];
        for (index, target) in targets.iter().enumerate() {
            let rarest = target.places().min_by_key(|&place| system.net.takers(place).len());
            targets_by_place[rarest.map_or(places, PlaceId::index)].push(index);
        }
        Self {
            space: StateSpace::new(system),
            targets,
            reduction: None,
            tree: SearchTree::default(),
            markings: Downset::new(places),
            is_expanded: Vec::new(),
            by_hash: FxHashMap::default(),
            open: BinaryHeap::new(),
            novelty: Novelty::new(places),
            targets_by_place,
            largest_size: 0,
            has_overflowed: system.initial.iter().any(|start| start.tokens == OMEGA),
        }
    }

    /// Whether some ω stands for a count that was merely too large.
    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    fn marking(&self, node: MarkingId) -> &Marking {
        &self.markings.markings()[node.index()]
    }

    fn is_known(&mut self, marking: &[Entry]) -> bool {
        let twin = self.by_hash.get(&FxBuildHasher.hash_one(marking));
        twin.is_some_and(|&twin| **self.marking(twin) == *marking) || self.is_outgrown(marking, 0)
    }

    /// Whether a larger node, from the index `from` on, is found to cover `marking`.
    fn is_outgrown(&mut self, marking: &[Entry], from: usize) -> bool {
        size(marking) < self.largest_size && self.markings.finds_above(marking, from, LOOKUP_EFFORT)
    }

    fn accelerate(&mut self, marking: &mut [Entry], arrival: Arrival) {
        let sees_all = (self.tree.depth(arrival.parent) + 1).is_power_of_two();
        let most = if sees_all { usize::MAX } else { NEAR_ANCESTORS };
        let compare = |ancestor: MarkingId, marking: &[Entry]| {
            let earlier = &self.markings.markings()[ancestor.index()];
            match covers(marking, earlier) {
                true => Ancestor::Below(earlier.clone()),
                false => Ancestor::Unrelated,
            }
        };
        let accelerations = self.tree.accelerate(marking, arrival.parent, most, compare);
        self.tree.record(arrival, accelerations);
    }

    fn add(&mut self, marking: &[Entry], arrival: Option<Arrival>) -> Option<Hit> {
        let node = self.tree.add(marking, arrival);
        self.is_expanded.push(false);
        self.largest_size = self.largest_size.max(size(marking));
        self.by_hash.insert(FxBuildHasher.hash_one(marking), node);
        self.markings.insert(Marking::from_sorted(marking));
        let net = &self.space.system().net;
        let fresh = arrival.map_or(marking, |it| net.transition(it.transition).post());
        self.open.push(Unexpanded {
            rating: self.novelty.rate(marking, fresh),
            omegas: marking.iter().filter(|entry| entry.1 == OMEGA).count() as u32,
            id: Reverse(node),
        });
        let lists = marking.iter().map(|entry| entry.0.index()).chain([net.places().len()]);
        let mut candidates = lists.flat_map(|list| &self.targets_by_place[list]);
        let &target = candidates.find(|&&index| covers(marking, &self.targets[index]))?;
        Some(Hit { node, target })
    }

    fn expand(&mut self, parent: MarkingId, meter: &mut Meter) -> Option<Hit> {
        let marking = self.marking(parent).clone();
        if self.is_outgrown(&marking, parent.index() + 1) {
            return None;
        }
        self.is_expanded[parent.index()] = true;
        let mut next = Vec::new();
        for transition in self.space.enabled(&marking) {
            self.has_overflowed |= self.space.fire(&marking, transition, &mut next).is_err();
            meter.spend(HASHING_WORK + next.len() as u64 / ENTRIES_PER_UNIT);
            if self.is_known(&next) {
                continue;
            }
            let arrival = Arrival { parent, transition };
            self.accelerate(&mut next, arrival);
            meter.spend(NODE_WORK + next.len() as u64);
            if let Some(hit) = self.add(&next, Some(arrival)) {
                return Some(hit);
            }
        }
        None
    }

    /// The way to a node in the user's net, with the loops that made its ωs.
    pub(crate) fn legs(&self, node: MarkingId) -> Vec<Leg> {
        let Some(reduction) = &self.reduction else { return Vec::new() };
        let original = |leg| match leg {
            Leg::Fire(id) => Leg::Fire(reduction.original_transition(id)),
            Leg::Loop(body) => Leg::Loop(in_original(reduction, body)),
        };
        let supplies = reduction.pumping().map(|id| Leg::Loop(vec![id]));
        supplies.chain(self.tree.legs(node).into_iter().map(original)).collect()
    }

    /// The run to a node, with each loop repeated as often as the rest needs.
    fn witness(&self, hit: Hit) -> Result<Certificate, Stop> {
        let reduction = self.reduction.as_ref().ok_or(Stop::Undecided)?;
        let mut witness = reduction.witness_for(hit.target);
        for arrival in self.tree.arrivals(MarkingId::START, hit.node).into_iter().rev() {
            for Acceleration { ancestor, places, counts } in
                self.tree.accelerations(arrival).iter().rev()
            {
                let body = in_original(reduction, self.tree.loop_body(*ancestor, arrival));
                let raised: Vec<Entry> = places.iter().copied().zip(counts.clone()).collect();
                witness.prepend_pump(&body, &raised);
            }
            witness.prepend(reduction.original_transition(arrival.transition), 1);
        }
        reduction.lift_witness(witness)
    }

    /// Returns as soon as a target is covered, or with nothing once the tree is whole.
    pub(crate) fn explore(&mut self, meter: &mut Meter) -> Result<Option<Hit>, Pause> {
        if self.tree.node_count() == 0 {
            let system = self.space.system();
            let start = system.least_start().restricted(|place| !system.start(place).at_least);
            if let Some(hit) = self.add(&start, None) {
                return Ok(Some(hit));
            }
        }
        while let Some(Unexpanded { id: Reverse(node), .. }) = self.open.pop() {
            if let Some(hit) = self.expand(node, meter) {
                return Ok(Some(hit));
            }
            meter.spend(1 + self.space.take_work() + self.tree.take_work());
            meter.spend(self.markings.take_work());
            meter.checkpoint()?;
        }
        Ok(None)
    }
}

fn in_original(reduction: &Reduction, transitions: Vec<TransitionId>) -> Vec<TransitionId> {
    transitions.into_iter().map(|id| reduction.original_transition(id)).collect()
}

impl Resumable for Forward {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        if let Some(hit) = self.explore(meter)? {
            return Ok(self.witness(hit)?);
        }
        let expanded = MarkingId::first(self.markings()).filter(|it| self.is_expanded[it.index()]);
        let cover = expanded.map(|node| certified(self.marking(node).iter().copied())).collect();
        let safety = Safety::of(Invariant::Cover(cover));
        Ok(match &self.reduction {
            Some(reduction) => reduction.lift_safety(safety),
            None => Certificate::Safe(safety),
        })
    }

    fn bytes(&self) -> usize {
        self.markings.bytes() + self.tree.bytes() + self.markings() * NODE_BYTES
    }
}

impl Prover for Forward {
    fn is_complete(&self) -> bool {
        self.reduction.is_some()
    }

    /// A marked place may enable a transition, whose successor has about as many entries again.
    fn next_long_step(&self) -> u64 {
        let width = match self.markings.markings().last() {
            Some(newest) => newest.len(),
            None => self.space.system().initial.iter().filter(|start| start.tokens > 0).count(),
        };
        (width as u64).pow(2) / 2
    }

    fn markings(&self) -> usize {
        self.tree.node_count()
    }
}
