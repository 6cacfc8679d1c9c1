//! Weighted Petri nets, their markings, and the coverability problem over them.

mod adjustment;
mod arc;
mod classes;
mod formula;
mod goal;
mod helper;
mod marking;
mod name;
mod node;
mod order;
mod own_places;
mod plain;
mod predecessors;
mod problem;
mod structure;
mod system;
mod target;
mod transition;

pub use adjustment::{Adjustment, Adjustments};
pub use arc::{ArcKey, ArcKind};
pub use classes::{Unlike, Workflow};
pub use formula::{Circuit, Formula, Gate, Literal, Terms, TooLarge};
pub use goal::Goal;
pub use helper::{Capacity, Helper};
pub use marking::{Count, Entry, Marking, Overflow, PlaceId, covers};
pub use name::{Name, family_of};
pub use node::{Layout, Node, Point, halfway};
pub use order::{Notation, OrderSource, VectorOrder};
pub use plain::{PlainNet, PlainProblem, PlainSystem, PlainTransition};
pub use predecessors::Predecessors;
pub use problem::Problem;
pub use structure::{Net, TransitionId};
pub use system::{Initial, System};
pub use target::Target;
pub use transition::{Effect, SpecialArc, Transition};
