//! A Karp–Miller path, which shows that places can hold more tokens than any number.
//!
//! Invariant: for each n, some reachable marking equals the current ω-marking in its finite places
//! and holds at least n tokens in each of the others. A loop that lowers no finite place can be
//! repeated as often as its ω inputs last, and those are as large as is wanted.

use super::{Invalid, OMEGA, require};
use crate::net::{PlaceId, System, TransitionId};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pump {
    /// The places that are claimed to be unbounded.
    pub places: Vec<PlaceId>,
    pub path: Vec<Leg>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Leg {
    Fire(TransitionId),
    /// Ends at or above where it began, and so can be repeated. What it raises becomes ω.
    Loop(Vec<TransitionId>),
}

impl Pump {
    /// The checked claim that `path` makes about those of `places` that it pumps.
    pub fn among(system: &System, places: &[PlaceId], path: Vec<Leg>) -> Result<Self, Invalid> {
        let mut pump = Self { places: places.to_vec(), path };
        let counts = pump.final_counts(system)?;
        pump.places.retain(|place| counts[place.index()] == OMEGA);
        pump.check(system).map(|()| pump)
    }

    pub fn check(&self, system: &System) -> Result<(), Invalid> {
        require!(!self.places.is_empty(), "no place is said to be unbounded");
        let counts = self.final_counts(system)?;
        for &place in &self.places {
            let name = &system.net.place(place).id;
            require!(counts[place.index()] == OMEGA, "the path leaves {name} finite");
        }
        Ok(())
    }

    fn final_counts(&self, system: &System) -> Result<Vec<u64>, Invalid> {
        let start = system
            .initial
            .iter()
            .map(|start| if start.at_least { OMEGA } else { start.tokens.into() });
        let mut counts: Vec<u64> = start.collect();
        for leg in &self.path {
            match leg {
                Leg::Fire(id) => fire(system, &mut counts, *id)?,
                Leg::Loop(body) => repeat(system, &mut counts, body)?,
            }
        }
        Ok(counts)
    }
}

fn fire(system: &System, counts: &mut [u64], id: TransitionId) -> Result<(), Invalid> {
    let (transition, name) = (system.net.transition(id), &system.net.transition(id).name.id);
    let is_enabled = transition.pre().iter().all(|&(p, needed)| counts[p.index()] >= needed.into());
    require!(is_enabled, "{name} is not enabled where the path fires it");
    for &(place, change) in transition.effect() {
        let count = &mut counts[place.index()];
        if *count != OMEGA {
            *count = count.saturating_add_signed(change);
            require!(*count != OMEGA, "a count on the path is too large");
        }
    }
    Ok(())
}

fn repeat(system: &System, counts: &mut [u64], body: &[TransitionId]) -> Result<(), Invalid> {
    let changes = body.iter().flat_map(|&id| system.net.transition(id).effect());
    let before: BTreeMap<PlaceId, u64> =
        changes.map(|change| (change.0, counts[change.0.index()])).collect();
    body.iter().try_for_each(|&id| fire(system, counts, id))?;
    for (place, held) in before {
        let (count, name) = (&mut counts[place.index()], &system.net.place(place).id);
        require!(*count >= held, "a loop lowers {name}, so it cannot be repeated for ever");
        if *count > held {
            *count = OMEGA;
        }
    }
    Ok(())
}
