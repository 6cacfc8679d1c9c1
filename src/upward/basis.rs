//! The minimal basis of an upward-closed set.

use super::Trie;
use crate::net::{Entry, Marking};

/// A sweep reads the whole basis, so it waits until that has grown by this factor. Each insertion
/// then pays a constant share.
const SWEEP_GROWTH: usize = 2;

/// Elements that a smaller one has made redundant stay until the next [`Basis::sweep`], since
/// they change no answer and finding them one at a time is slow.
#[derive(Debug)]
pub struct Basis<T> {
    elements: Vec<T>,
    trie: Trie,
    len_at_sweep: usize,
    redundant_in_trie: usize,
}

impl<T> Default for Basis<T> {
    fn default() -> Self {
        Self { elements: Vec::new(), trie: Trie::default(), len_at_sweep: 0, redundant_in_trie: 0 }
    }
}

impl<T: AsRef<Marking>> Basis<T> {
    pub fn contains(&mut self, marking: &[Entry]) -> bool {
        self.trie.has_below(marking)
    }

    /// Adds an element that the set does not yet contain.
    pub fn insert(&mut self, element: T) {
        self.trie.insert(element.as_ref());
        self.elements.push(element);
    }

    pub fn elements(&self) -> &[T] {
        &self.elements
    }

    /// Whether enough was inserted to pay for a sweep.
    pub fn is_due_for_sweep(&self) -> bool {
        self.elements.len() > SWEEP_GROWTH * self.len_at_sweep
    }

    /// Removes and returns the elements that are not minimal.
    pub fn sweep(&mut self) -> Vec<T> {
        // Nothing was inserted above an earlier element, so only the newer ones can undercut.
        let mut newer = Trie::default();
        self.elements[self.len_at_sweep..]
            .iter()
            .for_each(|element| newer.insert(element.as_ref()));
        let removed: Vec<T> =
            self.elements.extract_if(.., |e| newer.has_strictly_below(e.as_ref())).collect();
        self.len_at_sweep = self.elements.len();
        self.redundant_in_trie += removed.len();
        if self.redundant_in_trie > self.elements.len() / 2 {
            self.trie = Trie::default();
            self.elements.iter().for_each(|element| self.trie.insert(element.as_ref()));
            self.redundant_in_trie = 0;
        }
        removed
    }

    pub fn take_work(&mut self) -> u64 {
        self.trie.take_work()
    }

    pub fn trie_bytes(&self) -> usize {
        self.trie.bytes()
    }
}
