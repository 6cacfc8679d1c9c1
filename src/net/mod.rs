//! Weighted Petri nets, their markings, and the coverability problem over them.

mod formula;
mod goal;
mod marking;
mod node;
mod order;
mod problem;
mod sorting;
mod structure;
mod system;
mod target;

pub use formula::{Circuit, Formula, Gate, Literal, Terms};
pub use goal::Goal;
pub use marking::{Count, Entry, Marking, Overflow, PlaceId, covers};
pub use node::{Adjustment, Adjustments, ArcKey, Layout, Node, Point, halfway};
pub use order::{Notation, OrderSource, VectorOrder};
pub use problem::Problem;
pub use sorting::SortStably;
pub use structure::{Name, Net, Transition, TransitionId};
pub use system::{Initial, System};
pub use target::Target;
