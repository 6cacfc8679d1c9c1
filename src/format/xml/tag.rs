//! The name of an element, and where it stands.

use crate::format::Span;

/// The start of an element.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    /// Without its prefix, unless it is foreign.
    pub name: &'a str,
    /// Whether it belongs to another namespace than the document's.
    pub is_foreign: bool,
    pub(super) written: &'a str,
    pub(super) at: usize,
}

impl Tag<'_> {
    pub fn is(&self, name: &str) -> bool {
        !self.is_foreign && self.name.eq_ignore_ascii_case(name)
    }

    /// The `<name` that opens the element.
    pub fn span(&self) -> Span {
        self.at..self.at + 1 + self.written.len()
    }
}
