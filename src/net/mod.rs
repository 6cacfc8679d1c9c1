//! Weighted Petri nets, their markings, and the coverability problem over them.

mod goal;
mod marking;
mod order;
mod problem;
mod structure;

pub use goal::Goal;
pub use marking::{Count, Entry, Marking, Overflow, PlaceId, covers};
pub use order::{OrderSource, VectorOrder};
pub use problem::{Initial, Problem};
pub use structure::{Name, Net, Transition, TransitionId};
