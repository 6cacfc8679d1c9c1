//! Algorithms 1 and 3 of the paper, as one loop: Algorithm 1 is the one that prunes nothing.
//!
//! Invariant: a target can be covered from every marking in ↑M. Each predecessor of an element
//! that has left the frontier is in ↑M, in ↑D, or above a candidate.
//!
//! With inhibitors, more tokens can hurt, and only the second of those holds. "Safe" is still sound,
//! and "unsafe" counts if the run replays.

use super::iteration::{Element, Iteration, Origin, Tally};
use super::pruner::{Pruner, Ruling};
use super::witness::{WitnessBuilder, literal_run};
use super::{Finding, Method, Outcome, Progress, Proof};
use crate::certificate::{Certificate, Firing, Invalid, PairTable};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::logic::Condition;
use crate::net::{Entry, Marking, Predecessors, Problem, TransitionId, covers};
use crate::upward::{Basis, Trie};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::num::NonZeroU32;
use std::sync::Arc;

/// Work, in the meter's units, of taking an element off the frontier.
const ELEMENT_WORK: u64 = 5;
/// Of computing one predecessor; the tries count their own lookups.
const PREDECESSOR_WORK: u64 = 3;
/// Of filing a deferred candidate again.
const DEFERRAL_WORK: u64 = 10;

/// Admits only the c + ⌊|B|/k⌋ candidates with the fewest tokens in each iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Minbottle {
    pub c: NonZeroU32,
    pub k: NonZeroU32,
}

impl Minbottle {
    pub const PAPER: Self =
        Self { c: NonZeroU32::new(10).unwrap(), k: NonZeroU32::new(5).unwrap() };
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Iteration 0: the candidates are the targets, and none is deferred.
    UpFront,
    /// The candidates are predecessors.
    Loop,
}

enum Candidate {
    Untested(Element),
    /// It passed the test in an earlier iteration.
    Deferred(Element),
}

/// Markings that are known not to be coverable, with the table of pairs that proves it.
pub type PairFilter = (Box<dyn Fn(&[Entry]) -> bool + Send>, PairTable);

pub struct Backward {
    problem: Arc<Problem>,
    /// The condition that the problem's targets were derived from, if one was written.
    written: Option<Condition>,
    pruner: Pruner,
    minbottle: Option<Minbottle>,
    max_iterations: Option<usize>,
    phase: Phase,

    /// M.
    basis: Basis<Element>,
    /// ↑D. What it holds stays in pb(M), so nothing above it is ever minimal in B.
    refuted: Trie,
    /// The targets refuted up front, which need not be in pb(M).
    refuted_targets: FxHashSet<Marking>,
    /// By element id.
    origins: Vec<Origin>,

    /// The elements of M whose predecessors are still to be found.
    frontier: VecDeque<(u32, Marking)>,
    /// Those still to be listed, of an element and a transition with special arcs.
    listing: VecDeque<(u32, TransitionId, Predecessors)>,
    pub(crate) possible: Option<PairFilter>,
    /// B before it is minimised and pruned.
    candidates: VecDeque<Candidate>,
    candidate_trie: Trie,
    kept: Vec<Element>,

    current: Iteration,
    pruned_now: usize,
    pruned_ever: usize,
    tallies: Vec<Tally>,
    recorded: Option<Vec<Iteration>>,
    /// The most entries in any marking so far, to estimate memory by.
    widest: usize,
}

impl Backward {
    pub fn new(problem: Arc<Problem>, pruner: Pruner, minbottle: Option<Minbottle>) -> Self {
        let target = |(marking, id): (&Marking, u32)| {
            Candidate::Untested(Element {
                id,
                marking: marking.clone(),
                origin: Origin::Target(id),
            })
        };
        let candidates: VecDeque<_> = problem.targets.iter().zip(0..).map(target).collect();
        Self {
            origins: (0..candidates.len() as u32).map(Origin::Target).collect(),
            candidates,
            problem,
            written: None,
            pruner,
            minbottle,
            max_iterations: None,
            phase: Phase::UpFront,
            basis: Basis::default(),
            refuted: Trie::default(),
            refuted_targets: FxHashSet::default(),
            frontier: VecDeque::new(),
            candidate_trie: Trie::default(),
            kept: Vec::new(),
            current: Iteration::default(),
            pruned_now: 0,
            pruned_ever: 0,
            tallies: Vec::new(),
            recorded: None,
            widest: 0,
            listing: VecDeque::new(),
            possible: None,
        }
    }

    /// Keeps iterations for [`Self::take_iterations`], and yields after each. Turn it on before
    /// the first; it may be turned off at any time.
    pub fn set_recording(&mut self, is_on: bool) {
        self.recorded = is_on.then(Vec::new);
    }

    /// Ends the search as unknown after the iteration with this number.
    pub fn set_max_iterations(&mut self, last: Option<usize>) {
        self.max_iterations = last;
    }

    /// Has its proof checked against the condition that its targets were derived from.
    pub fn checked_against(self, written: &Condition) -> Self {
        Self { written: Some(written.clone()), ..self }
    }

    fn check(&self, proof: &Certificate) -> Result<(), Invalid> {
        match &self.written {
            Some(written) => proof.check_target(&self.problem, written),
            None => proof.check(&self.problem),
        }
    }

    pub fn take_iterations(&mut self) -> Vec<Iteration> {
        self.recorded.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub fn tallies(&self) -> &[Tally] {
        &self.tallies
    }

    pub fn pruner(&self) -> &Pruner {
        &self.pruner
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// How many markings its lists hold.
    pub(super) fn held(&self) -> usize {
        self.basis.elements().len() + self.candidates.len() + self.kept.len()
    }

    /// M, perhaps with some markings that are no longer minimal.
    pub(super) fn basis(&self) -> Vec<Marking> {
        self.basis.elements().iter().map(|element| element.marking.clone()).collect()
    }

    /// Gives up its pruner and the iteration under way. It can then only tell of the earlier ones.
    pub(super) fn retire(&mut self) -> Pruner {
        self.frontier = VecDeque::new();
        self.candidates = VecDeque::new();
        self.candidate_trie = Trie::default();
        self.kept = Vec::new();
        std::mem::replace(&mut self.pruner, Pruner::None)
    }

    /// The firings that lead to the target from a marking above the basis.
    pub(super) fn steps_from(&self, marking: &Marking) -> Option<Vec<Firing>> {
        let below = self.basis.elements().iter().find(|it| covers(marking, &it.marking))?;
        Some(literal_run(&self.problem, below, |id| self.origins[id as usize]).steps)
    }

    /// One pass of the paper's loop. Each part drains a queue, so it resumes where it yielded.
    /// Iteration 0 is the up-front check: its candidates are the targets.
    fn pass(&mut self, meter: &mut Meter) -> Result<Option<Outcome>, Pause> {
        self.find_predecessors(meter)?; // B := pb(M) \ ↑M
        self.prune(meter)?; // B := B \ D
        let added = self.minbottle();
        let initial = added.iter().filter(|element| self.problem.starts_above(&element.marking));
        let initial: Vec<Element> = initial.cloned().collect();
        let is_stable = added.is_empty();
        self.admit(added, meter); // M := Min(M ∪ B)
        if !initial.is_empty() {
            return Ok(Some(self.unsafe_from(&initial)?));
        }
        Ok(if is_stable { Some(self.safe()?) } else { None })
    }

    fn find_predecessors(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        let net = self.problem.net.clone();
        let (mut contributors, mut before) = (Vec::new(), Vec::new());
        loop {
            if let Some(&mut (parent, transition, ref mut rest)) = self.listing.front_mut() {
                match rest.next().transpose()? {
                    Some(it) if net.transition(transition).is_blocked(|place| it.count(place)) => {}
                    Some(it) => self.offer(&it, Origin::Predecessor { parent, transition })?,
                    None => drop(self.listing.pop_front()),
                }
                meter.spend(ELEMENT_WORK + PREDECESSOR_WORK);
            } else if let Some((parent, marking)) = self.frontier.pop_front() {
                net.contributors(&marking, &mut contributors);
                for &transition in &contributors {
                    let arcs = net.transition(transition);
                    if let Some(plain) = arcs.plain() {
                        plain.predecessor(&marking, &mut before)?;
                        self.offer(&before, Origin::Predecessor { parent, transition })?;
                    } else {
                        self.listing.push_back((parent, transition, arcs.predecessors(&marking)));
                    }
                }
                meter.spend(ELEMENT_WORK + PREDECESSOR_WORK * contributors.len() as u64);
            } else {
                return Ok(());
            }
            meter.spend(
                self.basis.take_work() + self.refuted.take_work() + self.candidate_trie.take_work(),
            );
            meter.checkpoint()?;
        }
    }

    /// Makes a predecessor a candidate, unless it is above something that has been met.
    fn offer(&mut self, before: &[Entry], origin: Origin) -> Result<(), Stop> {
        if self.possible.as_ref().is_some_and(|(allows, _)| !allows(before))
            || self.basis.contains(before)
            || self.refuted.has_below(before)
            || self.candidate_trie.has_below(before)
        {
            return Ok(());
        }
        self.candidate_trie.insert(before);
        self.widest = self.widest.max(before.len());
        let id = u32::try_from(self.origins.len()).map_err(|_| Stop::Memory)?;
        self.origins.push(origin);
        let element = Element { id, marking: Marking::from_sorted(before), origin };
        self.candidates.push_back(Candidate::Untested(element));
        Ok(())
    }

    fn prune(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        let is_up_front = self.phase == Phase::UpFront;
        while let Some(candidate) = self.candidates.pop_front() {
            let has_passed = matches!(candidate, Candidate::Deferred(_));
            let (Candidate::Untested(element) | Candidate::Deferred(element)) = candidate;
            if self.candidate_trie.has_strictly_below(&element.marking) {
                continue;
            }
            let (ruling, work) = match has_passed {
                true => (Ruling::Keep, 1),
                false => self.pruner.rule(&element.marking, is_up_front, &meter.limits)?,
            };
            match ruling {
                Ruling::Keep => self.kept.push(element),
                Ruling::Prune(reason) => {
                    let is_first_sight = if is_up_front {
                        self.refuted_targets.insert(element.marking.clone())
                    } else {
                        self.refuted.insert(&element.marking);
                        !self.refuted_targets.contains(&element.marking)
                    };
                    self.pruned_now += usize::from(is_first_sight);
                    if is_first_sight && self.recorded.is_some() {
                        self.current.pruned.push((element, reason));
                    }
                }
            }
            meter.spend(work + self.candidate_trie.take_work());
            meter.checkpoint()?;
        }
        Ok(())
    }

    /// Takes the candidates to add out of `kept`, which is left with the deferred ones.
    fn minbottle(&mut self) -> Vec<Element> {
        let mut added = std::mem::take(&mut self.kept);
        if let Some(Minbottle { c, k }) = self.minbottle.filter(|_| self.phase == Phase::Loop) {
            let width = (c.get() as usize).saturating_add(added.len() / k.get() as usize);
            if width < added.len() {
                added.sort_by_cached_key(|element| (element.marking.total(), element.id));
                self.kept = added.split_off(width);
            }
        }
        added
    }

    fn admit(&mut self, added: Vec<Element>, meter: &mut Meter) {
        let pruned = std::mem::take(&mut self.pruned_now);
        self.pruned_ever += pruned;
        self.phase = Phase::Loop;
        self.tallies.push(Tally { added: added.len(), deferred: self.kept.len(), pruned });
        let mut iteration = std::mem::take(&mut self.current);
        if self.recorded.is_some() {
            (iteration.added, iteration.deferred) = (added.clone(), self.kept.clone());
        }
        for element in added {
            self.frontier.push_back((element.id, element.marking.clone()));
            self.basis.insert(element);
        }
        if self.recorded.is_some() || self.basis.is_due_for_sweep() {
            iteration.removed = self.basis.sweep();
        }
        // A deferred marking is above no added one, since B is minimal.
        self.candidate_trie = Trie::default();
        meter.spend(DEFERRAL_WORK * self.kept.len() as u64 + self.basis.take_work());
        for element in self.kept.drain(..) {
            self.candidate_trie.insert(&element.marking);
            self.candidates.push_back(Candidate::Deferred(element));
        }
        if let Some(recorded) = &mut self.recorded {
            recorded.push(iteration);
        }
    }

    /// The start covers each of these elements.
    fn unsafe_from(&self, initial: &[Element]) -> Result<Outcome, Stop> {
        let (problem, origin) = (&self.problem, |id: u32| self.origins[id as usize]);
        let mut runs = initial.iter().map(|element| literal_run(problem, element, origin));
        let witness = match problem.net.plain() {
            Some(_) => WitnessBuilder::along(&problem.relaxed(), initial[0].id, origin).finish()?,
            None => runs.find(|run| run.final_marking(problem).is_ok()).ok_or(Stop::Blocked)?,
        };
        Ok(Proof::checked(self.method(), Certificate::Unsafe(witness), |it| self.check(it))?.into())
    }

    fn safe(&mut self) -> Result<Outcome, Stop> {
        self.basis.sweep();
        let is_up_front = self.tallies.len() == 1 && self.pruned_ever > 0;
        let method = if is_up_front { Method::UP_FRONT } else { self.method() };
        let Some(mut safety) = self.pruner.safety(self.basis()) else {
            return Ok(Outcome { method: Some(method), finding: Finding::SafeUncertified });
        };
        safety.pairs = self.possible.take().map(|(_, table)| table);
        Ok(Proof::checked(method, Certificate::Safe(safety), |it| self.check(it))?.into())
    }

    fn method(&self) -> Method {
        if matches!(self.pruner, Pruner::None) { Method::BACKWARD } else { Method::PRUNED }
    }

    pub fn progress(&self) -> Progress {
        Progress {
            iteration: Some(self.tallies.len()),
            markings: self.basis.elements().len(),
            pruned: self.pruned_ever + self.pruned_now,
            tested: self.kept.len() + self.pruned_now,
            untested: self.candidates.len(),
        }
    }
}

impl Resumable for Backward {
    type Output = Outcome;

    fn resume(&mut self, meter: &mut Meter) -> Result<Outcome, Pause> {
        meter.limits.check_memory(self.bytes())?;
        loop {
            if let Some(outcome) = self.pass(meter)? {
                return Ok(outcome);
            }
            if self.max_iterations.is_some_and(|last| self.tallies.len() > last) {
                return Err(Stop::Iterations.into());
            }
            if self.recorded.is_some() {
                return Err(Pause::Yield);
            }
        }
    }

    fn bytes(&self) -> usize {
        let held = self.held() + self.frontier.len() + self.current.pruned.len();
        held * (2 * size_of::<Element>() + self.widest * size_of::<Entry>())
            + self.origins.capacity() * size_of::<Origin>()
            + self.tallies.capacity() * size_of::<Tally>()
            + self.basis.trie_bytes()
            + self.refuted.bytes()
            + self.candidate_trie.bytes()
            + self.pruner.oracle().map_or(0, |oracle| oracle.bytes())
    }
}
