//! The gates and lemmas of a proof by cases. Gates are numbered from 1, and −n denies gate n.

use super::parts::ProofReader;
use super::values::{Read, ReadError, expected, list, number};
use crate::certificate::{Cases, Justification, Lemma};
use crate::net::{Circuit, Literal, PlaceId};
use serde_json::Value;

/// A gate whose parts still go by their numbers.
pub enum NumberedGate {
    AtLeast(Vec<(PlaceId, i64)>, i64),
    All(Vec<i64>),
}

/// A lemma whose literals still go by their numbers.
pub struct NumberedLemma {
    clause: Vec<i64>,
    ground: Justification,
}

impl ProofReader<'_> {
    pub fn gate(&self, gate: &Value) -> Read<NumberedGate> {
        if let Some(parts) = gate.get("all") {
            return list(parts, number).map(NumberedGate::All);
        }
        let mut terms = gate.get("tokens").map_or(Ok(Vec::new()), |t| self.by_place(t, number))?;
        if let Some(firings) = gate.get("firings") {
            let Some(firings) = firings.as_object() else {
                return expected("an object from transitions to numbers", firings);
            };
            for (name, factor) in firings {
                terms.push((self.count_of(name)?, number(factor)?));
            }
        }
        Ok(NumberedGate::AtLeast(terms, number(&gate["at_least"])?))
    }

    pub fn lemma(&self, lemma: &Value) -> Read<NumberedLemma> {
        let ground = match lemma["by"].as_str() {
            Some("propagation") => Justification::Propagation,
            Some("weights") => Justification::Weights {
                factors: list(&lemma["factors"], number)?,
                plus: self.by_place(&lemma["plus"], number)?,
            },
            Some("trap") => Justification::Trap,
            Some("cause") => {
                let mut places = self.places(&lemma["places"])?;
                places.sort_unstable();
                Justification::Cause(places)
            }
            Some("pairs") => Justification::Pairs,
            Some("uncoverable") => {
                Justification::Uncoverable(self.inner_safety(&lemma["proof"])?.into())
            }
            _ => return expected("the ground of a lemma", &lemma["by"]),
        };
        Ok(NumberedLemma { clause: list(&lemma["clause"], number)?, ground })
    }
}

/// Gates are put in normal form, so a number leads to whatever its gate has become.
pub fn assemble(gates: Vec<NumberedGate>, lemmas: Vec<NumberedLemma>) -> Read<Cases> {
    let (mut circuit, mut built) = (Circuit::default(), vec![Literal::TRUE]);
    let resolve = |built: &[Literal], numbers: Vec<i64>| {
        let literal = |number: i64| {
            let gate = usize::try_from(number.unsigned_abs()).ok().and_then(|at| built.get(at));
            let unknown = || expected("the number of an earlier gate", &number.into());
            gate.map_or_else(unknown, |gate| Ok(gate.negated_if(number < 0)))
        };
        numbers.into_iter().map(literal).collect::<Read<Vec<_>>>()
    };
    for gate in gates {
        let literal = match gate {
            NumberedGate::All(parts) => circuit.all(resolve(&built, parts)?),
            NumberedGate::AtLeast(terms, bound) => circuit
                .at_least(terms.into_iter().map(|(place, n)| (place, n.into())), bound.into())
                .map_err(|_| ReadError::Malformed("a comparison has a number past 2^52".into()))?,
        };
        built.push(literal);
    }
    let lemma =
        |NumberedLemma { clause, ground }| Ok(Lemma { clause: resolve(&built, clause)?, ground });
    Ok(Cases { lemmas: lemmas.into_iter().map(lemma).collect::<Read<_>>()?, circuit })
}
