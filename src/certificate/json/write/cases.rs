//! The gates and lemmas of a proof by cases. Gates are numbered from 1, and −n denies gate n.

use super::values::{by_place, integer, places};
use crate::certificate::{Justification, Lemma, Safety};
use crate::net::{Gate, Literal, Net, TransitionId};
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

/// `write_safety` writes a whole proof that a lemma holds.
pub fn write_lemma(
    net: &Net,
    Lemma { clause, ground }: &Lemma,
    write_safety: fn(&Net, &Safety) -> Value,
) -> Value {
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
            json!({"clause": clause, "by": "uncoverable", "proof": write_safety(net, proof)})
        }
    }
}
