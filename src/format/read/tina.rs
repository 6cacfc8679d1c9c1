//! TINA's `.net`: a declaration runs to the next keyword, and repeated declarations merge.

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, is_blank, is_line_break, parse_count, too_large};
use crate::format::{Diagnostic, Document, Format, Parsed, Span, limits};
use crate::net::{Count, PlaceId, SpecialArc};
use std::borrow::Cow;

pub const KEYWORDS: [&str; 6] = ["net", "tr", "pl", "pr", "nt", "lb"];

/// The sign between a name and a weight, which tells the kind of an arc.
#[derive(Clone, Copy, PartialEq)]
pub enum ArcMark {
    Ordinary,
    Read,
    Inhibitor,
    Stopwatch,
    /// `**`, which has no weight after it.
    DoubleStar,
}

impl ArcMark {
    /// Passes the mark that stands here, if one does.
    pub fn eat(cursor: &mut Cursor) -> Option<Self> {
        // A sign comes before those that it starts with.
        const SIGNS: [(&str, ArcMark); 6] = [
            ("**", ArcMark::DoubleStar),
            ("*", ArcMark::Ordinary),
            ("?-", ArcMark::Inhibitor),
            ("?", ArcMark::Read),
            ("!-", ArcMark::Stopwatch),
            ("!", ArcMark::Stopwatch),
        ];
        SIGNS.into_iter().find_map(|(sign, mark)| cursor.eat(sign).then_some(mark))
    }
}

/// A file that TINA would refuse gets a second reading, line by line.
pub fn read(text: &str) -> Parsed<Document> {
    limits::check_transition_lines(text, |line, _| {
        line.strip_prefix("tr ")?.split(' ').next().filter(|name| name.chars().all(is_name_char))
    })?;
    read_with(text, Terminator::Keyword).or_else(|error| {
        let Ok(mut document) = read_with(text, Terminator::Line) else { return Err(error) };
        let message = format!(
            "TINA would refuse this ({}), so each line is read as one declaration",
            error.message
        );
        let warning = Diagnostic::warning(message)
            .help("a name that is a keyword or holds other signs needs braces, as in {net}");
        document.notes.push(warning.with(|it| it.span = error.span.clone()));
        Ok(document)
    })
}

fn read_with(text: &str, ending: Terminator) -> Parsed<Document> {
    let mut reader = TinaReader::new(text, ending);
    loop {
        reader.skip_lines();
        if reader.cursor.peek().is_none() {
            return reader.draft.finish(Format::Tina);
        }
        reader.declaration()?;
    }
}

/// What ends a declaration.
#[derive(Clone, Copy, PartialEq)]
pub enum Terminator {
    /// TINA's own rule.
    Keyword,
    /// For drawings, and for nets written by hand in which a keyword is a name.
    Line,
}

pub struct TinaReader<'a> {
    pub cursor: Cursor<'a>,
    pub draft: Draft,
    ending: Terminator,
    /// As the current declaration spells it.
    keyword: &'a str,
}

pub struct WrittenArc {
    pub place: PlaceId,
    pub transition: usize,
    pub is_input: bool,
    pub mark: ArcMark,
    pub weight: Count,
    pub span: Span,
}

/// Takes the text of an interval, from bracket to bracket and with no blanks.
fn is_interval(text: &str) -> bool {
    let Some((earliest, latest)) = text[1..text.len() - 1].split_once(',') else { return false };
    match (earliest.parse::<u64>(), latest.parse::<u64>()) {
        (Ok(a), Ok(b)) => a < b || (a == b && text.starts_with('[') && text.ends_with(']')),
        (Ok(_), Err(_)) => latest == "w" && text.ends_with('['),
        (Err(_), _) => false,
    }
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '\'' | '.')
        || !(c.is_ascii() || is_blank(c) || c == '→')
}

impl<'a> TinaReader<'a> {
    pub fn new(text: &'a str, ending: Terminator) -> Self {
        Self { cursor: Cursor { text, at: 0 }, draft: Draft::default(), ending, keyword: "" }
    }

    pub fn skip_lines(&mut self) {
        self.cursor.eat_while(is_blank);
        while self.cursor.eat("#") {
            let start = self.cursor.at - 1;
            let comment = self.cursor.eat_while(|c| !is_line_break(c));
            self.draft.comment(comment, &(start..self.cursor.at));
            self.cursor.eat_while(is_blank);
        }
    }

    pub fn skip(&mut self) {
        match self.ending {
            Terminator::Keyword => self.skip_lines(),
            Terminator::Line => drop(self.cursor.eat_while(|c| is_blank(c) && !is_line_break(c))),
        }
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.skip();
        self.cursor.eat_any(spellings)
    }

    fn peek_word(&self) -> &'a str {
        self.cursor.clone().eat_while(is_name_char)
    }

    pub fn is_at_end(&mut self) -> bool {
        self.skip();
        match self.ending {
            Terminator::Keyword => self.cursor.peek().is_none() || self.is_at_keyword(),
            Terminator::Line => self.cursor.peek().is_none_or(|c| is_line_break(c) || c == '#'),
        }
    }

    /// One in another case counts only at the start of a line, and yields to a node of its name.
    fn is_at_keyword(&mut self) -> bool {
        let word = self.peek_word();
        let Some(&keyword) = KEYWORDS.iter().find(|k| k.eq_ignore_ascii_case(word)) else {
            return false;
        };
        if word == keyword {
            return true;
        }
        let before = &self.cursor.text[..self.cursor.at];
        let is_keyword =
            before.trim_end_matches(|c| is_blank(c) && !is_line_break(c)).ends_with(is_line_break)
                && self.draft.find_place(word).is_none()
                && self.draft.find_transition(word).is_none();
        if is_keyword && self.keyword == "tr" {
            let warning = Diagnostic::warning(format!("{} is read as `{keyword}`", quoted(word)))
                .at(&(self.cursor.at..self.cursor.at + word.len()))
                .help("TINA would take it as a place of the transition before; if it is one, put it in braces");
            self.draft.note_once(warning);
        }
        is_keyword
    }

    pub fn name(&mut self) -> Parsed<(Cow<'a, str>, Span)> {
        self.skip();
        let start = self.cursor.at;
        if self.ending == Terminator::Keyword && KEYWORDS.contains(&self.peek_word()) {
            return Err(self.cursor.expected("a name that is no keyword"));
        }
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

    pub fn node_name(&mut self) -> Parsed<(Cow<'a, str>, Span)> {
        let (name, span) = self.name()?;
        if name.is_empty() || name.contains(is_line_break) {
            return Err(Diagnostic::error("a name cannot be empty or span lines").at(&span));
        }
        Ok((name, span))
    }

    pub fn count(&mut self) -> Parsed<Count> {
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
        self.keyword = self.cursor.eat_while(is_name_char);
        let keyword = self.keyword.to_lowercase();
        if keyword == "pr" {
            self.draft.note_once(Diagnostic::ignored("priorities", &(before.at..self.cursor.at)));
        }
        match keyword.as_str() {
            "tr" => self.transition(),
            "pl" => self.place(),
            "net" | "nt" | "lb" | "pr" if self.ending == Terminator::Line => self.remark(),
            "net" => self.name().map(drop),
            "lb" => self.name().and_then(|_| self.name()).map(drop),
            "nt" => self.name().and_then(|_| self.annotation()),
            "pr" => self.priority(),
            _ => Err(before.expected("`tr`, `pl`, `net`, `pr`, `lb` or `nt`")),
        }
    }

    /// Passes over a line that declares no node, unless one may be declared further along it.
    fn remark(&mut self) -> Parsed<()> {
        let mut is_first = true;
        while !self.is_at_end() {
            if !is_first && ["tr", "pl", "pr"].contains(&self.peek_word()) {
                return Err(self.cursor.expected("the end of the line"));
            }
            if !self.eat(&["<", ">", "-"]) {
                self.name()?;
            }
            is_first = false;
        }
        Ok(())
    }

    /// What follows the name of a note.
    pub fn annotation(&mut self) -> Parsed<()> {
        self.skip();
        if !["0", "1"].contains(&self.peek_word()) {
            return Err(self.cursor.expected("`0` or `1` after the name of a note"));
        }
        self.cursor.at += 1;
        self.name().map(drop)
    }

    fn priority(&mut self) -> Parsed<()> {
        self.name()?;
        while !self.eat(&["<", ">"]) {
            if self.is_at_end() {
                return Err(self.cursor.expected("`<` or `>`"));
            }
            self.name()?;
        }
        self.name()?;
        while !self.is_at_end() {
            self.name()?;
        }
        Ok(())
    }

    /// Checks the interval whose bracket is at `start`, and that has just been passed.
    fn interval(&mut self, start: usize) -> Parsed<()> {
        let span = start..self.cursor.at;
        let interval = self.cursor.text[span.clone()].replace(is_blank, "");
        if self.ending == Terminator::Keyword && !is_interval(&interval) {
            return Err(Diagnostic::error(format!("{} is no time interval", quoted(&interval)))
                .at(&span)
                .help("write one that is not empty, as [1,3] or ]2,w["));
        }
        if interval != "[0,w[" {
            self.draft.note_once(Diagnostic::ignored("time intervals", &span));
        }
        Ok(())
    }

    fn named_transition(&mut self) -> Parsed<usize> {
        let (name, span) = self.node_name()?;
        match self.draft.find_transition(&name) {
            Some(known) => Ok(known),
            None => self.draft.transition(Some(&name), &span),
        }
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
            self.cursor.eat_while(|c| c.is_ascii_alphanumeric() || c == ',' || is_blank(c));
            if !self.cursor.eat_any(&["[", "]"]) {
                return Err(self.cursor.expected("the end of a time interval"));
            }
            self.interval(start)?;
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

    /// Reads `a b -> c`. `arc` reads one item, and is told whether it stands before the arrow.
    fn arcs(&mut self, mut arc: impl FnMut(&mut Self, bool) -> Parsed<()>) -> Parsed<()> {
        if self.is_at_end() {
            return Ok(());
        }
        while !self.eat(&["->", "→"]) {
            if self.is_at_end() {
                return Err(self.cursor.expected("`->`"));
            }
            arc(self, true)?;
        }
        while !self.is_at_end() {
            arc(self, false)?;
        }
        Ok(())
    }

    /// Reads what may follow a name in a list of arcs.
    fn arc(&mut self, place: PlaceId, transition: usize, is_input: bool) -> Parsed<()> {
        self.skip();
        let start = self.cursor.at;
        let (mark, weight) = match ArcMark::eat(&mut self.cursor) {
            None => (ArcMark::Ordinary, 1),
            Some(ArcMark::DoubleStar) => (ArcMark::DoubleStar, 1),
            Some(mark) => (mark, self.count()?),
        };
        let span = start..self.cursor.at;
        self.add_arc(&WrittenArc { place, transition, is_input, mark, weight, span })
    }

    pub fn add_arc(&mut self, arc: &WrittenArc) -> Parsed<()> {
        let &WrittenArc { place, transition, is_input, mark, weight, ref span } = arc;
        let arcs = &mut self.draft.transitions[transition];
        let unsupported = |kind| {
            let transition = arcs.name.as_ref().map_or("", |name| &name.id);
            Diagnostic::special_arc(kind, &self.draft.places[place.index()].id, transition, span)
        };
        let misdirected = |sign| {
            let message = format!("a read or inhibitor arc (`{sign}`) must lead from a place");
            Diagnostic::error(message).at(span)
        };
        match (mark, is_input) {
            (ArcMark::Ordinary, true) => arcs.pre.push((place, weight)),
            (ArcMark::Ordinary, false) => arcs.post.push((place, weight)),
            (ArcMark::Read, true) => arcs.reads.push((place, weight)),
            (ArcMark::Inhibitor, true) => arcs.special.push(SpecialArc::Inhibitor(place, weight)),
            (ArcMark::Read, false) => return Err(misdirected("?")),
            (ArcMark::Inhibitor, false) => return Err(misdirected("?-")),
            (ArcMark::Stopwatch, _) => return Err(unsupported("stopwatch")),
            (ArcMark::DoubleStar, _) => return Err(unsupported("`**`")),
        }
        Ok(())
    }
}
