//! Answers about a prefix, whose events are called `e1`, `e2` and so on.

use super::runs::{NEITHER_YES_NOR_NO, yes_or_no};
use super::{Leaning, Over, read_run};
use petricover::internal::certificate::Firing;
use petricover::internal::format::{Diagnostic, Names};
use petricover::internal::net::TransitionId;
use petricover::internal::search::prefix::{Companion, EventId};

const AFTER: &str = "after";
const CAUSAL_WORDS: [&str; 6] = ["before", "cause", "causal", "causally", "<", "≤"];

/// `t after e1, e3`.
pub struct TypedEvent {
    pub transition: TransitionId,
    /// None if they are not said. `after the start` says that there are none.
    pub causes: Option<Vec<EventId>>,
}

pub enum CutoffGuess<'a> {
    Yes(Option<Companion>),
    /// With a marking that is yet to be read.
    No(Option<&'a str>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum RelationGuess {
    Concurrent,
    Conflict,
    Causal,
    /// Not concurrent, for a reason that is not said.
    No,
}

/// The word at the start of `text`, in small letters, and what follows it.
fn first_word(text: &str) -> (String, &str) {
    let text = text.trim_start();
    let end = text.find(|sign: char| !sign.is_alphanumeric() && sign != '_').unwrap_or(text.len());
    (text[..end].to_ascii_lowercase(), &text[end..])
}

/// `e3` or `the start`, if `text` begins so, and what follows it.
fn moment(text: &str) -> Option<(Companion, &str)> {
    let (word, rest) = match first_word(text) {
        (article, rest) if article == "the" => first_word(rest),
        other => other,
    };
    if word == "start" {
        return Some((Companion::Start, rest));
    }
    let number: u32 = word.strip_prefix('e')?.trim_start_matches('_').parse().ok()?;
    Some((Companion::Event(EventId(number.checked_sub(1)?)), rest))
}

/// `e1, e2 and e4`, if `text` begins so, and what follows it.
fn causes(text: &str) -> Option<(Vec<EventId>, &str)> {
    let (mut events, mut next) = (Vec::new(), moment(text)?);
    loop {
        let (cause, rest) = next;
        if let Companion::Event(event) = cause {
            events.push(event);
        }
        let more = rest.trim_start().trim_start_matches([',', '+', '&']);
        let more = more.trim_start().strip_prefix("and ").unwrap_or(more);
        match moment(more).filter(|it| it.0 != Companion::Start) {
            Some(another) => next = another,
            None => return Some((events, rest)),
        }
    }
}

/// Cuts `text` at its first `after` that has causes: what is before it, those, and the rest.
fn split_at_causes(text: &str) -> Option<(&str, Vec<EventId>, &str)> {
    let (mut is_quoted, mut signs) = (false, text.char_indices());
    while let Some((at, sign)) = signs.next() {
        if is_quoted && sign == '\\' {
            signs.next();
        } else if "\"“”".contains(sign) {
            is_quoted = !is_quoted;
        } else if sign.is_whitespace()
            && !is_quoted
            && let (word, rest) = first_word(&text[at..])
            && word == AFTER
            && let Some((events, rest)) = causes(rest)
        {
            return Some((&text[..at], events, rest));
        }
    }
    None
}

/// `t1; t2 after e1, e3`.
pub fn read_events(
    text: &str,
    names: &Names,
    leaning: Leaning,
) -> Result<Vec<TypedEvent>, Diagnostic> {
    let without_causes = |text| -> Result<Vec<TypedEvent>, Diagnostic> {
        let event = |firing| match firing {
            Firing::Once(transition) => Ok(TypedEvent { transition, causes: None }),
            Firing::Repeat(..) => Err(Diagnostic::error("name each event by itself")),
        };
        let run = read_run(text, names, leaning).map_err(|error| {
            let has_after = text.split_whitespace().any(|word| word == AFTER);
            match has_after && Over::Transitions.find(names, AFTER).is_err() {
                true => Diagnostic::error("`after` stands between a transition and events, as e1"),
                false => error,
            }
        });
        run?.into_iter().map(event).collect()
    };
    let (mut all, mut text) = (Vec::new(), text);
    while let Some((before, causes, rest)) = split_at_causes(text) {
        let mut events = without_causes(before)?;
        let last = events.last_mut().ok_or(Diagnostic::error("`after` needs a transition"))?;
        last.causes = Some(causes);
        all.extend(events);
        text = rest;
    }
    all.extend(without_causes(text)?);
    Ok(all)
}

/// Whether `text` says yes, if it begins with a yes or a no, and what follows that.
fn verdict(text: &str) -> (Option<bool>, &str) {
    let (word, rest) = first_word(text);
    let rest = rest.trim_matches(|sign: char| sign.is_whitespace() || ":,;.!–".contains(sign));
    yes_or_no(&word).map_or((None, text), |is_yes| (Some(is_yes), rest))
}

/// `yes: e2`, `yes: start` or `no: a + b`.
pub fn read_cutoff_guess(text: &str) -> Result<CutoffGuess<'_>, Diagnostic> {
    match verdict(text) {
        (None, _) => Err(Diagnostic::error(NEITHER_YES_NOR_NO)),
        (Some(true), "") => Ok(CutoffGuess::Yes(None)),
        (Some(true), reason) => match moment(reason.strip_prefix("as ").unwrap_or(reason)) {
            Some((companion, "")) => Ok(CutoffGuess::Yes(Some(companion))),
            _ => Err(Diagnostic::error("the reason for a yes is one event, as e1, or `start`")),
        },
        (Some(false), reason) => Ok(CutoffGuess::No(Some(reason).filter(|it| !it.is_empty()))),
    }
}

/// `yes`, `no: conflict` or `no: before`; or the relation alone.
pub fn read_relation_guess(text: &str) -> Result<RelationGuess, Diagnostic> {
    use RelationGuess::{Causal, Concurrent, Conflict, No};
    let (is_yes, reason) = verdict(text);
    let reason = reason.to_ascii_lowercase();
    let words: Vec<&str> = reason.split([' ', ',', '.', ':', ';']).collect();
    let says = |any: &[&str]| any.iter().any(|word| words.contains(word));
    let is_denied = says(&["not", "neither", "no"]);
    match (is_yes, says(&["concurrent", "co"]), says(&["conflict", "#"]), says(&CAUSAL_WORDS)) {
        (Some(false), ..) if reason.is_empty() => Ok(No),
        (Some(true), _, false, false) | (None, true, false, false) if !is_denied => Ok(Concurrent),
        (Some(false) | None, false, true, false) if !is_denied => Ok(Conflict),
        (Some(false) | None, false, false, true) if !is_denied => Ok(Causal),
        _ => Err(Diagnostic::error("write `yes`, `no: conflict` or `no: before`")),
    }
}
