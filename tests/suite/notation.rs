//! The `.petri` notation and its targets.

use crate::{assert_mentions, document, problem, refusal};
use petricover::internal::format::write_petri;
use petricover::internal::format::{Document, Severity, petri};
use petricover::internal::net::Node;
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
    let cases: [(&str, &[&str]); 17] = [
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
        ("a -> b\ntarget: exactly a >= 1", &["a marking after `exactly`"]),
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
    assert_mentions(&refusal(&"->\n".repeat(1_000_001)), &["million", "transitions"]);
    assert_mentions(&refusal("1 1000000\n"), &["million", "places"]);
    assert_mentions(&refusal(&format!("<pnml>{}", "<page>".repeat(100_000))), &["nesting 200"]);
    assert_mentions(&refusal(&" ".repeat((256 << 20) + 1)), &["256 MB"]);
}

#[test]
fn a_net_needs_no_target() {
    assert!(document("a -> b").target.is_none());
    assert!(document("").target.is_none());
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
    let net = problem("t1 -> a\nt3: a -> b\nb -> a").system.net;
    assert_eq!(
        net.transitions().iter().map(|t| t.name.id.as_str()).collect::<Vec<_>>(),
        ["t2", "t3", "t4"]
    );
}

#[test]
fn a_hyphen_belongs_to_a_name_unless_an_arrow_needs_it() {
    let net = problem("a-b->c-\nc-->a-b").system.net;
    assert_eq!(net.places().iter().map(|name| name.id.as_str()).collect::<Vec<_>>(), ["a-b", "c-"]);
}

#[test]
fn init_and_layout_are_read() {
    let read = document("t: a -> b\ninit: a >= 0, b = 2\nlayout: a -20 0, b 80.4 10");
    assert_eq!(
        read.system.initial,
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

fn start(document: &Document) -> String {
    let problem = &document.system;
    let starts = problem.net.place_ids();
    let starts =
        starts.filter_map(|p| petri::spell_initial(&problem.net.place(p).id, problem.start(p)));
    starts.collect::<Vec<_>>().join(", ")
}

#[test]
fn a_start_is_written_alike_in_a_file_and_in_its_place() {
    let net = "t: a + b -> c\nplaces: c, a\nplaces: b, a\n";
    for (written, meant) in [
        ("2 a + b", "a = 2, b = 1"),
        ("a + 2*a, c >= 1", "a = 3, c >= 1"),
        ("b", "b = 1"),
        ("(1, 0, 2)", "b = 2, c = 1"),
        ("0", ""),
        ("∅", ""),
    ] {
        assert_eq!(start(&document(&format!("init: {written}\n{net}"))), meant);
        let mut replaced = document(&format!("{net}init: a >= 7, b = 7, c = 7"));
        replaced.set_start(written).unwrap();
        assert_eq!(start(&replaced), meant);
    }
}

#[test]
fn a_start_that_is_refused_changes_nothing() {
    let original = document("t: p1 -> p2\ninit: p1");
    for (written, cause) in [
        ("p2 + p3", "no place `p3`"),
        ("", "write `0`"),
        ("p2, p2", "already has"),
        ("(1, 0); p2", "already has"),
        ("(1, 0, 0)", "length 3"),
        ("4294967295 p1 + p1", "limit"),
    ] {
        let mut read = original.clone();
        assert_mentions(&read.set_start(written).unwrap_err().to_string(), &[cause]);
        assert_eq!(read, original);
    }
}

#[test]
fn a_new_start_keeps_a_capacity() {
    let mut read = document("fill: -> tank\ncapacity: tank = 3");
    read.set_start("tank").unwrap();
    assert_eq!(start(&read), "tank = 1, tank_free = 2");
    for (written, cause) in
        [("4 tank", "capacity of 3"), ("tank >= 1", "capacity of 3"), ("tank_free", "is 3")]
    {
        assert_mentions(&read.set_start(written).unwrap_err().to_string(), &[cause]);
    }
}

#[test]
fn vectors_follow_the_stated_order_or_else_the_numbers() {
    let net = "p10 -> p2 + p1\n";
    for (rest, meant) in [
        ("target: (1, 0, 2)", "p10 >= 2, p1 >= 1"),
        ("target: (1, 0, 2)\nplaces: p10", "p10 >= 2, p1 >= 1"),
        ("target: (1, 0, 2)\nplaces: p2, p10, p1", "p2 >= 1, p1 >= 2"),
        ("target: ((0, 1, 0)) and (2 p1), (1 <= p10)", "p10 >= 1, p2 >= 1, p1 >= 2"),
    ] {
        let read = problem(&format!("{net}{rest}"));
        assert_eq!(petri::spell_target(&read.targets, |p| &read.net.place(p).id), meant);
    }
    assert_mentions(&refusal("b -> a\ninit: (1, 0)"), &["line 2", "`places: b, a`"]);
    assert_mentions(&refusal("p1 -> p01\ntarget: (1, 0)"), &["`places: p1, p01`"]);
    assert_mentions(&refusal("p1 -> q2\ntarget: (1, 0)"), &["`places: p1, q2`"]);
    assert_mentions(&refusal("p2 -> p1\ntarget: (1)"), &["length 1", "(p1, p2)"]);
}

#[test]
fn writing_a_net_keeps_its_order_for_vectors() {
    for text in ["t: a -> b\nplaces: b, a", "t: p2 -> p1", "init: p2 = 0, p1 = 0"] {
        let order = |read: &Document| {
            let net = &read.system.net;
            Vec::from_iter(net.vector_order().places.iter().map(|&p| net.place(p).id.clone()))
        };
        let original = document(text);
        assert_eq!(order(&document(&write_petri(&original).text)), order(&original), "{text}");
    }
}

#[test]
fn places_to_bound_are_a_very_name_or_a_sum() {
    let mut read = document("a + b -> \"a + b\" + \"in stock\"");
    let mut places = |text| {
        let places = read.read_places(&[text]).map_err(|(_, error)| error.to_string())?;
        Ok::<Vec<u32>, String>(places.iter().map(|place| place.0).collect())
    };
    assert_eq!(places("a + b"), Ok(vec![2]));
    assert_eq!(places("b+a"), Ok(vec![0, 1]));
    assert_eq!(places("in stock"), Ok(vec![3]));
    assert_eq!(places("\"in stock\" + a"), Ok(vec![0, 3]));
    for (text, cause) in [("a + in stock", "put it in quotes"), ("2 a", "once"), ("a+a", "twice")] {
        assert_mentions(&places(text).unwrap_err(), &[cause]);
    }
}

#[test]
fn the_library_replaces_a_start() {
    let problem = petricover::Problem::parse("a -> b", Some("2 b")).unwrap();
    assert_mentions(&problem.warnings()[0], &["no token"]);
    let mut net = problem.net().clone();
    assert_mentions(&net.set_start("c").unwrap_err().to_string(), &["in the start"]);
    net.set_start("2 a").unwrap();
    let problem = net.problem().unwrap();
    assert!(problem.warnings().is_empty());
    assert_eq!(problem.check(&Default::default()).verdict(), petricover::Verdict::Unsafe);
}
