//! A Karp–Miller path, which shows that places can hold more tokens than any number.
//!
//! Invariant: for each n, some reachable marking equals the current ω-marking in its finite places
//! and holds at least n tokens in each of the others. A loop that lowers no finite place can be
//! repeated as often as its ω inputs last, and those are as large as is wanted.

use super::{Invalid, OMEGA, firing, require};
use crate::net::{PlaceId, System, TransitionId};
use serde::{Deserialize, Serialize};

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
    let count = |place: PlaceId| counts[place.index()];
    // An ω is large here, so it blocks.
    let is_blocked = transition.inhibitors().any(|(place, _)| count(place) == OMEGA);
    require!(
        firing::may_fire(transition, &count) && !is_blocked,
        "{name} is not enabled where the path fires it"
    );
    let after: Vec<_> = firing::fire(transition, &count).collect();
    for (place, tokens) in after {
        // No sum of counts that are below this can overflow.
        require!(tokens == OMEGA || tokens < 1 << 40, "a count on the path is too large");
        counts[place.index()] = tokens;
    }
    Ok(())
}

fn repeat(system: &System, counts: &mut [u64], body: &[TransitionId]) -> Result<(), Invalid> {
    let (transitions, before) = (body.iter().map(|&id| system.net.transition(id)), counts.to_vec());
    body.iter().try_for_each(|&id| fire(system, counts, id))?;
    for place in transitions.flat_map(|it| it.special()).map(|arc| arc.source()) {
        let (is_same, name) =
            (counts[place.index()] == before[place.index()], &system.net.place(place).id);
        require!(is_same, "a loop changes {name}, which one of its special arcs counts");
    }
    for (place, held) in system.net.place_ids().zip(before) {
        let (count, name) = (&mut counts[place.index()], &system.net.place(place).id);
        require!(*count >= held, "a loop lowers {name}, so it cannot be repeated for ever");
        if *count > held {
            *count = OMEGA;
        }
    }
    Ok(())
}
