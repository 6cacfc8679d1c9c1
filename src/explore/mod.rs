//! Ways to go forward from the start, on a net with any arcs.
//!
//! Searches that keep their markings use the state space in `space/`. Those that follow one run
//! at a time use the token game, which changes a single marking in place and can undo that.

mod distance;
mod game;
mod graph;
pub mod prefix;
mod space;
mod walker;

pub(crate) use distance::Distance;
pub(crate) use game::{Game, Move};
pub use graph::{Census, Components, Edge, Graph, Truth};
pub use space::{Acceleration, Arrival, MarkingId};
pub(crate) use space::{Ancestor, MarkingStore, SearchTree, StateSpace, certified, size};
pub(crate) use walker::{Policy, Walker};
