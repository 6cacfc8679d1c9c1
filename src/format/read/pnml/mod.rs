//! PNML place/transition nets and symmetric nets, in the dialects of the standard, PIPE, WoPeD,
//! TAPAAL and ProM.
//!
//! `pages` goes through the file as a stream, and hands each node and arc to `elements`, which lists
//! it in a collection. Every part of the file is read, or listed in `harmless`, or reported by
//! `accounting`.

mod accounting;
mod arcs;
mod components;
mod counts;
mod elements;
mod harmless;
mod labels;
mod nodes;
mod pages;
mod positions;
mod token_classes;
mod tools;

pub(super) use accounting::Ledger;
pub(in crate::format) use components::Components;
pub(super) use elements::TIMING;
pub use pages::read;
