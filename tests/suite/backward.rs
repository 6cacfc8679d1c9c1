//! Algorithms 1 and 3.

use crate::support::naive::{self, Dense, at_least, dense};
use crate::support::random::{bounded_problems, config, marking_of, problems, tiny_problems};
use crate::{FERRY, SMELTER, problem};
use petricover::Verdict;
use petricover::internal::certificate::{Frame, check_refutation};
use petricover::internal::continuous::shrink;
use petricover::internal::limits::{Limits, Resumable, Stop};
use petricover::internal::net::{Goal, Problem};
use petricover::internal::report::words;
use petricover::internal::search::{
    Backward, Element, Finding, Iteration, Minbottle, Outcome, Prune, Pruner,
};
use petricover::internal::upward::minimal;
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;

const TESTS: [Prune; 4] = [Prune::None, Prune::Inequation, Prune::Traps, Prune::Continuous];

fn bottle(c: u32, k: u32) -> Option<Minbottle> {
    Some(Minbottle { c: c.try_into().unwrap(), k: k.try_into().unwrap() })
}

fn search(problem: &Problem, prune: Prune, minbottle: Option<Minbottle>) -> Backward {
    let problem = Arc::new(problem.clone());
    let mut search = Backward::new(Arc::clone(&problem), Pruner::new(&problem, prune), minbottle);
    search.set_recording(true);
    search
}

fn trace(
    problem: &Problem,
    prune: Prune,
    minbottle: Option<Minbottle>,
) -> (Vec<Iteration>, Outcome) {
    let mut search = search(problem, prune, minbottle);
    let outcome = Outcome::of(search.finish(Limits::default()));
    (search.take_iterations(), outcome)
}

/// The numbers added and pruned in each iteration, and the verdict.
fn shape(text: &str, prune: Prune) -> (Vec<usize>, Vec<usize>, Verdict) {
    let (iterations, outcome) = trace(&problem(text), prune, Some(Minbottle::PAPER));
    (
        iterations.iter().map(|i| i.added.len()).collect(),
        iterations.iter().map(|i| i.pruned.len()).collect(),
        outcome.verdict(),
    )
}

#[test]
fn the_ferry_adds_four_markings_where_algorithm_1_needs_seven() {
    assert_eq!(
        shape(FERRY, Prune::Continuous),
        (vec![1, 1, 1, 1, 0], vec![0, 0, 1, 0, 2], Verdict::Safe)
    );
    assert_eq!(shape(FERRY, Prune::None).0.iter().filter(|&&added| added > 0).count(), 7);
}

#[test]
fn the_smelter_prunes_three_markings_just_outside_its_region() {
    let smelter = problem(SMELTER);
    let (iterations, outcome) = trace(&smelter, Prune::Continuous, Some(Minbottle::PAPER));
    let pruned: Vec<Dense> = iterations
        .iter()
        .flat_map(|i| &i.pruned)
        .map(|(e, _)| dense(&smelter, &e.marking))
        .collect();
    assert_eq!(shape(SMELTER, Prune::Continuous).0, [1, 2, 2, 2, 2, 2]);
    assert_eq!(pruned, [[6, 2], [7, 1], [8, 0]]);
    assert!(iterations.iter().any(|iteration| !iteration.removed.is_empty()));
    assert_eq!(outcome.verdict(), Verdict::Unsafe);
}

#[test]
fn the_buffer_prunes_a_second_producer_twice() {
    let buffer = include_str!("../../www/gallery/buffer.petri");
    assert_eq!(
        shape(buffer, Prune::Continuous),
        (vec![1; 7], vec![0, 0, 1, 0, 1, 0, 0], Verdict::Unsafe)
    );
}

#[test]
fn weights_found_after_a_trap_step_are_not_reused() {
    let text = "2 a -> a + b\nb -> c\ninit: a = 2\ntarget: b >= 2\ntarget: c >= 1";
    let (added, pruned, verdict) = shape(text, Prune::Continuous);
    assert_eq!((added[0], pruned[0], verdict), (1, 1, Verdict::Unsafe));

    // Here the refutation ends with weights, which hold only once t2 is dropped.
    let text = "s -> x\nx -> x + b\nb -> c\ninit: s = 1\ntarget: s, b\ntarget: c >= 1";
    let (added, pruned, verdict) = shape(text, Prune::Continuous);
    assert_eq!((added[0], pruned[0], verdict), (1, 1, Verdict::Unsafe));
}

#[test]
fn a_witness_says_how_many_processes_it_needs() {
    let broken = problem(include_str!("../../www/gallery/broken-mutex.petri"));
    let (_, outcome) = trace(&broken, Prune::Continuous, None);
    assert!(
        words::verdict(
            &broken,
            &petricover::internal::net::Target::Cover(Vec::new()),
            &outcome,
            99
        )
        .ends_with("starting with idle = 2.")
    );
}

#[test]
fn an_overflow_ends_the_search_as_unknown() {
    let (_, outcome) =
        trace(&problem("4294967295 a -> b\ninit: a >= 1\ntarget: b >= 2"), Prune::Continuous, None);
    assert_eq!(outcome.finding, Finding::Stopped(Stop::Overflow));
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn algorithms_1_and_3_agree_under_every_option_and_witnesses_replay(problem in problems()) {
        let expected = trace(&problem, Prune::None, None).1.verdict();
        prop_assert_ne!(expected, Verdict::Unknown);
        for (prune, minbottle) in TESTS.into_iter().flat_map(|prune| [None, bottle(1, 1000), bottle(10, 5)].map(|b| (prune, b))) {
            let (_, outcome) = trace(&problem, prune, minbottle);
            prop_assert_eq!(outcome.verdict(), expected, "{:?} {:?} {:?}", prune, minbottle, outcome);
            prop_assert!(outcome.witness().is_none_or(|witness| naive::replays(&problem, witness)));
        }
    }

    #[test]
    fn on_bounded_nets_the_verdict_is_that_of_listing_all_states_and_nothing_coverable_is_pruned(problem in bounded_problems()) {
        let states = naive::reachable(&problem);
        let is_coverable = |marking| states.iter().any(|state| at_least(state, &dense(&problem, marking)));
        let expected = if problem.targets.iter().any(is_coverable) { Verdict::Unsafe } else { Verdict::Safe };
        for prune in TESTS {
            let (iterations, outcome) = trace(&problem, prune, Some(Minbottle::PAPER));
            prop_assert_eq!(outcome.verdict(), expected);
            let mut pruned = iterations.iter().flat_map(|iteration| &iteration.pruned);
            prop_assert!(pruned.all(|(e, _)| !states.iter().any(|state| at_least(state, &dense(&problem, &e.marking)))));
        }
    }

    #[test]
    fn every_pruned_marking_has_a_refutation_that_checks_when_shrunk(problem in problems()) {
        for prune in &TESTS[1..] {
            let mut search = search(&problem, *prune, None);
            search.finish(Limits::default()).unwrap();
            for (element, reason) in search.take_iterations().into_iter().flat_map(|iteration| iteration.pruned) {
                let goal = Goal::cover(&element.marking);
                let steps = shrink(&problem.relaxed(), &goal, &search.pruner().refutation(reason.unwrap()));
                prop_assert_eq!(check_refutation(&Frame::new(&problem.relaxed()), &goal, &steps), Ok(()));
            }
        }
    }

    #[test]
    fn the_iterations_do_not_depend_on_where_the_search_yields(problem in problems()) {
        let mut stepped = search(&problem, Prune::Continuous, bottle(1, 2));
        while stepped.advance(0, Limits::default()).unwrap().is_none() {}
        prop_assert_eq!(stepped.take_iterations(), trace(&problem, Prune::Continuous, bottle(1, 2)).0);
    }

    #[test]
    fn the_minimal_markings_of_a_list_are_those_above_no_other(rows in prop::collection::vec([0..9u32, 0..9, 0..9], 0..300), floor in 0..14u32) {
        let rows = rows.iter().filter(|row| row.iter().sum::<u32>() >= floor);
        let widen = |row: &[u32; 3]| row.map(i64::from).to_vec();
        let mut unmet = naive::minimal(&rows.clone().map(widen).collect());
        let wanted: Vec<_> = rows.clone().filter(|row| unmet.remove(&widen(row))).collect();
        let found = minimal(rows.map(|row| marking_of(row)).collect());
        prop_assert_eq!(found, wanted.iter().map(|row| marking_of(*row)).collect::<Vec<_>>());
    }

    #[test]
    fn each_iteration_is_a_literal_pass_of_the_papers_loop(problem in tiny_problems(), has_bottle: bool) {
        let minbottle = bottle(1, 3).filter(|_| has_bottle);
        let set = |all: &[Element]| all.iter().map(|e| dense(&problem, &e.marking)).collect::<BTreeSet<_>>();
        let passes = |m: &Dense| {
            let counts: Vec<u32> = m.iter().map(|&n| n as u32).collect();
            naive::algorithm_2(&problem, &Goal::cover(&marking_of(&counts)))
        };
        let (mut basis, mut met) = (BTreeSet::new(), BTreeSet::new());
        for (number, iteration) in trace(&problem, Prune::Continuous, minbottle).0.iter().enumerate().take(6) {
            let all = if number == 0 { problem.targets.iter().map(|t| dense(&problem, t)).collect() } else { naive::candidates(&problem, &basis) };
            let (kept, refuted): (BTreeSet<_>, BTreeSet<_>) = all.into_iter().partition(passes);
            let pruned: Vec<Element> = iteration.pruned.iter().map(|entry| entry.0.clone()).collect();
            let (added, deferred) = (set(&iteration.added), set(&iteration.deferred));
            prop_assert_eq!(set(&pruned), &refuted - &met);
            prop_assert_eq!(&added | &deferred, kept.clone());
            prop_assert_eq!(added.len(), if has_bottle && number > 0 { kept.len().min(1 + kept.len() / 3) } else { kept.len() });
            let total = |m: &Dense| m.iter().sum::<i64>();
            prop_assert!(added.iter().all(|a| deferred.iter().all(|d| total(a) <= total(d))));
            let next = naive::minimal(&(&basis | &added));
            prop_assert_eq!(set(&iteration.removed), &basis - &next);
            (basis, met) = (next, &met | &refuted);
        }
    }
}
