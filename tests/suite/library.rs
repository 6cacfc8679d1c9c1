//! Every public item, used as a program outside the crate would.

use crate::support::shared::has_program;
use crate::{ENDLESS, FERRY, FIGURE_1, MUTEX, SMELTER, assert_mentions};
use petricover::{
    Algorithm, Answer, Cancel, Certificate, Counts, Detail, Engine, ErrorKind, Event, Firing,
    Format, Marking, Most, Net, Options, Problem, Property, Proved, Prune, Question, Search, Stop,
    Verdict,
};
use std::num::NonZeroU32;
use std::time::Duration;

fn problem(text: &str) -> Problem {
    Problem::parse(text, None).unwrap()
}

fn marking(entries: &[(&str, u64)]) -> Marking {
    entries.iter().map(|&(place, count)| (place.to_owned(), count)).collect()
}

fn qcover() -> Options {
    Options::default().algorithm(Algorithm::QCover)
}

fn each_iteration<T>(
    mut search: Search,
    view: impl Fn(&petricover::Iteration) -> T,
) -> (Vec<T>, Answer) {
    let mut seen = Vec::new();
    loop {
        match search.advance() {
            Event::Iteration(iteration) => seen.push(view(&iteration)),
            Event::Done(answer) => return (seen, answer),
            _ => {}
        }
    }
}

#[test]
fn a_net_without_a_target_can_be_looked_at_and_given_one() {
    let mut net = Net::parse("go: 2 a -> b\ninit: a >= 3").unwrap();
    let place = net.places().next().unwrap();
    assert_eq!((&*place.name, place.label, place.tokens, place.at_least), ("a", None, 3, true));
    let go = net.transitions().next().unwrap();
    assert_eq!((&*go.name, go.label), ("go", None));
    assert_eq!((go.pre, go.post), (marking(&[("a", 2)]), marking(&[("b", 1)])));
    assert_eq!((net.format(), net.has_target(), net.target()), (Format::Petri, false, None));
    assert_eq!(net.problem().unwrap_err().kind(), ErrorKind::NoTarget);
    assert_mentions(&net.to_string(), &["2 places", "Target: none"]);
    assert_mentions(&net.to_json(), &[r#""arcs":2"#]);

    net.set_target("2 b").unwrap();
    assert_eq!(net.problem().unwrap().net().target().unwrap(), "b >= 2");
    let verdict = |net: &Net| net.problem().unwrap().check(&Options::default()).verdict();
    assert_eq!(verdict(&net), Verdict::Unsafe);
    net.set_start("3 a").unwrap();
    assert_eq!(verdict(&net), Verdict::Safe);
}

#[test]
fn an_error_has_a_kind_and_a_place() {
    let error = Net::parse("a -> idle\ntarget: idel").unwrap_err();
    let at = error.location().unwrap();
    assert_eq!((error.kind(), at.line, at.column), (ErrorKind::UnknownName, 2, 9));
    assert_eq!(&at.excerpt[at.marked.clone()], "idel");
    assert_eq!(
        (error.message(), error.help()),
        ("the net has no place `idel`", Some("did you mean `idle`?"))
    );
    let kind = |content: &[u8]| Net::parse(content).unwrap_err().kind();
    assert_eq!(kind(b"a ->> b"), ErrorKind::Syntax);
    assert_eq!(kind(b"\x1F\x8B\x08"), ErrorKind::Encoding);
    assert_eq!(kind(b"tr t a!1 -> b"), ErrorKind::Unsupported);
    assert_eq!(Net::parse(vec![0; Net::MOST_BYTES + 1]).unwrap_err().kind(), ErrorKind::Limit);

    let remark = Net::parse("lokc -> a\ninit: lock = 1").unwrap().remarks().remove(0);
    assert_eq!((remark.is_warning, remark.location.unwrap().line), (true, 1));
    assert_mentions(&(remark.message + &remark.help.unwrap()), &["`lokc`", "`lock`"]);
}

#[test]
fn an_answer_is_data() {
    let problem = Problem::builder()
        .transition("go", &[("a", 1)], &[("b", 1)])
        .at_least("a", 1)
        .tokens("c", 2)
        .build("b >= 900")
        .unwrap();
    let answer = problem.check(&Options::default());
    let witness = answer.witness().unwrap();
    assert_eq!(witness.initial, marking(&[("a", 900), ("c", 2)]));
    assert_eq!(witness.steps, [Firing::Repeat(900, vec![Firing::Once("go".into())])]);
    assert_eq!(
        (answer.engine(), answer.stop(), answer.holds()),
        (Some(Engine::Reduction), None, None)
    );
    assert_mentions(&answer.provenance().unwrap(), &["checked"]);
    assert_mentions(&answer.to_json(), &[r#""verdict":"unsafe""#]);

    let mut file = Vec::new();
    answer.write_certificate(&mut file).unwrap();
    assert_eq!(file, answer.certificate().unwrap().to_json().as_bytes());
    assert_eq!(problem.verify_from(&file[..]), Ok(Verdict::Unsafe));
    assert_eq!(
        self::problem(FERRY).verify_from(&file[..]).unwrap_err().kind(),
        ErrorKind::InvalidCertificate
    );
    assert_eq!(
        problem.verify(&Certificate::from_json("{}")).unwrap_err().kind(),
        ErrorKind::MalformedCertificate
    );
}

#[test]
fn a_search_yields_each_iteration_and_then_its_answer() {
    let (iterations, answer) = each_iteration(problem(FERRY).search(&qcover()), |iteration| {
        assert_eq!((iteration.removed(), iteration.deferred()), (vec![], vec![]));
        assert_mentions(&iteration.to_string(), &[&format!("Iteration {}", iteration.number())]);
        assert_mentions(&iteration.to_json(), &["\"added\""]);
        (iteration.added(), iteration.pruned())
    });
    assert_eq!((iterations.len(), answer.verdict()), (5, Verdict::Safe));
    assert_eq!(iterations[0].0, [marking(&[("east", 5)])]);
    let pruned = &iterations[2].1[0];
    assert_eq!(pruned.marking, marking(&[("west", 4), ("boat_w", 2), ("east", 1)]));
    assert_eq!(pruned.transition.as_deref(), Some("cross"));
    assert_mentions(&pruned.reasons[0], &["never grows"]);
}

#[test]
fn options_shape_the_backward_search() {
    let tallies = |text, options: Options| {
        let search = problem(text).search(&options.detail(Detail::Counts));
        let (all, _) =
            each_iteration(search, |iteration| (iteration.tally(), iteration.added().len()));
        all.iter().fold([0; 4], |[a, d, p, l], (t, listed)| {
            [a + t.added, d + t.deferred, p + t.pruned, l + listed]
        })
    };
    let [added, deferred, pruned, listed] = tallies(FERRY, qcover());
    assert!(added > 0 && pruned > 0 && deferred == 0 && listed == 0);
    assert_eq!(tallies(FERRY, qcover().prune(Prune::None))[2], 0);
    let narrow = Some((NonZeroU32::MIN, NonZeroU32::MAX));
    assert!(tallies(SMELTER, qcover().minbottle(narrow))[1] > 0);
    assert_eq!(tallies(FERRY, Options::default()), [0; 4]);

    let mut search = problem(FERRY).search(&qcover());
    search.stop_listing();
    assert!(!search.has_more_to_tell());
    assert!(matches!(search.advance(), Event::Iteration(first) if first.added().is_empty()));
    let progress = (search.finish().verdict(), search.progress());
    assert_eq!((progress.0, progress.1.iteration), (Verdict::Safe, Some(5)));
    assert!(progress.1.markings > 0 && progress.1.pruned > 0);
}

#[test]
fn a_search_says_why_it_stopped() {
    let stop = |options: Options| problem(ENDLESS).check(&options).stop().cloned();
    assert_eq!(stop(Options::default().timeout(Duration::ZERO)), Some(Stop::Timeout));
    assert_eq!(stop(Options::default().memory(1)), Some(Stop::Memory));
    assert_eq!(stop(qcover().max_iterations(2)), Some(Stop::Iterations));
    assert!(matches!(
        stop(qcover().smt_solver(Vec::new(), Counts::Rational)),
        Some(Stop::Solver(_))
    ));

    let cancel = Cancel::default();
    let mut search = problem(ENDLESS).search(&Options::default().cancel(&cancel));
    assert!(matches!(search.advance(), Event::Working));
    let worker = std::thread::spawn(move || search.finish());
    cancel.cancel();
    let answer = worker.join().unwrap();
    assert_eq!(
        (answer.stop(), answer.engine(), answer.is_certified()),
        (Some(&Stop::Cancelled), None, false)
    );
    assert!(answer.write_certificate(Vec::new()).is_err());
}

#[test]
fn a_solver_may_prune() {
    if has_program("z3") {
        let answer = problem(FERRY).check(&qcover().smt_solver(vec!["z3".into()], Counts::Integer));
        assert_eq!((answer.verdict(), answer.is_certified()), (Verdict::Safe, false));
    }
}

#[test]
fn fractional_goals_are_decided_and_written_as_formulas() {
    let (mut net, options) = (Net::parse(FIGURE_1).unwrap(), Options::default());
    let half = net.cover("p1 >= 1/2").unwrap();
    assert_eq!(half.decide(&options).answer(), Ok(true));
    assert_mentions(&half.smt(Counts::Rational), &["(/ 1.0 2.0)", "(check-sat)"]);
    let ruling = net.reach("p1 = 1").unwrap().decide(&options);
    assert_eq!(ruling.answer(), Ok(false));
    assert_mentions(&format!("{ruling}{}", ruling.to_json()), &["not Q-reachable", "refutations"]);
    assert_eq!(problem(MUTEX).goal().unwrap().decide(&options).answer(), Ok(false));
    assert_eq!(half.decide(&options.timeout(Duration::ZERO)).answer(), Err(&Stop::Timeout));
    assert_mentions(&net.smt_included_in(&net).unwrap(), &["forall"]);
    assert!(net.smt_included_in(problem(FERRY).net()).is_err());
}

#[test]
fn bounds_and_queries_are_answered() {
    let (mut net, options) = (Net::parse(FERRY).unwrap(), Options::default());
    let bound = net.sum(&["east", "boat_e"]).unwrap().bound(&options);
    assert_eq!((bound.most(), &*bound.to_json()), (&Most::Exactly(5), r#"{"bound":5}"#));
    assert_mentions(&bound.to_string(), &["is 5"]);
    let idle = Net::parse(MUTEX).unwrap().sum(&["idle"]).unwrap();
    assert_eq!(idle.bound(&options).most(), &Most::Unbounded);

    let file = "<property-set>
        <property><id>most</id><formula><place-bound><place>east</place></place-bound></formula></property>
        <property><id>odd</id><formula><until/></formula></property></property-set>";
    let queries = net.queries(file, None).unwrap();
    assert_eq!(
        queries.iter().map(|query| query.id().unwrap()).collect::<Vec<_>>(),
        ["most", "odd"]
    );
    assert!(
        matches!(queries[0].question(), Ok(Question::Bound(sum)) if *sum.bound(&options).most() == Most::Exactly(4))
    );
    assert_eq!(queries[1].question().unwrap_err().location().unwrap().line, 3);
    assert_eq!(net.queries(file, Some("none")).err().unwrap().kind(), ErrorKind::UnknownName);
    let Ok(Question::Formula(formula)) = net.queries("AG east < 5", None).unwrap()[0].question()
    else {
        panic!()
    };
    assert_eq!(formula.check(&options).holds(), Some(true));
}

#[test]
fn each_format_does_what_the_table_says() {
    let net = Net::parse(MUTEX).unwrap();
    for format in Format::all() {
        assert_eq!(Format::all().find(|other| other.name() == format.name()), Some(format));
        assert!(!format.title().is_empty() && !format.extension().contains('.'));
        let converted = net.convert(format);
        assert_eq!(converted.is_ok(), format.is_written(), "{format:?}");
        if let Some(converted) = converted.ok().filter(|_| format.is_read()) {
            assert_eq!(Net::parse(converted.text).unwrap().format(), format);
        }
    }
    assert_mentions(&net.convert(Format::Tina).unwrap().remarks.concat(), &["at least"]);
    assert!(net.link().unwrap().starts_with("#v1."));
    let two = r#"<pnml><net id="a"/><net id="b"><place id="p"/></net></pnml>"#;
    assert_eq!(Net::parse_one(two, "b").unwrap().places().len(), 1);
}

#[test]
fn properties_come_with_reasons_bounds_and_a_certificate_of_growth() {
    let mut net = Net::parse(format!("{}\nt4: p1 + p2 -> p4", crate::properties::STORY)).unwrap();
    let (survey, options) = (net.survey().unwrap(), Options::default());
    let mut reports = Vec::new();
    let found = survey.watch(&options, |known| reports.push(known));
    assert!(found.is_complete() && !reports[0].is_complete());
    assert_eq!((found.answer(Property::Live), found.answer(Property::Sound)), (Some(false), None));
    assert_mentions(&found.reason(Property::Bounded).unwrap(), &["t1 t2 can be repeated"]);
    assert!(matches!(found.witness(Property::Bounded).unwrap().steps[..], [Firing::Repeat(..)]));
    assert_eq!(
        (&found.bounds()["p1"], &found.bounds()["p4"]),
        (&Most::Exactly(1), &Most::Unbounded)
    );
    assert_eq!(found.dead_transitions(), ["t4"]);
    assert_mentions(&found.to_json(), &[r#""deadlock_free":{"answer":true"#]);
    assert_mentions(&reports.remove(0).ended_by(Stop::Memory).to_string(), &["memory budget"]);

    let grows = |place: &str| Ok(Proved::Unbounded(vec![place.into()]));
    assert_eq!(net.verify(&found.certificate().unwrap()), grows("p3"));
    let proof = net.sum(&["p4"]).unwrap().bound(&options).certificate().unwrap();
    assert_eq!(net.verify_from(proof.to_json().as_bytes()), grows("p4"));

    let cancel = Cancel::default();
    cancel.cancel();
    assert!(!survey.properties(&options.cancel(&cancel)).is_complete());
}

#[test]
fn invariants_go_by_name() {
    let found =
        Net::parse("2 a -> b\nb -> 2 a\nb -> b + c").unwrap().invariants(&Options::default());
    assert_eq!(found.places(), [marking(&[("a", 1), ("b", 2)])]);
    assert_eq!(found.transitions(), [marking(&[("t1", 1), ("t2", 1)])]);
    assert_eq!(found.siphons(), [["a", "b"]]);
    assert_eq!(found.traps(), [vec!["a", "b"], vec!["c"]]);
    assert!(found.is_complete() && found.to_json().ends_with("true}"));
    assert_mentions(&found.to_string(), &["a + 2 b = 0"]);
}

#[test]
fn a_graph_is_explored_in_parts_and_drawn() {
    let mut graph: petricover::Graph =
        Net::parse("t: a -> a + b\nu: a -> c\ninit: a").unwrap().graph().unwrap();
    assert_eq!(graph.explore(&Options::default(), Some(2)), Err(Stop::Nodes));
    assert_eq!((graph.nodes().len(), graph.edge_count(), graph.is_complete()), (2, 1, false));
    assert_eq!(graph.explore(&Options::default(), None), Ok(()));
    let nodes: Vec<petricover::GraphNode> = graph.nodes().collect();
    assert_eq!(nodes[0].edges, [("t".into(), 1), ("u".into(), 2)]);
    assert_eq!((&nodes[1].marking, &nodes[1].omega), (&marking(&[("a", 1)]), &vec!["b".into()]));
    assert_mentions(&format!("{graph:.0}"), &["4 nodes and 4 edges", "can deadlock"]);
    assert_mentions(&graph.to_dot(petricover::Notation::Vectors).unwrap().text, &["(1, ω, 0)"]);
    assert_mentions(&graph.to_tikz(petricover::Notation::Sums).unwrap().text, &["a + $\\omega$ b"]);
}
