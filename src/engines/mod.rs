//! The methods that `auto` chooses among, one to a file or folder, and what they start from.

pub mod best_first;
pub mod cases;
pub mod counter_abstraction;
pub mod exhaustive;
pub mod forward;
pub mod fractions;
mod hashed_tree;
mod instance;
mod knowledge;
pub mod means_ends;
pub mod nearest;
pub mod novelty;
pub mod pair_search;
mod pairs;
mod realisation;
pub mod recall;
pub mod reduce;
mod regression;
pub mod reversed;
pub mod saturation;
pub mod special;
mod split_sums;
pub mod steered;
pub mod walk;

pub use instance::{Instance, PlainInstance};
pub use knowledge::SharedSystem;

use crate::certificate::Certificate;
use crate::limits::{Meter, Pause, Resumable};
use crate::net::Target;
use crate::search::{Method, Proof};

/// An engine. Its proof speaks of the user's net, and is not checked yet.
pub trait Prover: Resumable<Output = Certificate> {
    /// What found its proof, where its row of the table does not say.
    fn method(&self) -> Option<Method> {
        None
    }

    /// Whether it ends with a verdict on every input, given time and memory.
    fn is_complete(&self) -> bool {
        false
    }

    /// How many markings it holds.
    fn markings(&self) -> usize {
        0
    }

    /// The likely work of its next turn, if that is long and cannot be interrupted.
    fn next_long_step(&self) -> u64 {
        0
    }
}

/// An engine that is small enough to be a closure.
pub struct FromFn<F>(pub F);

impl<F: FnMut(&mut Meter) -> Result<Certificate, Pause> + Send> Resumable for FromFn<F> {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        self.0(meter)
    }
}

impl<F: FnMut(&mut Meter) -> Result<Certificate, Pause> + Send> Prover for FromFn<F> {}

/// Starts a whole portfolio on another net, or for another target. The engines that ask such
/// questions are handed this, since the portfolio is a layer above them.
pub type StartSearch = fn(&SharedSystem, Target) -> Box<dyn Resumable<Output = Proof>>;
