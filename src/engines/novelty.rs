//! Rates a marking by whether it shows something that no earlier one did.

use crate::net::{Count, Entry};

/// The table of pairs takes 8 MB at most. A shared bit only makes a new pair look old.
const MOST_BITS: usize = 1 << 26;
/// Keeps rating a marking linear in its size when a transition fills a great many places.
const MOST_FRESH: usize = 64;

/// From the least novel to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rating {
    Familiar,
    /// Two places are marked together for the first time.
    NewPair,
    /// A place holds more tokens than ever.
    NewRecord,
}

pub struct Novelty {
    /// The most tokens seen in each place.
    records: Vec<Count>,
    /// One bit for each pair of places; in a large net several pairs share a bit.
    pairs: Vec<u64>,
}

impl Novelty {
    pub fn new(places: usize) -> Self {
        let bits = places.saturating_mul(places).clamp(64, MOST_BITS).next_power_of_two();
        Self { records: vec![0; places], pairs: vec![0; bits / 64] }
    }

    /// Only pairs with a place of `fresh` are looked at.
    pub fn rate(&mut self, marking: &[Entry], fresh: &[Entry]) -> Rating {
        let mut rating = Rating::Familiar;
        for &(place, count) in marking {
            let record = &mut self.records[place.index()];
            if count > *record {
                (*record, rating) = (count, Rating::NewRecord);
            }
        }
        let (places, mask) = (self.records.len() as u64, self.pairs.len() as u64 * 64 - 1);
        for &(one, _) in fresh.iter().take(MOST_FRESH) {
            for &(other, _) in marking {
                let bit =
                    (u64::from(one.min(other).0) * places + u64::from(one.max(other).0)) & mask;
                let word = &mut self.pairs[(bit / 64) as usize];
                if *word >> (bit % 64) & 1 == 0 {
                    *word |= 1 << (bit % 64);
                    rating = rating.max(Rating::NewPair);
                }
            }
        }
        rating
    }
}
