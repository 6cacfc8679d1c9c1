//! LoLA's place/transition nets.

use super::diagnostic::quoted;
use super::draft::Draft;
use super::text::{Cursor, is_blank, parse_count};
use super::{Diagnostic, Document, Format, Parsed, Span};
use crate::net::Entry;

pub const KEYWORDS: [&str; 9] =
    ["PLACE", "SAFE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE", "STRONG", "WEAK", "FAIR"];

pub fn is_name_char(c: char) -> bool {
    !is_blank(c) && !matches!(c, ',' | ';' | ':' | '(' | ')' | '{' | '}')
}

/// Words and single punctuation marks, which nets and formulas share.
#[derive(Clone)]
pub struct Words<'a> {
    cursor: Cursor<'a>,
    pub word: &'a str,
    pub span: Span,
    comments: Vec<Span>,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let mut words =
            Self { cursor: Cursor { text, at: 0 }, word: "", span: 0..0, comments: Vec::new() };
        words.advance()?;
        Ok(words)
    }

    /// Returns the current word, and moves past it.
    pub fn advance(&mut self) -> Parsed<(&'a str, Span)> {
        let (cursor, current) = (&mut self.cursor, (self.word, self.span.clone()));
        cursor.eat_while(is_blank);
        while let Some((opener, closer)) =
            [("{", "}"), ("/*", "*/")].into_iter().find(|pair| cursor.eat(pair.0))
        {
            let unclosed = || {
                Diagnostic::error("this comment is never closed")
                    .at(&(cursor.at - opener.len()..cursor.at))
            };
            let length = cursor.rest().find(closer).ok_or_else(unclosed)?;
            self.comments.push(cursor.at..cursor.at + length);
            cursor.at += length + closer.len();
            cursor.eat_while(is_blank);
        }
        let start = cursor.at;
        if cursor.eat_while(is_name_char).is_empty() {
            cursor.at += cursor.peek().map_or(0, char::len_utf8);
        }
        (self.word, self.span) = (&cursor.text[start..cursor.at], start..cursor.at);
        Ok(current)
    }

    pub fn is(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|word| word.eq_ignore_ascii_case(self.word))
    }

    pub fn eat(&mut self, spellings: &[&str]) -> Parsed<bool> {
        Ok(self.is(spellings) && self.advance().map(|_| true)?)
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
    fn is_followed_by(&self, marks: &[char]) -> bool {
        self.cursor.rest().trim_start_matches(is_blank).starts_with(marks)
    }
}

pub fn read(text: &str) -> Parsed<Document> {
    let (mut words, mut draft) = (Words::new(text)?, Draft::default());
    if words.is(&["SORT", "CONSTANT", "FUNCTION"]) {
        let help = "its tokens have colours; unfold it to a place/transition net first";
        return Err(Diagnostic::error("a high-level net is not supported")
            .at(&words.span)
            .help(help));
    }
    words.require("PLACE")?;
    while !words.is(&["MARKING"]) || (words.word != "MARKING" && words.is_followed_by(&[','])) {
        places(&mut words, &mut draft)?;
    }
    words.advance()?;
    let span = words.span.clone();
    for (place, count) in entries(&mut words, &draft)? {
        draft.add_tokens(place, count, &span)?;
    }
    while !words.word.is_empty() {
        words.require("TRANSITION")?;
        let (name, span) = words.name("the name of a transition")?;
        let index = draft.transition(Some(name), &span)?;
        // Fairness speaks of infinite runs, and covering takes a finite one.
        if words.eat(&["STRONG", "WEAK"])? {
            words.require("FAIR")?;
        }
        words.require("CONSUME")?;
        draft.transitions[index].pre = entries(&mut words, &draft)?;
        words.require("PRODUCE")?;
        draft.transitions[index].post = entries(&mut words, &draft)?;
    }
    words.comments.iter().for_each(|span| draft.comment(&text[span.clone()], span));
    draft.finish(Format::Lola)
}

fn places(words: &mut Words, draft: &mut Draft) -> Parsed<()> {
    // `SAFE k:` tells LoLA how many bits to store; it is no capacity.
    if words.is(&["SAFE"]) && !words.is_followed_by(&[',', ';']) {
        words.advance()?;
        if words.word != ":" {
            let (digits, span) = words.advance()?;
            parse_count(digits, &span)?;
        }
        words.require(":")?;
    }
    list(words, |words| {
        let (name, span) = words.name("the name of a place")?;
        if draft.find_place(name).is_some() {
            return Err(
                Diagnostic::error(format!("there is already a place {}", quoted(name))).at(&span)
            );
        }
        draft.place(name, &span).map(drop)
    })
}

fn entries(words: &mut Words, draft: &Draft) -> Parsed<Vec<Entry>> {
    let mut entries = Vec::new();
    list(words, |words| {
        let (name, span) = words.name("the name of a place")?;
        let place = draft.declared_place(name, &span)?;
        let count = if words.eat(&[":"])? {
            words.advance().and_then(|(n, span)| parse_count(n, &span))?
        } else {
            1
        };
        entries.push((place, count));
        Ok(())
    })?;
    Ok(entries)
}

fn list<'a>(
    words: &mut Words<'a>,
    mut item: impl FnMut(&mut Words<'a>) -> Parsed<()>,
) -> Parsed<()> {
    while !words.eat(&[";"])? {
        item(words)?;
        if !words.eat(&[","])? && words.word != ";" {
            return Err(words.expected("`,` or `;`"));
        }
    }
    Ok(())
}
