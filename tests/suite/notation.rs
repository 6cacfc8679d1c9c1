//! The `.petri` notation and its targets.

use crate::{assert_mentions, document, problem, refusal};
use petricover::internal::format::{Node, Severity, petri};
use petricover::internal::net::{Initial, PlaceId};

const NET: &str = "t: 2 a + b -> c\nplaces: P-client_ack_9, x.1, \"or\", \"2nd\"\n";

fn target(expression: &str) -> String {
    let problem = problem(&format!("{NET}target: {expression}"));
    let mut targets = problem.targets.clone();
    targets.sort();
    petri::spell_target(&targets, |place| &problem.net.place(place).id)
}

#[test]
fn targets_mean_their_minimal_markings() {
    for (written, meant) in [
        ("a", "a >= 1"),
        ("a > 2, b >= 0", "a >= 3"),
        ("a + b >= 2", "a >= 1, b >= 1 or a >= 2 or b >= 2"),
        ("2 a + b >= 3", "a >= 1, b >= 1 or a >= 2 or b >= 3"),
        ("enabled(t) and c", "a >= 2, b >= 1, c >= 1"),
        ("(a or b) and (a or c)", "a >= 1 or b >= 1, c >= 1"),
        ("a or b, c", "a >= 1 or b >= 1, c >= 1"),
        ("a >= 3\ntarget: a >= 2", "a >= 2"),
        ("2 a + b", "a >= 2, b >= 1"),
        ("not a <= 1", "a >= 2"),
        ("a >= 0", "true"),
        ("P-client_ack_9>=1,x.1", "P-client_ack_9 >= 1, x.1 >= 1"),
        ("\"or\" or \"2nd\"", "\"or\" >= 1 or \"2nd\" >= 1"),
        ("a >= 4294967295", "a >= 4294967295"),
    ] {
        assert_eq!(target(written), meant, "{written}");
    }
}

#[test]
fn errors_name_their_place_and_what_was_expected() {
    let cases: [(&str, &[&str]); 18] = [
        ("a -> b\ninit: 3 a = 1", &["line 2, column 11", "`2 idle + lock`"]),
        ("a -> b\ntarget: b>=1 a>=1", &["second comparison", "put a comma"]),
        ("a -> b\nb c -> a", &["line 2, column 3", "expected `+` or `->`", "found `c`"]),
        ("a + -> b", &["line 1, column 5", "expected the name of a place"]),
        ("é -> b\ninit: é 3", &["line 2, column 9", "`=` or `>=`"]),
        ("1.5 a -> b", &["whole number", "`1.5`"]),
        ("4294967296 a -> b", &["limit of 4294967295"]),
        ("4294967295 a + a -> b", &["limit of 4294967295"]),
        ("init: a = 1,000", &["column 16"]),
        ("init: a = 1, a = 2", &["`a` already has"]),
        ("t: a -> b\nt: b -> a", &["line 2", "already a transition `t`"]),
        ("a: a -> b", &["both a place and a transition"]),
        ("\"a -> b", &["never closed"]),
        (
            "idle -> critical\ntarget: critcal >= 2",
            &["line 2, column 9", "did you mean `critical`?"],
        ),
        ("t: a -> b\ntarget: t", &["enabled(t)"]),
        ("a -> b\ntarget: b = 1", &["not upward-closed"]),
        ("a -> b\ntarget: a = 0", &["zero test"]),
        ("# petri-version: 2\na -> b", &["newer Petricover"]),
    ];
    cases.into_iter().for_each(|(text, parts)| assert_mentions(&refusal(text), parts));
}

#[test]
fn input_past_a_limit_is_refused_by_name() {
    assert_mentions(
        &refusal(&format!("{NET}target: {}a{}", "(".repeat(201), ")".repeat(201))),
        &["nesting 200"],
    );
    assert_eq!(target(&format!("{}a{}", "(".repeat(200), ")".repeat(200))), "a >= 1");
    assert_mentions(
        &refusal(&format!("{NET}target: a + b + c >= 4000000000")),
        &["100000 markings"],
    );
    assert_mentions(&refusal(&"->\n".repeat(1_000_001)), &["million", "transitions"]);
    assert_mentions(&refusal("1 1000000\n"), &["million", "places"]);
    assert_mentions(&refusal(&format!("<pnml>{}", "<page>".repeat(100_000))), &["nesting 200"]);
    assert_mentions(&refusal(&" ".repeat((256 << 20) + 1)), &["256 MB"]);
}

#[test]
fn a_net_needs_no_target() {
    assert!(!document("a -> b").has_target);
    assert!(!document("").has_target);
}

#[test]
fn a_place_that_is_only_consumed_is_probably_a_typo() {
    let notes = document(
        "enter: idle + lokc -> busy\nleave: busy -> idle + lock\ninit: idle = 1, lock = 1",
    )
    .notes;
    assert_eq!((notes.len(), notes[0].severity), (1, Severity::Warning));
    assert_mentions(&notes[0].to_string(), &["`lokc`", "`lock`"]);
}

#[test]
fn automatic_names_skip_those_taken() {
    let net = problem("t1 -> a\nt3: a -> b\nb -> a").net;
    assert_eq!(
        net.transitions().iter().map(|t| t.name.id.as_str()).collect::<Vec<_>>(),
        ["t2", "t3", "t4"]
    );
}

#[test]
fn a_hyphen_belongs_to_a_name_unless_an_arrow_needs_it() {
    let net = problem("a-b->c-\nc-->a-b").net;
    assert_eq!(net.places().iter().map(|name| name.id.as_str()).collect::<Vec<_>>(), ["a-b", "c-"]);
}

#[test]
fn init_and_layout_are_read() {
    let read = document("t: a -> b\ninit: a >= 0, b = 2\nlayout: a -20 0, b 80.4 10");
    assert_eq!(
        read.problem.initial,
        [Initial { tokens: 0, at_least: true }, Initial { tokens: 2, at_least: false }]
    );
    assert_eq!(
        Vec::from_iter(read.layout),
        [(Node::Place(PlaceId(0)), [-20, 0]), (Node::Place(PlaceId(1)), [80, 10])]
    );
}

#[test]
fn words_that_start_other_formats_are_ordinary_names() {
    for text in ["net -> fish", "tr: a -> b", "place + a -> b", "vars -> a", "pl → a"] {
        assert_eq!(problem(text).net.transitions().len(), 1, "{text}");
    }
}

#[test]
fn what_could_be_taken_two_ways_is_refused() {
    assert_mentions(&refusal("a -> False\ntarget: False"), &["both a keyword and a place"]);
    assert_mentions(&refusal("a -> \"a#2\"\ntarget: a#2"), &["`#` touches"]);
    assert_mentions(&refusal("a -> b\ntraget: b"), &["did you mean `target:`?"]);
}

#[test]
fn typeset_products_and_invisible_characters_make_no_new_places() {
    for text in [
        "a -> 2×b\nb -> a",
        "a -> 2·b\nb -> a",
        "a -> 2 b\u{AD}\n\u{200E}b -> a",
        "a -> 2 b # first\u{2028}b -> a",
    ] {
        assert_eq!(problem(text), problem("a -> 2 b\nb -> a"), "{text:?}");
    }
}

#[test]
fn a_sum_may_expand_up_to_the_limit() {
    assert_eq!(problem("a -> b\nplaces: c\ntarget: a + b >= 99999, c").targets.len(), 100_000);
    assert_eq!(problem("a -> b\ntarget: a + 4 * b >= 93108 AND TRUE").targets.len(), 23_278);
}
