//! The candidates that a new event makes possible.
//!
//! The concurrency relation is not stored, since it grows with the square of the prefix. What is
//! concurrent with an event is found when that is added: it is the rest of its cut, and the outputs
//! of each event all of whose inputs are concurrent with it. That takes time by the size of the
//! answer, as reading a stored row would.

use super::configuration::Snapshot;
use super::sets::BitSet;
use super::{Candidate, ConditionId, Configuration, EventId, Prefix};
use crate::limits::{Limits, Stop};
use crate::net::{Net, PlaceId, TransitionId};

/// So many conditions are tried between two looks at the limits.
const TRIES_PER_CHECK: u64 = 4096;

/// A candidate, with the size of its local configuration.
pub struct Extension {
    pub size: usize,
    pub candidate: Candidate,
}

/// One token that a transition needs.
#[derive(Clone, Copy)]
struct Need {
    place: PlaceId,
    /// How many more it needs from this place, after this one.
    more: usize,
}

/// The condition that was chosen for a need, by its position among those on offer in its place.
struct Choice {
    position: usize,
    before: Snapshot,
}

/// An event, in the list of those that have the same last input.
#[derive(Clone, Copy)]
struct Taker {
    older: Option<EventId>,
    /// Its last input but one, or its only one. Most takers fail on that, and are then not looked up.
    guard: ConditionId,
}

pub struct Extensions {
    /// Events that are not cut-offs, each filed under its last input: by condition the newest such
    /// event, and by event its link in that list.
    newest_taker: Vec<Option<EventId>>,
    takers: Vec<Taker>,
    /// Those that have no input.
    sources: Vec<EventId>,
    concurrent: BitSet,
    /// By place: the conditions that a candidate may take.
    offers: Vec<Vec<ConditionId>>,
    offering_places: Vec<PlaceId>,
    found: Vec<Extension>,
    found_bytes: usize,
    tries: u64,
    visits: u64,
}

impl Extensions {
    pub fn new(places: usize) -> Self {
        Self {
            newest_taker: Vec::new(),
            takers: Vec::new(),
            sources: Vec::new(),
            concurrent: BitSet::default(),
            offers: vec![Vec::new(); places],
            offering_places: Vec::new(),
            found: Vec::new(),
            found_bytes: 0,
            tries: 0,
            visits: 0,
        }
    }

    /// Takes note of the newest event, which is no cut-off.
    pub fn file(&mut self, prefix: &Prefix, event: EventId) {
        self.newest_taker.resize(prefix.conditions().len(), None);
        let (&[.., guard, last] | &[guard @ last]) = prefix.takes(event) else {
            return self.sources.push(event);
        };
        // The cut-offs in between get the same link, which nothing leads to.
        let older = self.newest_taker[last.index()].replace(event);
        self.takers.resize(event.index() + 1, Taker { older, guard });
    }

    /// Puts on offer the conditions that are concurrent with the `fresh` ones, which are the newest,
    /// and come from the last event of `local`.
    pub fn survey(&mut self, prefix: &Prefix, local: &Configuration, fresh: &[ConditionId]) {
        for place in self.offering_places.drain(..) {
            self.offers[place.index()].clear();
        }
        let Some(first_fresh) = fresh.first() else { return };
        self.newest_taker.resize(prefix.conditions().len(), None);
        self.concurrent.grow(prefix.conditions().len());
        let sources = self.sources.iter().filter(|&&source| !local.contains(source));
        let roots = local.cut(prefix).chain(sources.flat_map(|&source| prefix.gives(source)));
        roots.filter(|it| it < first_fresh).for_each(|it| self.concurrent.insert(it.index()));
        // In the order of their numbers, so that an event's other inputs are settled before its last.
        let mut from = 0;
        while let Some(number) = self.concurrent.next(from) {
            self.offer(prefix, ConditionId(number as u32));
            let mut taker = self.newest_taker[number];
            while let Some(event) = taker {
                let Taker { older, guard } = self.takers[event.index()];
                let is_concurrent = |input: &ConditionId| self.concurrent.contains(input.index());
                if is_concurrent(&guard) && prefix.takes(event).iter().all(is_concurrent) {
                    prefix.gives(event).for_each(|it| self.concurrent.insert(it.index()));
                }
                taker = older;
                self.visits += 1;
            }
            from = number + 1;
        }
        self.concurrent.clear();
    }

    pub fn is_offered(&self, place: PlaceId) -> bool {
        !self.offers[place.index()].is_empty()
    }

    /// After a [survey](Self::survey): all candidates that take a fresh condition. Each is found
    /// once, with the last of those that it takes. They may use up the memory of `limits`.
    pub fn find(
        &mut self,
        net: &Net,
        prefix: &Prefix,
        local: &mut Configuration,
        fresh: &[ConditionId],
        limits: Limits,
    ) -> Result<Vec<Extension>, Stop> {
        let whole = local.snapshot();
        let searched = fresh.iter().try_for_each(|&last| {
            let place = prefix.condition(last).place;
            for &transition in net.takers(place) {
                self.visits += 1;
                if let Some(needs) = self.needs(net, transition, place) {
                    self.combine(prefix, local, transition, last, &needs, limits)?;
                }
            }
            self.offer(prefix, last);
            Ok(())
        });
        local.restore(whole);
        self.found_bytes = 0;
        let found = std::mem::take(&mut self.found);
        searched.map(|()| found)
    }

    fn offer(&mut self, prefix: &Prefix, condition: ConditionId) {
        let place = prefix.condition(condition).place;
        if !self.is_offered(place) {
            self.offering_places.push(place);
        }
        self.offers[place.index()].push(condition);
        self.visits += 1;
    }

    /// What `transition` needs beside one token in `given`, if enough is on offer. The scarcest
    /// places come first, so that a dead end shows early.
    fn needs(&self, net: &Net, transition: TransitionId, given: PlaceId) -> Option<Vec<Need>> {
        let offered = |place: PlaceId| self.offers[place.index()].len();
        let inputs = net.transition(transition).pre().iter();
        let lacking =
            inputs.map(|&(place, weight)| (place, weight as usize - usize::from(place == given)));
        if lacking.clone().any(|(place, count)| offered(place) < count) {
            return None;
        }
        let tokens = |(place, count)| (0..count).rev().map(move |more| Need { place, more });
        let mut needs: Vec<Need> = lacking.flat_map(tokens).collect();
        needs.sort_by_key(|need| (offered(need.place), need.place));
        Some(needs)
    }

    /// Finds each way to meet the needs with concurrent conditions, by backtracking. Several tokens
    /// of one place are chosen in the order of their offers, so that no set comes twice.
    fn combine(
        &mut self,
        prefix: &Prefix,
        local: &mut Configuration,
        transition: TransitionId,
        last: ConditionId,
        needs: &[Need],
        limits: Limits,
    ) -> Result<(), Stop> {
        let mut choices: Vec<Choice> = Vec::with_capacity(needs.len());
        let mut position = 0;
        loop {
            self.tries += 1;
            if self.tries.is_multiple_of(TRIES_PER_CHECK) {
                limits.check_time()?;
            }
            match needs.get(choices.len()) {
                Some(need) if position + need.more < self.offers[need.place.index()].len() => {
                    let before = local.snapshot();
                    if local.take(prefix, self.offers[need.place.index()][position]) {
                        choices.push(Choice { position, before });
                        position = if need.more > 0 { position + 1 } else { 0 };
                    } else {
                        local.restore(before);
                        position += 1;
                    }
                    continue;
                }
                Some(_) => {}
                None => {
                    let chosen = needs.iter().zip(&choices);
                    let chosen =
                        chosen.map(|(need, it)| self.offers[need.place.index()][it.position]);
                    let mut takes: Box<[ConditionId]> = chosen.chain([last]).collect();
                    takes.sort_unstable();
                    let candidate = Candidate { transition, takes };
                    self.found_bytes += size_of::<Extension>() + candidate.bytes();
                    self.found.push(Extension { size: local.events().len() + 1, candidate });
                    limits.check_memory(self.found_bytes)?;
                }
            }
            let Some(undone) = choices.pop() else { return Ok(()) };
            local.restore(undone.before);
            position = undone.position + 1;
        }
    }

    pub fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.newest_taker[..]) + size_of_val(&self.takers[..])
    }
}
