//! Finds transitions that random runs hardly ever enable.
//!
//! A sweep goes on only from markings in which two places are marked together for the first time
//! (width 2 in Lipovetzky and Geffner, 2012). So it soon ends, and yet gets to the far corners of a
//! net. Each later sweep starts afresh where some transition was first seen enabled.

use super::{Facts, Inquiry, SPENT, TURN};
use crate::engines::novelty::{Novelty, Rating};
use crate::limits::{Limits, Stop};
use crate::net::{Count, Entry, Marking, System, TransitionId};
use crate::upward::fire;
use std::collections::VecDeque;

/// Where a place can grow, there is always something new.
const LONGEST_SWEEP: usize = 30_000;
/// It ends after so many sweeps in a row that found no transition.
const MOST_BARREN_SWEEPS: usize = 24;

pub struct Sweeps {
    limits: Limits,
    by_input: Vec<Vec<TransitionId>>,
    starts: Vec<Marking>,
    open: VecDeque<Marking>,
    novelty: Novelty,
    /// Of the marking at hand, and else zeros.
    counts: Vec<Count>,
    /// In the markings of `starts`, and in those that this sweep has kept.
    entries: [usize; 2],
    expanded: usize,
    sweeps: usize,
    last_fruitful: usize,
    random: fastrand::Rng,
}

impl Sweeps {
    pub fn new(system: &System, limits: Limits) -> Self {
        Self {
            limits,
            by_input: system.net.by_rarest_input(),
            starts: vec![system.least_start()],
            open: VecDeque::new(),
            novelty: Novelty::new(0),
            counts: vec![0; system.initial.len()],
            entries: [0; 2],
            expanded: 0,
            sweeps: 0,
            last_fruitful: 0,
            random: fastrand::Rng::with_seed(5),
        }
    }

    /// No one order suits every net, so the sweeps take turns: depth first, by chance, breadth first.
    fn next_marking(&mut self) -> Marking {
        let at = match self.sweeps % 4 {
            0 => self.open.len().saturating_sub(1),
            2 => 0,
            _ => self.random.usize(..self.open.len().max(1)),
        };
        self.expanded += 1;
        let next = self.open.swap_remove_front(at).filter(|_| self.expanded < LONGEST_SWEEP);
        next.unwrap_or_else(|| {
            (self.sweeps, self.expanded, self.entries[1]) = (self.sweeps + 1, 0, 0);
            (self.open, self.novelty) = (VecDeque::new(), Novelty::new(self.counts.len()));
            self.starts[self.random.usize(..self.starts.len())].clone()
        })
    }

    /// Returns the work done.
    fn expand(&mut self, marking: Marking, facts: &mut Facts) -> usize {
        let (net, mut next) = (facts.system.net.clone(), Vec::new());
        let (mut work, mut is_fruitful) = (1, false);
        marking.iter().for_each(|&(place, count)| self.counts[place.index()] = count);
        let files = marking.places().map(|place| place.index()).chain([self.counts.len()]);
        for &id in files.flat_map(|file| &self.by_input[file]) {
            let transition = net.transition(id);
            work += 1;
            if !transition.is_enabled(|place| self.counts[place.index()]) {
                continue;
            }
            facts.see_enabled(id);
            is_fruitful |= !std::mem::replace(&mut facts.fire_from_least[id.index()], true);
            let has_overflowed = fire(&marking, transition, &mut next);
            work += next.len() * (1 + transition.post().len()) / 4;
            if !has_overflowed && self.novelty.rate(&next, transition.post()) > Rating::Familiar {
                self.entries[1] += next.len();
                self.open.push_back(Marking::from_sorted(&next));
            }
        }
        marking.places().for_each(|place| self.counts[place.index()] = 0);
        if is_fruitful {
            (self.last_fruitful, self.entries[0]) = (self.sweeps, self.entries[0] + marking.len());
            self.starts.push(marking);
        }
        work
    }
}

impl Inquiry for Sweeps {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let mut work = 0;
        while work < TURN as usize {
            if self.sweeps > self.last_fruitful + MOST_BARREN_SWEEPS {
                return SPENT;
            }
            let marking = self.next_marking();
            work += self.expand(marking, facts);
        }
        let bytes = (self.entries[0] + self.entries[1]) * size_of::<Entry>();
        self.limits.check_memory(bytes).or(SPENT)
    }
}
