//! Places that a reader adds to a net, to say with arcs what a file says in another way.
//!
//! The engines treat a helper like any other place. But the user did not write it, so whatever takes
//! a whole marking from the user fills it in, and a property of "every place" passes over it.

use super::{Count, PlaceId};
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
