//! Random runs, from random starts where there are several.

use super::{Instance, Prover};
use crate::certificate::Certificate;
use crate::explore::{Policy, Walker};
use crate::limits::{Meter, Pause, Resumable};
use crate::net::{Target, TransitionId};
use std::sync::Arc;

/// Run n is this long times the largest power of two in n, so that each length gets equal time.
const SHORTEST_RUN: usize = 128;
const LONGEST_RUN: usize = 1 << 21;
/// An "at least" place gets up to 2 to this power of tokens more, where it cannot get them later.
const MOST_EXTRA_LOG: u32 = 5;

pub struct Walk {
    instance: Arc<Instance>,
    walker: Walker,
    runs: u64,
    /// Of the present run, with its length.
    policy: Option<(Policy, usize)>,
    /// In a first run that goes in rounds: what is left of this one, last first.
    round: Option<Vec<TransitionId>>,
}

impl Walk {
    pub fn new(instance: &Arc<Instance>) -> Self {
        let walker = Walker::new(instance.start().clone(), 1);
        let round = (instance.target == Target::Deadlock).then(Vec::new);
        Self { instance: Arc::clone(instance), walker, runs: 0, policy: None, round }
    }

    /// A round fires all that was enabled at its beginning and still is. Processes that compete
    /// mostly jam when they keep in step like this, which among many chance never brings about.
    fn step_in_round(&mut self) -> Option<()> {
        let (game, round) = (&mut self.walker.game, self.round.as_mut()?);
        if round.is_empty() {
            round.extend(game.enabled.iter().rev());
        }
        let id = round.pop().filter(|_| game.trail.len() < game.net().transitions().len())?;
        game.spend(1);
        if game.missing(id) == 0 {
            game.fire(id, 1);
        }
        Some(())
    }

    fn start_run(&mut self) {
        let Walker { game, random, .. } = &mut self.walker;
        game.restart(self.instance.start());
        game.spend(10);
        for supply in self.instance.supplies_at_start() {
            let most = 1 << random.u32(0..=MOST_EXTRA_LOG);
            let extra = random.u64(0..=most);
            if extra > 0 {
                game.fire(supply, extra);
            }
        }
        self.runs += 1;
        let length = (SHORTEST_RUN << self.runs.trailing_zeros()).min(LONGEST_RUN);
        self.policy = Some((self.walker.draw_policy(), length));
    }
}

impl Resumable for Walk {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.walker.game.is_won() {
            meter.spend(self.walker.game.take_work());
            meter.checkpoint()?;
            if self.step_in_round().is_some() {
                continue;
            }
            self.round = None;
            let policy = self.policy.filter(|&(_, length)| self.walker.game.trail.len() < length);
            if policy.and_then(|(policy, _)| self.walker.step(policy)).is_none() {
                self.start_run();
            }
        }
        Ok(self.instance.shared.witness(&self.walker.game.shortest_trail()))
    }

    fn bytes(&self) -> usize {
        self.walker.game.bytes()
    }
}

impl Prover for Walk {}
