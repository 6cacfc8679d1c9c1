//! How work is counted.

use crate::limits::{Limits, Stop};

/// The work of one turn: under a millisecond, yet far more than changing engines costs.
pub const TURN: u64 = 20_000;
/// About a hundredth of a second of work: what a search does before it tells of its progress.
pub const SLICE: u64 = 500_000;

/// Why work returned without its result.
#[derive(Debug)]
pub enum Pause {
    /// Its share of work is spent; it can go on.
    Yield,
    /// It cannot go on.
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Pause {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

/// Counts work in units of roughly 20 ns. The count is the same on every machine, so searches that
/// share work by it take their turns in the same order everywhere, and give the same reasons.
pub struct Meter {
    allowed: u64,
    spent: u64,
    pub limits: Limits,
}

impl Meter {
    pub fn new(allowed: u64, limits: Limits) -> Self {
        Self { allowed, spent: 0, limits }
    }

    pub fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Yields if the allowed work is spent. Call it where the caller's state is whole.
    pub fn checkpoint(&self) -> Result<(), Pause> {
        if self.spent > self.allowed { Err(Pause::Yield) } else { Ok(()) }
    }
}
