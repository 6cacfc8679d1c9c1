//! The reachability and coverability graph: against brute force, and from the command line.

use crate::support::naive::{self, Dense, at_least, dense};
use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config, problems};
use crate::support::shared;
use crate::{FERRY, assert_mentions, problem};
use petricover::internal::net::{Problem, Target};
use petricover::internal::report::diagram::{self, Direction};
use petricover::internal::report::graph::{Listing, Portrait};
use petricover::internal::search::{Graph, Truth};
use petricover::internal::search_for;
use petricover::internal::upward::OMEGA;
use petricover::{Algorithm, Net, Notation, Options, Verdict};
use proptest::prelude::*;
use serde_json::json;
use std::collections::BTreeSet;

const COURSE: &str = "t1: p1 -> p2 + p3\nt2: p2 -> p1\nt3: 2 p3 -> p4\ninit: (1,0,0,0)";
const VAST: &str = "a -> b\nb -> c\nc -> d\ninit: a = 100000";
/// The few random graphs that are larger are passed over.
const MOST_NODES: usize = 3_000;

fn complete(problem: &Problem) -> Option<(Graph, Listing)> {
    let mut graph = Graph::new(problem).unwrap();
    graph.limit_nodes(MOST_NODES);
    while !graph.is_complete() {
        graph.expand().ok()?;
    }
    let listing = Listing::new(&graph, Some(&Target::Cover(problem.targets.clone())));
    Some((graph, listing))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn a_bounded_nets_graph_is_what_brute_force_finds(problem in bounded_problems()) {
        let Some((graph, listing)) = complete(&problem) else { return Err(TestCaseError::reject("large")) };
        let nodes: Vec<Dense> = listing.nodes.iter().map(|it| dense(&problem, &it.marking)).collect();
        let all = naive::reachable(&problem);
        prop_assert_eq!(nodes.len(), all.len());
        prop_assert_eq!(&nodes.iter().cloned().collect::<BTreeSet<_>>(), &all);
        let mut dead = 0;
        for (vertex, from) in listing.nodes.iter().zip(&nodes) {
            let mut expected = Vec::new();
            for (id, transition) in problem.net.transitions().iter().enumerate() {
                let [pre, post] = [transition.pre(), transition.post()].map(|it| dense(&problem, it));
                let to: Dense = (0..from.len()).map(|p| from[p] - pre[p] + post[p]).collect();
                expected.extend(at_least(from, &pre).then_some((id, to)));
            }
            let edges = vertex.edges.iter().map(|it| (it.transition.index(), nodes[it.to.index()].clone()));
            prop_assert_eq!(&edges.collect::<Vec<_>>(), &expected);
            let truth = |holds| if holds { Truth::Yes } else { Truth::No };
            let is_covered = problem.targets.iter().any(|it| at_least(from, &dense(&problem, it)));
            prop_assert_eq!(vertex.is_dead, truth(expected.is_empty()));
            prop_assert_eq!(vertex.is_in_target, truth(is_covered));
            dead += usize::from(expected.is_empty());
        }
        prop_assert_eq!((graph.census().deadlocks, graph.census().doubts), (dead, 0));
    }

    #[test]
    fn any_graph_agrees_with_algorithm_1_and_its_nodes_have_runs(problem in problems()) {
        let Some((graph, listing)) = complete(&problem) else { return Err(TestCaseError::reject("large")) };
        let (target, backward) = (Target::Cover(problem.targets.clone()), Options::default().algorithm(Algorithm::Backward));
        let is_covered = listing.nodes.iter().any(|it| it.is_in_target == Truth::Yes);
        let verdict = search_for(&problem.system, target, &backward).finish().verdict();
        prop_assert_eq!(verdict, if is_covered { Verdict::Unsafe } else { Verdict::Safe });

        let wanted: Vec<_> = problem.net.place_ids().map(|place| (place, 7)).collect();
        for (node, vertex) in graph.nodes().zip(&listing.nodes).take(60) {
            let run = listing.run_to(&problem, node, &wanted).expect("a short run");
            let end = run.final_marking(&problem).unwrap();
            for (place, held) in problem.net.place_ids().zip(end) {
                match vertex.marking.count(place) {
                    OMEGA => prop_assert!(held >= 7.into()),
                    count => prop_assert_eq!(held, count.into()),
                }
            }
            let pump = graph.pump(node);
            prop_assert!(pump.places.is_empty() || pump.check(&problem).is_ok());
        }
    }

    #[test]
    fn cards_and_names_never_overlap(problem in problems()) {
        let Some((_, listing)) = complete(&problem) else { return Err(TestCaseError::reject("large")) };
        let (net, steps) = (&problem.net, listing.steps);
        let portrait = Portrait { net, listing: &listing, steps, notation: Notation::Sums, lanes: None };
        let direction = if steps % 2 == 0 { Direction::Down } else { Direction::Across };
        let diagram = diagram::file(&portrait, diagram::ON_SCREEN, Some(direction));
        let cards = diagram.cards.iter().map(|card| [card.at, card.end()]);
        let names = diagram.arrows.iter().map(|arrow| {
            let ([x, y], width) = (arrow.label_at, diagram::text_width(&arrow.label));
            [[x, y - 0.5], [x + width, y + 0.5]]
        });
        let boxes: Vec<_> = cards.chain(names).collect();
        for (index, [start, end]) in boxes.iter().enumerate() {
            prop_assert!((0..2).all(|axis| start[axis] >= 0.0 && end[axis] <= diagram.size[axis]));
            for [from, to] in &boxes[..index] {
                prop_assert!((0..2).any(|axis| end[axis] <= from[axis] || to[axis] <= start[axis]));
            }
        }
    }
}

#[test]
fn an_omega_leaves_open_what_depends_on_it() {
    let (graph, _) =
        complete(&problem("t: a -> a + 2 b\nu: a -> c\nv: c + b -> c\ninit: a")).unwrap();
    let target = crate::document("t: a -> a + 2 b\nu: a -> c\ntarget: a = 1, b = 3").target;
    let listing = Listing::new(&graph, target.as_deref());
    let truths: Vec<_> = listing.nodes.iter().map(|it| (it.is_in_target, it.is_dead)).collect();
    let (no, perhaps, yes) = (Truth::No, Truth::Perhaps, Truth::Yes);
    assert_eq!(truths, [(no, no), (perhaps, no), (no, yes), (no, perhaps)]);
}

#[test]
fn the_command_lists_counts_and_draws() {
    let listed = petricover("graph - --json", COURSE);
    assert_eq!((listed.status, &listed.json()["complete"]), (0, &json!(true)));
    assert_eq!(listed.json()["nodes"][0], json!({"p1": 1}));
    assert_eq!(listed.json()["nodes"][2], json!({"p1": 1, "p3": "omega"}));
    assert_eq!(listed.json()["edges"][0], json!({"from": 0, "to": 1, "transition": "t1"}));
    let counts = json!({"counts": {"nodes": 6, "edges": 10}, "complete": true});
    assert_eq!(petricover("graph - --counts --json", COURSE).json(), counts);
    let text = petricover("graph -", COURSE).out;
    assert_mentions(&text, &["t2 -> 2; ω in p3, by the loop from 0", "cannot deadlock"]);
    assert_mentions(&petricover("graph - --counts --init p4", COURSE).out, &["1 node and 0 edges"]);
    let dot = petricover("graph - --to dot", "\"t\\\"\\\\N\": a -> b\ninit: a").out;
    assert_mentions(&dot, &[r#"n0 -> n1 [label="t\"\\N"]"#, r"b\nproper end"]);
}

#[test]
fn a_limit_leaves_the_graph_open() {
    assert_eq!(petricover("graph - --max-nodes 6", COURSE).status, 0);
    for (net, limit, reason, nodes) in [
        (COURSE, "--max-nodes 5", "nodes", Some(5)),
        (VAST, "--memory 1", "memory", Some(1_000)),
        (VAST, "--timeout 0.2", "time", None),
    ] {
        let open = petricover(&format!("graph - --json {limit}"), net);
        assert_eq!((open.status, &open.json()["complete"]), (3, &json!(false)));
        assert_mentions(open.json()["reason"].as_str().unwrap(), &[reason]);
        assert!(nodes.is_none() || open.json()["nodes"].as_array().map(Vec::len) == nodes);
    }
    assert_eq!(petricover("graph - --max-nodes 2 --to dot", FERRY).status, 3);
    let refused = petricover("graph - --max-nodes 400 --to tikz", VAST);
    assert_eq!((refused.status, refused.out.as_str()), (2, ""));
}

#[test]
fn a_start_in_an_interval_has_no_graph() {
    let spec = "vars a b\nrules\na >= 1 -> a' = a - 1, b' = b + 1;\ninit a in [1, 2], b = 0\ntarget b >= 3";
    let refused = petricover("graph -", spec);
    assert_eq!(refused.status, 2);
    assert_mentions(&refused.err, &["interval"]);
}

#[test]
fn the_contests_small_graphs_have_their_published_size() {
    let Some(folder) = shared::folder("contest") else { return };
    let table = std::fs::read_to_string(folder.join("properties.tsv")).unwrap();
    let mut checked = 0;
    for row in table.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        let (Ok(nodes @ ..50_000), Ok(edges)) = (row[1].parse::<usize>(), row[2].parse()) else {
            continue;
        };
        let mut graph =
            Net::parse(std::fs::read(folder.join(row[0])).unwrap()).unwrap().graph().unwrap();
        graph.explore(&Options::default(), None).unwrap();
        assert_eq!((graph.nodes().len(), graph.edge_count()), (nodes, edges), "{}", row[0]);
        checked += 1;
    }
    assert!(checked >= 5, "{checked}");
}
