//! Karp–Miller search, which expands first the markings that show something new.
//!
//! Invariant: every marking below a node is coverable, and each successor of an expanded node is
//! below some node. A count that outgrows its type becomes ω: a safety proof stays sound, and a
//! witness that relies on it ends as an overflow.

use super::Prover;
use super::novelty::{Novelty, Rating};
use super::reduce::Reduction;
use crate::certificate::{Certificate, Invariant, Leg, Safety};
use crate::limits::{Meter, Pause, Stop};
use crate::net::{Entry, Marking, PlaceId, Problem, System, TransitionId, covers};
use crate::upward::{Downset, OMEGA, fire, signature};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// How many ancestors a node is compared with. Nodes at depths 1, 2, 4, … see them all, which is
/// enough for the search to end.
const NEAR_ANCESTORS: usize = 256;
/// How many nodes are searched for one that covers a marking. A miss only costs a needless node,
/// so the search is cut short; it never stops, so that it can find out when it pays again.
const MOST_LOOKUP_EFFORT: usize = 4_096;
const LEAST_LOOKUP_EFFORT: usize = 16;
/// One hit spares a subtree, so it multiplies the effort, while a miss takes off only one.
const LOOKUP_REWARD: usize = 2;
/// Work, in the meter's units, of taking a node off the heap.
const EXPANSION_WORK: u64 = 10;
/// Of firing and hashing, beside a unit for every few entries.
const SUCCESSOR_WORK: u64 = 8;
const ENTRIES_PER_UNIT: u64 = 2;
/// Of storing a node, beside a unit for each entry.
const NODE_WORK: u64 = 20;
/// A node with room for its vector to double, and its slots in the hash table and the heap.
const NODE_BYTES: usize = 2 * size_of::<KarpMillerNode>() + 48;

/// How a node was reached.
#[derive(Clone, Copy)]
struct Arrival {
    parent: u32,
    transition: TransitionId,
}

/// A node to expand. The most novel goes first, then that with the most ωs, then the oldest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unexpanded {
    rating: Rating,
    omegas: u32,
    id: Reverse<u32>,
}

struct KarpMillerNode {
    edge: Option<Arrival>,
    depth: u32,
    /// The sum of the counts. A marking is strictly above only those of smaller size.
    size: u64,
    /// The least size on the path from the root to here.
    least_size: u64,
    is_expanded: bool,
}

/// The path from `ancestor` raises `places`, which held these counts before they became ω.
struct Pumping {
    ancestor: u32,
    places: Vec<Entry>,
}

pub struct Forward {
    /// It has no arc at an "at least" place.
    problem: Arc<Problem>,
    /// Without one, the net has special arcs. Inhibitors are then left out, and an ω may be too
    /// much, so only "safe" follows.
    reduction: Option<Arc<Reduction>>,
    nodes: Vec<KarpMillerNode>,
    markings: Downset,
    by_hash: FxHashMap<u64, u32>,
    accelerations: FxHashMap<u32, Vec<Pumping>>,
    open: BinaryHeap<Unexpanded>,
    novelty: Novelty,
    /// Each transition, under one place that it needs, or last if it needs none.
    waiting: Vec<Vec<TransitionId>>,
    /// Each target, likewise.
    targets_at: Vec<Vec<usize>>,
    largest_size: u64,
    /// Grows while looking for a covering node pays off, and shrinks while it does not.
    lookup_effort: usize,
    has_overflowed: bool,
}

impl Forward {
    pub fn new(reduction: Arc<Reduction>) -> Self {
        let (system, targets) =
            (System::clone(&reduction.problem), reduction.problem.targets.clone());
        Self { reduction: Some(reduction), ..Self::approximate(Problem { system, targets }) }
    }

    pub(super) fn approximate(problem: Problem) -> Self {
        let (net, targets) = (&problem.net, &problem.targets);
        let places = net.places().len();
        let file = |needs: &Marking| {
            needs.places().min_by_key(|&p| net.takers(p).len()).map_or(places, PlaceId::index)
        };
        let (mut waiting, mut targets_at) =
            (vec![Vec::new(); places + 1], vec![Vec::new(); places + 1]);
        net.transition_ids().for_each(|id| waiting[file(net.transition(id).pre())].push(id));
        targets.iter().enumerate().for_each(|(index, target)| targets_at[file(target)].push(index));
        Self {
            nodes: Vec::new(),
            markings: Downset::new(places),
            by_hash: FxHashMap::default(),
            accelerations: FxHashMap::default(),
            open: BinaryHeap::new(),
            novelty: Novelty::new(places),
            waiting,
            targets_at,
            largest_size: 0,
            lookup_effort: MOST_LOOKUP_EFFORT,
            has_overflowed: problem.initial.iter().any(|start| start.tokens == OMEGA),
            problem: Arc::new(problem),
            reduction: None,
        }
    }

    /// Whether some ω stands for a count that was merely too large.
    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    fn files(marking: &[Entry], last: usize) -> impl Iterator<Item = usize> {
        marking.iter().map(|entry| entry.0.index()).chain([last])
    }

    fn is_known(&mut self, marking: &[Entry]) -> bool {
        let twin = self.by_hash.get(&FxBuildHasher.hash_one(marking));
        twin.is_some_and(|&id| *self.markings.markings()[id as usize] == *marking)
            || self.is_outgrown(marking, 0)
    }

    /// Whether a larger node, from `from` on, is found to cover `marking`.
    fn is_outgrown(&mut self, marking: &[Entry], from: usize) -> bool {
        if size(marking) >= self.largest_size {
            return false;
        }
        let is_found = self.markings.finds_above(marking, from, self.lookup_effort);
        let effort =
            if is_found { self.lookup_effort * LOOKUP_REWARD } else { self.lookup_effort - 1 };
        self.lookup_effort = effort.clamp(LEAST_LOOKUP_EFFORT, MOST_LOOKUP_EFFORT);
        is_found
    }

    fn accelerate(&self, marking: &mut [Entry], parent: u32, meter: &mut Meter) -> Vec<Pumping> {
        let mut found = Vec::new();
        let sees_all = (self.nodes[parent as usize].depth + 1).is_power_of_two();
        let ancestors =
            std::iter::successors(Some(parent), |&id| Some(self.nodes[id as usize].edge?.parent));
        let (bits, mut own_size) = (signature(marking), size(marking));
        for ancestor in ancestors.take(if sees_all { usize::MAX } else { NEAR_ANCESTORS }) {
            let (node, earlier) =
                (&self.nodes[ancestor as usize], &self.markings.markings()[ancestor as usize]);
            if node.least_size >= own_size {
                break;
            }
            meter.spend(1);
            if node.size >= own_size
                || self.markings.signature_of(ancestor as usize) & !bits != 0
                || !covers(marking, earlier)
            {
                continue;
            }
            let raised = marking.iter_mut().filter(|e| e.1 != OMEGA && e.1 > earlier.count(e.0));
            let places: Vec<Entry> =
                raised.map(|e| (e.0, std::mem::replace(&mut e.1, OMEGA))).collect();
            if !places.is_empty() {
                found.push(Pumping { ancestor, places });
                own_size = size(marking);
            }
        }
        found
    }

    /// Returns the index of a target that the new node covers.
    fn add(&mut self, marking: &[Entry], edge: Option<Arrival>, fresh: &[Entry]) -> Option<usize> {
        let (id, size) = (self.nodes.len() as u32, size(marking));
        let above = edge.map(|edge| &self.nodes[edge.parent as usize]);
        let (depth, least_size) =
            above.map_or((0, size), |node| (node.depth + 1, node.least_size.min(size)));
        self.nodes.push(KarpMillerNode { edge, depth, size, least_size, is_expanded: false });
        self.largest_size = self.largest_size.max(size);
        self.by_hash.insert(FxBuildHasher.hash_one(marking), id);
        self.markings.insert(Marking::from_sorted(marking));
        let omegas = marking.iter().filter(|entry| entry.1 == OMEGA).count() as u32;
        self.open.push(Unexpanded {
            rating: self.novelty.rate(marking, fresh),
            omegas,
            id: Reverse(id),
        });
        let candidates =
            Self::files(marking, self.targets_at.len() - 1).flat_map(|file| &self.targets_at[file]);
        candidates.copied().find(|&index| covers(marking, &self.problem.targets[index]))
    }

    fn expand(&mut self, id: u32, meter: &mut Meter) -> Option<usize> {
        let problem = Arc::clone(&self.problem);
        let marking = self.markings.markings()[id as usize].clone();
        if self.is_outgrown(&marking, id as usize + 1) {
            return None;
        }
        self.nodes[id as usize].is_expanded = true;
        let waiting =
            Self::files(&marking, self.waiting.len() - 1).flat_map(|file| &self.waiting[file]);
        let is_enabled = |t: &TransitionId| {
            problem.net.transition(*t).pre().iter().all(|&(p, n)| marking.count(p) >= n)
        };
        let enabled: Vec<TransitionId> =
            waiting.copied().inspect(|_| meter.spend(1)).filter(is_enabled).collect();
        let mut next = Vec::new();
        for fired in enabled {
            let transition = problem.net.transition(fired);
            self.has_overflowed |= fire(&marking, transition, &mut next);
            meter.spend(SUCCESSOR_WORK + next.len() as u64 / ENTRIES_PER_UNIT);
            if self.is_known(&next) {
                continue;
            }
            let accelerations = self.accelerate(&mut next, id, meter);
            if !accelerations.is_empty() {
                self.accelerations.insert(self.nodes.len() as u32, accelerations);
            }
            meter.spend(NODE_WORK + next.len() as u64);
            if let Some(target) =
                self.add(&next, Some(Arrival { parent: id, transition: fired }), transition.post())
            {
                return Some(target);
            }
        }
        None
    }

    /// The nodes after the root down to the newest, and the original transition into each.
    fn path(&self, reduction: &Reduction) -> (Vec<u32>, Vec<TransitionId>) {
        let last = self.nodes.len() as u32 - 1;
        let mut path = vec![];
        let mut id = last;
        while let Some(Arrival { parent, transition }) = self.nodes[id as usize].edge {
            path.push((id, reduction.original_transition(transition)));
            id = parent;
        }
        path.into_iter().rev().unzip()
    }

    /// The way to the newest node, with the loops that made its ωs.
    pub(crate) fn legs(&self) -> Vec<Leg> {
        let Some(reduction) = &self.reduction else { return Vec::new() };
        let (nodes, transitions) = self.path(reduction);
        let mut legs: Vec<Leg> = reduction.pumping().map(|id| Leg::Loop(vec![id])).collect();
        for (at, node) in nodes.iter().enumerate() {
            legs.push(Leg::Fire(transitions[at]));
            for acceleration in self.accelerations.get(node).into_iter().flatten() {
                let from = self.nodes[acceleration.ancestor as usize].depth as usize;
                legs.push(Leg::Loop(transitions[from..=at].to_vec()));
            }
        }
        legs
    }

    /// The run to the newest node, with each loop repeated as often as the rest needs.
    fn witness(&self, target: usize) -> Result<Certificate, Stop> {
        let reduction = self.reduction.as_ref().ok_or(Stop::Undecided)?;
        let (nodes, transitions) = self.path(reduction);
        let mut witness = reduction.witness_for(target);
        for (at, node) in nodes.iter().enumerate().rev() {
            for acceleration in self.accelerations.get(node).into_iter().flatten().rev() {
                let from = self.nodes[acceleration.ancestor as usize].depth as usize;
                witness.prepend_pump(&transitions[from..=at], &acceleration.places);
            }
            witness.prepend(transitions[at], 1);
        }
        reduction.lift_witness(witness)
    }

    /// Returns the index of a target as soon as one is covered, or nothing once the tree is whole.
    pub(crate) fn explore(&mut self, meter: &mut Meter) -> Result<Option<usize>, Pause> {
        if self.nodes.is_empty() {
            let problem = &self.problem;
            let bounded = problem.net.place_ids().filter(|&place| !problem.start(place).at_least);
            let start = Marking::join(bounded.map(|p| (p, problem.start(p).tokens)).collect());
            if let Some(target) = self.add(&start, None, &start) {
                return Ok(Some(target));
            }
        }
        while let Some(Unexpanded { id: Reverse(id), .. }) = self.open.pop() {
            if let Some(target) = self.expand(id, meter) {
                return Ok(Some(target));
            }
            meter.spend(EXPANSION_WORK + self.markings.take_work());
            meter.checkpoint()?;
        }
        Ok(None)
    }

    fn prove(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        if let Some(target) = self.explore(meter)? {
            return Ok(self.witness(target)?);
        }
        let widen =
            |&(place, count): &Entry| (place, if count == OMEGA { u64::MAX } else { count.into() });
        let expanded =
            self.nodes.iter().zip(self.markings.markings()).filter(|(node, _)| node.is_expanded);
        let cover = expanded.map(|(_, marking)| marking.iter().map(widen).collect()).collect();
        let safety = Safety::of(Invariant::Cover(cover));
        Ok(match &self.reduction {
            Some(reduction) => reduction.lift_safety(safety),
            None => Certificate::Safe(safety),
        })
    }
}

impl Prover for Forward {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        self.prove(meter)
    }

    fn is_complete(&self) -> bool {
        self.reduction.is_some()
    }

    /// A marked place may enable a transition, whose successor has about as many entries again.
    fn next_long_step(&self) -> u64 {
        let starts = self.problem.initial.iter();
        let width = match self.markings.markings().last() {
            Some(newest) => newest.len(),
            None => starts.filter(|start| start.tokens > 0).count(),
        };
        (width as u64).pow(2) / ENTRIES_PER_UNIT
    }

    fn markings(&self) -> usize {
        self.nodes.len()
    }

    fn bytes(&self) -> usize {
        self.markings.bytes() + self.nodes.len() * NODE_BYTES
    }
}

fn size(marking: &[Entry]) -> u64 {
    marking.iter().map(|entry| u64::from(entry.1)).sum()
}
