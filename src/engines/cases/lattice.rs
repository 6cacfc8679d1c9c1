//! Finds a sum of firing counts that the tight constraints hold at a fraction.
//!
//! With `2 up − 2 down = 1`, splits on `up` or on `down` go on for ever, and one on `up − down` ends
//! it. Such sums come from bringing the constraints to echelon form by whole column operations
//! (Dillig, Dillig and Aiken, 2009).

use crate::lp::incremental::TOLERANCE;

/// Larger factors make splits that lead nowhere.
const LARGEST_FACTOR: i64 = 1 << 10;

/// Each row is tight at `solution`, and those that must stay so come first.
pub fn fractional_sum(mut rows: Vec<Vec<i64>>, solution: &[f64]) -> Option<(Vec<i64>, f64)> {
    let width = solution.len();
    // The rows, over these sums, say the same as they did over the counts.
    let mut sums: Vec<Vec<i64>> =
        (0..width).map(|own| (0..width).map(|at| (at == own).into()).collect()).collect();
    let mut open: Vec<usize> = (0..width).collect();
    for row in 0..rows.len() {
        let pivot = loop {
            let mut used: Vec<usize> =
                open.iter().copied().filter(|&column| rows[row][column] != 0).collect();
            used.sort_by_key(|&column| rows[row][column].abs());
            let [least, other, ..] = used[..] else { break used.pop() };
            let times = rows[row][other] / rows[row][least];
            for later in &mut rows[row..] {
                later[other] = later[other].checked_sub(times.checked_mul(later[least])?)?;
            }
            let moved = sums[other]
                .iter()
                .zip(&sums[least])
                .map(|(a, b)| a.checked_mul(times)?.checked_add(*b));
            sums[least] = moved.collect::<Option<_>>()?;
        };
        let Some(pivot) = pivot else { continue };
        let value: f64 =
            sums[pivot].iter().zip(solution).map(|(&factor, count)| factor as f64 * count).sum();
        if (value - value.round()).abs() > 1e3 * TOLERANCE {
            let sum = sums.swap_remove(pivot);
            return sum.iter().all(|factor| factor.abs() <= LARGEST_FACTOR).then_some((sum, value));
        }
        open.retain(|&column| column != pivot);
    }
    None
}
