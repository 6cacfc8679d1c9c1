//! Seeded random runs that look for a witness. They find the long ones that tree searches miss,
//! and can never show safety.
//!
//! Guided runs follow a solution of the state inequation, and plan again from wherever they get
//! stuck. Free runs choose by random priorities.

use super::game::Game;
use super::reduce::Reduction;
use super::scheduler::Prover;
use super::table::Report;
use crate::certificate::Certificate;
use crate::continuous::lean_counts;
use crate::limits::Stop;
use crate::net::{Count, Goal, Initial, Problem, TransitionId};
use crate::search::{Engine, Meter, Pause};
use std::sync::Arc;

/// Any fixed seed will do: it makes every run of the program find the same witness.
const SEED: u64 = 1;
/// Free runs are this long times 1, 2, 1, 4, 1, 2, 1, 8, …, so each length gets the same work.
const SHORTEST_RUN: usize = 256;
/// Keeps the trail to 16 MB.
const LONGEST_RUN: usize = 1 << 20;
/// A run that so many plans have not finished is likely in a dead end.
const MOST_PLANS_IN_A_RUN: u32 = 12;
/// One free run in this many fires in bulk, which large counts need and small ones do not.
const BULK_ODDS: u8 = 4;
/// A group that is fired in step goes in about this many portions, however large its count.
const PORTIONS: u64 = 1_024;
/// A count that the LP gives this little above a whole number is that number.
const ROUNDING_SLACK: f64 = 1e-6;
/// Turns the share of a group that is left into an integer, so fine that priorities only break ties.
const SHARE_SCALE: f64 = 1e9;

// No one size suits all nets, so each of these is drawn anew as 2ⁿ, with n below the constant.
/// The transitions that compete for a firing: one is a uniform walk, many follow the priorities.
const CONTENDER_SCALES: u32 = 5;
/// The firings in one bulk step, up to the range of a count.
const BULK_SCALES: u32 = 32;
/// The largest random cost of a transition in a plan: the higher, the more plans differ.
const COST_SCALES: u32 = 7;
/// The random firings between two plans.
const DETOUR_SCALES: u32 = 5;

/// Work, in the meter's units, of setting up a run or an attempt.
const SETUP_WORK: u64 = 10;
/// Of an LP, and of each arc in it. The attempts to follow its plan get as much again.
const PLAN_WORK: u64 = 1_000;
const ARC_WORK: u64 = 40;
/// Simplex time grows faster than the net: each arc also costs the root of their number, over this.
const GROWTH_DIVISOR: u64 = 2;
/// A unit of work compares this many transitions, draws this many priorities, or clears this many
/// slots.
const CHOICES_PER_UNIT: u64 = 4;
const PRIORITIES_PER_UNIT: u64 = 8;
const SLOTS_PER_UNIT: usize = 16;

/// Which of the enabled transitions of a plan fires next.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    Random,
    /// The group of the highest priority, as often as it can.
    Priority,
    /// The group with the largest share left, which keeps all counts in step as a continuous run would.
    InStep,
}

const ORDERS: [Order; 3] = [Order::Random, Order::Priority, Order::InStep];

/// One try at following a plan.
struct Attempt {
    /// The planned firings that it did not get to.
    left: u64,
    firings: Vec<(TransitionId, u64)>,
}

pub struct Walk {
    reduction: Arc<Reduction>,
    random: fastrand::Rng,
    game: Game,
    runs: u64,
    /// Work spent on guided runs, less that spent on free ones.
    guided_lead: i64,
    free_runs: u64,
}

impl Walk {
    pub fn new(reduction: Arc<Reduction>) -> Self {
        let game = Game::new(Arc::clone(&reduction.problem));
        Self {
            reduction,
            random: fastrand::Rng::with_seed(SEED),
            game,
            runs: 0,
            guided_lead: 0,
            free_runs: 0,
        }
    }

    fn free_run(&mut self) {
        self.free_runs += 1;
        let length = (SHORTEST_RUN << self.free_runs.trailing_zeros()).min(LONGEST_RUN);
        let contenders = 1 << self.random.u32(0..CONTENDER_SCALES);
        let priorities: Vec<u8> = self.game.missing.iter().map(|_| self.random.u8(..)).collect();
        self.game.work += priorities.len() as u64 / PRIORITIES_PER_UNIT;
        let in_bulk = self.random.u8(..BULK_ODDS) == 0;
        while self.game.hit.is_none()
            && self.game.trail.len() < length
            && !self.game.enabled.is_empty()
        {
            let enabled = &self.game.enabled;
            let drawn = (0..contenders).map(|_| enabled[self.random.usize(..enabled.len())]);
            let Some(id) = drawn.max_by_key(|id| priorities[id.index()]) else { return };
            let times = if in_bulk {
                self.game.most_firings(id).min(1 << self.random.u32(0..BULK_SCALES))
            } else {
                1
            };
            self.game.work += contenders / CHOICES_PER_UNIT;
            self.game.fire(id, times);
        }
    }

    fn guided_run(&mut self, meter: &Meter) {
        let problem = Arc::clone(&self.reduction.problem);
        let goal = Goal::cover(&problem.targets[self.random.usize(..problem.targets.len())]);
        let mut here = Problem::clone(&problem);
        let live = vec![true; problem.net.transitions().len()];
        let arcs: u64 = problem.net.transitions().iter().map(|t| t.effect().len() as u64).sum();
        let spread = if self.runs == 1 { 1 } else { 1 << self.random.u32(0..COST_SCALES) };
        for _ in 0..MOST_PLANS_IN_A_RUN {
            for (start, &tokens) in here.initial.iter_mut().zip(&self.game.tokens) {
                *start =
                    Initial { tokens: Count::try_from(tokens).unwrap_or(Count::MAX), ..*start };
            }
            self.game.work += PLAN_WORK + arcs * (ARC_WORK + arcs.isqrt() / GROWTH_DIVISOR);
            let cost = || self.random.u32(1..=spread);
            let Some(plan) = lean_counts(&here, &live, &goal, cost, &meter.limits) else { return };
            let start = self.game.trail.len();
            // The plan is dear and following it is cheap, so try several orders and keep the best.
            let mut best = Attempt { left: u64::MAX, firings: Vec::new() };
            let deadline = self.game.work + PLAN_WORK + arcs * ARC_WORK;
            while self.game.work < deadline && best.left > 0 {
                let left = self.follow(&plan);
                if self.game.hit.is_some() {
                    return;
                }
                let firings = self.game.rewind(start);
                if left < best.left {
                    best = Attempt { left, firings };
                }
            }
            for (id, times) in best.firings {
                self.game.fire(id, times);
            }
            // A plan can be stuck on a token that it only borrows, so step outside it.
            for _ in 0..1 << self.random.u32(0..DETOUR_SCALES) {
                if self.game.hit.is_some() || self.game.enabled.is_empty() {
                    return;
                }
                self.game.fire(self.game.enabled[self.random.usize(..self.game.enabled.len())], 1);
            }
            if self.game.hit.is_some() {
                return;
            }
        }
    }

    /// Fires planned transitions until none is enabled. Returns how many firings are left.
    ///
    /// A plan gives a count to each group of transitions that have the same effect. It is in floats and
    /// may be wrong, but it only chooses among enabled transitions, and `most_firings` bounds each
    /// step, so the trail is a real run whatever it says. Each step lowers `left`, so the loop ends.
    fn follow(&mut self, plan: &[(Vec<TransitionId>, f64)]) -> u64 {
        let mut group_of = vec![None; self.game.missing.len()];
        for (group, (transitions, _)) in plan.iter().enumerate() {
            transitions.iter().for_each(|id| group_of[id.index()] = Some(group as u32));
        }
        let rounds_up = self.random.bool();
        let round = |count: f64| {
            (count + if rounds_up { 1.0 - ROUNDING_SLACK } else { self.random.f64() }) as u64
        };
        let mut left: Vec<u64> = plan.iter().map(|&(_, count)| count).map(round).collect();
        let total = left.clone();
        let priorities: Vec<u8> = plan.iter().map(|_| self.random.u8(..)).collect();
        let order = ORDERS[usize::from(self.random.u8(..ORDERS.len() as u8))];
        self.game.work += SETUP_WORK + (group_of.len() / SLOTS_PER_UNIT + plan.len()) as u64;
        while self.game.hit.is_none() && self.game.trail.len() < LONGEST_RUN {
            let planned = self
                .game
                .enabled
                .iter()
                .filter_map(|&id| Some((id, group_of[id.index()]? as usize)));
            let planned = planned.filter(|&(_, group)| left[group] > 0);
            let choice = planned.max_by_key(|&(_, group)| match order {
                Order::Random => self.random.u64(..),
                Order::Priority => priorities[group].into(),
                Order::InStep => {
                    (left[group] as f64 / total[group] as f64 * SHARE_SCALE) as u64
                        + u64::from(priorities[group])
                }
            });
            let Some((id, group)) = choice else { break };
            let bulk =
                if order == Order::Priority { left[group] } else { 1 + total[group] / PORTIONS };
            let times = self.game.most_firings(id).min(left[group]).min(bulk);
            left[group] -= times;
            self.game.work += self.game.enabled.len() as u64 / CHOICES_PER_UNIT;
            self.game.fire(id, times);
        }
        left.into_iter().fold(0, u64::saturating_add)
    }

    fn witness(&mut self, target: usize) -> Result<Certificate, Stop> {
        let mut witness = self.reduction.witness_for(target);
        for (id, times) in self.game.shortcut(target) {
            witness.prepend(self.reduction.original_transition(id), times);
        }
        self.reduction.lift_witness(witness)
    }

    fn prove(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        loop {
            if let Some(target) = self.game.hit {
                return Ok(self.witness(target)?);
            }
            self.runs += 1;
            let is_guided = self.guided_lead <= 0;
            if is_guided {
                self.guided_run(meter)
            } else {
                self.free_run()
            }
            if self.game.hit.is_some() {
                continue;
            }
            self.game.rewind(0);
            let work = SETUP_WORK + std::mem::take(&mut self.game.work);
            self.guided_lead += if is_guided { work as i64 } else { -(work as i64) };
            meter.spend(work);
            meter.checkpoint()?;
        }
    }
}

impl Prover<Report> for Walk {
    fn run(&mut self, meter: &mut Meter) -> Result<Report, Pause> {
        self.prove(meter).map(Report::Proof)
    }

    fn engine(&self) -> Engine {
        Engine::Walk
    }

    fn bytes(&self) -> usize {
        self.game.trail.capacity() * size_of::<(TransitionId, u64)>()
    }
}
