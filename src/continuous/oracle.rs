//! Answers many Q-coverability queries about one system, learning from each.

use super::decide::{Conclusion, Evidence, Rounds, Test, movers};
use super::firing_set::empty_siphon;
use super::half_spaces::HalfSpaces;
use super::programs::Incidence;
use super::sweep::sweep;
use crate::certificate::{
    Exclusions, Frame, HalfSpace, Invariant, Safety, SplitSum, Step, Weights, check_refutation,
};
use crate::limits::{Limits, Stop};
use crate::lp::Precision;
use crate::net::{Count, Entry, Goal, Marking, PlaceId, PlainSystem};
use crate::upward::{Downset, OMEGA};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A handle on why a marking is ruled out; [`Oracle::refutation`] spells it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    NeverMarked(PlaceId),
    /// A sum that never grows, by its number.
    HalfSpace(u32),
    /// A refutation of that marking alone, by its number.
    Steps(u32),
}

/// How many known Q-coverable markings to compare a query with before solving an LP.
const LOOKUP_EFFORT: usize = 2_000;

/// Work, in a search's units, of setting up an LP, and of each entry in it.
const PROGRAM_WORK: u64 = 1_000;
const ENTRY_WORK: u64 = 40;
/// A round solves about this many programs of the size that it counts.
const PROGRAMS_IN_A_ROUND: u64 = 2;
/// A place with a weight that is small enough to need no allocation.
const WEIGHT_BYTES: usize = 32;
/// A step and the header of its allocation.
const STEP_BYTES: usize = 64;

/// How the rounds of one query ended.
struct Ending {
    conclusion: Conclusion,
    steps: Vec<Step>,
    live: Vec<bool>,
}

pub struct Oracle {
    system: PlainSystem,
    test: Test,
    /// The first siphon, sorted, and the transitions that it leaves.
    siphon: Vec<PlaceId>,
    live: Vec<bool>,
    half_spaces: HalfSpaces,
    /// Those that have refuted a marking, and so belong in a proof.
    used_half_spaces: BTreeSet<u32>,
    refuted: Vec<(Marking, Vec<Step>)>,
    /// Markings that pass the test, as all below them then do.
    passed: Downset,
    has_swept: bool,
    /// For sets of live transitions, the places that they can raise without bound.
    pumpable: FxHashMap<Vec<bool>, Vec<PlaceId>>,
    bytes: usize,
    work: u64,
}

impl Oracle {
    pub fn new(system: PlainSystem, test: Test) -> Self {
        let (siphon, live) = match test {
            Test::Continuous => empty_siphon(&system),
            _ => (Vec::new(), vec![true; system.net.transitions().len()]),
        };
        Self {
            test,
            siphon,
            live,
            half_spaces: HalfSpaces::new(system.initial.len()),
            used_half_spaces: BTreeSet::new(),
            refuted: Vec::new(),
            passed: Downset::new(system.initial.len()),
            has_swept: false,
            pumpable: FxHashMap::default(),
            bytes: 0,
            work: 0,
            system,
        }
    }

    pub fn system(&self) -> &PlainSystem {
        &self.system
    }

    /// Refutes `marking` with what is known already, if that is enough.
    pub fn recall(&mut self, marking: &[Entry]) -> Option<Reason> {
        let mut places = marking.iter().map(|&(place, _)| place);
        if let Some(place) = places.find(|place| self.siphon.binary_search(place).is_ok()) {
            return Some(Reason::NeverMarked(place));
        }
        let violated = self.half_spaces.violated(marking, &mut self.work)?;
        self.used_half_spaces.insert(violated);
        Some(Reason::HalfSpace(violated))
    }

    /// The exact test: `None` means that `marking` passes it.
    pub fn refute(&mut self, marking: &Marking, limits: &Limits) -> Result<Option<Reason>, Stop> {
        if let Some(reason) = self.recall(marking) {
            return Ok(Some(reason));
        }
        if !std::mem::replace(&mut self.has_swept, true) {
            sweep(self.system()).into_iter().for_each(|reached| self.passed.insert(reached));
        }
        let bounded = marking.restricted(|place| !self.system().start(place).at_least);
        if self.system().starts_above(marking)
            || self.passed.finds_above(&bounded, 0, LOOKUP_EFFORT)
        {
            return Ok(None);
        }
        let Ending { conclusion, steps, live } =
            self.run_rounds(marking, Precision::Exact, limits)?;
        match conclusion.into_evidence()? {
            None => self.remember(marking, steps).map(Some),
            Some(evidence) => self.remember_passed(&evidence, live, limits).map(|()| None),
        }
    }

    /// The whole test in floats: a refutation is still exact, but `None` proves nothing.
    pub fn try_refute(
        &mut self,
        marking: &Marking,
        limits: &Limits,
    ) -> Result<Option<Reason>, Stop> {
        if let Some(reason) = self.recall(marking) {
            return Ok(Some(reason));
        }
        match self.run_rounds(marking, Precision::Float, limits)? {
            Ending { conclusion: Conclusion::Refuted, steps, .. } => {
                self.remember(marking, steps).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Only the first LP of the test, in floats.
    pub fn try_weights(
        &mut self,
        marking: &Marking,
        limits: &Limits,
    ) -> Result<Option<Reason>, Stop> {
        let matrix = Incidence::new(self.system(), &self.live, &Goal::cover(marking));
        self.charge(matrix.size() as u64);
        let weights = matrix.refuting_weights(Precision::Float, limits)?;
        weights.map(|weights| self.remember(marking, vec![Step::Weights(weights)])).transpose()
    }

    /// The steps that refute a marking for `reason`, from the net as written.
    pub fn refutation(&self, reason: Reason) -> Vec<Step> {
        let first = (!self.siphon.is_empty()).then(|| Step::Siphon(self.siphon.clone()));
        let rest = match reason {
            Reason::NeverMarked(place) => vec![Step::Weights(vec![(place, IBig::ONE)])],
            Reason::HalfSpace(index) => vec![Step::Weights(self.half_spaces.weights(index))],
            Reason::Steps(index) => {
                let (_marking, steps) = &self.refuted[index as usize];
                steps.clone()
            }
        };
        first.into_iter().chain(rest).collect()
    }

    /// The sums found so far that never grow, oldest first.
    pub fn half_spaces(&self) -> &[HalfSpace] {
        self.half_spaces.all()
    }

    /// The safety proof made of a closed `basis` and everything refuted so far.
    pub fn safety(&self, basis: Vec<Marking>, split_sums: Vec<SplitSum>) -> Safety {
        let half_spaces =
            self.used_half_spaces.iter().map(|&i| self.half_spaces.get(i).clone()).collect();
        let exclusions = Exclusions { half_spaces, split_sums, refuted: self.refuted.clone() };
        let invariant = Invariant::Basis { basis, exclusions };
        Safety { siphon: self.siphon.clone(), ..Safety::of(invariant) }
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.passed.take_work()
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.passed.bytes()
    }

    /// What the first round of a query is likely to cost.
    pub fn work_of_a_round(&self) -> u64 {
        let entries = self.system().net.effects().map(|effect| effect.len() as u64);
        work_of_program(PROGRAMS_IN_A_ROUND * entries.sum::<u64>())
    }

    fn charge(&mut self, size: u64) {
        self.work += work_of_program(size);
    }

    /// Must follow a [`Self::recall`] of the same marking, which finds the tight half-spaces.
    fn run_rounds(
        &mut self,
        marking: &Marking,
        last_resort: Precision,
        limits: &Limits,
    ) -> Result<Ending, Stop> {
        let goal = Goal::cover(marking);
        let mut rounds = Rounds::new(&self.system, &goal, self.test, self.live.clone());
        if self.test != Test::Inequation {
            for index in self.half_spaces.tight() {
                rounds.apply_weights(self.half_spaces.weights(index));
            }
        }
        let recalled = rounds.steps.len();
        let conclusion = rounds.run(last_resort, limits)?;
        let Rounds { steps, live, work, .. } = rounds;
        self.charge(PROGRAMS_IN_A_ROUND * work);
        for step in &steps[recalled..] {
            if let Step::Tight(weights) = step {
                self.keep_if_general(weights);
            }
        }
        Ok(Ending { conclusion, steps, live })
    }

    /// Weights found after a tight or trap step may speak of that one marking alone.
    fn keep_if_general(&mut self, weights: &Weights) -> Option<u32> {
        let is_general = movers(self.system(), weights, &self.live).raising.is_empty();
        self.bytes += weights.len() * WEIGHT_BYTES;
        is_general.then(|| self.half_spaces.insert(&self.system, weights)).flatten()
    }

    fn remember(&mut self, marking: &Marking, steps: Vec<Step>) -> Result<Reason, Stop> {
        let mut frame = Frame::new(self.system());
        let checked = frame
            .apply_siphon(&self.siphon)
            .and_then(|_| check_refutation(&frame, &Goal::cover(marking), &steps));
        checked.map_err(|invalid| Stop::Internal(invalid.0))?;
        if let Some(Step::Weights(weights)) = steps.last()
            && let Some(index) = self.keep_if_general(weights)
        {
            self.used_half_spaces.insert(index);
            return Ok(Reason::HalfSpace(index));
        }
        let size = |step: &Step| match step {
            Step::Tight(weights) | Step::Weights(weights) => weights.len() * WEIGHT_BYTES,
            Step::Siphon(set) | Step::Trap(set) | Step::MarkedTrap(set) => {
                set.len() * size_of::<PlaceId>()
            }
        };
        self.bytes += steps.iter().map(|step| STEP_BYTES + size(step)).sum::<usize>();
        self.refuted.push((marking.clone(), steps));
        Ok(Reason::Steps(self.refuted.len() as u32 - 1))
    }

    /// Everything below the marking that the evidence ends in passes too, and still does after
    /// any pumping by the same transitions.
    fn remember_passed(
        &mut self,
        evidence: &Evidence,
        live: Vec<bool>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let system = self.system();
        let whole_tokens = |place: PlaceId| {
            let end = evidence.change[place.index()].floor() + system.start(place).tokens;
            (place, Count::try_from(end).unwrap_or(Count::MAX))
        };
        let bounded = system.net.place_ids().filter(|&place| !system.start(place).at_least);
        let mut entries: Vec<Entry> = bounded.map(whole_tokens).collect();
        // Fewer transitions pump fewer places, so one answer for all of them often spares the rest.
        if !self.pumpable_places(self.live.clone(), limits)?.is_empty() {
            entries.extend(self.pumpable_places(live, limits)?.iter().map(|&place| (place, OMEGA)));
        }
        self.passed.insert(Marking::join(entries));
        Ok(())
    }

    fn pumpable_places(&mut self, live: Vec<bool>, limits: &Limits) -> Result<&[PlaceId], Stop> {
        if !self.pumpable.contains_key(&live) {
            let matrix = Incidence::new(self.system(), &live, &Goal::cover(&[]));
            self.charge(matrix.size() as u64);
            let places = matrix.pumpable_places(limits)?;
            self.bytes += live.len() + places.len() * size_of::<PlaceId>();
            self.pumpable.insert(live.clone(), places);
        }
        Ok(&self.pumpable[&live])
    }
}

/// Simplex time grows a little faster than the program.
pub fn work_of_program(size: u64) -> u64 {
    PROGRAM_WORK + size * (ENTRY_WORK + size.isqrt())
}
