//! Prefixes, against the markings that brute force reaches.

use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config, problems};
use crate::support::{naive, shared};
use crate::{assert_mentions, document};
use petricover::internal::limits::{Limits, Resumable, Stop};
use petricover::internal::net::{
    Initial, Marking, Name, Net, PlaceId, Problem, System, Transition,
};
use petricover::internal::search::Graph;
use petricover::internal::search::prefix::{
    Companion, ConditionId, Configuration, Criterion, EventId, Order, Prefix, PrefixSearch, Rank,
    Relation,
};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;
use std::collections::BTreeSet;

/// Like tokens multiply the cuts, so a few random nets have too many to list.
const MOST_EVENTS: usize = 150;
const MOST_CUTS: usize = 5_000;

const PHILOSOPHERS: &str = "param: N = 3
for i in 1..N:
  left[i]: think[i] + fork[i] -> has[i]
  right[i]: has[i] + fork[i % N + 1] -> eat[i]
  done[i]: eat[i] -> think[i] + fork[i] + fork[i % N + 1]
  init: think[i], fork[i]
";

/// Processes of one token each, which move alone or together. They are 1-safe, until `extra`
/// transitions move a token from one place to any other.
fn processes(extra: usize) -> impl Strategy<Value = Problem> {
    const PROCESSES: u32 = 4;
    const STATES: u32 = 3;
    const PLACES: u32 = PROCESSES * STATES;
    let state = || prop_oneof![Just(0), 0..STATES];
    let step = vec((0..PROCESSES, state(), state()), 1..=3);
    (vec(step, 6..16), vec((0..PLACES, 0..PLACES), extra)).prop_map(|(steps, strays)| {
        let tokens =
            |places: Vec<u32>| Marking::join(places.iter().map(|&p| (PlaceId(p), 1)).collect());
        let sides = steps.into_iter().map(|mut moves| {
            moves.sort_by_key(|&(process, ..)| process);
            moves.dedup_by_key(|&mut (process, ..)| process);
            moves.iter().map(|&(own, from, to)| (own * STATES + from, own * STATES + to)).unzip()
        });
        let sides = sides.chain(strays.into_iter().map(|(from, to)| (vec![from], vec![to])));
        let transition = |(n, (pre, post))| {
            Transition::new(Name::new(format!("t{n}")), tokens(pre), tokens(post))
        };
        let names = (0..PLACES).map(|n| Name::new(format!("p{n}"))).collect();
        let start = |place| Initial { tokens: u32::from(place % STATES == 0), at_least: false };
        let net = Net::new(names, sides.enumerate().map(transition).collect());
        Problem::new(net, (0..PLACES).map(start).collect(), Vec::new())
    })
}

fn search(system: &System, order: Order, most: usize) -> (PrefixSearch, Result<(), Stop>) {
    let mut search = PrefixSearch::new(system, order).unwrap();
    search.limit_events(Some(most));
    let ending = search.finish(Limits { memory: 20 << 20, deadline: None });
    (search, ending)
}

type Cut = BTreeSet<ConditionId>;

fn enabled_events<'a>(prefix: &'a Prefix, cut: &'a Cut) -> impl Iterator<Item = EventId> + 'a {
    prefix.event_ids().filter(|&event| prefix.takes(event).iter().all(|input| cut.contains(input)))
}

/// By playing the token game on the prefix itself, and firing no cut-off.
fn cuts(prefix: &Prefix) -> Option<BTreeSet<Cut>> {
    let (mut seen, mut open) = (BTreeSet::new(), vec![prefix.initial().collect::<Cut>()]);
    while let Some(cut) = open.pop() {
        if seen.insert(cut.clone()) {
            for event in
                enabled_events(prefix, &cut).filter(|&e| prefix.event(e).companion.is_none())
            {
                let left = cut.iter().copied().filter(|it| !prefix.takes(event).contains(it));
                open.push(left.chain(prefix.gives(event)).collect());
            }
        }
        if seen.len() > MOST_CUTS {
            return None;
        }
    }
    Some(seen)
}

fn local_marking(prefix: &Prefix, event: EventId) -> Marking {
    prefix.marking(Configuration::local(prefix, event).cut(prefix))
}

/// Returns whether the prefix was small enough to be judged.
fn assert_complete(problem: &Problem, order: Order) -> bool {
    let (search, ending) = search(&problem.system, order, MOST_EVENTS);
    let (net, prefix) = (&problem.net, search.prefix());
    assert!(search.unbounded().is_empty());
    let Some(cuts) = ending.ok().and_then(|()| cuts(prefix)) else { return false };
    let mut markings = BTreeSet::new();
    for cut in &cuts {
        let marking = prefix.marking(cut.iter().copied());
        let is_enabled = |&id: &_| net.transition(id).is_enabled(|place| marking.count(place));
        let events = enabled_events(prefix, cut).map(|event| prefix.event(event).transition);
        let enabled: BTreeSet<_> = net.transition_ids().filter(is_enabled).collect();
        assert_eq!(events.collect::<BTreeSet<_>>(), enabled);
        markings.insert(naive::dense(problem, &marking));
    }
    assert_eq!(markings, naive::reachable(problem));
    let mut distinct = BTreeSet::new();
    for id in prefix.event_ids() {
        let (event, takes) = (prefix.event(id), prefix.takes(id));
        assert!(distinct.insert((event.transition, takes)));
        assert_eq!(&prefix.marking(takes.iter().copied()), net.transition(event.transition).pre());
        assert_eq!(&prefix.marking(prefix.gives(id)), net.transition(event.transition).post());
        assert!(cuts.iter().any(|cut| takes.iter().all(|input| cut.contains(input))));
        match event.companion {
            Some(Companion::Start) => assert_eq!(local_marking(prefix, id), problem.least_start()),
            Some(Companion::Event(first)) => {
                assert_eq!(local_marking(prefix, id), local_marking(prefix, first));
                let [first, own] = [first, id].map(|it| Rank::of(prefix, &prefix.as_candidate(it)));
                assert!(first < own && first.differs_by(&own, search.finest()).is_some());
            }
            None => {}
        }
    }
    let is_safe = markings.iter().flatten().all(|&count| count <= 1);
    if order == Order::Erv {
        assert_eq!(search.finest() == Criterion::Foata, is_safe);
        assert!(!is_safe || prefix.events().len() - prefix.cutoff_count() < markings.len());
    }
    true
}

#[test]
fn the_cuts_are_the_reachable_markings_and_each_enabled_transition_has_its_event() {
    for nets in [bounded_problems().boxed(), processes(0).boxed(), processes(1).boxed()] {
        let judged = std::cell::Cell::new(0);
        proptest!(config(200), |(problem in nets)| {
            for order in [Order::Erv, Order::McMillan] {
                judged.set(judged.get() + usize::from(assert_complete(&problem, order)));
            }
        });
        assert!(judged.get() > 250, "only {} of 400 were judged", judged.get());
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn each_event_was_the_least_candidate(problem in processes(0)) {
        let mut search = PrefixSearch::new(&problem.system, Order::Erv).unwrap();
        let mut least = None;
        for events in 0..40 {
            search.limit_events(Some(events));
            let ending = search.finish(Limits::default());
            let prefix = search.prefix();
            prop_assert_eq!(prefix.event_ids().last().map(|it| prefix.as_candidate(it)), least);
            least = search.candidates().min_by_key(|it| Rank::of(prefix, it)).cloned();
            prop_assert_eq!(ending.err(), least.as_ref().map(|_| Stop::Events));
            if least.is_none() {
                break;
            }
        }
    }

    #[test]
    fn relations_follow_their_definitions(problem in processes(1)) {
        let (search, _) = search(&problem.system, Order::Erv, 25);
        let prefix = search.prefix();
        let mut pasts: Vec<BTreeSet<EventId>> = Vec::new();
        for event in prefix.event_ids() {
            let causes = prefix.takes(event).iter().filter_map(|&it| prefix.condition(it).giver);
            pasts.push(causes.flat_map(|cause| pasts[cause.index()].clone()).chain([event]).collect());
        }
        let compete = |a, b| a != b && prefix.takes(a).iter().any(|it| prefix.takes(b).contains(it));
        for chosen in prefix.event_ids() {
            for (other, relation) in prefix.event_ids().zip(prefix.relations(chosen)) {
                let (own, others) = (&pasts[chosen.index()], &pasts[other.index()]);
                let expected = match (own.contains(&other), others.contains(&chosen)) {
                    (true, true) => Relation::Same,
                    (true, false) => Relation::Before,
                    (false, true) => Relation::After,
                    _ if own.iter().any(|&a| others.iter().any(|&b| compete(a, b))) => Relation::Conflict,
                    _ => Relation::Concurrent,
                };
                prop_assert_eq!(relation, expected);
            }
        }
    }

    #[test]
    fn no_unbounded_net_has_a_complete_prefix_and_no_bounded_place_is_blamed(problem in problems()) {
        let system = problem.started_at(|place| problem.start(place).tokens);
        let mut graph = Graph::new(&system).unwrap();
        graph.finish(Limits::default()).unwrap();
        let (search, ending) = search(&system, Order::Erv, 30);
        prop_assert!(ending.is_err() || !graph.has_omega());
        for &place in search.unbounded() {
            prop_assert!(graph.nodes().any(|node| graph.marking(node).count(place) == u32::MAX));
        }
    }
}

#[test]
fn the_total_order_cuts_off_where_size_alone_cannot() {
    let choices =
        "param: N = 6\nfor i in 1..N:\n  a[i]: p[i] -> p[i+1]\n  b[i]: p[i] -> p[i+1]\ninit: p[1]";
    let counts = |order| petricover(&format!("prefix - --counts --json --order {order}"), choices);
    assert_eq!(
        counts("erv").json()["counts"],
        json!({"events": 12, "conditions": 13, "cutoffs": 6})
    );
    let by_size = json!({"events": 126, "conditions": 127, "cutoffs": 0});
    assert_eq!(counts("mcmillan").json()["counts"], by_size);
}

#[test]
fn a_ring_of_philosophers_has_three_events_for_each() {
    let printed = petricover("prefix - --set N=1000 --counts --json", PHILOSOPHERS);
    let counts = json!({"events": 3000, "conditions": 7000, "cutoffs": 1000});
    assert_eq!((printed.status, printed.json()), (0, json!({"counts": counts, "complete": true})));
}

#[test]
fn the_pipeline_grows_with_the_square_of_its_length() {
    let Some(folder) = shared::folder("protocols") else { return };
    let pipeline = std::fs::read_to_string(folder.join("pipeline.petri")).unwrap();
    let counts = &petricover("prefix - --set N=100 --counts --json", &pipeline).json()["counts"];
    assert_eq!(counts, &json!({"events": 5051, "conditions": 10101, "cutoffs": 1}));
}

#[test]
fn the_json_lists_conditions_and_events() {
    let printed = petricover("prefix - --json", "go: 2 a -> b\nback: b -> 2 a\ninit: a = 2");
    let conditions = ["a", "a", "b", "a", "a"].map(|place| json!({"place": place}));
    let expected = json!({
        "conditions": conditions,
        "events": [
            {"transition": "go", "takes": [0, 1], "gives": [2], "cutoff": false},
            {"transition": "back", "takes": [2], "gives": [3, 4], "cutoff": true, "companion": null},
        ],
        "counts": {"events": 2, "conditions": 5, "cutoffs": 1},
        "complete": true,
    });
    assert_eq!((printed.status, printed.json()), (0, expected));
}

#[test]
fn an_open_prefix_says_why() {
    let (growing, crowd) = ("a -> a + b\ninit: a", "20 a -> b\ninit: a = 60");
    for (flags, net, reason) in [
        ("--max-events 4", PHILOSOPHERS, "limit on events"),
        ("", growing, "unbounded in b"),
        ("--max-events 9", growing, "unbounded in b"),
        ("", "make: -> b\nb -> c\ninit: c", "unbounded in b"),
        ("--memory 1", crowd, "memory"),
        ("--timeout 0.05", crowd, "time"),
    ] {
        let printed = petricover(&format!("prefix - --json {flags}"), net);
        assert_eq!((printed.status, &printed.json()["complete"]), (3, &json!(false)), "{net}");
        assert_mentions(printed.json()["reason"].as_str().unwrap(), &[reason]);
    }
    assert_eq!(petricover("prefix - --max-events 9", PHILOSOPHERS).status, 0);
}

#[test]
fn what_has_no_exact_translation_is_refused_by_name() {
    for (net, cause) in [
        ("t: a -> b unless c\ninit: a", "t has an inhibitor arc from c"),
        ("t: a -> b reset c\ninit: a", "t has a reset arc on c"),
        ("t: a -> b move c to d\ninit: a", "t has a move (transfer arc) from c"),
        ("a -> b\ninit: a >= 1", "a starts with \"at least\""),
        ("a -> b\ninit: a = 4000000000", "the start has over"),
    ] {
        let printed = petricover("prefix -", net);
        assert_eq!(printed.status, 2);
        assert_mentions(&printed.err, &[cause]);
    }
}

#[test]
fn an_inhibitor_on_a_place_with_a_capacity_becomes_a_test() {
    let net =
        "fill: a -> a + p unless 2 p\nuse: p -> \nend: a -> b unless p\ncapacity: p = 3\ninit: a";
    let system = document(net).system;
    let mut graph = Graph::new(&system).unwrap();
    graph.finish(Limits::default()).unwrap();
    let (search, ending) = search(&system, Order::Erv, 2_000);
    assert_eq!(ending, Ok(()));
    let prefix = search.prefix();
    let markings = cuts(prefix).unwrap().into_iter().map(|cut| prefix.marking(cut.into_iter()));
    let reachable: BTreeSet<Marking> = graph.nodes().map(|node| graph.marking(node)).collect();
    assert_eq!(markings.collect::<BTreeSet<_>>(), reachable);
}
