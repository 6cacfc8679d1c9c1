//! Backward search that expands first the marking that looks closest to the start.
//!
//! Invariant: each marking in the trie is open, expanded, excluded, or above another in the trie.

use super::pairs::Pairs;
use super::reduce::Reduction;
use super::split_sums::SplitSums;
use super::{Instance, Prover};
use crate::certificate::Certificate;
use crate::continuous::{Oracle, Test};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Entry, Marking, PlainProblem};
use crate::search::{Method, Origin, WitnessBuilder};
use crate::upward::Trie;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// Searching earns LPs one part in this many of its work, so those that fail cannot dominate.
const SEARCH_PER_LP: i64 = 2;
/// Likewise for splitting half-spaces, which helps on fewer nets.
const SEARCH_PER_SPLIT: i64 = 8;
/// Work, in the meter's units, of taking a marking off the heap.
const EXPANSION_WORK: u64 = 10;
/// Of one predecessor, beside a unit for each of its entries.
const PREDECESSOR_WORK: usize = 4;
/// An element's origin, heap slot and allocation, with room for the vectors to grow.
const ELEMENT_BYTES: usize = 96;

/// A marking to expand. The nearest to the start goes first, and of those the oldest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    distance: u64,
    id: u32,
    marking: Marking,
}

pub struct BestFirst {
    reduction: Arc<Reduction>,
    pairs: Option<Arc<Pairs>>,
    oracle: Oracle,
    split_sums: SplitSums,
    distances: Vec<u32>,
    /// The targets that have not had their up-front check yet.
    unchecked: Vec<usize>,
    open: BinaryHeap<Reverse<Open>>,
    trie: Trie,
    /// By element id, in terms of the original net.
    origins: Vec<Origin>,
    expanded: Vec<Marking>,
    entries: usize,
    allows_programs: bool,
    /// Work that may go to LPs: earned by searching, and earned back by an LP that prunes.
    lp_credit: i64,
    /// Likewise, work that may go to splitting half-spaces.
    split_credit: i64,
}

impl BestFirst {
    pub fn new(instance: &Instance, reduction: Arc<Reduction>) -> Self {
        let pairs = instance.narrowed.get().map(|narrowed| Arc::clone(&narrowed.1));
        let problem = &reduction.problem;
        Self {
            oracle: Oracle::new(problem.system.clone(), Test::Continuous),
            distances: distances(problem),
            unchecked: (0..problem.targets.len()).rev().collect(),
            open: BinaryHeap::new(),
            trie: Trie::default(),
            origins: Vec::new(),
            expanded: Vec::new(),
            entries: 0,
            allows_programs: instance.allows_programs,
            lp_credit: 0,
            split_credit: 0,
            split_sums: SplitSums::default(),
            pairs,
            reduction,
        }
    }

    /// Returns a witness if the start covers `marking`.
    fn push(&mut self, marking: &[Entry], origin: Origin) -> Result<Option<Certificate>, Stop> {
        let id = self.origins.len() as u32;
        self.origins.push(origin);
        if self.reduction.problem.starts_above(marking) {
            let path =
                WitnessBuilder::along(&self.reduction.original, id, |id| self.origins[id as usize]);
            return self.reduction.lift_witness(path).map(Some);
        }
        let problem = &self.reduction.problem;
        let cost = |&(p, count): &Entry| {
            u64::from(count.saturating_sub(problem.start(p).tokens))
                * u64::from(self.distances[p.index()].max(1))
        };
        let distance = marking.iter().map(cost).fold(0, u64::saturating_add);
        self.trie.insert(marking);
        self.entries += marking.len();
        self.open.push(Reverse(Open { distance, id, marking: Marking::from_sorted(marking) }));
        Ok(None)
    }

    fn is_refuted_by_remainders(&mut self, marking: &[Entry]) -> bool {
        if self.split_credit >= 0
            && let Some(sum) = self.oracle.half_spaces().get(self.split_sums.seen)
        {
            self.split_sums.offer(&self.reduction.problem, sum);
        }
        self.split_sums.excludes(marking)
    }

    fn is_refuted_by_lp(&mut self, marking: &Marking, meter: &mut Meter) -> Result<bool, Stop> {
        if self.lp_credit < 0 || !self.allows_programs {
            return Ok(false);
        }
        let is_refuted = self.oracle.try_weights(marking, &meter.limits)?.is_some();
        let cost = self.oracle.take_work();
        meter.spend(cost);
        // One that prunes has paid for itself, since it spares a whole subtree.
        if !is_refuted {
            self.lp_credit -= cost as i64;
        }
        Ok(is_refuted)
    }
}

impl Resumable for BestFirst {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        let reduction = Arc::clone(&self.reduction);
        let (net, targets) = (&reduction.problem.net, &reduction.problem.targets);
        while let Some(index) = self.unchecked.pop() {
            let origin = Origin::Target(reduction.original_target(index));
            if (!self.allows_programs
                || self.oracle.try_refute(&targets[index], &meter.limits)?.is_none())
                && !self.trie.has_below(&targets[index])
                && let Some(witness) = self.push(&targets[index], origin)?
            {
                return Ok(witness);
            }
            meter.spend(self.oracle.take_work());
            if !(self.unchecked.is_empty() && self.open.is_empty()) {
                meter.checkpoint()?;
            }
        }
        let (mut contributors, mut before) = (Vec::new(), Vec::new());
        while let Some(Reverse(Open { id: parent, marking, .. })) = self.open.pop() {
            let is_needed = !self.trie.has_strictly_below(&marking)
                && self.oracle.recall(&marking).is_none()
                && !self.is_refuted_by_remainders(&marking)
                && !self.is_refuted_by_lp(&marking, meter)?;
            contributors.clear();
            if is_needed {
                net.contributors(&marking, &mut contributors);
                for &transition in &contributors {
                    net.transition(transition).predecessor(&marking, &mut before)?;
                    let origin = Origin::Predecessor {
                        parent,
                        transition: reduction.original_transition(transition),
                    };
                    if self.pairs.as_ref().is_none_or(|pairs| pairs.allows(&before))
                        && self.oracle.recall(&before).is_none()
                        && !self.trie.has_below(&before)
                        && let Some(witness) = self.push(&before, origin)?
                    {
                        return Ok(witness);
                    }
                }
                self.expanded.push(marking);
            }
            let work = EXPANSION_WORK
                + (contributors.len() * (PREDECESSOR_WORK + before.len())) as u64
                + self.trie.take_work()
                + self.oracle.take_work();
            self.lp_credit += work as i64 / SEARCH_PER_LP;
            let splitting = self.split_sums.take_work();
            self.split_credit += work as i64 / SEARCH_PER_SPLIT - splitting as i64;
            meter.spend(work + splitting);
            meter.checkpoint()?;
        }
        let mut basis = self.expanded.clone();
        basis.retain(|m| !self.trie.has_strictly_below(m) && !self.split_sums.excludes(m));
        Ok(reduction.lift_safety(self.oracle.safety(basis, self.split_sums.used())))
    }

    fn bytes(&self) -> usize {
        self.trie.bytes()
            + self.oracle.bytes()
            + self.entries * size_of::<Entry>()
            + self.origins.len() * ELEMENT_BYTES
            + self.pairs.as_ref().map_or(0, |pairs| pairs.bytes())
    }
}

impl Prover for BestFirst {
    fn is_complete(&self) -> bool {
        true
    }

    fn method(&self) -> Option<Method> {
        self.origins.is_empty().then_some(Method::UP_FRONT)
    }

    fn next_long_step(&self) -> u64 {
        let is_first = self.unchecked.len() == self.reduction.problem.targets.len();
        if is_first { self.oracle.work_of_a_round() } else { 0 }
    }

    fn markings(&self) -> usize {
        self.origins.len()
    }
}

/// For each place, how many rounds of firing it takes to mark it, if tokens were never used up.
fn distances(problem: &PlainProblem) -> Vec<u32> {
    let net = &problem.net;
    let mut distances: Vec<Option<u32>> =
        problem.initial.iter().map(|s| s.is_marked().then_some(0)).collect();
    for transition in
        crate::continuous::firing_order(problem).into_iter().map(|id| net.transition(id))
    {
        let inputs = transition.pre().places().filter_map(|place| distances[place.index()]);
        let distance = inputs.max().unwrap_or(0) + 1;
        for place in transition.post().places() {
            distances[place.index()].get_or_insert(distance);
        }
    }
    distances.into_iter().map(|distance| distance.unwrap_or(0)).collect()
}
