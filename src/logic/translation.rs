//! From a condition to its formula in normal form, and back.

use super::{Comparison, Condition, Relation, Sum, Term};
use crate::net::{Circuit, Formula, Gate, Literal, Net, Target, TooLarge};

/// A comparison in sums that must be at least 0. Counts are whole, so `a > b` is `a − b − 1 ≥ 0`.
pub(super) enum Inequalities {
    One(Sum),
    Both([Sum; 2]),
    Either([Sum; 2]),
}

/// `larger − smaller − gap`.
pub(super) fn excess(larger: &Sum, smaller: &Sum, gap: i128) -> Result<Sum, TooLarge> {
    let difference = larger.clone().plus(-1, smaller);
    difference.and_then(|sum| sum.plus(-1, &Sum::constant(gap))).ok_or(TooLarge)
}

impl Comparison {
    pub(super) fn inequalities(&self) -> Result<Inequalities, TooLarge> {
        use Inequalities::{Both, Either, One};
        let Self { left, relation, right } = self;
        Ok(match relation {
            Relation::AtLeast => One(excess(left, right, 0)?),
            Relation::Above => One(excess(left, right, 1)?),
            Relation::AtMost => One(excess(right, left, 0)?),
            Relation::Below => One(excess(right, left, 1)?),
            Relation::Equal => Both([excess(left, right, 0)?, excess(right, left, 0)?]),
            Relation::Unequal => Either([excess(left, right, 1)?, excess(right, left, 1)?]),
        })
    }

    fn literal(&self, circuit: &mut Circuit) -> Result<Literal, TooLarge> {
        let mut non_negative = |sum: Sum| {
            let terms = sum.terms.iter().map(|term| (term.place, term.factor));
            circuit.at_least(terms, sum.constant.checked_neg().ok_or(TooLarge)?)
        };
        Ok(match self.inequalities()? {
            Inequalities::One(sum) => non_negative(sum)?,
            Inequalities::Both([first, second]) => {
                let parts = vec![non_negative(first)?, non_negative(second)?];
                circuit.all(parts)
            }
            Inequalities::Either([first, second]) => {
                let parts = vec![non_negative(first)?, non_negative(second)?];
                circuit.any(parts)
            }
        })
    }
}

impl Condition {
    pub fn formula(&self, net: &Net) -> Result<Formula, TooLarge> {
        let mut circuit = Circuit::default();
        Ok(Formula { root: self.literal(net, &mut circuit)?, circuit })
    }

    fn literal(&self, net: &Net, circuit: &mut Circuit) -> Result<Literal, TooLarge> {
        let mut literals = |parts: &[Self]| -> Result<Vec<Literal>, TooLarge> {
            parts.iter().map(|part| part.literal(net, circuit)).collect()
        };
        Ok(match self {
            Self::All(parts) => {
                let parts = literals(parts)?;
                circuit.all(parts)
            }
            Self::Any(parts) => {
                let parts = literals(parts)?;
                circuit.any(parts)
            }
            Self::Not(inner) => !inner.literal(net, circuit)?,
            Self::Compare(comparison) => comparison.literal(circuit)?,
            Self::Covers(marking) => circuit.covers(marking),
            Self::Exactly(marking) => circuit.exactly(net, marking),
            Self::Deadlock => circuit.deadlock(net),
            Self::Enabled(id) => circuit.enables(net.transition(*id)),
        })
    }
}

impl Formula {
    pub fn condition(&self) -> Condition {
        self.circuit.condition(self.root)
    }
}

impl Circuit {
    pub fn condition(&self, literal: Literal) -> Condition {
        let condition = match self.gate(literal) {
            Gate::AtLeast(terms, bound) => {
                let terms =
                    terms.iter().map(|&(place, factor)| Term { place, factor: factor.into() });
                let sum = Sum { terms: terms.collect(), constant: 0 };
                Condition::compare(sum, Relation::AtLeast, Sum::constant((*bound).into()))
            }
            Gate::All(parts) => {
                Condition::All(parts.iter().map(|&part| self.condition(part)).collect())
            }
        };
        if literal.is_negated() { condition.negated() } else { condition }
    }
}

impl Target {
    /// A condition that says the same, for a target that the program made and nobody wrote.
    pub fn to_condition(&self) -> Condition {
        match self {
            Self::Cover(markings) => Condition::any_covered(markings.iter().cloned()),
            Self::Exactly(marking) => Condition::Exactly(marking.clone()),
            Self::Deadlock => Condition::Deadlock,
            Self::Linear(formula) => formula.condition(),
        }
    }
}
