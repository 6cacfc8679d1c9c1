//! The dual programs of Algorithm 2. They look for weights of the places whose sum never grows.
//!
//! If the goal needs more of such a sum than the start has, the weights *refute* it. If it needs just
//! as much they are *tight*: no run to the goal can fire a transition that lowers the sum, or leave a
//! surplus in a place that has a weight.

use super::programs::{Incidence, reward_strict_rows};
use crate::certificate::Weights;
use crate::limits::{Limits, Stop};
use crate::lp::{Constraint, Precision, Program, Solution};
use dashu_int::IBig;
use dashu_int::ops::Gcd;

impl Incidence {
    /// Small weights of a sum that never grows and that the goal exceeds.
    pub fn refuting_weights(
        &self,
        precision: Precision,
        limits: &Limits,
    ) -> Result<Option<Weights>, Stop> {
        let mut cone = WeightCone::new(self, &self.feeding_rows(), Aim::Small);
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
        let mut cone = WeightCone::new(self, &vec![true; self.places.len()], Aim::Small);
        cone.require(|row| -&self.spare[row], 0);
        // What the columns lower the sum by, and the weights outside `exact`, all added up. No part is
        // negative, so the whole is positive just if one part is.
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
        let mut cone = WeightCone::new(self, &vec![true; self.places.len()], Aim::Wide);
        for row in (0..self.places.len()).filter(|&row| !exact[self.places[row].index()]) {
            let weight = cone.terms([(row, IBig::ONE)].into_iter());
            cone.program.rows.push(Constraint::at_least(weight, 0));
        }
        reward_strict_rows(&mut cone.program);
        cone.require(|row| -&self.spare[row], 0);
        cone.solve(precision, limits)
    }

    /// The rows from which tokens can flow to one that starts short. No other needs a weight.
    fn feeding_rows(&self) -> Vec<bool> {
        let mut feeds: Vec<bool> =
            self.spare.iter().map(|s| self.is_equation || *s < IBig::ZERO).collect();
        let mut raising = vec![Vec::new(); self.places.len()];
        for (at, column) in self.columns.iter().enumerate() {
            column
                .changes
                .iter()
                .filter(|&&(_, by)| by > 0)
                .for_each(|&(row, _)| raising[row].push(at));
        }
        let mut open: Vec<usize> = (0..feeds.len()).filter(|&row| feeds[row]).collect();
        let mut seen = vec![false; self.columns.len()];
        while let Some(row) = open.pop() {
            for &at in raising[row].iter().filter(|&&at| !std::mem::replace(&mut seen[at], true)) {
                let inputs =
                    self.columns[at].changes.iter().filter(|&&(_, by)| by < 0).map(|&(row, _)| row);
                open.extend(inputs.filter(|&input| !std::mem::replace(&mut feeds[input], true)));
            }
        }
        feeds
    }
}

/// Which of the weights in a cone a program prefers.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// The least sum. Rows that hold for all weights are left out.
    Small,
    /// The caller will reward each row that holds strictly, so all rows are kept.
    Wide,
}

/// The weights whose sum no column raises.
struct WeightCone<'a> {
    matrix: &'a Incidence,
    /// Each row's variable. Where weights may be negative, the next one is subtracted from it.
    variables: Vec<Option<usize>>,
    program: Program,
}

impl<'a> WeightCone<'a> {
    fn new(matrix: &'a Incidence, weighted: &[bool], aim: Aim) -> Self {
        let cost = i32::from(aim == Aim::Small);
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
            if aim == Aim::Wide || loss.iter().any(|(_, factor)| *factor < IBig::ZERO) {
                cone.program.rows.push(Constraint::at_least(loss, 0));
            }
        }
        cone
    }

    fn terms(&self, factors: impl Iterator<Item = (usize, IBig)>) -> Vec<(usize, IBig)> {
        let mut terms = Vec::new();
        for (row, factor) in factors.filter(|(_, factor)| !factor.is_zero()) {
            let Some(variable) = self.variables[row] else { continue };
            if self.matrix.is_equation {
                terms.push((variable + 1, -&factor));
            }
            terms.push((variable, factor));
        }
        terms
    }

    /// Asks that the weights, each times the `factor` of its row, add up to `at_least`.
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
        let mut weights: Weights = all.filter(|(_, weight)| !weight.is_zero()).collect();
        let divisor =
            weights.iter().fold(IBig::ZERO, |divisor, (_, weight)| divisor.gcd(weight).into());
        weights.iter_mut().for_each(|(_, weight)| *weight /= &divisor);
        weights.sort_by_key(|&(place, _)| place);
        Ok(Some(weights))
    }
}
