//! How work is counted and resumed, what may end it before it has an answer, and its chance.

mod coroutine;
mod meter;
mod random;
mod resumable;
mod scheduler;

pub use coroutine::{Coroutine, pause};
pub use meter::{Meter, Pause, SLICE, TURN};
pub use random::Random;
pub use resumable::Resumable;
pub use scheduler::{Scheduled, Scheduler};

use crate::net::{Count, Overflow};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::time::Duration;
use web_time::Instant;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub deadline: Option<Instant>,
    /// Bytes that a search may hold, by its own estimate.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        let memory = if cfg!(target_pointer_width = "64") { 2 << 30 } else { 1 << 30 };
        Self { deadline: None, memory }
    }
}

impl Limits {
    /// These limits, ending `timeout` from now if that is earlier.
    pub fn within(self, timeout: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(timeout)).min();
        Self { deadline, ..self }
    }

    /// For one of so many searches that run side by side.
    pub fn share_of_memory(self, searches: usize) -> Self {
        Self { memory: self.memory / searches, ..self }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn check_time(&self) -> Result<(), Stop> {
        if self.time_left() == Some(Duration::ZERO) { Err(Stop::Timeout) } else { Ok(()) }
    }

    pub fn check_memory(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory { Err(Stop::Memory) } else { Ok(()) }
    }
}

/// Why a search ended without a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit was reached.
    Timeout,
    /// The memory budget was reached.
    Memory,
    /// A token count would pass 2³² − 1.
    Overflow,
    /// The limit on iterations was reached.
    Iterations,
    /// No method that was allowed can settle this question.
    Undecided,
    /// The backward search was asked about a target that has no minimal markings, or too many.
    NotCoverability,
    /// The caller cancelled it.
    Cancelled,
    /// The external SMT solver failed.
    Solver(String),
    /// A proof did not pass its check: a bug.
    Internal(String),
    /// The limit on the nodes of a graph was reached.
    Nodes,
    /// The backward search found a way from the start, but an inhibitor blocks it.
    Blocked,
    /// An inhibitor counts a place that may hold any number of tokens, which a graph cannot show.
    InhibitedOmega,
    /// A place that a special arc counts is unbounded, so the graph has no end.
    Endless,
    /// The limit on the events of a prefix was reached.
    Events,
    /// The net is unbounded, so no finite prefix is complete.
    Unbounded,
}

impl Stop {
    /// Whether another method may never meet this limit.
    pub(crate) fn is_one_methods_own(&self) -> bool {
        matches!(
            self,
            Self::Overflow
                | Self::Memory
                | Self::Undecided
                | Self::Blocked
                | Self::InhibitedOmega
                | Self::Endless
        )
    }
}

impl From<Overflow> for Stop {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Timeout => write!(f, "the time limit was reached"),
            Self::Memory => write!(f, "the memory budget was reached"),
            Self::Overflow => write!(f, "a token count would overflow the limit of {}", Count::MAX),
            Self::Iterations => write!(f, "the iteration limit was reached"),
            Self::Nodes => write!(f, "the limit on nodes was reached"),
            Self::Events => write!(f, "the limit on events was reached"),
            Self::Unbounded => write!(f, "the net is unbounded, so no finite prefix is complete"),
            Self::Undecided => {
                write!(f, "no run into the target was found, and no proof that there is none")
            }
            Self::NotCoverability => write!(
                f,
                "the backward search needs an upward-closed target; for a table or a picture, or in a net \
                 with a move, one with at most 100,000 minimal markings"
            ),
            Self::Blocked => write!(
                f,
                "the backward search found a way from the start, but an inhibitor blocks it; \
                 with inhibitors, it can show \"unsafe\" only by a run that really fires"
            ),
            Self::InhibitedOmega => write!(
                f,
                "an inhibitor counts a place that can hold any number of tokens, \
                 and ω does not say whether it blocks"
            ),
            Self::Endless => write!(
                f,
                "a place that a special arc counts is unbounded, and Karp and Miller's ω would be \
                 wrong there, so the graph has no end"
            ),
            Self::Cancelled => write!(f, "the search was cancelled"),
            Self::Solver(cause) => write!(f, "{cause}"),
            Self::Internal(cause) => write!(f, "internal error: {cause}"),
        }
    }
}
