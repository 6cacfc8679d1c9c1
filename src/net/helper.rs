//! Places that a reader adds to a net, to say with arcs what a file says in another way.
//!
//! The engines treat a helper like any other place. But the user did not write it, so whatever takes
//! a whole marking from the user fills it in, and a property of "every place" passes over it.

use super::{Count, Marking, Net, PlaceId};
use serde::{Deserialize, Serialize};

/// A bound on `place`, kept by a `complement` that holds the room which is left in it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Capacity {
    pub place: PlaceId,
    pub complement: PlaceId,
    pub tokens: Count,
}

/// An added place. In each reachable marking, its count follows from those of the user's places.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Helper {
    Complement(Capacity),
    /// `place` holds as many tokens as all its `parts` together, so that one inhibitor can count all
    /// colours of a coloured place. With no parts it stays empty, and blocks a transition for ever.
    Total {
        place: PlaceId,
        parts: Vec<PlaceId>,
    },
}

impl Helper {
    pub fn place(&self) -> PlaceId {
        match *self {
            Self::Complement(capacity) => capacity.complement,
            Self::Total { place, .. } => place,
        }
    }

    /// What it holds where the user's places are empty.
    pub fn constant(&self) -> Count {
        self.capacity().map_or(0, |capacity| capacity.tokens)
    }

    /// The places that it depends on, each with what one token there adds to it.
    pub fn terms(&self) -> Vec<(PlaceId, i64)> {
        match self {
            Self::Complement(capacity) => vec![(capacity.place, -1)],
            Self::Total { parts, .. } => parts.iter().map(|&part| (part, 1)).collect(),
        }
    }

    /// What it holds beside these counts. That is negative if they overfill a capacity.
    pub fn count(&self, count: impl Fn(PlaceId) -> Count) -> i64 {
        let term = |(place, factor): (PlaceId, i64)| factor * i64::from(count(place));
        i64::from(self.constant()) + self.terms().into_iter().map(term).sum::<i64>()
    }

    pub fn capacity(&self) -> Option<Capacity> {
        match *self {
            Self::Complement(capacity) => Some(capacity),
            Self::Total { .. } => None,
        }
    }
}

impl Net {
    /// How many places the user wrote. They come before the helpers.
    pub fn own_place_count(&self) -> usize {
        self.places().len() - self.helpers().len()
    }

    pub fn is_helper(&self, place: PlaceId) -> bool {
        place.index() >= self.own_place_count()
    }

    pub fn capacities(&self) -> impl Iterator<Item = Capacity> + Clone {
        self.helpers().iter().filter_map(Helper::capacity)
    }

    pub fn capacity(&self, place: PlaceId) -> Option<Capacity> {
        self.capacities().find(|capacity| capacity.place == place)
    }

    /// The net as it is drawn, where a capacity is a number beside its place. A total stays, since
    /// an inhibitor starts there.
    pub fn without_complements(&self) -> Self {
        self.truncated(self.places().len() - self.capacities().count())
    }

    /// The whole marking that the user means by `marking`: each helper that it leaves empty gets
    /// its count. Where no count fits, the nearest does, as no run reaches such a marking anyway.
    pub fn with_helpers_filled(&self, marking: &Marking) -> Marking {
        let unsaid = self.helpers().iter().filter(|helper| marking.count(helper.place()) == 0);
        let filled = unsaid.map(|helper| {
            let count = helper.count(|place| marking.count(place));
            (helper.place(), count.clamp(0, Count::MAX.into()) as Count)
        });
        Marking::join(marking.iter().copied().chain(filled).collect())
    }
}
