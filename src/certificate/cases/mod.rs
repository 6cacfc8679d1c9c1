//! Checks a proof by cases: clauses that hold at the end of every run into the target, down to the
//! empty one.
//!
//! A comparison speaks of the tokens in places, and of how often transitions have fired: the number
//! of places plus t stands for the count of t. "At least" places are fed by hidden transitions.

mod facts;
mod propagation;
mod weighing;

use super::{Frame, Invalid, Safety, require};
use crate::net::{Circuit, Formula, Gate, Literal, PlaceId, PlainSystem};
use propagation::Propagator;
use weighing::StateEquation;

#[derive(Clone, Debug, PartialEq)]
pub struct Cases {
    pub circuit: Circuit,
    pub lemmas: Vec<Lemma>,
}

/// One literal of the clause, or more, must hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Lemma {
    pub clause: Vec<Literal>,
    pub ground: Justification,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Justification {
    /// Denying it contradicts the target and the earlier lemmas, by unit propagation.
    Propagation,
    /// The denied comparisons times `factors`, and the places in `plus`, add up to a sum that never
    /// grows and would have to pass its start.
    Weights { factors: Vec<u64>, plus: Vec<(PlaceId, u64)> },
    /// A trap holds a token, if it starts with one or something has fired into it.
    Trap,
    /// Transitions that need more in these places than the start has wait for another to bring it.
    Cause(Vec<PlaceId>),
    /// The first part of the proof rules out the denied marking, or any two tokens in the denied sum.
    Pairs,
    /// This proof shows that the denied marking cannot be covered.
    Uncoverable(Box<Safety>),
}

pub(super) fn check(
    original: &PlainSystem,
    frame: &Frame,
    target: &Formula,
    cases: &Cases,
) -> Result<(), Invalid> {
    let mut circuit = cases.circuit.clone();
    let root = circuit.import(target);
    let (mut clauses, mut equation) = (Propagator::of(&circuit), StateEquation::new(frame));
    clauses.add(&[root]);
    for (Lemma { clause, ground }, number) in cases.lemmas.iter().zip(1..) {
        let checked = match ground {
            Justification::Propagation => clauses.check_implied(clause),
            _ => comparisons(&circuit, clause).and_then(|clause| match ground {
                Justification::Weights { factors, plus } => equation.check(&clause, factors, plus),
                Justification::Trap => facts::check_trap(frame, &clause),
                Justification::Cause(places) => facts::check_cause(frame, &clause, places),
                Justification::Uncoverable(proof) => {
                    facts::check_uncoverable(original, frame, &clause, proof)
                }
                _ => facts::check_pairs(frame, &clause),
            }),
        };
        checked.map_err(|cause| Invalid(format!("in lemma {number}, {cause}")))?;
        clauses.add(clause);
    }
    require!(clauses.check_implied(&[]).is_ok(), "the lemmas leave a case open");
    Ok(())
}

/// A literal that says, or denies, that a sum is at least a bound.
struct Comparison<'a> {
    terms: &'a [(PlaceId, i64)],
    bound: i64,
    is_negated: bool,
}

fn comparisons<'a>(
    circuit: &'a Circuit,
    clause: &[Literal],
) -> Result<Vec<Comparison<'a>>, Invalid> {
    let comparison = |&literal: &Literal| match circuit.gate(literal) {
        Gate::AtLeast(terms, bound) => {
            Ok(Comparison { terms, bound: *bound, is_negated: literal.is_negated() })
        }
        Gate::All(_) => Err(Invalid("a literal is no comparison".into())),
    };
    clause.iter().map(comparison).collect()
}
