//! Finds transitions that random runs hardly ever enable.
//!
//! Each sweep aims at one of them, and goes on first from the markings that hold most of its inputs.
//! Of those that hold the same ones, it keeps a marking only if two places are marked together for
//! the first time (best-first width search: Lipovetzky and Geffner, 2017). So it soon ends, and yet
//! gets to the far corners of a net, where it meets other rare transitions on the way.

use super::inquiry::Inquiry;
use super::{Facts, Firability};
use crate::engines::novelty::{Novelty, Rating};
use crate::explore::StateSpace;
use crate::limits::{Meter, Pause, Random};
use crate::net::{Entry, Marking, System, TransitionId, covers};
use std::collections::VecDeque;

/// Where a place can grow, there is always something new.
const LONGEST_SWEEP: usize = 100_000;
/// It ends after so many sweeps in a row that found no transition.
const MOST_BARREN_SWEEPS: usize = 40;
/// A sweep looks at so many of its aim's inputs, and chooses its start among so many.
const INPUTS: usize = 4;
const STARTS_COMPARED: usize = 400;

pub struct WidthSearch {
    space: StateSpace,
    /// The least start, and the markings in which some transition was first seen enabled.
    starts: Vec<Marking>,
    /// By transition: whether a sweep has enabled it.
    is_seen: Vec<bool>,
    sweep: AimedSweep,
    /// In the markings of `starts`.
    entries: usize,
    barren_sweeps: usize,
    random: Random,
}

#[derive(Default)]
struct AimedSweep {
    aim: Option<TransitionId>,
    inputs: Vec<Entry>,
    /// By the number of those inputs that a marking holds, and by which they are.
    open: [VecDeque<Marking>; INPUTS + 1],
    novelty: [Option<Novelty>; 1 << INPUTS],
    expanded: usize,
    /// In the markings that it has kept.
    entries: usize,
}

impl AimedSweep {
    /// A bit for each of the aim's inputs.
    fn held(&self, marking: &[Entry]) -> usize {
        let holds = |input| usize::from(covers(marking, std::slice::from_ref(input)));
        self.inputs.iter().fold(0, |bits, input| 2 * bits + holds(input))
    }

    /// `given` is what its last firing gave.
    fn offer(&mut self, marking: &[Entry], given: &[Entry], places: usize) {
        let held = self.held(marking);
        let novelty = self.novelty[held].get_or_insert_with(|| Novelty::new(places));
        if novelty.rate(marking, given) > Rating::Familiar {
            self.entries += marking.len();
            self.open[held.count_ones() as usize].push_back(Marking::from_sorted(marking));
        }
    }

    fn next_marking(&mut self, facts: &Facts) -> Option<Marking> {
        self.expanded += 1;
        let is_wanted = facts.fates[self.aim?.index()] == Firability::Open;
        let next = self.open.iter_mut().rev().find_map(VecDeque::pop_front);
        next.filter(|_| is_wanted && self.expanded < LONGEST_SWEEP)
    }
}

impl WidthSearch {
    pub fn new(system: &System) -> Self {
        Self {
            space: StateSpace::new(system),
            starts: vec![system.least_start()],
            is_seen: vec![false; system.net.transitions().len()],
            sweep: AimedSweep::default(),
            entries: 0,
            barren_sweeps: 0,
            random: Random::with_seed(5),
        }
    }

    /// Returns the marking that the new sweep starts from.
    fn start_sweep(&mut self, facts: &Facts) -> Option<Marking> {
        self.barren_sweeps += 1;
        let aim = self.random.choice(facts.with_fate(Firability::Open))?;
        let inputs = facts.system.net.transition(aim).pre().iter().take(INPUTS).copied().collect();
        self.sweep = AimedSweep { aim: Some(aim), inputs, ..AimedSweep::default() };
        let drawn = (0..STARTS_COMPARED).filter_map(|_| self.random.choice(&self.starts));
        let nearest = drawn.max_by_key(|start| self.sweep.held(start).count_ones());
        nearest.filter(|_| self.barren_sweeps <= MOST_BARREN_SWEEPS).cloned()
    }

    fn expand(&mut self, marking: Marking, facts: &mut Facts, meter: &mut Meter) {
        let mut next = Vec::new();
        let mut is_fruitful = false;
        for id in self.space.enabled(&marking) {
            facts.see_enabled(id);
            facts.fire_from_least[id.index()] = true;
            is_fruitful |= !std::mem::replace(&mut self.is_seen[id.index()], true);
            if self.space.fire(&marking, id, &mut next).is_ok() {
                let given = facts.system.net.transition(id).post();
                self.sweep.offer(&next, given, facts.bounds.len());
                meter.spend((next.len() * given.len() / 8) as u64);
            }
        }
        meter.spend(self.space.take_work());
        if is_fruitful {
            self.barren_sweeps = 0;
            self.entries += marking.len();
            self.starts.push(marking);
        }
    }

    fn bytes(&self) -> usize {
        (self.entries + self.sweep.entries) * size_of::<Entry>()
    }
}

impl Inquiry for WidthSearch {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        while meter.limits.check_memory(self.bytes()).is_ok() {
            meter.checkpoint()?;
            let next = self.sweep.next_marking(facts).or_else(|| {
                meter.spend((facts.fates.len() + STARTS_COMPARED) as u64);
                self.start_sweep(facts)
            });
            let Some(marking) = next else { break };
            self.expand(marking, facts, meter);
        }
        Ok(())
    }
}
