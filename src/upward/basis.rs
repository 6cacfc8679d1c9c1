//! The minimal basis of an upward-closed set.

use super::Trie;
use crate::net::{Entry, Marking};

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
        self.elements.len() > 2 * self.len_at_sweep + 64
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

/// The minimal markings of a list, each once, in their first order.
pub fn minimal(mut markings: Vec<Marking>) -> Vec<Marking> {
    let mut order: Vec<(u64, &Marking, usize)> =
        markings.iter().zip(0..).map(|(m, at)| (m.total(), m, at)).collect();
    order.sort_unstable();
    order.dedup_by(|next, kept| next.1 == kept.1);
    // Markings of one total are incomparable, and a sum expands to very many of those.
    let (mut smaller, mut is_minimal) = (Trie::default(), vec![false; markings.len()]);
    for level in order.chunk_by(|a, b| a.0 == b.0) {
        level.iter().for_each(|&(_, marking, at)| is_minimal[at] = !smaller.has_below(marking));
        level.iter().filter(|entry| is_minimal[entry.2]).for_each(|entry| smaller.insert(entry.1));
    }
    let mut is_minimal = is_minimal.into_iter();
    markings.retain(|_| is_minimal.next() == Some(true));
    markings
}
