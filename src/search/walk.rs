//! Seeded random runs that look for a witness. They find the long ones that tree searches miss,
//! and can never show safety.
//!
//! Guided runs follow a solution of the state inequation, and plan again from wherever they get
//! stuck. Free runs choose by random priorities.

use super::auto::Prover;
use super::game::Game;
use super::reduce::Reduction;
use super::{Engine, Meter, Pause};
use crate::certificate::Certificate;
use crate::continuous::lean_counts;
use crate::limits::Stop;
use crate::net::{Count, Goal, Initial, Problem, TransitionId};
use std::sync::Arc;

const LONGEST_RUN: usize = 1 << 20;
const MOST_PLANS_IN_A_RUN: u32 = 12;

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
            random: fastrand::Rng::with_seed(1),
            game,
            runs: 0,
            guided_lead: 0,
            free_runs: 0,
        }
    }

    fn free_run(&mut self) {
        self.free_runs += 1;
        let length = (256 << self.free_runs.trailing_zeros()).min(LONGEST_RUN);
        let contenders = 1 << self.random.u32(0..5);
        let priorities: Vec<u8> = self.game.missing.iter().map(|_| self.random.u8(..)).collect();
        self.game.work += priorities.len() as u64 / 8;
        let in_bulk = self.random.u8(..4) == 0;
        while self.game.hit.is_none()
            && self.game.trail.len() < length
            && !self.game.enabled.is_empty()
        {
            let enabled = &self.game.enabled;
            let drawn = (0..contenders).map(|_| enabled[self.random.usize(..enabled.len())]);
            let Some(id) = drawn.max_by_key(|id| priorities[id.index()]) else { return };
            let times = if in_bulk {
                self.game.most_firings(id).min(1 << self.random.u32(0..32))
            } else {
                1
            };
            self.game.work += contenders / 4;
            self.game.fire(id, times);
        }
    }

    fn guided_run(&mut self, meter: &Meter) {
        let problem = Arc::clone(&self.reduction.problem);
        let goal = Goal::cover(&problem.targets[self.random.usize(..problem.targets.len())]);
        let mut here = Problem::clone(&problem);
        let live = vec![true; problem.net.transitions().len()];
        let arcs: u64 = problem.net.transitions().iter().map(|t| t.effect().len() as u64).sum();
        let spread = if self.runs == 1 { 1 } else { 1 << self.random.u32(0..7) };
        for _ in 0..MOST_PLANS_IN_A_RUN {
            for (start, &tokens) in here.initial.iter_mut().zip(&self.game.tokens) {
                *start =
                    Initial { tokens: Count::try_from(tokens).unwrap_or(Count::MAX), ..*start };
            }
            self.game.work += 1_000 + arcs * (40 + arcs.isqrt() / 2);
            let cost = || self.random.u32(1..=spread);
            let Some(plan) = lean_counts(&here, &live, &goal, cost, &meter.limits) else { return };
            let start = self.game.trail.len();
            // The plan is dear and following it is cheap, so try several orders and keep the best.
            let mut best = (u64::MAX, Vec::new());
            let deadline = self.game.work + 1_000 + arcs * 40;
            while self.game.work < deadline && best.0 > 0 {
                let left = self.follow(&plan);
                if self.game.hit.is_some() {
                    return;
                }
                let attempt = self.game.rewind(start);
                if left < best.0 {
                    best = (left, attempt);
                }
            }
            best.1.into_iter().for_each(|(id, times)| self.game.fire(id, times));
            // A plan can be stuck on a token that it only borrows, so step outside it.
            for _ in 0..1 << self.random.u32(0..5) {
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
    fn follow(&mut self, plan: &[(Vec<TransitionId>, f64)]) -> u64 {
        let mut group_of = vec![usize::MAX; self.game.missing.len()];
        for (group, (transitions, _)) in plan.iter().enumerate() {
            transitions.iter().for_each(|id| group_of[id.index()] = group);
        }
        let rounds_up = self.random.bool();
        let round =
            |count: f64| (count + if rounds_up { 1.0 - 1e-6 } else { self.random.f64() }) as u64;
        let mut left: Vec<u64> = plan.iter().map(|group| group.1).map(round).collect();
        let total = left.clone();
        let priorities: Vec<u8> = plan.iter().map(|_| self.random.u8(..)).collect();
        let style = self.random.u8(..3);
        self.game.work += 10 + (group_of.len() / 16 + plan.len()) as u64;
        while self.game.hit.is_none() && self.game.trail.len() < LONGEST_RUN {
            let planned = self.game.enabled.iter().map(|&id| (id, group_of[id.index()]));
            let planned = planned.filter(|&(_, group)| left.get(group).is_some_and(|&n| n > 0));
            let choice = planned.max_by_key(|&(_, group)| match style {
                0 => self.random.u64(..),
                1 => priorities[group].into(),
                // Keep all counts in step, as a continuous run would.
                _ => {
                    (left[group] as f64 / total[group] as f64 * 1e9) as u64
                        + u64::from(priorities[group])
                }
            });
            let Some((id, group)) = choice else { break };
            let bulk = if style == 1 { left[group] } else { 1 + total[group] / 1_024 };
            let times = self.game.most_firings(id).min(left[group]).min(bulk);
            left[group] -= times;
            self.game.work += self.game.enabled.len() as u64 / 4;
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
}

impl Prover for Walk {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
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
            let work = 10 + std::mem::take(&mut self.game.work);
            self.guided_lead += if is_guided { work as i64 } else { -(work as i64) };
            meter.spend(work);
            meter.checkpoint()?;
        }
    }

    fn engine(&self) -> Engine {
        Engine::Walk
    }

    fn markings(&self) -> usize {
        0
    }

    fn bytes(&self) -> usize {
        self.game.trail.capacity() * 16
    }
}
