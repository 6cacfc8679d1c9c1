//! The walk from some events back to the start, which is what a search spends most time on.

use super::sets::Marks;
use super::{EventId, Prefix};

/// A set of events that holds all their causes.
#[derive(Default)]
pub struct Past {
    events: Vec<EventId>,
    members: Marks,
    /// How many events it has held.
    visits: u64,
}

impl Past {
    /// Forgets what it held, and takes in `last` and all that is before those.
    pub fn become_past_of(&mut self, prefix: &Prefix, last: impl IntoIterator<Item = EventId>) {
        self.events.clear();
        self.members.clear(prefix.events().len());
        last.into_iter().for_each(|event| self.insert(event));
        let mut next = 0;
        while let Some(&event) = self.events.get(next) {
            prefix.causes(event).iter().for_each(|&cause| self.insert(cause));
            next += 1;
        }
        self.visits += self.events.len() as u64;
    }

    /// In the order in which they came in.
    pub fn events(&self) -> &[EventId] {
        &self.events
    }

    pub fn contains(&self, event: EventId) -> bool {
        self.members.contains(event.index())
    }

    /// The caller must then insert its causes too.
    pub fn insert(&mut self, event: EventId) {
        if self.members.insert(event.index()) {
            self.events.push(event);
        }
    }

    /// Keeps the first so many.
    pub fn truncate(&mut self, kept: usize) {
        self.events.drain(kept..).for_each(|event| self.members.remove(event.index()));
    }

    pub fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }

    pub fn bytes(&self) -> usize {
        self.members.bytes() + size_of_val(&self.events[..])
    }
}
