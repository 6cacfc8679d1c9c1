//! The JSON of outcomes and traces. Fields may be added; none may change.

use crate::certificate::json as proofs;
use crate::continuous::Reason;
use crate::net::{Net, System};
use crate::search::{Element, Finding, Iteration, Origin, Outcome, Pruner};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

pub fn outcome(system: &System, outcome: &Outcome) -> Value {
    let mut out = json!({"verdict": outcome.verdict().to_string()});
    if let Finding::Stopped(stop) = &outcome.finding {
        out["reason"] = json!(stop.to_string());
        return out;
    }
    if let Some(witness) = outcome.witness() {
        out["witness"] = proofs::witness(&system.net, witness);
    }
    out["certified"] = json!(outcome.certificate().is_some());
    out["engine"] = json!(outcome.method.map(|method| method.name));
    out
}

/// Writes iterations, working out each distinct refutation once.
#[derive(Default)]
pub struct TraceWriter {
    refutations: FxHashMap<Reason, Value>,
}

impl TraceWriter {
    pub fn iteration(&mut self, net: &Net, pruner: &Pruner, iteration: &Iteration) -> Value {
        let markings = |all: &[Element]| {
            all.iter().map(|e| proofs::marking(net, &e.marking)).collect::<Value>()
        };
        let pruned = iteration.pruned.iter().map(|(element, reason)| {
            let refutation = reason.map(|reason| {
                let steps = || pruner.short_refutation(&element.marking, reason);
                self.refutations.entry(reason).or_insert_with(|| proofs::refutation(net, &steps())).clone()
            });
            let mut entry = json!({"marking": proofs::marking(net, &element.marking), "refutation": refutation});
            if let Origin::Predecessor { transition, .. } = element.origin {
                entry["transition"] = json!(net.transition(transition).name.id);
            }
            entry
        });
        json!({
            "added": markings(&iteration.added),
            "removed": markings(&iteration.removed),
            "deferred": markings(&iteration.deferred),
            "pruned": pruned.collect::<Value>(),
        })
    }
}
