//! The checker's own translation of a condition into gates.
//!
//! The formula holds wherever the condition does. It holds nowhere else either, unless a comparison
//! has numbers that no gate can take. A proof that avoids the formula thus avoids the condition.

use crate::logic::{Comparison, Condition, Relation, Sum};
use crate::net::{Circuit, Count, Formula, Literal, Marking, Net, PlaceId, SpecialArc, Transition};
use dashu_int::IBig;
use std::collections::BTreeMap;

pub fn formula_of(condition: &Condition, net: &Net) -> Formula {
    Formula::new(|circuit| Translator { circuit, net }.literal(condition, true))
}

/// Holds where one of `markings` is covered.
pub fn formula_of_markings(markings: &[Marking], net: &Net) -> Formula {
    Formula::new(|circuit| {
        let mut translator = Translator { circuit, net };
        let alternatives = markings.iter().map(|marking| translator.covers(marking)).collect();
        translator.circuit.any(alternatives)
    })
}

struct Translator<'a> {
    circuit: &'a mut Circuit,
    net: &'a Net,
}

impl Translator<'_> {
    /// A literal that holds wherever `condition` has the value `truth`.
    fn literal(&mut self, condition: &Condition, truth: bool) -> Literal {
        let exact = match condition {
            Condition::Not(inner) => return self.literal(inner, !truth),
            Condition::Compare(comparison) => return self.comparison(comparison, truth),
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.literal(part, truth)).collect();
                let needs_all = matches!(condition, Condition::All(_)) == truth;
                return if needs_all { self.circuit.all(parts) } else { self.circuit.any(parts) };
            }
            Condition::Covers(marking) => self.covers(marking),
            Condition::Enabled(id) => self.enables(self.net.transition(*id)),
            Condition::Deadlock => {
                let disabled = self.net.transitions().iter().map(|it| !self.enables(it)).collect();
                self.circuit.all(disabled)
            }
            Condition::Exactly(marking) => {
                let mut parts = vec![self.covers(marking)];
                for place in self.net.place_ids() {
                    let too_many = u64::from(marking.count(place)) + 1;
                    parts.push(!self.circuit.holds_at_least(place, too_many));
                }
                self.circuit.all(parts)
            }
        };
        exact.negated_if(!truth)
    }

    fn has(&mut self, place: PlaceId, count: Count) -> Literal {
        self.circuit.holds_at_least(place, count.into())
    }

    fn covers(&mut self, marking: &Marking) -> Literal {
        let parts = marking.iter().map(|&(place, count)| self.has(place, count)).collect();
        self.circuit.all(parts)
    }

    fn enables(&mut self, transition: &Transition) -> Literal {
        let mut parts = vec![self.covers(transition.pre())];
        for arc in transition.special() {
            match *arc {
                SpecialArc::Inhibitor(place, weight) => parts.push(!self.has(place, weight)),
                SpecialArc::Reset(_) | SpecialArc::Move(..) => {}
            }
        }
        self.circuit.all(parts)
    }

    fn comparison(&mut self, comparison: &Comparison, truth: bool) -> Literal {
        use Relation::{Above, AtLeast, AtMost, Below, Equal, Unequal};
        let Comparison { left, relation, right } = comparison;
        match (relation, truth) {
            (AtLeast, true) | (Below, false) => self.exceeds(left, right, 0),
            (Above, true) | (AtMost, false) => self.exceeds(left, right, 1),
            (AtMost, true) | (Above, false) => self.exceeds(right, left, 0),
            (Below, true) | (AtLeast, false) => self.exceeds(right, left, 1),
            (Equal, true) | (Unequal, false) => {
                let both = vec![self.exceeds(left, right, 0), self.exceeds(right, left, 0)];
                self.circuit.all(both)
            }
            (Unequal, true) | (Equal, false) => {
                let either = vec![self.exceeds(left, right, 1), self.exceeds(right, left, 1)];
                self.circuit.any(either)
            }
        }
    }

    /// A literal that holds wherever `larger` is at least `smaller + gap`.
    fn exceeds(&mut self, larger: &Sum, smaller: &Sum, gap: u8) -> Literal {
        let mut factors = BTreeMap::<PlaceId, IBig>::new();
        for term in &larger.terms {
            *factors.entry(term.place).or_default() += term.factor;
        }
        for term in &smaller.terms {
            *factors.entry(term.place).or_default() -= term.factor;
        }
        let bound = IBig::from(smaller.constant) - larger.constant + gap;
        if bound > IBig::ZERO && factors.values().all(|factor| *factor <= IBig::ZERO) {
            return Literal::FALSE;
        }
        self.gate(&factors, &bound)
            .or_else(|| self.gate(&capped(factors, &bound)?, &bound))
            .unwrap_or(Literal::TRUE)
    }

    /// Nothing if a number is too large for a gate.
    fn gate(&mut self, factors: &BTreeMap<PlaceId, IBig>, bound: &IBig) -> Option<Literal> {
        let term = |(&place, factor): (_, &IBig)| Some((place, i128::try_from(factor).ok()?));
        let terms: Vec<_> = factors.iter().map(term).collect::<Option<_>>()?;
        self.circuit.at_least(terms, i128::try_from(bound).ok()?).ok()
    }
}

/// Where no factor is negative, one that reaches a positive bound alone need be no larger than that.
fn capped(mut factors: BTreeMap<PlaceId, IBig>, bound: &IBig) -> Option<BTreeMap<PlaceId, IBig>> {
    if *bound <= IBig::ZERO || factors.values().any(|factor| *factor < IBig::ZERO) {
        return None;
    }
    factors.values_mut().for_each(|factor| *factor = factor.clone().min(bound.clone()));
    Some(factors)
}
