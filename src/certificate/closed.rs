//! Checks a closed set of ω-markings. A member stands for every marking that equals it in its finite
//! places. Unlike in a `cover`, lying below a member is not enough, so the target may be any.

use super::firing::{may_fire, successor};
use super::{Invalid, OMEGA, OmegaMarking, describe, require};
use crate::net::{Formula, PlaceId, System};
use rustc_hash::FxHashSet;

pub(super) fn check(
    system: &System,
    target: &Formula,
    markings: &[OmegaMarking],
) -> Result<(), Invalid> {
    let members = Members::new(markings)?;
    let least = |place: PlaceId| {
        if system.start(place).at_least { OMEGA } else { system.start(place).tokens.into() }
    };
    let start =
        system.net.place_ids().map(|place| (place, least(place))).filter(|entry| entry.1 > 0);
    require!(members.include(&start.collect()), "no ω-marking stands for the initial marking");

    // Each transition is filed under one place that it needs, or last if it needs none.
    let mut waiting = vec![Vec::new(); system.initial.len() + 1];
    for transition in system.net.transitions() {
        let rarest = transition.pre().places().min_by_key(|&place| system.net.takers(place).len());
        waiting[rarest.map_or(system.initial.len(), PlaceId::index)].push(transition);
    }
    let mut counts = vec![0; system.initial.len()];
    for marking in markings {
        marking.iter().for_each(|&(place, count)| counts[place.index()] = count);
        let finite = |place: PlaceId| Some(counts[place.index()]).filter(|&count| count != OMEGA);
        let is_avoided = target.holds_throughout(finite) == Some(false);
        require!(is_avoided, "the target may hold in {}", describe(system, marking));
        let files = marking.iter().map(|entry| entry.0.index()).chain([system.initial.len()]);
        for transition in files.flat_map(|file| &waiting[file]) {
            let count = |place: PlaceId| counts[place.index()];
            if may_fire(transition, &count) {
                let (name, next) = (&transition.name.id, successor(marking, transition, &count));
                require!(
                    members.include(&next),
                    "{name} leads out of the ω-markings from {}",
                    describe(system, marking)
                );
            }
        }
        marking.iter().for_each(|entry| counts[entry.0.index()] = 0);
    }
    Ok(())
}

struct Members<'a> {
    all: FxHashSet<&'a OmegaMarking>,
    /// Each set of places that are ω in some member.
    shapes: FxHashSet<Vec<PlaceId>>,
}

impl<'a> Members<'a> {
    fn new(markings: &'a [OmegaMarking]) -> Result<Self, Invalid> {
        let is_tidy =
            |m: &OmegaMarking| m.is_sorted_by(|a, b| a.0 < b.0) && m.iter().all(|e| e.1 > 0);
        require!(
            markings.iter().all(is_tidy),
            "an ω-marking names a place twice, or with no token"
        );
        let omegas = |m: &OmegaMarking| m.iter().filter(|e| e.1 == OMEGA).map(|e| e.0).collect();
        Ok(Self { all: markings.iter().collect(), shapes: markings.iter().map(omegas).collect() })
    }

    /// Whether a member stands for all that `marking` does.
    fn include(&self, marking: &OmegaMarking) -> bool {
        let widened = |shape: &Vec<PlaceId>| {
            let kept =
                marking.iter().copied().filter(|entry| shape.binary_search(&entry.0).is_err());
            let mut entries: OmegaMarking =
                kept.chain(shape.iter().map(|&place| (place, OMEGA))).collect();
            entries.sort_unstable();
            entries
        };
        self.all.contains(marking)
            || self.shapes.iter().any(|shape| self.all.contains(&widened(shape)))
    }
}
