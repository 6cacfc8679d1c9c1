//! A run as a chart and as a table, its order, and its mark in the tree and the graph.

use crate::lanes::{RING, SWAPPED};
use crate::support::process::petricover;
use crate::{FERRY, assert_mentions, document};
use petricover::internal::certificate::{Firing, Witness};
use petricover::internal::layout::Area;
use petricover::internal::net::TransitionId;
use petricover::internal::report::chart::{Chart, LinkKind, Tokens};

fn once(transitions: impl IntoIterator<Item = u32>) -> Vec<Firing> {
    transitions.into_iter().map(|id| Firing::Once(TransitionId(id))).collect()
}

/// It checks that the chart's own replay ends where the checker's does.
fn chart(text: &str, steps: Vec<Firing>) -> Chart {
    let read = document(text);
    let initial = read.system.least_start().iter().map(|&(place, n)| (place, n.into())).collect();
    let run = Witness { initial, steps };
    let chart = Chart::new(&read.system.net, &read.processes(), &run, read.target.as_deref());
    let end = read.system.net.place_ids().zip(run.final_marking(&read.system).unwrap());
    let end: Tokens = end.filter(|(_, count)| !count.is_zero()).collect();
    assert_eq!(chart.timeline.marking_after(chart.timeline.moments.len()), end);
    chart
}

#[test]
fn the_chart_shows_who_read_what_before_it_was_written() {
    let drawn = chart(SWAPPED, once([0, 6, 8, 9, 2, 4]));
    let (reading, raising) = (&drawn.steps[3], &drawn.steps[4]);
    let (read, written) = (&reading.links[0], &raising.links[0]);
    assert_eq!((read.kind, &*read.text.lines[0]), (LinkKind::Read, "fA0"));
    assert_eq!((written.kind, &*written.text.lines[0]), (LinkKind::Write, "fA1"));
    assert!(read.column == written.column && read.line[0][1] < written.line[0][1]);
    assert_eq!((reading.index, drawn.marking_after(reading).len()), (3, 5));
    let wanted = drawn.states.iter().filter(|state| state.is_wanted);
    assert_eq!(wanted.map(|state| &state.text.lines[0]).collect::<Vec<_>>(), ["A_cs", "B_cs"]);

    let mut areas: Vec<Area> = drawn.states.iter().map(|state| state.text.area).collect();
    for step in &drawn.steps {
        let texts = step.links.iter().map(|link| &link.text).chain(&step.state);
        areas.extend(texts.chain([&step.title]).map(|text| text.area));
    }
    for (index, area) in areas.iter().enumerate() {
        assert!(areas[..index].iter().all(|other| !other.overlaps(*area)));
        let mut lines = drawn.steps.iter().flat_map(|step| &step.links).map(|link| link.line);
        let inside = Area { half: area.half.map(|half| half - 0.01), ..*area };
        assert!(!lines.any(|line| inside.is_cut_by(line)));
    }
}

#[test]
fn independent_steps_stand_side_by_side_and_a_message_before_its_receipt() {
    let drawn =
        chart("a -> b + m\nx -> y\ny + m -> z\nu -> v\ninit: a + x + u", once([0, 1, 2, 3]));
    let top = |step: usize| drawn.steps[step].title.area.corners()[0][1];
    assert!((top(0) - top(3)).abs() < 1e-9 && top(2) > top(0));
    assert_eq!(
        (drawn.steps[0].links[0].kind, &*drawn.steps[2].notes[0]),
        (LinkKind::Send, "takes m")
    );
}

#[test]
fn a_long_run_folds_its_repeats() {
    let net = "make: a -> b\nput: b -> a + full\nsend: -> move full to sent\ninit: a";
    let drawn = chart(net, once((0..10_000).map(|step| step % 2).chain([2])));
    let indices: Vec<u64> = drawn.steps.iter().map(|step| step.index).collect();
    assert_eq!((indices, &*drawn.folds[0].label.lines[0]), (vec![0, 1, 10_000], "5000 times"));
    let nested = Firing::Repeat(1 << 40, vec![Firing::Repeat(1 << 40, once([0, 1]))]);
    assert_eq!(chart(net, vec![nested]).folds.len(), 2);
}

#[test]
fn a_run_with_no_pattern_is_kept_up_to_a_limit() {
    let mut random = fastrand::Rng::with_seed(1);
    let net: String = (0..40).map(|number| format!("-> p{number}\n")).collect();
    let drawn = chart(&net, once((0..25_000).map(|_| random.u32(..40))));
    assert!((19_000..=20_000).contains(&drawn.steps.len()));
    assert_mentions(&drawn.folds.last().unwrap().label.lines[0], &["more steps"]);
    assert!((1..20).contains(&drawn.steps_within([1000.0, 1030.0]).count()));
}

#[test]
fn a_hundred_philosophers_go_in_the_files_order() {
    let told = petricover("check -", &RING.replace("N = 4 in 2..12", "N = 100")).out;
    let order: Vec<String> = (0..100).map(|seat| format!("left[{seat}]")).collect();
    assert_mentions(&told, &[&order.join(", ")]);
}

#[test]
fn check_prints_the_run_in_three_forms_and_says_when_there_is_none() {
    let printed = |format: &str| petricover(&format!("check - --to {format}"), SWAPPED);
    assert_eq!(printed("svg").status, 1);
    assert_mentions(&printed("svg").out, &["<svg ", ">1. A_turn0<"]);
    assert_mentions(&printed("tikz").out, &["(step1)", "reads/.style"]);
    let rows = [
        "| Step | Fires | A | fA | turn | fB | B |",
        "| 1 | A_turn0 | **A_1** | fA0 | **turn1** | fB0 | B_idle |",
    ];
    assert_mentions(&printed("markdown").out, &rows);
    let safe = petricover("check - --to svg", FERRY);
    assert_eq!((safe.status, &*safe.out), (0, ""));
    assert_mentions(&safe.err, &["no run to draw", "Safe"]);
}

#[test]
fn the_tree_and_the_graph_mark_the_run_and_pruned_leaves_can_go() {
    let net = include_str!("../../www/gallery/buffer.petri");
    for command in ["trace", "graph"] {
        let tikz = petricover(&format!("{command} - --to tikz"), net).out;
        assert_eq!(tikz.matches(r"\draw[on the run, stressed").count(), 6, "{command}");
    }
    let has_pruned =
        |flag| petricover(&format!("trace - --to svg {flag}"), net).out.contains("pruned");
    assert_eq!([has_pruned(""), has_pruned("--hide-pruned")], [true, false]);
}

#[test]
fn a_card_reads_in_the_order_of_the_lanes_and_a_target_as_it_was_asked() {
    assert_mentions(
        &petricover("graph - --to dot", SWAPPED).out,
        &["A_idle + fA0 + turn0 + fB0 + B_idle"],
    );
    let asked = petricover("info -", "a -> b + c\ninit: a\ntarget: b + c >= 5").out;
    assert_mentions(&asked, &["Target: b + c >= 5"]);
}
