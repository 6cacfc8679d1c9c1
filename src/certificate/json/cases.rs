//! The gates and lemmas of a proof by cases. Gates are numbered from 1, and −n denies gate n.

use super::read::{ProofReader, Read, ReadError, expected, list, number};
use super::write::{by_place, integer, places, safety};
use crate::certificate::{Cases, Justification, Lemma};
use crate::net::{Circuit, Gate, Literal, Net, PlaceId, TransitionId};
use serde_json::{Value, json};

fn literals(literals: &[Literal]) -> Value {
    let signed = |l: &Literal| if l.is_negated() { -(l.gate() as i64) } else { l.gate() as i64 };
    literals.iter().map(signed).collect()
}

pub fn write_gate(net: &Net, gate: &Gate) -> Value {
    let (terms, bound) = match gate {
        Gate::All(parts) => return json!({"all": literals(parts)}),
        Gate::AtLeast(terms, bound) => (terms, bound),
    };
    let first_count = net.places().len();
    let (tokens, firings) =
        terms.split_at(terms.partition_point(|term| term.0.index() < first_count));
    let mut out = json!({"at_least": bound});
    if !tokens.is_empty() {
        out["tokens"] = json!(by_place(net, tokens, |&factor| factor));
    }
    for (count, factor) in firings {
        let transition = net.transition(TransitionId((count.index() - first_count) as u32));
        out["firings"][&transition.name.id] = json!(factor);
    }
    out
}

pub fn write_lemma(net: &Net, Lemma { clause, ground }: &Lemma) -> Value {
    let clause = literals(clause);
    let wide = |&n: &u64| integer(&n.into());
    match ground {
        Justification::Propagation => json!({"clause": clause, "by": "propagation"}),
        Justification::Weights { factors, plus } => json!({
            "clause": clause,
            "by": "weights",
            "factors": factors.iter().map(wide).collect::<Value>(),
            "plus": by_place(net, plus, wide),
        }),
        Justification::Trap => json!({"clause": clause, "by": "trap"}),
        Justification::Cause(set) => {
            json!({"clause": clause, "by": "cause", "places": places(net, set)})
        }
        Justification::Pairs => json!({"clause": clause, "by": "pairs"}),
        Justification::Uncoverable(proof) => {
            json!({"clause": clause, "by": "uncoverable", "proof": safety(net, proof)})
        }
    }
}

/// A gate whose parts still go by their numbers.
pub enum NumberedGate {
    AtLeast(Vec<(PlaceId, i64)>, i64),
    All(Vec<i64>),
}

pub type NumberedLemma = (Vec<i64>, Justification);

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
        Ok((list(&lemma["clause"], number)?, ground))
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
    let lemma = |(clause, ground)| Ok(Lemma { clause: resolve(&built, clause)?, ground });
    Ok(Cases { lemmas: lemmas.into_iter().map(lemma).collect::<Read<_>>()?, circuit })
}
