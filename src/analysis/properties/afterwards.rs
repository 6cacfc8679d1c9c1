//! Refutes liveness and reversibility with no graph: a random run, and then a checked search from
//! where it ends.

use super::liveness::starving;
use super::runs::{Reachability, Subquery};
use super::walks::Stroll;
use super::{Argument, Facts, Firability, Grounds, Inquiry, Property, SPENT};
use crate::engines::SharedSystem;
use crate::limits::{Limits, Stop};
use crate::net::{Count, System, Target, TransitionId};
use crate::search::shorten;

/// In turn. A short run is the plainer reason; only a long one shows what has stopped firing.
const RETURN_LENGTHS: [usize; 8] = [1, 2, 3, 4, 8, 64, 512, 4_096];
const STARVING_LENGTHS: [usize; 3] = [64, 2_048, 32_768];
const MOST_TRIALS: usize = 96;
/// Each search of trial n has n times so many turns.
const TURNS: u64 = 10;
/// How many of the transitions that have stopped firing one trial asks about.
const MOST_SUSPECTS: usize = 4;

#[derive(Clone, Copy)]
enum Suspicion {
    NoReturn,
    Starved(TransitionId),
}

pub struct Afterwards {
    property: Property,
    stroll: Stroll,
    limits: Limits,
    trials: usize,
    /// About the end of the walker's trail, last first.
    questions: Vec<(Suspicion, Subquery)>,
}

impl Afterwards {
    pub fn returns(system: &System, limits: Limits) -> Self {
        let (property, stroll) = (Property::Reversible, Stroll::new(system, 1));
        Self { property, stroll, limits, trials: 0, questions: Vec::new() }
    }

    pub fn starves(system: &System, limits: Limits) -> Self {
        Self { property: Property::Live, ..Self::returns(system, limits) }
    }

    fn start_trial(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let is_about_return = self.property == Property::Reversible;
        let lengths: &[usize] = if is_about_return { &RETURN_LENGTHS } else { &STARVING_LENGTHS };
        let stroll = &mut self.stroll;
        stroll.walk(lengths[self.trials % lengths.len()], Count::MAX, facts)?;
        self.trials += 1;
        let shared = SharedSystem::new(&stroll.onwards(&facts.system));
        if is_about_return {
            let home = Target::Exactly(facts.system.least_start());
            self.questions.push((Suspicion::NoReturn, Subquery::new(&shared, home, self.limits)));
            return Ok(());
        }
        let mut suspects = facts.with_fate(Firability::Fires);
        suspects.retain(|id| {
            stroll.last_enabled[id.index()] < Some(stroll.walker.game.trail.len() / 2)
        });
        stroll.walker.random.shuffle(&mut suspects);
        let ask = |id| (Suspicion::Starved(id), Subquery::enabling(&shared, id, self.limits));
        self.questions = suspects.into_iter().take(MOST_SUSPECTS).map(ask).collect();
        Ok(())
    }
}

impl Inquiry for Afterwards {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let Some((suspicion, mut question)) = self.questions.pop() else {
            return if self.trials < MOST_TRIALS { self.start_trial(facts) } else { SPENT };
        };
        match question.turn_among_others()? {
            Some(Reachability::Working) if question.turns < TURNS * self.trials as u64 => {
                self.questions.push((suspicion, question));
            }
            Some(Reachability::Never) => {
                let run = self.stroll.witness(&facts.system)?;
                let reason = match suspicion {
                    Suspicion::NoReturn => {
                        Argument::NoReturn(facts.shortcut(run)?, Grounds::Search)
                    }
                    Suspicion::Starved(id) => {
                        let run = match starving(&facts.system, id) {
                            Some(target) => shorten(&facts.system, &target, run),
                            None => facts.shortcut(run)?,
                        };
                        Argument::Starves(run, vec![id], Grounds::Search)
                    }
                };
                facts.settle(self.property, false, reason);
            }
            _ => {}
        }
        Ok(())
    }
}
