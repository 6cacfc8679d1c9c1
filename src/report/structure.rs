//! Invariants, siphons and traps, in words and as JSON.

use crate::net::{Name, Net, PlaceId, System, TransitionId};
use crate::structure::{Enumeration, Structure, Weighting};
use serde_json::{Value, json};

pub const WITH_SPECIAL_ARCS: &str = "These hold even if inhibitors are left out, and resets and moves \
    happen at any time. The net may have others.";

fn sum<'a>(terms: impl Iterator<Item = (&'a Name, u64)>) -> String {
    let term = |(name, weight): (&Name, u64)| match weight {
        1 => name.shown().to_owned(),
        _ => format!("{weight} {}", name.shown()),
    };
    terms.map(term).collect::<Vec<_>>().join(" + ")
}

/// `idle + 2 busy = 3`, with what the sum is at the start.
pub fn place_invariant(system: &System, weights: &Weighting<PlaceId>) -> String {
    let start = |&(place, weight): &(PlaceId, u64)| {
        dashu_int::UBig::from(weight) * system.start(place).tokens
    };
    let is_open = weights.iter().any(|&(place, _)| system.start(place).at_least);
    format!(
        "{} {} {}",
        sum(weights.iter().map(|&(place, weight)| (system.net.place(place), weight))),
        if is_open { "≥" } else { "=" },
        weights.iter().map(start).sum::<dashu_int::UBig>()
    )
}

pub fn transition_invariant(net: &Net, counts: &Weighting<TransitionId>) -> String {
    sum(counts.iter().map(|&(id, count)| (&net.transition(id).name, count)))
}

/// `{a, b}`.
pub fn set(net: &Net, places: &[PlaceId]) -> String {
    let names: Vec<_> = places.iter().map(|&place| net.place(place).shown()).collect();
    format!("{{{}}}", names.join(", "))
}

fn section<T>(title: &str, listing: &Enumeration<T>, spell: impl Fn(&T) -> String) -> String {
    let note = match (listing.is_complete, listing.items.len()) {
        (true, 0) => " none".into(),
        (true, _) => String::new(),
        (false, count) => format!(" the list is cut after {count}, and there may be more"),
    };
    let lines = listing.items.iter().map(|item| format!("  {}\n", spell(item)));
    format!("{title}:{note}\n{}", lines.collect::<String>())
}

pub fn text(system: &System, structure: &Structure) -> String {
    let net = &system.net;
    section("Place invariants", &structure.places, |it| place_invariant(system, it))
        + &section("Transition invariants", &structure.transitions, |it| {
            transition_invariant(net, it)
        })
        + &section("Minimal siphons", &structure.siphons, |it| set(net, it))
        + &section("Minimal traps", &structure.traps, |it| set(net, it))
        + &if net.plain().is_some() { String::new() } else { format!("{WITH_SPECIAL_ARCS}\n") }
}

pub fn json(net: &Net, structure: &Structure) -> Value {
    let place = |place: PlaceId| net.place(place).id.as_str();
    let transition = |id: TransitionId| net.transition(id).name.id.as_str();
    let sets = |sets: &Enumeration<Vec<PlaceId>>| -> Value {
        sets.items.iter().map(|set| set.iter().copied().map(place).collect::<Value>()).collect()
    };
    let places = structure.places.items.iter();
    let transitions = structure.transitions.items.iter();
    let places: Value =
        places.map(|sum| sum.iter().map(|&(p, n)| (place(p), n)).collect::<Value>()).collect();
    let transitions: Value = transitions
        .map(|sum| sum.iter().map(|&(t, n)| (transition(t), n)).collect::<Value>())
        .collect();
    json!({
        "places": places,
        "transitions": transitions,
        "siphons": sets(&structure.siphons),
        "traps": sets(&structure.traps),
        "complete": structure.is_complete(),
    })
}
