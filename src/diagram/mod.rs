//! Decision diagrams: sets of markings that are far too large to list.
//!
//! A set is a graph with a level for each place. Each path from its root to the end spells one
//! marking, since an edge says how many tokens the place of its level holds. Equal parts are stored
//! once, so 10²⁰ markings may take a few thousand nodes. The literature calls this a multi-valued
//! decision diagram when it holds the reachable markings, and a sharing tree when it holds a basis.
//!
//! Each operation is an `async` function, to be run in a [`Coroutine`](crate::limits::Coroutine).
//! None recurses, so the number of levels is not limited by the stack.

mod apply;
mod basis;
mod cache;
mod call;
mod firing;
mod firing_net;
mod forest;
mod measures;
mod node;
mod order;
mod race;
mod reachable;
mod rehearsal;
mod rules;
mod saturation;
mod select;
mod sets;
mod sum_filter;
#[cfg(test)]
mod tests;
mod transitions;
mod upward;

pub use forest::Forest;
pub use measures::Size;
pub use node::{Edge, Level, Node};
pub use order::{Order, quick_order};
pub use race::Race;
pub use reachable::{GraphCounts, Reachable};
pub use rules::Rule;
