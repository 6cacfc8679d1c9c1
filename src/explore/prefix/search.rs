//! Builds a prefix, one event at a time.
//!
//! The net is taken to be 1-safe until two concurrent conditions share a place. That cannot be
//! missed: on the way to the least configuration with two tokens in a place all markings are
//! 1-safe, so the total order is adequate that far, and the configuration holds no cut-off.

use super::extensions::{Extension, Extensions};
use super::ordinary::ordinary;
use super::queue::{Class, Counted, Parikh, Queue};
use super::sets::Multiset;
use super::{
    Candidate, Companion, ConditionId, Configuration, Criterion, EventId, Order, Prefix, Refusal,
};
use crate::explore::{MarkingId, MarkingStore};
use crate::limits::{Limits, Meter, Pause, Resumable, Stop};
use crate::net::{Entry, Marking, Net, PlaceId, System};
use std::cmp::Reverse;

/// Unless a limit is set, a prefix that is known to have no end is given up at this size.
const MOST_EVENTS_OF_AN_ENDLESS_PREFIX: usize = 1_000;
/// Conditions and inputs are numbered in 32 bits, and one more event must fit.
const MOST_NUMBERS: usize = 1 << 31;
/// Work, in the meter's units, of one step; and how many conditions are visited in one unit.
const STEP_WORK: u64 = 10;
const VISITS_PER_UNIT: u64 = 2;

/// What first reached a marking.
#[derive(Clone, Copy)]
struct FirstVisit {
    by: Companion,
    class: Class,
    tokens: u32,
}

pub struct PrefixSearch {
    /// With no special arc.
    net: Net,
    start: Marking,
    order: Order,
    prefix: Prefix,
    queue: Queue,
    extensions: Extensions,
    /// Of the newest event that is no cut-off.
    local: Configuration,
    /// The newest conditions, until the candidates that take them are found.
    fresh: Vec<ConditionId>,
    markings: MarkingStore,
    /// By marking.
    first_visits: Vec<FirstVisit>,
    /// By event: the marking of its cut.
    reached: Vec<MarkingId>,
    tokens: Multiset,
    is_safe: bool,
    /// Some cut-off differs from its companion only in its Foata normal form.
    relies_on_safety: bool,
    unbounded: Vec<PlaceId>,
    most_events: Option<usize>,
}

impl PrefixSearch {
    pub fn new(system: &System, order: Order) -> Result<Self, Refusal> {
        let net = ordinary(system)?;
        let has_source =
            net.transitions().iter().any(|t| t.pre().is_empty() && !t.post().is_empty());
        Ok(Self::begin(net, system.least_start(), order, !has_source))
    }

    fn begin(net: Net, start: Marking, order: Order, is_safe: bool) -> Self {
        let prefix = Prefix::new(&start);
        let mut queue = Queue::new(net.transitions().len());
        // A transition that takes nothing has one event. If it gives something, the net is unbounded.
        for transition in net.transition_ids().filter(|&id| net.transition(id).pre().is_empty()) {
            queue.push(1, Candidate { transition, takes: Box::default() });
        }
        let mut markings = MarkingStore::default();
        markings.insert(&start);
        let tokens = prefix.conditions().len() as u32;
        Self {
            extensions: Extensions::new(net.places().len()),
            local: Configuration::of(&prefix, None),
            fresh: prefix.initial().collect(),
            first_visits: vec![FirstVisit {
                by: Companion::Start,
                class: Class::default(),
                tokens,
            }],
            reached: Vec::new(),
            tokens: Multiset::new(net.places().len()),
            relies_on_safety: false,
            unbounded: Vec::new(),
            most_events: None,
            net,
            start,
            order,
            prefix,
            queue,
            markings,
            is_safe,
        }
    }

    /// From now on it stops where it would need one more event than this. The limit can be raised,
    /// and the search then goes on.
    pub fn limit_events(&mut self, most: Option<usize>) {
        self.most_events = most;
    }

    pub fn net(&self) -> &Net {
        &self.net
    }

    /// It only grows, with one exception: if the net turns out not to be 1-safe after a cut-off has
    /// relied on that, the prefix starts again.
    pub fn prefix(&self) -> &Prefix {
        &self.prefix
    }

    /// The events that could be added now, in no particular order. They are all known whenever the
    /// search has ended at its limit on events.
    pub fn candidates(&self) -> impl Iterator<Item = &Candidate> {
        self.queue.iter()
    }

    /// The last criterion by which local configurations are compared.
    pub fn finest(&self) -> Criterion {
        self.order.finest(self.is_safe)
    }

    /// Some places that are known to be unbounded.
    pub fn unbounded(&self) -> &[PlaceId] {
        &self.unbounded
    }

    pub fn is_complete(&self) -> bool {
        self.fresh.is_empty() && self.queue.is_empty() && self.unbounded.is_empty()
    }

    /// Does the next piece of work. After an error nothing is lost, and it can be tried again.
    fn step(&mut self, limits: Limits) -> Result<(), Stop> {
        if !self.fresh.is_empty() {
            return self.find_candidates(limits);
        }
        let (events, is_endless) = (self.prefix.events().len(), !self.unbounded.is_empty());
        match self.most_events {
            _ if self.queue.is_empty() => return Err(Stop::Unbounded),
            Some(most) if events >= most => return Err(Stop::Events),
            None if is_endless && events >= MOST_EVENTS_OF_AN_ENDLESS_PREFIX => {
                return Err(Stop::Unbounded);
            }
            _ => {}
        }
        if self.prefix.conditions.len().max(self.prefix.inputs.len()) > MOST_NUMBERS {
            return Err(Stop::Memory);
        }
        let finest = self.finest();
        match self.queue.pop() {
            Some((least, class)) => self.add(&least, class),
            None => self.queue.prepare(&self.prefix, finest),
        }
        Ok(())
    }

    fn add(&mut self, Counted { candidate, parikh }: &Counted, class: Class) {
        let event = self.prefix.push(candidate, self.net.transition(candidate.transition).post());
        let marking = self.marking_after(parikh);
        let reached = self.markings.find(&marking).unwrap_or_else(|| {
            let tokens = marking.iter().map(|entry| entry.1).sum();
            self.first_visits.push(FirstVisit { by: Companion::Event(event), class, tokens });
            self.markings.insert(&marking)
        });
        self.reached.push(reached);
        let first = self.first_visits[reached.index()];
        let loses_tie = self.finest() == Criterion::Foata && first.by != Companion::Event(event);
        if first.class < class || loses_tie {
            self.relies_on_safety |= first.class == class;
            self.prefix.events[event.index()].companion = Some(first.by);
            return;
        }
        self.local.become_local(&self.prefix, Some(event));
        self.extensions.file(&self.prefix, event);
        self.fresh.extend(self.prefix.gives(event));
        if !self.is_safe && self.unbounded.is_empty() {
            self.unbounded = self.pumped_places(event, &marking);
        }
    }

    /// By the state equation, so that a cut-off needs no walk. No count overflows, since each token
    /// that is added is a condition.
    fn marking_after(&mut self, parikh: &Parikh) -> Vec<Entry> {
        self.start.iter().for_each(|&(place, count)| self.tokens.add(place.index(), count));
        for &(id, Reverse(times)) in parikh {
            for &(place, weight) in self.net.transition(id).post().iter() {
                self.tokens.add(place.index(), times * weight);
            }
        }
        for &(id, Reverse(times)) in parikh {
            for &(place, weight) in self.net.transition(id).pre().iter() {
                self.tokens.remove(place.index(), times * weight);
            }
        }
        self.tokens.drain(|place, count| (PlaceId(place), count))
    }

    /// If the newest event's marking is above that of an event before it, what lies between them can
    /// fire again and again. An endless prefix has an endless chain of events, and by Dickson's lemma
    /// such a pair in it. So every unbounded net is found out.
    fn pumped_places(&self, event: EventId, marking: &[Entry]) -> Vec<PlaceId> {
        let tokens = |id: MarkingId| self.first_visits[id.index()].tokens;
        let now = tokens(self.reached[event.index()]);
        let earlier = self.local.events().iter().map(|before| self.reached[before.index()]);
        let mut earlier = earlier.chain([MarkingId::START]);
        let below = earlier.find(|&id| tokens(id) < now && self.markings.is_below(id, marking));
        let Some(below) = below.map(|id| self.markings.marking(id)) else { return Vec::new() };
        marking.iter().filter(|it| it.1 > below.count(it.0)).map(|it| it.0).collect()
    }

    fn find_candidates(&mut self, limits: Limits) -> Result<(), Stop> {
        self.extensions.survey(&self.prefix, &self.local, &self.fresh);
        if self.is_safe && self.has_second_token() {
            self.is_safe = false;
            if self.relies_on_safety {
                let again = Self::begin(self.net.clone(), self.start.clone(), self.order, false);
                *self = Self { most_events: self.most_events, ..again };
                return Ok(());
            }
        }
        let left = Limits { memory: limits.memory.saturating_sub(self.bytes()), ..limits };
        let found =
            self.extensions.find(&self.net, &self.prefix, &mut self.local, &self.fresh, left)?;
        for Extension { size, candidate } in found {
            self.queue.push(size, candidate);
        }
        self.fresh.clear();
        Ok(())
    }

    /// Whether a fresh condition shares its place with a concurrent one.
    fn has_second_token(&self) -> bool {
        let place = |&condition: &ConditionId| self.prefix.condition(condition).place;
        self.fresh.windows(2).any(|pair| place(&pair[0]) == place(&pair[1]))
            || self.fresh.iter().any(|condition| self.extensions.is_offered(place(condition)))
    }
}

/// It ends when the prefix is complete.
impl Resumable for PrefixSearch {
    type Output = ();

    fn resume(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        while !self.is_complete() {
            meter.checkpoint()?;
            meter.limits.check_memory(self.bytes())?;
            self.step(meter.limits)?;
            let visits =
                self.queue.take_visits() + self.local.take_visits() + self.extensions.take_visits();
            meter.spend(STEP_WORK + (visits + self.start.len() as u64) / VISITS_PER_UNIT);
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.prefix.bytes()
            + self.queue.bytes()
            + self.extensions.bytes()
            + self.local.bytes()
            + self.markings.bytes()
            + size_of_val(&self.first_visits[..])
            + size_of_val(&self.reached[..])
    }
}
