//! Whether every run comes to an end.

use super::Property::{Bounded, DeadlockFree, Terminates};
use super::inquiry::{Inquiry, TURN};
use super::{Argument, Facts};
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Resumable};
use crate::logic::Claim;
use crate::temporal::{ClaimSearch, Methods, Question};
use std::sync::Arc;

/// A loop is a better reason than another property, so it is looked for this long first.
const WORK_FOR_A_LOOP: u64 = 20 * TURN;

pub struct Ending {
    question: Question,
    search: Option<ClaimSearch>,
    spent: u64,
}

impl Ending {
    pub fn new(shared: &SharedSystem) -> Self {
        // The diagram has an inquiry of its own, whose turns this one is not to take.
        let shared = SharedSystem::new(shared.system());
        let question =
            Question { shared, claim: Arc::new(Claim::terminates()), fairness: Arc::default() };
        Self { question, search: None, spent: 0 }
    }
}

impl Inquiry for Ending {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        let is_unbounded = facts.has_one_start() && facts.answer(Bounded) == Some(false);
        let cause = (facts.answer(DeadlockFree) == Some(true)).then_some(DeadlockFree);
        if let Some(cause) =
            cause.or(is_unbounded.then_some(Bounded)).filter(|_| self.spent >= WORK_FOR_A_LOOP)
        {
            facts.settle(Terminates, false, Argument::Implied(cause));
            return Ok(());
        }
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(ClaimSearch::new(&self.question, Methods::All)?),
        };
        let result = search.resume(meter);
        self.spent += meter.spent();
        let decision = result?;
        facts.settle(Terminates, decision.holds, Argument::Runs(decision.basis));
        Ok(())
    }
}
