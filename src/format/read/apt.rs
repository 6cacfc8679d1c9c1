//! APT's `.apt` nets: sections in any order, so names are looked up once all are declared.

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, is_blank, is_line_break, parse_count};
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic, names};
use crate::net::{Count, Entry, PlaceId};
use rustc_hash::FxHashSet;

const SECTIONS: [&str; 9] = [
    ".name",
    ".type",
    ".description",
    ".options",
    ".places",
    ".transitions",
    ".flows",
    ".initial_marking",
    ".final_markings",
];
/// Those of a transition system, which is refused by name.
const LTS_SECTIONS: [&str; 3] = [".states", ".labels", ".arcs"];
/// Options that only say what a node is called.
const HARMLESS_OPTIONS: [&str; 2] = ["label", "name"];

type Word<'a> = (&'a str, Span);
type WordCounts<'a> = Vec<(Word<'a>, Count)>;

struct Flow<'a> {
    transition: Word<'a>,
    pre: WordCounts<'a>,
    post: WordCounts<'a>,
}

/// A transition may have several flows, but APT allows each of its arcs in only one of them.
#[derive(PartialEq, Eq, Hash)]
struct FlowArc {
    transition: usize,
    place: PlaceId,
    is_input: bool,
}

/// Whether a section starts behind the comments that the text opens with.
pub fn opens_net(text: &str) -> bool {
    AptReader::new(text).is_ok_and(|mut reader| {
        let is_section = SECTIONS.iter().chain(&LTS_SECTIONS).any(|section| reader.is(section));
        // Before any of these, the word is a name in the .petri notation.
        is_section && reader.advance().is_ok() && ![":", "+", ",", "->", "→"].contains(&reader.word)
    })
}

pub fn read(text: &str) -> Parsed<Document> {
    let mut reader = AptReader::new(text)?;
    while !reader.word.is_empty() {
        reader.section()?;
    }
    let AptReader { mut draft, flows, initial, .. } = reader;
    for ((name, span), count) in initial.into_iter().flatten() {
        draft.add_tokens(draft.declared_place(name, &span)?, count, &span)?;
    }
    let mut joined = FxHashSet::default();
    for Flow { transition: (name, span), pre, post } in flows {
        let known = draft.transitions.iter().filter_map(|arcs| Some(&*arcs.name.as_ref()?.id));
        let index = draft
            .find_transition(name)
            .ok_or_else(|| names::unknown("transition", name, known, &span))?;
        let (pre, post) = (entries(&draft, pre)?, entries(&draft, post)?);
        let arc = |&(place, _): &Entry, is_input| FlowArc { transition: index, place, is_input };
        let mut arcs: Vec<_> = pre.iter().map(|input| arc(input, true)).collect();
        arcs.extend(post.iter().map(|output| arc(output, false)));
        if arcs.iter().any(|arc| joined.contains(arc)) {
            let message = format!("an earlier flow of {} has one of these arcs too", quoted(name));
            return Err(Diagnostic::error(message).at(&span));
        }
        joined.extend(arcs);
        draft.transitions[index].pre.extend(pre);
        draft.transitions[index].post.extend(post);
    }
    draft.finish(Format::Apt)
}

fn entries(draft: &Draft, set: WordCounts) -> Parsed<Vec<Entry>> {
    set.into_iter()
        .map(|((name, span), count)| Ok((draft.declared_place(name, &span)?, count)))
        .collect()
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || is_blank(c) || c == '→')
}

struct AptReader<'a> {
    cursor: Cursor<'a>,
    word: &'a str,
    span: Span,
    draft: Draft,
    flows: Vec<Flow<'a>>,
    initial: Option<WordCounts<'a>>,
    /// Each is reported once.
    unknown_options: FxHashSet<&'a str>,
}

impl<'a> AptReader<'a> {
    fn new(text: &'a str) -> Parsed<Self> {
        let mut reader = Self {
            cursor: Cursor { text, at: 0 },
            word: "",
            span: 0..0,
            draft: Draft::default(),
            flows: Vec::new(),
            initial: None,
            unknown_options: FxHashSet::default(),
        };
        reader.advance()?;
        Ok(reader)
    }

    /// Passes what `opener` starts, if it stands here.
    fn enclosed(&mut self, opener: &str, closer: &str) -> Parsed<bool> {
        let (start, cursor) = (self.cursor.at, &mut self.cursor);
        if !cursor.eat(opener) {
            return Ok(false);
        }
        let unclosed = || {
            Diagnostic::error(format!("this `{opener}` is never closed")).at(&(start..cursor.at))
        };
        cursor.at += cursor.rest().find(closer).ok_or_else(unclosed)? + closer.len();
        Ok(true)
    }

    /// Returns the current word, and moves past it.
    fn advance(&mut self) -> Parsed<Word<'a>> {
        let current = (self.word, self.span.clone());
        loop {
            self.cursor.eat_while(is_blank);
            if self.cursor.eat("//") {
                self.cursor.eat_while(|c| !is_line_break(c));
            } else if !self.enclosed("/*", "*/")? {
                break;
            }
        }
        let start = self.cursor.at;
        // A word is a text in quotes, an arrow, a name or number after any dot or minus, or one sign.
        let is_whole = self.enclosed("\"", "\"")? || self.cursor.eat("->");
        if !is_whole {
            self.cursor.eat_any(&[".", "-"]);
            self.cursor.eat_while(is_name_char);
            if self.cursor.at == start {
                self.cursor.at += self.cursor.peek().map_or(0, char::len_utf8);
            }
        }
        (self.word, self.span) = (&self.cursor.text[start..self.cursor.at], start..self.cursor.at);
        Ok(current)
    }

    fn is(&self, word: &str) -> bool {
        self.word.eq_ignore_ascii_case(word)
    }

    fn eat(&mut self, word: &str) -> Parsed<bool> {
        let is_there = self.is(word);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn require(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word)? { Ok(()) } else { Err(self.expected(&quoted(word))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::expected(what, self.cursor.text, &self.span)
    }

    fn is_at_name(&self) -> bool {
        self.word.starts_with(is_name_char)
    }

    fn name(&mut self, what: &str) -> Parsed<Word<'a>> {
        if self.is_at_name() { self.advance() } else { Err(self.expected(what)) }
    }

    fn section(&mut self) -> Parsed<()> {
        let (section, span) = self.advance()?;
        let section = section.to_lowercase();
        if LTS_SECTIONS.contains(&&*section) || (section == ".type" && self.is("LTS")) {
            return Err(Diagnostic::unsupported("this is a transition system from APT, not a net")
                .at(&span)
                .help("APT's `synthesize` makes a net of it, which can be opened here"));
        }
        match section.as_str() {
            ".type" if self.is("PN") || self.is("LPN") => self.advance().map(drop),
            ".type" => Err(self.expected("`PN` or `LPN`")),
            ".name" | ".description" if self.word.starts_with('"') => self.advance().map(drop),
            ".name" | ".description" => Err(self.expected("a text in quotes")),
            ".options" if self.is_at_name() => self.options(),
            ".options" => Ok(()),
            ".places" => self.each(Self::place),
            ".transitions" => self.each(Self::transition),
            ".flows" => self.each(Self::flow),
            ".initial_marking" if self.initial.is_some() => {
                Err(Diagnostic::error("there is already an initial marking").at(&span))
            }
            ".initial_marking" => {
                self.initial = Some(if self.is("{") { self.multiset()? } else { Vec::new() });
                Ok(())
            }
            ".final_markings" => {
                while self.is("{") {
                    self.multiset()?;
                    let note = Diagnostic::note("final markings are not taken as a target");
                    self.draft.note_once(note.about(Topic::Target).at(&span));
                }
                Ok(())
            }
            _ => Err(Diagnostic::expected("a section such as `.places`", self.cursor.text, &span)),
        }
    }

    /// The items of a section, each of which starts with a name and may end in options.
    fn each(&mut self, item: fn(&mut Self, Word<'a>) -> Parsed<()>) -> Parsed<()> {
        while self.is_at_name() {
            let name = self.advance()?;
            item(self, name)?;
            if self.eat("[")? {
                self.options()?;
                self.require("]")?;
            }
        }
        Ok(())
    }

    fn place(&mut self, (name, span): Word) -> Parsed<()> {
        if self.draft.find_place(name).is_some() {
            let message = format!("there is already a place {}", quoted(name));
            return Err(Diagnostic::error(message).at(&span));
        }
        self.draft.place(name, &span).map(drop)
    }

    fn transition(&mut self, (name, span): Word) -> Parsed<()> {
        self.draft.transition(Some(name), &span).map(drop)
    }

    fn flow(&mut self, transition: Word<'a>) -> Parsed<()> {
        self.require(":")?;
        let pre = self.multiset()?;
        if !self.eat("→")? {
            self.require("->")?;
        }
        let post = self.multiset()?;
        self.flows.push(Flow { transition, pre, post });
        Ok(())
    }

    fn multiset(&mut self) -> Parsed<WordCounts<'a>> {
        self.require("{")?;
        let mut set = Vec::new();
        while !self.eat("}")? {
            if !set.is_empty() && !self.eat(",")? {
                return Err(self.expected("`,` or `}`"));
            }
            // The first word is a place, or else the count in `2*p`.
            let (word, span) = self.name("a place")?;
            set.push(if self.eat("*")? {
                (self.name("a place")?, parse_count(word, &span)?)
            } else {
                ((word, span), 1)
            });
        }
        Ok(set)
    }

    fn options(&mut self) -> Parsed<()> {
        loop {
            let (name, span) = self.name("the name of an option")?;
            if self.eat("=")? {
                self.option_value()?;
            }
            if !HARMLESS_OPTIONS.contains(&name) && self.unknown_options.insert(name) {
                let warning = Diagnostic::warning(format!(
                    "the option {} is not read",
                    quoted(name)
                ))
                .help(
                    "APT gives it no meaning; if another tool does, the verdict may not hold there",
                );
                self.draft.notes.push(warning.at(&span));
            }
            if !self.eat(",")? {
                return Ok(());
            }
        }
    }

    fn option_value(&mut self) -> Parsed<()> {
        let is_digits = |word: &str| word.parse::<u128>().is_ok();
        if !self.word.starts_with('"') && !is_digits(self.word.trim_start_matches('-')) {
            return Err(self.expected("a number, or a text in quotes"));
        }
        self.advance()?;
        // A number such as 1.5 is two words.
        if self.word.strip_prefix('.').is_some_and(is_digits) {
            self.advance()?;
        }
        Ok(())
    }
}
