//! The non-negative combinations of a matrix's rows that are zero, by Farkas's elimination.
//!
//! It starts with the rows themselves. To eliminate a column, it replaces the combinations that are
//! not zero there by the sums of a positive and a negative one that are. Invariant: until one is
//! dropped for lack of room or time, the combinations held are exactly those of minimal support that
//! are zero in the columns eliminated so far. See Colom and Silva, "Convex geometry and semiflows in
//! P/T nets" (1990).

mod combination;
mod tableau;

pub use combination::Coefficients;

use super::Enumeration;
use crate::limits::Limits;
use combination::Combination;
use std::collections::BTreeSet;
use tableau::Tableau;

/// How many more combinations than rows are held. More would complete more lists, but the work for
/// one column can grow with the cube of this.
const MOST_HELD: usize = 4_000;
/// The comparisons for one column, and for all: about a tenth of a second, and ten seconds.
const MOST_COLUMN_WORK: u64 = 50_000_000;
const MOST_WORK: u64 = 5_000_000_000;
/// Making one byte of a combination, and indexing it, takes about as long as one comparison.
const WORK_PER_BYTE: u64 = 1;

struct Farkas {
    tableau: Tableau,
    most_held: usize,
    /// The combinations that had become zero when the first was dropped, if one was.
    sure: Option<Vec<Coefficients>>,
}

impl Farkas {
    fn run(
        matrix: &[Coefficients],
        rows: impl Iterator<Item = u32>,
        limits: Limits,
        work: &mut u64,
    ) -> Self {
        let mut tableau = Tableau::default();
        rows.for_each(|row| tableau.insert(Combination::of_row(row, matrix[row as usize].clone())));
        let mut this = Self { most_held: tableau.len() + MOST_HELD, tableau, sure: None };
        while let Some(column) = this.tableau.take_cheapest_column() {
            // As much again is taken by the indices and by the new combinations.
            let limit = limits.check_time().and(limits.check_memory(3 * this.tableau.bytes()));
            if limit.is_err() || *work > MOST_WORK {
                this.note_loss();
                break;
            }
            *work += this.eliminate(column, limits);
        }
        this
    }

    fn note_loss(&mut self) {
        self.sure.get_or_insert_with(|| self.tableau.zeros());
    }

    /// Returns the work done.
    fn eliminate(&mut self, column: u32, limits: Limits) -> u64 {
        let tableau = &self.tableau;
        let (positive, negative) = tableau.by_sign(column);
        let room = self.most_held + positive.len() + negative.len() - tableau.len();
        let (mut made, mut work, mut is_whole) = (Vec::new(), 0, true);
        let pairs = positive.iter().flat_map(|&up| negative.iter().map(move |&down| [up, down]));
        for pair @ [up, down] in pairs {
            if made.len() == room || work > MOST_COLUMN_WORK || limits.check_time().is_err() {
                is_whole = false;
                break;
            }
            // The sum has minimal support unless a third combination lies within the two.
            if !tableau.has_third_within(pair, &mut work) {
                match tableau.get(up).cancel(tableau.get(down), column) {
                    Some(sum) => made.push(sum),
                    None => is_whole = false,
                }
            }
        }
        if !is_whole {
            self.note_loss();
        }
        positive.into_iter().chain(negative).for_each(|id| self.tableau.remove(id));
        for sum in made {
            work += WORK_PER_BYTE * sum.bytes() as u64;
            self.tableau.insert(sum);
        }
        work
    }
}

/// Up to `most` of the combinations that are zero and have minimal support, in lowest terms.
pub fn minimal(matrix: &[Coefficients], most: usize, limits: Limits) -> Enumeration<Coefficients> {
    // A third of the time is kept for what follows a loss.
    let first = limits.time_left().map_or(limits, |left| limits.within(left / 3 * 2));
    let whole = Farkas::run(matrix, 0..matrix.len() as u32, first, &mut 0);
    let (mut found, mut work) = (BTreeSet::new(), 0);
    match &whole.sure {
        None => found.extend(whole.tableau.zeros()),
        Some(sure) => {
            found.extend(sure.iter().cloned());
            // A later one may not be minimal, so those within its support are worked out afresh.
            for doubtful in whole.tableau.zeros() {
                if found.len() >= most || limits.check_time().is_err() {
                    break;
                }
                let rows = doubtful.iter().map(|&(row, _)| row);
                let part = Farkas::run(matrix, rows, limits, &mut work);
                found.extend(part.sure.unwrap_or_else(|| part.tableau.zeros()));
            }
        }
    }
    let is_complete = whole.sure.is_none() && found.len() <= most;
    Enumeration { items: found.into_iter().take(most).collect(), is_complete }
}
