//! One pass of the backward search, as data.

use crate::continuous::Reason;
use crate::net::{Marking, TransitionId};
use serde::{Deserialize, Serialize};

/// A marking that the backward search met.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Element {
    /// Unique within a run, and the same in every run of one problem with the same settings.
    pub id: u32,
    pub marking: Marking,
    pub origin: Origin,
}

impl AsRef<Marking> for Element {
    fn as_ref(&self) -> &Marking {
        &self.marking
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// The problem's target with this index.
    Target(u32),
    /// Firing `transition` here covers the element `parent`.
    Predecessor { parent: u32, transition: TransitionId },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Iteration {
    pub added: Vec<Element>,
    /// Left the basis because something smaller came.
    pub removed: Vec<Element>,
    /// Held back by minbottle.
    pub deferred: Vec<Element>,
    /// The reason is missing when an external solver refuted the marking.
    pub pruned: Vec<(Element, Option<Reason>)>,
}

/// The candidates of one iteration, counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// They entered the basis.
    pub added: usize,
    /// Minbottle held them back.
    pub deferred: usize,
    /// They can never be covered, and were met for the first time.
    pub pruned: usize,
}
