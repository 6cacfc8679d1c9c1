//! Counts of any size, in words and in JSON.

use super::graph::on_deadlocks;
use crate::diagram::{GraphCounts, Size};
use dashu_int::UBig;
use serde_json::Value;

/// Many readers of JSON round a larger number.
const LARGEST_JSON_NUMBER: u64 = 1 << 53;
/// A number with more digits is rounded in a sentence.
const MOST_DIGITS: usize = 9;

/// A number, or a string of digits if it is too large for that.
pub fn json(count: &UBig) -> Value {
    match u64::try_from(count) {
        Ok(number) if number <= LARGEST_JSON_NUMBER => number.into(),
        _ => count.to_string().into(),
    }
}

/// All its digits, in groups of three.
pub fn grouped(count: &UBig) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `18,000`, or `4.3 × 10²⁰`.
pub fn rounded(count: &UBig) -> String {
    let digits = count.to_string();
    if digits.len() <= MOST_DIGITS {
        return grouped(count);
    }
    let unit = UBig::from(10_u8).pow(digits.len() - 2);
    let tenths = ((count + &unit / 2_u8) / unit).to_string();
    // Rounding up may have added a digit.
    let exponent = digits.len() - 1 + (tenths.len() - 2);
    format!("{}.{} × {}", &tenths[..1], &tenths[1..2], power_of_ten(exponent))
}

/// `10²⁰`.
pub fn power_of_ten(exponent: usize) -> String {
    let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
    "10".chars().chain(exponent.to_string().bytes().filter_map(raised)).collect()
}

/// `1 marking`, `4.3 × 10²⁰ markings`.
pub fn counted(count: &UBig, noun: &str) -> String {
    format!("{} {noun}{}", rounded(count), if count.is_one() { "" } else { "s" })
}

/// `4.3 × 10²⁰ markings in 18,000 nodes`.
pub fn in_nodes(size: &Size) -> String {
    format!("{} in {}", counted(&size.markings, "marking"), counted(&size.nodes.into(), "node"))
}

/// What a diagram says of a graph that was not built. Each count is given in full.
pub fn conclusion(GraphCounts { size, edges, deadlocks }: &GraphCounts) -> String {
    let exact =
        |count: &UBig, noun| format!("{count} {noun}{}", if count.is_one() { "" } else { "s" });
    let deadlocks = on_deadlocks((!deadlocks.is_zero()).then(|| exact(deadlocks, "node")));
    format!(
        "The reachability graph is complete, with {} and {}. {deadlocks} Counted on a decision diagram of {}.",
        exact(&size.markings, "node"),
        exact(edges, "edge"),
        counted(&size.nodes.into(), "node"),
    )
}

#[test]
fn large_counts_are_rounded_in_words_and_whole_in_json() {
    let spelt = |digits: &str| rounded(&digits.parse().unwrap());
    assert_eq!(
        ["0", "999", "18000", "999999999"].map(spelt),
        ["0", "999", "18,000", "999,999,999"]
    );
    assert_eq!(
        ["1000000000", "425000000000000000000", "9960000000"].map(spelt),
        ["1.0 × 10⁹", "4.3 × 10²⁰", "1.0 × 10¹⁰"]
    );
    assert_eq!(json(&(1_u64 << 53).into()).to_string(), "9007199254740992");
    assert_eq!(json(&((1_u64 << 53) + 1).into()).to_string(), "\"9007199254740993\"");
}
