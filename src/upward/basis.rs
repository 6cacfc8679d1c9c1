//! The minimal basis of an upward-closed set.

use super::Trie;
use crate::net::{Entry, Marking, PlaceId};

/// A sweep reads the whole basis, so it waits until that has grown by this factor, and by a few
/// elements more. Each insertion then pays a constant share.
const SWEEP_GROWTH: usize = 2;
const SWEEP_SLACK: usize = 64;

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
        self.elements.len() > SWEEP_GROWTH * self.len_at_sweep + SWEEP_SLACK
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

/// Sorting by a place settles it, so a trie can leave it out. Without that, each marking of a
/// weighted sum would be compared with most others. Those of a plain sum share one total, and need
/// no comparing at all.
fn place_to_sort_by(markings: &[Marking]) -> Option<PlaceId> {
    /// So few are compared faster than a place is chosen.
    const FEW: usize = 64;
    let largest = markings.iter().map(Marking::total).max()?;
    markings.iter().filter(|marking| marking.total() < largest).nth(FEW)?;
    markings.iter().flat_map(|m| m.iter()).max_by_key(|entry| entry.1).map(|entry| entry.0)
}

/// The minimal markings of a list, each once, in their first order.
pub fn minimal(mut markings: Vec<Marking>) -> Vec<Marking> {
    let sorted_by = place_to_sort_by(&markings);
    let rank = |m: &Marking| (sorted_by.map(|place| m.count(place)), m.total());
    let mut order: Vec<_> = markings.iter().zip(0..).map(|(m, at)| (rank(m), m, at)).collect();
    order.sort_unstable();
    order.dedup_by(|next, kept| next.1 == kept.1);
    let (mut earlier, mut is_minimal) = (Trie::default(), vec![false; markings.len()]);
    // Markings of one rank are incomparable.
    for level in order.chunk_by(|a, b| a.0 == b.0) {
        let rests = level.iter().map(|&(_, m, at)| (m.restricted(|p| Some(p) != sorted_by), at));
        let kept: Vec<(Marking, usize)> =
            rests.filter(|rest| !earlier.has_below(&rest.0)).collect();
        for (rest, at) in kept {
            earlier.insert(&rest);
            is_minimal[at] = true;
        }
    }
    let mut is_minimal = is_minimal.into_iter();
    markings.retain(|_| is_minimal.next() == Some(true));
    markings
}
