//! The `.petri` notation: what a person types in a lecture. `docs/formats.md` has the grammar.

mod goal;
mod lexer;
mod reader;
mod spelling;
mod target;

pub use goal::read_goal;
pub use reader::{Outline, StatementKind, read, read_with_outline};
pub use spelling::{spell, spell_initial, spell_side, spell_target};
pub use target::read_target;
