//! Proposes solutions with microlp, and rounds them to small rationals.

use super::Program;
use super::contain::contain;
use crate::limits::Limits;
use dashu_int::IBig;
use dashu_ratio::RBig;
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, WithTimeLimit};
use std::time::Duration;

/// Beyond this, microlp's fixed tolerances make its answers noise.
const LARGEST_COEFFICIENT: f64 = 1e7;
/// With a larger one, some fraction fits any float, and says nothing of the true value.
const LARGEST_DENOMINATOR: f64 = 1e7;
/// Fits a `u64`.
const LARGEST_NUMERATOR: f64 = 1e18;
/// The rounding error allowed in a value from the simplex: a fixed part, and one that grows with it.
const ABSOLUTE_ERROR: f64 = 1e-9;
const RELATIVE_ERROR: f64 = 1e-11;
/// Ends a simplex that cycles, so that the exact one gets its turn.
const PATIENCE: Duration = Duration::from_secs(60);

fn to_float(value: &IBig) -> f64 {
    value.to_f64().value()
}

pub fn is_well_scaled(program: &Program) -> bool {
    let mut factors = program.rows.iter().flat_map(|row| &row.terms).map(|(_, factor)| factor);
    factors.all(|factor| to_float(factor).abs() <= LARGEST_COEFFICIENT)
}

pub fn solve(program: &Program, limits: &Limits) -> Option<Vec<f64>> {
    let mut caps = vec![f64::INFINITY; program.costs.len()];
    program.capped.iter().for_each(|&x| caps[x] = 1.0);
    let mut declared = ProblemVariables::new();
    let declare = |&cap: &f64| declared.add(good_lp::variable().min(0).max(cap));
    let variables: Vec<Variable> = caps.iter().map(declare).collect();
    let expression = |terms: &mut dyn ExactSizeIterator<Item = (usize, &IBig)>| {
        let mut sum = Expression::with_capacity(terms.len());
        terms.for_each(|(x, factor)| sum.add_mul(to_float(factor), variables[x]));
        sum
    };
    let objective = expression(&mut program.costs.iter().enumerate());
    let seconds = limits.time_left().unwrap_or(PATIENCE).min(PATIENCE).as_secs_f64();
    let mut model = declared.minimise(objective).using(good_lp::microlp).with_time_limit(seconds);
    for row in program.rows.iter().filter(|row| !row.terms.is_empty()) {
        let sum = expression(&mut row.terms.iter().map(|(x, factor)| (*x, factor)));
        let bound = to_float(&row.bound);
        model.add_constraint(if row.is_equation { sum.eq(bound) } else { sum.geq(bound) });
    }
    // microlp asserts that its numbers stay finite; a failed proposal is no failure of ours.
    let solution = contain(move || model.solve())?.ok()?;
    Some(variables.iter().map(|&variable| solution.value(variable)).collect())
}

pub fn to_rationals(values: &[f64]) -> Option<Vec<RBig>> {
    values.iter().map(|&value| to_rational(value.max(0.0))).collect()
}

struct Convergent {
    numerator: f64,
    denominator: f64,
}

/// The first convergent of the continued fraction that is within rounding error of `value`.
fn to_rational(value: f64) -> Option<RBig> {
    let tolerance = ABSOLUTE_ERROR + value * RELATIVE_ERROR;
    let (mut previous, mut current) = (
        Convergent { numerator: 1.0, denominator: 0.0 },
        Convergent { numerator: value.floor(), denominator: 1.0 },
    );
    let mut rest = value;
    while (current.numerator / current.denominator - value).abs() > tolerance
        && current.denominator <= LARGEST_DENOMINATOR
    {
        rest = 1.0 / rest.fract();
        let next = Convergent {
            numerator: rest.floor() * current.numerator + previous.numerator,
            denominator: rest.floor() * current.denominator + previous.denominator,
        };
        previous = std::mem::replace(&mut current, next);
    }
    let fits = current.numerator < LARGEST_NUMERATOR && current.denominator <= LARGEST_DENOMINATOR;
    fits.then(|| {
        RBig::from_parts((current.numerator as u64).into(), (current.denominator as u64).into())
    })
}
