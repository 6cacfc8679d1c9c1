//! The engines of `auto`. A new one is a file that implements [`Prover`], and a row here.

use super::TURN;
use super::best_first::BestFirst;
use super::forward::Forward;
use super::pairs::{PairSearch, Pairs};
use super::reduce::Reduction;
use super::scheduler::{Pace, Prover};
use super::walk::Walk;
use crate::certificate::Certificate;
use crate::search::Engine;
use std::sync::Arc;

/// What an engine starts from.
pub(crate) struct Ground {
    pub reduction: Arc<Reduction>,
    pub pairs: Option<Arc<Pairs>>,
    /// Whether it may solve linear programs over the whole net, which cannot be interrupted.
    pub allows_programs: bool,
}

/// What an engine ends with.
pub(crate) enum Report {
    /// It speaks of the original net, and is not checked yet.
    Proof(Certificate),
    /// No verdict, but a smaller problem with the same answer.
    Narrowed(Arc<Reduction>, Arc<Pairs>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Starts at once, and may narrow the problem for the late engines.
    Scout,
    /// Starts at once: it needs no LP, and settles many nets before one could be solved.
    Early,
    /// Starts when the scout has ended.
    Late,
}

pub(super) struct Row {
    pub engine: Engine,
    pub role: Role,
    /// From the work that the other engines have done when it joins them.
    pub pace: fn(u64) -> Pace,
    /// Gives nothing if the engine does not suit the net.
    pub start: fn(&Ground) -> Option<Box<dyn Prover<Report>>>,
}

/// The pairs always end soon and help the late engines, so they get most of the time.
const PAIRS_SHARE: u64 = 4;
/// Random runs can show no net safe, so they wait until the others have done this many times the
/// work, and a turn more.
const WALK_DELAY: u64 = 2;

/// Of engines that are level, the earlier row goes first.
pub(super) const ENGINES: [Row; 4] = [
    Row {
        engine: Engine::Pairs,
        role: Role::Scout,
        pace: |now| Pace { handicap: now, share: PAIRS_SHARE },
        start: |ground| Some(Box::new(PairSearch::new(Arc::clone(&ground.reduction))?)),
    },
    Row {
        engine: Engine::Forward,
        role: Role::Early,
        pace: level,
        start: |ground| Some(Box::new(Forward::new(Arc::clone(&ground.reduction)))),
    },
    Row {
        engine: Engine::BestFirst,
        role: Role::Late,
        pace: level,
        start: |ground| Some(Box::new(BestFirst::new(ground))),
    },
    Row {
        engine: Engine::Walk,
        role: Role::Late,
        pace: |now| level(WALK_DELAY * now + TURN),
        start: |ground| {
            ground.allows_programs.then(|| Box::new(Walk::new(Arc::clone(&ground.reduction))) as _)
        },
    },
];

fn level(now: u64) -> Pace {
    Pace { handicap: now, share: 1 }
}
