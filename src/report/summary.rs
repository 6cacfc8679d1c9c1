//! What a file holds, in a few lines.

use super::words;
use crate::certificate::json as proofs;
use crate::format::{Document, petri};
use crate::net::{Marking, Net, PlaceId, System, Target};
use crate::structure::Lane;
use serde_json::{Value, json};

/// A longer target is cut short, and further processes are only counted.
const LONGEST_TARGET: usize = 400;
const MOST_LANES_SHOWN: usize = 12;

fn arcs(net: &Net) -> usize {
    net.transitions().iter().map(|t| t.pre().len() + t.post().len() + t.special().len()).sum()
}

/// The least initial marking, and the places that may start with more.
fn start(system: &System) -> (Marking, Vec<PlaceId>) {
    let at_least = system.net.place_ids().filter(|&place| system.start(place).at_least);
    (system.least_start(), at_least.collect())
}

fn spelt(net: &Net, target: &Target) -> String {
    petri::spell_any_target(net, target, |place| &net.place(place).id)
}

pub fn json(document: &Document) -> Value {
    let (net, (tokens, at_least)) = (&document.system.net, start(&document.system));
    let markings = |all: &[Marking]| all.iter().map(|m| proofs::marking(net, m)).collect::<Value>();
    let process = |lane: &Lane| {
        let places: Value = lane.places.iter().map(|&place| net.place(place).id.as_str()).collect();
        json!({"name": lane.name, "places": places, "variable": lane.is_variable()})
    };
    json!({
        "format": document.format.title(),
        "places": net.places().len(),
        "transitions": net.transitions().len(),
        "arcs": arcs(net),
        "initial": proofs::marking(net, &tokens),
        "at_least": at_least.iter().map(|&place| net.place(place).id.as_str()).collect::<Value>(),
        "targets": document.markings().map(markings),
        "target": document.target.as_ref().map(|target| spelt(net, target)),
        "classes": document.system.classes(),
        "processes": document.processes().lanes().iter().map(process).collect::<Value>(),
    })
}

pub fn text(document: &Document) -> String {
    let (net, (tokens, at_least)) = (&document.system.net, start(&document.system));
    let sizes = [
        (net.places().len(), "place"),
        (net.transitions().len(), "transition"),
        (arcs(net), "arc"),
    ];
    let sizes = sizes.map(|(number, noun)| words::count(number, noun)).join(", ");
    let mut start = words::short_sum(net, &tokens);
    if !at_least.is_empty() {
        start += &format!(", and any number more in {}", words::places(net, &at_least));
    }
    let target = match (document.target_as_asked(), &document.suggested_target) {
        (None, Some(suggestion)) => format!("none; the final marking suggests {suggestion}"),
        (None, None) => "none".into(),
        (Some(asked), _) => match asked.char_indices().nth(LONGEST_TARGET) {
            Some((cut, _)) => format!("{}…", &asked[..cut]),
            None => asked,
        },
    };
    let (format, class) = (document.format.title(), super::properties::classes(&document.system));
    format!("Format: {format}\nSize: {sizes}\nStart: {start}\nTarget: {target}\nClass: {class}")
        + &lanes(document)
}

/// A line for each process and each variable.
fn lanes(document: &Document) -> String {
    let processes = document.processes();
    let line = |lane: &Lane| {
        let kind = if lane.is_variable() { "Variable" } else { "Process" };
        let title = lane.name.strip_prefix("process ").unwrap_or(&lane.name);
        format!("\n{kind} {title}: {}", words::places(&document.system.net, &lane.places))
    };
    let mut text: String = processes.lanes().iter().take(MOST_LANES_SHOWN).map(line).collect();
    if processes.lanes().len() > MOST_LANES_SHOWN {
        text += &format!("\n… and {} more", processes.lanes().len() - MOST_LANES_SHOWN);
    }
    text
}
