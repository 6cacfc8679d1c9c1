//! Inverts a basis afresh by sparse Gaussian elimination. Short columns and rows go first, which
//! makes few new entries (Markowitz, 1957).

use super::inverse::Inverse;
use super::sparse::{NOISE, SparseEntry};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pivot is at least this part of the largest entry in its column, which bounds the growth of errors.
const LEAST_PIVOT_SHARE: f64 = 0.1;
/// With nothing larger left in a column, the basis is as good as singular.
const LEAST_PIVOT: f64 = 1e-8;

struct ActiveColumn {
    /// Its entries in the rows that have no pivot yet.
    open: Vec<SparseEntry>,
    /// Those in the other rows. They become its column of the upper triangular factor.
    closed: Vec<SparseEntry>,
    pivot: Option<SparseEntry>,
}

struct Elimination {
    columns: Vec<ActiveColumn>,
    /// For each open row, the columns with an entry in it and no pivot.
    holders: Vec<Vec<u32>>,
    /// May list a column at a length that it no longer has.
    shortest: BinaryHeap<Reverse<(usize, u32)>>,
    /// May list a row that has no single holder any more.
    single_rows: Vec<u32>,
    /// Scratch: where each row stands in the column that is being changed.
    slots: Vec<Option<u32>>,
    work: usize,
}

pub struct Inversion {
    /// For each column, the row of its pivot.
    pub pivot_rows: Vec<u32>,
    pub steps: usize,
}

/// Inverts the basis of `columns` and a unit column for each row that is not open. Returns nothing
/// if the basis is singular.
pub fn invert(
    columns: impl Iterator<Item = impl Iterator<Item = SparseEntry>>,
    is_open: &[bool],
    inverse: &mut Inverse,
) -> Option<Inversion> {
    let mut holders = vec![Vec::new(); is_open.len()];
    let mut active = Vec::new();
    for (entries, index) in columns.zip(0..) {
        let (open, closed): (Vec<SparseEntry>, _) =
            entries.partition(|&(row, _)| is_open[row as usize]);
        open.iter().for_each(|&(row, _)| holders[row as usize].push(index));
        active.push(ActiveColumn { open, closed, pivot: None });
    }
    let mut elimination = Elimination {
        shortest: active.iter().zip(0..).map(|(c, at)| Reverse((c.open.len(), at))).collect(),
        single_rows: (0..is_open.len() as u32)
            .filter(|&r| holders[r as usize].len() == 1)
            .collect(),
        slots: vec![None; is_open.len()],
        work: 0,
        columns: active,
        holders,
    };
    inverse.clear();
    let mut order = Vec::new();
    while order.len() < elimination.columns.len() {
        let (index, row) = elimination.choose()?;
        elimination.eliminate(index, row, inverse);
        order.push(index);
    }
    // The lower factor has been pushed. The upper one is undone by back substitution.
    for &index in order.iter().rev() {
        let column = &elimination.columns[index as usize];
        let (row, pivot) = column.pivot?;
        inverse.push(row, pivot, column.closed.iter().copied());
    }
    let rows = elimination.columns.iter().map(|column| column.pivot.map(|(row, _)| row));
    Some(Inversion { pivot_rows: rows.collect::<Option<_>>()?, steps: elimination.work })
}

impl ActiveColumn {
    /// The rows in which it may take its pivot, by threshold pivoting.
    fn stable_rows(&self) -> impl Iterator<Item = u32> {
        let largest = self.open.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
        let least = LEAST_PIVOT.max(LEAST_PIVOT_SHARE * largest);
        self.open.iter().filter(move |(_, value)| value.abs() >= least).map(|&(row, _)| row)
    }
}

impl Elimination {
    /// A column and its pivot's row. A column or a row with one entry makes no new entries, so those
    /// come first; then the shortest column, in its shortest row.
    fn choose(&mut self) -> Option<(u32, u32)> {
        loop {
            let &Reverse((length, index)) = self.shortest.peek()?;
            let column = &self.columns[index as usize];
            if column.pivot.is_some() || column.open.len() != length {
                self.shortest.pop();
            } else if let Some(row) = self.single_rows.pop_if(|_| length > 1) {
                if let [only] = self.holders[row as usize][..]
                    && self.columns[only as usize].stable_rows().any(|stable| stable == row)
                {
                    return Some((only, row));
                }
            } else {
                let row = column.stable_rows().min_by_key(|&row| self.holders[row as usize].len());
                return Some((index, row?));
            }
        }
    }

    fn eliminate(&mut self, index: u32, row: u32, inverse: &mut Inverse) {
        let column = &mut self.columns[index as usize];
        let mut below = std::mem::take(&mut column.open);
        let pivot = take_entry(&mut below, row);
        column.pivot = Some((row, pivot));
        for (other, entry) in &mut below {
            *entry /= pivot;
            self.release(*other, index);
        }
        for other in std::mem::take(&mut self.holders[row as usize]) {
            if other != index {
                self.subtract(other, row, &below);
            }
        }
        if !below.is_empty() {
            inverse.push(row, 1.0, below);
        }
    }

    /// Closes `row` in a column, and takes the multiples `below` of its entry off the open rows.
    fn subtract(&mut self, index: u32, row: u32, below: &[SparseEntry]) {
        let mut open = std::mem::take(&mut self.columns[index as usize].open);
        let entry = take_entry(&mut open, row);
        self.work += open.len() + below.len();
        if !below.is_empty() {
            for (&(own, _), at) in open.iter().zip(0..) {
                self.slots[own as usize] = Some(at);
            }
            for &(other, multiple) in below {
                if let Some(at) = self.slots[other as usize] {
                    let (_, value) = &mut open[at as usize];
                    *value -= multiple * entry;
                } else {
                    open.push((other, -multiple * entry));
                    self.holders[other as usize].push(index);
                }
            }
            open.retain(|&(other, value)| {
                self.slots[other as usize] = None;
                if value.abs() <= NOISE {
                    self.release(other, index);
                }
                value.abs() > NOISE
            });
        }
        self.shortest.push(Reverse((open.len(), index)));
        let column = &mut self.columns[index as usize];
        column.closed.push((row, entry));
        column.open = open;
    }

    /// Notes that a column has no open entry in `row` any more.
    fn release(&mut self, row: u32, index: u32) {
        let holders = &mut self.holders[row as usize];
        self.work += holders.len() / 4;
        holders.retain(|&holder| holder != index);
        if holders.len() == 1 {
            self.single_rows.push(row);
        }
    }
}

fn take_entry(entries: &mut Vec<SparseEntry>, row: u32) -> f64 {
    let at = entries.iter().position(|&(own, _)| own == row);
    at.map_or(0.0, |at| entries.swap_remove(at).1)
}
