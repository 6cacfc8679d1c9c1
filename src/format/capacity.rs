//! A bound on a place, which is kept by a complement place.

use crate::net::{Count, PlaceId};
use serde::{Deserialize, Serialize};

/// `place` and the `complement` that was added for it always hold `tokens` together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Capacity {
    pub place: PlaceId,
    pub complement: PlaceId,
    pub tokens: Count,
}

impl Capacity {
    /// Unless that is taken.
    pub fn complement_name(place: &str) -> String {
        format!("{place}_free")
    }
}
