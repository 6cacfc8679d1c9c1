//! What all questions about one net share.

use crate::auto::pairs::Pairs;
use crate::certificate::{Certificate, Firing, Witness};
use crate::continuous::empty_siphon;
use crate::net::{PlaceId, Problem, System, TransitionId};
use crate::search::{Meter, Pause, fold};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Replaying this much takes a later question a few milliseconds.
const MOST_RUNS_KEPT: usize = 64;
const MOST_MOVES_KEPT: usize = 50_000;

/// A transition, and how often in a row it fires.
pub type Move = (TransitionId, u64);

/// A system, and its board once a question has needed one. Clones share both.
#[derive(Clone)]
pub struct SharedBoard(Arc<(System, OnceLock<Arc<Board>>)>);

impl SharedBoard {
    pub fn new(system: &System) -> Self {
        Self(Arc::new((system.clone(), OnceLock::new())))
    }

    pub fn system(&self) -> &System {
        &self.0.0
    }

    pub(crate) fn get(&self) -> &Arc<Board> {
        self.0.1.get_or_init(|| Arc::new(Board::new(self.system())))
    }
}

impl fmt::Debug for SharedBoard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.system().fmt(f)
    }
}

pub(crate) struct Board {
    pub original: System,
    /// The original, with a transition appended that feeds each "at least" place. Targets speak of
    /// places alone, so they mean the same here.
    pub system: System,
    /// The largest siphon that starts empty, and the transitions of `system` that it leaves.
    pub siphon: Vec<PlaceId>,
    pub live: Vec<bool>,
    /// The pairs while they are being closed, and then for good.
    open_pairs: Mutex<Option<Pairs>>,
    pairs: OnceLock<Pairs>,
    runs: Mutex<Vec<Arc<[Move]>>>,
}

impl Board {
    fn new(original: &System) -> Self {
        let system = original.with_hidden_supplies();
        let (siphon, live) = empty_siphon(&system);
        let (open_pairs, pairs, runs) = Default::default();
        Self { original: original.clone(), system, siphon, live, open_pairs, pairs, runs }
    }

    pub fn pairs(&self) -> Option<&Pairs> {
        self.pairs.get()
    }

    /// Returns once the pairs are closed, or at once if the net has too many places for them.
    pub fn close_pairs(&self, meter: &mut Meter) -> Result<(), Pause> {
        let mut open = self.open_pairs.lock().unwrap_or_else(PoisonError::into_inner);
        if open.is_none() && self.pairs().is_none() {
            *open =
                Pairs::new(Arc::new(Problem { system: self.system.clone(), targets: Vec::new() }));
        }
        open.as_mut().map_or(Ok(()), |pairs| pairs.close(meter))?;
        if let Some(closed) = open.take() {
            self.pairs.get_or_init(|| closed);
        }
        Ok(())
    }

    /// One of the runs that have been witnesses.
    pub fn run(&self, index: usize) -> Option<Arc<[Move]>> {
        self.runs.lock().unwrap_or_else(PoisonError::into_inner).get(index).cloned()
    }

    fn keep(&self, moves: &[Move]) {
        let mut runs = self.runs.lock().unwrap_or_else(PoisonError::into_inner);
        let held: usize = runs.iter().map(|run| run.len()).sum();
        let has_room = runs.len() < MOST_RUNS_KEPT && held + moves.len() <= MOST_MOVES_KEPT;
        if has_room && !runs.iter().any(|run| run.starts_with(moves)) {
            runs.push(moves.into());
        }
    }

    /// A run of `system` as one of the original: supplied tokens are there from the start.
    pub fn witness(&self, moves: &[Move]) -> Certificate {
        self.keep(moves);
        let (net, own) = (&self.system.net, self.original.net.transitions().len());
        let marked = net.place_ids().map(|place| (place, self.system.start(place).tokens.into()));
        let mut initial: BTreeMap<PlaceId, u64> = marked.filter(|entry| entry.1 > 0).collect();
        let mut steps = Vec::new();
        for &(id, times) in moves {
            if id.index() >= own {
                net.transition(id)
                    .post()
                    .places()
                    .for_each(|place| *initial.entry(place).or_default() += times);
            } else if times == 1 {
                steps.push(Firing::Once(id));
            } else {
                steps.push(Firing::Repeat(times, vec![Firing::Once(id)]));
            }
        }
        Certificate::Unsafe(Witness { initial: initial.into_iter().collect(), steps: fold(steps) })
    }
}
