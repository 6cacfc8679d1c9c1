//! An element's attributes, and a short cut through those that need no decoding.

use super::tidy;
use std::borrow::Cow;
use std::cell::Cell;

/// The standard's elements have no more, and looking for a repeated one stays cheap.
const MOST_PLAIN: usize = 8;

pub(super) struct Attribute<'a> {
    pub name: &'a str,
    pub value: Cow<'a, str>,
    pub is_foreign: bool,
    pub is_read: Cell<bool>,
    is_tidy: bool,
}

impl<'a> Attribute<'a> {
    pub fn new(name: &'a str, value: Cow<'a, str>) -> Self {
        Self { name, value, is_foreign: false, is_read: Cell::new(false), is_tidy: false }
    }

    #[inline]
    pub fn is(&self, name: &str) -> bool {
        !self.is_foreign && self.name.eq_ignore_ascii_case(name)
    }

    pub fn tidy_value(&self) -> Cow<'a, str> {
        if self.is_tidy { self.value.clone() } else { tidy(&self.value) }
    }
}

/// Reads what follows a tag's name, if it is a few distinct ` name="value"` with no prefix, entity
/// or white space in them. Large files hold little else. All other tags are left to the parser.
pub(super) fn read_plain<'a>(mut rest: &'a str, into: &mut Vec<Attribute<'a>>) -> Option<()> {
    while !matches!(rest, "" | " ") {
        rest = rest.strip_prefix(' ')?;
        let (name, after) = rest.split_at(rest.bytes().position(|b| !b.is_ascii_lowercase())?);
        rest = after.strip_prefix("=\"")?;
        let (value, after) = rest.split_at(rest.bytes().position(|b| !IS_PLAIN[usize::from(b)])?);
        rest = after.strip_prefix('"')?;
        let is_repeated = into.iter().any(|earlier| earlier.name.bytes().eq(name.bytes()));
        if matches!(name, "" | "xmlns") || is_repeated || into.len() == MOST_PLAIN {
            return None;
        }
        into.push(Attribute { is_tidy: true, ..Attribute::new(name, value.into()) });
    }
    Some(())
}

/// For each byte, whether it stands for itself in a value.
const IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!');
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'"' | b'&');
        byte += 1;
    }
    table
};
