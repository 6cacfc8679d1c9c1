//! What the page asks of its workers, and how they answer.

mod exploring;
mod folded;
mod protocol;
mod questions;
mod runner;
mod survey;
mod tracing;

pub use folded::Folded;
pub use protocol::*;
pub use runner::Runner;
