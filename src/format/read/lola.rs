//! LoLA's place/transition nets, with the task that LoLA 1 allows at their end.

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::query::lola_formula;
use crate::format::text::{Cursor, is_blank, is_line_break, parse_count};
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Question, Span, Topic};
use crate::net::Entry;

pub const KEYWORDS: [&str; 9] =
    ["PLACE", "SAFE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE", "STRONG", "WEAK", "FAIR"];

/// What only a high-level net opens with.
pub const DECLARATIONS: [&str; 3] = ["SORT", "CONSTANT", "FUNCTION"];
const DIGITS: [char; 10] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'];
const TASKS: [&str; 3] = ["FORMULA", "ANALYSE", "AUTOMATON"];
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
    comments: Vec<Span>,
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
                [("{", "}"), ("/*", "*/")].into_iter().find(|pair| cursor.eat(pair.0))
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
    pub fn is_followed_by(&self, marks: &[char]) -> bool {
        self.cursor.rest().trim_start_matches(is_blank).starts_with(marks)
    }
}

/// Whether a LoLA net starts behind the comments that the text opens with.
pub fn opens_net(text: &str) -> bool {
    Words::new(text).is_ok_and(|words| words.is(&["PLACE"]) || DECLARATIONS.contains(&words.word))
}

pub fn high_level(span: &Span) -> Diagnostic {
    Diagnostic::unsupported("a high-level LoLA net is not supported")
        .at(span)
        .help("its tokens have colours; unfold it to a place/transition net first")
}

pub fn read(text: &str) -> Parsed<Document> {
    let (mut words, mut draft) = (Words::new(text)?, Draft::default());
    if words.is(&DECLARATIONS) {
        return Err(high_level(&words.span));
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
    while !words.word.is_empty() && !words.is(&TASKS) {
        words.require("TRANSITION")?;
        let (name, span) = words.name("the name of a transition")?;
        let index = draft.transition(Some(name), &span)?;
        // Fairness speaks of infinite runs, and covering takes a finite one.
        if words.eat(&["STRONG", "WEAK"])? {
            words.require("FAIR")?;
        }
        if words.is(&["VAR", "GUARD"]) {
            return Err(high_level(&words.span));
        }
        words.require("CONSUME")?;
        draft.transitions[index].pre = entries(&mut words, &draft)?;
        words.require("PRODUCE")?;
        draft.transitions[index].post = entries(&mut words, &draft)?;
    }
    let task = (!words.word.is_empty()).then(|| words.clone());
    while !words.word.is_empty() {
        if words.is(&["CONSUME", "PRODUCE"]) && draft.find_place(words.word).is_none() {
            return Err(words.expected("the end of the text, since the task comes last"));
        }
        words.advance()?;
    }
    for span in &words.comments {
        draft.comment(&text[span.clone()], span);
    }
    if let Some(span) = &words.between_comments {
        let help = "it is read here; write the comments as /* */ to leave no doubt";
        draft.notes.push(Diagnostic::warning(BETWEEN_COMMENTS).at(span).help(help));
    }
    let mut document = draft.finish(Format::Lola)?;
    if let Some(task) = task {
        take_task(task, &mut document);
    }
    Ok(document)
}

/// A task that is no reachability question leaves the net open for another.
fn take_task(task: Words, document: &mut Document) {
    let span = task.span.clone();
    let question = if task.is(&["FORMULA"]) {
        lola_formula::parse(task, &Names::new(&document.system.net))
    } else {
        Err(Diagnostic::unsupported(format!("only `FORMULA` is read, not {}", quoted(task.word))))
    };
    let refusal = match question {
        Ok(Question::Reach { target, holds_if_reached }) => match document.aim_at(target) {
            Ok(()) => return document.holds_if_reached = Some(holds_if_reached),
            Err(refusal) => refusal,
        },
        Ok(Question::Bound(_)) => Diagnostic::unsupported("it asks for a bound"),
        Err(refusal) => refusal,
    };
    let message = format!("the task at the end of the file is left out: {}", refusal.message);
    let warning =
        Diagnostic::warning(message).about(Topic::Target).at(&refusal.span.clone().unwrap_or(span));
    document.notes.push(warning.with(|it| it.help = refusal.help.clone()));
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
        if words.word == ":" && !words.is_followed_by(&DIGITS) {
            return Err(high_level(&span));
        }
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
