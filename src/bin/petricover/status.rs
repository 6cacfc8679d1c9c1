//! Exit statuses. Released ones never change their meaning.

use crate::diagnostics::Failure;

/// How a command ends: with a status, or with a report that goes with [`BAD_INPUT`].
pub type Exit = Result<u8, Failure>;

pub const BAD_INPUT: u8 = 2;
pub const UNKNOWN: u8 = 3;
/// What a shell reports for a program that a closed pipe ended. It is no verdict.
pub const CLOSED_PIPE: u8 = 141;
