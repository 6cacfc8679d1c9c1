//! A target stays as it was written, and is spelt so that it reads back as the same.

use crate::document;
use crate::support::conditions::conditions;
use crate::support::random;
use petricover::internal::certificate::json;
use petricover::internal::format::petri;
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::portfolio::{Portfolio, SharedSystem};
use petricover::internal::search::Outcome;
use petricover::{
    Algorithm, Certificate, Engine, Format, Net, Options, Problem, Question, Verdict,
};
use proptest::prelude::*;

fn spelt_as_written(text: &str) -> String {
    let document = document(text);
    let condition = document.target.as_ref().unwrap().condition();
    petri::spell_condition(&document.system.net, condition, &[]).unwrap()
}

#[test]
fn a_condition_is_kept_as_it_was_written() {
    for target in [
        "b + a >= 3",
        "a > 1 or a = 1",
        "2 a - b != 3 - a, not (enabled(t))",
        "a + 2 b or deadlock",
    ] {
        assert_eq!(spelt_as_written(&format!("t: a -> b\ntarget: {target}")), target);
    }
}

#[test]
fn a_keyword_that_a_place_has_taken_is_not_written_for_it() {
    for (label, query, verdict) in [
        ("deadlock", "EF DEADLOCK", Verdict::Unsafe),
        ("exactly", "EXACTLY 0", Verdict::Unsafe),
        ("true", "TRUE", Verdict::Unsafe),
        ("false", "FALSE", Verdict::Safe),
    ] {
        let net = Net::parse(format!(
            r#"<pnml><net><place id="a"><initialMarking><text>1</text></initialMarking></place>
            <place id="p2"><name><text>{label}</text></name></place>
            <transition id="t"/><arc id="x" source="a" target="t"/></net></pnml>"#
        ))
        .unwrap();
        let Ok(Question::Formula(asked)) = net.queries(query, None).unwrap()[0].question() else {
            panic!("{query} is no formula")
        };
        let mut typed = net.clone();
        typed.set_target(&asked.net().target().unwrap()).unwrap();
        let exported = Net::parse(asked.net().convert(Format::Pnml).unwrap().text).unwrap();
        for back in [typed, exported] {
            assert_eq!(back.problem().unwrap().check(&Options::default()).verdict(), verdict);
        }
    }
}

#[test]
fn never_is_told_how_to_ask_that() {
    let mut net = Net::parse("a -> b").unwrap();
    let error = net.set_target("never a + b >= 2").unwrap_err();
    assert!(error.help().unwrap().starts_with("write `a + b >= 2`; \"safe\""), "{error}");
    assert!(Net::parse("never -> b\ntarget: never + b >= 2").is_ok());
}

#[test]
fn a_family_is_the_names_that_start_with_its_own_and_end_in_an_index() {
    let places = "places: p[1], p[1][2], p[1].sees[1], p[1].ready, pp[1]";
    let text = format!("{places}\ntarget: p[*] >= 1");
    assert_eq!(spelt_as_written(&text), "p[1] + p[1][2] + p[1].sees[1] >= 1");
}

fn outcome(mut search: Portfolio) -> Outcome {
    Outcome::of(search.advance(10_000_000, Limits::default()).transpose().unwrap())
}

#[test]
fn a_search_for_a_wrongly_derived_target_gives_no_verdict() {
    let written = document("t: a -> b + c\ninit: a\ntarget: b + c >= 2");
    let wrong = document("t: a -> b + c\ninit: a\ntarget: 2 b or 2 c").target.unwrap();
    let search = || Portfolio::new(&SharedSystem::new(&written.system), wrong.searched().clone());
    assert_eq!(outcome(search()).verdict(), Verdict::Safe);
    let checked = search().checked_against(written.target.as_ref().unwrap().condition());
    assert_eq!(outcome(checked).verdict(), Verdict::Unknown);
}

#[test]
fn a_proof_holds_however_its_target_is_written() {
    let net = "t: a -> p[1]\nu: a -> p[2]\ninit: a = 2";
    let spellings = [
        "p[*] >= 3",
        "not (p[2] + p[1] <= 2)",
        "3 p[1] or 2 p[1] + p[2] or p[1] + 2 p[2] or 3 p[2]",
        "p[*] = 3 or p[*] > 3",
    ];
    let system = document(net).system;
    let written = |target: &str| document(&format!("{net}\ntarget: {target}")).target.unwrap();
    let listed = written(spellings[2]).searched().clone();
    let search = Portfolio::for_any_target(&SharedSystem::new(&system), listed);
    let by_cases = outcome(search.only(&[Engine::Cases]));
    let by_cases =
        Certificate::from_json(json::to_text(&system.net, by_cases.certificate().unwrap()));
    let problem = |target| Problem::parse(net, Some(target)).unwrap();
    let by_basis = problem(spellings[0]).check(&Options::default().algorithm(Algorithm::Backward));
    for proof in [by_cases, by_basis.certificate().unwrap()] {
        for target in spellings {
            assert_eq!(problem(target).verify(&proof), Ok(Verdict::Safe), "{target}");
        }
        for reachable in ["p[*] >= 2", "p[*] = 2 or p[*] > 3", "p[*] >= 3 or a = 0"] {
            assert!(problem(reachable).verify(&proof).is_err(), "{reachable}");
        }
    }
}

#[test]
fn numbers_that_no_formula_holds_still_get_a_checked_verdict() {
    let net = Net::parse("t: a -> b\ninit: a").unwrap();
    let query = "EF (4000000000 * 4000000000 * b >= 1 AND a >= 1)";
    let Ok(Question::Formula(asked)) = net.queries(query, None).unwrap()[0].question() else {
        panic!("it is refused")
    };
    assert_eq!(asked.check(&Options::default()).verdict(), Verdict::Safe);
}

proptest! {
    #![proptest_config(random::config(100))]

    #[test]
    fn any_condition_reads_back_as_the_same(problem in random::problems(), condition in conditions()) {
        let mut document = crate::document_of(problem.clone());
        document.set_target(&condition.spelt(&problem)).unwrap();
        let first = document.target.clone().unwrap();
        let spelt = petri::spell_condition(&problem.net, first.condition(), &[]).unwrap();
        document.set_target(&spelt).unwrap();
        let second = document.target.unwrap();
        prop_assert_eq!(first.condition().formula(&problem.net), second.condition().formula(&problem.net));
    }
}
