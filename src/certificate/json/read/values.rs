//! Lists and numbers, and what can be wrong with a certificate's text.

use dashu_int::IBig;
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// The text is no certificate that this version can read.
    Malformed(String),
    /// It is a certificate, but names something that the net lacks.
    OtherNet(String),
}

pub type Read<T> = Result<T, ReadError>;

pub fn required<T>(field: Option<T>, name: &str) -> Read<T> {
    field.ok_or_else(|| ReadError::Malformed(format!("the field \"{name}\" is missing")))
}

pub fn list<T>(value: &Value, read: impl Fn(&Value) -> Read<T>) -> Read<Vec<T>> {
    value.as_array().map_or_else(|| expected("a list", value), |all| all.iter().map(read).collect())
}

pub fn number<T: TryFrom<IBig>>(value: &Value) -> Read<T> {
    let wide = value.as_u64().map(IBig::from).or(value.as_i64().map(IBig::from));
    let wide = wide.or_else(|| value.as_str()?.parse().ok());
    wide.and_then(|n| T::try_from(n).ok())
        .map_or_else(|| expected("a whole number in range", value), Ok)
}

/// A row of the table of pairs.
pub fn row(value: &Value) -> Read<Vec<u64>> {
    let word = |hex: &[u8]| u64::from_str_radix(std::str::from_utf8(hex).ok()?, 16).ok();
    let hex = value.as_str().filter(|hex| hex.len() % 16 == 0);
    let words = hex.and_then(|hex| hex.as_bytes().chunks(16).map(word).collect());
    words.map_or_else(|| expected("a row of 16-digit hexadecimal words", value), Ok)
}

pub fn expected<T>(what: &str, found: &Value) -> Read<T> {
    let found: String = found.to_string().chars().take(60).collect();
    Err(ReadError::Malformed(format!("expected {what}, found {found}")))
}
