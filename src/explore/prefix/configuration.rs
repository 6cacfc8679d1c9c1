//! Configurations: sets of events that hold all their causes, and of which no two take one condition.

use super::past::Past;
use super::sets::Marks;
use super::{ConditionId, EventId, Prefix};

/// How an event stands to a chosen one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Same,
    /// It must fire for the chosen one to fire.
    Before,
    After,
    /// No run has both.
    Conflict,
    /// A run can have both, in either order.
    Concurrent,
}

/// A configuration that grows and shrinks like a stack, at a cost that depends only on the change.
pub struct Configuration {
    past: Past,
    /// The inputs of its events, and the conditions that were set aside by [`Self::take`].
    is_taken: Marks,
    /// Those of them that [`Self::restore`] may give back.
    taken: Vec<ConditionId>,
    /// How many conditions it has looked at.
    visits: u64,
}

/// What a configuration held at some time.
#[derive(Clone, Copy)]
pub(super) struct Snapshot {
    events: usize,
    taken: usize,
}

impl Configuration {
    /// The event, and all that is before it.
    pub fn local(prefix: &Prefix, event: EventId) -> Self {
        Self::of(prefix, Some(event))
    }

    /// The local configuration of `last`, or else the empty one.
    pub(super) fn of(prefix: &Prefix, last: Option<EventId>) -> Self {
        let (past, is_taken) = Default::default();
        let mut local = Self { past, is_taken, taken: Vec::new(), visits: 0 };
        local.become_local(prefix, last);
        local
    }

    /// In no particular order. In the order of their numbers they are a run.
    pub fn events(&self) -> &[EventId] {
        self.past.events()
    }

    pub fn contains(&self, event: EventId) -> bool {
        self.past.contains(event)
    }

    /// The conditions that hold a token once its events have fired.
    pub fn cut(&self, prefix: &Prefix) -> impl Iterator<Item = ConditionId> {
        let given = self.events().iter().flat_map(|&event| prefix.gives(event));
        prefix.initial().chain(given).filter(|it| !self.is_taken.contains(it.index()))
    }

    /// Like [`Self::of`], in the memory that it has.
    pub(super) fn become_local(&mut self, prefix: &Prefix, last: Option<EventId>) {
        self.past.become_past_of(prefix, last);
        self.taken.clear();
        self.is_taken.clear(prefix.conditions().len());
        for &event in self.past.events() {
            for input in prefix.takes(event) {
                self.is_taken.insert(input.index());
            }
        }
    }

    /// Adds all that is before `condition`, and sets it aside for an event to come. That fails if
    /// some condition would be taken twice, and the caller must then [restore](Self::restore).
    ///
    /// So conditions can be taken one after another just if they are concurrent: a conflict between
    /// two, and one being before the other, both show as a condition that is taken twice.
    pub(super) fn take(&mut self, prefix: &Prefix, condition: ConditionId) -> bool {
        let mut next = self.events().len();
        if !self.take_one(prefix, condition) {
            return false;
        }
        while let Some(&event) = self.events().get(next) {
            if !prefix.takes(event).iter().all(|&input| self.take_one(prefix, input)) {
                return false;
            }
            next += 1;
        }
        true
    }

    fn take_one(&mut self, prefix: &Prefix, condition: ConditionId) -> bool {
        self.visits += 1;
        if !self.is_taken.insert(condition.index()) {
            return false;
        }
        self.taken.push(condition);
        if let Some(giver) = prefix.condition(condition).giver {
            self.past.insert(giver);
        }
        true
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot { events: self.events().len(), taken: self.taken.len() }
    }

    pub(super) fn restore(&mut self, earlier: Snapshot) {
        self.past.truncate(earlier.events);
        for condition in self.taken.drain(earlier.taken..) {
            self.is_taken.remove(condition.index());
        }
    }

    pub(super) fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits) + self.past.take_visits()
    }

    pub(super) fn bytes(&self) -> usize {
        self.past.bytes() + self.is_taken.bytes() + size_of_val(&self.taken[..])
    }
}

impl Prefix {
    /// By event: how it stands to `chosen`.
    pub fn relations(&self, chosen: EventId) -> Vec<Relation> {
        let local = Configuration::local(self, chosen);
        let mut relations = Vec::with_capacity(self.events().len());
        for event in self.event_ids() {
            let follows =
                |relation| self.causes(event).iter().any(|it| relations[it.index()] == relation);
            let competes = self.takes(event).iter().any(|it| local.is_taken.contains(it.index()));
            let relation = if event == chosen {
                Relation::Same
            } else if local.contains(event) {
                Relation::Before
            } else if competes || follows(Relation::Conflict) {
                Relation::Conflict
            } else if follows(Relation::Same) || follows(Relation::After) {
                Relation::After
            } else {
                Relation::Concurrent
            };
            relations.push(relation);
        }
        relations
    }
}
