//! The names and keywords that could finish a word of the `.petri` notation.

use petricover::internal::format::petri::{is_name_char, spell};
use petricover::internal::net::{Name, Net, Node};
use serde::Serialize;

/// A longer list is slower to read than the word is to type.
const MOST_OPTIONS: usize = 8;
const STATEMENTS: [&str; 9] = [
    "init: ",
    "target: ",
    "places: ",
    "capacity: ",
    "param: ",
    "for ",
    "claim ",
    "fair: ",
    "strongly fair: ",
];
const CLAUSE_WORDS: [&str; 4] = ["unless ", "reset ", "move ", "to "];
const TARGET_WORDS: [&str; 6] = ["and ", "or ", "not ", "enabled(", "exactly ", "deadlock"];
const CLAIM_WORDS: [&str; 9] = [
    "always ",
    "eventually ",
    "never ",
    "leads to ",
    "until ",
    "implies ",
    "next ",
    "fires(",
    "terminates",
];

#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Completions {
    /// The start of the word, which an option replaces.
    pub typed: String,
    pub options: Vec<Completion>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Completion {
    pub text: String,
    pub kind: &'static str,
}

/// Splits the last statement of `line` before its last word. A comment has none.
fn last_word(line: &str) -> Option<(&str, &str)> {
    let mut statement = 0;
    let mut word = 0;
    let mut is_quoted = false;
    let mut is_escaped = false;
    for (at, c) in line.char_indices() {
        let next = at + c.len_utf8();
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '"' if is_quoted => (is_quoted, word) = (false, next),
            _ if is_quoted => is_escaped = c == '\\',
            '"' => (is_quoted, word) = (true, at),
            '#' => return None,
            ';' => (statement, word) = (next, next),
            '0'..='9' | '-' if word == at => word = next,
            _ if !is_name_char(c) => word = next,
            _ => {}
        }
    }
    Some((line[statement..word].trim(), &line[word..]))
}

/// A label that several nodes share does not name one.
pub(super) fn usable(name: &Name) -> &str {
    if name.shared_label().is_some() { &name.id } else { name.shown() }
}

/// `line` ends at the cursor.
pub fn complete(net: &Net, line: &str) -> Completions {
    let Some((before, typed)) = last_word(line) else { return Completions::default() };
    let statement = before.split_once(':').map(|parts| parts.0.trim_end());
    let is_claim = statement.is_some_and(|it| it.split_whitespace().next() == Some("claim"));
    let is_fairness = matches!(statement, Some("fair" | "strongly fair" | "weakly fair"));
    let wants_transition =
        is_fairness || before.ends_with("enabled(") || before.ends_with("fires(");
    let keywords: &[&str] = match statement {
        _ if before.is_empty() => &STATEMENTS,
        None if before == "strongly" => &["fair: "],
        _ if is_claim && !wants_transition => &[&CLAIM_WORDS[..], &TARGET_WORDS].concat(),
        Some("target") if !wants_transition => &TARGET_WORDS,
        _ if before.contains("->") && !before.ends_with(['+', ',']) => &CLAUSE_WORDS,
        _ => &[],
    };
    let start = typed.trim_start_matches('"');
    let lower = start.to_lowercase();
    let fits = |word: &str| word.to_lowercase().starts_with(&lower);
    let names = Node::all(net).filter_map(|node| {
        let (name, is_place) = (usable(node.name(net)), matches!(node, Node::Place(_)));
        // After these words comes no node.
        let is_wanted = !matches!(before, "claim" | "strongly")
            && (statement == Some("layout") || is_place != wants_transition);
        let kind = if is_place { "place" } else { "transition" };
        (is_wanted && fits(name)).then(|| Completion { text: spell(name).into_owned(), kind })
    });
    let keywords = keywords.iter().filter(|word| start == typed && fits(word));
    let keywords = keywords.map(|&word| Completion { text: word.into(), kind: "keyword" });
    // A half-typed word is a place of the net too, as soon as its line can be read.
    let options = names.chain(keywords).filter(|option| option.text.trim_end() != typed);
    Completions { typed: typed.into(), options: options.take(MOST_OPTIONS).collect() }
}
