//! A count of any size, as it travels between a worker and the page.

use dashu_int::UBig;
use petricover::internal::report::sizes;
use serde::{Deserialize, Serialize};
use std::fmt;

/// It displays as `18,000` or `4.3 × 10²⁰`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "Box<[u8]>", into = "Box<[u8]>")]
pub struct BigCount(pub UBig);

impl BigCount {
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// `1 marking`, `4.3 × 10²⁰ markings`.
    pub fn of(&self, noun: &str) -> String {
        sizes::counted(&self.0, noun)
    }

    /// All its digits in groups of three, if it displays as less than that.
    pub fn in_full(&self) -> Option<String> {
        Some(sizes::grouped(&self.0)).filter(|full| *full != self.to_string())
    }

    /// It is read off the digits, since a float ends at 10³⁰⁸. That of 0 is taken to be 0.
    pub fn log10(&self) -> f64 {
        let digits = self.0.to_string();
        let (leading, rest) = digits.split_at(digits.len().min(f64::DIGITS as usize));
        let leading = leading.bytes().fold(0.0, |sum, digit| 10.0 * sum + f64::from(digit - b'0'));
        f64::max(leading, 1.0).log10() + rest.len() as f64
    }
}

impl fmt::Display for BigCount {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&sizes::rounded(&self.0))
    }
}

impl<'a> std::iter::Sum<&'a Self> for BigCount {
    fn sum<I: Iterator<Item = &'a Self>>(all: I) -> Self {
        Self(all.map(|count| &count.0).sum())
    }
}

impl From<usize> for BigCount {
    fn from(count: usize) -> Self {
        Self(count.into())
    }
}

impl From<Box<[u8]>> for BigCount {
    fn from(bytes: Box<[u8]>) -> Self {
        Self(UBig::from_le_bytes(&bytes))
    }
}

impl From<BigCount> for Box<[u8]> {
    fn from(count: BigCount) -> Self {
        count.0.to_le_bytes()
    }
}
