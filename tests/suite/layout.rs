//! Automatic positions, the routes of arcs, and where texts stand.

use crate::document;
use petricover::internal::format::Document;
use petricover::internal::layout::{
    self, Area, Lettering, NODE_RADIUS, Scene, Vector, distance, flow_layers, layered, lines_cross,
    vector,
};
use petricover::internal::net::Layout;
use std::collections::BTreeSet;

fn gallery() -> Vec<(String, Document)> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/www/gallery")).unwrap();
    let read = |path: std::path::PathBuf| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        (name, document(&std::fs::read_to_string(path).unwrap()))
    };
    files.map(|file| read(file.unwrap().path())).collect()
}

fn scene(document: &Document, known: &Layout) -> Scene {
    Scene::new(document.figure(&layout::complete(&document.system.net, known)), Lettering::Print)
}

fn automatic(document: &Document) -> Scene {
    scene(&Document { adjustments: Default::default(), ..document.clone() }, &Layout::new())
}

fn crossings(scene: &Scene) -> usize {
    let pairs = scene
        .arcs
        .iter()
        .enumerate()
        .flat_map(|(at, a)| scene.arcs[..at].iter().map(move |b| (a, b)));
    pairs
        .filter(|(a, b)| a.route.lines().any(|x| b.route.lines().any(|y| lines_cross(x, y))))
        .count()
}

#[test]
fn small_gallery_nets_have_no_crossing_by_hand_or_automatically() {
    for (name, document) in gallery() {
        // Three have no drawing without one, and the one-bit mutex is drawn by its lanes.
        if !["peterson", "hasty-peterson", "broken-mutex", "one-bit-mutex"].contains(&&*name) {
            assert_eq!(crossings(&scene(&document, &document.layout)), 0, "{name}");
            assert_eq!(crossings(&automatic(&document)), 0, "{name}, laid out");
        }
    }
}

#[test]
fn seeded_nets_of_seven_nodes_cross_only_if_they_must() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..150 {
        // Each of three transitions touches some of four places. That can be drawn without a
        // crossing unless all three share three places.
        let touched = [(); 3].map(|()| random.u8(1..16));
        let mut text = "places: a, b, c, d\n".to_owned();
        for places in touched {
            let inputs = random.u8(..16);
            let side = |mask: u8| {
                let names = (0..4).filter(|bit| mask >> bit & 1 == 1).map(|bit| &"abcd"[bit..=bit]);
                names.collect::<Vec<_>>().join(" + ")
            };
            text += &format!("{} -> {}\n", side(places & inputs), side(places & !inputs));
        }
        let is_planar = (touched[0] & touched[1] & touched[2]).count_ones() < 3;
        assert_eq!(crossings(&automatic(&document(&text))) == 0, is_planar, "{text}");
    }
}

#[test]
fn in_the_gallery_no_text_lies_on_an_arc_and_no_badge_on_an_arrowhead() {
    for (name, document) in gallery() {
        for scene in [scene(&document, &document.layout), automatic(&document)] {
            let weights = scene.arcs.iter().flat_map(|arc| &arc.weight);
            let labels: Vec<_> = scene.nodes.iter().map(|s| &s.label).chain(weights).collect();
            let on_a_head = |area: Area| {
                scene.arcs.iter().flat_map(|arc| arc.route.head).any(|at| area.gap_to(at) == 0.0)
            };
            for (index, label) in labels.iter().enumerate() {
                let mut lines = scene.arcs.iter().flat_map(|arc| arc.route.lines());
                let what = format!("{name}: {}", label.text);
                assert!(!lines.any(|line| label.area.is_cut_by(line)), "{what}");
                assert!(!on_a_head(label.area), "{what}");
                assert!(labels[..index].iter().all(|o| !o.area.overlaps(label.area)), "{what}");
            }
            for text in ["×2", "siphon"] {
                let badges = scene.badges(&vec![Some(text); scene.nodes.len()]);
                assert!(
                    !badges.into_iter().any(|badge| on_a_head(badge.unwrap().area)),
                    "{name}: {text}"
                );
            }
            for shape in &scene.nodes {
                let mut others =
                    scene.arcs.iter().filter(|arc| !arc.key.ends().contains(&shape.node));
                assert!(
                    others.all(|arc| arc.route.gap_to(vector(shape.at)) > NODE_RADIUS),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_flow_runs_from_left_to_right_and_the_same_each_time() {
    let flow = document(
        "start -> a + b\na -> c\na -> d\nc -> e\nd -> e\nb -> f\ne + f -> g\ng -> done\ng -> failed",
    );
    let scene = automatic(&flow);
    assert_eq!((crossings(&scene), &scene), (0, &automatic(&flow)));
    assert!(scene.arcs.iter().all(|arc| arc.route.pieces[0][0][0] < arc.route.head[0][0]));
}

#[test]
fn separate_parts_lie_side_by_side() {
    let scene = automatic(&document("a -> b\nc -> d\nd -> c\nplaces: e, f"));
    assert_eq!(scene.nodes.iter().map(|shape| shape.at).collect::<BTreeSet<_>>().len(), 9);
    assert!(crossings(&scene) == 0 && distance(scene.bounds[0], scene.bounds[1]) < 600.0);
}

#[test]
fn arcs_avoid_their_opposites_and_nodes_and_pass_their_waypoints() {
    let arcs = |text: &str| scene(&document(text), &document(text).layout).arcs;
    let pair = arcs("t: a -> a\nlayout: a 0 0, t 120 0");
    assert!(distance(pair[0].route.at(0.5), pair[1].route.at(0.5)) > 15.0);
    let round = arcs("t: a ->\nplaces: b\nlayout: a 0 0, b 100 0, t 200 0");
    assert!(round[0].route.gap_to([100.0, 0.0]) > 24.0);
    let bent = arcs("t: a ->\nlayout: a 0 0, t 200 0, a -> t via 30 -70");
    assert!(bent[0].route.gap_to([130.0, -70.0]) < 2.0);
}

#[test]
fn layers_keep_nodes_apart_and_edges_in_order_on_seeded_graphs() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let nodes = random.usize(1..40);
        let mut edge = || (random.usize(..nodes), random.usize(..nodes));
        let mut edges: Vec<_> = (0..round % 70).map(|_| edge()).collect();
        let drawn = layered(flow_layers(nodes, &edges), &edges, &|_| [0.5; 2], 0.0);
        let all: Vec<Vector> = [drawn.nodes.clone(), drawn.waypoints.concat()].concat();
        for (index, a) in all.iter().enumerate() {
            assert!(a[1] >= 0.0 && all[..index].iter().all(|b| distance(*a, *b) >= 1.0));
        }
        edges.retain(|(from, to)| from < to);
        let flow = layered(flow_layers(nodes, &edges), &edges, &|_| [0.5; 2], 0.0);
        for (&(from, to), via) in edges.iter().zip(&flow.waypoints) {
            let path = [&[flow.nodes[from]], &via[..], &[flow.nodes[to]]].concat();
            assert!(path.windows(2).all(|step| step[1][0] == step[0][0] + 1.0));
        }
    }
}

#[test]
fn a_large_shuffled_tree_gets_its_depths_as_layers_and_no_crossing() {
    let mut names: Vec<usize> = (0..20_000).collect();
    fastrand::Rng::with_seed(2).shuffle(&mut names[1..]);
    let edges: Vec<_> = (1..names.len()).map(|n| (names[(n - 1) / 2], names[n])).collect();
    let at = layered(flow_layers(names.len(), &edges), &edges, &|_| [0.5; 2], 0.0).nodes;
    assert!(names.iter().zip(1_u32..).all(|(&node, n)| at[node][0] == f64::from(n.ilog2())));
    let key = |&(from, to): &(usize, usize)| {
        [at[to][0], at[to][1], at[from][1]].map(|v| (2.0 * v) as u32)
    };
    let sorted = Vec::from_iter(edges.iter().map(key).collect::<BTreeSet<_>>());
    assert!(sorted.windows(2).all(|pair| pair[0][0] < pair[1][0] || pair[0][2] <= pair[1][2]));
}

#[test]
fn a_drag_redraws_the_held_node_and_leaves_the_rest_still() {
    for (name, document) in gallery() {
        let mut layout = layout::complete(&document.system.net, &document.layout);
        let before = scene(&document, &layout);
        let held = before.nodes[0].node;
        layout.insert(held, before.nodes[0].at.map(|at| at - 300));
        let (after, anew) =
            (before.dragged(document.figure(&layout), &[held]), scene(&document, &layout));
        assert_eq!(after.nodes[1..], before.nodes[1..], "{name}");
        assert!(
            distance(after.nodes[0].label.area.centre, vector(layout[&held])) < 150.0,
            "{name}"
        );
        for (index, arc) in after.arcs.iter().enumerate() {
            let expected = if arc.key.ends().contains(&held) { &anew } else { &before };
            assert_eq!(arc.route, expected.arcs[index].route, "{name}");
        }
    }
}
