//! A place with a capacity gets a complement that holds its free room.

use super::collection::Symbols;
use crate::format::diagnostic::quoted;
use crate::format::read::draft::Draft;
use crate::format::text::too_large;
use crate::format::{Capacity, Diagnostic, Parsed, Span, names};
use crate::net::{Count, PlaceId};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub fn add_complements(
    draft: &mut Draft,
    limited: &[(PlaceId, Count, Span)],
    symbols: &Symbols,
) -> Parsed<Vec<Capacity>> {
    let mut capacities = Vec::new();
    for &(place, tokens, ref span) in limited {
        let name = draft.places[place.index()].id.clone();
        let Some(room) = tokens.checked_sub(draft.initial[place.index()].tokens) else {
            let message = format!("{} starts above its capacity of {tokens}", quoted(&name));
            return Err(Diagnostic::error(message).at(span));
        };
        let is_taken = |id: &str| symbols.find(id).is_some() || draft.find_place(id).is_some();
        let id = names::fresh(&format!("{name}_free"), is_taken);
        let complement = draft.place(&id, span)?;
        draft.initial[complement.index()].tokens = room;
        if capacities.is_empty() {
            let (id, name) = (quoted(&id), quoted(&name));
            let message =
                format!("each capacity becomes a complement place, such as {id} for {name}");
            draft.notes.push(Diagnostic::note(message).at(span));
        }
        capacities.push(Capacity { place, complement, tokens });
    }
    if !capacities.is_empty() {
        add_arcs(draft, &capacities)?;
    }
    Ok(capacities)
}

fn add_arcs(draft: &mut Draft, capacities: &[Capacity]) -> Parsed<()> {
    let complements: FxHashMap<_, _> = capacities.iter().map(|c| (c.place, c.complement)).collect();
    for arcs in &mut draft.transitions {
        let mut changes = BTreeMap::<PlaceId, i64>::new();
        for (side, sign) in [(&arcs.pre, -1), (&arcs.post, 1)] {
            for (place, weight) in side {
                if let Some(&complement) = complements.get(place) {
                    *changes.entry(complement).or_default() += sign * i64::from(*weight);
                }
            }
        }
        for (complement, change) in changes {
            let weight = Count::try_from(change.abs()).map_err(|_| too_large(&arcs.span))?;
            if change > 0 { &mut arcs.pre } else { &mut arcs.post }.push((complement, weight));
        }
    }
    Ok(())
}
