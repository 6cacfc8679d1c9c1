//! Runs every engine in turn on a reduced net, until one has a proof.
//!
//! The engine that has done the least work goes next. Work is counted, not timed, so a run gives
//! the same answer on any machine. Both tree searches are complete, and so this is too.

use super::best_first::BestFirst;
use super::forward::Forward;
use super::pairs::Pairs;
use super::reduce::Reduction;
use super::walk::Walk;
use super::{Engine, Meter, Outcome, Pause, Progress, Search};
use crate::certificate::{Certificate, Invariant, Safety};
use crate::limits::{Limits, Stop};
use crate::net::Problem;
use std::sync::Arc;

/// The work of one turn.
const TURN: u64 = 20_000;
/// The head start of the engines that need no LP, for each transition of the net.
const HEAD_START: u64 = 150;

/// An engine that works on a reduced net, and proves things of the original.
pub(super) trait Prover: Send {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause>;
    fn engine(&self) -> Engine;
    fn markings(&self) -> usize;
    fn bytes(&self) -> usize;
}

struct Lane {
    prover: Box<dyn Prover>,
    spent: u64,
}

pub struct Auto {
    reduction: Arc<Reduction>,
    limits: Limits,
    lanes: Vec<Lane>,
    /// Until the pairs are known, they share the time with the forward search alone.
    pairs: Option<(Pairs, u64)>,
    has_started: bool,
    engines: Vec<Engine>,
}

impl Auto {
    pub fn new(problem: Arc<Problem>, limits: Limits) -> Self {
        let all =
            [Engine::Reduction, Engine::Pairs, Engine::Forward, Engine::BestFirst, Engine::Walk];
        Self::with_engines(problem, &all, limits)
    }

    /// The net is reduced in any case; `Engine::Reduction` lets that alone give the answer.
    pub fn with_engines(problem: Arc<Problem>, engines: &[Engine], limits: Limits) -> Self {
        let reduction = Arc::new(Reduction::new(problem));
        Self {
            reduction,
            limits,
            lanes: Vec::new(),
            pairs: None,
            has_started: false,
            engines: engines.to_vec(),
        }
    }

    fn start(&mut self) -> Result<Option<(Engine, Certificate)>, Stop> {
        self.has_started = true;
        let reduction = Arc::clone(&self.reduction);
        let problem = &reduction.problem;
        if self.engines.contains(&Engine::Reduction) {
            if let Some(index) =
                problem.targets.iter().position(|target| problem.starts_above(target))
            {
                return Ok(Some((
                    Engine::Reduction,
                    reduction.lift_witness(reduction.witness_for(index))?,
                )));
            }
            if problem.targets.is_empty() {
                return Ok(Some((Engine::Reduction, self.nothing_to_cover())));
            }
        }
        if self.engines.contains(&Engine::Forward) {
            self.add_lane(Forward::new(Arc::clone(&reduction)), 0);
        }
        if self.engines.contains(&Engine::Pairs) {
            self.pairs = Pairs::new(Arc::clone(problem)).map(|pairs| (pairs, 0));
        }
        if self.pairs.is_none() {
            self.add_later_lanes(None);
        }
        Ok(None)
    }

    fn nothing_to_cover(&self) -> Certificate {
        let invariant = Invariant::Basis { basis: Vec::new(), exclusions: Default::default() };
        self.reduction.lift_safety(Safety::of(invariant))
    }

    fn add_lane(&mut self, prover: impl Prover + 'static, spent: u64) {
        self.lanes.push(Lane { prover: Box::new(prover), spent });
    }

    fn add_later_lanes(&mut self, pairs: Option<Arc<Pairs>>) {
        let head_start = HEAD_START * self.reduction.problem.net.transitions().len() as u64;
        let now = self.lanes.first().map_or(0, |lane| lane.spent).max(head_start);
        if self.engines.contains(&Engine::BestFirst) {
            self.add_lane(BestFirst::new(Arc::clone(&self.reduction), pairs), now);
        }
        if self.engines.contains(&Engine::Walk) {
            self.add_lane(Walk::new(Arc::clone(&self.reduction)), 2 * now + TURN);
        }
    }

    fn turn(&mut self, meter: &mut Meter) -> Result<Option<(Engine, Certificate)>, Stop> {
        if !self.has_started {
            return self.start();
        }
        let next = (0..self.lanes.len()).min_by_key(|&lane| self.lanes[lane].spent);
        let next_spent = next.map_or(u64::MAX, |lane| self.lanes[lane].spent);
        // The pairs always end soon and help every other engine, so they get most of the time.
        if let Some((mut pairs, spent)) = self.pairs.take_if(|pairs| pairs.1 / 4 <= next_spent) {
            if pairs.run(meter).is_err() {
                self.pairs = Some((pairs, spent + meter.spent));
                return Ok(None);
            }
            self.reduction =
                Arc::new(self.reduction.with_pairs(pairs.table(), |m| pairs.allows(m)));
            if self.reduction.problem.targets.is_empty() {
                return Ok(Some((Engine::Pairs, self.nothing_to_cover())));
            }
            self.add_later_lanes(Some(Arc::new(pairs)));
            return Ok(None);
        }
        let index = next.ok_or(Stop::Memory)?;
        let lane = &mut self.lanes[index];
        let result = lane.prover.run(meter);
        lane.spent += meter.spent;
        match result {
            Ok(certificate) => return Ok(Some((lane.prover.engine(), certificate))),
            Err(Pause::Yield) => {}
            Err(Pause::Stop(stop @ (Stop::Overflow | Stop::Memory))) => self.retire(index, stop)?,
            Err(Pause::Stop(stop)) => return Err(stop),
        }
        let sizes = self.lanes.iter().map(|lane| lane.prover.bytes());
        if let Err(stop) = self.limits.check_memory(sizes.clone().sum()) {
            let largest = sizes.enumerate().max_by_key(|lane| lane.1).map_or(0, |lane| lane.0);
            self.retire(largest, stop)?;
        }
        Ok(None)
    }

    /// Gives up one engine, and the whole search if nothing that could end it is left.
    fn retire(&mut self, index: usize, stop: Stop) -> Result<(), Stop> {
        self.lanes.remove(index);
        let can_end =
            self.pairs.is_some() || self.lanes.iter().any(|l| l.prover.engine() != Engine::Walk);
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
                    return Some(Outcome::checked(&self.reduction.original, engine, proof));
                }
                Ok(None) => spent += meter.spent,
                Err(stop) => return Some(Outcome::stopped(Engine::Forward, stop)),
            }
        }
        None
    }

    fn progress(&self) -> Progress {
        Progress {
            markings: self.lanes.iter().map(|lane| lane.prover.markings()).sum(),
            ..Progress::default()
        }
    }
}
