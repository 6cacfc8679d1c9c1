//! Results as words for people and as JSON for programs, the same in the CLI and the page.

pub mod certificate;
pub mod chart;
pub mod claims;
pub mod diagram;
pub mod formula;
pub mod graph;
pub mod json;
pub mod prefix;
mod proof;
pub mod properties;
pub mod sharing;
pub mod sheet;
pub mod sizes;
pub mod starvation;
pub mod structure;
pub mod summary;
pub mod table;
pub mod tree;
pub mod words;

pub use proof::{Role, Sentence, explain_evidence, explain_steps, list_amounts, summarise_steps};
