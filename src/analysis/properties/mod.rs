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
mod draining;
mod explore;
mod facts;
mod liveness;
mod runs;
mod searches;
mod sweeps;
mod theorems;
mod undoing;
mod walks;
mod workflow;

pub use facts::{Argument, Facts, Firability, Grounds, Judgement, PlaceBound, Property};
pub use runs::Growth;

use crate::engines::SharedSystem;
use crate::limits::{Limits, Stop};
use crate::portfolio::Scheduler;
use Property::{Bounded, DeadlockFree, Live, OneSafe, QuasiLive, Reversible, Sound};
use std::time::Duration;
use web_time::Instant;

/// The work of one turn: about a millisecond.
const TURN: u64 = 50_000;
/// Once no property can still be settled, the lists of bounds and dead transitions get this long.
const TIME_FOR_LISTS: Duration = Duration::from_secs(2);
/// A step that cannot be resumed, such as a linear program, is given up before it starves the rest.
const LONGEST_STEP: Duration = Duration::from_millis(300);
/// A graph may hold a third of the memory, and each search a twelfth.
const GRAPH_PARTS: usize = 3;
const SEARCH_PARTS: usize = 12;

/// What an inquiry returns when it has nothing more to give.
const SPENT: Result<(), Stop> = Err(Stop::Undecided);

trait Inquiry: Send {
    /// Works for a short while. It is not called again after an error.
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop>;
}

struct OpenInquiry {
    inquiry: Box<dyn Inquiry>,
    /// It ends when these are settled. With none, it fills a list and ends by itself.
    serves: &'static [Property],
}

pub struct Survey {
    facts: Facts,
    limits: Limits,
    /// Its work is time, in microseconds.
    scheduler: Scheduler<OpenInquiry>,
    time_for_lists: Duration,
}

impl Survey {
    pub fn new(shared: &SharedSystem, limits: Limits) -> Self {
        let (system, facts) = (shared.system(), Facts::new(shared.system()));
        let part = |parts| Limits { memory: limits.memory / parts, ..limits };
        let (large, small) = (part(GRAPH_PARTS), part(SEARCH_PARTS));
        let mut scheduler = Scheduler { lanes: Vec::new() };
        let mut lane = |inquiry: Box<dyn Inquiry>, serves: &'static [Property], share| {
            scheduler.add(OpenInquiry { inquiry, serves }, share, 0);
        };
        let all = &[Bounded, OneSafe, DeadlockFree, QuasiLive, Live, Reversible];
        lane(Box::new(explore::Explorer::new(large)), all, 8);
        let case = facts
            .workflow
            .as_ref()
            .ok()
            .and_then(|&it| Some((it, workflow::CaseGraph::new(it, system, large).ok()?)));
        if let Some((it, graph)) = case {
            lane(Box::new(graph), &[Sound], 4);
            lane(Box::new(workflow::StructuralProof::new(it, large)), &[Sound], 8);
            lane(Box::new(workflow::Faults::new(it, system, small)), &[Sound], 8);
        }
        lane(Box::new(afterwards::Afterwards::returns(system, small)), &[Reversible], 2);
        if let Some(undoing) = undoing::Undoing::new(shared, small) {
            lane(Box::new(undoing), &[Reversible], 2);
        }
        if let Some(plain) = system.plain() {
            lane(Box::new(draining::Draining::new(shared, plain.clone(), small)), &[Reversible], 4);
            lane(Box::new(theorems::Commoner::new(plain, small)), &[Live], 1);
            lane(Box::new(liveness::Liveness::new(shared, small)), &[Live], 4);
        }
        lane(Box::new(walks::Walks::new(system)), &all[1..5], 2);
        lane(Box::new(bounds::Boundedness::new(shared, small)), &[Bounded], 4);
        lane(Box::new(bounds::PlaceByPlace::new(shared, small)), &[Bounded], 2);
        lane(Box::new(searches::Crowding::new(shared, &facts, small)), &[OneSafe], 4);
        lane(Box::new(searches::Deadlock::new(shared, small)), &[DeadlockFree], 4);
        lane(Box::new(searches::DeadTransitions::new(shared, small)), &[], 4);
        lane(Box::new(sweeps::Sweeps::new(system, small)), &[QuasiLive], 16);
        lane(Box::new(afterwards::Afterwards::starves(system, small)), &[Live], 4);
        lane(Box::new(bounds::EachPlace::new(shared, small)), &[], 1);
        Self { facts, limits, scheduler, time_for_lists: TIME_FOR_LISTS }
    }

    /// As on a net whose graph is out of reach, so that tests can hold the rest to small nets.
    pub fn without_graph(mut self) -> Self {
        self.scheduler.lanes.drain(..1 + usize::from(self.facts.workflow.is_ok()));
        self
    }

    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    pub fn give_up(&mut self, stop: Stop) {
        self.scheduler.lanes.clear();
        self.facts.note_stop(stop);
    }

    /// Gives one turn to the inquiry that has had the least time. Returns whether more will follow.
    pub fn advance(&mut self) -> bool {
        let facts = &mut self.facts;
        let is_needed =
            |task: &OpenInquiry| task.serves.iter().any(|&property| facts.is_open(property));
        self.scheduler.lanes.retain(|lane| lane.task.serves.is_empty() || is_needed(&lane.task));
        let is_listing = !facts.is_open(QuasiLive) && !self.scheduler.tasks().any(is_needed);
        let Some(next) = self.scheduler.next() else { return false };
        let (lane, started) = (&mut self.scheduler.lanes[next], Instant::now());
        let result = self.limits.check_time().and_then(|()| lane.task.inquiry.turn(facts));
        let spent = started.elapsed();
        // A browser's clock is coarse, and may not have moved.
        lane.spent += spent.as_micros().max(50) as u64;
        if is_listing {
            self.time_for_lists = self.time_for_lists.saturating_sub(spent);
        }
        match facts.conclude().and(result) {
            Err(stop @ (Stop::Timeout | Stop::Internal(_))) => self.give_up(stop),
            _ if self.time_for_lists.is_zero() => self.scheduler.lanes.clear(),
            Err(stop) => {
                self.scheduler.lanes.remove(next);
                self.facts.note_stop(stop);
            }
            Ok(()) => {}
        }
        !self.scheduler.lanes.is_empty()
    }

    pub fn finish(mut self) -> Facts {
        while self.advance() {}
        self.facts
    }
}
