//! The properties that come down to whether a target can be reached.

use super::Property::{DeadlockFree, OneSafe};
use super::runs::{Reachability, Subquery, fired};
use super::{Argument, Facts, Firability, Grounds, Inquiry, SPENT};
use crate::continuous::empty_siphon;
use crate::engines::SharedSystem;
use crate::limits::{Limits, Stop};
use crate::net::{Target, TransitionId};
use std::collections::VecDeque;

/// One question of many first has so many turns, and then so many times more in each round.
pub const FIRST_TURNS: u64 = 8;
pub const MORE_TURNS: u64 = 4;

pub struct Crowding(Subquery);

impl Crowding {
    pub fn new(shared: &SharedSystem, facts: &Facts, limits: Limits) -> Self {
        Self(Subquery::new(shared, facts.crowding(), limits))
    }
}

impl Inquiry for Crowding {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        match self.0.turn()? {
            Reachability::Working => {}
            Reachability::Never => facts.settle(OneSafe, true, Argument::Never(Grounds::Search)),
            Reachability::Reached(run) => facts.see_crowding(run)?,
        }
        Ok(())
    }
}

pub struct Deadlock(Subquery);

impl Deadlock {
    pub fn new(shared: &SharedSystem, limits: Limits) -> Self {
        Self(Subquery::new(shared, Target::Deadlock, limits))
    }
}

impl Inquiry for Deadlock {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        match self.0.turn()? {
            Reachability::Working => {}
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
    limits: Limits,
    /// Each with the turns that it will have. Filled in the first turn.
    waiting: Option<VecDeque<(TransitionId, u64)>>,
    /// About the first that is waiting.
    question: Option<Subquery>,
}

impl DeadTransitions {
    pub fn new(shared: &SharedSystem, limits: Limits) -> Self {
        Self { shared: shared.clone(), limits, waiting: None, question: None }
    }
}

fn after_empty_siphon(facts: &mut Facts) -> VecDeque<(TransitionId, u64)> {
    let (siphon, can_fire) = empty_siphon(&facts.system.relaxed());
    let (basis, mut waiting) = (Grounds::Siphon(siphon), VecDeque::new());
    for id in facts.with_fate(Firability::Open) {
        if can_fire[id.index()] {
            waiting.push_back((id, FIRST_TURNS));
        } else {
            facts.see_dead(id, &basis);
        }
    }
    waiting
}

impl Inquiry for DeadTransitions {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let waiting = self.waiting.get_or_insert_with(|| after_empty_siphon(facts));
        while waiting.front().is_some_and(|next| facts.fates[next.0.index()] != Firability::Open) {
            waiting.pop_front();
            self.question = None;
        }
        let Some(&(id, turns)) = waiting.front() else { return SPENT };
        let ask = || Subquery::enabling(&self.shared, id, self.limits);
        let question = self.question.get_or_insert_with(ask);
        match question.turn_among_others()? {
            Some(Reachability::Working) if question.turns < turns || waiting.len() == 1 => {
                return Ok(());
            }
            Some(Reachability::Working) => {
                waiting.push_back((id, turns.saturating_mul(MORE_TURNS)))
            }
            Some(Reachability::Never) => facts.see_dead(id, &Grounds::Search),
            Some(Reachability::Reached(run)) => {
                fired(&run.steps).into_iter().chain([id]).for_each(|id| facts.see_enabled(id));
            }
            None => {}
        }
        waiting.pop_front();
        self.question = None;
        Ok(())
    }
}
