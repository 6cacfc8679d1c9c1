//! A table of the pairs of tokens that a reachable marking may hold, and its check.
//!
//! If the start has only pairs of the table, and no firing makes another from a marking that has
//! only those, then no reachable marking has another. This is the concurrency relation of Kovalyov
//! and Esparza (1996), with a token counted as a partner of another in its own place.

use super::{Invalid, require};
use crate::net::{Entry, Marking, Net, PlaceId, SpecialArc, Transition};

/// The multisets of one or two tokens that a reachable marking may hold. A token in a place that
/// is neither listed nor unbounded is impossible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairTable {
    pub places: Vec<PlaceId>,
    /// Bit j of row i: `places[i]` and `places[j]` may hold a token each; two, if i = j.
    pub rows: Vec<Vec<u64>>,
}

/// The position of a place in a table.
#[derive(Clone, Copy, Debug)]
struct Row(usize);

/// A table that is square and symmetric. It says nothing of the unbounded places.
#[derive(Clone, Debug)]
pub(super) struct WellFormedPairs<'a> {
    table: &'a PairTable,
    /// One for each place of the net, as is `unbounded`.
    row_of: Vec<Option<Row>>,
    unbounded: Vec<bool>,
}

/// A move between two places of the table.
struct Transfer {
    from: Row,
    to: Row,
}

impl<'a> WellFormedPairs<'a> {
    pub fn new(table: &'a PairTable, net: &Net, unbounded: &[bool]) -> Result<Self, Invalid> {
        let (size, rows) = (table.places.len(), &table.rows);
        let is_square = rows.len() == size && rows.iter().all(|r| r.len() == size.div_ceil(64));
        require!(is_square, "the pair table is not square");
        let mirrors = |i: usize, j: usize| has(&rows[i], Row(j)) == has(&rows[j], Row(i));
        let is_symmetric = (0..size).all(|i| (0..i).all(|j| mirrors(i, j)));
        require!(is_symmetric, "the pair table is not symmetric");
        let mut row_of = vec![None; unbounded.len()];
        for (row, &place) in table.places.iter().enumerate() {
            let is_fresh = row_of[place.index()].replace(Row(row)).is_none();
            let name = &net.place(place).id;
            require!(
                is_fresh && !unbounded[place.index()],
                "the pair table lists {name} twice, or it is unbounded"
            );
        }
        Ok(Self { table, row_of, unbounded: unbounded.to_vec() })
    }

    fn row(&self, place: PlaceId) -> Option<Row> {
        self.row_of[place.index()]
    }

    fn partners(&self, row: Row) -> &[u64] {
        &self.table.rows[row.0]
    }

    /// Whether `marking` holds a token or a pair that the table lacks.
    pub fn excludes(&self, marking: &[Entry]) -> bool {
        let bounded = || marking.iter().filter(|(place, _)| !self.unbounded[place.index()]);
        bounded().any(|&(place, count)| {
            let Some(row) = self.row(place) else { return true };
            let mut others = bounded().filter(|&&(other, _)| other != place || count > 1);
            others.any(|&(other, _)| self.row(other).is_none_or(|it| !has(self.partners(row), it)))
        })
    }

    /// Whether a firing makes only pairs of the table. `excludes` tells which markings are impossible.
    ///
    /// After a firing, a token is an output, or a bystander: one that lay beside the inputs, and has
    /// stayed or been moved. Two that stayed were a pair before. That leaves two outputs, an output
    /// and a bystander, and a moved token and another bystander.
    pub fn is_kept_by(&self, transition: &Transition, excludes: impl Fn(&[Entry]) -> bool) -> bool {
        let mut bystanders = self.beside(transition.pre());
        let (mut outputs, mut moves) = (transition.post().to_vec(), Vec::new());
        for arc in transition.special() {
            match (*arc, self.row(arc.source())) {
                // One token beside the inputs would reach the weight, and block the firing.
                (SpecialArc::Inhibitor(place, weight), Some(row))
                    if weight - 1 <= transition.pre().count(place) =>
                {
                    remove(&mut bystanders, row)
                }
                (SpecialArc::Reset(_), Some(row)) => remove(&mut bystanders, row),
                (SpecialArc::Move(_, to), Some(row)) if self.unbounded[to.index()] => {
                    remove(&mut bystanders, row)
                }
                (SpecialArc::Move(_, to), Some(row)) => moves.push((row, to)),
                // Any number of tokens may arrive, and two stand for that in a table of pairs.
                (SpecialArc::Move(from, to), None) if self.unbounded[from.index()] => {
                    outputs.push((to, 2))
                }
                (SpecialArc::Inhibitor(..) | SpecialArc::Reset(_) | SpecialArc::Move(..), _) => {}
            }
        }
        let mut transfers = Vec::new();
        for (from, to) in moves.into_iter().filter(|&(from, _)| has(&bystanders, from)) {
            let Some(to) = self.row(to) else { return false };
            transfers.push(Transfer { from, to });
        }
        let outputs = Marking::join(outputs);
        let mut output_rows = outputs.places().filter_map(|place| self.row(place));
        !excludes(&outputs)
            && output_rows.all(|row| self.allows_after(row, &bystanders, &transfers))
            && transfers.iter().all(|&Transfer { from, to }| {
                self.allows_after(to, &common(&bystanders, self.partners(from)), &transfers)
            })
    }

    /// The rows of the places that may hold a token beside all of `inputs`.
    fn beside(&self, inputs: &Marking) -> Vec<u64> {
        let size = self.table.places.len();
        let mut rows = vec![u64::MAX; size.div_ceil(64)];
        (size..64 * rows.len()).for_each(|spare| remove(&mut rows, Row(spare)));
        let input_rows = inputs.places().filter_map(|place| self.row(place));
        input_rows.fold(rows, |rows, input| common(&rows, self.partners(input)))
    }

    /// Whether `row` may be paired with a token from each row of `before`, wherever that then lies.
    fn allows_after(&self, row: Row, before: &[u64], transfers: &[Transfer]) -> bool {
        let allowed = self.partners(row);
        let mut staying = before.to_vec();
        transfers.iter().for_each(|transfer| remove(&mut staying, transfer.from));
        staying.iter().zip(allowed).all(|(staying, allowed)| staying & !allowed == 0)
            && transfers.iter().all(|it| !has(before, it.from) || has(allowed, it.to))
    }
}

// A set of rows has a bit for each, in words of 64.

fn has(rows: &[u64], Row(row): Row) -> bool {
    rows[row / 64] >> (row % 64) & 1 == 1
}

fn remove(rows: &mut [u64], Row(row): Row) {
    rows[row / 64] &= !(1 << (row % 64));
}

fn common(some: &[u64], others: &[u64]) -> Vec<u64> {
    some.iter().zip(others).map(|(a, b)| a & b).collect()
}
