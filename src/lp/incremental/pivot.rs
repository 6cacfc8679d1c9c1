//! One step of the dual simplex.

use super::{Simplex, add_column};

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

impl Simplex {
    /// Moves the variable at `position` to the bound that it misses, and out of the basis. If nothing
    /// can move it, returns the multipliers of the rows that say so.
    pub(super) fn mend(&mut self, position: u32) -> Option<Vec<(u32, f64)>> {
        let leaving = self.basis[position as usize] as usize;
        let variable = self.variables[leaving];
        let bound = variable.value.clamp(variable.lower, variable.upper);
        let direction = (bound - variable.value).signum();
        self.find_pivot_row(position, direction);
        let Some((entering, ratio)) = self.choose_entering() else {
            return Some(self.inverse_row.entries().collect());
        };

        let mut column = std::mem::take(&mut self.pivot_column);
        column.clear();
        add_column(&self.columns, entering as usize, 1.0, &mut column);
        self.inverse.apply_to_column(&mut column);
        let (pivot, by_row) = (column.get(position), direction * self.pivot_row.get(entering));
        if (pivot - by_row).abs() <= MOST_DISAGREEMENT * by_row.abs() {
            let step = (variable.value - bound) / pivot;
            self.update_costs(ratio);
            self.shift_basis(&column, step);
            let length = self.lengths[position as usize].min(LONGEST_ESTIMATE) / (pivot * pivot);
            for (at, entry) in column.entries() {
                self.lengths[at as usize] = self.lengths[at as usize].max(entry * entry * length);
            }
            self.lengths[position as usize] = length.max(1.0);
            self.inverse.push(
                position,
                pivot,
                column.entries().filter(|entry| entry.0 != position),
            );
            self.basis[position as usize] = entering;
            let (nudge, own) = (self.nudge(), &mut self.variables[leaving]);
            (own.position, own.value, own.reduced_cost) =
                (None, bound, direction * ratio.max(nudge));
            let own = &mut self.variables[entering as usize];
            (own.position, own.value, own.reduced_cost) = (Some(position), own.value + step, 0.0);
            self.updates += 1;
        } else if self.updates == 0 {
            self.restart(1.0);
        } else {
            self.fresh_size = None;
        }
        self.pivot_column = column;
        None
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
    fn choose_entering(&self) -> Option<(u32, f64)> {
        let (mut limit, mut helpers) = (f64::INFINITY, Vec::new());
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
                helpers.push((index, cost / size, size));
            }
        }
        let early = helpers.into_iter().filter(|helper| helper.1 <= limit);
        early.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(index, ratio, _)| (index, ratio))
    }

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
