//! Complete finite prefixes: all runs of a net as one partial order, with their choices.
//!
//! A *condition* is one token in a place, and an *event* is one firing, which takes some conditions
//! and gives new ones. An event and all that must come before it are its *local configuration*, and
//! the conditions that are left after those are its *cut*. Events are added in an [`Order`] of their
//! local configurations. One whose cut has the marking of a smaller one's is a *cut-off*, and
//! nothing is added after it (McMillan, "Using unfoldings to avoid the state explosion problem",
//! 1992; Esparza, Römer and Vogler, "An improvement of McMillan's unfolding algorithm", 2002).
//!
//! Invariant: events and conditions are numbered as they were added, so each comes after its
//! causes, and the first so many events are the prefix as it was after so many steps.

mod configuration;
mod extensions;
mod order;
mod ordinary;
mod past;
mod queue;
mod search;
mod sets;

pub use configuration::{Configuration, Relation};
pub use order::{Criterion, Level, Order, Rank};
pub use ordinary::{MOST_TOKENS, Refusal};
pub use search::PrefixSearch;

use crate::net::{Marking, PlaceId, TransitionId};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct EventId(pub u32);

impl EventId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ConditionId(pub u32);

impl ConditionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Condition {
    pub place: PlaceId,
    /// A token of the start has none.
    pub giver: Option<EventId>,
}

/// What reached a cut-off's marking first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Companion {
    Start,
    Event(EventId),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Event {
    pub transition: TransitionId,
    /// Only a cut-off has one.
    pub companion: Option<Companion>,
    /// Where its inputs are in the prefix's list of them.
    takes: Range<u32>,
    /// Likewise, the events that give those.
    causes: Range<u32>,
    /// How many events the longest chain before it has.
    depth: u32,
    /// The numbers of its outputs.
    gives: Range<u32>,
}

/// A possible extension: a transition, with concurrent conditions for all that it takes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidate {
    pub transition: TransitionId,
    /// In the order of their numbers.
    pub takes: Box<[ConditionId]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Prefix {
    conditions: Vec<Condition>,
    events: Vec<Event>,
    /// The inputs of all events, one after another.
    inputs: Vec<ConditionId>,
    /// Likewise their causes.
    causes: Vec<EventId>,
}

impl Prefix {
    fn new(start: &Marking) -> Self {
        let mut prefix = Self::default();
        prefix.give(start, None);
        prefix
    }

    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    pub fn event_ids(&self) -> impl ExactSizeIterator<Item = EventId> + Clone + use<> {
        (0..self.events.len() as u32).map(EventId)
    }

    pub fn condition(&self, condition: ConditionId) -> Condition {
        self.conditions[condition.index()]
    }

    pub fn event(&self, event: EventId) -> &Event {
        &self.events[event.index()]
    }

    pub fn cutoff_count(&self) -> usize {
        self.events.iter().filter(|event| event.companion.is_some()).count()
    }

    /// The conditions of the start.
    pub fn initial(&self) -> impl ExactSizeIterator<Item = ConditionId> + Clone + use<> {
        (0..self.conditions_after(0) as u32).map(ConditionId)
    }

    /// How many conditions there were when there were so many events.
    pub fn conditions_after(&self, events: usize) -> usize {
        self.events.get(events).map_or(self.conditions.len(), |next| next.gives.start as usize)
    }

    /// In the order of their numbers.
    pub fn takes(&self, event: EventId) -> &[ConditionId] {
        let Range { start, end } = self.event(event).takes;
        &self.inputs[start as usize..end as usize]
    }

    /// The events that give what it takes, in the order of their numbers.
    pub fn causes(&self, event: EventId) -> &[EventId] {
        let Range { start, end } = self.event(event).causes;
        &self.causes[start as usize..end as usize]
    }

    /// The same for an event that is yet to be added.
    pub fn causes_of(&self, candidate: &Candidate) -> impl Iterator<Item = EventId> {
        let givers = candidate.takes.iter().filter_map(|&input| self.condition(input).giver);
        let mut previous = None;
        givers.filter(move |&giver| previous.replace(giver) != Some(giver))
    }

    fn depth_of(&self, candidate: &Candidate) -> u32 {
        self.causes_of(candidate).map(|cause| self.event(cause).depth + 1).max().unwrap_or(0)
    }

    pub fn gives(
        &self,
        event: EventId,
    ) -> impl ExactSizeIterator<Item = ConditionId> + Clone + use<> {
        self.event(event).gives.clone().map(ConditionId)
    }

    /// The event as it was before it was added.
    pub fn as_candidate(&self, event: EventId) -> Candidate {
        Candidate { transition: self.event(event).transition, takes: self.takes(event).into() }
    }

    /// As it was before its newest event was compared with the others, so that that is no cut-off.
    pub fn with_newest_undecided(mut self) -> Self {
        if let Some(newest) = self.events.last_mut() {
            newest.companion = None;
        }
        self
    }

    /// The marking that some conditions stand for.
    pub fn marking(&self, conditions: impl Iterator<Item = ConditionId>) -> Marking {
        let tokens = conditions.map(|condition| (self.condition(condition).place, 1));
        Marking::sum(tokens.collect()).expect("conditions are numbered by a count's type")
    }

    fn push(&mut self, candidate: &Candidate, outputs: &Marking) -> EventId {
        let id = EventId(self.events.len() as u32);
        let causes: Vec<EventId> = self.causes_of(candidate).collect();
        let event = Event {
            transition: candidate.transition,
            companion: None,
            takes: append(&mut self.inputs, &candidate.takes),
            causes: append(&mut self.causes, &causes),
            depth: self.depth_of(candidate),
            gives: self.give(outputs, Some(id)),
        };
        self.events.push(event);
        id
    }

    fn give(&mut self, tokens: &Marking, giver: Option<EventId>) -> Range<u32> {
        let first = self.conditions.len() as u32;
        for &(place, count) in tokens.iter() {
            self.conditions.extend((0..count).map(|_| Condition { place, giver }));
        }
        first..self.conditions.len() as u32
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.conditions[..])
            + size_of_val(&self.events[..])
            + size_of_val(&self.inputs[..])
            + size_of_val(&self.causes[..])
    }
}

/// Returns where in `list` the items are.
fn append<T: Copy>(list: &mut Vec<T>, items: &[T]) -> Range<u32> {
    let first = list.len() as u32;
    list.extend_from_slice(items);
    first..list.len() as u32
}
