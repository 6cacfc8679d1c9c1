//! Shares work and memory among engines, whatever question they work on.
//!
//! The engine that has done the least work goes next. Work is counted, not timed, so the order of
//! turns is the same on any machine.

use crate::limits::{Limits, Stop};
use crate::search::{Engine, Meter, Pause};

/// A resumable engine that ends with a `Report`.
pub(crate) trait Prover<Report>: Send {
    /// Works until the meter runs out. Must spend some work before it yields, and is not called
    /// again after a report.
    fn run(&mut self, meter: &mut Meter) -> Result<Report, Pause>;
    fn engine(&self) -> Engine;
    /// Whether it ends with a verdict on every input, given time and memory.
    fn is_complete(&self) -> bool {
        false
    }
    /// How many it holds.
    fn markings(&self) -> usize {
        0
    }
    fn bytes(&self) -> usize;
    /// The likely work of its next turn, if that is long and cannot be interrupted.
    fn next_long_step(&self) -> u64 {
        0
    }
}

/// How an engine competes for turns.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The work that it is taken to have done already.
    pub handicap: u64,
    /// It gets this many units of work for each one that an engine with share 1 gets.
    pub share: u64,
}

struct Lane<Report> {
    prover: Box<dyn Prover<Report>>,
    spent: u64,
    share: u64,
}

impl<Report> Lane<Report> {
    fn clock(&self) -> u64 {
        self.spent / self.share
    }
}

/// How a turn ended.
pub(crate) enum Turn<Report> {
    Yielded,
    /// The engine keeps its lane, and so its progress: dismiss it before any further turn.
    Reported(Engine, Report),
    /// It met a limit that the other engines may never meet.
    Retired(Stop),
}

pub(crate) struct Scheduler<Report> {
    lanes: Vec<Lane<Report>>,
}

impl<Report> Scheduler<Report> {
    pub fn new() -> Self {
        Self { lanes: Vec::new() }
    }

    /// Of engines that are level, the one added first goes first.
    pub fn add(&mut self, prover: Box<dyn Prover<Report>>, pace: Pace) {
        self.lanes.push(Lane { prover, spent: pace.handicap, share: pace.share });
    }

    /// The work done by the engine that is next.
    pub fn now(&self) -> u64 {
        self.lanes.iter().map(Lane::clock).min().unwrap_or(0)
    }

    pub fn provers(&self) -> impl Iterator<Item = &dyn Prover<Report>> {
        self.lanes.iter().map(|lane| &*lane.prover)
    }

    pub fn next(&self) -> Option<&dyn Prover<Report>> {
        self.lanes.iter().min_by_key(|lane| lane.clock()).map(|lane| &*lane.prover)
    }

    pub fn bytes(&self) -> usize {
        self.provers().map(Prover::bytes).sum()
    }

    /// Each turn moves its engine's clock on, and the earliest clock goes next, so none starves.
    pub fn turn(&mut self, meter: &mut Meter) -> Result<Turn<Report>, Stop> {
        let next = (0..self.lanes.len()).min_by_key(|&index| self.lanes[index].clock());
        let index = next.ok_or(Stop::Memory)?;
        let lane = &mut self.lanes[index];
        let result = lane.prover.run(meter);
        lane.spent += meter.spent();
        match result {
            Err(Pause::Yield) => Ok(Turn::Yielded),
            Ok(report) => Ok(Turn::Reported(lane.prover.engine(), report)),
            Err(Pause::Stop(stop @ (Stop::Overflow | Stop::Memory | Stop::Undecided))) => {
                self.lanes.remove(index);
                Ok(Turn::Retired(stop))
            }
            Err(Pause::Stop(stop)) => Err(stop),
        }
    }

    pub fn dismiss(&mut self, engine: Engine) {
        self.lanes.retain(|lane| lane.prover.engine() != engine);
    }

    /// Gives up the largest engine if together they hold too much, and then says why.
    pub fn retire_for_memory(&mut self, limits: &Limits) -> Option<Stop> {
        let stop = limits.check_memory(self.bytes()).err()?;
        let largest =
            (0..self.lanes.len()).max_by_key(|&index| self.lanes[index].prover.bytes())?;
        self.lanes.remove(largest);
        Some(stop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Spends 12 units a turn, and reports its name after `turns` of them.
    struct Countdown {
        name: char,
        turns: u32,
        bytes: usize,
    }

    impl Prover<char> for Countdown {
        fn run(&mut self, meter: &mut Meter) -> Result<char, Pause> {
            meter.spend(12);
            self.turns -= 1;
            if self.turns == 0 { Ok(self.name) } else { Err(Pause::Yield) }
        }
        fn engine(&self) -> Engine {
            Engine::Walk
        }
        fn is_complete(&self) -> bool {
            true
        }
        fn markings(&self) -> usize {
            0
        }
        fn bytes(&self) -> usize {
            self.bytes
        }
    }

    const EVEN: Pace = Pace { handicap: 0, share: 1 };

    fn race(pace_of_b: Pace) -> Scheduler<char> {
        let mut scheduler = Scheduler::new();
        scheduler.add(Box::new(Countdown { name: 'a', turns: 4, bytes: 70 }), EVEN);
        scheduler.add(Box::new(Countdown { name: 'b', turns: 6, bytes: 30 }), pace_of_b);
        scheduler
    }

    fn winner(mut scheduler: Scheduler<char>) -> char {
        loop {
            let turn = scheduler.turn(&mut Meter::new(0, Limits::default())).unwrap();
            if let Turn::Reported(_, name) = turn {
                return name;
            }
        }
    }

    #[test]
    fn shares_and_handicaps_decide_who_goes_next() {
        assert_eq!(winner(race(EVEN)), 'a');
        assert_eq!(winner(race(Pace { handicap: 0, share: 4 })), 'b');
        assert_eq!(winner(race(Pace { handicap: 200, share: 4 })), 'a');
    }

    #[test]
    fn the_largest_engine_retires_when_all_together_hold_too_much() {
        let mut scheduler = race(EVEN);
        let mut within = |memory| scheduler.retire_for_memory(&Limits { memory, deadline: None });
        assert_eq!([within(100), within(99), within(99)], [None, Some(Stop::Memory), None]);
        assert_eq!(winner(scheduler), 'b');
    }
}
