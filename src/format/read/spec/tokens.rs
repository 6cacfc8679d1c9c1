//! The words, numbers and signs of a `.spec`.

use crate::format::text::{Cursor, byte_table, is_blank, is_line_break, parse_count};
use crate::format::{Parsed, Span};
use crate::net::Count;

/// A table, since most of the time of reading goes into finding where words end.
const IS_IN_WORD: [bool; 256] = byte_table(&[b'0'..=b'9', b'A'..=b'Z', b'a'..=b'z', b'_'..=b'_']);

pub struct SpecTokens<'a> {
    /// Always at the start of a token.
    pub cursor: Cursor<'a>,
}

impl<'a> SpecTokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { cursor: Cursor { text, at: 0 } };
        tokens.skip();
        tokens
    }

    /// Passes blanks and comments. Nearly always that is one space or nothing, which is tried first.
    #[inline(always)]
    pub fn skip(&mut self) {
        let bytes = self.cursor.text.as_bytes();
        self.cursor.at += usize::from(bytes.get(self.cursor.at) == Some(&b' '));
        if !matches!(bytes.get(self.cursor.at), Some(b'$'..=b'~')) {
            self.skip_further();
        }
    }

    #[inline(never)]
    fn skip_further(&mut self) {
        loop {
            match self.cursor.text.as_bytes().get(self.cursor.at) {
                Some(b' ' | b'\n' | b'\t' | b'\r') => self.cursor.at += 1,
                Some(b'#') => drop(self.cursor.eat_while(|c| !is_line_break(c))),
                Some(b'!'..=b'~') | None => return,
                Some(_) if self.cursor.eat_while(is_blank).is_empty() => return,
                Some(_) => {}
            }
        }
    }

    #[inline(always)]
    pub fn eat(&mut self, spellings: &[&str]) -> bool {
        let is_there = self.cursor.eat_any(spellings);
        if is_there {
            self.skip();
        }
        is_there
    }

    #[inline(always)]
    pub fn require(&mut self, spellings: &[&str], what: &str) -> Parsed<()> {
        if self.eat(spellings) { Ok(()) } else { Err(self.cursor.expected(what)) }
    }

    pub fn peek_word(&self) -> &'a str {
        let rest = self.cursor.rest();
        let ascii = rest.bytes().position(|b| !IS_IN_WORD[usize::from(b)]).unwrap_or(rest.len());
        if rest.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
            return &rest[..ascii];
        }
        let is_foreign = |c: char| !c.is_ascii() && !is_blank(c) && !"≥≤→’′−".contains(c);
        self.cursor.clone().eat_while(|c| c.is_ascii_alphanumeric() || c == '_' || is_foreign(c))
    }

    pub fn word(&mut self) -> (&'a str, Span) {
        let (word, start) = (self.peek_word(), self.cursor.at);
        self.cursor.at += word.len();
        self.skip();
        (word, start..start + word.len())
    }

    pub fn is_at_number(&self) -> bool {
        self.cursor.rest().starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn number(&mut self) -> Parsed<Count> {
        if !self.is_at_number() {
            return Err(self.cursor.expected("a number"));
        }
        let (digits, span) = self.word();
        parse_count(digits, &span)
    }

    /// Spares looking up a name that has just been looked up.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let next = self.cursor.rest().strip_prefix(word).and_then(|rest| rest.bytes().next());
        let is_there = matches!(next, Some(b' ' | b'+' | b'-'));
        if is_there {
            self.cursor.at += word.len();
            self.skip();
        }
        is_there
    }

    pub fn interval(&mut self) -> Parsed<[Count; 2]> {
        self.require(&["["], "`[`")?;
        let least = self.number()?;
        self.require(&[","], "`,`")?;
        let most = self.number()?;
        self.require(&["]"], "`]`")?;
        Ok([least, most])
    }
}
