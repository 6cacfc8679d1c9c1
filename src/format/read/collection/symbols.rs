//! Ids by their numbers. Arcs are most of a file, and this keeps them small.

use crate::format::read::name_table::NameTable;
use crate::format::text::normalise;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Symbols<'a> {
    texts: Vec<Cow<'a, str>>,
    table: NameTable,
}

impl<'a> Symbols<'a> {
    pub fn intern(&mut self, text: Cow<'a, str>) -> Symbol {
        let text = if text.is_ascii() { text } else { normalise(&text).into_owned().into() };
        self.find(&text).unwrap_or_else(|| {
            self.table.insert(&text, self.texts.len());
            self.texts.push(text);
            Symbol(self.texts.len() as u32 - 1)
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.table.find(text, |index| self.texts[index] == text).map(|index| Symbol(index as u32))
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }
}
