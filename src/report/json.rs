//! The JSON of outcomes and traces. Fields may be added; none may change.

use crate::certificate::json as proofs;
use crate::continuous::{Reason, shrink};
use crate::net::{Goal, Problem, System};
use crate::search::{Element, Engine, Finding, Iteration, Origin, Outcome, Pruner};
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
    out["engine"] = json!(match outcome.engine {
        Engine::Reduction => "reduction",
        Engine::UpFront => "up-front",
        Engine::Pairs => "pairs",
        Engine::Backward => "backward",
        Engine::PrunedBackward => "qcover",
        Engine::BestFirst => "best-first",
        Engine::Forward => "forward",
        Engine::Walk => "walk",
        Engine::Graph => "graph",
        Engine::Nearest => "nearest",
        Engine::Cases => "cases",
        Engine::Chase => "chase",
    });
    out
}

/// Writes iterations, working out each distinct refutation once.
#[derive(Default)]
pub struct TraceWriter {
    refutations: FxHashMap<Reason, Value>,
}

impl TraceWriter {
    pub fn iteration(
        &mut self,
        problem: &Problem,
        pruner: &Pruner,
        iteration: &Iteration,
    ) -> Value {
        let net = &problem.net;
        let markings = |all: &[Element]| {
            all.iter().map(|e| proofs::marking(net, &e.marking)).collect::<Value>()
        };
        let pruned = iteration.pruned.iter().map(|(element, reason)| {
            let refutation = reason.map(|reason| {
                let steps = || shrink(problem, &Goal::cover(&element.marking), &pruner.refutation(reason));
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
