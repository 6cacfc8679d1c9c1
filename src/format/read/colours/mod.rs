//! Symmetric nets (ISO/IEC 15909): tokens have colours, and a transition fires for a binding of its
//! variables.
//!
//! Labels are kept as `syntax` until the declarations, which may come last, are known. `scope` then
//! turns them into `expression`s, `rule` gathers those of one transition, and `unfold` makes an
//! ordinary net from the `bindings` of each rule.

mod arrivals;
mod bindings;
mod expression;
mod high_level;
mod rule;
mod scope;
mod sorts;
mod symmetry;
mod syntax;
mod unfold;

pub use high_level::{HighLevel, Inscription, LabelId, Labels, constant};
pub use rule::{ArcRole, ColouredArc};
pub use syntax::{Syntax, extension, unsupported_colours};
pub use unfold::{ColouredNet, ColouredPlace};
