//! The candidates, in the order in which they are added.
//!
//! A candidate is larger than the event that made it possible. So when the first one of some size
//! is due, all of that size are known, and they are sorted once, as a batch. Only that batch has
//! Parikh vectors, and only those that tie in them get a Foata normal form.

use super::order::Foata;
use super::past::Past;
use super::sets::Multiset;
use super::{Candidate, Criterion, Prefix};
use crate::net::TransitionId;
use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

/// What an allocator adds to each block.
const BLOCK_BYTES: usize = 16;

/// How often each transition occurs. Among vectors of one size, this compares as their words do.
pub type Parikh = Box<[(TransitionId, Reverse<u32>)]>;

/// Candidates that neither size nor Parikh vector tells apart, as far as the order uses those, are
/// of one class. Classes are numbered in their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class(u32);

pub struct Counted {
    /// Of its local configuration.
    pub parikh: Parikh,
    pub candidate: Candidate,
}

/// Each candidate moves through these lists, from the first to the last.
pub struct Queue {
    by_size: BTreeMap<usize, Vec<Candidate>>,
    /// The batch: those whose Parikh vector is still to be counted, and the others.
    uncounted: VecDeque<Candidate>,
    counted: VecDeque<Counted>,
    /// The least class.
    due: VecDeque<Counted>,
    class: Class,
    /// Scratch space.
    past: Past,
    transitions: Multiset,
    bytes: usize,
}

impl Candidate {
    /// What it takes in a queue.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Counted>() + size_of_val(&*self.takes) + 2 * BLOCK_BYTES
    }
}

impl Queue {
    pub fn new(transitions: usize) -> Self {
        Self {
            by_size: BTreeMap::new(),
            uncounted: VecDeque::new(),
            counted: VecDeque::new(),
            due: VecDeque::new(),
            class: Class::default(),
            past: Past::default(),
            transitions: Multiset::new(transitions),
            bytes: 0,
        }
    }

    /// `size` is that of its local configuration.
    pub fn push(&mut self, size: usize, candidate: Candidate) {
        self.bytes += candidate.bytes();
        self.by_size.entry(size).or_default().push(candidate);
    }

    /// The least candidate, unless the queue must first be [prepared](Self::prepare).
    pub fn pop(&mut self) -> Option<(Counted, Class)> {
        let least = self.due.pop_front()?;
        self.bytes -= least.candidate.bytes() + size_of_val(&*least.parikh);
        Some((least, self.class))
    }

    /// Does a little of the sorting, when no candidate is due.
    pub fn prepare(&mut self, prefix: &Prefix, finest: Criterion) {
        if let Some(candidate) = self.uncounted.pop_front() {
            let parikh = self.parikh(prefix, &candidate);
            self.bytes += size_of_val(&*parikh);
            self.counted.push_back(Counted { parikh, candidate });
            if self.uncounted.is_empty() && finest > Criterion::Size {
                self.counted.make_contiguous().sort_by(|a, b| a.parikh.cmp(&b.parikh));
            }
        } else if let Some(least) = self.counted.front() {
            let is_tie =
                |other: &&Counted| finest == Criterion::Size || other.parikh == least.parikh;
            let ties = self.counted.iter().take_while(is_tie).count();
            self.due.extend(self.counted.drain(..ties));
            self.class.0 += 1;
            if finest == Criterion::Foata && ties > 1 {
                let foata = |it: &Counted| Foata::of(prefix, &it.candidate, &mut self.past);
                self.due.make_contiguous().sort_by_cached_key(foata);
            }
        } else if let Some((_, mut batch)) = self.by_size.pop_first() {
            // Any order would do for ties, and this one is easy to follow by hand.
            batch.sort_unstable_by(|a, b| (a.transition, &a.takes).cmp(&(b.transition, &b.takes)));
            self.uncounted = batch.into();
        }
    }

    fn parikh(&mut self, prefix: &Prefix, last: &Candidate) -> Parikh {
        self.past.become_past_of(prefix, prefix.causes_of(last));
        self.transitions.add(last.transition.index(), 1);
        for &event in self.past.events() {
            self.transitions.add(prefix.event(event).transition.index(), 1);
        }
        self.transitions.drain(|id, count| (TransitionId(id), Reverse(count))).into()
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &Candidate> {
        let counted = self.due.iter().chain(&self.counted).map(|it| &it.candidate);
        counted.chain(&self.uncounted).chain(self.by_size.values().flatten())
    }

    pub fn take_visits(&mut self) -> u64 {
        self.past.take_visits()
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.past.bytes()
    }
}
