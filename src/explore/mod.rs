//! Ways to go forward from the start, on a net with any arcs.

mod distance;
mod game;
mod graph;
mod walker;

pub(crate) use distance::Distance;
pub(crate) use game::{Game, Move};
pub use graph::{Acceleration, Census, Edge, Graph, Truth};
pub(crate) use walker::{Gait, Walker};
