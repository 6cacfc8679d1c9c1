//! `auto`: engines in turn, until one has a proof.
//!
//! Coverability in a plain net has a team of its own, which is complete. The team for any target
//! runs beside it: that is quicker on large nets, since its linear programs stay local and can be
//! interrupted. Alone it may end as unknown.

mod scheduler;
mod table;
mod team;

pub(crate) use scheduler::Scheduler;

use crate::certificate::Certificate;
use crate::engines::{Instance, Prover, SharedSystem};
use crate::limits::{Limits, Meter, Stop, TURN};
use crate::net::Target;
use crate::search::{Engine, Method, Outcome, Progress, Search};
use std::sync::Arc;
use table::{EngineRow, Needs};
use team::Team;

/// On a net of classroom size either team ends within this much work, so the other never starts.
const HEAD_START: u64 = 5 * TURN;
/// Past this many transitions, reducing the net for the coverability team takes longer than most
/// questions do, so the other leads.
const MOST_TRANSITIONS_LED: usize = 200;
/// It does not, if it would first have to make a formula of more markings than this.
const MOST_MARKINGS_TO_LEAD: usize = 200;
/// The team for any target mostly answers soon or not at all. On a coverability question, its work
/// past this much counts several times, so that it holds up the complete engines little.
const FIRST_STRETCH: u64 = 10 * TURN;
const LATE_PRICE: u64 = 4;
/// A sum is listed as its minimal markings, for the coverability team, if it has at most so many.
const MOST_MARKINGS_OF_A_SUM: u64 = 5_000;
/// With no time limit, and no engine left that is sure to end, the others get about ten seconds.
const PATIENCE: u64 = 500_000_000;

struct Side {
    team: Team,
    /// The search ends with the team that has no price; any other may be given up.
    late_price: Option<u64>,
    handicap: u64,
}

pub struct Portfolio {
    instance: Arc<Instance>,
    limits: Limits,
    sides: Scheduler<Side>,
    patience: u64,
}

fn is_for_coverability(row: &EngineRow) -> bool {
    matches!(row.needs, Needs::PlainCover(_))
}

/// A search for coverability that leaves out the linear programs, so that every turn is short.
fn in_short_turns(shared: &SharedSystem, target: Target, limits: Limits) -> Box<dyn Search + Send> {
    let mut instance = Instance::new(shared, target);
    instance.allows_programs = false;
    Box::new(Portfolio::of(instance, limits).with(is_for_coverability, None, 0))
}

/// A search whose proofs speak of the state equation alone.
fn by_state_equation(
    shared: &SharedSystem,
    target: Target,
    limits: Limits,
) -> Box<dyn Search + Send> {
    Box::new(
        Portfolio::for_any_target(shared, target, limits).only(&[Engine::UpFront, Engine::Cases]),
    )
}

impl Portfolio {
    /// The fastest search for a target of any kind. Searches on one system share what they learn.
    pub fn new(shared: &SharedSystem, target: Target, limits: Limits) -> Self {
        match target.markings() {
            Some(_) => Self::of_both_teams(shared, target, false, limits),
            None => Self::for_any_target(shared, target, limits),
        }
    }

    /// For the question whether a sum can reach some count, which the state equation often settles.
    pub(crate) fn for_sum(shared: &SharedSystem, target: Target, limits: Limits) -> Self {
        match target.formula(&shared.system().net).most_minimal_markings() {
            Some(..=MOST_MARKINGS_OF_A_SUM) => Self::of_both_teams(shared, target, true, limits),
            _ => Self::for_any_target(shared, target, limits),
        }
    }

    pub fn for_coverability(shared: &SharedSystem, target: Target, limits: Limits) -> Self {
        Self::of(Instance::new(shared, target), limits).with(is_for_coverability, None, 0)
    }

    pub fn for_any_target(shared: &SharedSystem, target: Target, limits: Limits) -> Self {
        Self::of(Instance::new(shared, target), limits).with(
            |row| !is_for_coverability(row),
            None,
            0,
        )
    }

    pub fn only(mut self, engines: &[Engine]) -> Self {
        for lane in &mut self.sides.lanes {
            lane.task.team.waiting.retain(|row| engines.contains(&row.method.engine));
        }
        self
    }

    fn of_both_teams(shared: &SharedSystem, target: Target, is_sum: bool, limits: Limits) -> Self {
        let Some(net) = shared.system().net.plain() else {
            return Self::for_any_target(shared, target, limits);
        };
        let is_large = net.transitions().len() > MOST_TRANSITIONS_LED;
        let is_narrow = target.markings().is_none_or(|all| all.len() <= MOST_MARKINGS_TO_LEAD);
        let (own, other) =
            if is_sum || is_large && is_narrow { (HEAD_START, 0) } else { (0, HEAD_START) };
        let mut instance = Instance::new(shared, target);
        instance.is_beside_coverability = true;
        let late_price = Some(if is_sum { 1 } else { LATE_PRICE });
        let portfolio = Self::of(instance, limits).with(is_for_coverability, None, own);
        portfolio.with(|row| row.helps_coverability, late_price, other)
    }

    fn of(instance: Instance, limits: Limits) -> Self {
        let sides = Scheduler { lanes: Vec::new() };
        Self { instance: Arc::new(instance), limits, sides, patience: PATIENCE }
    }

    fn with(
        mut self,
        is_member: fn(&EngineRow) -> bool,
        late_price: Option<u64>,
        handicap: u64,
    ) -> Self {
        let team = Team::new(&self.instance, is_member);
        self.sides.add(Side { team, late_price, handicap }, 1, handicap);
        self
    }

    fn provers(&self) -> impl Iterator<Item = &dyn Prover> {
        self.sides.tasks().flat_map(|side| side.team.provers())
    }

    fn turn(&mut self, meter: &mut Meter) -> Result<Option<(Method, Certificate)>, Stop> {
        self.limits.check_time()?;
        let next = self.sides.next().ok_or(Stop::Undecided)?;
        let lane = &mut self.sides.lanes[next];
        let Side { team, late_price, handicap } = &mut lane.task;
        let is_spare = match team.turn(meter) {
            Err(stop) if stop.is_one_methods_own() && late_price.is_some() => true,
            Ok(None) => false,
            ending => return ending,
        };
        let late = |price| (price - 1) * team.work.saturating_sub(FIRST_STRETCH);
        lane.spent = *handicap + team.work + late_price.map_or_else(|| team.next_long_step(), late);
        if is_spare || self.limits.check_memory(self.bytes()).is_err() {
            self.sides.lanes.retain(|lane| lane.task.late_price.is_none());
        }
        if self.limits.deadline.is_none() && !self.provers().any(Prover::is_complete) {
            self.patience = self.patience.checked_sub(meter.spent()).ok_or(Stop::Undecided)?;
        }
        Ok(None)
    }
}

impl Search for Portfolio {
    fn advance(&mut self, work: u64) -> Option<Outcome> {
        let mut spent = 0;
        while spent <= work {
            let mut meter = Meter::new(TURN, self.limits);
            match self.turn(&mut meter) {
                Ok(Some((method, proof))) => {
                    return Some(Outcome::judged(method, proof, |it| self.instance.check(it)));
                }
                Ok(None) => spent += 1 + meter.spent(),
                Err(stop) => return Some(Outcome::stopped(stop)),
            }
        }
        None
    }

    fn progress(&self) -> Progress {
        Progress { markings: self.provers().map(Prover::markings).sum(), ..Progress::default() }
    }

    fn bytes(&self) -> usize {
        self.provers().map(Prover::bytes).sum()
    }
}
