//! The `.petri` notation: what a person types in a lecture. `docs/notation.md` has the grammar.

mod advice;
mod claim;
mod claim_spelling;
mod clauses;
mod condition_spelling;
mod doubts;
mod drawing;
mod family;
mod goal;
mod labels;
mod lanes;
mod lexer;
mod outline;
mod places;
mod reader;
mod spelling;
mod start;
mod statements;
mod target;
mod target_spelling;
mod vector;

pub use claim::read_claim;
pub use claim_spelling::{spell_fairness, spell_formula};
pub use condition_spelling::spell_condition;
pub use drawing::spell_layout;
pub use family::{
    LineKind, Parameter, is_family, is_shorter_than, parameters, with_parameter, with_values,
    written_out,
};
pub use goal::read_goal;
pub use labels::spell_label;
pub use lexer::is_name_char;
pub use outline::{FamilyMention, Mention, Outline, OutlinedStatement, StatementKind, TargetLine};
pub use places::read_places;
pub use reader::{read, read_with_outline};
pub use spelling::{spell, spell_anywhere, spell_arcs, spell_arcs_over, spell_initial, spell_side};
pub use target::{outline_target, read_target, read_target_with_warnings};
pub use target_spelling::{spell_any_target, spell_target};

use crate::format::{Names, Parsed};
use crate::net::{Initial, PlaceId};
use std::collections::BTreeMap;

/// Reads a start that is typed beside a net.
pub fn read_start(text: &str, names: &Names) -> Parsed<BTreeMap<PlaceId, Initial>> {
    start::read(text, names).map_err(|error| advice::on_start(error, text, names))
}
