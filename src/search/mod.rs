//! The paper's Algorithms 1 and 3, and what all searches share.

mod backward;
mod file_order;
mod iteration;
mod outcome;
mod pruner;
mod sharing;
mod shorten;
mod witness;

pub use backward::{Backward, Minbottle};
pub use iteration::{Element, Iteration, Origin, Tally};
pub use outcome::{Engine, Finding, Method, Outcome, Proof, Verdict};
#[cfg(not(target_arch = "wasm32"))]
pub use pruner::External;
pub use pruner::{Prune, Pruner};
pub use sharing::{
    Cut, Handover, Portion, Recording, SharingSearch, TreeIteration, TreeSets, saturated,
};

pub(crate) use file_order::put_in_file_order;
pub(crate) use shorten::{LONGEST_UNROLLED, shorten};
pub(crate) use witness::{WitnessBuilder, fold};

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
    /// How many candidates of the present iteration have had the pruning test.
    pub tested: usize,
    /// How many of those that it has found still await the test.
    pub untested: usize,
}
