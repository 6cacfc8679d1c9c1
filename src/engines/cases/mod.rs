//! Cases over the state equation.
//!
//! A solution that meets the target says how often each transition might fire, and is tried as a
//! run. If that fails, a fact about the net's structure, a split between two whole numbers or a proof
//! that its tokens cannot be covered rules it out. When no solution is left, the lemmas are the proof.

mod choice;
mod clauses;
mod cuts;
mod half_spaces;
mod lattice;
mod linear_bound;
mod relaxation;
mod solver;

pub use linear_bound::LinearBound;

use super::realisation::Realiser;
use super::{PlainInstance, Prover, StartSearch};
use crate::certificate::{Certificate, Invariant, Justification, Lemma, Safety};
use crate::limits::{Meter, Pause, Resumable, Stop, TURN};
use crate::lp::incremental::TOLERANCE;
use crate::net::{Marking, PlaceId, Target, TransitionId};
use crate::search::Proof;
use cuts::Fractional;
use rustc_hash::FxHashMap;
use solver::{CaseSolver, Resolution};

/// Solutions are tried as runs while that has taken no more than one part in this many of the work.
const WORK_PER_TRIAL: u64 = 2;
/// A search for facts passes over the net a few times; this many arcs and nodes make a unit of work.
const NODES_PER_UNIT: u64 = 1;
/// After a solution that nothing rules out, weights are drawn up to this many times as large.
const WIDEST_SPREAD: f64 = 8.0;
/// Splits on firings can go on for ever, so after this many in a row another solution is tried.
/// The number doubles each time.
const FIRST_MOST_SPLITS: u32 = 16;
/// Remainders are looked for in a solution with at most so many transitions that could fire.
const MOST_IN_LATTICE: usize = 48;

/// A coverability search on the tokens that a solution needs.
struct CoverSearch {
    marking: Marking,
    search: Box<dyn Resumable<Output = Proof>>,
}

pub struct CaseSearch {
    instance: PlainInstance,
    start_search: StartSearch,
    solver: CaseSolver,
    realiser: Option<Realiser>,
    /// Whether lemmas may rest on the known's pairs.
    uses_pairs: bool,
    inquiry: Option<CoverSearch>,
    /// The work that each marking has been given so far; nothing if it can be covered.
    inquiries: FxHashMap<Marking, Option<u64>>,
    /// Work that the inquiry under way may still do.
    inquiry_credit: u64,
    splits: u32,
    most_splits: u32,
    solving_work: u64,
    trial_work: u64,
}

impl CaseSearch {
    pub fn new(instance: PlainInstance, start_search: StartSearch) -> Option<Self> {
        Some(Self {
            solver: CaseSolver::new(&instance.known, instance.formula()).ok()?,
            instance,
            start_search,
            realiser: None,
            uses_pairs: false,
            inquiry: None,
            inquiries: FxHashMap::default(),
            inquiry_credit: 0,
            splits: 0,
            most_splits: FIRST_MOST_SPLITS,
            solving_work: 0,
            trial_work: 0,
        })
    }

    fn proof(&mut self) -> Certificate {
        let (known, cases) = (&self.instance.known, self.solver.take_proof());
        let pairs = known.pairs().filter(|_| self.uses_pairs).map(|pairs| pairs.table());
        let invariant =
            half_spaces::of_first_version(&self.instance, &cases).filter(|_| pairs.is_none());
        let invariant = invariant.unwrap_or(Invariant::Cases(cases));
        Certificate::Safe(Safety { siphon: known.siphon.clone(), pairs, ..Safety::of(invariant) })
    }

    fn try_as_run(&mut self, meter: &mut Meter) -> Option<Certificate> {
        if self.trial_work * WORK_PER_TRIAL > self.solving_work {
            return None;
        }
        let (relaxation, net) = (&self.solver.relaxation, &self.instance.known.system.net);
        let firings = net.transition_ids().map(|id| (id, relaxation.firings(id)));
        let plan: Vec<_> = firings.filter(|firing| firing.1 > TOLERANCE).collect();
        let realiser = self.realiser.get_or_insert_with(|| Realiser::new(&self.instance));
        let (run, work) = realiser.realise(&plan);
        self.trial_work += work;
        meter.spend(work);
        run.map(|moves| self.instance.shared.witness(&moves))
    }

    /// Whether a new fact rules the solution out.
    fn cut(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let known = &self.instance.known;
        let work = self.solver.relaxation.size() as u64 / NODES_PER_UNIT;
        self.solving_work += work;
        meter.spend(work);
        if let Some(pairs) = known.pairs().filter(|_| !self.uses_pairs) {
            let transitions = known.system.net.transitions().iter();
            let live: Vec<bool> = transitions.map(|t| pairs.allows(t.pre())).collect();
            self.solver.relaxation.leave_only(&live);
            self.uses_pairs = true;
            return Ok(true);
        }
        let solution = Fractional {
            system: &known.system,
            relaxation: &self.solver.relaxation,
            first_hidden: known.original.net.transitions().len(),
        };
        let mut facts = known.pairs().map_or(Vec::new(), |pairs| solution.excluded_pairs(pairs));
        facts.extend(solution.emptied_traps());
        if facts.is_empty() {
            facts = solution.missing_causes();
        }
        facts.into_iter().try_fold(false, |any, fact| Ok(self.solver.accept(fact)? || any))
    }

    /// Whether a count of tokens, or else of firings, was no whole number and has been split on.
    fn split(&mut self) -> Result<bool, Stop> {
        let (relaxation, net) = (&self.solver.relaxation, &self.instance.known.original.net);
        let tokens = net.place_ids().map(|place| (place, relaxation.tokens(place)));
        let first = net.places().len() as u32;
        let firings =
            net.transition_ids().map(|id| (PlaceId(first + id.0), relaxation.firings(id)));
        let is_fraction = |count: &(PlaceId, f64)| {
            (count.1 - count.1.round()).abs() > TOLERANCE * count.1.max(1.0).sqrt()
        };
        let least = |a: &(PlaceId, f64), b: &(PlaceId, f64)| a.1.total_cmp(&b.1);
        let fraction = tokens
            .filter(is_fraction)
            .min_by(least)
            .or_else(|| firings.filter(is_fraction).min_by(least));
        let Some((quantity, value)) = fraction else { return Ok(false) };
        self.splits += 1;
        if self.splits > self.most_splits {
            (self.splits, self.most_splits) = (0, self.most_splits.saturating_mul(2));
            return Ok(false);
        }
        let sum = self.splits.is_multiple_of(2).then(|| self.fractional_sum()).flatten();
        let (terms, value) = sum.unwrap_or((vec![(quantity, 1)], value));
        self.solver.split(terms, value).map(|()| true)
    }

    /// A sum of firings that remainders keep from being whole, and its value.
    fn fractional_sum(&self) -> Option<(Vec<(PlaceId, i128)>, f64)> {
        let (relaxation, known) = (&self.solver.relaxation, &self.instance.known);
        let (net, own) = (&known.system.net, known.original.net.transitions().len());
        let (columns, rows) = relaxation.tight_rows(MOST_IN_LATTICE)?;
        let solution: Vec<f64> = columns.iter().map(|&id| relaxation.firings(id)).collect();
        let (factors, mut value) = lattice::fractional_sum(rows, &solution)?;
        let (count, mut terms) =
            (|id: TransitionId| PlaceId(net.places().len() as u32 + id.0), Vec::new());
        for (id, factor) in columns.into_iter().zip(factors).map(|it| (it.0, i128::from(it.1))) {
            if id.index() < own {
                terms.push((count(id), factor));
                continue;
            }
            // A proof cannot name a hidden supply, but that gave what the others did not.
            let place = net.transition(id).post().places().next()?;
            let others = net
                .changers(place)
                .iter()
                .filter(|change| change.0 != id && relaxation.live[change.0.index()]);
            terms.extend(
                others
                    .map(|&(other, by)| (count(other), -factor * i128::from(by)))
                    .chain([(place, factor)]),
            );
            value += factor as f64 * f64::from(known.system.start(place).tokens);
        }
        Some((terms, value))
    }

    /// Asks whether the tokens that the solution needs can be covered at all. A marking that keeps
    /// coming up gets twice the work each time, as long as that is no more than solving has had.
    fn inquire(&mut self) {
        let (marking, known) = (Marking::join(self.solver.needed_tokens()), &self.instance.known);
        let Some(given) = self.inquiries.entry(marking.clone()).or_insert(Some(TURN)) else {
            return;
        };
        if self.instance.is_beside_coverability
            || known.original.starts_above(&marking)
            || *given > self.solving_work
        {
            return;
        }
        (self.inquiry_credit, *given) = (*given, 2 * *given);
        if self.inquiry.as_ref().is_none_or(|inquiry| inquiry.marking != marking) {
            let target = Target::Cover(vec![marking.clone()]);
            let search = (self.start_search)(&self.instance.shared, target);
            self.inquiry = Some(CoverSearch { marking, search });
        }
    }

    fn pursue_inquiry(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        while let Some(CoverSearch { marking, search }) =
            self.inquiry.as_mut().filter(|_| self.inquiry_credit > 0)
        {
            meter.checkpoint()?;
            meter.spend(TURN);
            self.inquiry_credit = self.inquiry_credit.saturating_sub(TURN);
            let Some(ending) = search.advance(0, meter.limits).transpose() else { continue };
            self.inquiries.insert(marking.clone(), None);
            if let Ok(Proof { certificate: Certificate::Safe(proof), .. }) = ending {
                let clause = self.solver.denial(marking)?;
                self.solver
                    .oblige(Lemma { clause, ground: Justification::Uncoverable(Box::new(proof)) });
            }
            self.inquiry = None;
        }
        Ok(())
    }
}

impl Resumable for CaseSearch {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        loop {
            self.pursue_inquiry(meter)?;
            let before = meter.spent();
            let step = self.solver.solve(meter);
            self.solving_work += meter.spent() - before;
            if let Resolution::Refuted = step? {
                return Ok(self.proof());
            }
            if let Some(witness) = self.try_as_run(meter) {
                return Ok(witness);
            }
            if !self.cut(meter)? && !self.split()? {
                self.inquire();
                self.solver.restart(WIDEST_SPREAD);
            }
        }
    }

    fn bytes(&self) -> usize {
        self.solver.bytes() + self.inquiry.as_ref().map_or(0, |inquiry| inquiry.search.bytes())
    }
}

impl Prover for CaseSearch {}
