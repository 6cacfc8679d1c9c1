//! Millions of markings, each packed into a few bytes and stored once.

use crate::net::{Entry, Marking, PlaceId};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::hash::BuildHasher;

/// A marking that a search has met. They are numbered in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct MarkingId(pub u32);

impl MarkingId {
    pub const START: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` of them.
    pub fn first(
        count: usize,
    ) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        (0..count as u32).map(Self)
    }
}

impl fmt::Display for MarkingId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

struct Slot {
    /// Kept so that growing the table reads no markings.
    hash: u32,
    id: MarkingId,
}

/// A marking is the gap before each marked place, with a flag for a count above 1 that then
/// follows. Numbers take seven bits to a byte.
#[derive(Default)]
pub struct MarkingStore {
    bytes: Vec<u8>,
    /// Where the bytes of each marking end.
    ends: Vec<usize>,
    table: HashTable<Slot>,
    /// The marking that was last looked for.
    packed: Vec<u8>,
}

impl MarkingStore {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..]) + self.table.allocation_size()
    }

    pub fn find(&mut self, marking: &[Entry]) -> Option<MarkingId> {
        let hash = self.pack(marking);
        let is_it = |slot: &Slot| slot.hash == hash && self.slice(slot.id) == self.packed;
        self.table.find(widen(hash), is_it).map(|slot| slot.id)
    }

    /// Takes a marking that is not there yet.
    pub fn insert(&mut self, marking: &[Entry]) -> MarkingId {
        let hash = self.pack(marking);
        let id = MarkingId(self.count() as u32);
        self.bytes.extend(&self.packed);
        self.ends.push(self.bytes.len());
        self.table.insert_unique(widen(hash), Slot { hash, id }, |slot| widen(slot.hash));
        id
    }

    /// The marked places, in order.
    pub fn entries(&self, id: MarkingId) -> impl Iterator<Item = Entry> {
        let mut bytes = self.slice(id).iter().copied();
        let mut next_place = 0;
        std::iter::from_fn(move || {
            let head = read(&mut bytes)?;
            let place = PlaceId(next_place + head / 2);
            next_place = place.0 + 1;
            let count = if head % 2 == 1 { read(&mut bytes)? } else { 1 };
            Some((place, count))
        })
    }

    pub fn marking(&self, id: MarkingId) -> Marking {
        Marking::join(self.entries(id).collect())
    }

    /// Whether `marking` covers the stored one.
    pub fn is_below(&self, id: MarkingId, marking: &[Entry]) -> bool {
        let mut rest = marking.iter();
        self.entries(id).all(|(place, count)| {
            rest.find(|entry| entry.0 >= place).is_some_and(|it| it.0 == place && it.1 >= count)
        })
    }

    fn slice(&self, id: MarkingId) -> &[u8] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[id.index()]]
    }

    /// Fills `packed`, and returns its hash.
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

/// The table takes its bucket from a hash's low bits, and its tag from the high ones.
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
