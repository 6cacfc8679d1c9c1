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

const LOCK: &str = "\
for i in 1..2:
  ask[i]: idle[i] -> wait[i]
  enter[i]: wait[i] + lock -> crit[i]
  leave[i]: crit[i] -> idle[i] + lock
  init: idle[i]
init: lock
lane Ann: idle[1], wait[1], crit[1]
lane Bob: idle[2], wait[2], crit[2]
";

#[test]
fn a_place_outside_the_lanes_has_a_column_and_the_last_row_a_label() {
    let titles =
        |chart: &Chart| Vec::from_iter(chart.columns.iter().map(|it| it.title.lines.concat()));
    let locked = chart(LOCK, once([0, 1]));
    assert_eq!(titles(&locked), ["Ann", "lock", "Bob"]);
    let taking = &locked.steps[1].links[0];
    assert_eq!((taking.kind, &*taking.text.lines[0]), (LinkKind::Write, "0"));
    assert_eq!(locked.dividers[0].label.lines, ["at the end"]);

    let sent = chart("a -> b + m\nx + m -> y\ninit: a + x\ntarget: m", once([0]));
    assert_eq!(titles(&sent).last().unwrap(), "other places");
    let wanted = sent.states.iter().find(|state| state.is_wanted).unwrap();
    assert_eq!((wanted.column.0, &*wanted.text.lines[0]), (2, "m"));
}

#[test]
fn check_draws_the_lasso_of_the_first_claim_that_fails() {
    let text =
        format!("{LOCK}target: crit[*] >= 2\nclaim: AG EF lock\nclaim: wait[1] leads to crit[1]");
    let printed = |format: &str| petricover(&format!("check - --to {format}"), &text);
    let svg = printed("svg");
    assert_eq!(svg.status, 1);
    assert_mentions(&svg.out, &[">repeats for ever<", ">starves<"]);
    assert_mentions(
        &svg.err,
        &["Safe", "Claim AG EF lock: holds", "crit[1]: the run is about this"],
    );
    assert_mentions(&printed("tikz").out, &["for ever/.style", "starving/.style"]);
    assert_mentions(&printed("markdown").out, &["again from step 2, for ever"]);

    let alone = |claim: &str, net| petricover(&format!("check - --to svg --claim '{claim}'"), net);
    assert_mentions(&alone("always eventually a", "a -> b\ninit: a").out, &[">nothing can fire<"]);
    let holding = alone("AG EF lock", LOCK);
    assert_eq!((holding.status, &*holding.out), (0, ""));
}

#[test]
fn only_a_process_that_a_broken_part_of_the_claim_waits_for_starves() {
    let starving = |claim: &str| {
        let svg = petricover(&format!("check - --to svg --claim '{claim}'"), LOCK).out;
        assert_mentions(&svg, &["repeats for ever"]);
        svg.matches(">starves<").count()
    };
    assert_eq!(starving("(wait[1] leads to crit[1]) and (wait[2] leads to crit[2])"), 1);
    assert_eq!(starving("always eventually fires(enter[2])"), 1);
    assert_eq!(starving("eventually always not crit[1]"), 0);
    assert_eq!(starving("terminates"), 0);
}

#[test]
fn a_process_that_is_where_the_claim_wants_it_does_not_starve() {
    let net = "a_in -> a_out\nb_one -> b_two\nb_two -> b_one\ninit: a_in + b_one";
    let starving = |claim: &str| {
        let svg = petricover(&format!("check - --to svg --claim '{claim}'"), net).out;
        assert_mentions(&svg, &["repeats for ever"]);
        svg.matches(">starves<").count()
    };
    assert_eq!(starving("eventually a_out"), 1);
    assert_eq!(starving("eventually not a_in"), 1);
    for already in ["a_in", "not a_out", "a_out = 0"] {
        let claim = format!("eventually ({already} and b_one and b_two)");
        assert_eq!(starving(&claim), 0, "{claim}");
    }
}
