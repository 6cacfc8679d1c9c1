//! Reads a start: `a = 2, b >= 1`, `2 a + b` or `(2, 1, 0)`.

use super::lexer::{Lexer, Token};
use super::vector::Tuple;
use crate::format::diagnostic::quoted;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Names, Parsed, Span};
use crate::logic::Relation;
use crate::net::{Initial, Marking, Name, PlaceId, VectorOrder};
use std::collections::BTreeMap;

const FORMS: &str = "write it as in `idle >= 1, lock = 1`, or as a sum such as `2 idle + lock`";

/// What the places that `text` speaks of start with.
pub(super) fn read(text: &str, names: &Names) -> Parsed<BTreeMap<PlaceId, Initial>> {
    let (mut lexer, mut start) = (Lexer::new(text, 0)?, Start::default());
    while lexer.eat(&Token::EndOfLine)? {}
    if lexer.token == Token::End {
        return Err(lexer.expected("a marking").help("for no token at all, write `0`"));
    }
    while lexer.token != Token::End {
        start.line(&mut lexer, &mut |name, span| names.place(name, span))?;
        while lexer.eat(&Token::EndOfLine)? {}
    }
    start.finish(names.net.places(), || names.vector_order().clone())
}

type FindPlace<'a> = dyn FnMut(&str, &Span) -> Parsed<PlaceId> + 'a;

/// What the lines of a start have said so far. A vector waits until every place is known.
#[derive(Default)]
pub struct Start {
    given: Vec<(PlaceId, Initial, Span)>,
    vectors: Vec<Tuple>,
}

impl Start {
    pub fn vector_spans(&self) -> impl Iterator<Item = Span> {
        self.vectors.iter().map(|vector| vector.span.clone())
    }

    pub fn line(&mut self, lexer: &mut Lexer, find: &mut FindPlace) -> Parsed<()> {
        let is_nothing = lexer.token == Token::Number("0") || lexer.is_word("∅");
        if is_nothing && lexer.peek()?.is_at_end_of_line() {
            return lexer.advance();
        }
        if Tuple::is_at(lexer) {
            self.vectors.push(Tuple::read(lexer)?);
            if !lexer.is_at_end_of_line() {
                return Err(lexer.expected("the end of the line"));
            }
        }
        while !lexer.is_at_end_of_line() {
            self.item(lexer, find)?;
            if !lexer.is_at_end_of_line() && !lexer.eat_symbol(',')? {
                return Err(lexer.expected("`,` or the end of the line").help(FORMS));
            }
        }
        Ok(())
    }

    fn item(&mut self, lexer: &mut Lexer, find: &mut FindPlace) -> Parsed<()> {
        let (first, mut entries) = (lexer.span.start, Vec::new());
        loop {
            let weight = lexer.weight()?;
            lexer.refuse_touching_comment()?;
            // Brackets are letters to the lexer, and `[1, 2]` or `{a, b}` must not make places.
            if matches!(lexer.token, Token::Word(word) if word.starts_with(['[', '{']))
                && !matches!(lexer.peek()?.token, Token::Relation(_))
            {
                return Err(lexer.expected("the name of a place").help(FORMS));
            }
            if lexer.is_family() {
                let help =
                    "give each member its tokens in a loop, as in `for i in 1..N: init: p[i]`";
                return Err(lexer.expected("the name of one place").help(help));
            }
            let (name, span) = lexer.name("the name of a place")?;
            let place = find(&name, &span)?;
            if weight.is_none() && entries.is_empty() && matches!(lexer.token, Token::Relation(_)) {
                self.given.push((place, count(lexer, &span)?, span));
                return Ok(());
            }
            entries.push((place, weight.unwrap_or(1)));
            if !lexer.eat_symbol('+')? {
                break;
            }
        }
        if !lexer.is_at_end_of_line() && lexer.token != Token::Symbol(',') {
            let is_bare_name = matches!(entries[..], [(_, 1)]);
            let what = if is_bare_name { "`=` or `>=`" } else { "`+` or the end of the line" };
            return Err(lexer.expected(what).help(FORMS));
        }
        let span = first..lexer.previous_end;
        for &(place, tokens) in Marking::sum(entries).map_err(|_| too_large(&span))?.iter() {
            self.given.push((place, Initial { tokens, at_least: false }, span.clone()));
        }
        Ok(())
    }

    pub fn finish(
        self,
        names: &[Name],
        order: impl Fn() -> VectorOrder,
    ) -> Parsed<BTreeMap<PlaceId, Initial>> {
        let mut starts = BTreeMap::new();
        let mut give = |place: PlaceId, start, span: &Span| {
            if starts.insert(place, start).is_none() {
                return Ok(());
            }
            let name = quoted(names[place.index()].shown());
            Err(Diagnostic::error(format!("{name} already has its initial count")).at(span))
        };
        for (place, start, span) in &self.given {
            give(*place, *start, span)?;
        }
        for vector in &self.vectors {
            for (place, tokens) in vector.entries(names, &order())? {
                give(place, Initial { tokens, at_least: false }, &vector.span)?;
            }
        }
        Ok(starts)
    }
}

/// `= 2` or `>= 1`, after the name at `span`.
fn count(lexer: &mut Lexer, span: &Span) -> Parsed<Initial> {
    let Token::Relation(relation @ (Relation::Equal | Relation::AtLeast | Relation::Above)) =
        lexer.token
    else {
        return Err(lexer.expected("`=` or `>=`").help(FORMS));
    };
    lexer.advance()?;
    let count = lexer.count()?.ok_or_else(|| {
        lexer.expected("a number of tokens").help("for any number of them, write `>= 0`")
    })?;
    let tokens = count.checked_add((relation == Relation::Above).into());
    Ok(Initial {
        tokens: tokens.ok_or_else(|| too_large(span))?,
        at_least: relation != Relation::Equal,
    })
}
