//! The engines for coverability, and beside them those for any target. The first are complete; the
//! second are quicker on large nets, since their linear programs stay local and can be interrupted.

use super::{Auto, Reach, SharedBoard, TURN};
use crate::limits::{Limits, Stop};
use crate::net::{Problem, Target};
use crate::search::{Engine, Finding, Outcome, Progress, Search};
use std::sync::Arc;

/// The engines for any target that add something to those for coverability.
const PARTNERS: [Engine; 4] = [Engine::Cases, Engine::Chase, Engine::Walk, Engine::Pairs];
/// On a net of classroom size either side ends within this much work, so the other never starts.
const HEAD_START: u64 = 5 * TURN;
/// Past this many transitions, reducing the net for the coverability engines takes longer than most
/// questions do, so their partner leads.
const MOST_TRANSITIONS_LED: usize = 200;
/// The partner does not, if it would first have to make a formula of more markings than this.
const MOST_MARKINGS_TO_LEAD: usize = 200;

/// The partner mostly answers soon or not at all. On a coverability question, its work past this
/// much counts several times, so that it holds up the complete engines little.
const FIRST_STRETCH: u64 = 10 * TURN;
const LATE_PRICE: u64 = 4;

/// Which side has the head start.
#[derive(Clone, Copy, PartialEq)]
pub enum Lead {
    Coverability,
    Partner,
}

enum Partner {
    Waiting(SharedBoard, Target),
    Running(Box<Reach>),
    Ended,
}

pub struct Tandem {
    problem: Arc<Problem>,
    limits: Limits,
    lead: Lead,
    late_price: u64,
    coverability: Option<Auto>,
    partner: Partner,
    partner_work: u64,
}

impl Tandem {
    /// `problem` must have the same answer as `target` on the board.
    pub fn new(
        board: &SharedBoard,
        target: Target,
        problem: Arc<Problem>,
        lead: Lead,
        limits: Limits,
    ) -> Self {
        let is_large = problem.net.transitions().len() > MOST_TRANSITIONS_LED;
        let is_narrow = problem.targets.len() <= MOST_MARKINGS_TO_LEAD;
        Self {
            lead: if is_large && is_narrow { Lead::Partner } else { lead },
            late_price: if lead == Lead::Coverability { LATE_PRICE } else { 1 },
            coverability: None,
            partner: Partner::Waiting(board.clone(), target),
            partner_work: 0,
            problem,
            limits,
        }
    }

    fn is_partners_turn(&self) -> bool {
        let own_work = self.coverability.as_ref().map_or(0, Auto::work_committed);
        let is_behind = match self.lead {
            Lead::Coverability => self.partner_work + HEAD_START < own_work,
            Lead::Partner => self.partner_work < own_work + HEAD_START,
        };
        is_behind && !matches!(self.partner, Partner::Ended)
    }

    fn partners_turn(&mut self) -> Option<Outcome> {
        if let Partner::Waiting(board, target) = &self.partner {
            let search = Reach::new(board, target.clone(), self.limits);
            self.partner = Partner::Running(Box::new(search.beside_coverability().only(&PARTNERS)));
        }
        let Partner::Running(search) = &mut self.partner else { return None };
        let outcome = search.advance(0);
        let late_work = search.work().saturating_sub(FIRST_STRETCH);
        self.partner_work = search.work() + (self.late_price - 1) * late_work;
        let held = search.bytes() + self.coverability.as_ref().map_or(0, Auto::bytes);
        if outcome.is_some() || self.limits.check_memory(held).is_err() {
            self.partner = Partner::Ended;
        }
        let is_at_own_limit = |outcome: &Outcome| {
            matches!(
                outcome.finding,
                Finding::Stopped(Stop::Overflow | Stop::Memory | Stop::Undecided)
            )
        };
        outcome.filter(|outcome| !is_at_own_limit(outcome))
    }

    fn turn(&mut self) -> Option<Outcome> {
        if self.is_partners_turn() {
            return self.partners_turn();
        }
        let start = || Auto::new(Arc::clone(&self.problem), self.limits);
        self.coverability.get_or_insert_with(start).advance(0)
    }
}

impl Search for Tandem {
    fn advance(&mut self, work: u64) -> Option<Outcome> {
        (0..=work / TURN).find_map(|_| self.turn())
    }

    fn progress(&self) -> Progress {
        self.coverability.as_ref().map_or(Progress::default(), Auto::progress)
    }
}
