//! The one loop that drives every search, for the library, the command line and the page.

use super::iteration::Content;
use super::machine::Machine;
use super::posed::Posed;
use super::{Answer, Cancel, Detail, Iteration, Options};
use crate::certificate::Certificate;
use crate::engines::SharedSystem;
use crate::limits::{Limits, Meter, SLICE};
use crate::logic::StatedTarget;
use crate::net::{self, Target};
use crate::report::json::TraceWriter;
use crate::search::{self, Finding, Outcome, Progress, Tally, TreeIteration, saturated, shorten};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

/// A search under way. It does nothing between two calls of [`Search::advance`].
pub struct Search {
    posed: Arc<Posed>,
    limits: Limits,
    cancel: Cancel,
    detail: Detail,
    machine: Machine,
    /// Iterations that have ended, and have not been yielded.
    recorded: VecDeque<search::Iteration>,
    on_tree: VecDeque<TreeIteration>,
    yielded: usize,
    /// In the units of a [`Meter`].
    spent: u64,
    basis_size: usize,
    writer: RefCell<TraceWriter>,
    answer: Option<Answer>,
}

/// What a search has to tell.
#[non_exhaustive]
pub enum Event<'a> {
    /// The backward search has ended an iteration.
    Iteration(Iteration<'a>),
    /// It has worked for about a hundredth of a second, and can go on.
    Working,
    /// It is over. Each later call says the same.
    Done(Answer),
}

/// A search on a problem that the page holds in its inner form. It keeps to lists.
pub fn search_over(problem: Arc<net::Problem>, options: &Options) -> Search {
    search_for(
        &problem.system,
        Target::Cover(problem.targets.clone()),
        &options.clone().sharing(false),
    )
}

/// A search for a target of any kind.
pub fn search_for(
    system: &net::System,
    target: impl Into<StatedTarget>,
    options: &Options,
) -> Search {
    let posed = Posed {
        shared: SharedSystem::new(system),
        target: target.into(),
        holds_if_reached: None,
        lanes: Vec::new(),
    };
    Search::new(Arc::new(posed), options)
}

/// The work that a search has done, which is the same on every machine.
pub fn work_of(search: &Search) -> u64 {
    search.spent
}

impl Search {
    pub(super) fn new(posed: Arc<Posed>, options: &Options) -> Self {
        let (limits, cancel) = options.start();
        let machine = Machine::new(&posed, options, limits).unwrap_or_else(Machine::Failed);
        Self {
            posed,
            limits,
            cancel,
            detail: options.detail,
            machine,
            recorded: VecDeque::new(),
            on_tree: VecDeque::new(),
            yielded: 0,
            spent: 0,
            basis_size: 0,
            writer: RefCell::default(),
            answer: None,
        }
    }

    /// Works until there is something to tell. Every iteration comes before the answer.
    pub fn advance(&mut self) -> Event<'_> {
        if !self.has_more_to_tell() {
            let outcome = self.work();
            self.answer = outcome.map(|mut outcome| {
                if let Finding::Proved(Certificate::Unsafe(run)) = &mut outcome.finding {
                    let (system, target) = (self.posed.system(), &self.posed.target);
                    let short = shorten(system, target, run.clone());
                    if short != *run && short.check_reaches(system, target.condition()).is_ok() {
                        *run = short;
                    }
                }
                Answer::new(Arc::clone(&self.posed), outcome)
            });
        }
        if self.has_news() {
            return self.next_iteration().map_or(Event::Working, Event::Iteration);
        }
        self.answer.clone().map_or(Event::Working, Event::Done)
    }

    fn next_iteration(&mut self) -> Option<Iteration<'_>> {
        let number = self.yielded;
        self.yielded += 1;
        let system = self.posed.system();
        let Machine::Lists { search, .. } = &self.machine else {
            let iteration = self.on_tree.pop_front()?;
            let (added, pruned) =
                (saturated(&iteration.added.count), saturated(&iteration.pruned()));
            let content =
                Content::Tree { iteration, lists_markings: self.detail == Detail::Markings };
            return Some(Iteration {
                number,
                tally: Tally { added, deferred: 0, pruned },
                system,
                content,
            });
        };
        let elements = self.recorded.pop_front();
        if let Some(elements) = &elements {
            self.basis_size = self.basis_size + elements.added.len() - elements.removed.len();
        }
        let (basis_size, writer) = (self.basis_size, &self.writer);
        let content = Content::Lists { elements, basis_size, pruner: search.pruner(), writer };
        Some(Iteration { number, tally: search.tallies()[number], system, content })
    }

    /// Works to the end, and passes over the iterations that are left.
    pub fn finish(&mut self) -> Answer {
        self.stop_listing();
        loop {
            if let Event::Done(answer) = self.advance() {
                return answer;
            }
        }
    }

    /// Makes later iterations count their markings and list none, which saves time and memory.
    pub fn stop_listing(&mut self) {
        self.machine.stop_listing();
        if self.detail == Detail::Markings {
            self.detail = Detail::Counts;
        }
    }

    /// What the search has to show so far.
    pub fn progress(&self) -> Progress {
        self.machine.progress()
    }

    /// Whether the next [`Self::advance`] tells of an iteration or the answer without working.
    pub fn has_more_to_tell(&self) -> bool {
        self.answer.is_some() || self.has_news()
    }

    fn has_news(&self) -> bool {
        match &self.machine {
            _ if self.detail == Detail::None => false,
            Machine::Lists { search, .. } => self.yielded < search.tallies().len(),
            _ => !self.on_tree.is_empty(),
        }
    }

    fn work(&mut self) -> Option<Outcome> {
        let mut meter = Meter::new(SLICE, self.limits);
        let may_go_on = self.cancel.check().and_then(|()| self.limits.check_time());
        let ending = may_go_on.and_then(|()| meter.lend(SLICE, &mut self.machine));
        self.spent += meter.spent();
        match &mut self.machine {
            Machine::Lists { search, .. } => self.recorded.extend(search.take_iterations()),
            Machine::Tree(search) => self.on_tree = search.take_iterations().into(),
            Machine::Portfolio(_) | Machine::Failed(_) => {}
        }
        ending.transpose().map(Outcome::of)
    }
}
