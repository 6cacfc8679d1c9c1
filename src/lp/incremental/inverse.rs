//! The inverse of a basis, as a product of matrices that each differ from the identity in one column.
//! This is the product form of Dantzig and Orchard-Hays (1954), and its factors are eta matrices.
//!
//! The columns of row variables cost nothing, so the work depends on the part of the program that
//! the solution touches.

use super::sparse::{NOISE, Sparse, SparseEntry};
use std::ops::Range;

struct Eta {
    row: u32,
    pivot: f64,
    /// Where the column's other entries lie in [`Inverse::entries`].
    others: Range<u32>,
}

#[derive(Default)]
pub struct Inverse {
    factors: Vec<Eta>,
    entries: Vec<SparseEntry>,
}

impl Inverse {
    pub fn clear(&mut self) {
        self.factors.clear();
        self.entries.clear();
    }

    /// Factors and entries, which is about the cost of applying it.
    pub fn size(&self) -> usize {
        self.factors.len() + self.entries.len()
    }

    /// Divides by the matrix whose column `row` has `pivot` on the diagonal, and `others` off it.
    pub fn push(&mut self, row: u32, pivot: f64, others: impl IntoIterator<Item = SparseEntry>) {
        let start = self.entries.len() as u32;
        self.entries.extend(others);
        self.factors.push(Eta { row, pivot, others: start..self.entries.len() as u32 });
    }

    fn others(&self, factor: &Eta) -> &[SparseEntry] {
        &self.entries[factor.others.start as usize..factor.others.end as usize]
    }

    /// Multiplies by the inverse from the left, which the literature calls FTRAN.
    pub fn apply_to_column(&self, column: &mut Sparse) {
        for factor in &self.factors {
            let value = column.get(factor.row);
            if value.abs() > NOISE {
                let value = value / factor.pivot;
                column.set(factor.row, value);
                for &(row, entry) in self.others(factor) {
                    column.add(row, -entry * value);
                }
            }
        }
    }

    /// Multiplies by the inverse from the right: BTRAN.
    pub fn apply_to_row(&self, row: &mut Sparse) {
        for factor in self.factors.iter().rev() {
            let own = row.get(factor.row);
            let others: f64 = self.others(factor).iter().map(|&(at, e)| e * row.get(at)).sum();
            let value = own - others;
            if value.abs() > NOISE {
                row.set(factor.row, value / factor.pivot);
            } else if own != 0.0 {
                row.set(factor.row, 0.0);
            }
        }
    }
}
