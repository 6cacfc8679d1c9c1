//! Proofs of verdicts, and their checker.
//!
//! This module depends on `net` alone and uses integers only, so that a fault in a search cannot
//! also hide in the check. `docs/how-it-works.md` gives the rules in words.

mod basis;
mod cover;
mod frame;
pub mod json;
mod refutation;
mod split_sum;
mod witness;

pub use frame::{Frame, PairTable};
pub use refutation::{Step, Weights, check_refutation};
pub use witness::{Firing, Witness};

use crate::net::{Marking, PlaceId, Problem, System};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Certificate {
    Unsafe(Witness),
    Safe(Safety),
}

/// A proof that no target can be covered.
#[derive(Clone, Debug, PartialEq)]
pub struct Safety {
    /// Places taken to start with as many tokens as wanted, which can only add behaviour.
    pub unbounded: Vec<PlaceId>,
    /// A siphon that starts empty.
    pub siphon: Vec<PlaceId>,
    pub pairs: Option<PairTable>,
    pub invariant: Invariant,
}

impl Safety {
    /// A proof with no first part.
    pub fn of(invariant: Invariant) -> Self {
        Self { unbounded: Vec::new(), siphon: Vec::new(), pairs: None, invariant }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Invariant {
    /// Everything that could cover a target lies above `basis`, or is not coverable.
    Basis { basis: Vec<Marking>, exclusions: Exclusions },
    /// Everything reachable lies below one of these.
    Cover(Vec<OmegaMarking>),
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
        let safety = match self {
            Self::Unsafe(witness) => return witness.check(problem),
            Self::Safe(safety) => safety,
        };
        let mut frame = Frame::new(problem);
        safety.unbounded.iter().for_each(|place| frame.unbounded[place.index()] = true);
        frame.apply_siphon(&safety.siphon)?;
        if let Some(pairs) = &safety.pairs {
            frame.apply_pairs(pairs)?;
        }
        match &safety.invariant {
            Invariant::Basis { basis, exclusions } => {
                basis::check(&frame, &problem.targets, basis, exclusions)
            }
            Invariant::Cover(markings) => cover::check(&frame, &problem.targets, markings),
        }
    }
}

fn describe(system: &System, marking: &[(PlaceId, impl fmt::Display)]) -> String {
    let entries = marking.iter().map(|(p, count)| format!("{}: {count}", system.net.place(*p).id));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}
