//! Targets in which more tokens can hurt.

use crate::support::conditions::{Condition, conditions};
use crate::support::naive::reachable;
use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config, problems};
use crate::{FERRY, FIGURE_1, assert_mentions, document_of, write};
use petricover::internal::format::{Document, Format};
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::net;
use petricover::internal::portfolio::{Portfolio, SharedSystem};
use petricover::internal::search::Outcome;
use petricover::{Algorithm, Certificate, Engine, ErrorKind, Options, Problem, Stop, Verdict};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::Value;

/// Enough for any engine that can settle a net of a few places.
const WORK: u64 = 200_000;
const ENGINES: [Engine; 6] =
    [Engine::UpFront, Engine::Graph, Engine::Walk, Engine::Nearest, Engine::Cases, Engine::Chase];

fn aimed(problem: &net::Problem, condition: &Condition) -> Document {
    let mut document = document_of(problem.clone());
    document.set_target(&condition.spelt(problem)).unwrap();
    document
}

fn public(document: &Document) -> Problem {
    Problem::parse(write(document, Format::Petri).text, None).unwrap()
}

fn truth(problem: &net::Problem, condition: &Condition) -> Verdict {
    let is_reached = reachable(problem).iter().any(|marking| condition.holds(problem, marking));
    if is_reached { Verdict::Unsafe } else { Verdict::Safe }
}

/// How one engine alone ends, if it does so soon.
fn outcome_of(engine: Engine, document: &Document) -> Option<Outcome> {
    let (shared, target) =
        (SharedSystem::new(&document.system), document.target.as_deref().cloned().unwrap());
    let outcome = Portfolio::for_any_target(&shared, target)
        .only(&[engine])
        .advance(WORK, Limits::default())
        .transpose()
        .map(Outcome::of)?;
    assert!(!format!("{:?}", outcome.finding).contains("Internal"), "{outcome:?}");
    Some(outcome)
}

fn verdict_of(engine: Engine, document: &Document) -> Option<Verdict> {
    Some(outcome_of(engine, document)?.verdict()).filter(|&verdict| verdict != Verdict::Unknown)
}

/// The certificate with one number, name or item changed, in every way.
fn mutations(value: &Value) -> Vec<Value> {
    let with = |key: &dyn serde_json::value::Index, part: Value| {
        let mut whole = value.clone();
        whole[key] = part;
        whole
    };
    match value {
        Value::Number(n) => {
            let n = n.as_i64().unwrap();
            vec![(n + 1).into(), (n - 1).into(), (-n).into(), "omega".into()]
        }
        Value::String(_) => vec![0.into(), "p0".into(), "p1".into(), "t1".into()],
        Value::Array(items) => (0..items.len().min(8))
            .flat_map(|at| {
                let shorter = Value::Array([&items[..at], &items[at + 1..]].concat());
                mutations(&items[at]).into_iter().map(move |item| with(&at, item)).chain([shorter])
            })
            .collect(),
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(key, field)| {
                let mut fewer = fields.clone();
                fewer.remove(key);
                mutations(field)
                    .into_iter()
                    .map(move |field| with(key, field))
                    .chain([fewer.into()])
            })
            .collect(),
        _ => Vec::new(),
    }
}

const NETS: usize = 1_000;

/// The same nets and conditions in each run, so that what the engines decide can be counted.
fn questions(
    nets: impl Strategy<Value = net::Problem>,
) -> impl Iterator<Item = (net::Problem, Condition)> {
    let (questions, mut runner) = ((nets, conditions()), TestRunner::new(config(1)));
    (0..NETS).map(move |_| questions.new_tree(&mut runner).unwrap().current())
}

/// An engine that never answers contradicts nothing, so each must have had its say in some of
/// the questions that it was `asked`.
#[track_caller]
fn assert_each_engine_spoke(speakers: &[Engine], asked: usize) {
    for engine in ENGINES {
        // It answers only of exact markings that are out of reach even by fractions.
        let least = if engine == Engine::UpFront { 1 } else { asked / 20 };
        let count = speakers.iter().filter(|&&it| it == engine).count();
        assert!(count >= least, "{engine:?} spoke {count} times");
    }
}

#[test]
fn any_target_on_a_bounded_net_agrees_with_brute_force() {
    let mut speakers = Vec::new();
    for (problem, condition) in questions(bounded_problems()) {
        let (document, truth) = (aimed(&problem, &condition), truth(&problem, &condition));
        let story = write(&document, Format::Petri).text;
        let written = public(&document);
        let answer = written.check(&Options::default());
        assert_eq!(answer.verdict(), truth, "{answer}\n{story}");
        assert_eq!(written.verify(&answer.certificate().unwrap()), Ok(truth), "{story}");
        for engine in ENGINES {
            let Some(own) = verdict_of(engine, &document) else { continue };
            assert_eq!(own, truth, "{engine:?}\n{story}");
            speakers.push(engine);
        }
    }
    assert_each_engine_spoke(&speakers, NETS);
}

#[test]
fn no_two_engines_disagree_on_any_net() {
    let mut compared = Vec::new();
    for (problem, condition) in questions(problems()) {
        let document = aimed(&problem, &condition);
        let answer = |engine| Some((engine, verdict_of(engine, &document)?));
        let (speakers, verdicts): (Vec<_>, Vec<_>) = ENGINES.into_iter().filter_map(answer).unzip();
        let story = write(&document, Format::Petri).text;
        assert!(verdicts.windows(2).all(|pair| pair[0] == pair[1]), "{speakers:?}\n{story}");
        if speakers.len() > 1 {
            compared.extend(speakers);
        }
    }
    assert_each_engine_spoke(&compared, NETS);
}

#[test]
fn no_mutated_certificate_passes_for_the_opposite_answer() {
    let mut speakers = Vec::new();
    for (number, (problem, condition)) in questions(bounded_problems()).enumerate() {
        let engine = ENGINES[number % ENGINES.len()];
        let outcome = outcome_of(engine, &aimed(&problem, &condition));
        let Some(proof) = outcome.as_ref().and_then(Outcome::certificate) else { continue };
        let proof = petricover::internal::certificate::json::write(&problem.net, proof);
        speakers.push(engine);

        let mut richer = problem.clone();
        richer.initial[number / ENGINES.len() % problem.initial.len()].tokens += 1;
        let negated = Condition::Not(condition.clone().into());
        let proved = truth(&problem, &condition);
        for (problem, condition) in [(&richer, &condition), (&problem, &negated)] {
            let truth = truth(problem, condition);
            if truth != proved {
                let opposite = public(&aimed(problem, condition));
                for changed in mutations(&proof).iter().chain([&proof]) {
                    let verdict = opposite.verify(&Certificate::from_json(changed.to_string()));
                    assert!(verdict.is_err() || verdict == Ok(truth), "{changed}");
                }
            }
        }
    }
    assert_each_engine_spoke(&speakers, NETS / ENGINES.len());
}

#[track_caller]
fn verdict(net: &str, target: &str) -> Verdict {
    Problem::parse(net, Some(target)).unwrap().check(&Options::default()).verdict()
}

#[test]
fn a_pumped_place_is_not_taken_to_hold_any_number() {
    let net = "a -> a + 2 b\ninit: a = 1";
    assert_eq!(verdict(net, "b = 4"), Verdict::Unsafe);
    assert_eq!(verdict(net, "b = 3"), Verdict::Safe);
}

#[test]
fn an_at_least_place_starts_with_any_count_from_its_least_and_is_not_fed_later() {
    let net = "t: a -> b\ninit: a >= 2";
    assert_eq!(verdict(net, "deadlock"), Verdict::Unsafe);
    assert_eq!(verdict(net, "a = 7, b = 3"), Verdict::Unsafe);
    assert_eq!(verdict(net, "exactly b"), Verdict::Safe);
}

#[test]
fn a_transition_that_adds_nothing_still_counts() {
    assert_eq!(verdict("a ->\ninit: a = 3", "a = 0"), Verdict::Unsafe);
    assert_eq!(verdict("a -> a\ninit: a = 1", "deadlock"), Verdict::Safe);
}

#[test]
fn a_marking_below_an_earlier_one_is_not_subsumed() {
    assert_eq!(verdict("2 a -> a\ninit: a = 3", "deadlock"), Verdict::Unsafe);
}

#[test]
fn a_witness_keeps_the_steps_that_only_take_tokens_away() {
    let problem = Problem::parse("t: a -> b\nu: c ->\ninit: a + c", Some("b = 1, c = 0")).unwrap();
    assert_eq!(problem.check(&Options::default()).witness().unwrap().steps.len(), 2);
}

#[test]
fn a_cover_of_version_1_proves_nothing_of_such_a_target() {
    let problem = Problem::parse("a ->\ninit: a = 1", Some("a = 0")).unwrap();
    let proof = r#"{"format": "petricover-certificate", "version": 1, "verdict": "safe",
                    "unbounded": [], "siphon": [], "cover": [{"a": 1}]}"#;
    for proof in [proof, &proof.replace("\"cover", "\"closed")] {
        let refusal = problem.verify(&Certificate::from_json(proof)).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::InvalidCertificate);
    }
}

#[test]
fn a_start_in_an_interval_serves_coverability_alone() {
    let net = "vars a b rules a >= 1 -> a' = a - 1, b' = b + 1; init a in [1, 3], b = 0";
    assert_eq!(verdict(net, "b >= 3"), Verdict::Unsafe);
    let refusal = Problem::parse(net, Some("a + b = 1")).unwrap_err();
    assert_mentions(&refusal.to_string(), &["`a`", "interval"]);
    assert_eq!(petricover("check - --init 'a = 1' --target 'a + b = 1'", net).status, 1);
}

#[test]
fn a_written_supply_comes_with_a_remark_and_is_read_back_as_at_least() {
    let mut document = crate::document("t: a -> b\ninit: a >= 2");
    document.set_target("deadlock").unwrap();
    for format in [Format::Tina, Format::Lola, Format::Pnml] {
        let written = write(&document, format);
        assert_mentions(&written.remarks.concat(), &["deadlock"]);
        let back = Problem::parse(written.text, None).unwrap();
        assert_eq!(back.check(&Options::default()).verdict(), Verdict::Unsafe);
    }
    assert_mentions(&write(&document, Format::Spec).remarks.concat(), &["target is left out"]);
}

#[test]
fn ignored_guards_promise_nothing_about_a_deadlock() {
    let warning = |target| {
        Problem::parse("tr t [1,2] a -> a\npl a (1)", Some(target)).unwrap().warnings().concat()
    };
    assert_mentions(&warning("a >= 2"), &["\"safe\" holds of the original"]);
    assert!(!warning("deadlock").contains("holds of the original"));
    assert_mentions(&warning("deadlock"), &["time intervals", "may not hold"]);
}

#[test]
fn a_place_wins_over_a_keyword() {
    let net = "a -> deadlock\nexactly -> a\ninit: exactly = 1";
    for target in ["deadlock", "exactly"] {
        let problem = Problem::parse(net, Some(target)).unwrap();
        assert_eq!(problem.net().target(), Some(format!("{target} >= 1")));
    }
}

#[test]
fn an_upward_closed_target_is_a_coverability_question_however_it_is_written() {
    for target in ["not east < 5", "east = 5 or east > 5", "east != 0, 0 < east - 4"] {
        let problem = Problem::parse(FERRY, Some(target)).unwrap();
        assert_eq!(problem.net().target().unwrap(), "east >= 5");
    }
}

#[test]
fn an_exact_marking_is_first_put_to_algorithm_2() {
    let problem = Problem::parse(FIGURE_1, Some("exactly p1")).unwrap();
    let answer = problem.check(&Options::default());
    assert_eq!((answer.verdict(), answer.engine()), (Verdict::Safe, Some(Engine::UpFront)));
}

#[test]
fn an_exact_marking_leaves_the_room_under_a_capacity_unsaid() {
    let net = r#"<pnml><net id="n"><place id="q"><capacity><value>3</value></capacity></place>
                 <transition id="t"/><arc source="t" target="q"/></net></pnml>"#;
    assert_eq!(verdict(net, "exactly 2 q"), Verdict::Unsafe);
    assert_eq!(verdict(net, "exactly 4 q"), Verdict::Safe);
    assert_mentions(&petricover("continuous - --reach q=1/2", net).out, &["Yes"]);
    assert_mentions(&petricover("continuous - --reach q=4", net).out, &["No"]);
}

#[test]
fn the_room_under_a_capacity_does_not_count_against_being_one_safe() {
    let net = r#"<pnml><net id="n"><place id="a"><initialMarking>1</initialMarking></place>
                 <place id="q"><capacity>3</capacity></place><transition id="t"/>
                 <arc source="a" target="t"/><arc source="t" target="q"/></net></pnml>"#;
    assert_mentions(&petricover("properties -", net).out, &["1-safe: yes", "more than 1 token"]);
    assert_mentions(&petricover("properties - --init '2 a'", net).out, &["1-safe: no"]);
}

#[test]
fn a_target_that_was_likely_meant_otherwise_is_not_answered_in_silence() {
    let net = "t: s -> a + b + deadlock\ninit: s";
    assert_mentions(&petricover("check - --target 'exactly a, b'", net).err, &["with `+`"]);
    assert_mentions(&petricover("check - --target deadlock", net).err, &["taken as the place"]);
    assert_mentions(&petricover("check - --target '-a >= 1'", net).out, &["Safe"]);
    assert_mentions(&petricover("check - --init '(1,0,0,0)' --target a", net).err, &["`places:"]);
}

#[test]
fn equations_are_written_as_equations() {
    let said = petricover("info - --target 'a + b = 1, b != 2'", "t: a -> b\ninit: a").out;
    assert_mentions(&said, &["a + b = 1, b != 2"]);
}

#[test]
fn the_backward_searches_say_that_they_do_not_apply() {
    let problem = Problem::parse(FERRY, Some("deadlock")).unwrap();
    assert!(!problem.is_coverability());
    let answer = problem.check(&Options::default().algorithm(Algorithm::QCover));
    assert_eq!(answer.stop(), Some(&Stop::NotCoverability));
    for command in ["trace -", "check - --algorithm backward"] {
        let ended = petricover(&format!("{command} --target deadlock"), FERRY);
        assert_eq!(ended.status, 2);
        assert_mentions(&ended.err, &["upward-closed", "petricover check"]);
    }
    assert_eq!(petricover("check - --algorithm forward --target deadlock", FERRY).status, 1);
}

#[test]
fn a_sum_with_too_many_minimal_markings_stays_a_formula() {
    let net = "a -> a + 1000000 b\nplaces: c\ninit: a = 1";
    assert_eq!(verdict(net, "a + b + c >= 4000000000"), Verdict::Unsafe);
}
