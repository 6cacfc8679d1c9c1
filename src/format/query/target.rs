//! From a condition as it was written to a target of the right kind.

use super::condition::{Condition, Sum};
use crate::format::{Diagnostic, Names, Parsed, Span};
use crate::net::{Circuit, Count, Formula, Gate, Literal, Marking, Net, PlaceId, Target};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// A condition that only turns out to be upward-closed is found so by trying this many markings.
const MOST_TRIED: usize = 4_096;

/// A query with more minimal markings than this is searched as a formula, and is expanded only for
/// what cannot do without them. Stored proofs by cases speak of the form that this number chose.
const MOST_EXPANDED_AT_ONCE: u64 = 200;
const MOST_EXPANDED_FOR_FAMILIES: u64 = 2_000;

/// The target as minimal markings, if it is a formula that has some, and not too many.
pub fn expanded(target: &Target) -> Cow<'_, Target> {
    let markings = match target {
        Target::Linear(formula) => minimal_markings(formula, u64::MAX),
        _ => None,
    };
    markings.map_or(Cow::Borrowed(target), |markings| Cow::Owned(Target::Cover(markings)))
}

fn minimal_markings(formula: &Formula, most: u64) -> Option<Vec<Marking>> {
    formula.most_minimal_markings().filter(|&count| count <= most)?;
    condition_of(formula, formula.root).minimal_markings(&Net::default()).ok()
}

fn condition_of(formula: &Formula, literal: Literal) -> Condition {
    let condition = match formula.circuit.gate(literal) {
        Gate::AtLeast(terms, bound) => {
            let terms = terms.iter().map(|&(place, factor)| (place, factor.into())).collect();
            Condition::NonNegative(Sum { terms, constant: -i128::from(*bound) }, 0..0)
        }
        Gate::All(parts) => {
            Condition::All(parts.iter().map(|&p| condition_of(formula, p)).collect())
        }
    };
    if literal.is_negated() { condition.negated() } else { condition }
}

impl Condition {
    /// Like [`Self::target`], in time that is linear in the condition.
    pub fn quick_target(&self, net: &Net) -> Parsed<Target> {
        let (Ok(formula), false) = (self.formula(net), matches!(self, Self::Deadlock(_))) else {
            return self.target(net);
        };
        let markings = minimal_markings(&formula, MOST_EXPANDED_AT_ONCE);
        Ok(markings.map_or(Target::Linear(formula), Target::Cover))
    }

    /// A sum over a family has more minimal markings with each member, and soon too many to start from.
    pub fn target_among(&self, names: &Names) -> Parsed<Target> {
        let is_vast = |formula: &Formula| {
            formula.most_minimal_markings().is_some_and(|count| count > MOST_EXPANDED_FOR_FAMILIES)
        };
        match names.has_met_family().then(|| self.formula(names.net)) {
            Some(Ok(formula)) if is_vast(&formula) => Ok(Target::Linear(formula)),
            _ => self.target(names.net),
        }
    }

    /// Minimal markings wherever there are not too many of them.
    pub fn target(&self, net: &Net) -> Parsed<Target> {
        if let Ok(markings) = self.minimal_markings(net) {
            return Ok(Target::Cover(markings));
        }
        Ok(match self {
            Self::Any(parts) | Self::All(parts) if parts.len() == 1 => parts[0].target(net)?,
            Self::Deadlock(_) => Target::Deadlock,
            Self::Exactly(marking, _) => Target::Exactly(marking.clone()),
            _ => {
                let formula = self.formula(net)?;
                let markings = minimal_markings(&formula, MOST_EXPANDED_AT_ONCE);
                let markings = markings.or_else(|| minimal_by_trying(&formula));
                markings.map_or(Target::Linear(formula), Target::Cover)
            }
        })
    }

    pub fn formula(&self, net: &Net) -> Parsed<Formula> {
        let mut circuit = Circuit::default();
        Ok(Formula { root: self.literal(net, &mut circuit)?, circuit })
    }

    fn literal(&self, net: &Net, circuit: &mut Circuit) -> Parsed<Literal> {
        let mut all = |parts: &[Self]| -> Parsed<Vec<Literal>> {
            parts.iter().map(|part| part.literal(net, circuit)).collect()
        };
        Ok(match self {
            Self::All(parts) => {
                let parts = all(parts)?;
                circuit.all(parts)
            }
            Self::Any(parts) => {
                let parts = all(parts)?;
                circuit.any(parts)
            }
            Self::Not(inner) => !inner.literal(net, circuit)?,
            Self::Covers(marking, _) => circuit.covers(marking),
            Self::Exactly(marking, _) => circuit.exactly(net, marking),
            Self::Deadlock(_) => circuit.deadlock(net),
            Self::Enabled(id, _) => circuit.enables(net.transition(*id)),
            Self::Overflowed(span) => return Err(too_large(span)),
            Self::NonNegative(Sum { terms, constant }, span) => {
                let bound = constant.checked_neg().ok_or_else(|| too_large(span))?;
                circuit.at_least(terms.iter().copied(), bound).map_err(|_| too_large(span))?
            }
        })
    }
}

fn too_large(span: &Span) -> Diagnostic {
    Diagnostic::past_limit("the numbers here overflow: they are past the limit of 2^52").at(span)
}

/// The minimal markings of a small formula such as `a = 1 or a > 1`, if it is upward-closed.
///
/// A sum of positive terms cannot tell a count at its bound from a larger one, so the markings up
/// to the bounds stand for all.
fn minimal_by_trying(formula: &Formula) -> Option<Vec<Marking>> {
    let mut caps = BTreeMap::<PlaceId, usize>::new();
    for gate in formula.circuit.gates() {
        let Gate::AtLeast(terms, bound) = gate else { continue };
        for &(place, factor) in terms {
            let cap = caps.entry(place).or_default();
            *cap = usize::try_from(*bound).ok().filter(|_| factor > 0)?.max(*cap);
        }
    }
    // Markings are numbered in mixed radix: one more token in a place adds its stride.
    let (mut strides, mut size) = (BTreeMap::new(), 1_usize);
    for (&place, &cap) in &caps {
        strides.insert(place, size);
        size = size.checked_mul(cap.checked_add(1)?).filter(|&size| size <= MOST_TRIED)?;
    }
    if formula.circuit.gates().len() > MOST_TRIED {
        return None;
    }
    let count =
        |number: usize, place: PlaceId| (number / strides[&place] % (caps[&place] + 1)) as Count;
    let (mut holds, mut minimal) = (Vec::<bool>::new(), Vec::new());
    for number in 0..size {
        let marked = || caps.keys().copied().filter(|&place| count(number, place) > 0);
        let holds_below = marked().any(|place| holds[number - strides[&place]]);
        holds.push(formula.holds_throughout(|place| Some(count(number, place)))?);
        match (holds_below, holds[number]) {
            (true, false) => return None,
            (false, true) => {
                minimal.push(Marking::join(marked().map(|p| (p, count(number, p))).collect()))
            }
            _ => {}
        }
    }
    Some(minimal)
}
