//! Engines of the table that take turns on one question. Work is counted, not timed, so the order of
//! turns is the same on any machine.
//!
//! No engine relies on another one's state, so giving one up loses no soundness.

use super::table::{ENGINES, EngineRow};
use crate::certificate::Certificate;
use crate::engines::{Instance, Prover};
use crate::limits::{Meter, Pause, Scheduler, Stop};
use crate::search::Method;
use std::sync::Arc;

struct Running {
    method: Method,
    prover: Box<dyn Prover>,
}

pub struct Team {
    instance: Arc<Instance>,
    /// The engines still to start, last first.
    pub waiting: Vec<&'static EngineRow>,
    running: Scheduler<Running>,
    pub work: u64,
}

impl Team {
    pub fn new(instance: &Arc<Instance>, is_member: impl Fn(&EngineRow) -> bool) -> Self {
        let waiting = ENGINES.iter().rev().filter(|row| is_member(row)).collect();
        let running = Scheduler::default();
        Self { instance: Arc::clone(instance), waiting, running, work: 0 }
    }

    pub fn provers(&self) -> impl Iterator<Item = &dyn Prover> {
        self.running.tasks().map(|task| &*task.prover)
    }

    pub fn bytes(&self) -> usize {
        self.provers().map(|prover| prover.bytes()).sum()
    }

    pub fn next_long_step(&self) -> u64 {
        self.running.next().map_or(0, |next| self.running.lanes[next].task.prover.next_long_step())
    }

    /// Gives one engine a turn. It is an error once the last of them has given up.
    pub fn turn(&mut self, meter: &mut Meter) -> Result<Option<(Method, Certificate)>, Stop> {
        self.start_due_engines();
        let next = self.running.next().ok_or(Stop::Undecided)?;
        let lane = &mut self.running.lanes[next];
        let Running { method, prover } = &mut lane.task;
        let result = prover.resume(meter);
        lane.spent += meter.spent();
        self.work += meter.spent();
        let (retired, stop) = match result {
            Ok(proof) => return Ok(Some((prover.method().unwrap_or(*method), proof))),
            Err(Pause::Stop(stop)) if stop.is_one_methods_own() => (next, stop),
            Err(Pause::Stop(stop)) => return Err(stop),
            Err(Pause::Yield) if meter.limits.check_memory(self.bytes()).is_ok() => {
                return Ok(None);
            }
            Err(Pause::Yield) => {
                let largest = self.provers().enumerate().max_by_key(|(_, prover)| prover.bytes());
                (largest.map_or(next, |largest| largest.0), Stop::Memory)
            }
        };
        self.running.lanes.remove(retired);
        self.start_due_engines();
        if self.running.lanes.is_empty() { Err(stop) } else { Ok(None) }
    }

    fn start_due_engines(&mut self) {
        let now = self.running.now();
        while let Some(row) = self.waiting.last() {
            let must_wait = self.running.tasks().any(|task| Some(task.method.engine) == row.after);
            if must_wait || !self.running.lanes.is_empty() && (row.delay)(&self.instance) > now {
                return;
            }
            if let Some(prover) = row.start(&self.instance) {
                self.running.add(Running { method: row.method, prover }, row.share, now);
            }
            self.waiting.pop();
        }
    }
}
