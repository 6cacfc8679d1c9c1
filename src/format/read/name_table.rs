//! Finds a node's number by its name, without a second copy of each name.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Each entry is a name's hash, kept so that growing reads no names, and the node's number.
#[derive(Default)]
pub struct NameTable(HashTable<(u32, u32)>);

impl NameTable {
    fn hash(name: &str) -> u32 {
        (FxBuildHasher.hash_one(name).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    }

    fn widen(hash: u32) -> u64 {
        u64::from(hash) << 32 | u64::from(hash)
    }

    pub fn find(&self, name: &str, is_named: impl Fn(usize) -> bool) -> Option<usize> {
        let hash = Self::hash(name);
        let found =
            self.0.find(Self::widen(hash), |entry| entry.0 == hash && is_named(entry.1 as usize));
        found.map(|entry| entry.1 as usize)
    }

    pub fn insert(&mut self, name: &str, number: usize) {
        let hash = Self::hash(name);
        self.0
            .insert_unique(Self::widen(hash), (hash, number as u32), |entry| Self::widen(entry.0));
    }
}
