//! Proofs of verdicts, and their checker.
//!
//! The checker is given a net and a condition as they were written, works out all else with code of
//! its own, and uses integers only. So a fault in a search cannot also hide in the check.
//! `docs/certificates.md` gives the rules in words.

mod basis;
mod cases;
mod classes;
mod closed;
mod cover;
mod diagram;
mod firing;
mod frame;
mod invalid;
pub mod json;
mod lasso;
mod pairs;
mod predecessors;
mod prefixes;
mod pump;
mod refutation;
mod split_sum;
mod target;
mod witness;

pub use cases::{Cases, Justification, Lemma};
pub use classes::Classes;
pub use diagram::{Diagram, DiagramEdge, Interval};
pub use firing::OmegaMarking;
pub use frame::Frame;
pub use invalid::Invalid;
pub use lasso::Lasso;
pub use pairs::PairTable;
pub use pump::{Leg, Pump};
pub use refutation::{Step, Weights, check_refutation};
pub use witness::{Firing, Witness};

use crate::logic::{Claim, Condition, Fairness};
use crate::net::{Formula, Goal, Marking, Net, PlaceId, PlainSystem, Problem, System};
use firing::OMEGA;
use invalid::{describe, require};

#[derive(Clone, Debug, PartialEq)]
pub enum Certificate {
    Unsafe(Witness),
    Safe(Safety),
    Unbounded(Pump),
    /// A claim fails.
    Lasso(Lasso),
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
    /// Everything reachable is in this set.
    Diagram(Diagram),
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

impl Certificate {
    pub fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.check_target(problem, &Condition::any_covered(problem.targets.iter().cloned()))
    }

    pub fn check_target(&self, system: &System, target: &Condition) -> Result<(), Invalid> {
        match self {
            Self::Unsafe(witness) => witness.check_reaches(system, target),
            Self::Unbounded(_) => Err(Invalid("it is about a bound, not a target".into())),
            Self::Lasso(_) => Err(Invalid("it is about a claim, not a target".into())),
            Self::Safe(safety) => safety.check(system, target),
        }
    }

    /// Whether it proves that the claim holds, or that it fails.
    pub fn check_claim(
        &self,
        system: &System,
        claim: &Claim,
        fairness: &Fairness,
    ) -> Result<bool, Invalid> {
        if let Self::Lasso(lasso) = self {
            return lasso.check(system, claim, fairness).map(|()| false);
        }
        let asked =
            claim.reachability().ok_or_else(|| Invalid("it is not about such a claim".into()))?;
        self.check_target(system, &asked.target)?;
        let is_reached = matches!(self, Self::Unsafe(_));
        let has_one_start = system.initial.iter().all(|start| !start.at_least);
        let is_too_little = is_reached && asked.holds_if_reached && !has_one_start;
        require!(!is_too_little, "one run does not show that the claim holds from every start");
        Ok(is_reached == asked.holds_if_reached)
    }
}

/// Runs a check that takes the target as a formula.
///
/// Such a check sees only what the form of the formula shows, and the search may have had the list
/// of the target's minimal markings for its form. Either form holds throughout the target, so a
/// proof is right if it passes with one.
fn check_either_form(
    net: &Net,
    target: &Condition,
    check: impl Fn(&Formula) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let Err(fault) = check(&target::formula_of(target, net)) else { return Ok(()) };
    let Some(markings) = target::lower_bounds(target, net) else { return Err(fault) };
    check(&target::formula_of_markings(&target::minimised(markings), net)).map_err(|_| fault)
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

    fn check(&self, system: &System, target: &Condition) -> Result<(), Invalid> {
        let net = &system.net;
        match &self.invariant {
            Invariant::Basis { .. } | Invariant::Cover(_) => {
                self.check_cover(system, &target::lower_bounds(target, net).ok_or_else(misfit)?)
            }
            Invariant::Closed(markings) => {
                check_either_form(net, target, |formula| closed::check(system, formula, markings))
            }
            Invariant::Classes(classes) => {
                check_either_form(net, target, |formula| classes.check(system, formula))
            }
            Invariant::Diagram(diagram) => {
                check_either_form(net, target, |formula| diagram.check(system, formula))
            }
            Invariant::Unreachable(steps) => {
                let Condition::Exactly(marking) = target.unwrapped() else { return Err(misfit()) };
                let goal = Goal { exact: true, ..Goal::cover(marking) };
                let supplied = firing::relaxed(system).with_hidden_supplies();
                check_refutation(&Frame::new(&supplied), &goal, steps)
            }
            Invariant::Cases(cases) => {
                require!(self.unbounded.is_empty(), "a proof by cases takes no place as unbounded");
                let relaxed = firing::relaxed(system);
                let supplied = relaxed.with_hidden_supplies();
                let frame = self.frame(&supplied, &supplied.net)?;
                check_either_form(net, target, |formula| {
                    cases::check(&relaxed, &frame, formula, cases)
                })
            }
        }
    }

    /// Checks that none of `targets` is coverable.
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
