//! The classic properties of a net, each with its reason.
//!
//! Several inquiries share the time, and write what they prove into one set of [`Facts`]. The graph
//! goes first, so a net of classroom size always gets the same answers, with the shortest runs.
//!
//! With "at least" starts, a property must hold from each of them; but a transition is dead only if
//! it fires from none.

mod afterwards;
mod bounds;
mod components;
mod explore;
mod facts;
mod runs;
mod searches;
mod theorems;
mod walks;
mod workflow;

pub use facts::{Basis, Facts, Fate, Finding, PlaceBound, Property, Reason};
pub use runs::Growth;
pub use workflow::Workflow;

use crate::auto::SharedBoard;
use crate::format::Capacity;
use crate::limits::{Limits, Stop};
use Property::{Bounded, DeadlockFree, Live, OneSafe, QuasiLive, Reversible, Sound};
use std::time::Duration;
use web_time::Instant;

/// The work of one turn: about a millisecond.
const TURN: u64 = 50_000;
/// Once no property can still be settled, the lists of bounds and dead transitions get this long.
const TIME_FOR_LISTS: Duration = Duration::from_secs(2);
/// A graph may hold a third of the memory, and each search a twelfth.
const GRAPH_PARTS: usize = 3;
const SEARCH_PARTS: usize = 12;

/// What an inquiry returns when it has nothing more to give.
const SPENT: Result<(), Stop> = Err(Stop::Undecided);

trait Inquiry: Send {
    /// Works for a short while. It is not called again after an error.
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop>;
}

struct Lane {
    inquiry: Box<dyn Inquiry>,
    /// It ends when these are settled. With none, it fills a list and ends by itself.
    serves: &'static [Property],
    /// Its part of the time.
    share: u32,
    clock: Duration,
}

pub struct Survey {
    facts: Facts,
    limits: Limits,
    lanes: Vec<Lane>,
    time_for_lists: Duration,
}

impl Survey {
    pub fn new(board: &SharedBoard, capacities: &[Capacity], limits: Limits) -> Self {
        let (system, facts) = (board.system(), Facts::new(board.system(), capacities));
        let part = |parts| Limits { memory: limits.memory / parts, ..limits };
        let (large, small) = (part(GRAPH_PARTS), part(SEARCH_PARTS));
        let lane = |inquiry: Box<dyn Inquiry>, serves: &'static [Property], share| Lane {
            inquiry,
            serves,
            share,
            clock: Duration::ZERO,
        };
        let all = &[Bounded, OneSafe, DeadlockFree, QuasiLive, Live, Reversible];
        let lanes = vec![
            lane(Box::new(explore::Explorer::new(large)), all, 8),
            lane(Box::new(workflow::Soundness::new(large)), &[Sound], 4),
            lane(Box::new(theorems::Commoner::new(system, small)), &[Live], 1),
            lane(Box::new(afterwards::Afterwards::returns(system, small)), &[Reversible], 2),
            lane(Box::new(theorems::Undoing::new(small)), &[Reversible], 1),
            lane(Box::new(walks::Walks::new(system)), &all[1..5], 2),
            lane(Box::new(bounds::Boundedness::new(board, small)), &[Bounded], 4),
            lane(Box::new(searches::Crowding::new(board, &facts, small)), &[OneSafe], 4),
            lane(Box::new(searches::Deadlock::new(board, small)), &[DeadlockFree], 4),
            lane(Box::new(searches::DeadTransitions::new(board, small)), &[], 4),
            lane(Box::new(afterwards::Afterwards::starves(system, small)), &[Live], 4),
            lane(Box::new(bounds::EachPlace::new(board, small)), &[], 1),
        ];
        Self { facts, limits, lanes, time_for_lists: TIME_FOR_LISTS }
    }

    /// As on a net whose graph is out of reach, so that tests can hold the rest to small nets.
    pub fn without_graph(mut self) -> Self {
        self.lanes.remove(0);
        self
    }

    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    pub fn give_up(&mut self, stop: Stop) {
        self.lanes.clear();
        self.facts.note_stop(stop);
    }

    /// Gives one turn to the inquiry that has had the least time. Returns whether more will follow.
    pub fn advance(&mut self) -> bool {
        let facts = &mut self.facts;
        let is_needed = |lane: &Lane| lane.serves.iter().any(|&property| facts.is_open(property));
        self.lanes.retain(|lane| lane.serves.is_empty() || is_needed(lane));
        let is_listing = !facts.is_open(QuasiLive) && !self.lanes.iter().any(is_needed);
        let Some(next) = (0..self.lanes.len()).min_by_key(|&at| self.lanes[at].clock) else {
            return false;
        };
        let (lane, started) = (&mut self.lanes[next], Instant::now());
        let result = self.limits.check_time().and_then(|()| lane.inquiry.turn(facts));
        let spent = started.elapsed();
        // A browser's clock is coarse, and may not have moved.
        lane.clock += spent.max(Duration::from_micros(50)) / lane.share;
        if is_listing {
            self.time_for_lists = self.time_for_lists.saturating_sub(spent);
        }
        match facts.conclude().and(result) {
            Err(stop @ (Stop::Timeout | Stop::Internal(_))) => self.give_up(stop),
            _ if self.time_for_lists.is_zero() => self.lanes.clear(),
            Err(stop) => {
                self.lanes.remove(next);
                self.facts.note_stop(stop);
            }
            Ok(()) => {}
        }
        !self.lanes.is_empty()
    }

    pub fn finish(mut self) -> Facts {
        while self.advance() {}
        self.facts
    }
}
