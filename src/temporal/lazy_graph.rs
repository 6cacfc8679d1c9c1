//! The reachability graph of a net with one start, built only as far as it is looked at.

use super::dag::Dag;
use super::pacer::Pacer;
use crate::explore::{MarkingId, MarkingStore, StateSpace};
use crate::net::{Count, Entry, Literal, Overflow, PlaceId, System, TransitionId};
use std::ops::Range;

/// Counts that a test reads, or entries that are unpacked, in one unit of work.
const ITEMS_PER_UNIT: u64 = 4;
/// Looking a marking up is likely to miss the processor's cache.
const LOOKUP_WORK: u64 = 5;

struct Step {
    transition: TransitionId,
    /// Once it has been fired.
    target: Option<MarkingId>,
}

pub struct LazyGraph {
    space: StateSpace,
    store: MarkingStore,
    steps: Vec<Step>,
    /// By marking, once its steps have been listed.
    ranges: Vec<Option<Range<usize>>>,
    /// The marking that was last looked at, as a list and by place.
    loaded: Option<MarkingId>,
    entries: Vec<Entry>,
    counts: Vec<Count>,
    next: Vec<Entry>,
}

impl LazyGraph {
    pub fn new(system: &System) -> Result<Self, Overflow> {
        let (space, mut store) = (StateSpace::new(system), MarkingStore::default());
        store.insert(&space.start()?);
        Ok(Self {
            space,
            store,
            steps: Vec::new(),
            ranges: vec![None],
            loaded: None,
            entries: Vec::new(),
            counts: vec![0; system.initial.len()],
            next: Vec::new(),
        })
    }

    pub fn marking_count(&self) -> usize {
        self.store.count()
    }

    fn load(&mut self, marking: MarkingId, pacer: &mut Pacer) {
        if self.loaded.replace(marking) != Some(marking) {
            self.entries.drain(..).for_each(|(place, _)| self.counts[place.index()] = 0);
            self.entries.extend(self.store.entries(marking));
            self.entries.iter().for_each(|&(place, count)| self.counts[place.index()] = count);
            pacer.charge(2 + self.entries.len() as u64 / ITEMS_PER_UNIT);
        }
    }

    pub fn passes(
        &mut self,
        marking: MarkingId,
        dag: &Dag,
        test: Literal,
        pacer: &mut Pacer,
    ) -> bool {
        self.load(marking, pacer);
        let mut work = ITEMS_PER_UNIT;
        let passes =
            dag.passes(test, &|place: PlaceId| self.counts[place.index()].into(), &mut work);
        pacer.charge(work / ITEMS_PER_UNIT);
        passes
    }

    pub fn total(&mut self, marking: MarkingId, pacer: &mut Pacer) -> u64 {
        self.load(marking, pacer);
        self.entries.iter().map(|entry| u64::from(entry.1)).sum()
    }

    pub fn covers(&mut self, large: MarkingId, small: MarkingId, pacer: &mut Pacer) -> bool {
        self.load(large, pacer);
        pacer.charge(LOOKUP_WORK + self.entries.len() as u64 / ITEMS_PER_UNIT);
        self.store.is_below(small, &self.entries)
    }

    /// The numbers of the steps that leave a marking, in the order of their transitions.
    pub fn steps(&mut self, marking: MarkingId, pacer: &mut Pacer) -> Range<usize> {
        if let Some(known) = &self.ranges[marking.index()] {
            return known.clone();
        }
        self.load(marking, pacer);
        let mut enabled = self.space.enabled(&self.entries);
        enabled.sort_unstable();
        pacer.charge(self.space.take_work() + enabled.len() as u64 / 2);
        pacer.hold(enabled.len() * size_of::<Step>());
        let first = self.steps.len();
        self.steps.extend(enabled.into_iter().map(|transition| Step { transition, target: None }));
        self.ranges[marking.index()].insert(first..self.steps.len()).clone()
    }

    pub fn transition(&self, step: usize) -> TransitionId {
        self.steps[step].transition
    }

    /// What a marking enables, in order. Its steps must have been listed.
    pub fn enabled(&self, marking: MarkingId) -> impl Iterator<Item = TransitionId> {
        let steps = self.ranges[marking.index()].clone().expect("its steps have been listed");
        self.steps[steps].iter().map(|step| step.transition)
    }

    /// Where those of its steps lead that have been fired.
    pub fn known_targets(&self, marking: MarkingId) -> impl Iterator<Item = MarkingId> {
        let steps = self.ranges[marking.index()].clone().unwrap_or_default();
        self.steps[steps].iter().filter_map(|step| step.target)
    }

    /// Where one of the steps of `from` leads.
    pub fn target(
        &mut self,
        from: MarkingId,
        step: usize,
        pacer: &mut Pacer,
    ) -> Result<MarkingId, Overflow> {
        if let Some(known) = self.steps[step].target {
            return Ok(known);
        }
        self.load(from, pacer);
        self.space.fire(&self.entries, self.steps[step].transition, &mut self.next)?;
        pacer.charge(self.space.take_work() + LOOKUP_WORK);
        let target = self.store.find(&self.next).unwrap_or_else(|| {
            let before = self.store.bytes();
            let new = self.store.insert(&self.next);
            self.ranges.push(None);
            pacer.hold(self.store.bytes() - before + size_of::<Option<Range<usize>>>());
            pacer.charge(LOOKUP_WORK + self.next.len() as u64 / ITEMS_PER_UNIT);
            new
        });
        Ok(*self.steps[step].target.insert(target))
    }
}
