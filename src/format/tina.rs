//! TINA's `.net`: one declaration a line, and repeated declarations merge.

use super::diagnostic::quoted;
use super::draft::Draft;
use super::text::{Cursor, is_blank, is_line_break, parse_count, too_large};
use super::{Diagnostic, Document, Format, Parsed, Span, limits};
use crate::net::{Count, PlaceId};
use std::borrow::Cow;

pub const KEYWORDS: [&str; 6] = ["net", "tr", "pl", "pr", "nt", "lb"];

pub fn read(text: &str) -> Parsed<Document> {
    limits::check_transition_lines(text, |line, _| {
        line.strip_prefix("tr ")?.split(' ').next().filter(|name| name.chars().all(is_name_char))
    })?;
    let mut reader = Reader { cursor: Cursor { text, at: 0 }, draft: Draft::default() };
    loop {
        reader.cursor.eat_while(is_blank);
        let start = reader.cursor.at;
        if reader.cursor.eat("#") {
            let comment = reader.cursor.eat_while(|c| !is_line_break(c));
            reader.draft.comment(comment, &(start..reader.cursor.at));
        } else if reader.cursor.peek().is_some() {
            reader.declaration()?;
        } else {
            return reader.draft.finish(Format::Tina);
        }
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    draft: Draft,
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '\'' | '.')
        || !(c.is_ascii() || is_blank(c) || c == '→')
}

impl<'a> Reader<'a> {
    fn skip(&mut self) {
        self.cursor.eat_while(|c| is_blank(c) && !is_line_break(c));
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.skip();
        self.cursor.eat_any(spellings)
    }

    fn is_at_end_of_line(&mut self) -> bool {
        self.skip();
        self.cursor.peek().is_none_or(|c| is_line_break(c) || c == '#')
    }

    fn name(&mut self) -> Parsed<(Cow<'a, str>, Span)> {
        self.skip();
        let start = self.cursor.at;
        if !self.cursor.eat("{") {
            return match self.cursor.eat_while(is_name_char) {
                "" => Err(self.cursor.expected("a name")),
                name => Ok((name.into(), start..self.cursor.at)),
            };
        }
        let mut name = String::new();
        loop {
            name += self.cursor.eat_while(|c| c != '\\' && c != '}');
            match ["\\{", "\\}", "\\\\", "\\"].into_iter().find(|escape| self.cursor.eat(escape)) {
                Some(escape) => name += &escape[escape.len() - 1..],
                None if self.cursor.eat("}") => return Ok((name.into(), start..self.cursor.at)),
                None => {
                    return Err(
                        Diagnostic::error("this `{` is never closed").at(&(start..start + 1))
                    );
                }
            }
        }
    }

    fn node_name(&mut self) -> Parsed<(Cow<'a, str>, Span)> {
        let (name, span) = self.name()?;
        if name.is_empty() || name.contains(is_line_break) {
            return Err(Diagnostic::error("a name cannot be empty or span lines").at(&span));
        }
        Ok((name, span))
    }

    fn count(&mut self) -> Parsed<Count> {
        self.skip();
        let start = self.cursor.at;
        let word = self.cursor.eat_while(|c| c.is_ascii_alphanumeric() || c == '.');
        let span = start..self.cursor.at;
        let suffixes = [('K', 1_000), ('M', 1_000_000), ('G', 1_000_000_000)];
        let scaled = suffixes
            .into_iter()
            .find_map(|(suffix, scale)| Some((word.strip_suffix(suffix)?, scale)));
        let (digits, scale) = scaled.unwrap_or((word, 1));
        parse_count(digits, &span)?.checked_mul(scale).ok_or_else(|| too_large(&span))
    }

    fn declaration(&mut self) -> Parsed<()> {
        let before = self.cursor.clone();
        let keyword = self.cursor.eat_while(is_name_char).to_ascii_lowercase();
        match keyword.as_str() {
            "tr" => self.transition(),
            "pl" => self.place(),
            "net" | "nt" | "lb" | "pr" => {
                if keyword == "pr" {
                    self.draft
                        .note_once(Diagnostic::ignored("priorities", &(before.at..self.cursor.at)));
                }
                while !self.is_at_end_of_line() {
                    if !self.eat(&["<", ">", "-"]) {
                        self.name()?;
                    }
                }
                Ok(())
            }
            _ => Err(before.expected("`tr`, `pl`, `net`, `pr`, `lb` or `nt`")),
        }
    }

    fn named_transition(&mut self) -> Parsed<usize> {
        let (name, span) = self.node_name()?;
        self.draft
            .find_transition(&name)
            .map_or_else(|| self.draft.transition(Some(&name), &span), Ok)
    }

    fn named_place(&mut self) -> Parsed<PlaceId> {
        let (name, span) = self.node_name()?;
        self.draft.place(&name, &span)
    }

    fn label(&mut self) -> Parsed<()> {
        if self.eat(&[":"]) { self.name().map(drop) } else { Ok(()) }
    }

    fn transition(&mut self) -> Parsed<()> {
        let transition = self.named_transition()?;
        self.label()?;
        while self.eat(&["[", "]"]) {
            let start = self.cursor.at - 1;
            self.cursor.eat_while(|c| {
                c.is_ascii_alphanumeric() || c == ',' || (is_blank(c) && !is_line_break(c))
            });
            if !self.cursor.eat_any(&["[", "]"]) {
                return Err(self.cursor.expected("the end of a time interval"));
            }
            if self.cursor.text[start..self.cursor.at].replace(is_blank, "") != "[0,w[" {
                self.draft
                    .note_once(Diagnostic::ignored("time intervals", &(start..self.cursor.at)));
            }
        }
        self.arcs(|reader, is_before_arrow| {
            let place = reader.named_place()?;
            reader.arc(place, transition, is_before_arrow)
        })
    }

    fn place(&mut self) -> Parsed<()> {
        let place = self.named_place()?;
        self.label()?;
        if self.eat(&["("]) {
            let start = self.cursor.at;
            let (tokens, span) = (self.count()?, start..self.cursor.at);
            if tokens > 0 && self.draft.initial[place.index()].tokens > 0 {
                self.draft.note_once(
                    Diagnostic::warning("a place is marked twice, and the markings are added up")
                        .at(&span),
                );
            }
            self.draft.add_tokens(place, tokens, &span)?;
            if !self.eat(&[")"]) {
                return Err(self.cursor.expected("`)`"));
            }
        }
        self.arcs(|reader, is_before_arrow| {
            let transition = reader.named_transition()?;
            reader.arc(place, transition, !is_before_arrow)
        })
    }

    fn arcs(&mut self, mut arc: impl FnMut(&mut Self, bool) -> Parsed<()>) -> Parsed<()> {
        if self.is_at_end_of_line() {
            return Ok(());
        }
        while !self.eat(&["->", "→"]) {
            if self.is_at_end_of_line() {
                return Err(self.cursor.expected("`->`"));
            }
            arc(self, true)?;
        }
        while !self.is_at_end_of_line() {
            arc(self, false)?;
        }
        Ok(())
    }

    /// Reads what may follow a name in a list of arcs.
    fn arc(&mut self, place: PlaceId, transition: usize, is_input: bool) -> Parsed<()> {
        self.skip();
        let start = self.cursor.at;
        let mark = ["*", "?-", "?", "!-", "!"].into_iter().find(|mark| self.cursor.eat(mark));
        let weight = if mark.is_some() { self.count()? } else { 1 };
        let span = start..self.cursor.at;
        let arcs = &mut self.draft.transitions[transition];
        let side = match mark {
            None | Some("*") => {
                if is_input {
                    &mut arcs.pre
                } else {
                    &mut arcs.post
                }
            }
            Some("?") if is_input => &mut arcs.reads,
            Some("?") => {
                return Err(Diagnostic::error(format!(
                    "a read arc ({}) must lead from a place",
                    quoted("?")
                ))
                .at(&span));
            }
            Some(mark) => {
                let kind = if mark == "?-" { "inhibitor" } else { "stopwatch" };
                let name = arcs.name.as_ref().map_or("", |name| &name.id);
                return Err(Diagnostic::special_arc(
                    kind,
                    &self.draft.places[place.index()].id,
                    name,
                    &span,
                ));
            }
        };
        side.push((place, weight));
        Ok(())
    }
}
