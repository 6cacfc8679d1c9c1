//! Where in a text a diagnostic points.

use super::Diagnostic;

impl Diagnostic {
    /// One line, with its place in `text`.
    pub fn located(&self, text: &str) -> String {
        Locator::new(text).describe(self)
    }
}

/// Turns offsets into lines and columns. Offsets in rising order cost one pass over the text.
pub struct Locator<'a> {
    text: &'a str,
    at: Position,
}

/// An offset, with its line and column.
#[derive(Clone, Copy)]
pub struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Default for Position {
    fn default() -> Self {
        Self { offset: 0, line: 1, column: 1 }
    }
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::resume(text, Position::default())
    }

    /// Goes on from where an earlier locator of this text stood.
    pub fn resume(text: &'a str, at: Position) -> Self {
        Self { text, at }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn position(&self) -> Position {
        self.at
    }

    /// The line and the column, each from 1. Nothing if `offset` is no place in the text.
    pub fn find(&mut self, offset: usize) -> Option<(usize, usize)> {
        if offset < self.at.offset {
            *self = Self::new(self.text);
        }
        let mut previous = self.text[..self.at.offset].chars().next_back();
        for c in self.text.get(self.at.offset..offset)?.chars() {
            match c {
                '\n' if previous == Some('\r') => {}
                '\n' | '\r' => {
                    self.at.line += 1;
                    self.at.column = 1;
                }
                _ => self.at.column += 1,
            }
            previous = Some(c);
        }
        self.at.offset = offset;
        Some((self.at.line, self.at.column))
    }

    /// The diagnostic on one line, with its place.
    pub fn describe(&mut self, diagnostic: &Diagnostic) -> String {
        match diagnostic.span.as_ref().and_then(|span| self.find(span.start)) {
            Some((line, column)) => format!("line {line}, column {column}: {diagnostic}"),
            None => diagnostic.to_string(),
        }
    }
}
