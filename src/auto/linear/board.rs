//! What all questions about one net share.

use crate::certificate::{Certificate, Firing, Witness};
use crate::continuous::empty_siphon;
use crate::net::{PlaceId, System, TransitionId};
use crate::search::fold;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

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
    /// The transitions of `system` that the largest empty siphon leaves.
    pub live: Vec<bool>,
}

impl Board {
    pub fn new(original: &System) -> Self {
        let system = match original.initial.iter().any(|start| start.at_least) {
            true => original.with_hidden_supplies(),
            false => original.clone(),
        };
        let (_, live) = empty_siphon(&system);
        Self { original: original.clone(), system, live }
    }

    /// A run of `system` as one of the original: supplied tokens are there from the start.
    pub fn witness(&self, moves: &[Move]) -> Certificate {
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
