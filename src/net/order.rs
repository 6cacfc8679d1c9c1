//! The order in which a vector lists the places.

use super::{Name, PlaceId};
use serde::{Deserialize, Serialize};

/// How markings are written. Links store these names, so they never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Notation {
    /// `2 idle + lock`.
    #[default]
    Sums,
    /// `(2, 1, 0)`, with a count for every place.
    Vectors,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderSource {
    /// `places:` lines name every place.
    Stated,
    /// The places are one stem and a number, or there is only one.
    Numbered,
    /// The file happens to name them so. Good for showing a vector, but not for reading one.
    File,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VectorOrder {
    /// Every place, once.
    pub places: Vec<PlaceId>,
    pub source: OrderSource,
}

impl VectorOrder {
    pub fn new(names: &[Name], stated: Option<&[PlaceId]>) -> Self {
        let (places, source) = match (stated, by_number(names)) {
            (Some(places), _) => (places.to_vec(), OrderSource::Stated),
            (None, Some(places)) => (places, OrderSource::Numbered),
            (None, None) => ((0..names.len() as u32).map(PlaceId).collect(), OrderSource::File),
        };
        Self { places, source }
    }
}

/// Goes by the names that are shown, since those are what a user counts along.
fn by_number(names: &[Name]) -> Option<Vec<PlaceId>> {
    if names.len() == 1 {
        return Some(vec![PlaceId(0)]);
    }
    let stem = names.first()?.shown().trim_end_matches(|c: char| c.is_ascii_digit());
    let mut numbered = Vec::new();
    for (name, id) in names.iter().zip(0..) {
        let digits = name.shown().strip_prefix(stem)?;
        let number = digits.parse::<u64>().ok().filter(|_| !digits.starts_with('+'))?;
        numbered.push((number, PlaceId(id)));
    }
    numbered.sort_unstable();
    // `p1` and `p01` have no order.
    let is_strict = numbered.is_sorted_by(|(a, _), (b, _)| a < b);
    is_strict.then(|| numbered.into_iter().map(|(_, place)| place).collect())
}
