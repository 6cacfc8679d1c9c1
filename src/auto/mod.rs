//! Runs every engine in turn on a reduced net, until one has a proof.
//!
//! Both tree searches are complete, and the scheduler starves neither, so this is complete too.

mod best_first;
mod forward;
mod game;
mod linear;
mod novelty;
mod pairs;
mod reduce;
mod scheduler;
mod split_sums;
mod table;
mod tandem;
mod walk;

pub use linear::{Reach, SharedBoard};

pub(crate) use forward::Forward;
pub(crate) use linear::Ceiling;
pub(crate) use reduce::Reduction;
pub(crate) use scheduler::Prover;
pub(crate) use tandem::{Lead, Tandem};

use crate::certificate::Certificate;
use crate::limits::{Limits, Stop};
use crate::net::{Problem, Target};
use crate::search::{Engine, Meter, Outcome, Progress, Search};
use scheduler::{Scheduler, Turn};
use std::sync::Arc;
use table::{ENGINES, Ground, Report, Role};

/// The work of one turn: under a millisecond, yet far more than changing engines costs.
const TURN: u64 = 20_000;
/// The head start of the engines that need no LP, for each transition of the net. It is of the
/// order of one LP, which cannot be interrupted once begun.
const HEAD_START: u64 = 150;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// No engine has started.
    Reduced,
    /// The late engines wait for the scout.
    Scouting,
    /// No engine is still to start.
    Racing,
}

/// The fastest search for a target of any kind. Searches on one board share what they learn.
pub fn search(board: &SharedBoard, target: &Target, limits: Limits) -> Box<dyn Search + Send> {
    match target.markings() {
        Some(targets) => {
            let problem = Problem { system: board.system().clone(), targets: targets.to_vec() };
            Box::new(Tandem::new(
                board,
                target.clone(),
                Arc::new(problem),
                Lead::Coverability,
                limits,
            ))
        }
        None => Box::new(Reach::new(board, target.clone(), limits)),
    }
}

pub struct Auto {
    ground: Ground,
    limits: Limits,
    chosen: Vec<Engine>,
    phase: Phase,
    scheduler: Scheduler<Report>,
    work: u64,
}

impl Auto {
    pub fn new(problem: Arc<Problem>, limits: Limits) -> Self {
        let all = ENGINES.iter().map(|row| row.engine).chain([Engine::Reduction]);
        Self::with_engines(problem, &all.collect::<Vec<_>>(), limits)
    }

    /// The net is reduced in any case; `Engine::Reduction` lets that alone give the answer.
    pub fn with_engines(problem: Arc<Problem>, engines: &[Engine], limits: Limits) -> Self {
        Self {
            ground: Ground {
                reduction: Arc::new(Reduction::new(problem)),
                pairs: None,
                allows_programs: true,
            },
            limits,
            chosen: engines.to_vec(),
            phase: Phase::Reduced,
            scheduler: Scheduler::new(),
            work: 0,
        }
    }

    /// Leaves out the linear programs, so that every turn is short.
    fn without_programs(mut self) -> Self {
        self.ground.allows_programs = false;
        self
    }

    fn bytes(&self) -> usize {
        self.scheduler.bytes()
    }

    /// The work done, and that of the next step if it is long and cannot be interrupted.
    fn work_committed(&self) -> u64 {
        self.work + self.scheduler.next().map_or(0, Prover::next_long_step)
    }

    /// One step of the search.
    ///
    /// Each engine lifts its proof through the reduction that it started from, so engines from
    /// before and after a narrowing can run side by side. No engine relies on another one's state,
    /// so giving one up loses no soundness; and the search goes on after that only if a complete
    /// engine runs or a late one is still to start.
    fn turn(&mut self, meter: &mut Meter) -> Result<Option<(Engine, Certificate)>, Stop> {
        if self.phase == Phase::Reduced {
            meter.spend(1);
            return self.start();
        }
        match self.scheduler.turn(meter)? {
            Turn::Yielded => {}
            Turn::Retired(stop) => self.go_on_after(stop)?,
            Turn::Reported(engine, Report::Proof(proof)) => return Ok(Some((engine, proof))),
            Turn::Reported(engine, Report::Narrowed(reduction, pairs)) => {
                self.scheduler.dismiss(engine);
                (self.ground.reduction, self.ground.pairs) = (reduction, Some(pairs));
                self.start_late_engines_if_due();
            }
        }
        if let Some(stop) = self.scheduler.retire_for_memory(&self.limits) {
            self.go_on_after(stop)?;
        }
        Ok(None)
    }

    fn start(&mut self) -> Result<Option<(Engine, Certificate)>, Stop> {
        self.phase = Phase::Scouting;
        if self.chosen.contains(&Engine::Reduction)
            && let Some(proof) = self.ground.reduction.evident_proof()?
        {
            return Ok(Some((Engine::Reduction, proof)));
        }
        self.start_engines(Role::Scout, 0);
        self.start_engines(Role::Early, 0);
        self.start_late_engines_if_due();
        Ok(None)
    }

    fn start_engines(&mut self, role: Role, now: u64) {
        for row in ENGINES.iter().filter(|row| row.role == role) {
            if self.chosen.contains(&row.engine)
                && let Some(prover) = (row.start)(&self.ground)
            {
                self.scheduler.add(prover, (row.pace)(now));
            }
        }
    }

    fn start_late_engines_if_due(&mut self) {
        let is_scout = |engine| ENGINES.iter().any(|r| r.engine == engine && r.role == Role::Scout);
        if self.phase == Phase::Scouting
            && !self.scheduler.provers().any(|prover| is_scout(prover.engine()))
        {
            self.phase = Phase::Racing;
            let transitions = self.ground.reduction.problem.net.transitions().len() as u64;
            self.start_engines(Role::Late, self.scheduler.now().max(HEAD_START * transitions));
        }
    }

    /// An engine has retired for `stop`, which ends the search if nothing else is sure to.
    fn go_on_after(&mut self, stop: Stop) -> Result<(), Stop> {
        self.start_late_engines_if_due();
        let can_end =
            self.phase == Phase::Scouting || self.scheduler.provers().any(Prover::is_complete);
        if can_end { Ok(()) } else { Err(stop) }
    }
}

impl Search for Auto {
    fn advance(&mut self, work: u64) -> Option<Outcome> {
        let mut spent = 0;
        while spent <= work {
            let mut meter = Meter::new(TURN, self.limits);
            match self.limits.check_time().and_then(|()| self.turn(&mut meter)) {
                Ok(Some((engine, proof))) => {
                    return Some(Outcome::checked(&self.ground.reduction.original, engine, proof));
                }
                Ok(None) => (spent, self.work) = (spent + meter.spent(), self.work + meter.spent()),
                Err(stop) => return Some(Outcome::stopped(Engine::Forward, stop)),
            }
        }
        None
    }

    fn progress(&self) -> Progress {
        let markings = self.scheduler.provers().map(Prover::markings).sum();
        Progress { markings, ..Progress::default() }
    }
}
