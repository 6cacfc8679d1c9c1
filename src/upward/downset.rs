//! A list of ω-markings that answers "is some stored marking above this one?".

use crate::net::{Count, Entry, Marking, covers};

/// 2³² over the golden ratio, which spreads neighbouring places over the top bits of a product.
const SCATTER: u32 = 0x9E37_79B1;
/// Keeps the top six bits, which name one of a signature's 64.
const TO_BIT: u32 = u32::BITS - u64::BITS.ilog2();
/// Comparing two markings costs this many tests of a signature, and a unit of work this many.
const TESTS_PER_COMPARISON: u64 = 8;
const TESTS_PER_UNIT: u64 = 4;
/// An entry and its slot among the holders, with room for that list to double.
const ENTRY_BYTES: usize = 16;
/// A marking's slot, signature and allocation, likewise.
const MARKING_BYTES: usize = 64;
/// The count that stands for "as many as wanted".
pub const OMEGA: Count = Count::MAX;

/// A marking can cover another only if its signature has all of the other's bits.
pub fn signature(marking: &[Entry]) -> u64 {
    marking.iter().fold(0, |bits, (place, _)| bits | 1 << (place.0.wrapping_mul(SCATTER) >> TO_BIT))
}

#[derive(Debug)]
pub struct Downset {
    markings: Vec<Marking>,
    signatures: Vec<u64>,
    /// For each place, the markings that mark it.
    holders: Vec<Vec<u32>>,
    entries: usize,
    work: u64,
}

impl Downset {
    pub fn new(places: usize) -> Self {
        let holders = vec![Vec::new(); places];
        Self { markings: Vec::new(), signatures: Vec::new(), holders, entries: 0, work: 0 }
    }

    pub fn insert(&mut self, marking: Marking) {
        let index = self.markings.len() as u32;
        marking.places().for_each(|place| self.holders[place.index()].push(index));
        self.entries += marking.len();
        self.signatures.push(signature(&marking));
        self.markings.push(marking);
    }

    pub fn markings(&self) -> &[Marking] {
        &self.markings
    }

    /// Looks for a marking above `marking` among the newest `effort` that could be one and
    /// are stored at `from` or later. It may miss one, so callers must treat it as a shortcut.
    pub fn finds_above(&mut self, marking: &[Entry], from: usize, effort: usize) -> bool {
        let lists = marking.iter().map(|(place, _)| &self.holders[place.index()]);
        let Some(rarest) = lists.min_by_key(|list| list.len()) else {
            return self.markings.len() > from;
        };
        let wanted = signature(marking);
        let newest = rarest.iter().rev().take(effort).map(|&index| index as usize);
        newest.take_while(|&index| index >= from).any(|index| {
            let could = self.signatures[index] & wanted == wanted;
            self.work += if could { TESTS_PER_COMPARISON } else { 1 };
            could && covers(&self.markings[index], marking)
        })
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) / TESTS_PER_UNIT
    }

    pub fn bytes(&self) -> usize {
        self.entries * ENTRY_BYTES + self.markings.len() * MARKING_BYTES
    }
}
