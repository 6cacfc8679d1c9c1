//! LoLA's place/transition nets, with the task that LoLA 1 allows at their end.

use super::draft::Draft;
use super::lola_words::{BETWEEN_COMMENTS, Words};
use crate::format::diagnostic::quoted;
use crate::format::query::lola_formula;
use crate::format::text::parse_count;
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Question, Span, Topic};
use crate::logic::{Fairness, Strength};
use crate::net::{Entry, TransitionId};

/// What only a high-level net opens with.
pub const DECLARATIONS: [&str; 3] = ["SORT", "CONSTANT", "FUNCTION"];
const DIGITS: [char; 10] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'];
const TASKS: [&str; 3] = ["FORMULA", "ANALYSE", "AUTOMATON"];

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
    // In another case and before a comma, the word is the name of a place.
    while !words.is(&["MARKING"]) || (words.word != "MARKING" && words.is_followed_by(&[','])) {
        places(&mut words, &mut draft)?;
    }
    words.advance()?;
    let span = words.span.clone();
    for (place, count) in entries(&mut words, &draft)? {
        draft.add_tokens(place, count, &span)?;
    }
    let mut fairness = Fairness::default();
    while !words.word.is_empty() && !words.is(&TASKS) {
        transition(&mut words, &mut draft, &mut fairness)?;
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
    let mut document = Document { fairness, ..draft.finish(Format::Lola)? };
    if let Some(task) = task {
        take_task(task, &mut document);
    }
    Ok(document)
}

/// A task that cannot be answered leaves the net open for another.
fn take_task(task: Words, document: &mut Document) {
    let span = task.span.clone();
    let question = if task.is(&["FORMULA"]) {
        lola_formula::parse(task, &Names::new(&document.system.net))
    } else {
        Err(Diagnostic::unsupported(format!("only `FORMULA` is read, not {}", quoted(task.word))))
    };
    let refusal = match question {
        Ok(Question::Reach { target, holds_if_reached }) => match document.aim_at(target) {
            Ok(()) => {
                document.holds_if_reached = Some(holds_if_reached);
                return;
            }
            Err(refusal) => refusal,
        },
        Ok(Question::Claim(claim)) => return document.claims.push(claim),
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

fn transition(words: &mut Words, draft: &mut Draft, fairness: &mut Fairness) -> Parsed<()> {
    words.require("TRANSITION")?;
    let (name, span) = words.name("the name of a transition")?;
    let index = draft.transition(Some(name), &span)?;
    let strength = if words.is(&["STRONG"]) { Strength::Strong } else { Strength::Weak };
    if words.eat(&["STRONG", "WEAK"])? {
        words.require("FAIR")?;
        fairness.add(TransitionId(index as u32), strength);
    }
    if words.is(&["VAR", "GUARD"]) {
        return Err(high_level(&words.span));
    }
    words.require("CONSUME")?;
    draft.transitions[index].pre = entries(words, draft)?;
    words.require("PRODUCE")?;
    draft.transitions[index].post = entries(words, draft)?;
    Ok(())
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
