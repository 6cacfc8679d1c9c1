//! An export means the same in the tool that reads it, or a remark says what is lost.

use crate::assert_mentions;
use crate::support::process::{petricover, run};
use crate::support::random::config;
use crate::support::shared::python_with_pm4py;
use petricover::{Format, Marking, Net, Options, Property, Verdict};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use std::collections::BTreeSet;
use std::process::Command;

/// Each is a name that some writer adds, or must change.
const AWKWARD_NAMES: [&str; 4] = ["b", "b_free", "\"ready \"", "discarded"];
const PLAIN_NAMES: [&str; 4] = ["a", "b", "c", "d"];
const PROPERTIES: [Property; 6] = [
    Property::Bounded,
    Property::OneSafe,
    Property::DeadlockFree,
    Property::QuasiLive,
    Property::Live,
    Property::Reversible,
];

fn sum(names: [&'static str; 4], most_terms: usize) -> impl Strategy<Value = String> {
    vec(prop::sample::select(names.to_vec()), 1..=most_terms).prop_map(|terms| terms.join(" + "))
}

/// No transition gives more than it takes, so a net with one start is bounded.
fn transition(names: [&'static str; 4]) -> impl Strategy<Value = String> {
    let place = move || prop::sample::select(names.to_vec());
    let clause = prop_oneof![
        8 => Just(String::new()),
        1 => place().prop_map(|p| format!("unless {p}")),
        1 => place().prop_map(|p| format!("unless 2 {p}")),
        2 => place().prop_map(|p| format!("reset {p}")),
        1 => (place(), place()).prop_map(|(p, q)| format!("move {p} to {q}")),
        1 => (place(), place()).prop_map(|(p, q)| format!("move {p} to {q}, {q} to {p}")),
    ];
    (1..=2_usize)
        .prop_flat_map(move |taken| (vec(place(), taken), sum(names, taken)))
        .prop_flat_map(move |(pre, post)| {
            clause.clone().prop_map(move |it| format!("{} -> {post} {it}\n", pre.join(" + ")))
        })
}

/// With capacities, special arcs, "at least" and every kind of target.
fn nets(names: [&'static str; 4]) -> impl Strategy<Value = (String, Net)> {
    let [a, b, c, d] = names;
    let start = (vec(0..=2, 4), prop::bool::weighted(0.15)).prop_map(move |(n, is_open)| {
        let relation = if is_open { ">=" } else { "=" };
        format!("{a} = {}, {b} = {}, {c} {relation} {}, {d} = {}", n[0], n[1], n[2], n[3])
    });
    let capacity = prop_oneof![2 => Just(String::new()), 1 => Just(format!("capacity: {a} = 2"))];
    let target = prop_oneof![
        4 => sum(names, 3),
        1 => sum(names, 3).prop_map(|marking| format!("exactly {marking}")),
        1 => sum(names, 2).prop_map(|sum| format!("{sum} = 3")),
        1 => Just("deadlock".to_owned()),
    ];
    let text = (vec(transition(names), 1..=4), start, capacity, target).prop_map(
        move |(transitions, start, capacity, target)| {
            let (places, transitions) = (names.join(", "), transitions.concat());
            format!("places: {places}\n{transitions}init: {start}\n{capacity}\ntarget: {target}")
        },
    );
    text.prop_filter_map("a move to itself or to a capacity", |text| {
        Net::parse(text.as_str()).ok().map(|net| (text, net))
    })
}

/// With special arcs and "at least", a question may have no answer.
fn options() -> Options {
    Options::default().timeout(std::time::Duration::from_millis(300))
}

fn verdict(net: &Net) -> Option<Verdict> {
    let verdict = net.problem().unwrap().check(&options()).verdict();
    (verdict != Verdict::Unknown).then_some(verdict)
}

fn properties(net: &mut Net) -> [Option<bool>; 6] {
    let found = net.survey().unwrap().properties(&options());
    PROPERTIES.map(|property| found.answer(property))
}

/// All of them, unless the start is open.
fn markings(net: &mut Net) -> Option<BTreeSet<Marking>> {
    let mut graph = net.graph().unwrap();
    graph.explore(&Options::default(), Some(300)).ok()?;
    let is_finite = graph.is_complete() && graph.nodes().all(|node| node.omega.is_empty());
    is_finite.then(|| graph.nodes().map(|node| node.marking).collect())
}

fn sample(names: [&'static str; 4], count: usize) -> Vec<(String, Net)> {
    let (mut runner, nets) = (TestRunner::new(config(1)), nets(names));
    (0..count).map(|_| nets.new_tree(&mut runner).unwrap().current()).collect()
}

#[test]
fn each_format_keeps_the_verdict_and_the_properties_or_names_what_is_lost() {
    let (mut verdicts_compared, mut properties_compared) = (0, 0);
    for (text, mut net) in sample(AWKWARD_NAMES, 150) {
        let (own_verdict, own_properties) = (verdict(&net), properties(&mut net));
        for format in Format::all().filter(|format| format.is_read() && format.is_written()) {
            let file = match net.convert(format) {
                Ok(file) => file,
                Err(error) => {
                    assert_mentions(error.message(), &["cannot hold"]);
                    continue;
                }
            };
            let says = |words: &str| file.remarks.iter().any(|remark| remark.contains(words));
            let mut back = Net::parse(file.text.as_str()).unwrap();
            let case = format!("{text}\nas {}:\n{}", format.title(), file.text);
            assert_eq!(back.has_target(), !says("the target is left out"), "{case}");
            if let Some((own, read)) =
                own_verdict.zip(back.has_target().then(|| verdict(&back)).flatten())
            {
                assert_eq!(own, read, "{case}");
                verdicts_compared += 1;
            }
            if says("the other properties may differ") {
                continue;
            }
            for (property, pair) in
                PROPERTIES.iter().zip(own_properties.iter().zip(properties(&mut back)))
            {
                let is_excused = *property == Property::OneSafe && says("1-safe");
                if let ((Some(own), Some(read)), false) = (pair, is_excused) {
                    assert_eq!(*own, read, "{property:?} of {case}");
                    properties_compared += 1;
                }
            }
        }
    }
    assert!(
        verdicts_compared > 400 && properties_compared > 2_000,
        "{verdicts_compared}, {properties_compared}"
    );
}

#[test]
fn pm4py_reaches_the_same_markings_unless_a_remark_warns_of_it() {
    let Some(python) = python_with_pm4py() else { return };
    let folder = tempfile::tempdir().unwrap();
    let mut loader = Command::new(python);
    loader.args(["-c", include_str!("support/pm4py_markings.py")]);
    let mut expected = Vec::new();
    for (text, mut net) in sample(PLAIN_NAMES, 300) {
        let (Ok(file), Some(markings)) = (net.convert(Format::Pnml), markings(&mut net)) else {
            continue;
        };
        if !file.remarks.iter().any(|it| it.contains("pm4py ignore") || it.contains("pm4py may")) {
            let path = folder.path().join(format!("{}.pnml", expected.len()));
            std::fs::write(&path, file.text).unwrap();
            loader.arg(path);
            expected.push((text, markings));
        }
    }
    for feature in ["unless", "reset", "capacity"] {
        assert!(expected.iter().filter(|(text, _)| text.contains(feature)).count() >= 10);
    }
    let reached: Vec<BTreeSet<Marking>> =
        serde_json::from_value(run(&mut loader, "").json()).unwrap();
    assert_eq!(reached.len(), expected.len());
    for ((text, markings), reached) in expected.into_iter().zip(reached) {
        assert_eq!(reached, markings, "{text}");
    }
}

#[test]
fn an_inhibitor_is_marked_for_tapaal_too_and_its_weight_is_warned_of() {
    let net =
        Net::parse("water: can -> bed  unless 2 rain\ninit: can + rain\ntarget: bed").unwrap();
    let file = net.convert(Format::Pnml).unwrap();
    assert_mentions(&file.text, &[r#" type="inhibitor">"#, "<arctype><text>inhibitor</text>"]);
    assert_mentions(&file.remarks.join("\n"), &["ignore the weight", "`rain`"]);
    assert_eq!(verdict(&Net::parse(file.text).unwrap()), Some(Verdict::Unsafe));
}

/// Fails unless a rule means to MIST what it says. MIST takes one guard for each variable, keeps a
/// variable's own tokens, adds constants before it transfers, and empties only what it transfers.
fn assert_fits_mist(rule: &str) {
    let (guard, updates) = rule.trim().trim_end_matches(';').split_once("->").unwrap();
    let guards: Vec<Vec<&str>> = guard
        .split(", ")
        .map(|condition| {
            condition.split([' ', '[']).filter(|word| !word.is_empty()).collect::<Vec<_>>()
        })
        .filter(|words| words.len() > 1)
        .collect();
    let guarded: BTreeSet<&str> = guards.iter().map(|words| words[0]).collect();
    assert_eq!(guarded.len(), guards.len(), "{rule}");
    let (mut emptied, mut transferred) = (BTreeSet::new(), BTreeSet::new());
    for (variable, value) in updates.split(',').filter_map(|it| it.trim().split_once("' = ")) {
        if value == "0" {
            emptied.insert(variable);
            continue;
        }
        let (added, taken) = value.split_once('-').unwrap_or((value, "0"));
        let least = guards.iter().find(|words| words[0] == variable).map_or("0", |words| words[2]);
        assert!(taken.parse::<u32>().unwrap() <= least.parse::<u32>().unwrap(), "{rule}");
        let mut terms = added.split('+');
        assert_eq!(terms.next(), Some(variable), "{rule}");
        transferred.extend(terms.filter(|term| term.parse::<u32>().is_err()));
    }
    assert_eq!(emptied, transferred, "{rule}");
}

#[test]
fn each_rule_is_one_that_mist_reads_rightly() {
    let (mut staged, mut spared) = (0, 0);
    for (_, net) in sample(AWKWARD_NAMES, 500) {
        let file = net.convert(Format::Spec).unwrap();
        file.text.lines().filter(|line| line.ends_with(';')).for_each(assert_fits_mist);
        staged += file.remarks.iter().filter(|remark| remark.contains("becomes three")).count();
        spared += file.remarks.iter().filter(|remark| remark.contains("no reset")).count();
    }
    assert!(staged >= 20 && spared >= 20);
}

#[test]
fn a_reset_becomes_a_transfer_to_a_spare_variable() {
    let net = "wipe: cloth -> done  reset crumbs\ninit: cloth + 2 crumbs\ntarget: done + crumbs";
    let written = petricover("convert - --to spec", net);
    assert_mentions(&written.out, &["crumbs' = 0", "discarded' = discarded+crumbs"]);
    assert_mentions(&written.err, &["no reset", "`discarded`"]);
    assert_eq!(petricover("check -", &written.out).status, 0);
}
