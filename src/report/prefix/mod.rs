//! A prefix as sentences and as pictures.

mod sentences;

pub use sentences::{conclusion, extent, open_reason, refusal};
