//! The linear programs of Algorithm 2, over the transitions that are still live.
//!
//! By Motzkin's theorem exactly one of these holds: there are refuting weights; there are tight
//! weights that tell something new; or some solution of the state equation fires every live
//! transition and leaves a surplus in every place not known to end exactly.

use crate::certificate::Weights;
use crate::limits::{Limits, Stop};
use crate::lp::{Constraint, Precision, Program, Solution};
use crate::net::{Goal, PlaceId, PlainSystem, TransitionId};
use dashu_int::IBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

/// The incidence matrix, less unbounded places and with equal columns merged.
pub struct Incidence {
    pub places: Vec<PlaceId>,
    /// For each row, the initial count minus the goal's, times the goal's denominator.
    pub spare: Vec<IBig>,
    pub columns: Vec<EffectColumn>,
    is_equation: bool,
    denominator: IBig,
}

pub struct EffectColumn {
    pub changes: Vec<(usize, i64)>,
    pub transitions: Vec<TransitionId>,
}

impl Incidence {
    pub fn new(system: &PlainSystem, live: &[bool], goal: &Goal) -> Self {
        let net = &system.net;
        let mut places = Vec::new();
        let mut row_of = vec![usize::MAX; net.places().len()];
        let mut row = |place: PlaceId| {
            let is_bounded = !system.start(place).at_least;
            if is_bounded && row_of[place.index()] == usize::MAX {
                row_of[place.index()] = places.len();
                places.push(place);
            }
            is_bounded.then(|| row_of[place.index()])
        };
        let mut columns: Vec<EffectColumn> = Vec::new();
        let mut column_of = FxHashMap::default();
        for id in net.transition_ids().filter(|id| live[id.index()]) {
            let effect = net.transition(id).effect().iter();
            let changes: Vec<_> = effect.filter_map(|&(p, by)| Some((row(p)?, by))).collect();
            let column = *column_of.entry(changes).or_insert_with_key(|changes: &Vec<_>| {
                columns.push(EffectColumn { changes: changes.clone(), transitions: Vec::new() });
                columns.len() - 1
            });
            columns[column].transitions.push(id);
        }
        // A place that nothing changes matters only if it starts with the wrong count.
        let spare = |p: PlaceId| &goal.denominator * system.start(p).tokens - goal.numerator(p);
        let unchanged: Vec<PlaceId> =
            if goal.exact { net.place_ids().collect() } else { goal.places().collect() };
        for place in unchanged {
            if spare(place) < IBig::ZERO || (goal.exact && spare(place) > IBig::ZERO) {
                row(place);
            }
        }
        let spare = places.iter().map(|&place| spare(place)).collect();
        Self {
            places,
            spare,
            columns,
            is_equation: goal.exact,
            denominator: goal.denominator.clone(),
        }
    }

    /// The number of non-zero coefficients.
    pub fn size(&self) -> usize {
        self.columns.iter().map(|column| column.changes.len()).sum()
    }

    /// One row for each place: the change that the columns, as variables 0, 1, …, make to it.
    pub fn place_rows(&self) -> Vec<Constraint> {
        let mut rows = vec![
            Constraint { is_equation: self.is_equation, ..Constraint::default() };
            self.places.len()
        ];
        for (variable, column) in self.columns.iter().enumerate() {
            column
                .changes
                .iter()
                .for_each(|&(row, by)| rows[row].terms.push((variable, by.into())));
        }
        rows
    }

    /// Small weights of a sum that never grows and that the goal exceeds.
    pub fn refuting_weights(
        &self,
        precision: Precision,
        limits: &Limits,
    ) -> Result<Option<Weights>, Stop> {
        let mut cone = WeightCone::new(self, &self.feeding_rows(), 1);
        cone.require(|row| -&self.spare[row], 1);
        cone.solve(precision, limits)
    }

    /// Small weights of a sum that never grows, that the goal needs in full, and that either
    /// some transition lowers or covers a place outside `exact`.
    pub fn some_tight_weights(
        &self,
        exact: &[bool],
        precision: Precision,
        limits: &Limits,
    ) -> Result<Option<Weights>, Stop> {
        let mut cone = WeightCone::new(self, &vec![true; self.places.len()], 1);
        cone.require(|row| -&self.spare[row], 0);
        let mut news: Vec<i64> = self.places.iter().map(|p| i64::from(!exact[p.index()])).collect();
        self.columns.iter().flat_map(|c| &c.changes).for_each(|&(row, by)| news[row] -= by);
        cone.require(|row| news[row].into(), 1);
        cone.solve(precision, limits)
    }

    /// Tight weights that as many transitions lower, and that cover as many places, as can be.
    pub fn widest_tight_weights(
        &self,
        exact: &[bool],
        precision: Precision,
        limits: &Limits,
    ) -> Result<Option<Weights>, Stop> {
        let mut cone = WeightCone::new(self, &vec![true; self.places.len()], 0);
        for row in (0..self.places.len()).filter(|&row| !exact[self.places[row].index()]) {
            let weight = cone.terms([(row, IBig::ONE)].into_iter());
            cone.program.rows.push(Constraint::at_least(weight, 0));
        }
        reward_strict_rows(&mut cone.program);
        cone.require(|row| -&self.spare[row], 0);
        cone.solve(precision, limits)
    }

    /// Positive firing counts for all live transitions that meet the goal, with a surplus in
    /// every place outside `exact`.
    pub fn full_counts(
        &self,
        exact: &[bool],
        precision: Precision,
        limits: &Limits,
    ) -> Result<Option<Vec<(TransitionId, RBig)>>, Stop> {
        // Strict inequalities become "≥ 1" once everything is scaled by a variable 1 + stretch.
        // Each transition fires once, and the variables say how much more.
        let mut program = Program {
            costs: vec![IBig::ONE; self.columns.len()],
            rows: self.place_rows(),
            capped: Vec::new(),
        };
        let stretch = program.variable(1);
        for (at, row) in program.rows.iter_mut().enumerate() {
            let once: IBig =
                row.terms.iter().map(|(x, by)| by * self.columns[*x].transitions.len()).sum();
            row.bound = IBig::from(!exact[self.places[at].index()]) - once - &self.spare[at];
            if self.spare[at] != IBig::ZERO {
                row.terms.push((stretch, self.spare[at].clone()));
            }
        }
        let Some(solution) = program.solve(precision, limits)? else { return Ok(None) };
        let once = RBig::ONE / ((RBig::ONE + solution.value(stretch)) * &self.denominator);
        let mut counts = Vec::new();
        for (variable, column) in self.columns.iter().enumerate() {
            counts.push((column.transitions[0], (RBig::ONE + solution.value(variable)) * &once));
            counts.extend(column.transitions[1..].iter().map(|&id| (id, once.clone())));
        }
        Ok(Some(counts))
    }

    /// Places that some combination of the live transitions raises while lowering none.
    pub fn pumpable_places(&self, limits: &Limits) -> Result<Vec<PlaceId>, Stop> {
        let mut program = Program {
            costs: vec![IBig::ZERO; self.columns.len()],
            rows: self.place_rows(),
            capped: Vec::new(),
        };
        reward_strict_rows(&mut program);
        let Some(solution) = program.solve(Precision::Float, limits)? else {
            return Ok(Vec::new());
        };
        let rewards = self.places.iter().zip(&solution.numerators[self.columns.len()..]);
        Ok(rewards.filter(|(_, reward)| **reward > IBig::ZERO).map(|(&place, _)| place).collect())
    }

    /// The fewest firings that solve the state equation, with a variable for each column.
    pub fn lean_program(&self) -> Program {
        let mut rows = self.place_rows();
        rows.iter_mut().zip(&self.spare).for_each(|(row, spare)| row.bound = -spare);
        Program { costs: vec![IBig::ONE; self.columns.len()], rows, capped: Vec::new() }
    }

    /// The rows from which tokens can flow to one that starts short. No other needs a weight.
    fn feeding_rows(&self) -> Vec<bool> {
        let mut feeds: Vec<bool> =
            self.spare.iter().map(|s| self.is_equation || *s < IBig::ZERO).collect();
        let mut raising = vec![Vec::new(); self.places.len()];
        for (at, column) in self.columns.iter().enumerate() {
            column.changes.iter().filter(|c| c.1 > 0).for_each(|c| raising[c.0].push(at));
        }
        let mut open: Vec<usize> = (0..feeds.len()).filter(|&row| feeds[row]).collect();
        let mut seen = vec![false; self.columns.len()];
        while let Some(row) = open.pop() {
            for &at in raising[row].iter().filter(|&&at| !std::mem::replace(&mut seen[at], true)) {
                let inputs = self.columns[at].changes.iter().filter(|c| c.1 < 0).map(|c| c.0);
                open.extend(inputs.filter(|&input| !std::mem::replace(&mut feeds[input], true)));
            }
        }
        feeds
    }
}

/// Makes a program over a cone maximise the number of its rows that hold strictly.
fn reward_strict_rows(program: &mut Program) {
    for row in 0..program.rows.len() {
        let reward = program.variable(-1);
        program.capped.push(reward);
        program.rows[row].terms.push((reward, IBig::NEG_ONE));
    }
}

/// The weights whose sum no column raises.
struct WeightCone<'a> {
    matrix: &'a Incidence,
    /// Each row's variable. Where weights may be negative, the next one is subtracted from it.
    variables: Vec<Option<usize>>,
    program: Program,
}

impl<'a> WeightCone<'a> {
    fn new(matrix: &'a Incidence, weighted: &[bool], cost: i32) -> Self {
        let mut program = Program::default();
        let mut declare = || {
            let variable = program.variable(cost);
            if matrix.is_equation {
                program.variable(cost);
            }
            variable
        };
        let variables =
            weighted.iter().map(|&is_weighted| is_weighted.then(&mut declare)).collect();
        let mut cone = Self { matrix, variables, program };
        for column in &matrix.columns {
            let loss = cone.terms(column.changes.iter().map(|&(row, by)| (row, IBig::from(-by))));
            if cost == 0 || loss.iter().any(|term| term.1 < IBig::ZERO) {
                cone.program.rows.push(Constraint::at_least(loss, 0));
            }
        }
        cone
    }

    fn terms(&self, factors: impl Iterator<Item = (usize, IBig)>) -> Vec<(usize, IBig)> {
        let mut terms = Vec::new();
        for (row, factor) in factors.filter(|term| term.1 != IBig::ZERO) {
            let Some(variable) = self.variables[row] else { continue };
            if self.matrix.is_equation {
                terms.push((variable + 1, -&factor));
            }
            terms.push((variable, factor));
        }
        terms
    }

    fn require(&mut self, factor: impl Fn(usize) -> IBig, at_least: i32) {
        let terms = self.terms((0..self.variables.len()).map(|row| (row, factor(row))));
        self.program.rows.push(Constraint::at_least(terms, at_least));
    }

    fn solve(&self, precision: Precision, limits: &Limits) -> Result<Option<Weights>, Stop> {
        let Some(Solution { numerators, .. }) = self.program.solve(precision, limits)? else {
            return Ok(None);
        };
        let weight = |x: usize| {
            if self.matrix.is_equation {
                &numerators[x] - &numerators[x + 1]
            } else {
                numerators[x].clone()
            }
        };
        let all = self
            .matrix
            .places
            .iter()
            .zip(&self.variables)
            .filter_map(|(&p, &x)| Some((p, weight(x?))));
        let mut weights: Weights = all.filter(|entry| entry.1 != IBig::ZERO).collect();
        let divisor =
            weights.iter().fold(IBig::ZERO, |divisor, entry| divisor.gcd(&entry.1).into());
        weights.iter_mut().for_each(|entry| entry.1 /= &divisor);
        weights.sort_by_key(|entry| entry.0);
        Ok(Some(weights))
    }
}
