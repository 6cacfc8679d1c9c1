//! Writes certificates and their parts.

mod cases;
mod values;

use super::{FORMAT, OMEGA};
use crate::certificate::{
    Certificate, Classes, DiagramEdge, Exclusions, Firing, HalfSpace, Interval, Invariant, Lasso,
    Leg, OmegaMarking, Pump, Safety, Step, Witness,
};
use crate::net::{Marking, Net, TransitionId};
use cases::{write_gate, write_lemma};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};
use std::io;
use values::{LazyList, by_place, integer, places};

/// Needs little memory beside the certificate's own. `out` should be buffered.
pub fn write_to(net: &Net, certificate: &Certificate, out: impl io::Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &Named(net, certificate))?)
}

pub fn to_text(net: &Net, certificate: &Certificate) -> String {
    serde_json::to_string(&Named(net, certificate)).expect("every key is a string")
}

/// As a tree, which takes many times the memory of the text.
pub fn write(net: &Net, certificate: &Certificate) -> Value {
    json!(Named(net, certificate))
}

pub fn marking(net: &Net, marking: &Marking) -> Value {
    json!(by_place(net, marking, |&count| count))
}

pub fn witness(net: &Net, witness: &Witness) -> Value {
    json!(Named(net, witness))
}

pub fn lasso(net: &Net, lasso: &Lasso) -> Value {
    let mut run = witness(net, &lasso.stem());
    if let Some(cycle) = &lasso.cycle {
        run["loop"] = cycle.iter().map(|&id| net.transition(id).name.id.as_str()).collect();
    }
    run
}

pub fn path(net: &Net, pump: &Pump) -> Value {
    let name = |id: &TransitionId| json!(net.transition(*id).name.id);
    let leg = |leg: &Leg| match leg {
        Leg::Fire(id) => name(id),
        Leg::Loop(body) => json!({"loop": body.iter().map(name).collect::<Value>()}),
    };
    pump.path.iter().map(leg).collect()
}

pub fn refutation(net: &Net, steps: &[Step]) -> Value {
    let step = |step: &Step| match step {
        Step::Siphon(set) => json!({"siphon": places(net, set)}),
        Step::Tight(weights) => json!({"tight": by_place(net, weights, integer)}),
        Step::Trap(set) => json!({"trap": places(net, set)}),
        Step::MarkedTrap(set) => json!({"marked_trap": places(net, set)}),
        Step::Weights(weights) => json!({"weights": by_place(net, weights, integer)}),
    };
    steps.iter().map(step).collect()
}

/// A proof, or part of one, with the net that names its nodes.
struct Named<'a, T>(&'a Net, &'a T);

impl Serialize for Named<'_, Certificate> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(net, certificate) = *self;
        let mut out = serializer.serialize_map(None)?;
        out.serialize_entry("format", FORMAT)?;
        let version = match certificate {
            Certificate::Safe(Safety { invariant: Invariant::Diagram(_), .. })
            | Certificate::Lasso(_) => 4,
            _ if net.plain().is_none() => 3,
            Certificate::Safe(Safety { invariant: Invariant::Classes(_), .. }) => 3,
            Certificate::Safe(safety) if safety.needs_minimal_markings() => 1,
            Certificate::Unsafe(_) => 1,
            Certificate::Safe(_) | Certificate::Unbounded(_) => 2,
        };
        out.serialize_entry("version", &version)?;
        match certificate {
            Certificate::Unsafe(run) => {
                out.serialize_entry("verdict", "unsafe")?;
                out.serialize_entry("witness", &Named(net, run))?;
            }
            Certificate::Safe(safety) => {
                out.serialize_entry("verdict", "safe")?;
                add_safety(net, safety, &mut out)?;
            }
            Certificate::Lasso(run) => {
                out.serialize_entry("verdict", "fails")?;
                out.serialize_entry("witness", &lasso(net, run))?;
            }
            Certificate::Unbounded(pump) => {
                out.serialize_entry("verdict", "unbounded")?;
                out.serialize_entry("places", &places(net, &pump.places))?;
                out.serialize_entry("path", &path(net, pump))?;
            }
        }
        out.end()
    }
}

fn safety(net: &Net, safety: &Safety) -> Value {
    json!(Named(net, safety))
}

impl Serialize for Named<'_, Safety> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut out = serializer.serialize_map(None)?;
        add_safety(self.0, self.1, &mut out)?;
        out.end()
    }
}

fn add_frame<M: SerializeMap>(net: &Net, safety: &Safety, out: &mut M) -> Result<(), M::Error> {
    out.serialize_entry("unbounded", &places(net, &safety.unbounded))?;
    out.serialize_entry("siphon", &places(net, &safety.siphon))?;
    if let Some(table) = &safety.pairs {
        let hex = |row: &Vec<u64>| row.iter().map(|w| format!("{w:016x}")).collect::<String>();
        let rows: Value = table.rows.iter().map(hex).collect();
        out.serialize_entry("pairs", &json!({"places": places(net, &table.places), "rows": rows}))?;
    }
    Ok(())
}

fn add_safety<M: SerializeMap>(net: &Net, safety: &Safety, out: &mut M) -> Result<(), M::Error> {
    if safety.needs_minimal_markings() || matches!(safety.invariant, Invariant::Cases(_)) {
        add_frame(net, safety, out)?;
    }
    match &safety.invariant {
        Invariant::Basis { basis, exclusions: Exclusions { half_spaces, split_sums, refuted } } => {
            out.serialize_entry("basis", &markings(net, basis))?;
            out.serialize_entry("half_spaces", &sums(net, half_spaces))?;
            if !split_sums.is_empty() {
                let split_sums = LazyList(split_sums.iter().map(|parts| sums(net, parts)));
                out.serialize_entry("split_sums", &split_sums)?;
            }
            let refuted = refuted.iter().map(|(m, steps)| {
                json!({"marking": marking(net, m), "refutation": refutation(net, steps)})
            });
            out.serialize_entry("refuted", &LazyList(refuted))
        }
        Invariant::Cases(cases) => {
            let net = &net.relaxed();
            let gates = cases.circuit.gates()[1..].iter().map(|gate| write_gate(net, gate));
            out.serialize_entry("gates", &LazyList(gates))?;
            out.serialize_entry(
                "lemmas",
                &LazyList(cases.lemmas.iter().map(|lemma| write_lemma(net, lemma, self::safety))),
            )
        }
        Invariant::Cover(markings) => out.serialize_entry("cover", &omega_markings(net, markings)),
        Invariant::Closed(markings) => {
            out.serialize_entry("closed", &omega_markings(net, markings))
        }
        Invariant::Classes(Classes { threshold, modulus, members }) => {
            out.serialize_entry("threshold", threshold)?;
            out.serialize_entry("modulus", modulus)?;
            out.serialize_entry("classes", &markings(net, members))
        }
        Invariant::Diagram(diagram) => {
            let edge = |&DiagramEdge { counts: Interval { least, most }, child }: &DiagramEdge| {
                json!([least, if most == u64::MAX { json!(OMEGA) } else { json!(most) }, child])
            };
            let nodes = diagram.nodes.iter().map(|node| node.iter().map(edge).collect::<Value>());
            out.serialize_entry("places", &places(net, &diagram.places))?;
            out.serialize_entry("diagram", &LazyList(nodes))
        }
        Invariant::Unreachable(steps) => {
            out.serialize_entry("unreachable", &refutation(net, steps))
        }
    }
}

fn markings(net: &Net, all: &[Marking]) -> impl Serialize {
    LazyList(all.iter().map(|marking| by_place(net, marking, |&count| count)))
}

fn omega_markings(net: &Net, markings: &[OmegaMarking]) -> impl Serialize {
    let count = |&n: &u64| if n == u64::MAX { json!(OMEGA) } else { json!(n) };
    LazyList(markings.iter().map(move |marking| by_place(net, marking, count)))
}

impl Serialize for Named<'_, Witness> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(net, witness) = *self;
        let mut out = serializer.serialize_map(None)?;
        out.serialize_entry("initial", &by_place(net, &witness.initial, |&count| count))?;
        out.serialize_entry("steps", &firings(net, &witness.steps))?;
        out.end()
    }
}

impl Serialize for Named<'_, Firing> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(net, firing) = *self;
        match firing {
            Firing::Once(id) => serializer.serialize_str(&net.transition(*id).name.id),
            Firing::Repeat(times, body) => {
                let mut out = serializer.serialize_map(None)?;
                out.serialize_entry("repeat", times)?;
                out.serialize_entry("steps", &firings(net, body))?;
                out.end()
            }
        }
    }
}

fn sums(net: &Net, sums: &[HalfSpace]) -> impl Serialize {
    LazyList(sums.iter().map(|weights| by_place(net, weights, |&n| integer(&n.into()))))
}

fn firings<'a>(net: &'a Net, steps: &'a [Firing]) -> impl Serialize {
    LazyList(steps.iter().map(|step| Named(net, step)))
}
