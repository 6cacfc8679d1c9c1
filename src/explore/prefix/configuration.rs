//! Configurations: sets of events that hold all their causes, and of which no two take one condition.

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
#[derive(Default)]
pub struct Configuration {
    events: Vec<EventId>,
    /// The inputs of its events, and the conditions that were set aside by [`Self::take`].
    taken: Vec<ConditionId>,
    has_event: Vec<bool>,
    is_taken: Vec<bool>,
    /// How many conditions it has looked at.
    visits: u64,
}

/// What a configuration held at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct Snapshot {
    events: usize,
    taken: usize,
}

impl Configuration {
    /// The event, and all that is before it.
    pub fn local(prefix: &Prefix, event: EventId) -> Self {
        let mut local = Self::before(prefix, prefix.takes(event));
        local.close_with(prefix, event);
        local
    }

    /// All that is before some concurrent conditions.
    pub(super) fn before(prefix: &Prefix, conditions: &[ConditionId]) -> Self {
        let mut past = Self::default();
        past.become_past_of(prefix, conditions);
        past
    }

    /// In no particular order. In the order of their numbers they are a run.
    pub fn events(&self) -> &[EventId] {
        &self.events
    }

    pub fn contains(&self, event: EventId) -> bool {
        self.has_event[event.index()]
    }

    /// The conditions that hold a token once its events have fired.
    pub fn cut(&self, prefix: &Prefix) -> impl Iterator<Item = ConditionId> {
        let given = self.events.iter().flat_map(|&event| prefix.gives(event));
        prefix.initial().chain(given).filter(|condition| !self.is_taken[condition.index()])
    }

    pub(super) fn become_past_of(&mut self, prefix: &Prefix, conditions: &[ConditionId]) {
        self.restore(Snapshot::default());
        self.make_room(prefix);
        for &condition in conditions {
            let is_concurrent = self.take(prefix, condition);
            debug_assert!(is_concurrent);
        }
    }

    /// Adds the event whose inputs have just been taken.
    pub(super) fn close_with(&mut self, prefix: &Prefix, event: EventId) {
        self.make_room(prefix);
        self.has_event[event.index()] = true;
        self.events.push(event);
    }

    /// Adds all that is before `condition`, and sets it aside for an event to come. That fails if
    /// some condition would be taken twice, and the caller must then [restore](Self::restore).
    ///
    /// So conditions can be taken one after another just if they are concurrent: a conflict between
    /// two, and one being before the other, both show as a condition that is taken twice.
    pub(super) fn take(&mut self, prefix: &Prefix, condition: ConditionId) -> bool {
        let mut next = self.events.len();
        if !self.take_one(prefix, condition) {
            return false;
        }
        while let Some(&event) = self.events.get(next) {
            if !prefix.takes(event).iter().all(|&input| self.take_one(prefix, input)) {
                return false;
            }
            next += 1;
        }
        true
    }

    fn take_one(&mut self, prefix: &Prefix, condition: ConditionId) -> bool {
        self.visits += 1;
        if std::mem::replace(&mut self.is_taken[condition.index()], true) {
            return false;
        }
        self.taken.push(condition);
        if let Some(giver) = prefix.condition(condition).giver
            && !std::mem::replace(&mut self.has_event[giver.index()], true)
        {
            self.events.push(giver);
        }
        true
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot { events: self.events.len(), taken: self.taken.len() }
    }

    pub(super) fn restore(&mut self, earlier: Snapshot) {
        for event in self.events.drain(earlier.events..) {
            self.has_event[event.index()] = false;
        }
        for condition in self.taken.drain(earlier.taken..) {
            self.is_taken[condition.index()] = false;
        }
    }

    pub(super) fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }

    pub(super) fn bytes(&self) -> usize {
        self.has_event.len() + self.is_taken.len() + size_of_val(&self.taken[..])
    }

    fn make_room(&mut self, prefix: &Prefix) {
        self.has_event.resize(prefix.events().len(), false);
        self.is_taken.resize(prefix.conditions().len(), false);
    }
}

impl Prefix {
    /// By event: how it stands to `chosen`.
    pub fn relations(&self, chosen: EventId) -> Vec<Relation> {
        let local = Configuration::local(self, chosen);
        let mut relations = Vec::with_capacity(self.events().len());
        for event in self.event_ids() {
            let inputs = self.takes(event);
            let follows = |relation| {
                let mut causes = inputs.iter().filter_map(|&input| self.condition(input).giver);
                causes.any(|cause| relations[cause.index()] == relation)
            };
            let competes = inputs.iter().any(|input| local.is_taken[input.index()]);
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
