//! A place with a capacity gets a complement that holds its free room. Complements come last.

use super::draft::{Arcs, Draft};
use crate::format::diagnostic::quoted;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Parsed, Span, names};
use crate::net::{Capacity, Count, Entry, Helper, PlaceId, SpecialArc};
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
            self.helpers.push(Helper::Complement(Capacity { place, complement, tokens }));
            if by_place.insert(place, (complement, tokens)).is_some() {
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
fn mirror(arcs: &mut Arcs, by_place: &FxHashMap<PlaceId, Entry>) -> Parsed<()> {
    let mut changes = BTreeMap::<PlaceId, i64>::new();
    for arc in
        arcs.special.clone().into_iter().filter(|arc| !matches!(arc, SpecialArc::Inhibitor(..)))
    {
        let Some(&(complement, tokens)) = by_place.get(&arc.source()) else { continue };
        arcs.special.push(SpecialArc::Reset(complement));
        changes.insert(complement, -i64::from(tokens));
    }
    let emptied: Vec<PlaceId> = changes.keys().copied().collect();
    for (side, sign) in [(&arcs.pre, -1), (&arcs.post, 1)] {
        for (place, weight) in side {
            if let Some((complement, _)) =
                by_place.get(place).filter(|it| sign > 0 || !emptied.contains(&it.0))
            {
                *changes.entry(*complement).or_default() += sign * i64::from(*weight);
            }
        }
    }
    for (complement, change) in changes {
        // Outputs that overfill an emptied place never fit, so they ask for more room than there is.
        let is_overfilled = change > 0 && emptied.contains(&complement);
        let most = by_place.values().filter(|_| is_overfilled).find(|it| it.0 == complement);
        let weight = change.abs() + most.map_or(0, |it| i64::from(it.1));
        let weight = Count::try_from(weight).map_err(|_| too_large(&arcs.span))?;
        if change > 0 { &mut arcs.pre } else { &mut arcs.post }.push((complement, weight));
    }
    Ok(())
}
