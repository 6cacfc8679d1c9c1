//! A sparse simplex over big rationals, with Bland's rule so that it always ends.
//!
//! The dual simplex finds a feasible basis from the slack basis. If no cost is negative, that
//! basis is already optimal; otherwise the primal simplex finishes the job.

use super::Program;
use crate::limits::{Limits, Stop};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// One pivot can outlast a time limit, but reading the clock for each row would slow small ones.
const ROWS_PER_TIME_CHECK: usize = 64;

/// `constant + Σ factor · variable`, over non-basic variables in increasing order.
#[derive(Clone, Default)]
struct Linear {
    constant: RBig,
    terms: Vec<(usize, RBig)>,
}

impl Linear {
    fn new(constant: IBig, terms: impl Iterator<Item = (usize, IBig)>) -> Self {
        let mut terms: Vec<(usize, RBig)> =
            terms.filter(|t| t.1 != IBig::ZERO).map(|(x, n)| (x, n.into())).collect();
        terms.sort_by_key(|term| term.0);
        Self { constant: constant.into(), terms }
    }

    fn position(&self, variable: usize) -> Result<usize, usize> {
        self.terms.binary_search_by_key(&variable, |term| term.0)
    }

    fn factor(&self, variable: usize) -> RBig {
        self.position(variable).map_or(RBig::ZERO, |at| self.terms[at].1.clone())
    }

    fn substitute(&mut self, variable: usize, value: &Self) {
        let Ok(at) = self.position(variable) else { return };
        let factor = self.terms.remove(at).1;
        self.constant += &factor * &value.constant;
        let mut own = std::mem::take(&mut self.terms).into_iter().peekable();
        for (x, other) in &value.terms {
            self.terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < *x)));
            let sum =
                own.next_if(|term| term.0 == *x).map_or(RBig::ZERO, |t| t.1) + &factor * other;
            if !sum.is_zero() {
                self.terms.push((*x, sum));
            }
        }
        self.terms.extend(own);
    }
}

struct Tableau {
    /// Each basic variable with its value.
    rows: Vec<(usize, Linear)>,
    objective: Linear,
}

pub fn solve(program: &Program, limits: &Limits) -> Result<Option<Vec<RBig>>, Stop> {
    let mut tableau = Tableau::new(program);
    let follows_costs = program.costs.iter().all(|cost| *cost >= IBig::ZERO);
    while let Some(leaving) = tableau.first_negative_row() {
        let ratio = |(x, factor): &&(usize, RBig)| {
            if follows_costs { tableau.objective.factor(*x) / factor } else { RBig::ZERO }
        };
        let raising = tableau.rows[leaving].1.terms.iter().filter(|term| term.1 > RBig::ZERO);
        let Some(&(entering, _)) = raising.min_by_key(ratio) else { return Ok(None) };
        tableau.pivot(leaving, entering, limits)?;
    }
    while let Some(&(entering, _)) = tableau.objective.terms.iter().find(|t| t.1 < RBig::ZERO) {
        let blocking = tableau.rows.iter().enumerate().filter_map(|(row, (basic, value))| {
            let factor = value.factor(entering);
            (factor < RBig::ZERO).then(|| (&value.constant / -factor, *basic, row))
        });
        let unbounded = || Stop::Internal("a linear program is unbounded".into());
        let (_, _, leaving) = blocking.min().ok_or_else(unbounded)?;
        tableau.pivot(leaving, entering, limits)?;
    }
    let mut values = vec![RBig::ZERO; program.costs.len()];
    for (basic, value) in tableau.rows.into_iter().filter(|row| row.0 < program.costs.len()) {
        values[basic] = value.constant;
    }
    Ok(Some(values))
}

impl Tableau {
    fn new(program: &Program) -> Self {
        let mut slacks = Vec::new();
        for row in &program.rows {
            slacks.push(Linear::new(-&row.bound, row.terms.iter().cloned()));
            if row.is_equation {
                slacks
                    .push(Linear::new(row.bound.clone(), row.terms.iter().map(|(x, n)| (*x, -n))));
            }
        }
        let cap = |&x: &usize| Linear::new(IBig::ONE, [(x, IBig::NEG_ONE)].into_iter());
        slacks.extend(program.capped.iter().map(cap));
        Self {
            rows: (program.costs.len()..).zip(slacks).collect(),
            objective: Linear::new(IBig::ZERO, program.costs.iter().cloned().enumerate()),
        }
    }

    fn first_negative_row(&self) -> Option<usize> {
        let negative = (0..self.rows.len()).filter(|&row| self.rows[row].1.constant < RBig::ZERO);
        negative.min_by_key(|&row| self.rows[row].0)
    }

    fn pivot(&mut self, row: usize, entering: usize, limits: &Limits) -> Result<(), Stop> {
        let (leaving, mut value) = std::mem::take(&mut self.rows[row]);
        let scale = RBig::NEG_ONE / value.factor(entering);
        value.terms.retain(|term| term.0 != entering);
        let gap = value.terms.partition_point(|term| term.0 < leaving);
        value.terms.insert(gap, (leaving, RBig::NEG_ONE));
        value.terms.iter_mut().for_each(|term| term.1 *= &scale);
        value.constant *= &scale;

        let mut size = 0;
        for (index, (_, other)) in self.rows.iter_mut().enumerate() {
            other.substitute(entering, &value);
            size += other.terms.capacity();
            if index % ROWS_PER_TIME_CHECK == 0 {
                limits.check_time()?;
            }
        }
        self.objective.substitute(entering, &value);
        self.rows[row] = (entering, value);
        limits.check_memory(size * 2 * size_of::<(usize, RBig)>())
    }
}
