//! The coverability problem.

use super::{Initial, Marking, Net, System};
use serde::{Deserialize, Serialize};
use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub system: System,
    /// Alternatives, pairwise incomparable: covering any one makes the net unsafe.
    pub targets: Vec<Marking>,
}

impl Problem {
    pub fn new(net: Net, initial: Vec<Initial>, targets: Vec<Marking>) -> Self {
        Self { system: System { net, initial }, targets }
    }
}

impl Deref for Problem {
    type Target = System;

    fn deref(&self) -> &System {
        &self.system
    }
}

impl DerefMut for Problem {
    fn deref_mut(&mut self) -> &mut System {
        &mut self.system
    }
}
