//! An attribute, which remembers whether it has been read.

use super::tidy;
use std::borrow::Cow;
use std::cell::Cell;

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

    /// One whose value has no white space and nothing to decode.
    pub fn plain(name: &'a str, value: &'a str) -> Self {
        Self { is_tidy: true, ..Self::new(name, value.into()) }
    }

    #[inline]
    pub fn is(&self, name: &str) -> bool {
        !self.is_foreign && self.name.eq_ignore_ascii_case(name)
    }

    pub fn tidy_value(&self) -> Cow<'a, str> {
        if self.is_tidy { self.value.clone() } else { tidy(&self.value) }
    }
}
