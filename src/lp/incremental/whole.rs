//! Guesses the whole numbers that some floats are proportional to.

use super::sparse::SparseEntry;

/// Past this, a float no longer tells a whole number from its neighbours' halves.
const LARGEST: f64 = 1e13;
/// The rounding error allowed in a scaled value: a fixed part, and one that grows with it.
const ABSOLUTE_ERROR: f64 = 1e-7;
const RELATIVE_ERROR: f64 = 1e-10;
/// A value this far below the largest is what is left of a zero.
const LEAST_SHARE: f64 = 1e-10;

/// Scales the smallest to 1, and then all by each denominator that is left.
pub fn whole_multiples(values: &[SparseEntry]) -> Option<Vec<(u32, i64)>> {
    let largest = values.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
    let kept = || values.iter().filter(|(_, value)| value.abs() > LEAST_SHARE * largest);
    let mut scale = 1.0 / kept().map(|(_, value)| value.abs()).fold(largest, f64::min);
    for (_, value) in kept() {
        scale *= denominator(value.abs() * scale);
        if scale * largest > LARGEST {
            return None;
        }
    }
    Some(kept().map(|&(index, value)| (index, (value * scale).round() as i64)).collect())
}

/// That of the first convergent of the continued fraction that is within rounding error of `value`.
fn denominator(value: f64) -> f64 {
    let tolerance = ABSOLUTE_ERROR + RELATIVE_ERROR * value;
    let (mut previous, mut current, mut rest) = (0.0, 1.0, value);
    while (value * current - (value * current).round()).abs() > tolerance * current {
        rest = 1.0 / rest.fract();
        (previous, current) = (current, rest.floor() * current + previous);
    }
    current
}
