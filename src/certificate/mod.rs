//! Proofs of verdicts, and their checker.
//!
//! This module depends on `net` alone and uses integers only, so that a fault in a search cannot
//! also hide in the check. `docs/certificates.md` gives the rules in words.

mod basis;
mod cases;
mod classes;
mod closed;
mod cover;
mod firing;
mod frame;
pub mod json;
mod pump;
mod refutation;
mod split_sum;
mod witness;

pub use cases::{Cases, Justification, Lemma};
pub use classes::Classes;
pub use frame::{Frame, PairTable};
pub use pump::{Leg, Pump};
pub use refutation::{Step, Weights, check_refutation};
pub use witness::{Firing, Witness};

use crate::net::{Goal, Marking, Net, PlaceId, PlainSystem, Problem, System, Target};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Certificate {
    Unsafe(Witness),
    Safe(Safety),
    Unbounded(Pump),
}

/// A proof that no marking in the target can be reached.
#[derive(Clone, Debug, PartialEq)]
pub struct Safety {
    /// Places taken to start with as many tokens as wanted, which can only add behaviour.
    pub unbounded: Vec<PlaceId>,
    /// A siphon that starts empty.
    pub siphon: Vec<PlaceId>,
    pub pairs: Option<PairTable>,
    pub invariant: Invariant,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Invariant {
    /// Everything that could cover a target lies above `basis`, or is not coverable.
    Basis { basis: Vec<Marking>, exclusions: Exclusions },
    /// Everything reachable lies below one of these.
    Cover(Vec<OmegaMarking>),
    /// Everything reachable equals one of these in its finite places.
    Closed(Vec<OmegaMarking>),
    /// Everything reachable is in one of these classes.
    Classes(Classes),
    /// The exact marking is not even Q-reachable.
    Unreachable(Vec<Step>),
    /// No solution of the state equation is left that meets the target and some facts.
    Cases(Cases),
}

/// What shows markings not to be coverable.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exclusions {
    pub half_spaces: Vec<HalfSpace>,
    pub split_sums: Vec<SplitSum>,
    pub refuted: Vec<(Marking, Vec<Step>)>,
}

/// Weights, sorted by place, of a token sum that never grows.
pub type HalfSpace = Vec<(PlaceId, u64)>;

/// A half-space in parts, each of which keeps its remainder by some step.
pub type SplitSum = Vec<HalfSpace>;

const OMEGA: u64 = u64::MAX;

/// Positive counts sorted by place, where `u64::MAX` is ω.
pub type OmegaMarking = Vec<(PlaceId, u64)>;

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(pub String);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

macro_rules! require {
    ($holds:expr, $($cause:tt)+) => {
        if !$holds {
            return Err($crate::certificate::Invalid(format!($($cause)+)));
        }
    };
}
use require;

impl Certificate {
    pub fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.check_target(problem, &Target::Cover(problem.targets.clone()), || None)
    }

    /// `minimal` lists the target's minimal markings, for a proof that needs them where the target
    /// is a formula.
    pub fn check_target<'a>(
        &self,
        system: &System,
        target: &'a Target,
        minimal: impl FnOnce() -> Option<&'a [Marking]>,
    ) -> Result<(), Invalid> {
        match self {
            Self::Unsafe(witness) => witness.check_reaches(system, target),
            Self::Unbounded(_) => Err(Invalid("it is about a bound, not a target".into())),
            Self::Safe(safety) if safety.needs_minimal_markings() => {
                safety.check_cover(system, target.markings().or_else(minimal).ok_or_else(misfit)?)
            }
            Self::Safe(safety) => safety.check_reach(system, target),
        }
    }
}

fn misfit() -> Invalid {
    Invalid("it is about another kind of target".into())
}

impl Safety {
    /// A proof with no first part.
    pub fn of(invariant: Invariant) -> Self {
        Self { unbounded: Vec::new(), siphon: Vec::new(), pairs: None, invariant }
    }

    /// Whether it is a proof of version 1, which is sound for coverability alone.
    pub fn needs_minimal_markings(&self) -> bool {
        matches!(self.invariant, Invariant::Basis { .. } | Invariant::Cover(_))
    }

    /// Checks the first part. The pairs must be closed under the transitions of `net`, which is that
    /// of `system`, or the one of which that is the relaxation.
    fn frame<'a>(&'a self, system: &'a PlainSystem, net: &Net) -> Result<Frame<'a>, Invalid> {
        let mut frame = Frame::new(system);
        self.unbounded.iter().for_each(|place| frame.unbounded[place.index()] = true);
        frame.apply_siphon(&self.siphon)?;
        if let Some(pairs) = &self.pairs {
            frame.apply_pairs(pairs, net)?;
        }
        Ok(frame)
    }

    /// The proofs that do not rely on more tokens never hurting.
    fn check_reach(&self, system: &System, target: &Target) -> Result<(), Invalid> {
        let formula = || target.formula(&system.net);
        match (&self.invariant, target) {
            (Invariant::Closed(markings), _) => closed::check(system, &formula(), markings),
            (Invariant::Classes(classes), _) => classes.check(system, &formula()),
            (Invariant::Unreachable(steps), Target::Exactly(marking)) => {
                let goal = Goal { exact: true, ..Goal::cover(marking) };
                check_refutation(
                    &Frame::new(&firing::relaxed(system).with_hidden_supplies()),
                    &goal,
                    steps,
                )
            }
            (Invariant::Cases(cases), _) => {
                require!(self.unbounded.is_empty(), "a proof by cases takes no place as unbounded");
                let relaxed = firing::relaxed(system);
                let supplied = relaxed.with_hidden_supplies();
                cases::check(&relaxed, &self.frame(&supplied, &supplied.net)?, &formula(), cases)
            }
            _ => Err(misfit()),
        }
    }

    fn check_cover(&self, system: &System, targets: &[Marking]) -> Result<(), Invalid> {
        let (relaxed, net) = (firing::relaxed(system), &system.net);
        let frame = self.frame(&relaxed, net)?;
        match &self.invariant {
            Invariant::Basis { basis, exclusions } => {
                basis::check(&frame, net, targets, basis, exclusions)
            }
            Invariant::Cover(markings) => cover::check(&frame, net, targets, markings),
            _ => Err(Invalid("it is no proof about coverability".into())),
        }
    }
}

fn describe(system: &System, marking: &[(PlaceId, impl fmt::Display)]) -> String {
    let entries = marking.iter().map(|(p, count)| format!("{}: {count}", system.net.place(*p).id));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}
