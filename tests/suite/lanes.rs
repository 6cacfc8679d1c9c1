//! Finding the processes of a net, and drawing each in a lane.

use crate::support::process::petricover;
use crate::{assert_mentions, document, refusal, write};
use petricover::Format;
use petricover::internal::format::Document;
use petricover::internal::layout::{Figure, Lettering, Scene, by_lanes};
use petricover::internal::structure::Processes;
use std::collections::BTreeSet;

/// Each process gives way before it raises its flag, which is the wrong order.
pub const SWAPPED: &str = "\
A_turn0: A_idle + turn0 -> A_1 + turn1
A_turn1: A_idle + turn1 -> A_1 + turn1
A_flag: A_1 + fA0 -> A_wait + fA1
A_alone: A_wait + fB0 -> A_cs + fB0
A_first: A_wait + turn0 -> A_cs + turn0
A_exit: A_cs + fA1 -> A_idle + fA0
B_turn1: B_idle + turn1 -> B_1 + turn0
B_turn0: B_idle + turn0 -> B_1 + turn0
B_flag: B_1 + fB0 -> B_wait + fB1
B_alone: B_wait + fA0 -> B_cs + fA0
B_first: B_wait + turn1 -> B_cs + turn1
B_exit: B_cs + fB1 -> B_idle + fB0
init: A_idle + B_idle + fA0 + fB0 + turn0
target: A_cs + B_cs
";
pub const RING: &str = include_str!("../../www/gallery/ring.petri");

type Sets = BTreeSet<BTreeSet<String>>;

fn sets(document: &Document, processes: &Processes) -> Sets {
    let name = |&place| document.system.net.place(place).id.clone();
    processes.lanes().iter().map(|lane| lane.places.iter().map(name).collect()).collect()
}

fn scene(document: &Document, processes: &Processes) -> Scene {
    let layout = by_lanes(&document.drawn_net(), processes).expect("it has lanes");
    Scene::new(Figure { lanes: Some(processes), ..document.figure(&layout) }, Lettering::Print)
}

fn assert_drawn_apart(scene: &Scene, processes: &Processes, text: &str) {
    assert_eq!(scene.grounds.len(), processes.lanes().len(), "{text}");
    let names: Vec<_> = scene.nodes.iter().map(|shape| &shape.label).collect();
    for (index, name) in names.iter().enumerate() {
        let other = names[..index].iter().find(|other| other.area.overlaps(name.area));
        assert_eq!(other, None, "{name:?} in {text}");
    }
}

#[test]
fn info_lists_two_loops_with_their_variables_between_them() {
    let info: serde_json::Value =
        serde_json::from_str(&petricover("info - --json", SWAPPED).out).unwrap();
    let names = info["processes"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap());
    assert_eq!(names.collect::<Vec<_>>(), ["A", "fA", "turn", "fB", "B"]);
    assert_eq!(info["processes"][1]["places"], serde_json::json!(["fA0", "fA1"]));
    let lines = ["Process A: A_idle, A_1, A_wait and A_cs", "Variable turn: turn0 and turn1"];
    assert_mentions(&petricover("info -", SWAPPED).out, &lines);
}

#[test]
fn of_two_places_that_agree_the_tested_one_is_the_variable() {
    let read =
        document("a + b -> c + d\nc -> e\ne + d -> a + b\nx + b -> y + b\ny -> x\ninit: b + a + x");
    let found = sets(&read, &read.processes());
    assert!(found.contains(&["a", "c", "e"].map(String::from).into()), "{found:?}");
    assert!(found.contains(&["b", "d"].map(String::from).into()), "{found:?}");
}

#[test]
fn a_test_is_one_line_and_like_processes_mirror_each_other() {
    let read = document(SWAPPED);
    let processes = read.processes();
    let drawn = scene(&read, &processes);
    assert_drawn_apart(&drawn, &processes, SWAPPED);
    assert_eq!(drawn.arcs.iter().filter(|arc| arc.is_test).count(), 6);
    assert_eq!(drawn.arcs.len(), 12 * 4 - 6);
    let at = |name: String| {
        drawn.nodes.iter().find(|it| it.node.name(&read.system.net).id == name).unwrap().at
    };
    let axis = at("A_idle".into())[0] + at("B_idle".into())[0];
    for part in ["1", "wait", "cs", "flag", "exit"] {
        let ([left, high], [right, as_high]) = (at(format!("A_{part}")), at(format!("B_{part}")));
        assert!(high == as_high && (left + right - axis).abs() <= 2, "{part}");
    }
}

#[test]
fn exports_have_lanes_unless_the_file_has_positions() {
    assert_mentions(&write(&document(SWAPPED), Format::Svg).text, &[">turn</tspan>", "dasharray"]);
    assert_mentions(
        &write(&document(SWAPPED), Format::Tikz).text,
        &[r"\path[lane]", r"\draw[test"],
    );
    assert_mentions(&write(&document(SWAPPED), Format::Dot).text, &["subgraph cluster_4"]);
    let placed =
        write(&document(include_str!("../../www/gallery/peterson.petri")), Format::Svg).text;
    assert!(placed.contains(r#"<circle cx="720" cy="400""#) && !placed.contains("dasharray"));
}

#[test]
fn a_net_that_is_too_large_has_no_lanes() {
    let read = document(&RING.replace("N = 4 in 2..12", "N = 2000"));
    assert_eq!(by_lanes(&read.drawn_net(), &read.processes()), None);
}

#[test]
fn lane_lines_name_and_choose_processes_and_survive_writing() {
    let text = format!(
        "lane Ann: A_idle, A_1\n{SWAPPED}lane Ann: A_wait, A_cs\nlane \"B's flag\": fB0, fB1"
    );
    let read = document(&write(&document(&text), Format::Petri).text);
    let names: Vec<String> = read.processes().lanes().iter().map(|it| it.name.clone()).collect();
    assert_eq!(names, ["Ann", "fA", "turn", "B's flag", "B"]);
    assert_mentions(&write(&read, Format::Pnml).remarks.join("\n"), &["lanes are not kept"]);
    let ring = document(&format!(
        "{RING}lane forks: fork[*]\nfor i in 0..N-1:\n  lane seat[i]: think[i], has[i]"
    ));
    assert_eq!((ring.lanes[0].places.len(), ring.lanes[4].name.as_deref()), (4, Some("seat[3]")));
}

#[test]
fn lane_is_still_a_name_and_a_slip_in_a_lane_is_explained() {
    assert_eq!(document("lane: a -> b\ninit: a").system.net.transitions()[0].name.id, "lane");
    assert_eq!(document("lane -> b\nlane x: lane, b\ninit: lane").lanes[0].places.len(), 2);
    assert_mentions(&refusal("a -> b\nlane x: a\nlane y: a"), &["`a` is in the lane `x` already"]);
    assert_mentions(&refusal("a -> b\nlane x: a b"), &["`,`"]);
    let stray = document("idle -> busy\ninit: idle\nlane x: idle, bussy");
    assert_eq!(stray.system.net.places().len(), 2);
    assert_mentions(&stray.notes[0].message, &["`bussy`"]);
}

#[test]
fn the_units_of_a_nupn_are_lanes() {
    let pnml = write(&document("r -> a + x\na -> b\nx -> y\ninit: r"), Format::Pnml).text;
    let units = r#"<toolspecific tool="nupn" version="1.1"><structure units="3" root="u0" safe="true">
        <unit id="u0"><places>r</places><subunits>u1 u2</subunits></unit>
        <unit id="u1"><places>a b</places><subunits/></unit>
        <unit id="u2"><places>x y nowhere</places><subunits/></unit></structure></toolspecific></page>"#;
    let read = document(&pnml.replace("</page>", units));
    let meant = [["a", "b"], ["x", "y"]].map(|set| set.map(String::from).into());
    assert_eq!((sets(&read, &read.processes()), read.notes.len()), (meant.into(), 0));
}

#[test]
fn a_label_is_drawn_without_its_id_and_a_silent_transition_is_a_bar() {
    let transition = |id: &str, inside: &str| {
        format!(
            r#"<transition id="{id}"><name><text>Check</text></name>{inside}</transition>
            <arc id="to-{id}" source="p1" target="{id}"/>"#
        )
    };
    let silent = r#"<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#;
    let transitions = transition("one", "") + &transition("two", "") + &transition("skip", silent);
    let read =
        document(&format!(r#"<pnml><net id="n"><place id="p1"/>{transitions}</net></pnml>"#));
    let svg = write(&read, Format::Svg).text;
    assert_eq!((svg.matches(">Check<").count(), svg.matches(r#"width="10.0""#).count()), (2, 1));
    assert_mentions(&write(&read, Format::Tikz).text, &["[transition, silent] (skip)", "{$p_1$}"]);
}

/// A transition that is being made up. Places go by numbers.
#[derive(Default)]
struct Rule {
    takes: Vec<usize>,
    gives: Vec<usize>,
}

/// Control loops with branches, whose steps use variables, channels and locks. Returns the text and
/// the loops.
fn random_protocol(random: &mut fastrand::Rng) -> (String, Sets) {
    let (mut places, mut marked, mut rules) = (0, Vec::new(), Vec::<Rule>::new());
    let mut fresh = |count: usize| {
        places += count;
        places - count..places
    };
    let (mut loops, mut steps) = (Vec::new(), Vec::new());
    for _ in 0..random.usize(2..=5) {
        let states = fresh(random.usize(4..=7));
        let first = rules.len();
        for state in states.clone() {
            let next = if state + 1 == states.end { states.start } else { state + 1 };
            rules.push(Rule { takes: vec![state], gives: vec![next] });
        }
        steps.push(first..rules.len());
        // A branch that leads back to the start.
        rules.push(Rule { takes: vec![states.start + 1], gives: vec![states.start] });
        marked.push(states.start);
        loops.push(states);
    }
    for (index, own) in steps.iter().enumerate() {
        let other = steps[(index + random.usize(1..steps.len())) % steps.len()].clone();
        let (early, late) = (own.start + 1, random.usize(own.start + 2..own.end));
        let (flag, channel) = (fresh(2).start, fresh(1).start);
        marked.push(flag);
        for (step, from, to) in [(early, flag, flag + 1), (late, flag + 1, flag)] {
            rules[step].takes.push(from);
            rules[step].gives.push(to);
        }
        for value in [flag, flag + 1] {
            let reader = &mut rules[other.start + value - flag];
            reader.takes.push(value);
            reader.gives.push(value);
        }
        rules[random.usize(own.clone())].gives.push(channel);
        rules[random.usize(other)].takes.push(channel);
    }
    let lock = fresh(1).start;
    marked.push(lock);
    for own in &steps {
        rules[own.start + 1].takes.push(lock);
        rules[own.end - 1].gives.push(lock);
    }
    let mut names: Vec<usize> = (0..places).collect();
    random.shuffle(&mut names);
    random.shuffle(&mut rules);
    let name = |place: usize| format!("n{}x", names[place]);
    let mut sum = |side: &[usize]| {
        let mut terms: Vec<String> = side.iter().copied().map(name).collect();
        random.shuffle(&mut terms);
        terms.join(" + ")
    };
    let mut text = format!("init: {}\n", sum(&marked));
    text.extend(rules.iter().map(|rule| format!("{} -> {}\n", sum(&rule.takes), sum(&rule.gives))));
    (text, loops.into_iter().map(|states| states.map(name).collect()).collect())
}

#[test]
fn the_processes_of_random_protocols_are_found_and_drawn_apart() {
    let mut random = fastrand::Rng::with_seed(27);
    for round in 0..200 {
        let (text, loops) = random_protocol(&mut random);
        let read = document(&text);
        let processes = read.processes();
        assert!(sets(&read, &processes).is_superset(&loops), "{loops:?} in {text}");
        assert_eq!(processes.acting().count(), loops.len(), "{text}");
        if round % 40 == 0 {
            assert_drawn_apart(&scene(&read, &processes), &processes, &text);
        }
    }
}

#[test]
fn a_step_of_two_like_processes_goes_to_the_one_that_it_is_named_after() {
    let document = document(
        "ann_ask: ann_idle -> ann_in\nann_pass: ann_in + bob_idle -> ann_idle + bob_in\n\
         bob_ask: bob_idle -> bob_in\nbob_pass: bob_in + ann_idle -> bob_idle + ann_in\n\
         init: ann_idle + bob_idle",
    );
    let (net, processes) = (&document.system.net, Processes::find(&document.system, &[]));
    let steps: Vec<Vec<_>> = (processes.lanes().iter())
        .map(|lane| lane.transitions.iter().map(|&id| net.transition(id).name.shown()).collect())
        .collect();
    assert_eq!(steps, [["ann_ask", "ann_pass"], ["bob_ask", "bob_pass"]]);
}
