//! The homework table, read back from its Markdown and held to a naive computation.

use crate::support::naive::{Dense, algorithm_2, at_least, candidates, dense, minimal};
use crate::support::process::petricover;
use crate::support::random::{config, marking_of, tiny_problems};
use crate::{FERRY, MUTEX, SMELTER, assert_mentions, document_of, write};
use petricover::internal::net::{self, Goal};
use petricover::{Algorithm, ErrorKind, Format, Markup, Notation, Options, Problem, Verdict};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::num::NonZeroU32;

struct Line {
    element: Option<Dense>,
    via: String,
    marking: Dense,
    result: String,
}

#[derive(Default)]
struct Row {
    lines: Vec<Line>,
    basis: BTreeSet<Dense>,
    removed: BTreeSet<Dense>,
}

fn vectors(text: &str) -> Vec<Dense> {
    let inside = text.split('(').skip(1).map(|rest| rest.split(')').next().unwrap());
    inside.map(|counts| counts.split(", ").map(|count| count.parse().unwrap()).collect()).collect()
}

fn read_back(markdown: &str) -> Vec<Row> {
    let (mut rows, mut element) = (Vec::<Row>::new(), None);
    for line in markdown.lines().filter(|line| line.starts_with('|')).skip(2) {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        let ["", number, from, via, marking, result, after, ""] = cells[..] else {
            panic!("{line}")
        };
        if !number.is_empty() {
            assert_eq!(number, rows.len().to_string());
            rows.push(Row::default());
        }
        element = vectors(from).pop().or(element).filter(|_| !via.starts_with('('));
        let row = rows.last_mut().unwrap();
        row.lines.extend(vectors(marking).pop().map(|marking| Line {
            element: element.clone(),
            via: via.into(),
            marking,
            result: result.into(),
        }));
        let (basis, removed) = after.split_once("Removed").unwrap_or((after, ""));
        row.basis.extend(vectors(basis));
        row.removed.extend(vectors(removed));
    }
    rows
}

/// The least marking that enables the transition and then covers `element`, by trying each count.
fn predecessor(problem: &net::Problem, element: &Dense, transition: &net::Transition) -> Dense {
    let (pre, post) = (dense(problem, transition.pre()), dense(problem, transition.post()));
    let least = |p: usize| (pre[p]..).find(|count| count - pre[p] + post[p] >= element[p]).unwrap();
    (0..element.len()).map(least).collect()
}

/// Redoes the search on sets of vectors. Which candidates minbottle takes is the table's to say.
fn check(problem: &net::Problem, options: &Options, prunes: bool) {
    let mut ordered = problem.clone();
    ordered.net = problem.net.clone().with_stated_order(Some(problem.net.place_ids().collect()));
    let text = write(&document_of(ordered), Format::Petri).text;
    let table = Problem::parse(text, None).unwrap().table(&options.clone().max_iterations(5));
    let table = table.unwrap();
    let markdown = table.write(Markup::Markdown, Notation::Vectors).text;
    let is_dead = |marking: &Dense| {
        let counts: Vec<u32> = marking.iter().map(|&count| count as u32).collect();
        prunes && !algorithm_2(problem, &Goal::cover(&marking_of(&counts)))
    };
    let (mut basis, mut newest) = (BTreeSet::new(), BTreeSet::new());
    let rows = read_back(&markdown);
    assert!(!rows.is_empty(), "{markdown}");
    for (number, row) in rows.iter().enumerate() {
        let mut alive = match number {
            0 => problem.targets.iter().map(|target| dense(problem, target)).collect(),
            _ => candidates(problem, &basis),
        };
        alive.retain(|marking| !is_dead(marking));
        let mut expected = BTreeSet::new();
        for element in &newest {
            for transition in problem.net.transitions() {
                let before = predecessor(problem, element, transition);
                expected.insert((element.clone(), transition.name.id.clone(), before));
            }
        }
        let listed = |l: &Line| Some((l.element.clone()?, l.via.clone(), l.marking.clone()));
        assert_eq!(row.lines.iter().filter_map(listed).collect::<BTreeSet<_>>(), expected);

        newest.clear();
        for Line { marking, result, .. } in &row.lines {
            let is_kept = |marking: &Dense| basis.contains(marking) || alive.contains(marking);
            let is_under = |lower: &Dense| lower != marking && at_least(marking, lower);
            let is_true = match (result.split(" (").next().unwrap(), &vectors(result)[..]) {
                ("new", []) => alive.contains(marking) && newest.insert(marking.clone()),
                ("deferred", []) => alive.contains(marking) && !row.basis.contains(marking),
                ("pruned", []) => is_dead(marking),
                ("already found", []) => is_kept(marking),
                ("above", [lower]) => is_under(lower) && is_kept(lower),
                ("above the pruned", [lower]) => is_under(lower) && is_dead(lower),
                _ => false,
            };
            assert!(is_true, "{marking:?} is not {result}:\n{markdown}");
        }
        assert!(newest == alive || markdown.contains("minbottle"), "{markdown}");
        let next = minimal(&(&basis | &newest));
        assert_eq!((&row.basis, &row.removed), (&next, &(&basis - &next)), "{markdown}");
        basis = next;
    }
    let starts_above = |marking: &Dense| {
        problem.initial.iter().zip(marking).all(|(s, &n)| s.at_least || i64::from(s.tokens) >= n)
    };
    let is_unsafe = basis.iter().any(starts_above);
    assert_eq!(markdown.ends_with(": unsafe.\n"), is_unsafe, "{markdown}");
    assert_eq!(markdown.ends_with(": safe.\n"), newest.is_empty(), "{markdown}");
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn every_line_is_what_a_naive_search_finds(problem in tiny_problems()) {
        let narrow = Some((NonZeroU32::MIN, NonZeroU32::MAX));
        for (algorithm, prunes) in [(Algorithm::Backward, false), (Algorithm::QCover, true)] {
            for minbottle in [None, narrow] {
                let options = Options::default().algorithm(algorithm).minbottle(minbottle);
                check(&problem, &options, prunes);
            }
        }
    }
}

#[test]
fn so_is_every_line_of_the_examples() {
    for text in [FERRY, SMELTER, MUTEX] {
        check(&crate::problem(text), &Options::default(), true);
        check(&crate::problem(text), &Options::default().algorithm(Algorithm::Backward), false);
    }
}

#[test]
fn the_command_prints_the_librarys_table_and_ends_with_the_verdict() {
    let table = Problem::parse(SMELTER, None).unwrap().table(&Options::default()).unwrap();
    assert_eq!(table.answer().verdict(), Verdict::Unsafe);
    for (flags, markup, notation) in [
        ("latex", Markup::Latex, Notation::Sums),
        ("markdown --vectors", Markup::Markdown, Notation::Vectors),
    ] {
        let printed = petricover(&format!("trace - --to {flags}"), SMELTER);
        assert_eq!((printed.status, printed.out), (1, table.write(markup, notation).text));
    }
    let stopped = petricover("trace - --to markdown --max-iterations 1", FERRY);
    assert_eq!(stopped.status, 3);
    assert_mentions(&(stopped.out + &stopped.err), &["no verdict yet", "iteration limit"]);
    for flags in ["--to latex --json", "--to latex --counts", "--vectors", "--vectors --json"] {
        assert_eq!(petricover(&format!("trace - {flags}"), FERRY).status, 2, "{flags}");
    }
}

#[test]
fn vectors_go_by_number_and_name_their_order() {
    let printed = petricover("trace - --to markdown --vectors", "p10 -> 2 p2\ntarget: p10 >= 3");
    assert_mentions(&printed.out, &["Vectors list (p2, p10).", "| (0, 3) |"]);
}

#[test]
fn a_large_net_is_refused_and_a_long_table_says_where_it_stops() {
    let wide: String = (0..101).map(|n| format!("p{n} -> p{n}\n")).collect();
    let refused = Problem::parse(wide, Some("p0")).unwrap().table(&Options::default());
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Limit);
    let long = petricover("trace - --to markdown", "a -> b\ninit: a = 400\ntarget: b >= 400");
    assert_eq!(long.status, 1);
    assert_mentions(
        &long.out,
        &["the table is too large. The search ends with the verdict unsafe"],
    );
    assert_mentions(&long.err, &["the table stops before iteration"]);
}

#[test]
fn names_stay_text_in_markdown() {
    let net = "\"<b>|*x*\": \"[a](www.b)\" -> \"_c_d\"\ninit: \"[a](www.b)\"\ntarget: \"_c_d\"";
    let printed = petricover("trace - --to markdown", net).out;
    assert_mentions(&printed, &[r"| \_c_d | \<b\>\|\*x\* | \[a\](www\.b) | new |"]);
}
