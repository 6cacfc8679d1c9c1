//! The incidence matrix of the transitions that are still live, and the programs of Algorithm 2 that
//! look for firing counts in it. Their duals are in [`weights`](super::weights).
//!
//! By Motzkin's theorem exactly one of these holds: there are refuting weights; there are tight
//! weights that tell something new; or some solution of the state equation fires every live
//! transition and leaves a surplus in every place not known to end exactly.

use crate::limits::{Limits, Stop};
use crate::lp::{Constraint, Precision, Program};
use crate::net::{Goal, PlaceId, PlainSystem, TransitionId};
use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

/// The incidence matrix, less unbounded places and with equal columns merged.
pub struct Incidence {
    /// The place of each row.
    pub places: Vec<PlaceId>,
    /// For each row, the initial count minus the goal's, times the goal's denominator.
    pub spare: Vec<IBig>,
    pub columns: Vec<EffectColumn>,
    /// The goal is to be reached exactly.
    pub(super) is_equation: bool,
    denominator: IBig,
}

pub struct EffectColumn {
    /// Each row that it changes, and by how much.
    pub changes: Vec<(usize, i64)>,
    pub transitions: Vec<TransitionId>,
}

impl Incidence {
    pub fn new(system: &PlainSystem, live: &[bool], goal: &Goal) -> Self {
        let net = &system.net;
        let mut places = Vec::new();
        let mut row_of = vec![None; net.places().len()];
        let mut row = |place: PlaceId| {
            if row_of[place.index()].is_none() && !system.start(place).at_least {
                row_of[place.index()] = Some(places.len());
                places.push(place);
            }
            row_of[place.index()]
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
}

/// Makes a program over a cone maximise the number of its rows that hold strictly. Each row earns a
/// reward of up to 1 for its surplus. A cone holds the sums and multiples of its points, so one point
/// earns the full reward in every row in which any can.
pub(super) fn reward_strict_rows(program: &mut Program) {
    for row in 0..program.rows.len() {
        let reward = program.variable(-1);
        program.capped.push(reward);
        program.rows[row].terms.push((reward, IBig::NEG_ONE));
    }
}
