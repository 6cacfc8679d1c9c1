//! What the decision diagram of the reachable markings answers, and its certificate.

use crate::support::conditions::conditions;
use crate::support::naive::reachable;
use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config};
use crate::{assert_mentions, document, document_of};
use petricover::internal::certificate::{Certificate, json};
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::portfolio::{Portfolio, SharedSystem};
use petricover::{Engine, Problem, Verdict};
use proptest::prelude::*;
use serde_json::{Value, json};

const RING: &str = include_str!("../../www/gallery/ring.petri");
const CELL: &str = "take: card -> work\ndone: work -> out\nleave: out -> card\ninit: card = 2\ntarget: work + out >= 3";

/// The diagram's proof, as JSON.
fn proof(text: &str) -> Value {
    let document = document(text);
    let target = document.target.unwrap().searched().clone();
    let search = Portfolio::for_any_target(&SharedSystem::new(&document.system), target);
    let proof = search.only(&[Engine::Diagram]).finish(Limits::default()).unwrap();
    json::write(&document.system.net, &proof.certificate)
}

fn verify(text: &str, proof: &Value) -> Result<Verdict, String> {
    let certificate = petricover::Certificate::from_json(proof.to_string());
    Problem::parse(text, None).unwrap().verify(&certificate).map_err(|error| error.to_string())
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn the_engine_decides_any_target_of_a_bounded_net(problem in bounded_problems(), condition in conditions()) {
        let mut document = document_of(problem.clone());
        document.set_target(&condition.spelt(&problem)).unwrap();
        let target = document.target.unwrap().searched().clone();
        let search = Portfolio::for_any_target(&SharedSystem::new(&problem), target);
        let proof = search.only(&[Engine::Diagram]).finish(Limits::default()).unwrap().certificate;
        let is_reached = reachable(&problem).iter().any(|marking| condition.holds(&problem, marking));
        prop_assert_eq!(matches!(proof, Certificate::Unsafe(_)), is_reached);
        prop_assert_eq!(json::read(&problem.net, &json::to_text(&problem.net, &proof)), Ok(proof));
    }
}

#[test]
fn a_forged_diagram_is_refused() {
    let honest = proof(CELL);
    assert_eq!((&honest["version"], verify(CELL, &honest)), (&json!(4), Ok(Verdict::Safe)));
    let refusal = |text: &str, proof: &Value| verify(text, proof).unwrap_err();
    assert_mentions(&refusal(&CELL.replace(">= 3", ">= 2"), &honest), &["target holds"]);
    assert_mentions(&refusal(&CELL.replace("card = 2", "card = 3"), &honest), &["initial marking"]);
    assert_mentions(
        &refusal(&CELL.replace("card = 2", "card >= 2"), &honest),
        &["initial marking"],
    );
    assert_mentions(
        &refusal(&CELL.replace("out -> card", "out -> 2 card"), &honest),
        &["leave leads out"],
    );
    assert_mentions(
        &refusal(&CELL.replace("out -> card", "out -> card  move work to out"), &honest),
        &["moves"],
    );

    let nodes = honest["diagram"].as_array().unwrap();
    for (at, node) in nodes.iter().enumerate() {
        for edge in 0..node.as_array().unwrap().len() {
            let mut forged = honest.clone();
            forged["diagram"][at].as_array_mut().unwrap().remove(edge);
            assert!(verify(CELL, &forged).is_err(), "{forged}");
            let mut looped = honest.clone();
            looped["diagram"][at][edge][2] = json!(at + 1);
            assert!(verify(CELL, &looped).is_err(), "{looped}");
        }
    }
    let shaped = |places: Value, diagram: Value| {
        let mut forged = honest.clone();
        (forged["places"], forged["diagram"]) = (places, diagram);
        refusal(CELL, &forged)
    };
    let everything = json!([[[0, "omega", 0]], [[0, "omega", 1]], [[0, "omega", 2]]]);
    assert_mentions(&shaped(json!(["card", "work", "out"]), everything.clone()), &["target holds"]);
    assert_mentions(&shaped(json!(["card", "card", "card"]), everything), &["each place once"]);
    assert_mentions(
        &shaped(json!(["card", "work", "out"]), json!([])),
        &["one level for each place"],
    );
}

#[test]
fn a_graph_is_counted_exactly_however_large_it_is() {
    // (1 + √2)^N + (1 − √2)^N markings.
    let counted = petricover("graph - --counts --json --set N=50", RING).json();
    assert_eq!(
        (&counted["counts"]["nodes"], &counted["complete"]),
        (&json!("13765255184676885126"), &json!(true))
    );
    let text = petricover("graph - --counts --set N=50", RING);
    assert_mentions(
        &text.out,
        &["13765255184676885126 nodes", "nothing fires in 1 node", "decision diagram"],
    );
    assert_eq!(text.status, 0);

    // 2^20 markings, each with an edge for each of the 20 lamps.
    let lamps = "for i in 1..20:\n  off[i] -> on[i]\n  on[i] -> off[i]\n  init: off[i]";
    let counts = &petricover("graph - --counts --json", lamps).json()["counts"];
    assert_eq!(counts, &json!({"nodes": 1 << 20, "edges": 20 << 20}));
    assert_eq!(
        petricover("graph - --counts --json --max-nodes 9", lamps).json()["complete"],
        false
    );
}

#[test]
fn a_deadlock_is_the_reason_against_liveness_on_every_run() {
    let [first, second] =
        [(); 2].map(|()| petricover("properties - --json --set N=30", RING).json());
    assert_eq!(first, second);
    assert_eq!(first["live"]["witness"], first["deadlock_free"]["witness"]);
    assert_eq!(first["live"]["witness"]["steps"].as_array().unwrap().len(), 30);
}
