//! A sparse simplex over big rationals, with Bland's rule so that it always ends: of the variables
//! that may enter or leave, it takes the first (Bland, "New finite pivoting rules for the simplex
//! method", 1977).
//!
//! The dual simplex finds a feasible basis from the slack basis. If no cost is negative, that
//! basis is already optimal; otherwise the primal simplex finishes the job.

use super::Program;
use crate::limits::{Limits, Stop};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// One pivot can outlast a time limit, but reading the clock for each row would slow small ones.
const ROWS_PER_TIME_CHECK: usize = 64;

/// The program's variables come first, and then one slack for each inequality.
type Variable = usize;

#[derive(Clone)]
struct Term {
    variable: Variable,
    factor: RBig,
}

/// A constant and terms, over non-basic variables in increasing order.
#[derive(Clone, Default)]
struct Linear {
    constant: RBig,
    terms: Vec<Term>,
}

impl Linear {
    fn new(constant: IBig, terms: impl Iterator<Item = (Variable, IBig)>) -> Self {
        let mut terms: Vec<Term> = terms
            .filter(|(_, factor)| !factor.is_zero())
            .map(|(variable, factor)| Term { variable, factor: factor.into() })
            .collect();
        terms.sort_by_key(|term| term.variable);
        Self { constant: constant.into(), terms }
    }

    fn position(&self, variable: Variable) -> Option<usize> {
        self.terms.binary_search_by_key(&variable, |term| term.variable).ok()
    }

    fn factor(&self, variable: Variable) -> RBig {
        self.position(variable).map_or(RBig::ZERO, |at| self.terms[at].factor.clone())
    }

    /// Puts `value` in the place of `variable`, by merging the two sorted lists of terms.
    fn substitute(&mut self, variable: Variable, value: &Self) {
        let Some(at) = self.position(variable) else { return };
        let times = self.terms.remove(at).factor;
        self.constant += &times * &value.constant;
        let mut own = std::mem::take(&mut self.terms).into_iter().peekable();
        for &Term { variable, ref factor } in &value.terms {
            while let Some(earlier) = own.next_if(|term| term.variable < variable) {
                self.terms.push(earlier);
            }
            let same = own.next_if(|term| term.variable == variable);
            let factor = same.map_or(RBig::ZERO, |term| term.factor) + &times * factor;
            if !factor.is_zero() {
                self.terms.push(Term { variable, factor });
            }
        }
        self.terms.extend(own);
    }
}

/// A basic variable, in terms of the others. Those are zero, so it has the value of the constant.
#[derive(Default)]
struct Row {
    basic: Variable,
    value: Linear,
}

struct Tableau {
    rows: Vec<Row>,
    objective: Linear,
}

/// An optimal point, or nothing if there is no feasible one.
pub fn solve(program: &Program, limits: &Limits) -> Result<Option<Vec<RBig>>, Stop> {
    let mut tableau = Tableau::new(program);
    let is_dual_feasible = program.costs.iter().all(|cost| *cost >= IBig::ZERO);
    if !tableau.dual_simplex(is_dual_feasible, limits)? {
        return Ok(None);
    }
    tableau.primal_simplex(limits)?;
    let mut values = vec![RBig::ZERO; program.costs.len()];
    for row in tableau.rows.into_iter().filter(|row| row.basic < program.costs.len()) {
        values[row.basic] = row.value.constant;
    }
    Ok(Some(values))
}

impl Tableau {
    /// With the slacks as its basis. An equation is two inequalities.
    fn new(program: &Program) -> Self {
        let mut slacks = Vec::new();
        for row in &program.rows {
            slacks.push(Linear::new(-&row.bound, row.terms.iter().cloned()));
            if row.is_equation {
                let negated = row.terms.iter().map(|(variable, factor)| (*variable, -factor));
                slacks.push(Linear::new(row.bound.clone(), negated));
            }
        }
        for &variable in &program.capped {
            slacks.push(Linear::new(IBig::ONE, [(variable, IBig::NEG_ONE)].into_iter()));
        }
        let rows = (program.costs.len()..).zip(slacks).map(|(basic, value)| Row { basic, value });
        Self {
            rows: rows.collect(),
            objective: Linear::new(IBig::ZERO, program.costs.iter().cloned().enumerate()),
        }
    }

    /// Pivots until no variable is negative. Returns false if one is, and nothing can raise it.
    ///
    /// The ratio test keeps costs from turning negative. Where some are so from the start, all count
    /// as zero here, for which any basis is optimal.
    fn dual_simplex(&mut self, is_dual_feasible: bool, limits: &Limits) -> Result<bool, Stop> {
        while let Some(leaving) = self.first_negative_row() {
            let ratio = |term: &&Term| {
                if is_dual_feasible {
                    self.objective.factor(term.variable) / &term.factor
                } else {
                    RBig::ZERO
                }
            };
            let terms = self.rows[leaving].value.terms.iter();
            let raising = terms.filter(|term| term.factor > RBig::ZERO);
            let Some(entering) = raising.min_by_key(ratio) else { return Ok(false) };
            self.pivot(leaving, entering.variable, limits)?;
        }
        Ok(true)
    }

    /// From a feasible basis, pivots until no variable can lower the objective.
    fn primal_simplex(&mut self, limits: &Limits) -> Result<(), Stop> {
        while let Some(term) = self.objective.terms.iter().find(|term| term.factor < RBig::ZERO) {
            let entering = term.variable;
            let blocking = self.rows.iter().enumerate().filter_map(|(at, row)| {
                let factor = row.value.factor(entering);
                (factor < RBig::ZERO).then(|| (&row.value.constant / -factor, row.basic, at))
            });
            let unbounded = || Stop::Internal("a linear program is unbounded".into());
            let (_step, _basic, leaving) = blocking.min().ok_or_else(unbounded)?;
            self.pivot(leaving, entering, limits)?;
        }
        Ok(())
    }

    fn first_negative_row(&self) -> Option<usize> {
        let negative = (0..self.rows.len()).filter(|&at| self.rows[at].value.constant < RBig::ZERO);
        negative.min_by_key(|&at| self.rows[at].basic)
    }

    /// Solves a row for `entering`, and substitutes that everywhere else.
    fn pivot(&mut self, row: usize, entering: Variable, limits: &Limits) -> Result<(), Stop> {
        let Row { basic: leaving, mut value } = std::mem::take(&mut self.rows[row]);
        let scale = RBig::NEG_ONE / value.factor(entering);
        value.terms.retain(|term| term.variable != entering);
        let gap = value.terms.partition_point(|term| term.variable < leaving);
        value.terms.insert(gap, Term { variable: leaving, factor: RBig::NEG_ONE });
        value.terms.iter_mut().for_each(|term| term.factor *= &scale);
        value.constant *= &scale;

        let mut terms = 0;
        for (index, other) in self.rows.iter_mut().enumerate() {
            other.value.substitute(entering, &value);
            terms += other.value.terms.capacity();
            if index % ROWS_PER_TIME_CHECK == 0 {
                limits.check_time()?;
            }
        }
        self.objective.substitute(entering, &value);
        self.rows[row] = Row { basic: entering, value };
        // As much again is allowed for the digits of large numbers.
        limits.check_memory(2 * terms * size_of::<Term>())
    }
}
