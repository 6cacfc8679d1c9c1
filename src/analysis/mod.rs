//! Questions about a net that take more than one search to answer.

mod bound;

pub use bound::{Bound, BoundSearch};
