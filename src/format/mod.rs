//! Reads and writes the files that nets come in. Whatever cannot be read exactly is refused.

pub mod decode;
mod diagnostic;
mod document;
mod families;
mod kind;
pub mod latex;
pub mod limits;
mod locator;
mod names;
mod query;
mod read;
mod table;
mod text;
mod write;
mod xml;

pub use diagnostic::{Diagnostic, Severity, Span, Topic};
pub use document::{ClaimLine, Document, Unfolded};
pub use kind::Format;
pub use locator::{Locator, Position};
pub use names::{Names, complement_name};
pub use query::{Query, Question, has_stored_queries, is_query, read_queries};
pub use read::petri::Parameter;
pub use read::{detect, petri, read, with_parameter};
pub use text::normalise;
pub use write::petri::write as write_petri;
pub use write::svg::xml as xml_text;
pub use write::{Written, write};

type Parsed<T> = Result<T, Diagnostic>;

#[cfg(test)]
pub(crate) fn problem(text: &str) -> crate::net::Problem {
    read(text, None).unwrap().problem().unwrap()
}
