//! Reads a marking written as a vector: `(1, 0, 2)`.

use super::lexer::{Lexer, Token};
use super::spell;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{Count, Entry, Name, OrderSource, VectorOrder};

/// A longer list of places would bury the message.
const MOST_PLACES_LISTED: usize = 40;

pub struct Tuple {
    counts: Vec<Count>,
    pub span: Span,
}

impl Tuple {
    /// Tells `(1, 0)` from a condition in brackets, such as `(2 a)` or `(1 <= a)`.
    pub fn is_at(lexer: &Lexer) -> bool {
        if lexer.token != Token::Symbol('(') {
            return false;
        }
        let mut ahead = lexer.clone();
        ahead.advance().is_ok()
            && matches!(ahead.token, Token::Number(_))
            && ahead.advance().is_ok()
            && matches!(ahead.token, Token::Symbol(',' | ')') | Token::Number(_) | Token::EndOfLine)
    }

    pub fn read(lexer: &mut Lexer) -> Parsed<Self> {
        let help = "a vector is written as in `(1, 0, 2)`";
        let (start, mut counts) = (lexer.span.start, Vec::new());
        lexer.advance()?;
        loop {
            counts.push(lexer.count()?.ok_or_else(|| lexer.expected("a number").help(help))?);
            if lexer.eat_symbol(')')? {
                return Ok(Self { counts, span: start..lexer.previous_end });
            }
            if !lexer.eat_symbol(',')? {
                return Err(lexer.expected("`,` or `)`").help(help));
            }
        }
    }

    pub fn len(&self) -> usize {
        self.counts.len()
    }

    /// A count for every place, zeros included.
    pub fn entries(&self, names: &[Name], order: &VectorOrder) -> Parsed<Vec<Entry>> {
        let listed = || {
            let shown = order.places.iter().take(MOST_PLACES_LISTED);
            let shown: Vec<_> = shown.map(|place| spell(names[place.index()].shown())).collect();
            shown.join(", ") + if names.len() > MOST_PLACES_LISTED { ", …" } else { "" }
        };
        let error = if names.is_empty() {
            Diagnostic::error("the net has no places for this vector to count")
                .help("name them, as in `places: a, b`")
        } else if order.source == OrderSource::File {
            Diagnostic::error("a vector needs an order of the places, and this net states none")
                .help(format!(
                    "add the line `places: {}` to a .petri net, or write a sum such as `2 {}`",
                    listed(),
                    spell(names[0].shown())
                ))
        } else if self.counts.len() != names.len() {
            let (given, wanted) = (self.counts.len(), names.len());
            Diagnostic::error(format!(
                "this vector has length {given}, but the number of places is {wanted}"
            ))
            .help(format!("the order is ({})", listed()))
        } else {
            return Ok(order.places.iter().copied().zip(self.counts.iter().copied()).collect());
        };
        Err(error.at(&self.span))
    }
}
