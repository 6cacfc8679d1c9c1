//! Advice on a line of a net.

use super::{Context, code, first_word, in_quotes, is_among, leading_digits, respelt_start};
use crate::format::petri::is_name_char;
use crate::format::read::petri::clauses::CLAUSE_WORDS;
use crate::format::text::has_arrow;
use crate::format::{Diagnostic, Topic};

const START_WORDS: [&str; 12] = [
    "init",
    "initial",
    "initially",
    "initial_marking",
    "marking",
    "mark",
    "start",
    "tokens",
    "m",
    "m0",
    "m_0",
    "m₀",
];
const TARGET_WORDS: [&str; 10] =
    ["target", "targets", "goal", "bad", "final", "cover", "reach", "query", "check", "unsafe"];
const OTHER_ARROWS: [&str; 14] =
    ["=>", "==>", "--", "-[", "- >", "–>", "−>", "—>", ">", "~>", "⇒", "⟶", "➔", "↦"];

/// For an error in the statement that starts at `start`.
pub fn on_statement(error: Diagnostic, text: &str, start: usize) -> Diagnostic {
    let scene = Context::new(&error, text, start).filter(|_| error.topic == Topic::Syntax);
    let Some(scene) = scene else { return error };
    if let Some(comment) = scene.foreign_comment(&error) {
        return comment;
    }
    let line = scene.line.split('#').next().unwrap_or_default();
    let help = match first_word(line) {
        (word, rest) if rest.starts_with(':') && is_among(word, &["init", "places", "layout"]) => {
            in_list(word, &rest[1..], &scene)
        }
        (word, rest) if leading_digits(word).is_some() && rest.starts_with(':') => {
            Some(format!("this name starts with a digit, so {}", in_quotes(word)))
        }
        (word, rest)
            if rest.starts_with(':') && is_among(word, &["capacity"]) && !has_arrow(line) =>
        {
            None
        }
        // A clause knows best what is wrong with it.
        _ if error.help.is_some() && has_clause(scene.before) => None,
        _ if has_arrow(line) => special_arc(line).or_else(|| in_transition(&scene)),
        (word, rest) if is_among(word, &["capacity", "param"]) && rest.contains('=') => {
            let rest = rest.trim_start_matches([':', ' ']).replace("<=", "=");
            Some(format!("write {}", code(&format!("{}: {rest}", word.to_ascii_lowercase()))))
        }
        _ => special_arc(line).or_else(|| other_arrow(&scene)).or_else(|| without_arrow(line)),
    };
    match help {
        Some(help) => error.help(help),
        None => error,
    }
}

fn in_list(keyword: &str, content: &str, scene: &Context) -> Option<String> {
    if has_arrow(content) {
        return Some(format!("to name a transition `{keyword}`, {}", in_quotes(keyword)));
    }
    if scene.after.starts_with('#') || first_word(scene.after).1.starts_with('#') {
        return None;
    }
    if scene.before.trim_end().ends_with(",000") {
        return Some("a number has no separators, as in `1000`".into());
    }
    if keyword.eq_ignore_ascii_case("init")
        && let Some(start) = respelt_start(content)
    {
        return Some(format!("write {}", code(&format!("init: {start}"))));
    }
    if keyword.eq_ignore_ascii_case("places") && scene.after.starts_with(['=', '(', ':']) {
        return Some("tokens go on a line of their own, as in `init: a = 3`".into());
    }
    let name = scene.spaced_name()?;
    Some(format!("put `,` between places; if this is one name, {}", in_quotes(&name)))
}

fn has_clause(text: &str) -> bool {
    let outputs = text.split_once("->").map_or("", |sides| sides.1);
    outputs.split_whitespace().any(|word| CLAUSE_WORDS.contains(&word))
}

/// What people write for an inhibitor, a reset, a move or a capacity.
fn special_arc(line: &str) -> Option<String> {
    let unless = |name: &str| {
        let form = code(&format!("t: a -> b  unless {name}"));
        (!name.is_empty())
            .then(|| format!("to fire only while a place is empty, write as in {form}"))
    };
    fn last_word(text: &str) -> &str {
        text.trim_end().rsplit(|c| !is_name_char(c)).next().unwrap_or_default()
    }
    let bound =
        ["<=", "≤"].iter().find_map(|sign| line.split_once(sign)).filter(|_| !has_arrow(line));
    if let Some((place, most)) =
        bound.and_then(|(place, most)| Some((last_word(place), leading_digits(most.trim())?)))
    {
        return Some(format!(
            "a capacity is given as in {}",
            code(&format!("capacity: {place} = {most}"))
        ));
    }
    if let Some((before, _)) =
        [" -o ", " o- ", " -| ", "⊸", "= 0", "=0"].iter().find_map(|sign| line.split_once(sign))
        && (has_arrow(line) || !line.contains('='))
    {
        return unless(last_word(before.trim_end_matches('=')));
    }
    let spaced = format!(" {}", line.replace(['+', ':', ','], " ").replace("->", " -> "));
    let after =
        |marks: &[&str]| marks.iter().find_map(|it| Some(first_word(spaced.split_once(it)?.1).0));
    let (inputs, outputs) = spaced.split_once("->")?;
    if let Some(name) = after(&["!", "¬", " not ", " no ", " inhibitor ", " inhibit "]) {
        return unless(name);
    }
    if [" unless ", " reset ", " move "].iter().any(|word| inputs.contains(word)) {
        return Some(
            "`unless`, `reset` and `move` come after the outputs, as in `a -> b  unless c`".into(),
        );
    }
    let listed = [" unless ", " reset ", " move ", " clear ", " transfer "]
        .iter()
        .any(|word| outputs.contains(word));
    listed.then(|| "write as in `a -> b  unless c, 2 d  reset e, f  move g to h`".into())
}

fn other_arrow(scene: &Context) -> Option<String> {
    if scene.after.starts_with(">=") {
        return None;
    }
    let help = if ["<-", "<=>", "←", "↔", "⇄", "⇌"].iter().any(|a| scene.after.starts_with(a))
    {
        "an arrow is `->`, and each direction is a transition on a line of its own"
    } else if OTHER_ARROWS.iter().any(|arrow| scene.after.starts_with(arrow))
        || (scene.after.starts_with('-') && scene.after[1..].starts_with(char::is_alphabetic))
    {
        "the arrow is `->`, and a name comes first, as in `t: a -> b`"
    } else {
        return None;
    };
    Some(help.into())
}

fn in_transition(scene: &Context) -> Option<String> {
    let Context { before, after, .. } = *scene;
    if after.starts_with("->") && has_arrow(before) {
        let line = scene.line.split('#').next()?;
        return Some(match line.split("->").map(str::trim).collect::<Vec<_>>()[..] {
            [pre, name, post]
                if !name.is_empty() && first_word(name) == (name, "") && !pre.contains(':') =>
            {
                format!(
                    "a transition has one arrow; if {} is the transition, write {}",
                    code(name),
                    code(&format!("{name}: {pre} -> {post}"))
                )
            }
            _ => "a transition has one arrow, so give each a line of its own".into(),
        });
    }
    if after.starts_with([',', '&']) || first_word(after).0 == "and" {
        return Some(if has_arrow(before) && has_arrow(after) {
            "give each transition a line of its own".into()
        } else {
            "put `+` between places, as in `t: a + b -> c + d`".into()
        });
    }
    if let Some((name, count)) = scene.trailing_count() {
        return Some(format!("the weight comes first, as in {}", code(&format!("{count} {name}"))));
    }
    if after.starts_with('|') || first_word(after).0 == "or" {
        return Some("a choice is two transitions, as in `a -> b` and `a -> c`".into());
    }
    if let Some(name) = scene.spaced_name() {
        let is_label = !before.contains(':') && !has_arrow(before) && after.contains(':');
        let (first, rest) = first_word(scene.line);
        return Some(if is_label && is_among(first, &["transition", "trans", "rule"]) {
            format!("leave out `{first}`, and write {}", code(rest))
        } else if is_label {
            format!("this name has a space, so {}", in_quotes(&name))
        } else if before.trim() == first {
            let named = code(&format!("{first}: {rest}"));
            format!(
                "put `+` between places, or `:` after a transition's name, as in {named}; if this is one name, {}",
                in_quotes(&name)
            )
        } else {
            format!("put `+` between places; if this is one name, {}", in_quotes(&name))
        });
    }
    if after.starts_with([':', '[', '=']) && !after.starts_with("=>") {
        return Some("a transition's name comes first, with a colon, as in `t: a -> b`".into());
    }
    if after.starts_with('(') {
        return Some(
            "a side has no brackets, as in `t: 2 a + b -> c`, and `-> c` takes nothing".into(),
        );
    }
    other_arrow(scene)
}

/// A line that is no transition, and lacks the keyword of anything else.
fn without_arrow(line: &str) -> Option<String> {
    let (word, rest) = first_word(line);
    let rest = match first_word(rest) {
        (second, rest) if is_among(second, &["marking", "state", "tokens"]) => rest,
        _ => rest,
    };
    let content = rest.trim_start_matches([':', '=', ' ']).trim_end();
    let count = content.trim_matches(['(', ')']).trim_end_matches("tokens").trim_end();
    let start = |start: &str| format!("tokens are given as in {}", code(&format!("init: {start}")));
    if word.is_empty() {
        None
    } else if leading_digits(count) == Some(count) && !word.eq_ignore_ascii_case("init") {
        Some(start(&format!("{word} = {count}")))
    } else if is_among(word, &START_WORDS) {
        Some(start(respelt_start(content).as_deref().unwrap_or("a = 3, b = 1")))
    } else if is_among(word, &TARGET_WORDS) && !content.is_empty() {
        Some(format!("a target is given as in {}", code(&format!("target: {content}"))))
    } else if is_among(word, &["places", "place"]) || (word == "P" && rest.starts_with('=')) {
        Some("places exist by being named in a transition, or in a line `places: a, b`".into())
    } else if is_among(word, &["transitions", "arcs"]) {
        Some("each transition is a line that holds its arcs, as in `t: 2 a + b -> c`".into())
    } else if rest.starts_with(['>', '≥']) {
        Some(format!(
            "start the line with `target:` or `init:`, as in {}",
            code(&format!("target: {line}"))
        ))
    } else if rest.starts_with('=') {
        respelt_start(line).as_deref().map(start)
    } else {
        None
    }
}
