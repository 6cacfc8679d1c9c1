//! Proofs by cases: the search against brute force, and the checker against each kind of fault.

use crate::support::conditions::conditions;
use crate::support::naive::reachable;
use crate::support::random::{bounded_problems, config, protocols};
use crate::{FERRY, MUTEX, assert_mentions, document_of};
use petricover::internal::certificate::{Certificate, Invariant, Justification, json};
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::portfolio::{Portfolio, SharedSystem};
use petricover::{Algorithm, Engine, Options, Problem, Verdict};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::mem::discriminant;

#[test]
fn cases_agree_with_brute_force_and_rest_on_every_ground() {
    let (mut runner, mut grounds) = (TestRunner::new(config(1)), HashSet::new());
    let mut unfinished = 0;
    for round in 0..6_000 {
        let (problem, condition) =
            (proptest::prop_oneof![protocols(), bounded_problems()], conditions())
                .new_tree(&mut runner)
                .unwrap()
                .current();
        let mut document = document_of(problem.clone());
        document.set_target(&condition.spelt(&problem)).unwrap();
        let is_reached = reachable(&problem).iter().any(|m| condition.holds(&problem, m));
        let target = document.target.unwrap().searched().clone();
        let shared = SharedSystem::new(&problem);
        let search = |engine| Portfolio::for_any_target(&shared, target.clone()).only(&[engine]);
        if round % 2 == 0 {
            search(Engine::Pairs)
                .finish(Limits::default())
                .expect_err("pairs give no verdict here");
        }
        let Some(proof) = search(Engine::Cases).advance(1_000_000, Limits::default()).unwrap()
        else {
            unfinished += 1;
            continue;
        };
        let proof = &proof.certificate;
        assert_eq!(matches!(proof, Certificate::Unsafe(_)), is_reached);
        let read = json::read(&problem.net, &json::to_text(&problem.net, proof)).unwrap();
        assert_eq!(read.check_target(&problem, &target.to_condition()), Ok(()));
        if let Certificate::Safe(safety) = read
            && let Invariant::Cases(cases) = safety.invariant
        {
            grounds.extend(cases.lemmas.iter().map(|lemma| discriminant(&lemma.ground)));
        }
    }
    assert!(unfinished <= 5, "{unfinished} searches did not end");
    let weights = Justification::Weights { factors: Vec::new(), plus: Vec::new() };
    for ground in [
        Justification::Propagation,
        weights,
        Justification::Trap,
        Justification::Cause(Vec::new()),
        Justification::Pairs,
    ] {
        assert!(grounds.contains(&discriminant(&ground)), "no proof rests on {ground:?}");
    }
}

fn check(net: &str, target: &str, fields: Value) -> Result<Verdict, String> {
    let mut proof = json!({"format": "petricover-certificate", "version": 2, "verdict": "safe",
                           "unbounded": [], "siphon": []});
    fields.as_object().unwrap().iter().for_each(|(key, value)| proof[key] = value.clone());
    let proof = petricover::Certificate::from_json(proof.to_string());
    Problem::parse(net, Some(target)).unwrap().verify(&proof).map_err(|error| error.to_string())
}

fn tokens(factors: Value, at_least: i64) -> Value {
    json!({"tokens": factors, "at_least": at_least})
}

fn fired(factors: Value) -> Value {
    json!({"firings": factors, "at_least": 1})
}

fn proof(gates: &[Value], lemmas: &[Value]) -> Value {
    json!({"gates": gates, "lemmas": lemmas})
}

fn weights(clause: Value, factors: Value, plus: Value) -> Value {
    json!({"clause": clause, "by": "weights", "factors": factors, "plus": plus})
}

fn by(ground: &str, clause: Value) -> Value {
    json!({"clause": clause, "by": ground})
}

fn cause(clause: Value, places: Value) -> Value {
    json!({"clause": clause, "by": "cause", "places": places})
}

fn uncoverable(clause: Value, half_spaces: Value) -> Value {
    let inner = json!({"unbounded": [], "siphon": [], "basis": [], "half_spaces": half_spaces, "refuted": []});
    json!({"clause": clause, "by": "uncoverable", "proof": inner})
}

fn with_pairs(mut proof: Value, rows: [u64; 2]) -> Value {
    proof["pairs"] = json!({"places": ["a", "b"], "rows": rows.map(|row| format!("{row:016x}"))});
    proof
}

const SWAP: &str = "t: a -> b\nu: b -> a\ninit: a = 1";
const SWAP_TWO: &str = "t: a -> b\nu: b -> a\ninit: a = 2";
const DRAIN: &str = "t: a -> b\nu: b ->\ninit: a = 1";
const LOAN: &str = "t: 2 a -> 3 a + b\nu: c -> a\ninit: a = 1";

fn both(at_least: i64) -> Value {
    tokens(json!({"a": 1, "b": 1}), at_least)
}

fn in_b(at_least: i64) -> Value {
    tokens(json!({"b": 1}), at_least)
}

#[test]
fn right_proofs_on_each_ground_are_accepted() {
    let loan = [in_b(1), fired(json!({"t": 1})), fired(json!({"u": 1}))];
    let no_loan = [
        cause(json!([-2, 3]), json!(["a"])),
        weights(json!([-3]), json!([1]), json!({"c": 1})),
        weights(json!([-1, 2]), json!([1, 1]), json!({})),
    ];
    for (net, target, proof) in [
        (SWAP, "a + b = 0", proof(&[both(1)], &[weights(json!([1]), json!([1]), json!({}))])),
        (SWAP, "b = 2", proof(&[in_b(2)], &[weights(json!([-1]), json!([1]), json!({"a": 1}))])),
        (SWAP, "a + b = 0", proof(&[both(1)], &[by("trap", json!([1]))])),
        (SWAP, "a + b = 3", with_pairs(proof(&[both(2)], &[by("pairs", json!([-1]))]), [0, 0])),
        (SWAP, "b = 2", proof(&[in_b(2)], &[uncoverable(json!([-1]), json!([{"a": 1, "b": 1}]))])),
        (LOAN, "b = 1", proof(&loan, &no_loan)),
        (SWAP, "a > b, b > a", proof(&[], &[])),
    ] {
        assert_eq!(check(net, target, proof), Ok(Verdict::Safe), "{target}");
    }
}

macro_rules! rejects {
    ($($name:ident: $net:expr, $target:literal, $proof:expr => $cause:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_mentions(&check($net, $target, $proof).unwrap_err(), &[$cause]);
        }
    )*};
}

rejects! {
    no_lemma: SWAP, "b = 1", proof(&[], &[]) => "case open";
    a_clause_that_does_not_follow: SWAP, "b = 1", proof(&[in_b(1)], &[by("propagation", json!([-1]))]) => "does not follow";
    a_gate_that_is_not_there: SWAP, "b = 1", proof(&[], &[by("propagation", json!([1]))]) => "earlier gate";
    weights_that_grow: SWAP, "b = 1", proof(&[in_b(1)], &[weights(json!([-1]), json!([1]), json!({}))]) => "t raises";
    weights_that_are_only_met: SWAP, "b = 1", proof(&[in_b(1)], &[weights(json!([-1]), json!([1]), json!({"a": 1}))]) => "no more than";
    weights_of_zero: SWAP, "b = 1", proof(&[in_b(1)], &[weights(json!([-1]), json!([0]), json!({}))]) => "no more than";
    a_negative_weight: DRAIN, "b = 1", proof(&[in_b(1)], &[weights(json!([-1]), json!([1]), json!({"a": -1}))]) => "in range";
    too_few_factors: SWAP, "b = 1", proof(&[in_b(1), both(2)], &[weights(json!([-2, -1]), json!([1]), json!({}))]) => "one factor";
    a_sum_that_can_fall: DRAIN, "a + b = 0", proof(&[both(1)], &[weights(json!([1]), json!([1]), json!({}))]) => "u raises";
    weights_on_an_at_least_place: "a -> b\ninit: a >= 0", "b = 1", proof(&[in_b(1)], &[weights(json!([-1]), json!([1]), json!({"a": 1}))]) => "(more a) raises";
    a_count_that_can_grow: SWAP, "b = 1", proof(&[fired(json!({"t": 1}))], &[weights(json!([-1]), json!([1]), json!({}))]) => "t raises";
    a_trap_that_can_be_emptied: DRAIN, "a + b = 0", proof(&[both(1)], &[by("trap", json!([1]))]) => "u can empty";
    a_trap_that_starts_empty: "a -> b\ninit: a", "b = 0", proof(&[in_b(1)], &[by("trap", json!([1]))]) => "never have been marked";
    a_trap_that_the_firing_does_not_fill: "t: a -> b\nu: a ->\ninit: a", "b = 0", proof(&[in_b(1), fired(json!({"u": 1}))], &[by("trap", json!([1, -2]))]) => "never have been marked";
    a_trap_said_to_hold_two: SWAP, "a + b = 1", proof(&[both(2)], &[by("trap", json!([1]))]) => "form";
    a_transition_that_need_not_wait: SWAP, "b = 1", proof(&[fired(json!({"t": 1, "u": 1}))], &[cause(json!([-1]), json!(["a", "b"]))]) => "t need not wait";
    a_cause_that_is_not_listed: SWAP, "b = 1", proof(&[fired(json!({"u": 1}))], &[cause(json!([-1]), json!(["b"]))]) => "t is a cause";
    a_cause_in_an_at_least_place: "t: a -> b\ninit: a >= 0", "b = 1", proof(&[fired(json!({"t": 1}))], &[cause(json!([-1]), json!(["a"]))]) => "(more a) is a cause";
    pairs_with_no_table: SWAP_TWO, "a + b = 2", proof(&[both(2)], &[by("pairs", json!([-1]))]) => "pairs allow";
    pairs_that_the_table_allows: SWAP_TWO, "a + b = 2", with_pairs(proof(&[both(2)], &[by("pairs", json!([-1]))]), [3, 3]) => "pairs allow";
    a_marking_that_can_be_covered: SWAP, "b = 1", proof(&[in_b(1)], &[uncoverable(json!([-1]), json!([{"a": 1, "b": 1}]))]) => "left open";
    an_upper_bound_denied_by_coverability: SWAP, "b = 0", proof(&[in_b(2)], &[uncoverable(json!([1]), json!([{"a": 1, "b": 1}]))]) => "form";
    a_place_taken_as_unbounded: SWAP, "b = 1", json!({"unbounded": ["a"], "gates": [], "lemmas": []}) => "unbounded";
}

fn by_cases(net: &str, target: &str) -> Value {
    let mut document = crate::document(net);
    document.set_target(target).unwrap();
    let shared = SharedSystem::new(&document.system);
    let search = Portfolio::for_any_target(&shared, document.target.unwrap().searched().clone());
    json::write(
        &document.system.net,
        &search.only(&[Engine::Cases]).finish(Limits::default()).unwrap().certificate,
    )
}

#[test]
fn whole_numbers_close_a_gap_that_fractions_leave() {
    assert_eq!(by_cases(FERRY, "east = 5")["verdict"], "safe");
}

#[test]
fn a_trap_closes_a_gap_that_the_state_equation_leaves() {
    assert!(by_cases("2 a -> a\ninit: a = 2", "a = 0").to_string().contains(r#""by":"trap""#));
}

#[test]
fn a_coverability_proof_closes_a_case() {
    // The loan of a second token in `a` is what no solution of the state equation shows to be missing.
    let net = "b -> a\n3 a -> 3 a + c\ninit: a + b";
    assert!(by_cases(net, "c = 1").to_string().contains(r#""by":"uncoverable""#));
}

#[test]
fn version_1_is_written_where_it_suffices() {
    let proof = by_cases(MUTEX, "critical >= 2 or lock >= 2");
    assert_eq!(
        (&proof["version"], &proof["half_spaces"]),
        (&json!(1), &json!([{"lock": 1, "critical": 1}]))
    );
}

#[test]
fn many_independent_parts_are_decided_and_verified() {
    let part = |n| format!("a{n} -> b{n}\nb{n} -> a{n}\ninit: a{n} = 2\n");
    let net: String = (0..20_000).map(part).collect();
    let each = |atom: &str, joint| {
        (0..20_000).map(|n| format!("b{n} {atom}")).collect::<Vec<_>>().join(joint)
    };
    // A step that was quadratic in the parts would not fit into this memory.
    let options = Options::default().memory(200 << 20);
    for (target, verdict) in [
        (each(">= 3", " or "), Verdict::Safe),
        (each("= 1", ", "), Verdict::Unsafe),
        ("deadlock".into(), Verdict::Safe),
    ] {
        let problem = Problem::parse(&net, Some(&target)).unwrap();
        assert_eq!(problem.verify(&problem.check(&options).certificate().unwrap()), Ok(verdict));
    }
}

#[test]
fn algorithm_3_goes_down_a_long_chain() {
    let chain: String = (0..2_000).map(|n| format!("p{n} -> p{}\n", n + 1)).collect();
    let problem = Problem::parse(chain + "init: p0", Some("p2000")).unwrap();
    assert_eq!(
        problem.check(&Options::default().algorithm(Algorithm::QCover)).verdict(),
        Verdict::Unsafe
    );
}
