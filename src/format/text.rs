//! What all text formats tolerate: odd spaces, Markdown fences and Unicode forms.

use super::{Diagnostic, Parsed, Span};
use crate::net::Count;
use std::borrow::Cow;

/// White space, and the invisible characters that come with pasted text.
pub fn is_blank(c: char) -> bool {
    if c.is_ascii_graphic() {
        return false;
    }
    c.is_whitespace()
        || matches!(c, '\u{1A}' | '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub fn is_fence(line: &str) -> bool {
    line.starts_with("```") || line.starts_with("~~~")
}

pub fn has_arrow(line: &str) -> bool {
    line.contains("->") || line.contains('→')
}

/// Names are compared in Unicode NFC.
pub fn normalise(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { nfc(name).into() }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
fn nfc(name: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(name).collect()
}

/// A JavaScript host has the tables already, and they are large.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
fn nfc(name: &str) -> String {
    js_sys::JsString::from(name).normalize("NFC").into()
}

/// Blanks out a Markdown fence around the text, keeping every position.
pub fn unfence(text: &str) -> Cow<'_, str> {
    let start = text.len() - text.trim_start_matches(is_blank).len();
    if !is_fence(&text[start..]) {
        return text.into();
    }
    let mut plain = text.to_owned();
    let first = start..text[start..].find(is_line_break).map_or(text.len(), |at| start + at);
    let end = text.trim_end_matches(is_blank).len();
    let last_line = text[..end].rsplit(is_line_break).next().unwrap_or_default();
    let last = end - last_line.trim_start_matches(is_blank).len()..end;
    for line in [first, last].into_iter().filter(|line| is_fence(&text[line.clone()])) {
        plain.replace_range(line.clone(), &" ".repeat(line.len()));
    }
    plain.into()
}

/// Each line's span, without its line break.
pub fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut start = 0;
    text.split_inclusive(is_line_break).map(move |line| {
        let span = start..start + line.trim_end_matches(is_line_break).len();
        start += line.len();
        span
    })
}

pub fn parse_count(digits: &str, span: &Span) -> Parsed<Count> {
    if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
        let found = super::diagnostic::quoted(digits);
        return Err(
            Diagnostic::error(format!("expected a whole number from 0 up, found {found}")).at(span)
        );
    }
    digits.parse().map_err(|_| too_large(span))
}

pub fn too_large(span: &Span) -> Diagnostic {
    Diagnostic::past_limit(format!("this count is past the limit of {}", Count::MAX)).at(span)
}

/// For each byte, whether it lies in one of `ranges`. Looking it up is faster than comparing.
pub const fn byte_table(mut ranges: &[std::ops::RangeInclusive<u8>]) -> [bool; 256] {
    let mut table = [false; 256];
    while let [range, rest @ ..] = ranges {
        let mut byte = *range.start() as usize;
        while byte <= *range.end() as usize {
            table[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    table
}

/// A position in a text, with the moves that all the lexers need.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        // Most tries fail at the first byte, which is much cheaper to compare.
        let rest = &self.text.as_bytes()[self.at..];
        let is_there =
            rest.first() == prefix.as_bytes().first() && rest.starts_with(prefix.as_bytes());
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    pub fn eat_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.eat(prefix))
    }

    pub fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// An error about the word or character that stands here.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let word = self.clone().eat_while(|c| c.is_alphanumeric() || c == '_').len();
        let length = word.max(self.peek().map_or(0, char::len_utf8));
        Diagnostic::expected(what, self.text, &(self.at..self.at + length))
    }
}
