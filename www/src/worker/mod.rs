//! What the page asks of its workers, and how they answer.

mod big_count;
mod claims;
mod columns;
mod exploring;
mod folded;
mod outline;
mod prefixes;
mod protocol;
mod questions;
mod runner;
mod side_questions;
mod survey;
mod tracing;

pub use big_count::BigCount;
pub use claims::{AskedClaim, ClaimResult, Turn};
pub use columns::*;
pub use folded::{Folded, MOST_DRAWN};
pub use outline::{Branch, Link, Outline, OutlinedCut, PrunedMarking, TreeColumn, Width};
pub use prefixes::PrefixSize;
pub use protocol::*;
pub use runner::Runner;
pub use side_questions::*;
