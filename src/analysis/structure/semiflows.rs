//! The non-negative combinations of a matrix's rows that are zero, by Farkas's elimination.
//!
//! Invariant: until one is dropped, the combinations held are exactly those of minimal support that
//! are zero in the columns eliminated so far.

use super::Enumeration;
use crate::limits::Limits;
use dashu_int::ops::Gcd;
use std::collections::BTreeSet;

/// Non-zero entries, sorted by index.
pub type Coefficients = Vec<(u32, i64)>;

/// How many more combinations than rows are held. Each pair is compared with all of them.
const MOST_HELD: usize = 4_000;
/// The comparisons for one column, and for all: about a tenth of a second, and ten seconds.
const MOST_COLUMN_WORK: u64 = 50_000_000;
const MOST_WORK: u64 = 5_000_000_000;

struct Semiflow {
    weights: Coefficients,
    /// What it adds up to.
    rest: Coefficients,
    /// A bit for each row that it uses, modulo 64.
    signature: u64,
}

fn entry(vector: &Coefficients, index: u32) -> i64 {
    vector.binary_search_by_key(&index, |entry| entry.0).map_or(0, |at| vector[at].1)
}

/// `x·a + y·b`, unless a number is too large.
fn add(x: i64, mut a: &[(u32, i64)], y: i64, mut b: &[(u32, i64)]) -> Option<Coefficients> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    while let Some(index) = a.first().into_iter().chain(b.first()).map(|entry| entry.0).min() {
        let take = |side: &mut &[(u32, i64)]| match side.first() {
            Some(&(at, value)) if at == index => side.split_off_first().map_or(0, |_| value),
            _ => 0,
        };
        let value = x.checked_mul(take(&mut a))?.checked_add(y.checked_mul(take(&mut b))?)?;
        sum.extend((value != 0).then_some((index, value)));
    }
    Some(sum)
}

impl Semiflow {
    /// The least sum of this one, which is positive in `column`, and a negative one that is zero there.
    fn cancel(&self, other: &Self, column: u32) -> Option<Self> {
        let (x, y) = (entry(&other.rest, column).checked_neg()?, entry(&self.rest, column));
        let mut weights = add(x, &self.weights, y, &other.weights)?;
        let mut rest = add(x, &self.rest, y, &other.rest)?;
        let divisor = weights.iter().fold(0_u64, |all, entry| entry.1.unsigned_abs().gcd(all));
        weights.iter_mut().chain(&mut rest).for_each(|entry| entry.1 /= divisor as i64);
        Some(Self { weights, rest, signature: self.signature | other.signature })
    }

    fn lies_within(&self, a: &Self, b: &Self) -> bool {
        let is_used = |row| entry(&a.weights, row) != 0 || entry(&b.weights, row) != 0;
        self.signature & !(a.signature | b.signature) == 0
            && self.weights.iter().all(|weight| is_used(weight.0))
    }
}

struct Farkas {
    held: Vec<Semiflow>,
    most_held: usize,
    /// The combinations that had become zero when the first was dropped, if one was.
    sure: Option<Vec<Coefficients>>,
}

impl Farkas {
    fn run(
        matrix: &[Coefficients],
        rows: &mut dyn Iterator<Item = u32>,
        limits: Limits,
        work: &mut u64,
    ) -> Self {
        let unit = |row: u32| Semiflow {
            weights: vec![(row, 1)],
            rest: matrix[row as usize].clone(),
            signature: 1 << (row % 64),
        };
        let held: Vec<_> = rows.map(unit).collect();
        let mut this = Self { most_held: held.len() + MOST_HELD, held, sure: None };
        while let Some(column) = this.cheapest_column(work) {
            let limit = limits.check_time().and(limits.check_memory(2 * this.bytes()));
            if limit.is_err() || *work > MOST_WORK {
                this.note_loss();
                break;
            }
            *work += this.eliminate(column, limits);
        }
        this
    }

    fn bytes(&self) -> usize {
        let entries = self.held.iter().map(|held| held.weights.len() + held.rest.len());
        entries.sum::<usize>() * size_of::<(u32, i64)>()
    }

    fn zeros(&self) -> Vec<Coefficients> {
        let zeros = self.held.iter().filter(|held| held.rest.is_empty());
        zeros.map(|held| held.weights.clone()).collect()
    }

    fn note_loss(&mut self) {
        self.sure = self.sure.take().or_else(|| Some(self.zeros()));
    }

    /// The column whose elimination can add the fewest combinations.
    fn cheapest_column(&self, work: &mut u64) -> Option<u32> {
        let mut signs: Vec<[i64; 2]> = Vec::new();
        for &(column, value) in self.held.iter().flat_map(|held| &held.rest) {
            signs.resize(signs.len().max(column as usize + 1), [0; 2]);
            signs[column as usize][usize::from(value > 0)] += 1;
            *work += 1;
        }
        let open = signs.into_iter().zip(0..).filter(|column| column.0 != [0; 2]);
        open.min_by_key(|&([down, up], _)| down * up - down - up).map(|column| column.1)
    }

    /// Returns the work done.
    fn eliminate(&mut self, column: u32, limits: Limits) -> u64 {
        let signed = |sign| -> Vec<&Semiflow> {
            self.held.iter().filter(|held| entry(&held.rest, column).signum() == sign).collect()
        };
        let (ups, downs) = (signed(1), signed(-1));
        let room = self.most_held + ups.len() + downs.len() - self.held.len();
        let (mut made, mut work, mut is_whole) = (Vec::new(), 0, true);
        for (&up, &down) in ups.iter().flat_map(|up| downs.iter().map(move |down| (up, down))) {
            if made.len() == room || work > MOST_COLUMN_WORK || limits.check_time().is_err() {
                is_whole = false;
                break;
            }
            // The sum has minimal support unless a third combination lies within the two.
            let is_third = |held| !std::ptr::eq(held, up) && !std::ptr::eq(held, down);
            let third =
                self.held.iter().position(|held| held.lies_within(up, down) && is_third(held));
            work += 1 + third.unwrap_or(self.held.len()) as u64;
            if third.is_none() {
                let sum = up.cancel(down, column);
                is_whole &= sum.is_some();
                made.extend(sum);
            }
        }
        if !is_whole {
            self.note_loss();
        }
        self.held.retain(|held| entry(&held.rest, column) == 0);
        self.held.append(&mut made);
        work
    }
}

pub fn minimal(matrix: &[Coefficients], most: usize, limits: Limits) -> Enumeration<Coefficients> {
    // A third of the time is kept for what follows a loss.
    let first = limits.time_left().map_or(limits, |left| limits.within(left / 3 * 2));
    let whole = Farkas::run(matrix, &mut (0..matrix.len() as u32), first, &mut 0);
    let (mut found, mut work) = (BTreeSet::new(), 0);
    match &whole.sure {
        None => found.extend(whole.zeros()),
        Some(sure) => {
            found.extend(sure.iter().cloned());
            // A later one may not be minimal, so those within its support are worked out afresh.
            for doubtful in whole.zeros() {
                if found.len() >= most || limits.check_time().is_err() {
                    break;
                }
                let rows = &mut doubtful.iter().map(|weight| weight.0);
                let part = Farkas::run(matrix, rows, limits, &mut work);
                found.extend(part.sure.clone().unwrap_or_else(|| part.zeros()));
            }
        }
    }
    let is_complete = whole.sure.is_none() && found.len() <= most;
    Enumeration { items: found.into_iter().take(most).collect(), is_complete }
}
