//! Sparse markings. Invariant: entries are sorted by place, and none is zero.

use serde::{Deserialize, Serialize};
use std::ops::Deref;

/// A number of tokens, or an arc's weight.
pub type Count = u32;

/// One marked place.
pub type Entry = (PlaceId, Count);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PlaceId(pub u32);

impl PlaceId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A count left the range of [`Count`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Marking(Vec<Entry>);

impl Marking {
    /// Adds up entries in any order.
    pub fn sum(mut entries: Vec<Entry>) -> Result<Self, Overflow> {
        let mut overflowed = false;
        entries.sort_unstable();
        entries.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                let (total, wrapped) = kept.1.overflowing_add(next.1);
                kept.1 = total;
                overflowed |= wrapped;
            }
            next.0 == kept.0
        });
        entries.retain(|entry| entry.1 > 0);
        if overflowed { Err(Overflow) } else { Ok(Self(entries)) }
    }

    /// The least marking that covers every entry.
    pub fn join(mut entries: Vec<Entry>) -> Self {
        entries.sort_by_key(|&(place, count)| (place, std::cmp::Reverse(count)));
        entries.dedup_by_key(|entry| entry.0);
        entries.retain(|entry| entry.1 > 0);
        Self(entries)
    }

    /// Takes entries that already hold the invariant.
    pub fn from_sorted(entries: &[Entry]) -> Self {
        debug_assert!(entries.is_sorted_by(|a, b| a.0 < b.0) && entries.iter().all(|e| e.1 > 0));
        Self(entries.to_vec())
    }

    pub fn count(&self, place: PlaceId) -> Count {
        self.0.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| self.0[at].1)
    }

    pub fn total(&self) -> u64 {
        self.0.iter().map(|entry| u64::from(entry.1)).sum()
    }

    pub fn places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        self.0.iter().map(|entry| entry.0)
    }

    pub fn restricted(&self, keep: impl Fn(PlaceId) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|entry| keep(entry.0)).collect())
    }

    /// This marking with one count replaced.
    pub fn with(&self, place: PlaceId, count: Count) -> Self {
        let mut entries = self.restricted(|other| other != place).0;
        entries.push((place, count));
        Self::join(entries)
    }
}

impl Deref for Marking {
    type Target = [Entry];

    fn deref(&self) -> &[Entry] {
        &self.0
    }
}

/// Whether `large` has at least the tokens of `small` in every place.
pub fn covers(large: &[Entry], small: &[Entry]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|&(place, count)| {
            rest.find(|entry| entry.0 >= place).is_some_and(|e| e.0 == place && e.1 >= count)
        })
}
