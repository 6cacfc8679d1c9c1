//! The pieces of the `.petri` notation, written so that they read back the same.

use super::clauses::CLAUSE_WORDS;
use super::lexer::{is_name_char, is_name_start};
use crate::net::{
    Entry, Formula, Gate, Initial, Literal, Marking, Net, PlaceId, SpecialArc, Target, Terms,
    Transition,
};
use std::borrow::Cow;

/// Words that mean something else where a name could stand, or that start another format.
const RESERVED: [&str; 18] = [
    "places", "init", "target", "layout", "and", "or", "not", "enabled", "true", "false", "vars",
    "place", "net", "tr", "pl", "pr", "nt", "lb",
];

/// What books write for the empty side of a transition.
pub fn is_sign_for_nothing(name: &str) -> bool {
    ["∅", "Ø", "ø", "⌀", "ε", "ϵ", "{}", "[]", "nothing"].contains(&name)
}

/// Drops the marks that other notations put around a name, as in `2'a`, `[a]` or `a.`.
/// A prime after a name is part of it.
pub fn without_stray_marks(name: &str) -> &str {
    let rest = name.trim_start_matches(['\'', '`', '‘', '’', '´', '[', '{', '%', '•', '∙', '∗']);
    let rest = if rest == name { rest } else { rest.trim_end_matches(['\'', '’', '`']) };
    let rest = match rest.split_once('^') {
        Some((base, power)) if power.parse::<u32>().is_ok() => base,
        _ => rest.trim_end_matches(['.', '-']),
    };
    if rest.contains(['[', '{']) { rest } else { rest.trim_end_matches([']', '}']) }
}

/// A name, in quotes if it needs them.
pub fn spell(name: &str) -> Cow<'_, str> {
    let is_plain = name.starts_with(|c| is_name_start(c) && !"{[`~".contains(c))
        && name.chars().all(is_name_char)
        && !is_sign_for_nothing(name)
        && without_stray_marks(name) == name
        && !RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name));
    if is_plain {
        name.into()
    } else {
        format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")).into()
    }
}

/// `2 idle + lock`.
pub fn spell_side<'a>(entries: &[Entry], name: impl Fn(PlaceId) -> &'a str) -> String {
    let term = |&(place, count): &Entry| match count {
        1 => spell(name(place)).into_owned(),
        _ => format!("{count} {}", spell(name(place))),
    };
    entries.iter().map(term).collect::<Vec<_>>().join(" + ")
}

/// `a -> b  unless c`.
pub fn spell_arcs<'a>(transition: &Transition, name: impl Fn(PlaceId) -> &'a str) -> String {
    // Beside a clause, a place that is called like a keyword would be taken for one.
    let is_keyword =
        |name: &str| CLAUSE_WORDS.iter().chain(&["to"]).any(|it| it.eq_ignore_ascii_case(name));
    let spelt = |place| match name(place) {
        name if !transition.special().is_empty() && is_keyword(name) => format!("\"{name}\""),
        name => spell(name).into_owned(),
    };
    let term = |(place, count): Entry| {
        if count == 1 { spelt(place) } else { format!("{count} {}", spelt(place)) }
    };
    let [pre, post] = [transition.pre(), transition.post()]
        .map(|side| side.iter().copied().map(term).collect::<Vec<_>>().join(" + "));
    let (mut text, mut clause) = (format!("{pre} -> {post}").trim().to_owned(), "");
    for &arc in transition.special() {
        let (keyword, item) = match arc {
            SpecialArc::Inhibitor(place, weight) => ("unless", term((place, weight))),
            SpecialArc::Reset(place) => ("reset", spelt(place)),
            SpecialArc::Move(from, to) => ("move", format!("{} to {}", spelt(from), spelt(to))),
        };
        text += &if std::mem::replace(&mut clause, keyword) == keyword {
            format!(", {item}")
        } else {
            format!("  {keyword} {item}")
        };
    }
    text
}

/// `idle >= 1`, or nothing for a place that starts empty.
pub fn spell_initial(name: &str, start: Initial) -> Option<String> {
    let relation = if start.at_least { ">=" } else { "=" };
    start.is_marked().then(|| format!("{} {relation} {}", spell(name), start.tokens))
}

/// `a >= 1, b >= 2 or c >= 1`.
pub fn spell_target<'a>(targets: &[Marking], name: impl Fn(PlaceId) -> &'a str) -> String {
    let alternative = |target: &Marking| {
        let atoms: Vec<String> =
            target.iter().map(|&(p, n)| format!("{} >= {n}", spell(name(p)))).collect();
        if atoms.is_empty() { "true".to_owned() } else { atoms.join(", ") }
    };
    if targets.is_empty() {
        "false".to_owned()
    } else {
        targets.iter().map(alternative).collect::<Vec<_>>().join(" or ")
    }
}

/// A target of any kind.
pub fn spell_any_target<'a>(
    net: &Net,
    target: &Target,
    name: impl Fn(PlaceId) -> &'a str,
) -> String {
    let is_free = |keyword| net.place_ids().all(|place| name(place) != keyword);
    match target {
        Target::Cover(markings) => spell_target(markings, name),
        Target::Deadlock if is_free("deadlock") => "deadlock".into(),
        Target::Exactly(marking) if is_free("exactly") && marking.is_empty() => "exactly 0".into(),
        Target::Exactly(marking) if is_free("exactly") => {
            format!("exactly {}", spell_side(marking, name))
        }
        _ => {
            let formula = target.formula(net);
            spell_literal(&formula, formula.root, &name)
        }
    }
}

fn spell_literal<'a>(
    formula: &Formula,
    literal: Literal,
    name: &dyn Fn(PlaceId) -> &'a str,
) -> String {
    let is_negated = literal.is_negated();
    match formula.circuit.gate(literal) {
        Gate::AtLeast(terms, bound) => {
            let sum = spell_terms(terms, name);
            if is_negated { format!("{sum} <= {}", bound - 1) } else { format!("{sum} >= {bound}") }
        }
        Gate::All(parts) if parts.is_empty() => (!is_negated).to_string(),
        Gate::All(parts) => {
            let part = |part: &Literal| {
                let part = part.negated_if(is_negated);
                let is_a_choice = part.is_negated()
                    && match formula.circuit.gate(part) {
                        Gate::All(parts) => {
                            !matches!(parts[..], [a, b] if equation(formula, [a, b]).is_some())
                        }
                        Gate::AtLeast(..) => false,
                    };
                let text = spell_literal(formula, part, name);
                if is_a_choice && !is_negated { format!("({text})") } else { text }
            };
            let (mut texts, mut rest) = (Vec::new(), &parts[..]);
            while let [first, later @ ..] = rest {
                let equation = later.first().and_then(|&next| equation(formula, [*first, next]));
                let relation = if is_negated { "!=" } else { "=" };
                texts.push(match equation {
                    Some((terms, value)) => {
                        format!("{} {relation} {value}", spell_terms(terms, name))
                    }
                    None => part(first),
                });
                rest = &later[usize::from(equation.is_some())..];
            }
            texts.join(if is_negated { " or " } else { ", " })
        }
    }
}

fn spell_terms<'a>(terms: &[(PlaceId, i64)], name: &dyn Fn(PlaceId) -> &'a str) -> String {
    let term = |&(place, factor): &(PlaceId, i64)| {
        let (sign, name) = (if factor < 0 { '-' } else { '+' }, spell(name(place)));
        match factor.abs() {
            1 => format!(" {sign} {name}"),
            size => format!(" {sign} {size} {name}"),
        }
    };
    terms.iter().map(term).collect::<String>().trim_start_matches(" + ").into()
}

/// The sum that two comparisons hold to one value, and that value.
fn equation(formula: &Formula, [a, b]: [Literal; 2]) -> Option<(&Terms, i64)> {
    let (least, past) = if a.is_negated() { (b, a) } else { (a, b) };
    match (formula.circuit.gate(least), formula.circuit.gate(past)) {
        (Gate::AtLeast(terms, value), Gate::AtLeast(same, next))
            if past.is_negated() && !least.is_negated() && terms == same && next - 1 == *value =>
        {
            Some((terms, *value))
        }
        _ => None,
    }
}
