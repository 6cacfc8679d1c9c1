//! Finds a node's number by its name, without a second copy of each name.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

#[derive(Default)]
pub struct NameTable(HashTable<NameEntry>);

struct NameEntry {
    /// It is kept so that the table can grow without reading the names again.
    hash: u32,
    number: u32,
}

impl NameTable {
    /// Fibonacci hashing, which spreads the names of a family over the 32 bits that are kept.
    fn hash(name: &str) -> u32 {
        (FxBuildHasher.hash_one(name).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    }

    /// The table uses both the highest and the lowest bits of a hash.
    fn widen(hash: u32) -> u64 {
        u64::from(hash) << 32 | u64::from(hash)
    }

    /// `is_named` tells whether the node with some number has this name.
    pub fn find(&self, name: &str, is_named: impl Fn(usize) -> bool) -> Option<usize> {
        let hash = Self::hash(name);
        let found = self
            .0
            .find(Self::widen(hash), |entry| entry.hash == hash && is_named(entry.number as usize));
        found.map(|entry| entry.number as usize)
    }

    pub fn insert(&mut self, name: &str, number: usize) {
        let hash = Self::hash(name);
        self.0.insert_unique(
            Self::widen(hash),
            NameEntry { hash, number: number as u32 },
            |entry| Self::widen(entry.hash),
        );
    }
}
