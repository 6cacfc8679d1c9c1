//! A question in its inner form, as a problem, its searches and their answers share it.

use crate::engines::SharedSystem;
use crate::logic::StatedTarget;
use crate::net::{self, System};
use crate::structure::{Processes, StatedLane};
use std::sync::Arc;

#[derive(Debug)]
pub(super) struct Posed {
    pub shared: SharedSystem,
    pub target: StatedTarget,
    /// For a target that a formula gave: whether reaching it makes the formula hold.
    pub holds_if_reached: Option<bool>,
    pub lanes: Vec<StatedLane>,
}

impl Posed {
    pub fn system(&self) -> &System {
        self.shared.system()
    }

    pub fn processes(&self) -> Processes {
        Processes::find(self.system(), &self.lanes)
    }

    /// The coverability problem, if the target is upward-closed and has not too many markings.
    pub fn coverability(&self) -> Option<Arc<net::Problem>> {
        let targets = self.target.expanded().markings()?.to_vec();
        Some(Arc::new(net::Problem { system: self.system().clone(), targets }))
    }
}
