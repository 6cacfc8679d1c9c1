//! The engines for targets of any kind. A new one is a file that implements [`Prover`], and a row here.

use super::Quest;
use super::cases::CaseSearch;
use super::chase::Chase;
use super::exhaustive::Exhaustive;
use super::fractions::Fractions;
use super::nearest::Nearest;
use super::recall::{Pairing, Recall};
use super::walk::Walk;
use crate::auto::{Prover, TURN};
use crate::certificate::Certificate;
use crate::search::Engine;
use std::sync::Arc;

type Started = Box<dyn Prover<Certificate>>;

pub struct Row {
    pub engine: Engine,
    /// It starts once the others have each done this much work, so an easy question never pays for it.
    pub delay: u64,
    pub share: u64,
    /// Gives nothing if the engine does not suit the question.
    pub start: fn(&Arc<Quest>) -> Option<Started>,
}

/// In the order in which they start. The graph comes before the runs, since on a net of classroom
/// size it ends within one turn, with the shortest witness.
pub const ENGINES: [Row; 8] = [
    Row {
        engine: Engine::UpFront,
        delay: 0,
        share: 1,
        start: |quest| Some(Box::new(Fractions::new(quest)?)),
    },
    Row {
        engine: Engine::Graph,
        delay: 0,
        share: 1,
        start: |quest| Some(Box::new(Exhaustive::new(quest)?)),
    },
    Row {
        engine: Engine::Walk,
        delay: 1,
        share: 2,
        start: |quest| Some(Box::new(Recall::new(quest)?)),
    },
    Row {
        engine: Engine::Chase,
        delay: 1,
        share: 2,
        start: |quest| Some(Box::new(Chase::new(quest))),
    },
    Row {
        engine: Engine::Cases,
        delay: 1,
        share: 6,
        start: |quest| Some(Box::new(CaseSearch::new(quest)?)),
    },
    Row {
        engine: Engine::Walk,
        delay: 1,
        share: 2,
        start: |quest| Some(Box::new(Walk::new(quest))),
    },
    Row {
        engine: Engine::Nearest,
        delay: TURN,
        share: 2,
        start: |quest| Some(Box::new(Nearest::new(quest))),
    },
    Row {
        engine: Engine::Pairs,
        delay: 2 * TURN,
        share: 3,
        start: |quest| Some(Box::new(Pairing(Arc::clone(quest)))),
    },
];
