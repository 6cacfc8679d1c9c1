//! The classic properties of a net, each with its reason.
//!
//! Several inquiries share the work, and write what they prove into one set of [`Facts`]. The graph
//! goes first, so a net of classroom size always gets the same answers, with the shortest runs. Work
//! is counted and not timed, so any net gets the same reasons on every run that ends in time.
//!
//! With "at least" starts, a property must hold from each of them; but a transition is dead only if
//! it fires from none.

mod bounds;
mod diagram;
mod draining;
mod ending;
mod explore;
mod facts;
mod inquiry;
mod liveness;
mod no_return;
mod runs;
mod searches;
mod theorems;
mod undoing;
mod walks;
mod width_search;
mod workflow;

pub use facts::{Argument, Facts, Firability, Grounds, Judgement, PlaceBound, Property};
pub use runs::Growth;

use crate::engines::SharedSystem;
use crate::limits::{Limits, Meter, Pause, Resumable, Scheduler, Stop};
use Property::{Bounded, DeadlockFree, Live, OneSafe, QuasiLive, Reversible, Sound};
use inquiry::{Inquiry, TURN};

/// Once no property can still be settled, the lists of bounds and dead transitions get this much
/// more work: about two seconds.
const WORK_FOR_LISTS: u64 = 100_000_000;
/// A graph may hold a third of the memory, and each search a twelfth.
const GRAPH_PARTS: usize = 3;
const SEARCH_PARTS: usize = 12;

const BEHAVIOUR: &[Property] = &[Bounded, OneSafe, DeadlockFree, QuasiLive, Live, Reversible];
/// The diagrams start when each inquiry has had this much work for each part of its share, so they
/// cost an easy net nothing.
const DIAGRAM_DELAY: u64 = 2 * TURN;

/// How much work an inquiry gets, beside the others. The shares trade the time to the last answer
/// on easy nets against answers on hard ones, and were set on the contest's nets.
#[derive(Clone, Copy)]
enum Share {
    Least = 1,
    Small = 2,
    Usual = 4,
    Large = 8,
    Larger = 16,
    Most = 32,
}

struct OpenInquiry {
    inquiry: Box<dyn Inquiry>,
    /// It ends when these are settled. With none, it fills a list and ends by itself.
    serves: &'static [Property],
    /// It may hold one of so many parts of the memory.
    memory_parts: usize,
}

pub struct Survey {
    facts: Facts,
    scheduler: Scheduler<OpenInquiry>,
    work_for_lists: u64,
}

impl Survey {
    pub fn new(shared: &SharedSystem) -> Self {
        let mut survey = Self::with_no_inquiry(shared);
        survey.add_graphs();
        survey.add_diagrams(shared);
        survey.add_searches(shared);
        survey
    }

    /// Also asks whether the net terminates. Like the lists, that holds up the end only a little.
    pub fn with_termination(mut self, shared: &SharedSystem) -> Self {
        self.facts.asks_termination = true;
        self.add_large(ending::Ending::new(shared), &[], Share::Usual);
        self
    }

    /// As on a net whose graph is out of reach, so that tests can hold the rest to small nets.
    pub fn without_graph(shared: &SharedSystem) -> Self {
        let mut survey = Self::with_no_inquiry(shared);
        survey.add_searches(shared);
        survey
    }

    /// By the diagrams alone, so that tests can hold them to small nets.
    pub fn by_diagram(shared: &SharedSystem) -> Self {
        let mut survey = Self::with_no_inquiry(shared);
        survey.add_diagrams(shared);
        survey
    }

    fn with_no_inquiry(shared: &SharedSystem) -> Self {
        let facts = Facts::new(shared.system());
        Self { facts, scheduler: Scheduler::default(), work_for_lists: WORK_FOR_LISTS }
    }

    fn add_graphs(&mut self) {
        self.add_large(explore::Explorer::default(), BEHAVIOUR, Share::Usual);
        if let Ok(workflow) = self.facts.workflow
            && let Ok(graph) = workflow::CaseGraph::new(workflow, &self.facts.system)
        {
            self.add_large(graph, &[Sound], Share::Usual);
        }
    }

    fn add_diagrams(&mut self, shared: &SharedSystem) {
        let behaviour = diagram::DiagramInquiry::of_behaviour(shared);
        let workflow = self.facts.workflow.as_ref().ok();
        let case =
            workflow.and_then(|&it| diagram::DiagramInquiry::of_one_case(it, shared.system()));
        for (inquiry, serves) in [(behaviour, BEHAVIOUR), (case, &[Sound])] {
            let Some(inquiry) = inquiry else { continue };
            let open =
                OpenInquiry { inquiry: Box::new(inquiry), serves, memory_parts: GRAPH_PARTS };
            self.scheduler.add(open, Share::Most as u64, DIAGRAM_DELAY);
        }
    }

    fn add_searches(&mut self, shared: &SharedSystem) {
        use Share::{Large, Larger, Least, Small, Usual};
        let system = shared.system();
        if let Ok(workflow) = self.facts.workflow {
            self.add_large(workflow::StructuralProof::new(workflow), &[Sound], Large);
            self.add(workflow::Faults::new(workflow, system), &[Sound], Large);
        }
        self.add(no_return::PointOfNoReturn::new(system, Reversible), &[Reversible], Small);
        if let Some(undoing) = undoing::Undoing::new(shared) {
            self.add(undoing, &[Reversible], Small);
        }
        if let Some(plain) = system.plain() {
            self.add(draining::Draining::new(shared, plain.clone()), &[Reversible], Usual);
            self.add(theorems::Commoner::new(plain), &[Live], Least);
            self.add(liveness::Liveness::new(shared), &[Live], Usual);
        }
        self.add(walks::Walks::new(system), &[OneSafe, DeadlockFree, QuasiLive, Live], Small);
        self.add(bounds::Boundedness::new(shared), &[Bounded], Usual);
        self.add(bounds::PlaceByPlace::new(shared), &[Bounded], Small);
        self.add(searches::OneSafety::new(shared, &self.facts), &[OneSafe], Usual);
        self.add(searches::Deadlock::new(shared), &[DeadlockFree], Usual);
        self.add(searches::DeadTransitions::new(shared), &[], Usual);
        self.add(width_search::WidthSearch::new(system), &[QuasiLive], Larger);
        self.add(no_return::PointOfNoReturn::new(system, Live), &[Live], Usual);
        self.add(bounds::EachPlace::new(shared), &[], Least);
    }

    fn add(&mut self, inquiry: impl Inquiry + 'static, serves: &'static [Property], share: Share) {
        let open = OpenInquiry { inquiry: Box::new(inquiry), serves, memory_parts: SEARCH_PARTS };
        self.scheduler.add(open, share as u64, 0);
    }

    fn add_large(
        &mut self,
        inquiry: impl Inquiry + 'static,
        serves: &'static [Property],
        share: Share,
    ) {
        let open = OpenInquiry { inquiry: Box::new(inquiry), serves, memory_parts: GRAPH_PARTS };
        self.scheduler.add(open, share as u64, 0);
    }

    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    /// Works until all is known or a limit is reached. `watch` is shown what is known before each
    /// turn, and may stop the work.
    pub fn watch(
        mut self,
        limits: Limits,
        mut watch: impl FnMut(&Facts) -> Result<(), Stop>,
    ) -> Facts {
        loop {
            match watch(&self.facts).and_then(|()| self.advance(0, limits)) {
                Ok(None) => {}
                Ok(Some(())) => return self.facts,
                Err(stop) => {
                    self.facts.note_stop(stop);
                    return self.facts;
                }
            }
        }
    }

    pub fn into_facts(self, limits: Limits) -> Facts {
        self.watch(limits, |_| Ok(()))
    }

    /// Gives one turn to the inquiry that has had the least work, for its share.
    fn turn(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let facts = &mut self.facts;
        let is_needed = |task: &OpenInquiry| task.serves.iter().any(|&it| facts.is_open(it));
        self.scheduler.lanes.retain(|lane| lane.task.serves.is_empty() || is_needed(&lane.task));
        let is_listing = !facts.is_open(QuasiLive) && !self.scheduler.tasks().any(is_needed);
        let Some(next) = self.scheduler.next() else { return Ok(()) };
        let lane = &mut self.scheduler.lanes[next];
        let mut turn = Meter::new(TURN, meter.limits.share_of_memory(lane.task.memory_parts));
        let result = lane.task.inquiry.resume(facts, &mut turn);
        let work = 1 + turn.spent();
        lane.spent += work;
        meter.spend(work);
        facts.conclude()?;
        match result {
            Err(Pause::Yield) => {}
            Err(Pause::Stop(stop @ (Stop::Timeout | Stop::Internal(_)))) => return Err(stop),
            Err(Pause::Stop(stop)) => {
                facts.note_stop(stop);
                self.scheduler.lanes.remove(next);
            }
            Ok(()) => drop(self.scheduler.lanes.remove(next)),
        }
        if is_listing {
            self.work_for_lists = self.work_for_lists.saturating_sub(work);
            if self.work_for_lists == 0 {
                self.scheduler.lanes.clear();
            }
        }
        Ok(())
    }
}

/// It ends when no inquiry has more to give.
impl Resumable for Survey {
    type Output = ();

    fn resume(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        while !self.scheduler.lanes.is_empty() {
            meter.checkpoint()?;
            self.turn(meter)?;
        }
        Ok(())
    }
}
