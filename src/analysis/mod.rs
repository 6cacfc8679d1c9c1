//! Questions about a net that take more than one search to answer.

mod bound;
mod properties;
mod structure;

pub use bound::{Bound, BoundSearch};
pub use properties::{
    Basis, Facts, Fate, Finding, Growth, PlaceBound, Property, Reason, Survey, Workflow,
};
pub use structure::{
    Listing, Structure, Weighting, minimal_siphons, place_invariants, transition_invariants,
};
