//! The one loop that drives every search, for the library, the command line and the page.

use super::posed::Posed;
use super::{Answer, Cancel, Detail, Iteration, Options};
use crate::certificate::Certificate;
use crate::engines::SharedSystem;
use crate::limits::{Limits, Resumable, SLICE, Stop};
use crate::logic::StatedTarget;
use crate::net::{self, Target};
use crate::portfolio::Portfolio;
use crate::report::json::TraceWriter;
use crate::search::{
    self, Algorithm, Backward, Engine, Minbottle, Outcome, Progress, Prune, Pruner,
};
use crate::search::{Finding, shorten};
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
    yielded: usize,
    basis_size: usize,
    writer: RefCell<TraceWriter>,
    answer: Option<Answer>,
}

enum Machine {
    Backward(Box<Backward>, Arc<net::Problem>),
    Portfolio(Box<Portfolio>),
    /// The search does not suit the target, or its SMT solver could not be started.
    Failed(Stop),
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

/// A search on a problem that the page holds in its inner form.
pub fn search_over(problem: Arc<net::Problem>, options: &Options) -> Search {
    search_for(&problem.system, Target::Cover(problem.targets.clone()), options)
}

/// A search for a target of any kind.
pub fn search_for(
    system: &net::System,
    target: impl Into<StatedTarget>,
    options: &Options,
) -> Search {
    let posed =
        Posed { shared: SharedSystem::new(system), target: target.into(), holds_if_reached: None };
    Search::new(Arc::new(posed), options)
}

impl Machine {
    fn new(posed: &Posed, options: &Options, limits: Limits) -> Result<Self, Stop> {
        let target = || posed.target.searched().clone();
        let written = posed.target.condition();
        let portfolio =
            |search: Portfolio| Self::Portfolio(Box::new(search.checked_against(written)));
        if options.algorithm == Algorithm::Auto {
            return Ok(portfolio(Portfolio::new(&posed.shared, target())));
        }
        Ok(match (options.algorithm, posed.coverability()) {
            (Algorithm::Forward, Some(problem)) if problem.net.plain().is_some() => {
                let search = Portfolio::for_coverability(&posed.shared, target());
                portfolio(search.only(&[Engine::Forward]))
            }
            (Algorithm::Forward, _) => {
                let search = Portfolio::for_any_target(&posed.shared, target());
                portfolio(search.only(&[Engine::Graph]))
            }
            (_, Some(problem)) => {
                let search = backward(&problem, options, limits)?.checked_against(written);
                Self::Backward(Box::new(search), problem)
            }
            (_, None) => return Err(Stop::NotCoverability),
        })
    }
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
            yielded: 0,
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
        match (&self.machine, &self.answer) {
            (Machine::Backward(search, problem), _) if self.has_news() => {
                let (number, elements) = (self.yielded, self.recorded.pop_front());
                self.yielded += 1;
                if let Some(elements) = &elements {
                    self.basis_size =
                        self.basis_size + elements.added.len() - elements.removed.len();
                }
                Event::Iteration(Iteration {
                    number,
                    tally: search.tallies()[number],
                    elements,
                    basis_size: self.basis_size,
                    problem,
                    pruner: search.pruner(),
                    writer: &self.writer,
                })
            }
            (_, Some(answer)) => Event::Done(answer.clone()),
            (_, None) => Event::Working,
        }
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
        if let Machine::Backward(search, _) = &mut self.machine {
            search.set_recording(false);
        }
    }

    /// What the search has to show so far.
    pub fn progress(&self) -> Progress {
        match &self.machine {
            Machine::Backward(search, _) => search.progress(),
            Machine::Portfolio(search) => search.progress(),
            Machine::Failed(_) => Progress::default(),
        }
    }

    /// Whether the next [`Self::advance`] tells of an iteration or the answer without working.
    pub fn has_more_to_tell(&self) -> bool {
        self.answer.is_some() || self.has_news()
    }

    fn has_news(&self) -> bool {
        let is_behind = |search: &Backward| self.yielded < search.tallies().len();
        self.detail != Detail::None
            && matches!(&self.machine, Machine::Backward(s, _) if is_behind(s))
    }

    fn work(&mut self) -> Option<Outcome> {
        let stopped = |stop| Some(Outcome::stopped(stop));
        match (self.cancel.check(), &mut self.machine) {
            (Err(stop), _) => stopped(stop),
            (_, Machine::Failed(stop)) => stopped(stop.clone()),
            (_, Machine::Portfolio(search)) => {
                search.advance(SLICE, self.limits).transpose().map(Outcome::of)
            }
            (_, Machine::Backward(search, _)) => {
                let outcome = search.advance(SLICE, self.limits).transpose().map(Outcome::of);
                self.recorded.extend(search.take_iterations());
                outcome
            }
        }
    }
}

fn backward(
    problem: &Arc<net::Problem>,
    options: &Options,
    limits: Limits,
) -> Result<Backward, Stop> {
    let pruner = match (options.algorithm, &options.solver) {
        (Algorithm::Backward, _) => Pruner::new(problem, Prune::None),
        (_, None) => Pruner::new(problem, options.prune),
        #[cfg(not(target_arch = "wasm32"))]
        (_, Some((command, counts))) => Pruner::with_solver(
            problem,
            crate::smt::Solver::start(command, &problem.system.relaxed(), *counts, &limits)?,
        ),
        #[cfg(target_arch = "wasm32")]
        (_, Some(_)) => return Err(Stop::Solver("a browser cannot start an SMT solver".into())),
    };
    let usual = (!matches!(pruner, Pruner::None)).then_some(Minbottle::PAPER);
    let mut search = Backward::new(Arc::clone(problem), pruner, options.minbottle.unwrap_or(usual));
    search.set_recording(options.detail == Detail::Markings);
    search.set_max_iterations(options.max_iterations);
    Ok(search)
}
