//! Looks for a solution of the state equation that meets a formula and every lemma so far, by
//! splitting into cases and learning from those that fail.

use super::choice::{Chooser, Situation};
use super::clauses::Clauses;
use super::cuts::Fact;
use super::relaxation::{Feasibility, Relaxation};
use crate::certificate::{Cases, Justification, Lemma};
use crate::engines::knowledge::Knowledge;
use crate::limits::{Meter, Pause, Stop};
use crate::net::{Circuit, Formula, Gate, Literal, PlaceId, TransitionId};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The simplex is interrupted after this much work, to see whether the turn is over.
const SIMPLEX_STINT: u64 = 5_000;
/// The first weights differ just enough to break ties, so that the solution is a short one.
const LEAST_SPREAD: f64 = 0.1;
/// Floats that give no exact reason get a fresh start this many times in a row.
const MOST_RETRIES: u32 = 3;
/// One part in this many of the work may go to comparing all parts of long disjunctions.
const WORK_PER_COMPARISON: i64 = 4;
/// A basis is dropped when refuting cases one by one has cost this many passes over the program,
/// and each refutation is small: it is then full of what the earlier cases needed.
const PASSES_PER_BASIS: u64 = 4;
const SMALL_REFUTATION_WORK: u64 = 50;

pub enum Resolution {
    /// The relaxation holds one.
    Solution,
    /// The lemmas leave no case open.
    Refuted,
}

pub struct CaseSolver {
    circuit: Circuit,
    root: Literal,
    clauses: Clauses,
    pub relaxation: Relaxation,
    chooser: Chooser,
    /// The comparisons of each variable, by their bounds.
    ladders: BTreeMap<(usize, i128), Literal>,
    lemmas: Vec<Lemma>,
    /// The clauses of facts, which a solution has to meet like the formula.
    obligations: Vec<Vec<Literal>>,
    /// By index, the literals that can help to meet the formula or a fact. Others bound nothing.
    is_wanted: Vec<bool>,
    /// The relaxation has the trail up to here.
    assumed: usize,
    first_count: u32,
    retries: u32,
    stale_work: u64,
    lemma_bytes: usize,
}

impl CaseSolver {
    pub fn new(known: &Arc<Knowledge>, formula: &Formula) -> Result<Self, Stop> {
        let mut solver = Self {
            circuit: formula.circuit.clone(),
            root: formula.root,
            clauses: Clauses::default(),
            relaxation: Relaxation::new(known),
            chooser: Chooser::new(formula.circuit.gates().len()),
            ladders: BTreeMap::new(),
            lemmas: Vec::new(),
            obligations: Vec::new(),
            is_wanted: Vec::new(),
            assumed: 0,
            first_count: known.system.initial.len() as u32,
            retries: 0,
            stale_work: 0,
            lemma_bytes: 0,
        };
        solver.relaxation.restart(LEAST_SPREAD);
        solver.define_new_gates()?;
        solver.want(formula.root);
        solver.clauses.add(vec![formula.root]);
        Ok(solver)
    }

    /// Adds the clauses that the checker also takes for granted.
    fn define_new_gates(&mut self) -> Result<(), Stop> {
        self.clauses.grow(self.circuit.gates().len());
        while let Some(gate) = self.circuit.gates().get(self.relaxation.gates()) {
            let own = Literal::of(self.relaxation.gates());
            let comparison =
                if let Gate::AtLeast(terms, bound) = gate { Some((terms, *bound)) } else { None };
            self.relaxation.define(comparison).ok_or(Stop::Undecided)?;
            if let Gate::All(parts) = gate {
                parts.iter().for_each(|&part| self.clauses.add(vec![!own, part]));
                self.clauses.add(parts.iter().map(|&part| !part).chain([own]).collect());
            }
            if let Some(atom) = self.relaxation.atom(own) {
                let key = (atom.variable, atom.bound);
                let below = self.ladders.range((key.0, i128::MIN)..key).next_back();
                let above = self.ladders.range(key..(key.0, i128::MAX)).next();
                below.into_iter().for_each(|(_, &below)| self.clauses.add(vec![!own, below]));
                above.into_iter().for_each(|(_, &above)| self.clauses.add(vec![!above, own]));
                self.ladders.insert(key, own);
            }
        }
        Ok(())
    }

    fn want(&mut self, literal: Literal) {
        self.is_wanted.resize(2 * self.circuit.gates().len(), false);
        let mut open = vec![literal];
        while let Some(literal) = open.pop() {
            if std::mem::replace(&mut self.is_wanted[literal.index()], true) {
                continue;
            }
            if let Gate::All(parts) = self.circuit.gate(literal) {
                open.extend(parts.iter().map(|part| part.negated_if(literal.is_negated())));
            } else if self.clauses.holds(literal) {
                self.relaxation.retract(0);
                self.assumed = 0;
            }
        }
    }

    fn scene(&self) -> Situation<'_> {
        Situation { circuit: &self.circuit, clauses: &self.clauses, relaxation: &self.relaxation }
    }

    pub fn solve(&mut self, meter: &mut Meter) -> Result<Resolution, Pause> {
        loop {
            let chosen = std::mem::take(&mut self.chooser.work) / 2;
            let work = 1 + self.relaxation.take_work() + std::mem::take(&mut self.clauses.work);
            self.chooser.credit += work as i64 / WORK_PER_COMPARISON;
            meter.spend(work + chosen);
            meter.checkpoint()?;
            if let Some(conflict) = self.clauses.propagate() {
                let Some(clause) = self.clauses.learn_from(conflict) else {
                    return Ok(Resolution::Refuted);
                };
                self.learn(Lemma { clause, ground: Justification::Propagation });
                continue;
            }
            self.follow_trail();
            match self.relaxation.solve(SIMPLEX_STINT) {
                Feasibility::Paused => {}
                Feasibility::Refuted(Some(lemma)) => self.learn_weights(lemma, meter),
                Feasibility::Refuted(None) if self.retries == MOST_RETRIES => {
                    return Err(Stop::Undecided.into());
                }
                Feasibility::Refuted(None) => {
                    self.retries += 1;
                    self.relaxation.restart(1.0);
                }
                Feasibility::Solution => match self.next_decision() {
                    Some(literal) => self.clauses.decide(literal),
                    None => return Ok(Resolution::Solution),
                },
            }
        }
    }

    fn follow_trail(&mut self) {
        if let Some(length) = self.clauses.take_undone() {
            self.relaxation.retract(length);
            self.assumed = self.assumed.min(length);
            self.chooser.forget();
        }
        for (position, &literal) in self.clauses.trail.iter().enumerate().skip(self.assumed) {
            if self.is_wanted[literal.index()] {
                self.relaxation.assume(literal, position);
            }
        }
        self.assumed = self.clauses.trail.len();
    }

    fn next_decision(&mut self) -> Option<Literal> {
        let scene = Situation {
            circuit: &self.circuit,
            clauses: &self.clauses,
            relaxation: &self.relaxation,
        };
        let root = Some(self.root).filter(|&root| self.relaxation.atom(root).is_none());
        if let Some(literal) = root.and_then(|root| self.chooser.choose(&scene, root)) {
            return Some(literal);
        }
        let work = &mut self.chooser.work;
        let is_broken =
            |clause: &&Vec<Literal>| clause.iter().all(|&l| scene.distance(l, work) > 0.0);
        let broken = self.obligations.iter().rev().find(is_broken)?;
        let open: Vec<_> = broken.iter().copied().filter(|&l| self.clauses.is_open(l)).collect();
        self.chooser.random.choice(open)
    }

    fn learn_weights(&mut self, lemma: Lemma, meter: &mut Meter) {
        let work = self.relaxation.take_work();
        meter.spend(work);
        if let Justification::Weights { factors, plus } = &lemma.ground {
            self.lemma_bytes += size_of_val(&plus[..]) + size_of_val(&factors[..]);
            let own_work = SMALL_REFUTATION_WORK * (factors.len() + plus.len()) as u64;
            self.stale_work += work.saturating_sub(own_work);
        }
        self.retries = 0;
        let is_unit = lemma.clause.len() == 1;
        self.learn(lemma);
        if is_unit && self.stale_work > PASSES_PER_BASIS * self.relaxation.size() as u64 {
            self.restart(LEAST_SPREAD);
        }
    }

    fn learn(&mut self, lemma: Lemma) {
        self.lemma_bytes += 2 * (size_of::<Lemma>() + size_of_val(&lemma.clause[..]));
        self.clauses.add(lemma.clause.clone());
        self.lemmas.push(lemma);
    }

    /// Undoes every decision. With more `spread`, the next solution differs more from the last.
    pub fn restart(&mut self, spread: f64) {
        self.clauses.undo_to(0);
        self.follow_trail();
        self.relaxation.restart(spread);
        self.chooser.noise = spread - LEAST_SPREAD;
        self.stale_work = 0;
    }

    /// The comparison "these add up to at least `bound`".
    fn sum(
        &mut self,
        terms: impl IntoIterator<Item = PlaceId>,
        bound: i128,
    ) -> Result<Literal, Stop> {
        self.weighted_sum(terms.into_iter().map(|place| (place, 1)).collect(), bound)
    }

    fn weighted_sum(&mut self, terms: Vec<(PlaceId, i128)>, bound: i128) -> Result<Literal, Stop> {
        let literal = self.circuit.at_least(terms, bound).map_err(|_| Stop::Undecided)?;
        self.define_new_gates()?;
        self.want(literal);
        self.want(!literal);
        Ok(literal)
    }

    fn have_fired(&mut self, transitions: &[TransitionId]) -> Result<Literal, Stop> {
        let first = self.first_count;
        self.sum(transitions.iter().map(|id| PlaceId(first + id.0)), 1)
    }

    /// Whether the fact is new.
    pub fn accept(&mut self, fact: Fact) -> Result<bool, Stop> {
        let (mut clause, ground) = match fact {
            Fact::Trap(places, None) => (vec![self.sum(places, 1)?], Justification::Trap),
            Fact::Trap(places, Some(fillers)) => {
                (vec![self.sum(places, 1)?, !self.have_fired(&fillers)?], Justification::Trap)
            }
            Fact::Cause { places, waiting, causes } => (
                vec![!self.have_fired(&waiting)?, self.have_fired(&causes)?],
                Justification::Cause(places),
            ),
            Fact::Clique(places) => (vec![!self.sum(places, 2)?], Justification::Pairs),
            Fact::Impossible(marking) => (self.denial(&marking)?, Justification::Pairs),
        };
        clause.retain(|&literal| literal != Literal::FALSE);
        Ok(self.oblige(Lemma { clause, ground }))
    }

    pub fn denial(&mut self, marking: &[(PlaceId, u32)]) -> Result<Vec<Literal>, Stop> {
        marking.iter().map(|&(place, count)| Ok(!self.sum([place], count.into())?)).collect()
    }

    pub fn oblige(&mut self, lemma: Lemma) -> bool {
        let is_new = !self.obligations.contains(&lemma.clause);
        if is_new {
            self.clauses.undo_to(0);
            self.obligations.push(lemma.clause.clone());
            self.learn(lemma);
        }
        is_new
    }

    /// Splits on a sum of tokens and firings that the solution has at `value`, between two whole numbers.
    pub fn split(&mut self, terms: Vec<(PlaceId, i128)>, value: f64) -> Result<(), Stop> {
        let above = self.weighted_sum(terms, value.ceil() as i128)?;
        // Rounding down leaves finitely many solutions, so that side is done with sooner.
        if self.clauses.is_open(above) {
            self.clauses.decide(!above);
        }
        Ok(())
    }

    /// Lower bounds on single places, as far as the formula needs them of the solution.
    pub fn needed_tokens(&self) -> Vec<(PlaceId, u32)> {
        let mut needed = Vec::new();
        self.scene().justify(self.root, &mut needed);
        let entry = |literal: Literal| match self.circuit.gate(literal) {
            Gate::AtLeast(terms, bound) if terms.len() == 1 && !literal.is_negated() => {
                Some((terms[0].0, u32::try_from(*bound).ok()?))
            }
            _ => None,
        };
        needed.into_iter().filter_map(entry).collect()
    }

    pub fn take_proof(&mut self) -> Cases {
        Cases {
            circuit: std::mem::take(&mut self.circuit),
            lemmas: std::mem::take(&mut self.lemmas),
        }
    }

    pub fn bytes(&self) -> usize {
        self.relaxation.bytes() + self.lemma_bytes
    }
}
