//! The one loop that drives every search, for the library, the command line and the page.

use super::{Answer, Cancel, Detail, Iteration, Options};
use crate::auto::Auto;
use crate::limits::{Limits, Stop};
use crate::net;
use crate::report::json::TraceWriter;
use crate::search::{
    self, Algorithm, Backward, Engine, Minbottle, Outcome, Progress, Prune, Pruner, SLICE,
    Search as _,
};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

/// A search under way. It does nothing between two calls of [`Search::advance`].
pub struct Search {
    problem: Arc<net::Problem>,
    holds_if_covered: Option<bool>,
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
    Backward(Box<Backward>),
    Auto(Box<Auto>),
    /// The SMT solver could not be started.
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
    Search::new(problem, None, options)
}

impl Search {
    pub(super) fn new(
        problem: Arc<net::Problem>,
        holds_if_covered: Option<bool>,
        options: &Options,
    ) -> Self {
        let (limits, cancel) = options.start();
        let machine = match options.algorithm {
            Algorithm::QCover | Algorithm::Backward => backward(&problem, options, limits)
                .map_or_else(Machine::Failed, |search| Machine::Backward(Box::new(search))),
            Algorithm::Auto => Machine::Auto(Box::new(Auto::new(Arc::clone(&problem), limits))),
            Algorithm::Forward => {
                let search = Auto::with_engines(Arc::clone(&problem), &[Engine::Forward], limits);
                Machine::Auto(Box::new(search))
            }
        };
        Self {
            problem,
            holds_if_covered,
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
            let answer =
                |outcome| Answer::new(Arc::clone(&self.problem), outcome, self.holds_if_covered);
            self.answer = outcome.map(answer);
        }
        match (&self.machine, &self.answer) {
            (Machine::Backward(search), _) if self.has_news() => {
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
                    problem: &self.problem,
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
        if let Machine::Backward(search) = &mut self.machine {
            search.set_recording(false);
        }
    }

    /// What the search has to show so far.
    pub fn progress(&self) -> Progress {
        match &self.machine {
            Machine::Backward(search) => search.progress(),
            Machine::Auto(search) => search.progress(),
            Machine::Failed(_) => Progress::default(),
        }
    }

    /// Whether the next [`Self::advance`] tells of an iteration or the answer without working.
    pub fn has_more_to_tell(&self) -> bool {
        self.answer.is_some() || self.has_news()
    }

    fn has_news(&self) -> bool {
        let is_behind = |search: &Backward| self.yielded < search.tallies().len();
        self.detail != Detail::None && matches!(&self.machine, Machine::Backward(s) if is_behind(s))
    }

    fn work(&mut self) -> Option<Outcome> {
        let stopped = |stop| Some(Outcome::stopped(Engine::Backward, stop));
        match (self.cancel.check(), &mut self.machine) {
            (Err(stop), _) => stopped(stop),
            (_, Machine::Failed(stop)) => stopped(stop.clone()),
            (_, Machine::Auto(search)) => search.advance(SLICE),
            (_, Machine::Backward(search)) => {
                let outcome = search.advance(SLICE);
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
            crate::smt::Solver::start(command, problem, *counts, &limits)?,
        ),
        #[cfg(target_arch = "wasm32")]
        (_, Some(_)) => return Err(Stop::Solver("a browser cannot start an SMT solver".into())),
    };
    let usual = (!matches!(pruner, Pruner::None)).then_some(Minbottle::PAPER);
    let mut search =
        Backward::new(Arc::clone(problem), pruner, options.minbottle.unwrap_or(usual), limits);
    search.set_recording(options.detail == Detail::Markings);
    search.set_max_iterations(options.max_iterations);
    Ok(search)
}
