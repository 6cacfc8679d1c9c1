//! The candidates, in the order in which they are added.
//!
//! A candidate is larger than the event that made it possible. So when the first one of some size
//! is due, all of that size are known, and they are sorted once, as a batch. Only that batch has
//! Parikh vectors, and only those that tie in them get a Foata normal form.

use super::order::foata;
use super::sets::Multiset;
use super::{Candidate, Configuration, Criterion, Prefix};
use crate::net::TransitionId;
use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

/// What an allocator adds to each block.
const BLOCK_BYTES: usize = 16;

/// How often each transition occurs. Among vectors of one size, this compares as their words do.
type Parikh = Box<[(TransitionId, Reverse<u32>)]>;

/// Candidates that neither size nor Parikh vector tells apart, as far as the order uses those, are
/// of one class. Classes are numbered in their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class(u32);

struct Counted {
    parikh: Parikh,
    candidate: Candidate,
}

/// Each candidate moves through these lists, from the first to the last.
pub struct Queue {
    by_size: BTreeMap<usize, Vec<Candidate>>,
    /// The batch: those whose Parikh vector is still to be counted, and the others.
    uncounted: VecDeque<Candidate>,
    counted: VecDeque<Counted>,
    /// The least class.
    due: VecDeque<Candidate>,
    class: Class,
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
    pub fn pop(&mut self) -> Option<(Candidate, Class)> {
        let candidate = self.due.pop_front()?;
        self.bytes -= candidate.bytes();
        Some((candidate, self.class))
    }

    /// Does a little of the sorting, when no candidate is due. `past` is scratch space.
    pub fn prepare(&mut self, prefix: &Prefix, past: &mut Configuration, finest: Criterion) {
        if let Some(candidate) = self.uncounted.pop_front() {
            let parikh = match finest {
                Criterion::Size => Parikh::default(),
                Criterion::Parikh | Criterion::Foata => self.parikh(prefix, past, &candidate),
            };
            self.bytes += size_of_val(&*parikh);
            self.counted.push_back(Counted { parikh, candidate });
            if self.uncounted.is_empty() {
                self.counted.make_contiguous().sort_by(|a, b| a.parikh.cmp(&b.parikh));
            }
        } else if let Some(least) = self.counted.front() {
            let ties = self.counted.iter().take_while(|it| it.parikh == least.parikh).count();
            self.bytes -= ties * size_of_val(&*least.parikh);
            self.due.extend(self.counted.drain(..ties).map(|it| it.candidate));
            self.class.0 += 1;
            if finest == Criterion::Foata && ties > 1 {
                self.due.make_contiguous().sort_by_cached_key(|candidate| {
                    past.become_past_of(prefix, &candidate.takes);
                    foata(prefix, past, candidate)
                });
            }
        } else if let Some((_, mut batch)) = self.by_size.pop_first() {
            // Any order would do for ties, and this one is easy to follow by hand.
            batch.sort_unstable_by(|a, b| (a.transition, &a.takes).cmp(&(b.transition, &b.takes)));
            self.uncounted = batch.into();
        }
    }

    fn parikh(&mut self, prefix: &Prefix, past: &mut Configuration, last: &Candidate) -> Parikh {
        past.become_past_of(prefix, &last.takes);
        self.transitions.add(last.transition.index());
        for &event in past.events() {
            self.transitions.add(prefix.event(event).transition.index());
        }
        let mut parikh = Vec::new();
        self.transitions.drain(|id, count| parikh.push((TransitionId(id), Reverse(count))));
        parikh.into()
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &Candidate> {
        let batch = self.counted.iter().map(|it| &it.candidate).chain(&self.uncounted);
        self.due.iter().chain(batch).chain(self.by_size.values().flatten())
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
