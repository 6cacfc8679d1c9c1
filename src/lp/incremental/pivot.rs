//! One step of the dual simplex.

use super::sparse::{Sparse, SparseEntry};
use super::{Simplex, Variable, add_column};

/// A smaller entry is no pivot: dividing by it would blow up the errors.
const LEAST_PIVOT: f64 = 1e-7;
/// How far a reduced cost may pass zero, which leaves a choice of larger pivots (Harris, 1973).
const COST_SLACK: f64 = 1e-7;
/// A reduced cost that has fallen to zero is put at up to this, so that steps keep making progress.
const COST_NUDGE: f64 = 1e-4;
/// The pivot is worked out by row and by column. If the two differ by this part, errors have added up.
const MOST_DISAGREEMENT: f64 = 1e-6;
/// Estimates only ever grow, and past this they say nothing.
const LONGEST_ESTIMATE: f64 = 1e8;

/// A variable that could enter the basis.
#[derive(Clone, Copy)]
struct Candidate {
    variable: u32,
    /// The dual step at which its reduced cost reaches zero.
    ratio: f64,
    /// The size of its entry in the pivot row.
    size: f64,
}

impl Simplex {
    /// Moves the variable at `position` to the bound that it misses, and out of the basis. If nothing
    /// can move it, returns the multipliers of the rows that say so.
    pub(super) fn pivot_out(&mut self, position: u32) -> Option<Vec<SparseEntry>> {
        let leaving = self.variables[self.basis[position as usize] as usize];
        let direction = (leaving.nearest_allowed() - leaving.value).signum();
        self.find_pivot_row(position, direction);
        let Some(entering) = self.ratio_test() else {
            return Some(self.inverse_row.entries().collect());
        };

        let mut column = std::mem::take(&mut self.pivot_column);
        column.clear();
        add_column(&self.columns, entering.variable as usize, 1.0, &mut column);
        self.inverse.apply_to_column(&mut column);
        let by_column = column.get(position);
        let by_row = direction * self.pivot_row.get(entering.variable);
        if (by_column - by_row).abs() <= MOST_DISAGREEMENT * by_row.abs() {
            self.exchange(position, direction, entering, &column);
        } else if self.updates == 0 {
            // The inverse is fresh, so the basis itself is ill-conditioned.
            self.restart(1.0);
        } else {
            self.fresh_size = None;
        }
        self.pivot_column = column;
        None
    }

    /// Puts `entering` into the basis at `position`. `column` is its column, times the inverse.
    fn exchange(&mut self, position: u32, direction: f64, entering: Candidate, column: &Sparse) {
        let leaving = self.basis[position as usize] as usize;
        let (pivot, bound) = (column.get(position), self.variables[leaving].nearest_allowed());
        let step = (self.variables[leaving].value - bound) / pivot;
        self.update_costs(entering.ratio);
        self.shift_basis(column, step);
        self.update_devex_weights(position, column);
        self.inverse.push(position, pivot, column.entries().filter(|&(at, _)| at != position));
        self.basis[position as usize] = entering.variable;
        self.updates += 1;

        let reduced_cost = direction * entering.ratio.max(self.nudge());
        let left = &mut self.variables[leaving];
        *left = Variable { position: None, value: bound, reduced_cost, ..*left };
        let entered = &mut self.variables[entering.variable as usize];
        entered.position = Some(position);
        entered.value += step;
        entered.reduced_cost = 0.0;
    }

    fn update_devex_weights(&mut self, position: u32, column: &Sparse) {
        let (weights, pivot) = (&mut self.devex_weights, column.get(position));
        let scaled = weights[position as usize].min(LONGEST_ESTIMATE) / (pivot * pivot);
        for (at, entry) in column.entries() {
            weights[at as usize] = weights[at as usize].max(entry * entry * scaled);
        }
        weights[position as usize] = scaled.max(1.0);
    }

    /// The row is signed so that raising a variable with a negative entry helps.
    fn find_pivot_row(&mut self, position: u32, direction: f64) {
        self.inverse_row.clear();
        self.pivot_row.clear();
        self.inverse_row.set(position, direction);
        self.inverse.apply_to_row(&mut self.inverse_row);
        for (row, multiplier) in self.inverse_row.entries() {
            self.pivot_row.set(self.columns.len() as u32 + row, multiplier);
            for &(column, entry) in &self.rows[row as usize] {
                self.pivot_row.add(column, -multiplier * entry);
            }
            self.steps += self.rows[row as usize].len();
        }
        self.steps += self.inverse.size() + 5 * self.pivot_row.len();
        self.update_steps += self.inverse.size() - self.fresh_size.unwrap_or(0);
    }

    /// Of the variables whose reduced cost reaches zero about first, that with the largest entry.
    fn ratio_test(&self) -> Option<Candidate> {
        let (mut limit, mut candidates) = (f64::INFINITY, Vec::new());
        for (index, entry) in self.pivot_row.entries() {
            let variable = &self.variables[index as usize];
            let (room, cost) = match entry < 0.0 {
                true => (variable.upper - variable.value, variable.reduced_cost.max(0.0)),
                false => (variable.value - variable.lower, (-variable.reduced_cost).max(0.0)),
            };
            let size = entry.abs();
            if room > 0.0
                && variable.position.is_none()
                && size > LEAST_PIVOT
                && cost <= limit * size
            {
                limit = limit.min((cost + COST_SLACK) / size);
                candidates.push(Candidate { variable: index, ratio: cost / size, size });
            }
        }
        let early = candidates.into_iter().filter(|candidate| candidate.ratio <= limit);
        early.max_by(|a, b| a.size.total_cmp(&b.size))
    }

    /// A cost whose sign no longer fits the bound that its variable is at is changed to one that does.
    fn update_costs(&mut self, ratio: f64) {
        let nudge = self.nudge();
        for (index, entry) in self.pivot_row.entries() {
            let variable = &mut self.variables[index as usize];
            if variable.position.is_some() {
                continue;
            }
            let cost = variable.reduced_cost + ratio * entry;
            let mut nudged = || nudge * (1.0 + self.random.f64());
            variable.reduced_cost =
                match (variable.value <= variable.lower, variable.value >= variable.upper) {
                    (true, false) if cost < COST_SLACK => nudged(),
                    (false, true) if cost > -COST_SLACK => -nudged(),
                    (false, false) => 0.0,
                    _ => cost,
                };
        }
    }

    fn nudge(&mut self) -> f64 {
        COST_NUDGE * (1.0 + self.random.f64()) / 4.0
    }
}
