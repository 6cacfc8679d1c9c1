//! A place with a capacity gets a complement that holds its free room.

use super::Reader;
use crate::format::diagnostic::quoted;
use crate::format::{self, Diagnostic, Parsed, names, xml};
use crate::net::{Count, Entry, PlaceId};
use rustc_hash::FxHashMap;

impl Reader<'_, '_> {
    pub(super) fn add_complements(&mut self) -> Parsed<()> {
        let mut complements = FxHashMap::default();
        for &(place, capacity, node) in &self.capacities {
            let (name, span) = (self.draft.places[place.index()].id.clone(), xml::span(node));
            let overfull = || {
                Diagnostic::error(format!(
                    "{} starts above its capacity of {capacity}",
                    quoted(&name)
                ))
                .at(&span)
            };
            let room = capacity
                .checked_sub(self.draft.initial[place.index()].tokens)
                .ok_or_else(overfull)?;
            let id = names::fresh(&format!("{name}_free"), |id| {
                self.ends.contains_key(id) || self.draft.find_place(id).is_some()
            });
            let complement = self.draft.place(&id, &span)?;
            self.draft.initial[complement.index()].tokens = room;
            complements.insert(place, complement);
            if complements.len() == 1 {
                let message = format!(
                    "each capacity becomes a complement place, such as {} for {}",
                    quoted(&id),
                    quoted(&name)
                );
                self.draft.notes.push(Diagnostic::note(message).at(&span));
            }
        }
        for arcs in self.draft.transitions.iter_mut().filter(|_| !complements.is_empty()) {
            let mut changes = std::collections::BTreeMap::<PlaceId, i64>::new();
            for (side, sign) in [(&arcs.pre, -1), (&arcs.post, 1)] {
                let limited = side
                    .iter()
                    .filter_map(|&(place, n): &Entry| Some((*complements.get(&place)?, n)));
                limited.for_each(|(complement, n)| {
                    *changes.entry(complement).or_default() += sign * i64::from(n)
                });
            }
            for (complement, change) in changes {
                let weight = Count::try_from(change.abs())
                    .map_err(|_| format::text::too_large(&arcs.span))?;
                if change > 0 { &mut arcs.pre } else { &mut arcs.post }.push((complement, weight));
            }
        }
        Ok(())
    }
}
