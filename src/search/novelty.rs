//! Rates a marking by whether it shows something that no earlier one did.

use crate::net::{Count, Entry};

pub struct Novelty {
    /// The most tokens seen in each place.
    records: Vec<Count>,
    /// One bit for each pair of places; in a large net several pairs share a bit.
    pairs: Vec<u64>,
}

impl Novelty {
    pub fn new(places: usize) -> Self {
        let bits = places.saturating_mul(places).clamp(64, 1 << 26).next_power_of_two();
        Self { records: vec![0; places], pairs: vec![0; bits / 64] }
    }

    /// 2 for more tokens in a place than ever, 1 for a new pair of places, else 0. Only pairs
    /// with a place of `fresh` are looked at.
    pub fn rate(&mut self, marking: &[Entry], fresh: &[Entry]) -> u8 {
        let mut rating = 0;
        for &(place, count) in marking {
            let record = &mut self.records[place.index()];
            if count > *record {
                (*record, rating) = (count, 2);
            }
        }
        let (places, mask) = (self.records.len() as u64, self.pairs.len() as u64 * 64 - 1);
        for &(one, _) in fresh.iter().take(64) {
            for &(other, _) in marking {
                let bit =
                    (u64::from(one.min(other).0) * places + u64::from(one.max(other).0)) & mask;
                let word = &mut self.pairs[(bit / 64) as usize];
                if *word >> (bit % 64) & 1 == 0 {
                    *word |= 1 << (bit % 64);
                    rating = rating.max(1);
                }
            }
        }
        rating
    }
}
