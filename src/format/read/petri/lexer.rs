//! Tokens of the `.petri` notation, with one of lookahead.

use crate::format::text::{Cursor, is_blank, is_line_break, parse_count};
use crate::format::{Diagnostic, Parsed, Span};
use crate::logic::Relation;
use crate::net::Count;
use std::borrow::Cow;

#[derive(Clone, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    Quoted(String),
    /// Digits, perhaps with a decimal point.
    Number(&'a str),
    Relation(Relation),
    Arrow,
    Symbol(char),
    EndOfLine,
    End,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    cursor: Cursor<'a>,
    pub token: Token<'a>,
    pub span: Span,
    /// Where the token before this one ended.
    pub previous_end: usize,
}

pub const RELATIONS: [(&[&str], Relation); 6] = [
    (&[">=", "≥"], Relation::AtLeast),
    (&["<=", "≤"], Relation::AtMost),
    (&["!=", "≠"], Relation::Unequal),
    (&["==", "="], Relation::Equal),
    (&[">"], Relation::Above),
    (&["<"], Relation::Below),
];

pub fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || c == '_'
        || !(is_blank(c) || c.is_control() || "#,:;+()<>=*/!&|\"“”≥≤≠→∧∨¬×·⋅".contains(c))
}

pub fn is_name_start(c: char) -> bool {
    is_name_char(c) && !matches!(c, '0'..='9' | '-' | '−' | '–' | '.')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Parsed<Self> {
        let mut lexer =
            Self { cursor: Cursor { text, at }, token: Token::End, span: at..at, previous_end: at };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn advance(&mut self) -> Parsed<()> {
        self.previous_end = self.span.end;
        self.cursor.eat_while(|c| is_blank(c) && !is_line_break(c));
        if self.cursor.eat("#") {
            self.cursor.eat_while(|c| !is_line_break(c));
        }
        let start = self.cursor.at;
        self.token = self.scan()?;
        self.span = start..self.cursor.at;
        Ok(())
    }

    pub fn eat(&mut self, token: &Token) -> Parsed<bool> {
        let is_there = self.token == *token;
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    pub fn eat_symbol(&mut self, symbol: char) -> Parsed<bool> {
        self.eat(&Token::Symbol(symbol))
    }

    /// Whether the text from this token on starts so. A sign such as `<>` is no token of its own.
    pub fn starts_with(&self, sign: &str) -> bool {
        self.cursor.text[self.span.start..].starts_with(sign)
    }

    /// Goes past a sign that the text starts with.
    pub fn skip(&mut self, sign: &str) -> Parsed<()> {
        self.span.end = self.span.start + sign.len();
        self.cursor.at = self.span.end;
        self.advance()
    }

    pub fn require(&mut self, token: &Token, what: &str) -> Parsed<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn is_word(&self, keyword: &str) -> bool {
        matches!(self.token, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.token, Token::Word(_) | Token::Quoted(_))
    }

    /// Whether `p[*]` stands here.
    pub fn is_family(&self) -> bool {
        matches!(self.token, Token::Word(word) if word.contains('*'))
    }

    pub fn is_at_end_of_line(&self) -> bool {
        matches!(self.token, Token::EndOfLine | Token::End)
    }

    pub fn is_followed_by(&self, symbol: char) -> bool {
        self.cursor
            .rest()
            .trim_start_matches(|c| is_blank(c) && !is_line_break(c))
            .starts_with(symbol)
    }

    /// The lexer one token on.
    pub fn peek(&self) -> Parsed<Self> {
        let mut ahead = self.clone();
        ahead.advance()?;
        Ok(ahead)
    }

    /// Whether the rest of the statement has an arrow.
    pub fn has_arrow_ahead(&self) -> bool {
        let mut ahead = self.clone();
        while ahead.token != Token::Arrow && !ahead.is_at_end_of_line() && ahead.advance().is_ok() {
        }
        ahead.token == Token::Arrow
    }

    pub fn is_semicolon(&self) -> bool {
        &self.cursor.text[self.span.clone()] == ";"
    }

    /// A `#` that touches the token could be part of a name.
    pub fn refuse_touching_comment(&self) -> Parsed<()> {
        if matches!(self.token, Token::Word(_)) && self.cursor.rest().starts_with('#') {
            let help = "put a name that holds `#` in quotes, or a space before a comment";
            return Err(Diagnostic::error("a `#` touches this name").at(&self.span).help(help));
        }
        Ok(())
    }

    pub fn name(&mut self, what: &str) -> Parsed<(Cow<'a, str>, Span)> {
        let name = match &self.token {
            Token::Word(word) => Cow::Borrowed(*word),
            Token::Quoted(name) => Cow::Owned(name.clone()),
            Token::Number(_) => {
                return Err(self
                    .expected(what)
                    .help("a name that starts with a digit needs quotes"));
            }
            _ => return Err(self.expected(what)),
        };
        let span = self.span.clone();
        self.advance()?;
        Ok((name, span))
    }

    /// A whole number, if a number stands here.
    pub fn count(&mut self) -> Parsed<Option<Count>> {
        let Token::Number(digits) = self.token else { return Ok(None) };
        let count = parse_count(digits, &self.span)?;
        self.advance()?;
        Ok(Some(count))
    }

    /// The `2` or `2 *` before a place.
    pub fn weight(&mut self) -> Parsed<Option<Count>> {
        let weight = self.count()?;
        if weight.is_some() {
            self.eat_symbol('*')?;
        }
        Ok(weight)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::expected(what, self.cursor.text, &self.span)
    }

    fn scan(&mut self) -> Parsed<Token<'a>> {
        let cursor = &mut self.cursor;
        let (start, Some(first)) = (cursor.at, cursor.peek()) else { return Ok(Token::End) };
        if first.is_ascii_digit() {
            cursor.eat_while(|c| c.is_ascii_digit() || c == '.');
            return Ok(Token::Number(&cursor.text[start..cursor.at]));
        }
        if is_name_start(first) {
            while cursor.eat_while(is_name_char).ends_with('[') && cursor.eat("*]") {}
            if cursor.text[..cursor.at].ends_with('-') && cursor.peek() == Some('>') {
                cursor.at -= 1;
            }
            return Ok(Token::Word(&cursor.text[start..cursor.at]));
        }
        if first == ';' || is_line_break(first) {
            cursor.at += first.len_utf8();
            return Ok(Token::EndOfLine);
        }
        if cursor.eat_any(&["->", "→"]) {
            return Ok(Token::Arrow);
        }
        if let Some((_, relation)) =
            RELATIONS.iter().find(|(spellings, _)| cursor.eat_any(spellings))
        {
            return Ok(Token::Relation(*relation));
        }
        if cursor.eat_any(&["&&", "∧"]) {
            return Ok(Token::Symbol('&'));
        }
        if cursor.eat_any(&["||", "∨"]) {
            return Ok(Token::Symbol('|'));
        }
        cursor.at += first.len_utf8();
        Ok(match first {
            '×' | '·' | '⋅' => Token::Symbol('*'),
            '"' => Token::Quoted(self.quoted(start, '"')?),
            '“' => Token::Quoted(self.quoted(start, '”')?),
            '¬' => Token::Symbol('!'),
            '−' | '–' => Token::Symbol('-'),
            other => Token::Symbol(other),
        })
    }

    fn quoted(&mut self, start: usize, closer: char) -> Parsed<String> {
        let cursor = &mut self.cursor;
        let mut name = String::new();
        loop {
            name += cursor.eat_while(|c| c != closer && c != '\\' && !is_line_break(c));
            let escapes = [("\\\\", '\\'), ("\\\"", '"'), ("\\", '\\')];
            match escapes.iter().find(|escape| cursor.eat(escape.0)) {
                Some(escape) => name.push(escape.1),
                None => break,
            }
        }
        if !cursor.eat(closer.encode_utf8(&mut [0; 4])) {
            return Err(Diagnostic::error("this quote is never closed").at(&(start..cursor.at)));
        }
        if name.is_empty() {
            return Err(Diagnostic::error("a name cannot be empty").at(&(start..cursor.at)));
        }
        Ok(name)
    }
}
