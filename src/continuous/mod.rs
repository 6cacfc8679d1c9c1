//! Continuous nets, in which a transition may fire by any fraction that its inputs allow.

mod decide;
mod firing_set;
mod half_spaces;
mod oracle;
mod programs;
mod region;
mod sequence;
mod shrink;
mod sweep;
mod weights;

pub use decide::{Evidence, Test, decide, refute_in_floats};
pub(crate) use firing_set::firing_set;
pub use firing_set::{Heading, empty_siphon, firing_order};
pub(crate) use oracle::work_of_program;
pub use oracle::{Oracle, Reason};
pub use region::region;
pub use sequence::short_sequence;
pub use shrink::shrink;
