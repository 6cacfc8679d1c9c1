//! Looks for a fair run on which an LTL formula fails, among the runs of the automaton of its negation.

mod automaton;
mod product;
mod walks;

pub(super) use automaton::{Automaton, State};
pub(super) use product::{Evidence, search_product};
pub(super) use walks::random_lassos;
