//! `auto`: engines in turn, until one has a proof.
//!
//! Coverability in a plain net has a team of its own, which is complete. The team for any target
//! runs beside it: that is quicker on large nets, since its linear programs stay local and can be
//! interrupted. Alone it may end as unknown.

mod table;
mod team;

use crate::certificate::Certificate;
use crate::engines::{Instance, Prover, SharedSystem};
use crate::limits::{Meter, Pause, Resumable, Scheduler, Stop, TURN};
use crate::logic::Condition;
use crate::net::Target;
use crate::search::{Engine, Method, Progress, Proof};
use std::sync::Arc;
use table::{EngineRow, Needs};
use team::Team;

/// Setting a search up, and checking its proof, take about so many passes over the net.
pub(crate) const PASSES_PER_SEARCH: u64 = 8;
/// On a net of classroom size either team ends within this much work, so the other never starts.
const HEAD_START: u64 = 5 * TURN;
/// Past this many transitions, reducing the net for the coverability team takes longer than most
/// questions do, so the other leads.
const MOST_TRANSITIONS_LED: usize = 200;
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
    /// How many times its work counts after the first stretch. The search ends with the team that
    /// has no such price; any other may be given up.
    late_price: Option<u64>,
    /// The work that the other team does before this one starts.
    handicap: u64,
}

pub struct Portfolio {
    instance: Arc<Instance>,
    sides: Scheduler<Side>,
    patience: u64,
}

fn is_for_coverability(row: &EngineRow) -> bool {
    matches!(row.needs, Needs::PlainCover(_))
}

/// A search for coverability that leaves out the linear programs, so that every turn is short.
fn in_short_turns(shared: &SharedSystem, target: Target) -> Box<dyn Resumable<Output = Proof>> {
    let mut instance = Instance::new(shared, target);
    instance.allows_programs = false;
    Box::new(Portfolio::of(instance).with(is_for_coverability, None, 0))
}

/// A search whose proofs speak of the state equation alone.
fn by_state_equation(shared: &SharedSystem, target: Target) -> Box<dyn Resumable<Output = Proof>> {
    Box::new(Portfolio::for_any_target(shared, target).only(&[Engine::UpFront, Engine::Cases]))
}

impl Portfolio {
    /// The fastest search for a target of any kind. Searches on one system share what they learn.
    pub fn new(shared: &SharedSystem, target: Target) -> Self {
        match target.markings() {
            Some(_) => Self::of_both_teams(shared, target, false),
            None => Self::for_any_target(shared, target),
        }
    }

    /// For the question whether a sum can reach some count, which the state equation often settles.
    pub(crate) fn for_sum(shared: &SharedSystem, target: Target) -> Self {
        match target.formula(&shared.system().net).most_minimal_markings() {
            Some(..=MOST_MARKINGS_OF_A_SUM) => Self::of_both_teams(shared, target, true),
            _ => Self::for_any_target(shared, target),
        }
    }

    pub fn for_coverability(shared: &SharedSystem, target: Target) -> Self {
        Self::of(Instance::new(shared, target)).with(is_for_coverability, None, 0)
    }

    pub fn for_any_target(shared: &SharedSystem, target: Target) -> Self {
        Self::of(Instance::new(shared, target)).with(|row| !is_for_coverability(row), None, 0)
    }

    /// Has its proof checked against the condition that its target was derived from.
    pub fn checked_against(self, written: &Condition) -> Self {
        self.instance.condition.set(written.clone()).expect("nothing has been checked yet");
        self
    }

    pub fn only(mut self, engines: &[Engine]) -> Self {
        for lane in &mut self.sides.lanes {
            lane.task.team.waiting.retain(|row| engines.contains(&row.method.engine));
        }
        self
    }

    pub(crate) fn without(mut self, engine: Engine) -> Self {
        for lane in &mut self.sides.lanes {
            lane.task.team.waiting.retain(|row| row.method.engine != engine);
        }
        self
    }

    fn of_both_teams(shared: &SharedSystem, target: Target, is_sum: bool) -> Self {
        let Some(net) = shared.system().net.plain() else {
            return Self::for_any_target(shared, target);
        };
        let is_large = net.transitions().len() > MOST_TRANSITIONS_LED;
        let (own, other) = if is_sum || is_large { (HEAD_START, 0) } else { (0, HEAD_START) };
        let mut instance = Instance::new(shared, target);
        instance.is_beside_coverability = true;
        let late_price = Some(if is_sum { 1 } else { LATE_PRICE });
        let portfolio = Self::of(instance).with(is_for_coverability, None, own);
        portfolio.with(|row| row.helps_coverability, late_price, other)
    }

    fn of(instance: Instance) -> Self {
        Self { instance: Arc::new(instance), sides: Scheduler::default(), patience: PATIENCE }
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
        meter.limits.check_time()?;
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
        if is_spare || meter.limits.check_memory(self.bytes()).is_err() {
            self.sides.lanes.retain(|lane| lane.task.late_price.is_none());
        }
        if meter.limits.deadline.is_none() && !self.provers().any(Prover::is_complete) {
            self.patience = self.patience.checked_sub(meter.spent()).ok_or(Stop::Undecided)?;
        }
        Ok(None)
    }

    pub fn progress(&self) -> Progress {
        Progress { markings: self.provers().map(Prover::markings).sum(), ..Progress::default() }
    }
}

impl Resumable for Portfolio {
    type Output = Proof;

    fn resume(&mut self, meter: &mut Meter) -> Result<Proof, Pause> {
        loop {
            let mut turn = Meter::new(TURN, meter.limits);
            let found = self.turn(&mut turn);
            meter.spend(1 + turn.spent());
            if let Some((method, certificate)) = found? {
                return Ok(Proof::checked(method, certificate, |it| self.instance.check(it))?);
            }
            meter.checkpoint()?;
        }
    }

    fn bytes(&self) -> usize {
        self.provers().map(|prover| prover.bytes()).sum()
    }
}
