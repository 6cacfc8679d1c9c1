//! Warns of places that were probably not meant as places. A name in quotes is taken as meant.

use super::spelling::{is_sign_for_nothing, spell, spell_side, without_stray_marks};
use crate::format::Diagnostic;
use crate::format::diagnostic::quoted;
use crate::format::read::draft::Draft;
use crate::format::read::draft_arcs::Arcs;
use crate::net::{Entry, PlaceId};

/// One slip is usually made throughout, and a few examples show it.
const MOST_WARNINGS: usize = 3;

pub fn warnings(draft: &Draft, text: &str) -> Vec<Diagnostic> {
    let bare = || {
        let places = (0..draft.places.len() as u32).map(PlaceId);
        places.filter(|&place| !text[draft.place_span(place).clone()].starts_with(['"', '“']))
    };
    let odd_names = bare().filter_map(|place| odd_name(draft, place, text)).take(MOST_WARNINGS);
    let suspects = bare().filter(|place| is_like_a_transition(&draft.places[place.index()].id));
    arc_list(draft, suspects.collect()).into_iter().chain(odd_names).collect()
}

fn odd_name(draft: &Draft, place: PlaceId, text: &str) -> Option<Diagnostic> {
    let (name, span) = (&draft.places[place.index()].id, draft.place_span(place));
    let plain = without_stray_marks(name);
    let (message, help) = if is_sign_for_nothing(name) {
        ("is a place here, and not an empty side".into(), "leave the side blank, or write `0`")
    } else if plain == name {
        return None;
    } else if name.ends_with('-') && text[span.end..].starts_with("->") {
        ("is a place here, with its `-`".into(), "the arrow is `->`")
    } else {
        draft.find_place(plain)?;
        let help = match name.chars().next() {
            Some('%') => "comments start with #",
            _ if name.starts_with(plain) => "leave out the mark, or put the name in quotes",
            _ => "leave out the mark, as in `2 a + b`, or put the name in quotes",
        };
        (format!("is a new place, beside {}", quoted(plain)), help)
    };
    Some(Diagnostic::warning(format!("{} {message}", quoted(name))).at(span).help(help))
}

fn is_like_a_transition(name: &str) -> bool {
    name.strip_prefix(['t', 'T'])
        .is_some_and(|rest| rest.trim_start_matches('_').chars().all(|c| c.is_ascii_digit()))
}

/// Finds `p1 -> t1` and `t1 -> p2`: a suspect that holds no token, and that only ever stands
/// alone on a side of an unnamed transition, across from places that are no suspects.
fn arc_list(draft: &Draft, suspects: Vec<PlaceId>) -> Option<Diagnostic> {
    if suspects.is_empty() {
        return None;
    }
    let is_suspect = |entry: &Entry| suspects.binary_search(&entry.0).is_ok();
    let mut is_real: Vec<bool> = draft.initial.iter().map(|start| start.is_marked()).collect();
    let mut found = Vec::new();
    for Arcs { name, pre, post, .. } in &draft.transitions {
        for (side, across) in [(pre, post), (post, pre)] {
            let is_arc = name.is_none() && side.len() == 1 && !across.iter().any(is_suspect);
            for &(place, _) in side.iter().filter(|entry| is_suspect(entry)) {
                is_real[place.index()] |= !is_arc;
                found.push(place);
            }
        }
    }
    let place = found.into_iter().find(|place| !is_real[place.index()])?;
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for Arcs { pre, post, .. } in &draft.transitions {
        for (side, across, entries) in [(post, pre, &mut inputs), (pre, post, &mut outputs)] {
            if matches!(side[..], [(only, _)] if only == place) {
                entries.extend(across);
            }
        }
    }
    let name = |place: PlaceId| draft.places[place.index()].id.as_str();
    let [inputs, outputs] = [inputs, outputs].map(|side| spell_side(&side, name));
    let line = format!("{}: {}", spell(name(place)), format!("{inputs} -> {outputs}").trim());
    let message =
        format!("{} is a place here, since each line is a whole transition", quoted(name(place)));
    let help = format!("for a transition with these arcs, write {}", quoted(&line));
    Some(Diagnostic::warning(message).at(draft.place_span(place)).help(help))
}
