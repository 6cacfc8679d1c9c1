//! How a search counts its work, and hands control back.

use crate::limits::{Limits, Stop};

/// The work of one turn: under a millisecond, yet far more than changing engines costs.
pub const TURN: u64 = 20_000;

/// Why an engine returned without a proof.
pub enum Pause {
    /// Its share of work is spent; it can go on.
    Yield,
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Pause {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

/// Counts work in units of roughly 20 ns, the same on every machine.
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

    /// Call where the engine's state is whole.
    pub fn checkpoint(&self) -> Result<(), Pause> {
        if self.spent > self.allowed { Err(Pause::Yield) } else { Ok(()) }
    }
}
