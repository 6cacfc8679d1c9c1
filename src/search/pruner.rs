//! The test that Algorithm 3 puts each candidate to.

use crate::certificate::{Invariant, Safety, Step};
use crate::continuous::{Oracle, Reason, Test, shrink};
use crate::limits::{Limits, SLICE, Stop};
use crate::net::{Goal, Marking, PlainSystem, System};
use serde::{Deserialize, Serialize};

/// The work charged for asking an external solver: about a millisecond, for the round trip.
const SOLVER_WORK: u64 = SLICE / 10;

/// Which test prunes. Links store these names, so they never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Prune {
    /// Keep everything (Algorithm 1)
    None,
    /// The state inequation
    Inequation,
    /// The state equation with trap constraints
    Traps,
    /// Q-coverability (Algorithm 3)
    #[default]
    Continuous,
}

impl Test {
    pub fn of(prune: Prune) -> Option<Self> {
        match prune {
            Prune::None => None,
            Prune::Inequation => Some(Self::Inequation),
            Prune::Traps => Some(Self::Traps),
            Prune::Continuous => Some(Self::Continuous),
        }
    }
}

/// A test whose "no" comes without a proof.
pub trait External: Send {
    fn refutes(&mut self, marking: &Marking, limits: &Limits) -> Result<bool, Stop>;
}

pub enum Pruner {
    /// Keeps everything, which makes the search Algorithm 1.
    None,
    Builtin(Box<Oracle>),
    /// As in the paper: Algorithm 2 checks the targets, and the solver all later markings.
    Solver {
        up_front: Box<Oracle>,
        solver: Box<dyn External>,
        was_believed: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Ruling {
    Keep,
    Prune(Option<Reason>),
}

impl Pruner {
    pub fn new(system: &System, prune: Prune) -> Self {
        Test::of(prune)
            .map_or(Self::None, |test| Self::Builtin(Box::new(Oracle::new(system.relaxed(), test))))
    }

    pub fn with_solver(system: &System, solver: impl External + 'static) -> Self {
        let up_front = Box::new(Oracle::new(system.relaxed(), Test::Continuous));
        Self::Solver { up_front, solver: Box::new(solver), was_believed: false }
    }

    pub fn refutation(&self, reason: Reason) -> Vec<Step> {
        self.oracle().map_or(Vec::new(), |oracle| oracle.refutation(reason))
    }

    /// The refutation of `marking`, less all that it can do without.
    pub fn short_refutation(&self, marking: &Marking, reason: Reason) -> Vec<Step> {
        let shorten =
            |it: &Oracle| shrink(it.system(), &Goal::cover(marking), &it.refutation(reason));
        self.oracle().map_or(Vec::new(), shorten)
    }

    /// The plain system that the refutations speak of.
    pub fn system(&self) -> Option<&PlainSystem> {
        self.oracle().map(Oracle::system)
    }

    /// Also returns the work done.
    pub(super) fn rule(
        &mut self,
        marking: &Marking,
        is_target: bool,
        limits: &Limits,
    ) -> Result<(Ruling, u64), Stop> {
        let ask = |oracle: &mut Oracle| {
            let ruling =
                oracle.refute(marking, limits)?.map_or(Ruling::Keep, |r| Ruling::Prune(Some(r)));
            Ok::<_, Stop>((ruling, oracle.take_work()))
        };
        match self {
            Self::None => Ok((Ruling::Keep, 1)),
            Self::Builtin(oracle) => ask(oracle),
            Self::Solver { up_front, solver, was_believed } => {
                if is_target && let refuted @ (Ruling::Prune(_), _) = ask(up_front)? {
                    return Ok(refuted);
                }
                let is_refuted = solver.refutes(marking, limits)?;
                *was_believed |= is_refuted;
                Ok((if is_refuted { Ruling::Prune(None) } else { Ruling::Keep }, SOLVER_WORK))
            }
        }
    }

    /// The proof that goes with a closed basis, unless it would rest on a solver's word.
    pub(super) fn safety(&self, basis: Vec<Marking>) -> Option<Safety> {
        if matches!(self, Self::Solver { was_believed: true, .. }) {
            return None;
        }
        Some(match self.oracle() {
            Some(oracle) => oracle.safety(basis, Vec::new()),
            None => Safety::of(Invariant::Basis { basis, exclusions: Default::default() }),
        })
    }

    pub(super) fn oracle(&self) -> Option<&Oracle> {
        match self {
            Self::None => None,
            Self::Builtin(oracle) | Self::Solver { up_front: oracle, .. } => Some(oracle),
        }
    }
}
