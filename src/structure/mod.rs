//! What the arcs say of a net without any search: its invariants, siphons, traps and processes.

mod closed;
mod enumeration;
mod invariants;
mod processes;
mod semiflows;
mod siphons;

pub use enumeration::Enumeration;
pub use invariants::{
    Structure, Weighting, minimal_siphons, place_invariants, transition_invariants,
};
pub use processes::{Lane, LaneId, Processes, StatedLane};

pub(crate) use closed::{Closed, Kind};
pub(crate) use siphons::MinimalSets;
