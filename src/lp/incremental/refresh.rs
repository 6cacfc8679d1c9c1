//! Keeps the inverse of the basis, and the values that follow from it, up to date.

use super::elimination::{self, Inversion};
use super::{Simplex, add_column};

/// Errors add up, so the basis is inverted afresh after this many pivots at the latest.
const MOST_UPDATES: usize = 150;
/// Inverting takes about this many steps for each entry of the result.
const INVERSION_STEPS: usize = 30;

impl Simplex {
    /// Inverts afresh once the updates have cost as much as that does, and applies pending moves.
    pub(super) fn bring_up_to_date(&mut self) {
        let inversion_steps = |size| INVERSION_STEPS * size + 2 * self.variables.len();
        let is_worn =
            |size| self.updates > MOST_UPDATES || self.update_steps > inversion_steps(size);
        if self.fresh_size.is_none_or(is_worn) {
            while self.invert().is_none() {
                self.restart(1.0);
            }
        }
        if self.moves.len() > 0 {
            self.inverse.apply_to_column(&mut self.moves);
            let mut moves = std::mem::take(&mut self.moves);
            self.shift_basis(&moves, 1.0);
            self.steps += self.inverse.size() / 2;
            moves.clear();
            self.moves = moves;
        }
    }

    /// Also leaves in `moves` all that the values of the basis follow from.
    fn invert(&mut self) -> Option<()> {
        let columns = self.columns.len();
        let is_open: Vec<bool> =
            self.variables[columns..].iter().map(|v| v.position.is_none()).collect();
        let basic: Vec<u32> =
            self.basis.iter().copied().filter(|&v| (v as usize) < columns).collect();
        let entries = basic.iter().map(|&v| self.columns[v as usize].iter().map(|&(r, e)| (r, -e)));
        let Inversion { pivot_rows, steps } =
            elimination::invert(entries, &is_open, &mut self.inverse)?;
        let closed = (0..is_open.len()).filter(|&row| !is_open[row]);
        let closed = closed.map(|row| ((columns + row) as u32, row as u32));
        let old_weights = self.devex_weights.clone();
        for (index, row) in basic.into_iter().zip(pivot_rows).chain(closed) {
            let variable = &mut self.variables[index as usize];
            self.devex_weights[row as usize] =
                old_weights[variable.position.replace(row)? as usize];
            self.basis[row as usize] = index;
            variable.value = 0.0;
            self.suspect(row);
        }
        self.pivot_row.grow(self.variables.len());
        for vector in [&mut self.moves, &mut self.inverse_row, &mut self.pivot_column] {
            vector.grow(self.rows.len());
            vector.clear();
        }
        for (index, variable) in self.variables.iter().enumerate() {
            if variable.position.is_none() && variable.value != 0.0 {
                add_column(&self.columns, index, variable.value, &mut self.moves);
            }
        }
        self.fresh_size = Some(self.inverse.size());
        self.updates = 0;
        self.update_steps = 0;
        self.steps += steps + INVERSION_STEPS * self.inverse.size() + 2 * self.variables.len();
        Some(())
    }
}
