//! Certificates as versioned JSON, in which places and transitions go by name.
//!
//! The text can be far larger than the proof, so it is written and read as a stream.

mod read;
mod stream;
mod write;

pub use read::{ReadError, read, read_from};
pub use write::{marking, refutation, to_text, witness, write, write_to};

const FORMAT: &str = "petricover-certificate";
const VERSION: u64 = 1;
const OMEGA: &str = "omega";
