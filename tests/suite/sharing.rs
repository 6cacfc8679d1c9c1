//! The backward search on a sharing tree, against the search on lists.

use crate::support::process::petricover;
use crate::support::random::{config, problems};
use crate::{FERRY, assert_mentions, document_of, write};
use petricover::{
    Algorithm, Certificate, Detail, Event, Format, Marking, Net, Options, Problem, Prune, Verdict,
};
use proptest::prelude::*;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Half of the workers are never busy at once, since there is one slot too few.
const SLOTS: &str = "param: N = 6
for i in 1..N:
  go[i]: idle[i] + slot -> busy[i]
  back[i]: busy[i] -> idle[i] + slot
  init: idle[i]
init: slot = (N div 2 - 1)
target: busy[*] >= (N div 2)";

/// What each iteration adds and removes, and the verdict.
fn iterations(problem: &Problem, options: &Options) -> (Vec<[BTreeSet<Marking>; 2]>, Verdict) {
    let mut search = problem.search(options);
    let mut all = Vec::new();
    loop {
        match search.advance() {
            Event::Iteration(it) => all.push([it.added(), it.removed()].map(BTreeSet::from_iter)),
            Event::Done(answer) => return (all, answer.verdict()),
            _ => {}
        }
    }
}

fn slots(workers: u32) -> Problem {
    Problem::parse(SLOTS.replace("N = 6", &format!("N = {workers}")), None).unwrap()
}

fn last_counts(problem: &Problem, options: Options) -> (Value, Certificate) {
    let mut search = problem.search(&options.detail(Detail::Counts));
    let mut last = Value::Null;
    loop {
        match search.advance() {
            Event::Iteration(it) => last = serde_json::from_str(&it.to_json()).unwrap(),
            Event::Done(answer) => {
                return (last, answer.certificate().unwrap_or_else(|| panic!("{answer}")));
            }
            _ => {}
        }
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn each_iteration_is_that_of_the_search_on_lists(problem in problems()) {
        let problem = Problem::parse(write(&document_of(problem), Format::Petri).text, None).unwrap();
        for prune in [Prune::None, Prune::Continuous] {
            let options = Options::default().algorithm(Algorithm::QCover).prune(prune).minbottle(None);
            let on_tree = iterations(&problem, &options.clone().sharing(true));
            prop_assert_ne!(on_tree.1, Verdict::Unknown);
            prop_assert_eq!(on_tree, iterations(&problem, &options.sharing(false)));
        }
    }
}

#[test]
fn inhibitors_and_resets_give_the_iterations_of_the_lists() {
    for (text, verdict) in [
        ("a -> a + b\n2 b -> c  reset b\ninit: a\ntarget: c >= 2, b >= 1", Verdict::Unsafe),
        (
            "idle -> busy  unless busy\nbusy -> idle\ninit: idle >= 1\ntarget: busy >= 2",
            Verdict::Safe,
        ),
        ("a -> b  reset a\ninit: a = 3\ntarget: b >= 2", Verdict::Safe),
    ] {
        let (problem, options) = (
            Problem::parse(text, None).unwrap(),
            Options::default().algorithm(Algorithm::Backward),
        );
        let on_tree = iterations(&problem, &options.clone().sharing(true));
        assert_eq!(on_tree.1, verdict, "{text}");
        assert_eq!(on_tree, iterations(&problem, &options), "{text}");
    }
}

#[test]
fn a_target_that_is_too_large_for_a_list_goes_to_the_tree_by_itself() {
    let problem = slots(20);
    assert!(!problem.is_coverability() && problem.suits_sharing());
    // C(2N + k − 1, k), for N = 20 and k = 10.
    let (counts, proof) = last_counts(&problem, Options::default().algorithm(Algorithm::Backward));
    assert_eq!(counts["basis"], json!(8_217_822_536_u64));
    assert_eq!(problem.verify(&proof).unwrap(), Verdict::Safe);

    let (counts, proof) = last_counts(&problem, Options::default().algorithm(Algorithm::QCover));
    assert_eq!((&counts["pruned"], &counts["basis"]), (&json!(20_030_010), &json!(0)));
    assert_eq!(problem.verify(&proof).unwrap(), Verdict::Safe);

    let mut roomy = problem.net().clone();
    roomy.set_target("busy[*] >= 9").unwrap();
    let roomy = roomy.problem().unwrap();
    assert!(roomy.verify(&proof).is_err());
    assert_eq!(
        roomy.check(&Options::default().algorithm(Algorithm::QCover)).verdict(),
        Verdict::Unsafe
    );
}

#[test]
fn all_refutations_of_an_iteration_share_one_list() {
    let options = Options::default().algorithm(Algorithm::QCover).detail(Detail::Markings);
    let mut search = slots(20).search(&options);
    loop {
        match search.advance() {
            Event::Iteration(first) => return assert_eq!(first.pruned().len(), 100_000),
            Event::Done(answer) => panic!("{answer}"),
            _ => {}
        }
    }
}

#[test]
fn a_basis_that_outgrows_its_list_goes_on_as_a_tree() {
    let backward = Options::default().algorithm(Algorithm::Backward);
    let (counts, proof) = last_counts(&slots(12), backward.clone());
    assert_eq!(counts["basis"], json!(475_020));
    assert_eq!(slots(12).verify(&proof).unwrap(), Verdict::Safe);

    let mut roomy: Net = slots(12).net().clone();
    let idle: Vec<String> = (1..=12).map(|worker| format!("idle[{worker}]")).collect();
    roomy.set_start(&format!("{} + 6 slot", idle.join(" + "))).unwrap();
    assert_eq!(roomy.problem().unwrap().check(&backward).verdict(), Verdict::Unsafe);
}

#[test]
fn the_command_traces_a_tree() {
    let counts =
        petricover("trace - --sharing --prune none --counts --json --set N=8", SLOTS).json();
    let last = counts["counts"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["basis"], &counts["verdict"]), (&json!(3_876), &json!("safe")));
    assert!(last["nodes"].as_u64().unwrap() < 400);

    let text = petricover("trace - --sharing --set N=8", SLOTS).out;
    assert_mentions(&text, &["The same reason rules out", "Safe", "sharing tree"]);
    let [lists, tree] = ["", "--sharing"]
        .map(|flag| petricover(&format!("trace - --prune none --json {flag}"), FERRY).json());
    assert_eq!(
        lists["iterations"].as_array().unwrap().len(),
        tree["iterations"].as_array().unwrap().len()
    );

    let moving = petricover("check - --sharing", "a -> b  move a to c\ninit: 2 a\ntarget: c");
    assert_mentions(&moving.err, &["sharing tree", "move"]);
}
