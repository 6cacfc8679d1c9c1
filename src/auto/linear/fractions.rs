//! Puts an exact marking to Algorithm 2: what fractions cannot reach, whole firings cannot either.

use super::Quest;
use crate::auto::Prover;
use crate::certificate::{Certificate, Invariant, Safety};
use crate::continuous::{refute_in_floats, shrink};
use crate::limits::Stop;
use crate::net::{Goal, Target};
use crate::search::{Engine, Meter, Pause};
use std::sync::Arc;

pub struct Fractions {
    quest: Arc<Quest>,
    goal: Goal,
}

impl Fractions {
    pub fn new(quest: &Arc<Quest>) -> Option<Self> {
        let Target::Exactly(marking) = &quest.target else { return None };
        Some(Self { quest: Arc::clone(quest), goal: Goal { exact: true, ..Goal::cover(marking) } })
    }
}

impl Prover<Certificate> for Fractions {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        let system = &self.quest.board.system;
        let steps = refute_in_floats(system, &self.goal, &meter.limits)?.ok_or(Stop::Undecided)?;
        Ok(Certificate::Safe(Safety::of(Invariant::Unreachable(shrink(
            system, &self.goal, &steps,
        )))))
    }

    fn engine(&self) -> Engine {
        Engine::UpFront
    }

    fn bytes(&self) -> usize {
        0
    }
}
