//! The methods that `auto` chooses among, one to a file or folder, and what they start from.

pub mod best_first;
pub mod cases;
pub mod chase;
pub mod counter_abstraction;
pub mod exhaustive;
pub mod forward;
pub mod fractions;
mod instance;
mod knowledge;
pub mod nearest;
pub mod novelty;
pub mod pair_search;
mod pairs;
mod plan;
mod pursuit;
pub mod recall;
pub mod reduce;
pub mod reversed;
mod sightings;
pub mod special;
mod split_sums;
pub mod steered;
pub mod walk;

pub use instance::{Instance, PlainInstance};
pub use knowledge::SharedSystem;

use crate::certificate::Certificate;
use crate::limits::{Meter, Pause};
use crate::search::Method;

/// A resumable engine. Its proof speaks of the user's net, and is not checked yet.
pub trait Prover: Send {
    /// Works until the meter runs out. Must spend some work before it yields, and is not called
    /// again after anything else.
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause>;

    /// What found its proof, where its row of the table does not say.
    fn method(&self) -> Option<Method> {
        None
    }

    /// Whether it ends with a verdict on every input, given time and memory.
    fn is_complete(&self) -> bool {
        false
    }

    /// How many it holds.
    fn markings(&self) -> usize {
        0
    }

    fn bytes(&self) -> usize {
        0
    }

    /// The likely work of its next turn, if that is long and cannot be interrupted.
    fn next_long_step(&self) -> u64 {
        0
    }
}

/// An engine that needs no state of its own.
impl<F: FnMut(&mut Meter) -> Result<Certificate, Pause> + Send> Prover for F {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        self(meter)
    }
}
