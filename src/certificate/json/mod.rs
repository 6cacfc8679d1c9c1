//! Certificates as versioned JSON, in which places and transitions go by name.
//!
//! The text can be far larger than the proof, so it is written and read as a stream.

mod read;
mod write;

pub use read::{ReadError, read, read_from};
pub use write::{lasso, marking, path, refutation, to_text, witness, write, write_to};

const FORMAT: &str = "petricover-certificate";
/// A certificate is written in the oldest version that holds it.
const VERSIONS: std::ops::RangeInclusive<u64> = 1..=4;
const OMEGA: &str = "omega";
