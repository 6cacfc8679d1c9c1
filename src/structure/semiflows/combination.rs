//! A sum of a matrix's rows, each with a positive weight.

use dashu_int::ops::Gcd;

/// Non-zero entries, sorted by index.
pub type Coefficients = Vec<(u32, i64)>;

pub struct Combination {
    /// By row. These rows are its support.
    pub weights: Coefficients,
    /// By column: what it adds up to.
    pub sum: Coefficients,
    /// A bit for each row of the support, modulo 64. It rules most inclusions out at a glance.
    pub signature: u64,
}

impl Combination {
    pub fn of_row(row: u32, entries: Coefficients) -> Self {
        Self { weights: vec![(row, 1)], sum: entries, signature: 1 << (row % 64) }
    }

    pub fn support(&self) -> impl Iterator<Item = u32> {
        self.weights.iter().map(|&(row, _)| row)
    }

    pub fn first_row(&self) -> u32 {
        self.weights[0].0
    }

    pub fn sum_in(&self, column: u32) -> i64 {
        entry(&self.sum, column)
    }

    pub fn bytes(&self) -> usize {
        (self.weights.len() + self.sum.len()) * size_of::<(u32, i64)>()
    }

    /// The least sum of this one, which is positive in `column`, and a `negative` one that is zero
    /// there. Nothing if a number is too large.
    pub fn cancel(&self, negative: &Self, column: u32) -> Option<Self> {
        let (x, y) = (negative.sum_in(column).checked_neg()?, self.sum_in(column));
        let mut weights = add(x, &self.weights, y, &negative.weights)?;
        let mut sum = add(x, &self.sum, y, &negative.sum)?;
        // The matrix is whole, so what divides the weights divides their sum.
        let divisor = weights.iter().fold(0_u64, |all, (_, weight)| weight.unsigned_abs().gcd(all));
        if divisor > 1 {
            weights.iter_mut().chain(&mut sum).for_each(|(_, value)| *value /= divisor as i64);
        }
        Some(Self { weights, sum, signature: self.signature | negative.signature })
    }

    /// Whether its support lies within theirs together.
    pub fn lies_within(&self, a: &Self, b: &Self) -> bool {
        self.support().all(|row| entry(&a.weights, row) != 0 || entry(&b.weights, row) != 0)
    }
}

fn entry(vector: &Coefficients, index: u32) -> i64 {
    vector.binary_search_by_key(&index, |&(index, _)| index).map_or(0, |at| vector[at].1)
}

/// `x·a + y·b`, unless a number is too large.
fn add(x: i64, a: &Coefficients, y: i64, b: &Coefficients) -> Option<Coefficients> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    let (mut a, mut b) = (a.iter().copied().peekable(), b.iter().copied().peekable());
    while let Some(index) = a.peek().into_iter().chain(b.peek()).map(|&(index, _)| index).min() {
        let [in_a, in_b] = [&mut a, &mut b]
            .map(|side| side.next_if(|&(at, _)| at == index).map_or(0, |(_, value)| value));
        let value = x.checked_mul(in_a)?.checked_add(y.checked_mul(in_b)?)?;
        if value != 0 {
            sum.push((index, value));
        }
    }
    Some(sum)
}
