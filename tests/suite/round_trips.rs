//! What is written reads back as the same problem.

use crate::support::random::{config, problems};
use crate::write;
use crate::{assert_mentions, document};
use petricover::Format;
use petricover::internal::format::{Document, normalise};
use petricover::internal::net::Node;
use petricover::internal::net::{Marking, Name, Net, Problem, Transition};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

const READABLE: [Format; 5] =
    [Format::Petri, Format::Spec, Format::Pnml, Format::Tina, Format::Lola];
const AWKWARD: [&str; 30] = [
    "init",
    "or",
    "true",
    "target",
    "vars",
    "rules",
    "PLACE",
    "MARKING",
    "tr",
    "net",
    "2nd",
    "7",
    "a b",
    "a_b",
    "a-",
    "x->y",
    "#1",
    "q\"uote",
    "back\\slash",
    "{x}",
    "<script>&amp;",
    "\\input",
    "a,b;c:d",
    "/*",
    "*/",
    "é",
    "名前",
    "more_a",
    "t1",
    "```",
];

/// A problem with its nodes by name, so that their order does not matter.
pub fn by_name(problem: &Problem, with_transition_names: bool) -> String {
    let net = &problem.net;
    let named = |marking: &Marking| {
        marking.iter().map(|&(p, n)| (net.place(p).id.clone(), n)).collect::<BTreeMap<_, _>>()
    };
    let places: BTreeMap<_, _> =
        net.places().iter().map(|name| &name.id).zip(&problem.initial).collect();
    let mut transitions: Vec<_> = net
        .transitions()
        .iter()
        .map(|t| (with_transition_names.then_some(&t.name.id), named(t.pre()), named(t.post())))
        .collect();
    transitions.sort();
    format!(
        "{places:?}\n{transitions:?}\n{:?}",
        problem.targets.iter().map(named).collect::<BTreeSet<_>>()
    )
}

/// A problem with its places known only by what happens to them.
fn by_role(problem: &Problem) -> Vec<String> {
    let mut targets: Vec<&Marking> = problem.targets.iter().collect();
    targets.sort_by_key(|target| target.total());
    let role = |place| {
        let arcs: Vec<_> = problem
            .net
            .transitions()
            .iter()
            .map(|t| (t.pre().count(place), t.post().count(place)))
            .collect();
        let mut wanted: Vec<_> =
            targets.iter().map(|target| (target.total(), target.count(place))).collect();
        wanted.sort_unstable();
        format!("{:?} {arcs:?} {wanted:?}", problem.start(place))
    };
    let mut roles: Vec<String> = problem.net.place_ids().map(role).collect();
    roles.sort();
    roles
}

fn renamed(problem: &Problem, places: &[String], transitions: &[String]) -> Document {
    let transitions = problem
        .net
        .transitions()
        .iter()
        .zip(transitions)
        .map(|(t, name)| Transition::new(Name::new(name), t.pre().clone(), t.post().clone()));
    let net = Net::new(
        places.iter().take(problem.initial.len()).map(Name::new).collect(),
        transitions.collect(),
    );
    crate::document_of(Problem::new(net, problem.initial.clone(), problem.targets.clone()))
}

fn names() -> impl Strategy<Value = Vec<String>> {
    let name = prop_oneof![3 => prop::sample::select(&AWKWARD[..]).prop_map(String::from), 1 => "[^\\p{C}]{1,4}".prop_map(|name| normalise(&name).into_owned())];
    prop::collection::btree_set(name, 5).prop_map(Vec::from_iter).prop_shuffle()
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn plain_names_and_positions_come_back(problem in problems()) {
        let layout = Node::all(&problem.net).zip(0..).map(|(node, n)| (node, [n * 70 - 100, n % 3 * 50])).collect();
        let original = Document { layout, ..crate::document_of(problem) };
        let positions = |d: &Document| d.layout.iter().map(|(node, at)| (node.name(&d.system.net).id.clone(), *at)).collect::<BTreeMap<_, _>>();
        for output in READABLE {
            let written = write(&original, output);
            let back = document(&written.text);
            prop_assert_eq!(by_name(&crate::problem_of(&back), true), by_name(&crate::problem_of(&original), true), "{}", written.text);
            let is_reported = written.remarks.iter().any(|remark| remark.contains("positions"));
            prop_assert_eq!(positions(&back), if is_reported { BTreeMap::new() } else { positions(&original) });
        }
    }

    #[test]
    fn awkward_names_come_back_or_their_change_is_reported(problem in problems(), places in names(), transitions in names()) {
        let original = renamed(&problem, &places, &transitions);
        for output in READABLE {
            let written = write(&original, output);
            let back = crate::problem(&written.text);
            prop_assert_eq!(by_role(&back), by_role(&crate::problem_of(&original)), "{}", written.text);
            if !written.remarks.iter().any(|remark| remark.contains("were changed")) {
                prop_assert_eq!(by_name(&back, output != Format::Spec), by_name(&crate::problem_of(&original), output != Format::Spec));
            }
        }
    }
}

#[test]
fn constant_and_missing_targets_come_back() {
    for output in READABLE {
        let back =
            |target: &str| document(&write(&document(&format!("a -> b\n{target}")), output).text);
        assert!(back("").target.is_none());
        assert_eq!(back("target: true").markings().unwrap(), [Marking::default()]);
        let never = back("target: false");
        assert!(
            never.target.is_some()
                && crate::engines::solve(&crate::problem_of(&never), Default::default()).verdict()
                    == petricover::Verdict::Safe
        );
    }
}

#[test]
fn another_tool_that_skips_our_comments_gets_the_same_verdict() {
    let written = write(&document("a -> b\ninit: a >= 1\ntarget: b >= 5"), Format::Tina);
    assert_mentions(&written.remarks.join("\n"), &["at least", "target"]);
    let mut bare = document(&written.text.replace("# petricover", "# "));
    bare.set_target("b >= 5").unwrap();
    assert_eq!(
        crate::engines::solve(&crate::problem_of(&bare), Default::default()).verdict(),
        petricover::Verdict::Unsafe
    );
}

#[test]
fn in_pictures_names_stay_text() {
    let read = document(r#""\\input{x}%": "a\"]; b [" + 2 "<script>" -> c_1"#);
    let (tikz, dot) = (write(&read, Format::Tikz).text, write(&read, Format::Dot).text);
    assert!(!tikz.contains("\\input"));
    assert_mentions(
        &tikz,
        &[r"\textbackslash{}input\{x\}\%", r"c\_1", r"\textless{}script", ") {2};"],
    );
    assert_mentions(
        &dot,
        &[r#"xlabel="a\"]; b [""#, r#"label="\\input{x}%""#, r#"p1 -> t0 [label="2"]"#],
    );
}
