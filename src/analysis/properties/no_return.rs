//! Refutes liveness and reversibility with no graph. Both fail if some run passes a point of no
//! return. So this makes a random run, and then a checked search from where it ends.

use super::inquiry::{Inquiry, Reachability, Subquery};
use super::liveness::starving;
use super::walks::RandomRun;
use super::{Argument, Facts, Firability, Grounds, Property};
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Stop};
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

/// What may be lost for good at the end of the run.
#[derive(Clone, Copy)]
enum Loss {
    Start,
    Transition(TransitionId),
}

pub struct PointOfNoReturn {
    property: Property,
    run: RandomRun,
    trials: usize,
    /// Whether each can be reached from the end of the run, last first.
    questions: Vec<(Loss, Subquery)>,
}

impl PointOfNoReturn {
    /// `property` is liveness or reversibility.
    pub fn new(system: &System, property: Property) -> Self {
        Self { property, run: RandomRun::new(system, 1), trials: 0, questions: Vec::new() }
    }

    fn start_trial(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Stop> {
        let is_about_start = self.property == Property::Reversible;
        let lengths: &[usize] = if is_about_start { &RETURN_LENGTHS } else { &STARVING_LENGTHS };
        let run = &mut self.run;
        run.walk(lengths[self.trials % lengths.len()], Count::MAX, facts, meter)?;
        self.trials += 1;
        let onwards = SharedSystem::new(&run.onwards(&facts.system));
        if is_about_start {
            let start = Target::Exactly(facts.system.least_start());
            self.questions.push((Loss::Start, Subquery::new(&onwards, start)));
            return Ok(());
        }
        let halfway = run.walker.game.trail.len() / 2;
        let mut suspects = facts.with_fate(Firability::Fires);
        suspects.retain(|id| run.last_enabled[id.index()] < Some(halfway));
        run.walker.random.shuffle(&mut suspects);
        let ask = |id| (Loss::Transition(id), Subquery::enabling(&onwards, id));
        self.questions = suspects.into_iter().take(MOST_SUSPECTS).map(ask).collect();
        Ok(())
    }

    fn reason(&self, loss: Loss, facts: &Facts) -> Result<Argument, Stop> {
        let run = self.run.witness(&facts.system)?;
        let Loss::Transition(id) = loss else {
            return Ok(Argument::NoReturn(facts.shortcut(run)?, Grounds::Search));
        };
        let run = match starving(&facts.system, id) {
            Some(target) => shorten(&facts.system, &target, run),
            None => facts.shortcut(run)?,
        };
        Ok(Argument::Starves(run, vec![id], Grounds::Search))
    }
}

impl Inquiry for PointOfNoReturn {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        loop {
            meter.checkpoint()?;
            let Some((loss, question)) = self.questions.last_mut() else {
                if self.trials == MOST_TRIALS {
                    return Ok(());
                }
                self.start_trial(facts, meter)?;
                continue;
            };
            let loss = *loss;
            let reply = question.resume_within(TURNS * self.trials as u64, meter)?;
            if let Some(Reachability::Never) = reply {
                facts.settle(self.property, false, self.reason(loss, facts)?);
                return Ok(());
            }
            self.questions.pop();
        }
    }
}
