//! Algorithm 2, the weaker tests, and the Q-coverable region.

use crate::support::naive;
use crate::support::random::{
    config, huge_problems, marking_of, problems, tiny_problems, with_halves,
};
use crate::{FERRY, FIGURE_1, SMELTER, problem};
use dashu_ratio::RBig;
use petricover::internal::certificate::Step;
use petricover::internal::continuous::{Oracle, Test, decide, region, short_sequence, shrink};
use petricover::internal::format::{Names, petri};
use petricover::internal::limits::Limits;
use petricover::internal::net::{Goal, Marking, PlaceId, Problem};
use petricover::internal::report::{explain_evidence, explain_steps};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::cell::Cell;

pub const TESTS: [Test; 3] = [Test::Inequation, Test::Traps, Test::Continuous];

pub fn holds(problem: &Problem, goal: &Goal, test: Test) -> bool {
    let plain = problem.system.relaxed();
    let problem = &if goal.exact { plain.with_hidden_supplies() } else { plain };
    decide(&problem.relaxed(), goal, test, &Limits::default()).unwrap().evidence.is_some()
}

pub fn goal_of(halves: &[u32], exact: bool) -> Goal {
    Goal::new(
        halves
            .iter()
            .zip(0..)
            .map(|(&n, place)| (PlaceId(place), RBig::from(n) / RBig::from(2)))
            .collect(),
        exact,
    )
}

/// Whether each test passes the marking, weakest first.
fn passes(text: &str, marking: &str, exact: bool) -> [bool; 3] {
    let problem = problem(text);
    let goal = petri::read_goal(marking, &Names::new(&problem.net), exact).unwrap();
    TESTS.map(|test| holds(&problem, &goal, test))
}

fn why(text: &str, marking: &str) -> Vec<String> {
    let (problem, limits) = (problem(text), Limits::default());
    let goal = petri::read_goal(marking, &Names::new(&problem.net), false).unwrap();
    let answer = decide(&problem.relaxed(), &goal, Test::Continuous, &limits).unwrap();
    match answer.evidence {
        Some(evidence) => {
            vec![explain_evidence(&problem.relaxed(), &goal, &evidence, &limits).text]
        }
        None => explain_steps(
            &problem.relaxed(),
            &goal,
            &shrink(&problem.relaxed(), &goal, &answer.steps),
        )
        .into_iter()
        .map(|s| s.text)
        .collect(),
    }
}

#[test]
fn figure_1_solves_the_state_equation_and_is_not_q_reachable() {
    assert_eq!(passes(FIGURE_1, "p1 = 1", true), [true, true, false]);
    assert_eq!(passes(FIGURE_1, "p1 >= 1", false), [true, true, false]);
    assert_eq!(passes(FIGURE_1, "p1 >= 1/2", false), [true; 3]);
    assert_eq!(passes(FIGURE_1, "p1 >= 0.999999999999", false), [true; 3]);
}

#[test]
fn a_trap_refutes_what_no_sum_does() {
    let text = "2 a -> a + b\ninit: a = 1";
    assert_eq!(passes(text, "b", false), [true, false, false]);
    let problem = problem(text);
    let steps = decide(
        &problem.relaxed(),
        &Goal::cover(&marking_of(&[0, 1])),
        Test::Continuous,
        &Limits::default(),
    )
    .unwrap()
    .steps;
    assert_eq!(steps.last(), Some(&Step::MarkedTrap(vec![PlaceId(0)])));
}

#[test]
fn a_siphon_refutes_what_no_trap_does() {
    assert_eq!(passes("key -> key + open", "open", false), [true, true, false]);
}

#[test]
fn a_difference_of_one_in_a_billion_decides() {
    let text = "1000000007 a -> 1000000006 b\n999999937 b -> 999999937 c\ninit: a = 1000000007";
    assert_eq!(passes(text, "c >= 1000000006", false), [true; 3]);
    assert_eq!(passes(text, "c >= 1000000007", false), [false; 3]);
}

#[test]
fn refutations_and_evidence_read_as_sentences() {
    assert_eq!(
        why(FERRY, "2 boat_w"),
        ["boat_w + boat_e starts at 1 and never grows, but this marking needs 2."]
    );
    assert_eq!(why(FIGURE_1, "1/2 p1"), ["From the start, firing t1 × 1/2 covers it."]);
    let siphon = why("turn: key -> key + open\nx -> y\ny -> x", "open");
    assert_eq!(
        siphon[0],
        "key starts empty, and nothing can put the first token there (a siphon), so turn can never fire."
    );
}

#[test]
fn the_region_has_exact_vertices_and_knows_its_excluded_edges() {
    let outline = |text: &str| {
        let found = region(
            &problem(text).relaxed(),
            &Marking::default(),
            [PlaceId(0), PlaceId(1)],
            [20, 20],
            &Limits::default(),
        )
        .unwrap();
        (
            found
                .vertices
                .iter()
                .map(|([x, y], is_in)| format!("{x} {y} {is_in}"))
                .collect::<Vec<_>>(),
            found.edges,
        )
    };
    assert_eq!(outline(SMELTER), (vec!["0 7 true".into(), "7 0 true".into()], vec![true]));
    assert_eq!(outline(FIGURE_1), (vec!["0 1 false".into(), "1 0 true".into()], vec![true]));
    assert_eq!(outline("3 a -> 2 b\ninit: a = 4").0, ["0 8/3 true", "4 0 true"]);
    assert_eq!(outline("places: a, b\n2 c -> c + a\n2 c -> c + b\ninit: c = 1").1, [false]);
}

#[test]
fn a_fractional_sequence_can_be_fired_and_covers_its_goal() {
    let with_firings = Cell::new(0);
    let result =
        TestRunner::new(config(800)).run(&with_halves(problems()), |(problem, markings)| {
            let (goal, limits) = (goal_of(&markings[0], false), Limits::default());
            let evidence =
                decide(&problem.relaxed(), &goal, Test::Continuous, &limits).unwrap().evidence;
            let Some(run) = evidence
                .and_then(|evidence| short_sequence(&problem.relaxed(), &goal, &evidence, &limits))
            else {
                return Ok(());
            };
            with_firings.set(with_firings.get() + u32::from(!run.is_empty()));
            let mut tokens: Vec<RBig> = problem
                .initial
                .iter()
                .map(|s| RBig::from(if s.at_least { 1 << 30 } else { s.tokens }))
                .collect();
            for (id, amount) in run {
                let transition = problem.net.transition(id);
                transition
                    .pre()
                    .iter()
                    .for_each(|&(p, n)| tokens[p.index()] -= &amount * RBig::from(n));
                prop_assert!(tokens.iter().all(|count| *count >= RBig::ZERO));
                transition
                    .post()
                    .iter()
                    .for_each(|&(p, n)| tokens[p.index()] += &amount * RBig::from(n));
            }
            prop_assert!(goal.places().all(|place| tokens[place.index()] >= goal.count(place)));
            Ok(())
        });
    result.unwrap();
    assert!(with_firings.get() >= 80, "{with_firings:?}");
}

proptest! {
    #![proptest_config(config(800))]

    #[test]
    fn covering_and_reaching_agree_with_a_literal_algorithm_2((problem, markings) in with_halves(tiny_problems())) {
        for goal in markings.iter().flat_map(|halves| [false, true].map(|exact| goal_of(halves, exact))) {
            prop_assert_eq!(holds(&problem, &goal, Test::Continuous), naive::algorithm_2(&problem, &goal), "{:?}", goal);
        }
    }

    #[test]
    fn weights_near_a_billion_change_nothing(problem in huge_problems()) {
        for goal in problem.targets.iter().map(|target| Goal::cover(target)) {
            prop_assert_eq!(holds(&problem, &goal, Test::Continuous), naive::algorithm_2(&problem, &goal));
        }
    }

    #[test]
    fn each_test_refutes_at_least_what_the_weaker_one_does((problem, markings) in with_halves(problems())) {
        for goal in markings.iter().flat_map(|halves| [false, true].map(|exact| goal_of(halves, exact))) {
            let passes = TESTS.map(|test| holds(&problem, &goal, test));
            prop_assert!(passes.is_sorted_by(|weaker, stronger| weaker >= stronger), "{:?} {:?}", passes, goal);
        }
    }

    #[test]
    fn what_the_oracle_remembers_changes_no_answer((problem, markings) in with_halves(problems())) {
        for test in TESTS {
            let mut oracle = Oracle::new(problem.system.relaxed(), test);
            let halved = markings.iter().map(|counts| counts.iter().map(|n| n / 2).collect());
            for marking in markings.iter().cloned().chain(halved).map(|counts: Vec<u32>| marking_of(&counts)) {
                let passes = oracle.refute(&marking, &Limits::default()).unwrap().is_none();
                prop_assert_eq!(passes, holds(&problem, &Goal::cover(&marking), test));
            }
        }
    }

    #[test]
    fn the_region_holds_the_q_coverable_points_and_no_point_outside_its_closure((problem, markings) in with_halves(tiny_problems())) {
        let found = region(&problem.relaxed(), &Marking::default(), [PlaceId(0), PlaceId(1)], [9, 9], &Limits::default()).unwrap();
        for halves in &markings {
            let goal = goal_of(&halves[..2], false);
            let [x, y] = [0, 1].map(|place| goal.count(PlaceId(place)));
            let corners: Vec<&[RBig; 2]> = found.vertices.iter().map(|vertex| &vertex.0).collect();
            let sides = corners.windows(2).map(|e| (&e[0][1] - &e[1][1]) * (&x - &e[0][0]) + (&e[1][0] - &e[0][0]) * (&y - &e[0][1]));
            let outside = sides.chain([&y - &corners[0][1], &x - &corners[corners.len() - 1][0]]).max().unwrap();
            if !outside.is_zero() {
                prop_assert_eq!(outside < RBig::ZERO, holds(&problem, &goal, Test::Continuous));
            }
        }
    }
}
