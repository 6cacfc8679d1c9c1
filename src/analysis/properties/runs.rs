//! Runs as reasons, and questions about where they end.

use crate::auto::{SharedBoard, search};
use crate::certificate::{Certificate, Firing, Invalid, Leg, Pump, Witness};
use crate::limits::{Limits, Stop};
use crate::net::{Count, Initial, Marking, PlaceId, System, Target, TransitionId};
use crate::search::{Finding, Search, fold};

/// Enough rounds of a loop to see that it goes on.
const ROUNDS_SHOWN: u64 = 3;

/// Why a net is unbounded.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// The checked proof.
    pub pump: Pump,
    /// Its first loop, and the way there. Both are empty if a place starts with any number.
    pub lead: Vec<TransitionId>,
    pub body: Vec<TransitionId>,
    /// The lead, and a few rounds of the loop.
    pub run: Option<Witness>,
}

impl Growth {
    pub(super) fn new(system: &System, pump: Pump) -> Result<Self, Stop> {
        pump.check(system).map_err(bug)?;
        let (mut lead, mut body) = (Vec::new(), Vec::new());
        for leg in pump.path.iter().filter(|_| system.initial.iter().all(|start| !start.at_least)) {
            match leg {
                Leg::Fire(id) => lead.push(*id),
                Leg::Loop(first) => {
                    body.clone_from(first);
                    break;
                }
            }
        }
        while !body.is_empty() && lead.ends_with(&body) {
            lead.truncate(lead.len() - body.len());
        }
        let mut shown = run(system, &lead)?;
        shown.steps.push(Firing::Repeat(ROUNDS_SHOWN, once_each(&body)));
        shown.final_marking(system).map_err(bug)?;
        Ok(Self { run: (!body.is_empty()).then_some(shown), pump, lead, body })
    }
}

pub fn bug(invalid: Invalid) -> Stop {
    Stop::Internal(invalid.0)
}

fn once_each(transitions: &[TransitionId]) -> Vec<Firing> {
    transitions.iter().copied().map(Firing::Once).collect()
}

/// The least initial marking.
pub fn least_start(system: &System) -> Marking {
    Marking::join(system.net.place_ids().map(|p| (p, system.start(p).tokens)).collect())
}

/// The checked run that fires `transitions` from the least start.
pub fn run(system: &System, transitions: &[TransitionId]) -> Result<Witness, Stop> {
    let initial = least_start(system).iter().map(|&(place, n)| (place, n.into())).collect();
    let witness = Witness { initial, steps: fold(once_each(transitions)) };
    witness.final_marking(system).map_err(bug)?;
    Ok(witness)
}

pub fn fired(steps: &[Firing]) -> Vec<TransitionId> {
    let each = |step: &Firing| match step {
        Firing::Once(id) => vec![*id],
        Firing::Repeat(0, _) => Vec::new(),
        Firing::Repeat(_, body) => fired(body),
    };
    steps.iter().flat_map(each).collect()
}

/// The same net, with one start.
pub fn started_at(system: &System, tokens: &dyn Fn(PlaceId) -> Count) -> System {
    let start = |place| Initial { tokens: tokens(place), at_least: false };
    System { net: system.net.clone(), initial: system.net.place_ids().map(start).collect() }
}

pub enum Reply {
    Working,
    Reached(Witness),
    Never,
}

/// A search with a checked proof, which starts at its first turn.
pub struct Question {
    board: SharedBoard,
    target: Target,
    limits: Limits,
    search: Option<Box<dyn Search + Send>>,
    pub turns: u64,
}

impl Question {
    pub fn new(board: &SharedBoard, target: Target, limits: Limits) -> Self {
        Self { board: board.clone(), target, limits, search: None, turns: 0 }
    }

    /// Whether the transition is ever enabled.
    pub fn enabling(board: &SharedBoard, id: TransitionId, limits: Limits) -> Self {
        let needed = board.system().net.transition(id).pre().clone();
        Self::new(board, Target::Cover(vec![needed]), limits)
    }

    pub fn turn(&mut self) -> Result<Reply, Stop> {
        let start = || search(&self.board, &self.target, self.limits);
        self.turns += 1;
        let Some(outcome) = self.search.get_or_insert_with(start).advance(super::TURN) else {
            return Ok(Reply::Working);
        };
        match outcome.finding {
            Finding::Proved(Certificate::Unsafe(witness)) => Ok(Reply::Reached(witness)),
            Finding::Proved(Certificate::Safe(_)) => Ok(Reply::Never),
            Finding::Stopped(stop) => Err(stop),
            _ => Err(Stop::Undecided),
        }
    }

    /// For one question of many: nothing if it has met a limit that the others may not meet.
    pub fn turn_among_others(&mut self) -> Result<Option<Reply>, Stop> {
        match self.turn() {
            Err(Stop::Undecided | Stop::Memory | Stop::Overflow) => Ok(None),
            reply => reply.map(Some),
        }
    }
}
