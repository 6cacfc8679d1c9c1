//! One way of finding out about properties, and the questions of reachability that many ask.

use super::facts::Facts;
use crate::certificate::{Certificate, Witness};
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Resumable};
use crate::net::{Target, TransitionId};
use crate::portfolio::{PASSES_PER_SEARCH, Portfolio};
use crate::search::Engine;

/// The work of one turn: about a millisecond.
pub const TURN: u64 = 50_000;

/// [`Resumable`] work that is lent the facts for each of its turns, to read and to add to.
pub trait Inquiry: Send {
    /// Returns when it has nothing more to give, whether or not it has settled anything.
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause>;
}

/// A step that cannot be interrupted, such as a linear program. It is paid for before it begins, so
/// the other inquiries get as much work first, and it holds up no answer that is easier to find.
#[derive(Default)]
pub struct LongStep {
    is_paid: bool,
}

impl LongStep {
    /// Yields the first time, and lets the step begin the second.
    pub fn pay(&mut self, work: u64, meter: &mut Meter) -> Result<(), Pause> {
        self.is_paid = !self.is_paid;
        if self.is_paid {
            meter.spend(work);
            return Err(Pause::Yield);
        }
        Ok(())
    }
}

pub enum Reachability {
    Reached(Witness),
    Never,
}

/// Whether a target can be reached, with a checked proof.
pub struct Subquery {
    search: Portfolio,
    shared: SharedSystem,
    spent: u64,
}

impl Subquery {
    pub fn new(shared: &SharedSystem, target: Target) -> Self {
        // The diagram has an inquiry of its own, with room for it.
        let search = Portfolio::new(shared, target).without(Engine::Diagram);
        Self { search, shared: shared.clone(), spent: 0 }
    }

    /// Whether the transition is ever enabled.
    pub fn enabling(shared: &SharedSystem, id: TransitionId) -> Self {
        Self::new(shared, Target::enabling(shared.system().net.transition(id)))
    }

    /// For one question of many. It ends with nothing once it has had so many turns' work, or at a
    /// limit that the other questions may not meet.
    pub fn resume_within(
        &mut self,
        turns: u64,
        meter: &mut Meter,
    ) -> Result<Option<Reachability>, Pause> {
        match self.resume(meter) {
            Err(Pause::Yield) if self.has_had(turns) => Ok(None),
            Err(Pause::Stop(stop)) if stop.is_one_methods_own() => Ok(None),
            reply => reply.map(Some),
        }
    }

    pub fn has_had(&self, turns: u64) -> bool {
        self.spent >= turns.saturating_mul(TURN)
    }
}

impl Resumable for Subquery {
    type Output = Reachability;

    fn resume(&mut self, meter: &mut Meter) -> Result<Reachability, Pause> {
        if self.spent == 0 {
            meter.spend(PASSES_PER_SEARCH * self.shared.system().net.size());
        }
        let before = meter.spent();
        let proof = self.search.resume(meter);
        self.spent += meter.spent() - before;
        Ok(match proof?.certificate {
            Certificate::Unsafe(witness) => Reachability::Reached(witness),
            _ => Reachability::Never,
        })
    }
}
