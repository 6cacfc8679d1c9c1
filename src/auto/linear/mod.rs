//! `auto` for targets in which more tokens can hurt. No method for these is complete in practice, so
//! it may end as unknown.
//!
//! No engine here is given the target as a [`Problem`](crate::net::Problem), so nothing that is sound
//! only for coverability can be applied to it.

mod board;
mod cases;
mod chase;
mod exhaustive;
mod fractions;
mod game;
mod gauge;
mod nearest;
mod plan;
mod pursuit;
mod recall;
mod table;
mod walk;

pub use board::SharedBoard;
pub(crate) use cases::Ceiling;

use super::scheduler::{Pace, Scheduler, Turn};
use super::{Prover, TURN};
use crate::certificate::Certificate;
use crate::limits::{Limits, Stop};
use crate::net::{Formula, Target};
use crate::search::{Engine, Meter, Outcome, Progress, Search};
use board::Board;
use game::Game;
use std::sync::{Arc, OnceLock};
use table::{ENGINES, Row};

/// With no time limit, and no engine left that is sure to end, the others get about ten seconds.
const PATIENCE: u64 = 500_000_000;

/// One question, as the engines share it.
struct Quest {
    board: Arc<Board>,
    target: Target,
    formula: Formula,
    start: OnceLock<Game>,
    /// The coverability engines have the same question, so they need not be asked about its parts.
    is_beside_coverability: bool,
}

impl Quest {
    fn start(&self) -> &Game {
        self.start.get_or_init(|| Game::new(&self.board, &self.formula))
    }
}

pub struct Reach {
    quest: Arc<Quest>,
    limits: Limits,
    /// The engines still to start, last first.
    waiting: Vec<&'static Row>,
    scheduler: Scheduler<Certificate>,
    patience: u64,
    work: u64,
}

impl Reach {
    pub fn new(board: &SharedBoard, target: Target, limits: Limits) -> Self {
        let board = Arc::clone(board.get());
        let formula = target.formula(&board.original.net).into_owned();
        Self {
            quest: Arc::new(Quest {
                board,
                target,
                formula,
                start: OnceLock::new(),
                is_beside_coverability: false,
            }),
            limits,
            waiting: ENGINES.iter().rev().collect(),
            scheduler: Scheduler::new(),
            patience: PATIENCE,
            work: 0,
        }
    }

    pub fn only(mut self, engines: &[Engine]) -> Self {
        self.waiting.retain(|row| engines.contains(&row.engine));
        self
    }

    pub(super) fn beside_coverability(mut self) -> Self {
        if let Some(quest) = Arc::get_mut(&mut self.quest) {
            quest.is_beside_coverability = true;
        }
        self
    }

    pub(super) fn work(&self) -> u64 {
        self.work
    }

    pub(super) fn bytes(&self) -> usize {
        self.scheduler.bytes()
    }

    fn is_idle(&self) -> bool {
        self.scheduler.provers().next().is_none()
    }

    fn start_due_engines(&mut self) {
        let now = self.scheduler.now();
        while let Some(row) = self.waiting.last().filter(|row| row.delay <= now || self.is_idle()) {
            if let Some(prover) = (row.start)(&self.quest) {
                self.scheduler.add(prover, Pace { handicap: now * row.share, share: row.share });
            }
            self.waiting.pop();
        }
    }

    fn turn(&mut self, meter: &mut Meter) -> Result<Option<(Engine, Certificate)>, Stop> {
        self.limits.check_time()?;
        self.start_due_engines();
        if self.is_idle() {
            return Err(Stop::Undecided);
        }
        let retired = match self.scheduler.turn(meter)? {
            Turn::Reported(engine, proof) => return Ok(Some((engine, proof))),
            Turn::Retired(stop) => Some(stop),
            Turn::Yielded => self.scheduler.retire_for_memory(&self.limits),
        };
        if let Some(stop) = retired.filter(|_| self.is_idle() && self.waiting.is_empty()) {
            return Err(stop);
        }
        if self.limits.deadline.is_none() && !self.scheduler.provers().any(Prover::is_complete) {
            self.patience = self.patience.checked_sub(meter.spent()).ok_or(Stop::Undecided)?;
        }
        Ok(None)
    }
}

impl Search for Reach {
    fn advance(&mut self, work: u64) -> Option<Outcome> {
        let mut spent = 0;
        while spent <= work {
            let mut meter = Meter::new(TURN, self.limits);
            match self.turn(&mut meter) {
                Ok(Some((engine, proof))) => {
                    let checked =
                        proof.check_target(&self.quest.board.original, &self.quest.target);
                    return Some(Outcome::judged(engine, proof, checked));
                }
                Ok(None) => (spent, self.work) = (spent + meter.spent(), self.work + meter.spent()),
                Err(stop) => return Some(Outcome::stopped(Engine::Graph, stop)),
            }
        }
        None
    }

    fn progress(&self) -> Progress {
        let markings = self.scheduler.provers().map(Prover::markings).sum();
        Progress { markings, ..Progress::default() }
    }
}
