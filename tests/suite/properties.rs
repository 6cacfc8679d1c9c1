//! Properties against brute force, with the graph and without it.

use crate::document;
use crate::support::naive::{Dense, at_least, dense, reachable};
use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config, marking_of, problems};
use petricover::Property::{self, *};
use petricover::internal::analysis::{Argument, Facts, Firability, Grounds, PlaceBound, Survey};
use petricover::internal::certificate::{Leg, Pump};
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::net::{Initial, Name, Net, Problem, System, Transition, TransitionId};
use petricover::internal::portfolio::SharedSystem;
use petricover::internal::report::properties::Account;
use proptest::collection::vec;
use proptest::prelude::*;
use std::collections::BTreeSet;

pub const STORY: &str = "t1: p1 -> p2 + p3\nt2: p2 -> p1\nt3: 2 p3 -> p4\ninit: (1,0,0,0)";
const BEHAVIOUR: [Property; 6] = [Bounded, OneSafe, DeadlockFree, QuasiLive, Live, Reversible];

fn survey(system: &System) -> Survey {
    Survey::new(&SharedSystem::new(system))
}

fn without_graph(system: &System) -> Survey {
    Survey::without_graph(&SharedSystem::new(system))
}

/// Whether it has more to do.
fn turn(survey: &mut Survey) -> bool {
    survey.advance(0, Limits::default()).unwrap().is_none()
}

/// What a survey has found after so many turns.
fn after_turns(mut survey: Survey, turns: usize) -> Facts {
    (0..turns).all(|_| turn(&mut survey));
    assert_eq!(survey.facts().stop, None);
    survey.facts().clone()
}

fn from(problem: &Problem, start: &Dense) -> Problem {
    let initial = start.iter().map(|&n| Initial { tokens: n as u32, at_least: false });
    Problem::new(problem.net.clone(), initial.collect(), Vec::new())
}

fn start(problem: &Problem) -> Dense {
    problem.initial.iter().map(|start| start.tokens.into()).collect()
}

fn enables(problem: &Problem, marking: &Dense, id: TransitionId) -> bool {
    at_least(marking, &dense(problem, problem.net.transition(id).pre()))
}

fn ever_enabled(problem: &Problem, markings: &BTreeSet<Dense>) -> Vec<bool> {
    problem
        .net
        .transition_ids()
        .map(|id| markings.iter().any(|m| enables(problem, m, id)))
        .collect()
}

/// Each of `BEHAVIOUR`, by its definition, on a bounded net.
fn by_definition(problem: &Problem) -> [bool; 6] {
    let all = reachable(problem);
    let futures: Vec<_> = all.iter().map(|marking| reachable(&from(problem, marking))).collect();
    [
        true,
        all.iter().flatten().all(|&count| count <= 1),
        all.iter().all(|m| problem.net.transition_ids().any(|id| enables(problem, m, id))),
        !ever_enabled(problem, &all).contains(&false),
        futures.iter().all(|future| !ever_enabled(problem, future).contains(&false)),
        futures.iter().all(|future| future.contains(&start(problem))),
    ]
}

/// The markings that can be reached, or the first `most` of them if there are more.
fn explored(problem: &Problem, most: usize) -> (BTreeSet<Dense>, bool) {
    let (mut seen, mut queue) =
        (BTreeSet::new(), std::collections::VecDeque::from([start(problem)]));
    while let Some(marking) = queue.pop_front() {
        if seen.len() == most {
            return (seen, false);
        }
        let enabled = problem.net.transition_ids().filter(|&id| enables(problem, &marking, id));
        for id in enabled.filter(|_| !seen.contains(&marking)) {
            let mut next = marking.clone();
            problem
                .net
                .transition(id)
                .constant_effect()
                .unwrap()
                .iter()
                .for_each(|&(p, by)| next[p.index()] += by);
            queue.push_back(next);
        }
        seen.insert(marking);
    }
    (seen, true)
}

/// Holds each reason that names a run to what is found after that run.
fn assert_reasons(problem: &Problem, facts: &Facts) {
    for property in BEHAVIOUR {
        let Some(run) = Account::of(facts, property).run else { continue };
        let end = run.final_marking(problem).unwrap();
        let end: Dense = end.iter().map(|count| count.try_into().unwrap()).collect();
        let future = explored(&from(problem, &end), 300).0;
        let fires = ever_enabled(problem, &future);
        match &facts.finding(property).unwrap().reason {
            Argument::Crowds(_, place) => assert!(end[place.index()] > 1),
            Argument::Deadlock(_) => assert!(!fires.contains(&true)),
            Argument::Starves(_, starved, _) => {
                assert!(starved.iter().all(|id| !fires[id.index()]))
            }
            Argument::NoReturn(..) => {
                let mut home = vec![0; end.len()];
                run.initial.iter().for_each(|&(place, count)| home[place.index()] = count as i64);
                assert!(!future.contains(&home))
            }
            Argument::Grows(_) => assert_eq!(future.len(), 300),
            other => panic!("{other:?} has no run"),
        }
    }
}

fn net_of(places: usize, arcs: &[(Vec<usize>, Vec<usize>)], tokens: &[u32]) -> Problem {
    let side = |ends: &[usize]| {
        marking_of(
            &(0..places).map(|p| ends.iter().any(|e| e % places == p).into()).collect::<Vec<_>>(),
        )
    };
    let transitions = arcs
        .iter()
        .zip(1..)
        .map(|((pre, post), n)| Transition::new(Name::new(format!("t{n}")), side(pre), side(post)));
    let names = (0..places).map(|n| Name::new(format!("p{n}"))).collect();
    let initial = tokens[..places].iter().map(|&tokens| Initial { tokens, at_least: false });
    Problem::new(Net::new(names, transitions.collect()), initial.collect(), Vec::new())
}

/// No weights, and few arcs: many of these are live, and the theorems apply to many.
fn ordinary_problems() -> impl Strategy<Value = Problem> {
    let side = || prop_oneof![3 => vec(0..60_usize, 1), 1 => vec(0..60_usize, 2)];
    (2..=5_usize, vec((side(), side()), 2..=7), vec(prop_oneof![0..2_u32, 0..3_u32], 5))
        .prop_map(|(places, arcs, tokens)| net_of(places, &arcs, &tokens))
}

/// Places 0 and 1 are the source and the sink.
fn workflows() -> impl Strategy<Value = Problem> {
    let side = |end| vec(prop_oneof![1 => Just(end), 3 => 2..5_usize], 1..=2);
    vec((side(0), side(1)), 0..=3).prop_map(|mut arcs| {
        arcs.extend([(vec![0], vec![2, 3]), (vec![2], vec![4]), (vec![3, 4], vec![1])]);
        net_of(5, &arcs, &[1, 0, 0, 0, 0])
    })
}

/// A workflow that is grown step by step from a sound one. The last kinds of step may spoil it.
fn grown_workflows() -> impl Strategy<Value = Problem> {
    let kind = prop_oneof![8 => 0..4_u8, 3 => 4..8_u8];
    vec((kind, 0..60_usize, 0..60_usize), 1..9).prop_map(|steps| {
        let (mut arcs, mut places) = (vec![(vec![0], vec![2]), (vec![2], vec![1])], 3);
        for (kind, one, other) in steps {
            let (at, inner, fresh) = (one % arcs.len(), 2 + other % (places - 2), places);
            match kind {
                0 | 1 => {
                    let post = std::mem::replace(&mut arcs[at].1, vec![fresh]);
                    arcs.push((vec![fresh], post));
                }
                2 => {
                    let sides = arcs.iter_mut().flat_map(|(pre, post)| [pre, post]);
                    sides.filter(|side| side.contains(&inner)).for_each(|side| side.push(fresh));
                }
                3 => arcs.push(arcs[at].clone()),
                4 => arcs.push((vec![inner], vec![2 + one % (places - 2)])),
                5 => arcs[at].0.push(inner),
                6 => arcs[at].1.push(inner),
                _ => {
                    let taker = other % arcs.len();
                    arcs[at].1.push(fresh);
                    arcs[taker].0.push(fresh);
                }
            }
            places += usize::from(matches!(kind, 0..=2 | 7));
        }
        net_of(places, &arcs, &[[1].as_slice(), &[0; 12]].concat())
    })
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn soundness_without_the_graph_is_that_of_the_graph(
        problem in prop_oneof![1 => workflows(), 5 => grown_workflows()],
    ) {
        let answer = |mut survey: Survey| {
            (0..400).all(|_| survey.facts().is_open(Sound) && turn(&mut survey));
            assert_eq!(survey.facts().stop, None);
            survey.facts().answer(Sound)
        };
        let (by_graph, without) = (answer(survey(&problem)), answer(without_graph(&problem)));
        prop_assert!(by_graph.is_some());
        if survey(&problem).into_facts(Limits::default()).answer(Bounded) == Some(true) {
            prop_assert_eq!(answer(Survey::by_diagram(&SharedSystem::new(&problem))), by_graph);
        }
        prop_assert!(without == by_graph || without.is_none() && !problem.net.is_free_choice());
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn on_a_bounded_net_everything_is_answered_as_by_brute_force(
        problem in prop_oneof![bounded_problems(), ordinary_problems()],
    ) {
        let (all, is_whole) = explored(&problem, 150);
        if !is_whole {
            return Ok(());
        }
        for survey in [survey(&problem), Survey::by_diagram(&SharedSystem::new(&problem))] {
            let facts = survey.into_facts(Limits::default());
            prop_assert_eq!(BEHAVIOUR.map(|it| facts.answer(it)), by_definition(&problem).map(Some));
            let most = |p: usize| PlaceBound::Exactly(all.iter().map(|m| m[p]).max().unwrap() as u32);
            prop_assert_eq!(&facts.bounds, &(0..problem.initial.len()).map(most).collect::<Vec<_>>());
            let fires: Vec<_> = facts.fates.iter().map(|&fate| fate != Firability::Dead).collect();
            prop_assert_eq!(fires, ever_enabled(&problem, &all));
            assert_reasons(&problem, &facts);
        }
    }

    #[test]
    fn with_no_graph_no_answer_is_wrong_and_each_refutation_is_found(
        problem in prop_oneof![bounded_problems(), ordinary_problems()],
    ) {
        if !explored(&problem, 150).1 {
            return Ok(());
        }
        let facts = without_graph(&problem).into_facts(Limits::default());
        for (property, holds) in BEHAVIOUR.into_iter().zip(by_definition(&problem)) {
            let may_be_open = holds && matches!(property, Live | Reversible);
            let answer = facts.answer(property).or(may_be_open.then_some(true));
            prop_assert_eq!(answer, Some(holds), "{:?}", property);
        }
        assert_reasons(&problem, &facts);
    }

    #[test]
    fn what_is_claimed_of_any_net_holds_of_its_first_markings(
        problem in prop_oneof![problems(), ordinary_problems()],
    ) {
        let facts = after_turns(survey(&problem), 60);
        let (some, is_whole) = explored(&problem, 300);
        prop_assert!(facts.answer(Bounded).is_some());
        prop_assert!(!(is_whole && facts.has_one_start()) || facts.answer(Bounded) == Some(true));
        for (id, fires) in problem.net.transition_ids().zip(ever_enabled(&problem, &some)) {
            prop_assert!(!fires || facts.fates[id.index()] == Firability::Fires);
        }
        for marking in some.iter().take(20) {
            let (future, is_whole) = explored(&from(&problem, marking), 100);
            let fires = ever_enabled(&problem, &future);
            prop_assert!(facts.answer(DeadlockFree) != Some(true) || fires.contains(&true));
            prop_assert!(facts.answer(Live) != Some(true) || !is_whole || !fires.contains(&false));
            let returns = !is_whole || future.contains(&start(&problem));
            prop_assert!(facts.answer(Reversible) != Some(true) || returns);
        }
        assert_reasons(&problem, &facts);
    }

    #[test]
    fn soundness_agrees_with_its_definition(problem in workflows()) {
        let (all, is_whole) = explored(&problem, 300);
        let end = vec![0, 1, 0, 0, 0];
        let is_sound = is_whole
            && all.iter().all(|m| reachable(&from(&problem, m)).contains(&end))
            && all.iter().all(|m| m[1] == 0 || *m == end)
            && !ever_enabled(&problem, &all).contains(&false);
        prop_assert_eq!(after_turns(survey(&problem), 5).answer(Sound), Some(is_sound));
    }

    #[test]
    fn no_path_passes_as_a_proof_that_a_bounded_net_is_unbounded(
        problem in bounded_problems(),
        legs in vec(vec(0..7_u32, 1..4), 0..4),
        loops in any::<u8>(),
    ) {
        let id = |&n: &u32| TransitionId(n % problem.net.transitions().len() as u32);
        let leg = |(at, body): (usize, &Vec<u32>)| match loops >> at & 1 {
            0 => Leg::Fire(id(&body[0])),
            _ => Leg::Loop(body.iter().map(id).collect()),
        };
        for place in problem.net.place_ids() {
            let pump = Pump { places: vec![place], path: legs.iter().enumerate().map(leg).collect() };
            prop_assert!(pump.check(&problem).is_err());
        }
    }
}

fn answers(text: &str) -> [Option<bool>; 6] {
    let facts = survey(&document(text).system).into_facts(Limits::default());
    BEHAVIOUR.map(|property| facts.answer(property))
}

#[test]
fn a_coverability_graph_shows_no_deadlock_only_where_the_finite_places_enable_something() {
    assert_eq!(answers(STORY), [false, false, true, true, true, false].map(Some));
    // Each node of this graph has an edge, thanks to an ω that can run out.
    let drains = "fill: a -> a + b\nstop: a -> c\ndrain: b + c -> c\nskip: c + b -> c + d\ninit: a";
    assert_eq!(answers(drains), [false, false, false, true, false, false].map(Some));
}

#[test]
fn with_an_at_least_start_a_property_must_hold_from_each_start() {
    assert_eq!(answers(crate::MUTEX), [false, false, true, true, true, true].map(Some));
    let needs_two = "2 a -> b\nb -> 2 a\ninit: a >= 1";
    assert_eq!(answers(needs_two), [false, false, false, true, false, true].map(Some));
}

#[test]
fn theorems_answer_where_the_graph_is_far_too_large() {
    let ring = (0..30).map(|n| format!("p{n} -> p{}\n", (n + 1) % 30)).collect::<String>();
    let expected = [true, false, true, true, true, true].map(Some);
    assert_eq!(answers(&format!("{ring}init: p0 = 100")), expected);
    assert_eq!(answers(&format!("{ring}p3 -> p9\ninit: p0 = 100")), expected);
}

#[test]
fn dead_transitions_with_different_grounds_are_not_all_called_checked() {
    let text = "for i in 1..20:\n  on[i]: a[i] -> b[i]\n  off[i]: b[i] -> a[i]\n  init: a[i]\n\
                both: a[1] + b[1] -> y\nghost: z -> x";
    let facts = after_turns(without_graph(&document(text).system), 10_000);
    let reason = &facts.finding(QuasiLive).unwrap().reason;
    assert_eq!(*reason, Argument::Dead(Grounds::Various));
}

#[test]
fn a_net_is_live_if_it_drains_into_its_start() {
    let text = "for i in 1..40:\n  ask[i]: idle[i] -> waiting[i]\n  enter[i]: waiting[i] + lock -> busy[i]\n  \
                leave[i]: busy[i] -> idle[i] + lock\n  init: idle[i]\ninit: lock";
    let facts = survey(&document(text).system).into_facts(Limits::default());
    assert_eq!([Live, Reversible].map(|it| facts.answer(it)), [Some(true); 2]);
}

#[test]
fn a_net_is_bounded_if_each_place_is_though_no_sum_shows_it() {
    // With two tokens in `c`, the last transition would add to it for ever.
    let text = "for i in 1..30:\n  a[i] -> b[i]\n  b[i] -> a[i]\n  init: a[i] = 50\nd -> c\n2 c -> 3 c\ninit: d";
    let mut survey = without_graph(&document(text).system);
    while survey.facts().is_open(Bounded) && turn(&mut survey) {}
    assert_eq!(survey.facts().answer(Bounded), Some(true));
}

#[test]
fn a_mutated_certificate_of_growth_passes_for_no_bounded_place() {
    let system = document(STORY).system;
    let Argument::Grows(growth) =
        survey(&system).into_facts(Limits::default()).finding(Bounded).unwrap().reason.clone()
    else {
        panic!()
    };
    let (pump, bounded) = (growth.pump, document(&STORY.replace("t2: p2", "t2: p2 + p3")).system);
    let mut paths = vec![pump.path.clone()];
    for at in 0..pump.path.len() {
        let (before, after) = (&pump.path[..at], &pump.path[at + 1..]);
        paths.push([before, after].concat());
        for id in system.net.transition_ids() {
            for leg in [Leg::Fire(id), Leg::Loop(vec![id]), Leg::Loop(vec![TransitionId(0), id])] {
                paths.push([before, &[leg], after].concat());
            }
        }
    }
    for (path, place) in paths.iter().flat_map(|it| system.net.place_ids().map(move |p| (it, p))) {
        let mutant = Pump { places: vec![place], path: path.clone() };
        assert!(mutant.check(&bounded).is_err());
        assert!(place.index() >= 2 || mutant.check(&system).is_err());
    }
}

#[test]
fn the_command_line_answers_with_reasons_and_says_what_it_leaves_open() {
    let done = petricover("properties - --json", STORY);
    let json = done.json();
    assert_eq!((done.status, &json["live"]["answer"], json.get("sound")), (0, &true.into(), None));
    assert_eq!(
        json["bounded"]["bounds"].to_string(),
        r#"{"p1":1,"p2":1,"p3":"unbounded","p4":"unbounded"}"#
    );
    crate::assert_mentions(&petricover("properties -", STORY).out, &["t1 t2 can be repeated"]);
    let dead = petricover("properties - --init p3 --json", STORY).json();
    assert_eq!(dead["quasi_live"]["dead"].to_string(), r#"["t1","t2","t3"]"#);

    let stopped = petricover("properties - --json --timeout 0", STORY);
    assert_eq!((stopped.status, stopped.json()["live"]["answer"].is_null()), (3, true));
    let interval =
        "vars a b\nrules a >= 1 -> a' = a - 1, b' = b + 1;\ninit a in [1, 3], b = 0\ntarget b >= 2";
    let refused = petricover("properties -", interval);
    assert!(refused.status == 2 && refused.err.contains("interval"), "{}", refused.err);
}

#[test]
fn bound_writes_a_certificate_that_verify_accepts_with_no_target() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.json").display().to_string();
    let bounded = petricover(&format!("bound - p1 --certificate '{path}'"), STORY);
    assert!(bounded.status == 0 && bounded.err.contains("was not written"));
    assert_eq!(petricover(&format!("bound - p4 --certificate '{path}'"), STORY).status, 0);
    let valid = petricover(&format!("verify - '{path}'"), STORY);
    assert_eq!(valid.out, "Valid: the certificate proves that p4 is unbounded.\n");
    assert_eq!(petricover(&format!("verify - '{path}' --init p3"), STORY).status, 1);
}
