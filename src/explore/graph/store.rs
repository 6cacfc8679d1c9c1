//! Millions of markings, each packed into a few bytes and stored once.

use crate::net::{Entry, PlaceId};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A marking is the gap before each marked place, with a flag for a count above 1 that then
/// follows. Numbers take seven bits to a byte.
#[derive(Default)]
pub struct MarkingStore {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Each marking's hash, kept so that growing reads no markings, and its number.
    table: HashTable<(u32, u32)>,
    packed: Vec<u8>,
}

impl MarkingStore {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.len() + self.ends.len() * size_of::<usize>() + self.table.allocation_size()
    }

    pub fn find(&mut self, marking: &[Entry]) -> Option<u32> {
        let hash = self.pack(marking);
        let found =
            self.table.find(widen(hash), |&(own, at)| own == hash && self.slice(at) == self.packed);
        found.map(|entry| entry.1)
    }

    /// Takes a marking that is not there yet, and returns its number.
    pub fn insert(&mut self, marking: &[Entry]) -> u32 {
        let (hash, number) = (self.pack(marking), self.len() as u32);
        self.bytes.extend(&self.packed);
        self.ends.push(self.bytes.len());
        self.table.insert_unique(widen(hash), (hash, number), |entry| widen(entry.0));
        number
    }

    pub fn entries(&self, number: u32) -> impl Iterator<Item = Entry> {
        let (mut bytes, mut next_place) = (self.slice(number).iter().copied(), 0);
        std::iter::from_fn(move || {
            let head = read(&mut bytes)?;
            next_place += head / 2 + 1;
            Some((PlaceId(next_place - 1), if head % 2 == 1 { read(&mut bytes)? } else { 1 }))
        })
    }

    fn slice(&self, number: u32) -> &[u8] {
        let number = number as usize;
        &self.bytes[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    fn pack(&mut self, marking: &[Entry]) -> u32 {
        self.packed.clear();
        let mut next_place = 0;
        for &(place, count) in marking {
            write(&mut self.packed, 2 * (place.0 - next_place) + u32::from(count > 1));
            if count > 1 {
                write(&mut self.packed, count);
            }
            next_place = place.0 + 1;
        }
        FxBuildHasher.hash_one(&self.packed) as u32
    }
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn write(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read(bytes: &mut impl Iterator<Item = u8>) -> Option<u32> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = bytes.next()?;
        number |= u32::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
        shift += 7;
    }
}
