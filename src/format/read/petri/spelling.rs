//! The pieces of the `.petri` notation, written so that they read back the same.

use super::clauses::CLAUSE_WORDS;
use super::lexer::{is_name_char, is_name_start};
use super::outline::FamilyMention;
use crate::net::{Entry, Initial, Name, Net, Node, PlaceId, Transition};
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

/// A name that may stand beside a clause, where it must not be taken for a keyword.
pub fn spell_anywhere(name: &str) -> Cow<'_, str> {
    let is_keyword = CLAUSE_WORDS.iter().chain(&["to"]).any(|it| it.eq_ignore_ascii_case(name));
    if is_keyword { format!("\"{name}\"").into() } else { spell(name) }
}

/// `p[*]`, or the bare name of a family.
pub(super) fn spell_pattern(pattern: &str) -> Cow<'_, str> {
    let member = pattern.replace("[*]", "[0]");
    if spell(&member) == member { pattern.into() } else { spell(pattern) }
}

/// Whether a target would find a place by this word, as its id or as its label.
pub(super) fn has_place_called(net: &Net, word: &str) -> bool {
    net.places().iter().any(|name| name.id == word || is_labelled(name, word))
}

pub(super) fn is_labelled(name: &Name, word: &str) -> bool {
    name.label.as_deref() == Some(word) || name.shared_label() == Some(word)
}

/// Spells the places of some items. Where all members of a family stand with the same value, its
/// pattern takes the place of the first of them.
pub(super) fn abbreviated<Value: PartialEq + Copy>(
    items: Vec<(PlaceId, Value)>,
    families: &[FamilyMention],
    spelt: &dyn Fn(PlaceId) -> String,
) -> Vec<(String, Value)> {
    let mut is_spelt = vec![false; items.len()];
    let mut out = Vec::new();
    for (at, &(place, value)) in items.iter().enumerate() {
        if is_spelt[at] {
            continue;
        }
        let position = |member: &Node| {
            let is_member =
                |&(place, own): &(PlaceId, Value)| (Node::Place(place), own) == (*member, value);
            (at..items.len()).find(|&other| !is_spelt[other] && is_member(&items[other]))
        };
        let mut own_families =
            families.iter().filter(|it| it.members.contains(&Node::Place(place)));
        let whole = own_families.find_map(|family| {
            Some((family, family.members.iter().map(position).collect::<Option<Vec<_>>>()?))
        });
        match whole {
            Some((family, positions)) => {
                positions.into_iter().for_each(|position| is_spelt[position] = true);
                out.push((spell_pattern(&family.pattern).into_owned(), value));
            }
            None => out.push((spelt(place), value)),
        }
    }
    out
}

/// `a -> b  unless c`.
pub fn spell_arcs<'a>(transition: &Transition, name: impl Fn(PlaceId) -> &'a str) -> String {
    spell_arcs_over(transition, name, &[])
}

/// The same, with the patterns of `families` wherever they fit.
pub fn spell_arcs_over<'a>(
    transition: &Transition,
    name: impl Fn(PlaceId) -> &'a str,
    families: &[FamilyMention],
) -> String {
    let has_clauses = !transition.special().is_empty();
    let spelt = |place| {
        if has_clauses { spell_anywhere(name(place)) } else { spell(name(place)) }.into_owned()
    };
    let weighted = |entries: Vec<Entry>, families: &[FamilyMention]| -> Vec<String> {
        let term = |(name, weight)| if weight == 1 { name } else { format!("{weight} {name}") };
        abbreviated(entries, families, &spelt).into_iter().map(term).collect()
    };
    let [pre, post] = [transition.pre(), transition.post()]
        .map(|side| weighted(side.to_vec(), families).join(" + "));
    // An inhibitor on a family has no weight.
    let has_weights = transition.inhibitors().any(|(_, weight)| weight > 1);
    let inhibitors =
        weighted(transition.inhibitors().collect(), if has_weights { &[] } else { families });
    let (mut resets, mut moves) = (Vec::new(), Vec::new());
    for (from, to) in abbreviated(transition.transfers().collect(), families, &spelt) {
        match to {
            None => resets.push(from),
            Some(to) => moves.push(format!("{from} to {}", spelt(to))),
        }
    }
    let mut text = format!("{pre} -> {post}").trim().to_owned();
    for (keyword, items) in [("unless", inhibitors), ("reset", resets), ("move", moves)] {
        if !items.is_empty() {
            text += &format!("  {keyword} {}", items.join(", "));
        }
    }
    text
}

/// `idle >= 1`, or nothing for a place that starts empty.
pub fn spell_initial(name: &str, start: Initial) -> Option<String> {
    let relation = if start.at_least { ">=" } else { "=" };
    start.is_marked().then(|| format!("{} {relation} {}", spell(name), start.tokens))
}
