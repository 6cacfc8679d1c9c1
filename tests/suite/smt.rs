//! The formula, against z3 and cvc5.

use crate::continuous::{goal_of, holds};
use crate::engines::solve;
use crate::support::process::{petricover, run};
use crate::support::random::{config, problems, with_halves};
use crate::support::shared::has_program;
use crate::{FERRY, FIGURE_1, MUTEX, assert_mentions, problem};
use petricover::Algorithm;
use petricover::internal::continuous::Test;
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::net::Goal;
use petricover::internal::search::{Backward, Prune, Pruner};
use petricover::internal::smt;
use petricover::internal::smt::{Counts, Solver, inclusion_script, reach_script};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::process::Command;
use std::sync::Arc;

const SOLVERS: [&[&str]; 2] = [&["z3", "-in"], &["cvc5", "--lang=smt2", "--strict-parsing"]];

fn cover_script(problem: &petricover::internal::net::Problem, counts: Counts) -> String {
    let goals: Vec<Goal> = problem.targets.iter().map(|target| Goal::cover(target)).collect();
    smt::cover_script(&problem.relaxed(), &goals, counts)
}

fn is_satisfiable(solver: &[&str], script: &str) -> bool {
    let answer = run(Command::new(solver[0]).args(&solver[1..]), script);
    assert!(
        ["sat\n", "unsat\n"].contains(&&*answer.out) && answer.err.is_empty(),
        "{}{}\n{script}",
        answer.out,
        answer.err
    );
    answer.out == "sat\n"
}

#[test]
fn z3_agrees_with_algorithm_2_for_covering_and_for_reaching() {
    if !has_program("z3") {
        return;
    }
    let outcome =
        TestRunner::new(config(150)).run(&with_halves(problems()), |(problem, markings)| {
            let covers = problem
                .targets
                .iter()
                .any(|target| holds(&problem, &Goal::cover(target), Test::Continuous));
            let goals = markings.iter().map(|halves| goal_of(halves, true));
            let (mut expected, mut scripts) =
                (vec![covers], vec![cover_script(&problem, Counts::Rational)]);
            for goal in goals {
                expected.push(holds(&problem, &goal, Test::Continuous));
                scripts.push(reach_script(&problem.relaxed(), &goal, Counts::Rational));
            }
            let answers = run(Command::new("z3").arg("-in"), &scripts.join("(reset)\n")).out;
            prop_assert_eq!(
                answers.lines().collect::<Vec<_>>(),
                expected.iter().map(|&yes| if yes { "sat" } else { "unsat" }).collect::<Vec<_>>()
            );
            Ok(())
        });
    outcome.unwrap();
}

#[test]
fn the_solver_driven_search_has_the_iterations_of_the_builtin_one() {
    if !has_program("z3") {
        return;
    }
    let outcome = TestRunner::new(config(60)).run(&problems(), |problem| {
        let (problem, limits) = (Arc::new(problem), Limits::default());
        let solver = |counts| {
            Pruner::with_solver(
                &problem,
                Solver::start(&["z3".into()], &problem.relaxed(), counts, &limits).unwrap(),
            )
        };
        let [builtin, rational, integer] = [
            Pruner::new(&problem, Prune::Continuous),
            solver(Counts::Rational),
            solver(Counts::Integer),
        ]
        .map(|pruner| {
            let mut search = Backward::new(Arc::clone(&problem), pruner, None);
            (search.finish(limits).unwrap().verdict(), search.tallies().to_vec())
        });
        prop_assert_eq!(&rational, &builtin);
        prop_assert_eq!(integer.0, solve(&problem, Algorithm::Backward).verdict());
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn whole_firing_counts_refute_the_ferry_and_rational_ones_do_not() {
    for solver in SOLVERS.into_iter().filter(|solver| has_program(solver[0])) {
        assert!(is_satisfiable(solver, &petricover("smt -", FERRY).out));
        assert!(!is_satisfiable(solver, &petricover("smt - --integer", FERRY).out));
        assert!(!is_satisfiable(solver, &petricover("smt - --reach 'p1 = 1'", FIGURE_1).out));
    }
}

#[test]
fn both_solvers_accept_any_names_and_degenerate_nets() {
    let awkward = "\"a|b\": \"x0\" + \"(assert false)\" -> \"名\\\\\" + y0\ninit: x0 >= 1, \"(assert false)\" = 1\ntarget: y0";
    for solver in SOLVERS.into_iter().filter(|solver| has_program(solver[0])) {
        for (text, is_coverable) in [
            (awkward, true),
            ("target: true", true),
            ("->\nplaces: a\ntarget: a", false),
            ("-> a\ntarget: false", false),
        ] {
            assert_eq!(
                is_satisfiable(solver, &cover_script(&problem(text), Counts::Rational)),
                is_coverable,
                "{text}"
            );
        }
    }
}

#[test]
fn inclusion_is_right_in_both_directions() {
    let pairs = [
        ("a -> b\ninit: a = 1", "b -> \na -> b\ninit: a = 1", [true, false]),
        ("2 a -> 2 b\ninit: a = 1", "a -> b\ninit: a = 1", [true, true]),
        // They differ in the one marking that the first can only approach.
        ("2 a -> a + b\ninit: a = 1", "a -> b\ninit: a = 1", [true, false]),
        ("a -> b\ninit: a = 1", "a -> 2 b\ninit: a = 1", [false, false]),
        ("a -> b\ninit: a = 2", "a -> b\ninit: a >= 1", [true, false]),
    ];
    for solver in SOLVERS.into_iter().filter(|solver| has_program(solver[0])) {
        for (first, second, expected) in pairs {
            let is_included = |inner, outer| {
                !is_satisfiable(
                    solver,
                    &inclusion_script(&problem(inner).relaxed(), &problem(outer).relaxed())
                        .unwrap(),
                )
            };
            assert_eq!(
                [is_included(first, second), is_included(second, first)],
                expected,
                "{first} / {second}"
            );
        }
    }
    assert_mentions(
        &inclusion_script(&problem("a -> b").relaxed(), &problem("a -> c").relaxed())
            .unwrap_err()
            .message,
        &["same places", "`b`"],
    );
}

#[test]
fn the_formula_grows_in_proportion_to_the_arcs() {
    // Each transition also uses one shared place, which would show a quadratic encoding.
    let size = |transitions: usize| {
        let net: String =
            (0..transitions).map(|n| format!("hub + p{n} -> hub + p{}\n", n + 1)).collect();
        cover_script(&problem(&format!("{net}target: p1")), Counts::Rational)
            .split_whitespace()
            .count()
    };
    assert_eq!(size(1_000) - size(100), 10 * (size(100) - size(10)));
}

#[test]
fn a_safe_that_rests_on_the_solver_is_uncertified() {
    for solver in ["z3 -in", "cvc5"]
        .into_iter()
        .filter(|command| has_program(command.split(' ').next().unwrap()))
    {
        let check =
            |net| petricover(&format!("check - --smt-solver '{solver}' --json"), net).json();
        assert_eq!(
            (&check(FERRY)["verdict"], &check(FERRY)["certified"]),
            (&"safe".into(), &false.into())
        );
        assert_eq!(check(MUTEX)["certified"], true);
        assert_eq!(check(crate::SMELTER)["verdict"], "unsafe");
    }
}

#[cfg(unix)]
#[test]
fn a_solver_that_fails_is_an_error_and_one_that_does_not_know_keeps_the_marking() {
    let with = |command: &str| {
        petricover(
            &format!(
                "trace - --counts --json --timeout 20 --smt-solver {}",
                shlex::try_quote(command).unwrap()
            ),
            FERRY,
        )
    };
    let answering = |script: &str| {
        format!("sh -c 'while read l; do case $l in *check-sat*) {script};; esac; done'")
    };
    for (command, cause) in [
        ("no-such-solver".into(), "cannot start"),
        (answering("echo sat; exit"), "ended without an answer"),
        (answering("echo oops"), "oops"),
    ] {
        let failed = with(&command);
        assert_eq!(failed.status, 2);
        assert_mentions(&failed.err, &[cause]);
    }
    let unsure = with(&answering("echo unknown")).json();
    assert!(unsure["counts"].as_array().unwrap().iter().all(|iteration| iteration["pruned"] == 0));
    assert_eq!((&unsure["verdict"], &unsure["certified"]), (&"safe".into(), &true.into()));
}
