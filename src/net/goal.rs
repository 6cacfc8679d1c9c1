//! A marking with rational counts, to be covered or reached.

use super::{Entry, PlaceId};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// Counts are integers over one denominator, so that proofs about them need no fractions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// Sorted by place, and positive.
    pub numerators: Vec<(PlaceId, IBig)>,
    pub denominator: IBig,
    /// Every place must end with exactly its count, not at least that.
    pub exact: bool,
}

impl Goal {
    pub fn cover(marking: &[Entry]) -> Self {
        let numerators = marking.iter().map(|&(place, count)| (place, count.into())).collect();
        Self { numerators, denominator: IBig::ONE, exact: false }
    }

    /// From non-negative counts of distinct places.
    pub fn new(mut counts: Vec<(PlaceId, RBig)>, exact: bool) -> Self {
        counts.retain(|count| !count.1.is_zero());
        counts.sort_by_key(|count| count.0);
        let mut scale = RBig::ONE;
        for (_, count) in &counts {
            scale *= RBig::from((count * &scale).denominator().clone());
        }
        let numerators = counts.iter().map(|(p, n)| (*p, (n * &scale).numerator().clone()));
        Self { numerators: numerators.collect(), denominator: scale.numerator().clone(), exact }
    }

    pub fn numerator(&self, place: PlaceId) -> IBig {
        let found = self.numerators.binary_search_by_key(&place, |entry| entry.0);
        found.map_or(IBig::ZERO, |at| self.numerators[at].1.clone())
    }

    pub fn count(&self, place: PlaceId) -> RBig {
        RBig::from_parts_signed(self.numerator(place), self.denominator.clone())
    }

    pub fn places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        self.numerators.iter().map(|entry| entry.0)
    }
}
