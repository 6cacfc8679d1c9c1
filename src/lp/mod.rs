//! Linear programs with integer data. Floats may propose a solution, but one is returned only
//! after it has been checked exactly.

mod contain;
mod exact;
mod float;
pub mod incremental;

use crate::limits::{Limits, Stop};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// Up to this many coefficients the exact simplex is quick whatever their size.
const SMALL_PROGRAM: usize = 400;

/// Minimise `costs · x` over x ≥ 0, subject to `rows` and `capped`.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub costs: Vec<IBig>,
    pub rows: Vec<Constraint>,
    /// The variables that may not exceed 1.
    pub capped: Vec<usize>,
}

/// `terms · x ≥ bound`, or `= bound`. No variable occurs twice.
#[derive(Clone, Debug, Default)]
pub struct Constraint {
    pub terms: Vec<(usize, IBig)>,
    pub bound: IBig,
    pub is_equation: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// Finding no solution proves nothing, and a solution need not be optimal.
    Float,
    Exact,
}

/// Rational values over one positive denominator.
#[derive(Clone, Debug)]
pub struct Solution {
    pub numerators: Vec<IBig>,
    pub denominator: IBig,
}

impl Solution {
    fn new(values: &[RBig]) -> Self {
        // The least common multiple of the denominators.
        let mut scale = RBig::ONE;
        for value in values.iter().filter(|value| !value.is_int()) {
            scale *= RBig::from((value * &scale).denominator().clone());
        }
        let numerators = values.iter().map(|value| (value * &scale).numerator().clone()).collect();
        Self { numerators, denominator: scale.numerator().clone() }
    }

    pub fn value(&self, variable: usize) -> RBig {
        RBig::from_parts_signed(self.numerators[variable].clone(), self.denominator.clone())
    }
}

impl Constraint {
    pub fn at_least(terms: Vec<(usize, IBig)>, bound: impl Into<IBig>) -> Self {
        Self { terms, bound: bound.into(), is_equation: false }
    }

    fn accepts(&self, sum: &IBig, denominator: &IBig) -> bool {
        let bound = &self.bound * denominator;
        if self.is_equation { *sum == bound } else { *sum >= bound }
    }
}

impl Program {
    /// Adds a variable, and returns its number.
    pub fn variable(&mut self, cost: impl Into<IBig>) -> usize {
        self.costs.push(cost.into());
        self.costs.len() - 1
    }

    /// A feasible point, if one is found. The objective must be bounded below.
    pub fn solve(&self, precision: Precision, limits: &Limits) -> Result<Option<Solution>, Stop> {
        limits.check_time()?;
        let mut constant_rows = self.rows.iter().filter(|row| row.terms.is_empty());
        if constant_rows.any(|row| !row.accepts(&IBig::ZERO, &IBig::ONE)) {
            return Ok(None);
        }
        let values = match precision {
            Precision::Float if float::is_well_scaled(self) => {
                self.propose(limits).and_then(|values| float::to_rationals(&values))
            }
            Precision::Float if self.size() > SMALL_PROGRAM => None,
            Precision::Float | Precision::Exact => exact::solve(self, limits)?,
        };
        limits.check_time()?;
        Ok(values.map(|values| Solution::new(&values)).filter(|found| self.admits(found)))
    }

    /// An unchecked solution, good only as a hint.
    pub fn propose(&self, limits: &Limits) -> Option<Vec<f64>> {
        float::solve(self, limits)
    }

    fn size(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    /// The exact check.
    fn admits(&self, solution: &Solution) -> bool {
        let Solution { numerators, denominator } = solution;
        let sum =
            |row: &Constraint| row.terms.iter().map(|(x, factor)| factor * &numerators[*x]).sum();
        numerators.iter().all(|value| *value >= IBig::ZERO)
            && self.capped.iter().all(|&x| numerators[x] <= *denominator)
            && self.rows.iter().all(|row| row.accepts(&sum(row), denominator))
    }
}
