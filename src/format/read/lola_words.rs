//! The lexer of LoLA's nets and formulas.
//!
//! The two versions of LoLA disagree on a line such as `{ a } p { b }`. In LoLA 2 a comment runs to
//! the line's last `}`, and hides `p`. Here `p` is read, and kept so that the reader can warn of it.

use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, is_blank, is_line_break};
use crate::format::{Diagnostic, Parsed, Span};

pub const KEYWORDS: [&str; 9] =
    ["PLACE", "SAFE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE", "STRONG", "WEAK", "FAIR"];

pub const BETWEEN_COMMENTS: &str =
    "this stands between two `{ }` comments on one line: LoLA 1 reads it, and LoLA 2 does not";

pub fn is_name_char(c: char) -> bool {
    !is_blank(c) && !matches!(c, ',' | ';' | ':' | '(' | ')' | '{' | '}')
}

/// Words and single punctuation marks, which nets and formulas share.
#[derive(Clone)]
pub struct Words<'a> {
    cursor: Cursor<'a>,
    pub word: &'a str,
    pub span: Span,
    pub(super) comments: Vec<Span>,
    /// The first word on this line that follows a `{ }` comment.
    after_comment: Option<Span>,
    /// The first such word that another `{ }` comment follows on its line.
    pub between_comments: Option<Span>,
    pub previous_end: usize,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let mut words = Self {
            cursor: Cursor { text, at: 0 },
            word: "",
            span: 0..0,
            comments: Vec::new(),
            after_comment: None,
            between_comments: None,
            previous_end: 0,
        };
        words.advance()?;
        Ok(words)
    }

    /// Returns the current word, and moves past it.
    pub fn advance(&mut self) -> Parsed<(&'a str, Span)> {
        let current = (self.word, self.span.clone());
        self.previous_end = self.span.end;
        let follows_comment = self.skip_comments()?;
        let (start, cursor) = (self.cursor.at, &mut self.cursor);
        if cursor.eat_while(is_name_char).is_empty() {
            cursor.at += cursor.peek().map_or(0, char::len_utf8);
        }
        (self.word, self.span) = (&cursor.text[start..cursor.at], start..cursor.at);
        if follows_comment {
            self.after_comment.get_or_insert(self.span.clone());
        }
        Ok(current)
    }

    /// Returns whether it passed a `{ }` comment on the line of the next word.
    fn skip_comments(&mut self) -> Parsed<bool> {
        let mut follows_comment = false;
        loop {
            if self.cursor.eat_while(is_blank).contains(is_line_break) {
                (follows_comment, self.after_comment) = (false, None);
            }
            let (start, cursor) = (self.cursor.at, &mut self.cursor);
            let Some((opener, closer)) =
                [("{", "}"), ("/*", "*/")].into_iter().find(|(opener, _)| cursor.eat(opener))
            else {
                return Ok(follows_comment);
            };
            let unclosed =
                || Diagnostic::error("this comment is never closed").at(&(start..cursor.at));
            cursor.at += cursor.rest().find(closer).ok_or_else(unclosed)? + closer.len();
            if opener == "{" {
                // A `}` that closes nothing else belongs to this comment.
                let mut ahead = cursor.clone();
                ahead.eat_while(|c| !matches!(c, '{' | '}') && !is_line_break(c));
                while ahead.eat("}") {
                    cursor.at = ahead.at;
                    ahead.eat_while(|c| !matches!(c, '{' | '}') && !is_line_break(c));
                }
                self.between_comments = self.between_comments.take().or(self.after_comment.take());
                follows_comment = true;
            }
            self.comments.push(start + opener.len()..cursor.at - closer.len());
            if cursor.text[start..cursor.at].contains(is_line_break) {
                (follows_comment, self.after_comment) = (false, None);
            }
        }
    }

    /// The text from `start` to the end of the last word that was passed.
    pub fn since(&self, start: usize) -> &'a str {
        &self.cursor.text[start..self.previous_end]
    }

    pub fn is(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|word| word.eq_ignore_ascii_case(self.word))
    }

    pub fn eat(&mut self, spellings: &[&str]) -> Parsed<bool> {
        let is_there = self.is(spellings);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    pub fn require(&mut self, word: &str) -> Parsed<()> {
        if self.eat(&[word])? { Ok(()) } else { Err(self.expected(&quoted(word))) }
    }

    pub fn name(&mut self, what: &str) -> Parsed<(&'a str, Span)> {
        if self.word.starts_with(is_name_char) { self.advance() } else { Err(self.expected(what)) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::expected(what, self.cursor.text, &self.span)
    }

    /// Whether the word after this one starts with one of these marks.
    pub fn is_followed_by(&self, marks: &[char]) -> bool {
        self.cursor.rest().trim_start_matches(is_blank).starts_with(marks)
    }
}
