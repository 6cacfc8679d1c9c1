//! Advice on a target, a start or a sum of places, whose net is known.

use super::{Context, code, first_word, in_quotes, is_among, respelt_start};
use crate::format::diagnostic::quoted;
use crate::format::read::petri::spell;
use crate::format::{Diagnostic, Names, Topic};
use crate::net::Node;

pub fn on_start(error: Diagnostic, text: &str, names: &Names) -> Diagnostic {
    let advised = on_expression(error.clone(), text, names);
    let scene = Context::new(&error, text, 0)
        .filter(|_| advised == error && !text.trim_start().starts_with('('));
    match scene
        .and_then(|scene| respelt_start(scene.line).filter(|start| start != scene.line.trim()))
    {
        Some(start) => error.help(format!("write {}", code(&start))),
        None => advised,
    }
}

pub fn on_expression(error: Diagnostic, text: &str, names: &Names) -> Diagnostic {
    let is_open_to_advice = matches!(error.topic, Topic::Syntax | Topic::UnknownName);
    let Some(scene) = Context::new(&error, text, 0).filter(|_| is_open_to_advice) else {
        return error;
    };
    if let Some(name) = unquoted_name(&scene, names) {
        let message = match error.topic {
            Topic::UnknownName => format!("{} is not read as one name", quoted(name)),
            _ => error.message.clone(),
        };
        return error.with(|it| it.message = message).about(Topic::Syntax).help(in_quotes(name));
    }
    let advice = temporal_operator(&scene, names).or_else(|| foreign_form(&scene, names));
    match advice {
        Some((message, help)) => {
            error.with(|it| it.message = message).about(Topic::Syntax).help(help)
        }
        None => match punctuation(&scene) {
            Some(help) => error.help(help),
            None => scene.foreign_comment(&error).unwrap_or(error),
        },
    }
}

const TEMPORAL_WORDS: [&str; 14] = [
    "G",
    "F",
    "U",
    "X",
    "AG",
    "AF",
    "EG",
    "EF",
    "GF",
    "FG",
    "AGEF",
    "always",
    "eventually",
    "until",
];

/// A message and its help.
type Advice = (String, String);

/// The longest name of the net that stands at the error without the quotes that it needs.
fn unquoted_name<'n>(scene: &Context, names: &Names<'n>) -> Option<&'n str> {
    let at = scene.before.len();
    let is_at_error = |name: &&str| {
        scene.line.match_indices(name).any(|(start, _)| {
            let (before, after) = (&scene.line[..start], &scene.line[start + name.len()..]);
            let from = before.trim_end_matches(['\'', '‘', '`', '{']).len();
            (from..start + name.len()).contains(&at)
                && !before.ends_with(|c: char| c.is_alphanumeric() || c == '"' || c == '“')
                && !after.starts_with(char::is_alphanumeric)
        })
    };
    let known = Node::all(names.net).map(|node| node.name(names.net));
    let known = known.flat_map(|name| [&name.id, name.shared_label().unwrap_or(name.shown())]);
    known.filter(is_at_error).filter(|name| spell(name) != *name).max_by_key(|name| name.len())
}

fn as_claim() -> Advice {
    let help = "write it in a line such as `claim no_starving: wait leads to crit`, or ask it with \
                --claim or in the page's field Claim, under Properties";
    ("this speaks of whole runs, so it is a claim and not a target".into(), help.into())
}

fn temporal_operator(scene: &Context, names: &Names) -> Option<Advice> {
    let starts_with = |operator: &&&str| {
        scene.after.strip_prefix(**operator).is_some_and(|rest| {
            !rest.trim().is_empty() && !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        })
    };
    if names.has_place(first_word(scene.after).0) {
        return None;
    }
    let claim_words = ["leads", "implies", "until", "terminates", "next", "fires", "AX", "EX"];
    if is_among(first_word(scene.after).0, &claim_words) {
        return Some(as_claim());
    }
    let words = scene
        .after
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !names.has_place(word));
    let operators = words.filter(|word| TEMPORAL_WORDS.contains(word));
    let is_about_runs = |word: &str| {
        ["G", "F", "U", "X", "AF", "EG", "GF", "FG", "eventually", "until"].contains(&word)
    };
    let opens_so = |word: &str| {
        is_about_runs(word) && !scene.after.starts_with("E F") && !scene.after.starts_with("A G")
    };
    let is_nested = operators.clone().count() > 1
        || ["[]<>", "<>[]", "-->"].iter().any(|it| scene.line.contains(it));
    if is_nested || operators.clone().any(opens_so) && scene.after.trim().contains([' ', '(']) {
        return Some(as_claim());
    }
    let eventually = ["EF", "ef", "E<>", "E F", "<>", "REACHABLE", "reachable"];
    let always = ["AG", "ag", "A[]", "A G", "[]", "INVARIANT", "always"];
    let never = ["never", "Never", "NEVER", "IMPOSSIBLE", "impossible"];
    let (operator, help) = if let Some(operator) = never.iter().find(starts_with) {
        let bad = code(&scene.after[operator.len()..]);
        (operator, format!("write {bad}; \"safe\" then means that it never happens"))
    } else if let Some(operator) = eventually.iter().find(starts_with) {
        let rest = code(&scene.after[operator.len()..]);
        (operator, format!("leave out {operator}, since a target asks that already: write {rest}"))
    } else {
        let operator = always.iter().find(starts_with)?;
        let bad = code(&format!("not ({})", scene.after[operator.len()..].trim()));
        (operator, format!("give what must never happen, {bad}; \"safe\" then means that it holds"))
    };
    Some((
        format!("a target has no temporal operator such as `{operator}`"),
        help + "; or ask it as a claim",
    ))
}

/// A word of another notation, which is no misspelt place.
fn foreign_form(scene: &Context, names: &Names) -> Option<Advice> {
    let (word, rest) = first_word(scene.after);
    let argument = first_word(rest.trim_start_matches('(')).0;
    let help = if names.has_place(word) {
        return None;
    } else if is_among(word, &["target", "init"]) && rest.starts_with(':') {
        format!("leave it out, and write {}", code(&rest[1..]))
    } else if is_among(word, &["enabled", "fireable", "firable", "is-fireable", "fire"]) {
        names.transition(argument, &(0..0)).ok()?;
        format!("write {}", code(&format!("enabled({argument})")))
    } else if is_among(word, &["m", "m0", "tokens", "marking"]) && rest.starts_with('(') {
        format!("a place's name stands for its count, as in {}", code(&format!("{argument} >= 1")))
    } else if word.starts_with('[') && word[1..].starts_with(|c: char| c.is_ascii_digit()) {
        "a vector has round brackets, as in `(1, 0, 2)`".into()
    } else {
        return None;
    };
    Some((format!("{} is not part of the notation here", quoted(word)), help))
}

fn punctuation(scene: &Context) -> Option<String> {
    let Context { before, after, line } = *scene;
    if after.starts_with("=>") || (after.starts_with('>') && before.ends_with('=')) {
        return Some("\"at least\" is written `>=`".into());
    }
    if after.is_empty() && line.trim_start().starts_with('#') {
        return Some(
            "`#` starts a comment; a place's name stands for its count, as in `a >= 1`".into(),
        );
    }
    if let Some((name, count)) = scene.trailing_count() {
        return Some(format!("the count comes first, as in {}", code(&format!("{count} {name}"))));
    }
    if after.trim_start_matches(['>', '=', '≥', ' ']).starts_with('(')
        && after.starts_with(['>', '≥'])
    {
        return Some("a vector alone, as in `(1, 0, 2)`, asks for at least those counts".into());
    }
    let is_vector =
        line.contains(',') && line.chars().all(|c| c.is_ascii_digit() || ", ".contains(c));
    is_vector.then(|| format!("a vector has brackets: {}", code(&format!("({})", line.trim()))))
}
