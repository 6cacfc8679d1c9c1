//! The checker: one test for each way in which a certificate can be wrong.

use crate::engines::solve;
use crate::support::random::{bounded_problems, config, problems};
use crate::{FERRY, FIGURE_1, MUTEX, assert_mentions, problem};
use petricover::internal::certificate::Certificate;
use petricover::internal::certificate::json::{self, ReadError};
use petricover::internal::limits::Limits;
use petricover::internal::net::{Initial, Problem};
use petricover::internal::search::Engine;
use petricover::{Algorithm, Verdict};
use proptest::prelude::*;
use serde_json::{Value, json};

const SWAP: &str = "t: a -> b\nu: b -> a\ninit: a = 1\ntarget: a, b";
const PUMP: &str = "t: a -> a + b\nu: 2 b -> c\ninit: a = 1, idle >= 1\ntarget: c";

/// A safety certificate that claims nothing, with `fields` put in.
fn certificate(fields: Value) -> Value {
    let mut all = json!({"format": "petricover-certificate", "version": 1, "verdict": "safe", "unbounded": [], "siphon": [], "basis": [], "half_spaces": [], "refuted": []});
    fields.as_object().unwrap().iter().for_each(|(key, value)| all[key] = value.clone());
    all
}

fn check(net: &str, fields: Value) -> Result<(), String> {
    let problem = problem(net);
    json::read(&problem.net, &certificate(fields).to_string())
        .unwrap()
        .check(&problem)
        .map_err(|invalid| invalid.0)
}

fn run(initial: Value, steps: Value) -> Value {
    json!({"verdict": "unsafe", "witness": {"initial": initial, "steps": steps}})
}

fn pairs(places: Value, rows: &[u64]) -> Value {
    json!({"pairs": {"places": places, "rows": rows.iter().map(|row| format!("{row:016x}")).collect::<Vec<_>>()}})
}

fn refuted(marking: Value, steps: Value) -> Value {
    json!({"refuted": [{"marking": marking, "refutation": steps}]})
}

#[test]
fn right_certificates_of_each_kind_are_accepted() {
    assert_eq!(
        check(PUMP, run(json!({"a": 1, "idle": 7}), json!([{"repeat": 2, "steps": ["t"]}, "u"]))),
        Ok(())
    );
    assert_eq!(check(MUTEX, json!({"half_spaces": [{"lock": 1, "critical": 1}]})), Ok(()));
    assert_eq!(check(FERRY, json!({"split_sums": [[{"west": 1}, {"east": 1}]]})), Ok(()));
    assert_eq!(check(SWAP, pairs(json!(["a", "b"]), &[0, 0])), Ok(()));
    assert_eq!(check(SWAP, json!({"cover": [{"a": 1}, {"b": 1}]})), Ok(()));
    assert_eq!(check(SWAP, json!({"basis": [{"a": 1, "b": 1}, {"a": 2}, {"b": 2}]})), Ok(()));
    assert_eq!(check("a -> a + b\ntarget: b", json!({"siphon": ["a", "b"]})), Ok(()));
    assert_eq!(
        check(
            FIGURE_1,
            refuted(
                json!({"p1": 1}),
                json!([{"tight": {"p0": 1, "p1": 1}}, {"marked_trap": ["p0"]}])
            )
        ),
        Ok(())
    );
}

macro_rules! rejects {
    ($($name:ident: $net:expr, $fields:expr => $cause:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_mentions(&check($net, $fields).unwrap_err(), &[$cause]);
        }
    )*};
}

rejects! {
    a_run_that_starts_with_too_many_tokens: PUMP, run(json!({"a": 1, "idle": 1, "b": 2}), json!(["u"])) => "b cannot start with 2";
    a_run_that_starts_below_at_least: PUMP, run(json!({"a": 1}), json!(["t", "t", "u"])) => "idle cannot start with 0";
    a_run_that_fires_a_disabled_transition: PUMP, run(json!({"a": 1, "idle": 1}), json!(["t", "u"])) => "step 2 needs 2 in b";
    a_run_whose_repeat_runs_dry: FERRY, run(json!({"west": 5, "boat_w": 1}), json!([{"repeat": 3, "steps": ["cross", "return"]}])) => "needs 6 in west";
    a_run_whose_repeat_borrows_a_token: SWAP, run(json!({"a": 1}), json!([{"repeat": 9, "steps": ["u", "t"]}])) => "needs 1 in b";
    a_run_that_counts_on_a_repeat_of_zero: PUMP, run(json!({"a": 1, "idle": 1}), json!([{"repeat": 0, "steps": ["t", "t"]}, "u"])) => "needs 2 in b";
    a_run_that_misses_the_target: PUMP, run(json!({"a": 1, "idle": 1}), json!(["t"])) => "covers no target";

    a_siphon_that_starts_marked: SWAP, json!({"siphon": ["a", "b"]}) => "a starts marked";
    a_siphon_with_an_at_least_place: "a -> b\ninit: a >= 0\ntarget: b", json!({"siphon": ["a", "b"]}) => "a starts marked";
    a_siphon_with_a_place_taken_as_unbounded: "a -> b\ntarget: b", json!({"unbounded": ["a"], "siphon": ["a", "b"]}) => "a starts marked";
    a_siphon_that_can_be_filled: SWAP, json!({"siphon": ["b"]}) => "t fills the siphon";

    a_pair_table_that_is_not_square: SWAP, pairs(json!(["a", "b"]), &[0]) => "not square";
    a_pair_table_that_is_not_symmetric: SWAP, pairs(json!(["a", "b"]), &[2, 0]) => "not symmetric";
    a_pair_table_that_lists_a_place_twice: SWAP, pairs(json!(["a", "a"]), &[0, 0]) => "lists a twice";
    a_pair_table_that_lists_an_unbounded_place: MUTEX, pairs(json!(["idle"]), &[0]) => "unbounded";
    a_pair_table_that_misses_the_start: "a -> b\ninit: a = 2\ntarget: b >= 2", pairs(json!(["a", "b"]), &[0, 0]) => "initial marking";
    a_pair_table_that_misses_an_output: SWAP, pairs(json!(["a"]), &[0]) => "t makes a pair";
    a_pair_table_that_misses_a_bystander: "a -> b\ninit: a = 2\ntarget: a, b", pairs(json!(["a", "b"]), &[1, 0]) => "t1 makes a pair";

    a_basis_that_holds_the_start: SWAP, json!({"basis": [{"a": 1}, {"b": 1}]}) => "an initial marking covers {a: 1}";
    a_basis_that_holds_a_larger_start: MUTEX, json!({"basis": [{"idle": 9}]}) => "an initial marking covers";
    a_basis_that_leaves_a_target_open: SWAP, json!({"basis": [{"a": 2}]}) => "left open";
    a_basis_that_is_not_closed: SWAP, json!({"basis": [{"a": 1, "b": 1}, {"a": 2}]}) => "u leads from {b: 2}";
    a_half_space_that_can_grow: MUTEX, json!({"half_spaces": [{"critical": 1}]}) => "enter raises";
    a_half_space_that_weighs_an_at_least_place: MUTEX, json!({"half_spaces": [{"idle": 1, "critical": 1}]}) => "idle is unbounded";
    a_half_space_that_is_only_met: FERRY, json!({"half_spaces": [{"west": 1, "east": 1}]}) => "left open";

    a_split_sum_that_can_grow: FERRY, json!({"split_sums": [[{"west": 1}, {"east": 2}]]}) => "cross raises";
    a_split_sum_whose_parts_overlap: FERRY, json!({"split_sums": [[{"west": 1, "east": 1}, {"east": 1}]]}) => "east has two weights";
    a_split_sum_with_an_at_least_place: MUTEX, json!({"split_sums": [[{"idle": 1}, {"critical": 1}]]}) => "idle is unbounded";
    a_split_sum_whose_remainders_fit: "2 a -> 2 b\ninit: a = 4, b = 1\ntarget: b >= 5", json!({"split_sums": [[{"a": 1}, {"b": 1}]]}) => "left open";
    a_split_sum_whose_parts_keep_no_remainder: "2 a -> 2 b\n3 a -> 3 b\ninit: a = 5\ntarget: b >= 5", json!({"split_sums": [[{"a": 1}, {"b": 1}]]}) => "left open";

    a_refutation_with_no_end: FIGURE_1, refuted(json!({"p1": 1}), json!([{"tight": {"p0": 1, "p1": 1}}])) => "no contradiction";
    weights_that_the_marking_does_not_exceed: FIGURE_1, refuted(json!({"p1": 1}), json!([{"weights": {"p0": 1, "p1": 1}}])) => "needs no more";
    a_negative_weight: SWAP, refuted(json!({}), json!([{"weights": {"a": -1, "b": -1}}])) => "negative weight";
    tight_weights_that_are_not_tight: FIGURE_1, refuted(json!({}), json!([{"tight": {"p0": 1, "p1": 1}}, {"marked_trap": ["p0"]}])) => "not need exactly";
    a_trap_that_may_end_marked: SWAP, refuted(json!({}), json!([{"marked_trap": ["a", "b"]}])) => "need not end empty";
    a_trap_that_the_marking_marks: SWAP, refuted(json!({"b": 1}), json!([{"tight": {"a": 1, "b": 1}}, {"marked_trap": ["a", "b"]}])) => "b need not end empty";
    a_trap_that_can_be_emptied: SWAP, refuted(json!({"b": 1}), json!([{"tight": {"a": 1, "b": 1}}, {"marked_trap": ["a"]}])) => "t can empty the trap";
    a_marked_trap_that_starts_empty: "a -> b\ninit: a = 1\ntarget: a", refuted(json!({"a": 1}), json!([{"tight": {"a": 1, "b": 1}}, {"marked_trap": ["b"]}])) => "starts empty";

    a_cover_that_misses_the_start: SWAP, json!({"cover": [{"b": 1}]}) => "no ω-marking covers the initial";
    an_empty_cover: "-> a\ntarget: a", json!({"cover": []}) => "no ω-marking covers the initial";
    a_cover_that_holds_a_target: SWAP, json!({"cover": [{"a": "omega", "b": "omega"}]}) => "covers the target";
    a_cover_that_is_not_closed: SWAP, json!({"cover": [{"a": 1}]}) => "t leads out";
    a_cover_that_forgets_at_least: "a -> b\ninit: a >= 1\ntarget: b >= 2", json!({"cover": [{"a": 1}, {"b": 1}]}) => "t1 leads out";
}

#[test]
fn text_that_is_no_certificate_is_told_apart_from_one_for_another_net() {
    let read = |text: String| json::read(&problem(SWAP).net, &text).unwrap_err();
    for malformed in [
        "".into(),
        "[]".into(),
        "[".repeat(9_999),
        certificate(json!({"basis": [{"a": -1}]})).to_string(),
    ] {
        assert!(matches!(read(malformed), ReadError::Malformed(_)));
    }
    assert!(
        matches!(read(certificate(json!({"version": 99})).to_string()), ReadError::Malformed(cause) if cause.contains("version 99"))
    );
    assert!(matches!(
        read(certificate(json!({"siphon": ["zebra"]})).to_string()),
        ReadError::OtherNet(_)
    ));
}

fn all_certificates(problem: &Problem) -> Vec<Certificate> {
    let with_pairs =
        crate::engines::solve_by(problem, &[Engine::Pairs, Engine::BestFirst], Limits::default());
    let outcomes = [Algorithm::Backward, Algorithm::QCover, Algorithm::Forward]
        .map(|algorithm| solve(problem, algorithm));
    outcomes
        .iter()
        .chain([&with_pairs])
        .map(|outcome| outcome.certificate().unwrap().clone())
        .collect()
}

/// Changes one thing somewhere in a certificate.
fn mutate(value: &mut Value, random: &mut fastrand::Rng) {
    let place = format!("p{}", random.u8(..3));
    match value {
        Value::Object(fields) if !fields.is_empty() && random.u8(..5) > 0 => {
            let index = random.usize(..fields.len());
            mutate(fields.values_mut().nth(index).unwrap(), random);
        }
        Value::Object(fields) if fields.contains_key(&place) => drop(fields.remove(&place)),
        Value::Object(fields) => drop(fields.insert(place, json!(1))),
        Value::Array(items) if !items.is_empty() => {
            match (random.usize(..items.len()), random.u8(..4)) {
                (index, 0) => drop(items.remove(index)),
                (index, 1) => items.insert(random.usize(..items.len()), items[index].clone()),
                (index, _) => mutate(&mut items[index], random),
            }
        }
        Value::Array(items) => {
            items.push(if random.bool() { json!(place) } else { json!({place: random.u8(1..4)}) })
        }
        Value::Number(number) => *value = json!(number.as_i64().unwrap_or(0) + random.i64(-2..=2)),
        Value::String(text) if text.len() == 16 => *text = format!("{:016x}", random.u8(..64)),
        Value::String(text) if text.len() == 2 => {
            text.replace_range(1.., &random.u8(..5).to_string())
        }
        _ => {}
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn certificates_survive_json(problem in problems()) {
        for certificate in all_certificates(&problem) {
            prop_assert_eq!(json::read(&problem.net, &json::write(&problem.net, &certificate).to_string()), Ok(certificate));
        }
    }
}

/// The certificates are those of a near twin with the other verdict, so they are nearly right.
#[test]
fn no_mutation_proves_the_opposite_of_the_truth() {
    let tried = std::cell::Cell::new(0);
    let cases = (prop_oneof![problems(), bounded_problems()], any::<u64>());
    let result =
        proptest::test_runner::TestRunner::new(config(400)).run(&cases, |(problem, seed)| {
            let mut random = fastrand::Rng::with_seed(seed);
            let (mut twin, truth) =
                (problem.clone(), solve(&problem, Algorithm::Backward).verdict());
            for _ in 0..60 {
                let start = &mut twin.initial[random.usize(..problem.initial.len())];
                *start = Initial {
                    tokens: start.tokens.saturating_add_signed(if truth == Verdict::Safe {
                        1
                    } else {
                        -1
                    }),
                    at_least: start.at_least && truth == Verdict::Safe,
                };
                if solve(&twin, Algorithm::Auto).verdict() == truth {
                    continue;
                }
                for certificate in all_certificates(&twin) {
                    prop_assert!(certificate.check(&problem).is_err());
                    tried.set(tried.get() + 1);
                    for _ in 0..40 {
                        let mut text = json::write(&problem.net, &certificate);
                        (0..random.u8(1..8)).for_each(|_| mutate(&mut text, &mut random));
                        let is_accepted = json::read(&problem.net, &text.to_string())
                            .is_ok_and(|mutant| mutant.check(&problem).is_ok());
                        prop_assert!(!is_accepted, "{}", text);
                    }
                }
                break;
            }
            Ok(())
        });
    result.unwrap();
    assert!(tried.get() >= 200, "{tried:?}");
}
