//! A proof by cases as a certificate of version 1, where that can hold it.

use super::super::PlainInstance;
use crate::certificate::{Cases, Exclusions, HalfSpace, Invariant, Justification};
use crate::net::{Gate, Literal, PlaceId};
use std::collections::BTreeMap;

/// If the target is some markings to cover, and every reason is a sum with no negative weight, then
/// each of the markings needs more of one of the sums than there is: the clauses all deny lower
/// bounds, so the marking itself, taken as a solution, would otherwise meet them all.
pub fn of_first_version(instance: &PlainInstance, cases: &Cases) -> Option<Invariant> {
    instance.target.markings()?;
    let mut half_spaces = Vec::new();
    for lemma in &cases.lemmas {
        match &lemma.ground {
            Justification::Propagation => {}
            Justification::Weights { factors, plus } => {
                half_spaces.push(sum(instance, cases, &lemma.clause, factors, plus)?)
            }
            _ => return None,
        }
    }
    half_spaces.sort_unstable();
    half_spaces.dedup();
    Some(Invariant::Basis {
        basis: Vec::new(),
        exclusions: Exclusions { half_spaces, ..Exclusions::default() },
    })
}

fn sum(
    instance: &PlainInstance,
    cases: &Cases,
    clause: &[Literal],
    factors: &[u64],
    plus: &[(PlaceId, u64)],
) -> Option<HalfSpace> {
    let mut weights: BTreeMap<PlaceId, u64> = plus.iter().copied().collect();
    for (&literal, &factor) in clause.iter().zip(factors) {
        let Gate::AtLeast(terms, _) = cases.circuit.gate(literal) else { return None };
        let &[(place, _)] = &terms[..] else { return None };
        let is_place = place.index() < instance.known.system.initial.len();
        let weight = weights.entry(place).or_default();
        *weight = weight.checked_add(factor).filter(|_| is_place && literal.is_negated())?;
    }
    Some(weights.into_iter().collect())
}
