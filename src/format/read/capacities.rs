//! A place with a capacity gets a complement that holds its free room. Complements come last.

use super::draft::Draft;
use super::draft_arcs::Arcs;
use crate::format::diagnostic::quoted;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Parsed, Span, names};
use crate::net::{Capacity, Count, Helper, PlaceId, SpecialArc};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

impl Draft {
    /// `is_taken` tells of names that the file uses for other things than nodes.
    pub fn add_complements(
        &mut self,
        limited: &[(PlaceId, Count, Span)],
        is_taken: impl Fn(&str) -> bool,
    ) -> Parsed<()> {
        let mut by_place = FxHashMap::default();
        for &(place, tokens, ref span) in limited {
            let (name, start) =
                (self.places[place.index()].id.clone(), self.initial[place.index()]);
            let Some(room) = tokens.checked_sub(start.tokens).filter(|_| !start.at_least) else {
                let message = format!("{} starts above its capacity of {tokens}", quoted(&name));
                return Err(Diagnostic::error(message).at(span));
            };
            let is_taken = |id: &str| {
                is_taken(id) || self.find_place(id).is_some() || self.find_transition(id).is_some()
            };
            let complement = self.place(&names::complement_name(&name, is_taken), span)?;
            self.initial[complement.index()].tokens = room;
            let capacity = Capacity { place, complement, tokens };
            self.helpers.push(Helper::Complement(capacity));
            if by_place.insert(place, capacity).is_some() {
                return Err(
                    Diagnostic::error(format!("{} already has a capacity", quoted(&name))).at(span)
                );
            }
        }
        for arcs in self.transitions.iter_mut().filter(|_| !limited.is_empty()) {
            let filled = |arc: &SpecialArc| match *arc {
                SpecialArc::Move(_, to) => by_place.contains_key(&to).then_some(to),
                SpecialArc::Inhibitor(..) | SpecialArc::Reset(_) => None,
            };
            if let Some(place) = arcs.special.iter().find_map(filled) {
                let name = quoted(&self.places[place.index()].id);
                let error = Diagnostic::unsupported(format!(
                    "tokens are moved to {name}, which has a capacity"
                ));
                return Err(error
                    .at(&arcs.span)
                    .help("a move takes all tokens, whether they fit or not"));
            }
            mirror(arcs, &by_place)?;
        }
        Ok(())
    }
}

/// Adds the arcs that keep each complement at the room that is left.
fn mirror(arcs: &mut Arcs, by_place: &FxHashMap<PlaceId, Capacity>) -> Parsed<()> {
    let mut uses = BTreeMap::<PlaceId, Use>::new();
    for arc in arcs.special.iter().filter(|arc| !matches!(arc, SpecialArc::Inhibitor(..))) {
        if by_place.contains_key(&arc.source()) {
            uses.entry(arc.source()).or_default().is_emptied = true;
        }
    }
    for &(place, weight) in arcs.pre.iter().filter(|(place, _)| by_place.contains_key(place)) {
        uses.entry(place).or_default().taken += i64::from(weight);
    }
    for &(place, weight) in arcs.post.iter().filter(|(place, _)| by_place.contains_key(place)) {
        uses.entry(place).or_default().given += i64::from(weight);
    }
    for (place, usage) in uses {
        let Capacity { complement, tokens, .. } = by_place[&place];
        if usage.is_emptied {
            arcs.special.push(SpecialArc::Reset(complement));
        }
        let freed = usage.room_freed(tokens.into());
        let weight = Count::try_from(freed.abs()).map_err(|_| too_large(&arcs.span))?;
        let side = if freed < 0 { &mut arcs.pre } else { &mut arcs.post };
        side.push((complement, weight));
    }
    Ok(())
}

/// What one transition does to a place with a capacity.
#[derive(Default)]
struct Use {
    taken: i64,
    given: i64,
    is_emptied: bool,
}

impl Use {
    /// What it gives to the complement or, if negative, takes. The complement of a place that is
    /// emptied is reset too, and then gets all the room that the outputs leave.
    fn room_freed(&self, capacity: i64) -> i64 {
        match self.is_emptied {
            false => self.taken - self.given,
            true if self.given <= capacity => capacity - self.given,
            // These outputs never fit, so they ask for more room than there can be.
            true => -self.given,
        }
    }
}
