//! The properties that come down to whether a target can be reached.

use super::Property::{DeadlockFree, OneSafe};
use super::inquiry::{Inquiry, Reachability, Subquery};
use super::runs::fired;
use super::{Argument, Facts, Firability, Grounds};
use crate::continuous::empty_siphon;
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Resumable};
use crate::net::{Target, TransitionId};
use std::collections::VecDeque;

/// One of many things to ask about. They take turns, so that a hard one holds up no easy one.
#[derive(Clone, Copy)]
pub struct Attempt<Subject> {
    pub subject: Subject,
    pub turns: u64,
}

impl<Subject> Attempt<Subject> {
    pub fn first(subject: Subject) -> Self {
        Self { subject, turns: 8 }
    }

    /// It starts afresh, so the turns grow fast enough for the earlier attempts to cost little.
    pub fn next(self) -> Self {
        Self { turns: self.turns.saturating_mul(4), ..self }
    }
}

pub struct OneSafety(Subquery);

impl OneSafety {
    pub fn new(shared: &SharedSystem, facts: &Facts) -> Self {
        Self(Subquery::new(shared, facts.crowding()))
    }
}

impl Inquiry for OneSafety {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        match self.0.resume(meter)? {
            Reachability::Never => facts.settle(OneSafe, true, Argument::Never(Grounds::Search)),
            Reachability::Reached(run) => facts.see_crowding(run)?,
        }
        Ok(())
    }
}

pub struct Deadlock(Subquery);

impl Deadlock {
    pub fn new(shared: &SharedSystem) -> Self {
        Self(Subquery::new(shared, Target::Deadlock))
    }
}

impl Inquiry for Deadlock {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        match self.0.resume(meter)? {
            Reachability::Never => {
                facts.settle(DeadlockFree, true, Argument::Never(Grounds::Search))
            }
            Reachability::Reached(run) => facts.see_deadlock(run),
        }
        Ok(())
    }
}

/// A search for each transition that no run has enabled yet.
pub struct DeadTransitions {
    shared: SharedSystem,
    /// Filled in the first turn.
    waiting: Option<VecDeque<Attempt<TransitionId>>>,
    /// About the first that is waiting.
    question: Option<Subquery>,
}

impl DeadTransitions {
    pub fn new(shared: &SharedSystem) -> Self {
        Self { shared: shared.clone(), waiting: None, question: None }
    }
}

/// Notes the transitions that an empty siphon stops, and returns the other open ones.
fn after_empty_siphon(facts: &mut Facts) -> VecDeque<Attempt<TransitionId>> {
    let (siphon, can_fire) = empty_siphon(&facts.system.relaxed());
    let grounds = Grounds::Siphon(siphon);
    let mut waiting = VecDeque::new();
    for id in facts.with_fate(Firability::Open) {
        if can_fire[id.index()] {
            waiting.push_back(Attempt::first(id));
        } else {
            facts.see_dead(id, &grounds);
        }
    }
    waiting
}

impl Inquiry for DeadTransitions {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        let waiting = self.waiting.get_or_insert_with(|| after_empty_siphon(facts));
        while let Some(&attempt) = waiting.front() {
            let id = attempt.subject;
            if facts.fates[id.index()] == Firability::Open {
                meter.checkpoint()?;
                let ask = || Subquery::enabling(&self.shared, id);
                let question = self.question.get_or_insert_with(ask);
                let turns = if waiting.len() == 1 { u64::MAX } else { attempt.turns };
                match question.resume_within(turns, meter)? {
                    Some(Reachability::Never) => facts.see_dead(id, &Grounds::Search),
                    Some(Reachability::Reached(run)) => {
                        facts.see_enabled(id);
                        fired(&run.steps).into_iter().for_each(|id| facts.see_enabled(id));
                    }
                    None if question.has_had(turns) => waiting.push_back(attempt.next()),
                    None => {}
                }
            }
            waiting.pop_front();
            self.question = None;
        }
        Ok(())
    }
}
