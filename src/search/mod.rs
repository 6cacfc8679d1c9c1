//! The searches. Each is a resumable value: give it some work to do, and get control back.

mod auto;
mod backward;
mod best_first;
mod bound;
mod forward;
mod game;
mod iteration;
mod novelty;
mod outcome;
mod pairs;
mod pruner;
mod reduce;
mod split_sums;
mod walk;
mod witness;

pub use auto::Auto;
pub use backward::{Backward, Minbottle};
pub use bound::{Bound, BoundSearch};
pub use iteration::{Element, Iteration, Origin, Tally};
pub use outcome::{Engine, Finding, Outcome, Verdict};
pub use pruner::{External, Prune, Pruner};

use crate::limits::{Limits, Stop};
use crate::net::Problem;
use std::sync::Arc;

/// About a hundredth of a second of work.
pub const SLICE: u64 = 500_000;

/// Which search to run. Each checks its proof before it answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Every engine in turn, on a reduced net. The fastest on nearly all nets.
    #[default]
    Auto,
    /// Backward search that prunes what is not Q-coverable: the paper's Algorithm 3.
    QCover,
    /// Plain backward search: the paper's Algorithm 1.
    Backward,
    /// Karp–Miller forward search.
    Forward,
}

/// What a search has to show so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Of the paper's loop, where that is what runs.
    pub iteration: Option<usize>,
    /// How many the search holds.
    pub markings: usize,
    /// How many candidates have been pruned.
    pub pruned: usize,
}

pub trait Search {
    /// Does about `work` units of work. The outcome, if any, is checked; stop calling after it.
    fn advance(&mut self, work: u64) -> Option<Outcome>;

    fn progress(&self) -> Progress;

    fn finish(&mut self) -> Outcome {
        loop {
            if let Some(outcome) = self.advance(SLICE) {
                return outcome;
            }
        }
    }
}

pub fn start(
    problem: Arc<Problem>,
    algorithm: Algorithm,
    limits: Limits,
) -> Box<dyn Search + Send> {
    match algorithm {
        Algorithm::Auto => Box::new(Auto::new(problem, limits)),
        Algorithm::Forward => Box::new(Auto::with_engines(problem, &[Engine::Forward], limits)),
        Algorithm::Backward => Box::new(Backward::new(problem, Pruner::None, None, limits)),
        Algorithm::QCover => {
            let pruner = Pruner::new(&problem, Prune::Continuous);
            Box::new(Backward::new(problem, pruner, Some(Minbottle::PAPER), limits))
        }
    }
}

/// Why an engine returned without a proof.
enum Pause {
    /// Its share of work is spent; it can go on.
    Yield,
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Pause {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

/// Counts work in units of roughly 20 ns, the same on every machine.
struct Meter {
    allowed: u64,
    spent: u64,
    limits: Limits,
}

impl Meter {
    fn new(allowed: u64, limits: Limits) -> Self {
        Self { allowed, spent: 0, limits }
    }

    fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    /// Call where the engine's state is whole.
    fn checkpoint(&self) -> Result<(), Pause> {
        if self.spent > self.allowed { Err(Pause::Yield) } else { Ok(()) }
    }
}
