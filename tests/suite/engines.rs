//! `auto`, its engines one by one, and bounds.

use crate::problem;
use crate::support::naive;
use crate::support::random::{bounded_problems, config, problems};
use petricover::internal::analysis::{Bound, BoundSearch};
use petricover::internal::certificate::json;
use petricover::internal::limits::{Limits, Resumable, Stop};
use petricover::internal::net::Target;
use petricover::internal::net::{Marking, PlaceId, Problem};
use petricover::internal::portfolio::{Portfolio, SharedSystem};
use petricover::internal::search::{Backward, Engine, Finding, Minbottle, Outcome, Prune, Pruner};
use petricover::{Algorithm, Verdict};
use proptest::prelude::*;
use std::sync::Arc;
use std::time::Duration;

pub fn solve(problem: &Problem, algorithm: Algorithm) -> Outcome {
    solve_within(Arc::new(problem.clone()), algorithm, Limits::default())
}

/// By these engines for coverability alone.
pub fn solve_by(problem: &Problem, engines: &[Engine], limits: Limits) -> Outcome {
    let (shared, target) = (SharedSystem::new(problem), Target::Cover(problem.targets.clone()));
    Outcome::of(Portfolio::for_coverability(&shared, target).only(engines).finish(limits))
}

fn solve_within(problem: Arc<Problem>, algorithm: Algorithm, limits: Limits) -> Outcome {
    match algorithm {
        Algorithm::Auto => {
            let target = Target::Cover(problem.targets.clone());
            Outcome::of(Portfolio::new(&SharedSystem::new(&problem), target).finish(limits))
        }
        Algorithm::Forward => solve_by(&problem, &[Engine::Forward], limits),
        Algorithm::Backward => {
            Outcome::of(Backward::new(problem, Pruner::None, None).finish(limits))
        }
        Algorithm::QCover => {
            let pruner = Pruner::new(&problem, Prune::Continuous);
            Outcome::of(Backward::new(problem, pruner, Some(Minbottle::PAPER)).finish(limits))
        }
        other => panic!("{other:?} is not tested"),
    }
}

fn bound(problem: &Problem, places: &[u32]) -> Bound {
    let places: Vec<PlaceId> = places.iter().copied().map(PlaceId).collect();
    let mut search = BoundSearch::new(&SharedSystem::new(problem), &places).unwrap();
    search.finish(Limits::default()).unwrap_or_else(|stop| search.give_up(stop))
}

#[test]
fn a_billion_tokens_come_with_a_short_witness() {
    let pumped = "a -> b\nb -> a + coin\ninit: a = 1\ntarget: coin >= 1000000000";
    let nested = "a -> b\nb -> a + x\na -> c\nc + 3 x -> d\nd -> c + y\ninit: a = 1\ntarget: y >= 1000000000";
    let moved = "a -> b\nb -> c\ninit: a = 1000000000\ntarget: c >= 1000000000";
    for (text, algorithm) in [
        (pumped, Algorithm::Auto),
        (pumped, Algorithm::Forward),
        (nested, Algorithm::Auto),
        (moved, Algorithm::Auto),
    ] {
        let problem = problem(text);
        let witness =
            json::witness(&problem.net, solve(&problem, algorithm).witness().expect(text))
                .to_string();
        assert!(witness.contains("repeat") && witness.len() < 250, "{witness}");
    }
}

#[test]
fn pairs_refute_what_q_coverability_cannot() {
    let problem = problem("2 a -> b\ninit: a = 1\nb -> 2 b\ntarget: b");
    assert_eq!(solve(&problem, Algorithm::QCover).engine(), Some(Engine::PrunedBackward));
    let outcome = solve_by(&problem, &[Engine::Pairs, Engine::BestFirst], Limits::default());
    assert_eq!((outcome.verdict(), outcome.engine()), (Verdict::Safe, Some(Engine::Pairs)));
}

#[test]
fn pairs_that_outgrow_the_memory_give_way_to_the_other_engines() {
    // One token on a ring of 2000 places: the table takes 500 kB, and several turns to fill.
    let ring: String = (0..2000).map(|at| format!("p{at} -> p{}\n", (at + 1) % 2000)).collect();
    let problem = Arc::new(problem(&format!("{ring}init: p0 = 1\ntarget: p0 >= 2")));
    let within = |memory| {
        let (team, limits) =
            ([Engine::Pairs, Engine::BestFirst], Limits { memory, deadline: None });
        let outcome = solve_by(&problem, &team, limits);
        (outcome.verdict(), outcome.engine().unwrap())
    };
    assert_eq!(within(1_000_000), (Verdict::Safe, Engine::Pairs));
    assert_eq!(within(300_000), (Verdict::Safe, Engine::UpFront));
}

#[test]
fn limits_end_every_algorithm_as_unknown() {
    let hard = Arc::new(problem(crate::ENDLESS));
    for algorithm in [Algorithm::Auto, Algorithm::QCover, Algorithm::Backward, Algorithm::Forward] {
        let stop = |limits| solve_within(Arc::clone(&hard), algorithm, limits).finding;
        assert_eq!(
            stop(Limits { memory: 200_000, deadline: None }),
            Finding::Stopped(Stop::Memory),
            "{algorithm:?}"
        );
        assert_eq!(
            stop(Limits::default().within(Duration::ZERO)),
            Finding::Stopped(Stop::Timeout),
            "{algorithm:?}"
        );
    }
}

#[test]
fn bounds_are_finite_infinite_or_too_large_to_say() {
    assert_eq!(bound(&problem(crate::FERRY), &[2]), Bound::Exactly(4));
    assert_eq!(bound(&problem(crate::FERRY), &[0, 2]), Bound::Exactly(5));
    assert!(matches!(bound(&problem(crate::MUTEX), &[0]), Bound::Unbounded(_)));
    assert!(matches!(
        bound(&problem("a -> b\nb -> a + c\ninit: a = 1"), &[2]),
        Bound::Unbounded(_)
    ));
    assert_eq!(
        bound(&problem("a -> 3 b\ninit: a = 1000000000"), &[1]),
        Bound::Exactly(3_000_000_000)
    );
    assert!(matches!(
        bound(&problem("a -> 4000000000 b\ninit: a = 2"), &[1]),
        Bound::Unknown { stop: Stop::Overflow, .. }
    ));
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn every_engine_on_the_reduced_net_agrees_with_algorithm_1(problem in prop_oneof![problems(), bounded_problems()]) {
        let expected = solve(&problem, Algorithm::Backward).verdict();
        let teams: [&[Engine]; 3] = [&[Engine::Forward], &[Engine::BestFirst], &[Engine::Pairs, Engine::BestFirst]];
        let alone = teams.into_iter().map(|team| solve_by(&problem, team, Limits::default()));
        for outcome in alone.chain([solve(&problem, Algorithm::Auto)]) {
            prop_assert_eq!(outcome.verdict(), expected, "{:?}", outcome);
            prop_assert!(outcome.witness().is_none_or(|witness| naive::replays(&problem, witness)));
        }
    }

    #[test]
    fn a_bound_is_the_most_that_any_state_holds(problem in bounded_problems()) {
        let most = naive::reachable(&problem).iter().map(|state| state[0] + state[1]).max().unwrap();
        prop_assert_eq!(bound(&problem, &[0, 1]), Bound::Exactly(most as u32));
    }

    #[test]
    fn a_place_called_unbounded_can_hold_a_thousand_tokens(problem in problems()) {
        let covers = |count| solve(&Problem { targets: vec![Marking::join(vec![(PlaceId(0), count)])], ..problem.clone() }, Algorithm::Auto).verdict();
        match bound(&problem, &[0]) {
            Bound::Unbounded(_) => prop_assert_eq!(covers(1000), Verdict::Unsafe),
            Bound::Exactly(most) => prop_assert_eq!([most, most + 1].map(covers), [Verdict::Unsafe, Verdict::Safe]),
            unknown => prop_assert!(false, "{:?}", unknown),
        }
    }
}
