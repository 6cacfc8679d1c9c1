//! The state equation over the rationals, under the comparisons that are taken to hold.
//!
//! Its columns count the firings of transitions. Row p is the change in place p, and later rows are
//! the changes in other sums. Variables are numbered as the simplex numbers them.

use crate::certificate::{Justification, Lemma};
use crate::engines::knowledge::Knowledge;
use crate::lp::incremental::{Simplex, SimplexStatus, TOLERANCE};
use crate::net::{Literal, PlaceId, Terms, TransitionId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A float holds a row's factors exactly up to here, with room for sums of them.
const LARGEST_FACTOR: i128 = 1 << 45;

/// A comparison, as "the variable is at least `bound`".
#[derive(Clone, Copy)]
pub struct Atom {
    pub variable: usize,
    pub bound: i128,
}

/// The tightest literals that hold of a variable, from below and from above.
type Bounds = [Option<Literal>; 2];
const LOWER: usize = 0;
const UPPER: usize = 1;

pub enum Feasibility {
    Solution,
    /// There is none, for this reason if the floats gave one that is exact.
    Refuted(Option<Lemma>),
    Paused,
}

pub struct Relaxation {
    known: Arc<Knowledge>,
    simplex: Simplex,
    pub live: Vec<bool>,
    sums: FxHashMap<Terms, usize>,
    /// By gate.
    atoms: Vec<Option<Atom>>,
    bounds: Vec<Bounds>,
    /// Each change of a bound: where its literal is on the trail, the variable, and what it had.
    changes: Vec<(usize, usize, Bounds)>,
    work: u64,
}

impl Relaxation {
    pub fn new(known: &Arc<Knowledge>) -> Self {
        let net = &known.system.net;
        let mut simplex = Simplex::new(known.live.len());
        for place in net.place_ids() {
            let changers = net.changers(place).iter().filter(|change| known.live[change.0.index()]);
            let variable = simplex.add_row(changers.map(|&(id, by)| (id.0, by as f64)).collect());
            simplex.set_bounds(
                variable,
                -f64::from(known.system.start(place).tokens),
                f64::INFINITY,
            );
        }
        let mut relaxation = Self {
            known: Arc::clone(known),
            bounds: vec![[None; 2]; simplex.size()],
            simplex,
            live: vec![true; known.live.len()],
            sums: FxHashMap::default(),
            atoms: Vec::new(),
            changes: Vec::new(),
            work: 0,
        };
        relaxation.leave_only(&known.live);
        relaxation
    }

    /// Fixes the other transitions at no firing.
    pub fn leave_only(&mut self, live: &[bool]) {
        for column in (0..live.len()).filter(|&column| !live[column]) {
            self.live[column] = false;
            self.simplex.set_bounds(column, 0.0, 0.0);
        }
    }

    pub fn atom(&self, literal: Literal) -> Option<Atom> {
        self.atoms[literal.gate()]
    }

    pub fn gates(&self) -> usize {
        self.atoms.len()
    }

    /// Takes the circuit's next gate, which is this comparison or none. Fails if its numbers are too large.
    pub fn define(&mut self, comparison: Option<(&Terms, i64)>) -> Option<()> {
        let Some((terms, bound)) = comparison else {
            self.atoms.push(None);
            return Some(());
        };
        let tokens = |p: PlaceId| self.known.system.initial.get(p.index()).map_or(0, |s| s.tokens);
        let start: i128 = terms.iter().map(|&(p, n)| i128::from(n) * i128::from(tokens(p))).sum();
        let variable = match terms[..] {
            [(place, _)] if self.count_of(place).is_none() => self.live.len() + place.index(),
            _ => self.sum(terms)?,
        };
        self.atoms.push(Some(Atom { variable, bound: i128::from(bound) - start }));
        Some(())
    }

    /// The column, if `quantity` counts a transition's firings.
    fn count_of(&self, quantity: PlaceId) -> Option<usize> {
        quantity.index().checked_sub(self.known.system.initial.len())
    }

    fn sum(&mut self, terms: &Terms) -> Option<usize> {
        if let Some(&variable) = self.sums.get(terms) {
            return Some(variable);
        }
        let mut parts = Vec::new();
        for &(place, factor) in terms {
            let changers = match self.count_of(place) {
                Some(column) => &[(TransitionId(column as u32), 1)],
                None => self.known.system.net.changers(place),
            };
            parts.extend(
                changers.iter().map(|&(id, by)| (id.0, i128::from(factor) * i128::from(by))),
            );
        }
        self.work += parts.len() as u64;
        parts.retain(|part| self.live[part.0 as usize]);
        parts.sort_by_key(|part| part.0);
        let mut row = Vec::new();
        for same in parts.chunk_by(|a, b| a.0 == b.0) {
            let factor: i128 = same.iter().map(|part| part.1).sum();
            if factor.abs() > LARGEST_FACTOR {
                return None;
            }
            row.extend((factor != 0).then_some((same[0].0, factor as f64)));
        }
        self.bounds.push([None; 2]);
        Some(*self.sums.entry(terms.clone()).or_insert(self.simplex.add_row(row)))
    }

    /// The least value of the variable if the literal is a lower bound, and else its largest.
    fn limit(&self, literal: Literal) -> i128 {
        self.atom(literal).map_or(0, |atom| atom.bound - i128::from(literal.is_negated()))
    }

    /// What bounds a row from below with no literal: no place goes below zero.
    fn floor(&self, variable: usize) -> Option<i128> {
        let row = variable - self.live.len();
        self.known.system.initial.get(row).map(|start| -i128::from(start.tokens))
    }

    fn apply(&mut self, variable: usize) {
        let [lower, upper] = self.bounds[variable].map(|literal| literal.map(|l| self.limit(l)));
        let lower = lower.or(self.floor(variable)).map_or(f64::NEG_INFINITY, |n| n as f64);
        self.simplex.set_bounds(variable, lower, upper.map_or(f64::INFINITY, |n| n as f64));
    }

    /// Takes the literal at `position` on the trail. The clauses keep bounds from crossing.
    pub fn assume(&mut self, literal: Literal, position: usize) {
        let Some(Atom { variable, .. }) = self.atom(literal) else { return };
        let (side, sign) = if literal.is_negated() { (UPPER, -1) } else { (LOWER, 1) };
        let known = self.bounds[variable][side];
        if known.is_none_or(|known| sign * self.limit(literal) > sign * self.limit(known)) {
            self.changes.push((position, variable, self.bounds[variable]));
            self.bounds[variable][side] = Some(literal);
            self.apply(variable);
            self.work += 2;
        }
    }

    /// Forgets the literals from `position` on.
    pub fn retract(&mut self, position: usize) {
        while let Some((_, variable, bounds)) = self.changes.pop_if(|change| change.0 >= position) {
            self.bounds[variable] = bounds;
            self.apply(variable);
        }
    }

    pub fn restart(&mut self, spread: f64) {
        self.simplex.restart(spread);
    }

    pub fn size(&self) -> usize {
        self.simplex.size()
    }

    pub fn bytes(&self) -> usize {
        self.simplex.bytes()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.simplex.take_work()
    }

    pub fn firings(&self, id: TransitionId) -> f64 {
        self.simplex.value(id.index())
    }

    pub fn tokens(&self, place: PlaceId) -> f64 {
        self.simplex.value(self.live.len() + place.index())
            + f64::from(self.known.system.start(place).tokens)
    }

    /// The live columns, and over them the rows that the solution has at a bound. Those that are
    /// bounded from both sides come first, and the columns that are at 0 last.
    pub fn tight_rows(&self, most_columns: usize) -> Option<(Vec<TransitionId>, Vec<Vec<i64>>)> {
        let columns: Vec<u32> =
            (0..self.live.len() as u32).filter(|&column| self.live[column as usize]).collect();
        if columns.len() > most_columns {
            return None;
        }
        let dense = |terms: &[(u32, f64)]| {
            columns
                .iter()
                .map(|&column| terms.iter().find(|it| it.0 == column).map_or(0, |it| it.1 as i64))
                .collect()
        };
        let mut ranks: [Vec<Vec<i64>>; 3] = Default::default();
        for variable in self.live.len()..self.bounds.len() {
            let [lower, upper] =
                self.bounds[variable].map(|literal| literal.map(|it| self.limit(it)));
            let is_at =
                |limit: &&i128| (self.simplex.value(variable) - **limit as f64).abs() < TOLERANCE;
            if let sides @ 1.. =
                [lower.or(self.floor(variable)), upper].iter().flatten().filter(is_at).count()
            {
                ranks[2 - sides].push(dense(self.simplex.row((variable - self.live.len()) as u32)));
            }
        }
        let unused =
            columns.iter().filter(|&&column| self.simplex.value(column as usize) < TOLERANCE);
        ranks[2].extend(unused.map(|&column| dense(&[(column, 1.0)])));
        Some((columns.iter().copied().map(TransitionId).collect(), ranks.concat()))
    }

    /// By how much the solution misses a comparison; negative if it has room to spare.
    pub fn shortfall(&self, literal: Literal, atom: Atom) -> f64 {
        let excess = self.simplex.value(atom.variable) - atom.bound as f64;
        if literal.is_negated() { excess + 1.0 } else { -excess }
    }

    pub fn solve(&mut self, work: u64) -> Feasibility {
        match self.simplex.solve(work) {
            SimplexStatus::Feasible => Feasibility::Solution,
            SimplexStatus::Paused => Feasibility::Paused,
            SimplexStatus::Infeasible(rows) => {
                Feasibility::Refuted(rows.and_then(|rows| self.explain(&rows)))
            }
        }
    }

    /// Whether the bounds refute the rows' weighted sum is worked out here in integers.
    fn explain(&mut self, rows: &[(u32, i64)]) -> Option<Lemma> {
        let mut columns = FxHashMap::<usize, i128>::default();
        for &(row, multiplier) in rows {
            self.work += self.simplex.row(row).len() as u64;
            for &(column, entry) in self.simplex.row(row) {
                *columns.entry(column as usize).or_default() -=
                    i128::from(multiplier) * entry as i128;
            }
        }
        if columns.into_iter().any(|(column, slack)| slack < 0 && self.live[column]) {
            return None;
        }
        let (mut clause, mut factors, mut plus, mut total) =
            (Vec::new(), Vec::new(), Vec::new(), 0_i128);
        for &(row, multiplier) in rows {
            let (variable, factor) = (self.live.len() + row as usize, multiplier.unsigned_abs());
            let limit = match self.bounds[variable][if multiplier > 0 { LOWER } else { UPPER }] {
                Some(literal) => {
                    clause.push(!literal);
                    factors.push(factor);
                    self.limit(literal)
                }
                None => {
                    plus.push((PlaceId(row), factor));
                    self.floor(variable).filter(|_| multiplier > 0)?
                }
            };
            total = total.checked_add(limit.checked_mul(multiplier.into())?)?;
        }
        plus.sort_unstable();
        (total > 0).then_some(Lemma { clause, ground: Justification::Weights { factors, plus } })
    }
}
