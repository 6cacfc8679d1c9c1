//! What all questions about one net share.

use super::pairs::Pairs;
use crate::certificate::{Certificate, Firing, Witness};
use crate::continuous::empty_siphon;
use crate::diagram::{Race, Reachable};
use crate::explore::Move;
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{PlaceId, PlainSystem, System};
use crate::search::fold;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Replaying this much takes a later question a few milliseconds.
const MOST_RUNS_KEPT: usize = 64;
const MOST_MOVES_KEPT: usize = 50_000;

/// A system, and what questions about it have found out. Clones share both.
#[derive(Clone)]
pub struct SharedSystem(Arc<SharedFindings>);

struct SharedFindings {
    system: System,
    knowledge: OnceLock<Option<Arc<Knowledge>>>,
    runs: Mutex<Vec<Arc<[Move]>>>,
    diagram: Mutex<SharedDiagram>,
}

/// The reachable markings, which each question that wants them builds a little further.
#[derive(Default)]
enum SharedDiagram {
    #[default]
    Unbegun,
    Growing(Box<Race>),
    Whole(Box<Reachable>),
}

impl SharedSystem {
    pub fn new(system: &System) -> Self {
        let (knowledge, runs, diagram) = Default::default();
        Self(Arc::new(SharedFindings { system: system.clone(), knowledge, runs, diagram }))
    }

    pub fn system(&self) -> &System {
        &self.0.system
    }

    /// Nothing if the net is not plain.
    pub(super) fn knowledge(&self) -> Option<&Arc<Knowledge>> {
        let learn = || Some(Arc::new(Knowledge::new(self.system().plain()?)));
        self.0.knowledge.get_or_init(learn).as_ref()
    }

    /// A copy of the diagram of all reachable markings, once that is whole.
    pub(crate) fn reachable(&self, meter: &mut Meter) -> Result<Reachable, Pause> {
        let mut diagram = self.0.diagram.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            *diagram = match &mut *diagram {
                SharedDiagram::Unbegun => SharedDiagram::Growing(Box::new(
                    Race::new(self.system()).ok_or(Stop::Undecided)?,
                )),
                SharedDiagram::Growing(race) => match race.resume(meter) {
                    Ok(reachable) => SharedDiagram::Whole(Box::new(reachable)),
                    Err(Pause::Yield) => return Err(Pause::Yield),
                    // The next question may have other limits.
                    Err(stop) => {
                        *diagram = SharedDiagram::Unbegun;
                        return Err(stop);
                    }
                },
                SharedDiagram::Whole(reachable) => {
                    meter.spend(reachable.forest.node_count() as u64);
                    return Ok(Reachable::clone(reachable));
                }
            };
        }
    }

    pub(crate) fn diagram_bytes(&self) -> usize {
        match &*self.0.diagram.lock().unwrap_or_else(PoisonError::into_inner) {
            SharedDiagram::Unbegun => 0,
            SharedDiagram::Growing(race) => race.bytes(),
            SharedDiagram::Whole(reachable) => reachable.forest.bytes(),
        }
    }

    /// One of the runs that have been witnesses.
    pub(super) fn run(&self, index: usize) -> Option<Arc<[Move]>> {
        self.0.runs.lock().unwrap_or_else(PoisonError::into_inner).get(index).cloned()
    }

    fn keep(&self, moves: &[Move]) {
        let mut runs = self.0.runs.lock().unwrap_or_else(PoisonError::into_inner);
        let held: usize = runs.iter().map(|run| run.len()).sum();
        let has_room = runs.len() < MOST_RUNS_KEPT && held + moves.len() <= MOST_MOVES_KEPT;
        if has_room && !runs.iter().any(|run| run.starts_with(moves)) {
            runs.push(moves.into());
        }
    }

    /// A run with supplies as one of the system: supplied tokens are there from the start.
    pub(super) fn witness(&self, moves: &[Move]) -> Certificate {
        self.keep(moves);
        let (system, net) = (self.system(), &self.system().net);
        let fed: Vec<PlaceId> = net.place_ids().filter(|&p| system.start(p).at_least).collect();
        let marked = system.least_start();
        let mut initial: BTreeMap<_, u64> = marked.iter().map(|&(p, n)| (p, n.into())).collect();
        let mut steps = Vec::new();
        for &(id, times) in moves {
            match id.index().checked_sub(net.transitions().len()) {
                Some(supply) => *initial.entry(fed[supply]).or_default() += times,
                None if times == 1 => steps.push(Firing::Once(id)),
                None => steps.push(Firing::Repeat(times, vec![Firing::Once(id)])),
            }
        }
        Certificate::Unsafe(Witness { initial: initial.into_iter().collect(), steps: fold(steps) })
    }
}

impl fmt::Debug for SharedSystem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.system().fmt(f)
    }
}

pub struct Knowledge {
    pub original: PlainSystem,
    /// The original, with a transition appended that feeds each "at least" place. Targets speak of
    /// places alone, so they mean the same here.
    pub system: PlainSystem,
    /// The largest siphon that starts empty, and the transitions of `system` that it leaves.
    pub siphon: Vec<PlaceId>,
    pub live: Vec<bool>,
    /// The pairs while they are being closed, and then for good.
    open_pairs: Mutex<Option<Pairs>>,
    pairs: OnceLock<Pairs>,
}

impl Knowledge {
    pub fn new(original: PlainSystem) -> Self {
        let system = original.with_hidden_supplies();
        let ((siphon, live), (open_pairs, pairs)) = (empty_siphon(&system), Default::default());
        Self { original, system, siphon, live, open_pairs, pairs }
    }

    pub fn pairs(&self) -> Option<&Pairs> {
        self.pairs.get()
    }

    /// Returns once the pairs are closed, or at once if the net has too many places for them.
    pub fn close_pairs(&self, meter: &mut Meter) -> Result<(), Pause> {
        let mut open = self.open_pairs.lock().unwrap_or_else(PoisonError::into_inner);
        if open.is_none() && self.pairs().is_none() {
            *open = Pairs::new(&self.system);
        }
        open.as_mut().map_or(Ok(()), |pairs| pairs.close(meter))?;
        if let Some(closed) = open.take() {
            self.pairs.get_or_init(|| closed);
        }
        Ok(())
    }
}
