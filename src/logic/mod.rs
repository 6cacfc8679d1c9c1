//! Questions about markings and runs, as the user wrote them.
//!
//! A [`Condition`] is what a reader parsed, with nothing simplified. Everything else is derived from
//! it: its minimal markings, its formula in normal form, and the form that the engines are given.
//! Edits change the condition, and proofs are checked against it.

mod condition;
mod minimal;
mod renumbering;
mod stated;
mod temporal;
mod translation;

pub use condition::{Comparison, Condition, Relation, Sum, Term};
pub use minimal::{MOST_ENTRIES, MOST_MARKINGS};
pub use renumbering::Renumbering;
pub use stated::{ListingLimit, StatedTarget};
pub use temporal::{Claim, Fairness, Logic, Reachability, Strength, Temporal};
