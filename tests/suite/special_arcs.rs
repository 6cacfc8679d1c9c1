//! Inhibitor, reset and transfer arcs, against brute force with a firing rule of its own.

use crate::support::shared;
use crate::{assert_mentions, document, refusal};
use fastrand::Rng;
use petricover::{
    Algorithm, Certificate, Event, Format, Marking, Most, Net, Options, Problem, Property, Stop,
    Verdict,
};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

const PLACES: usize = 4;
type State = [u64; PLACES];

#[derive(Clone, Debug, Default)]
struct Rule {
    pre: State,
    post: State,
    /// 0 for none.
    unless: State,
    /// Where the tokens of each place go. `PLACES` is nowhere.
    goes: [usize; PLACES],
}

#[derive(Clone, Debug)]
struct Case {
    rules: Vec<Rule>,
    start: State,
    /// Whether the first place may start with more.
    is_open: bool,
    target: State,
}

fn sum(state: &State) -> String {
    let terms: Vec<_> =
        (0..PLACES).filter(|&p| state[p] > 0).map(|p| format!("{} p{p}", state[p])).collect();
    terms.join(" + ")
}

fn covers(large: &State, small: &State) -> bool {
    large.iter().zip(small).all(|(a, b)| a >= b)
}

fn state_of(marking: &Marking) -> State {
    std::array::from_fn(|p| marking.get(&format!("p{p}")).copied().unwrap_or(0))
}

impl Rule {
    fn draw(random: &mut Rng, mix: u8) -> Self {
        let mut counts = |odds: u8| {
            std::array::from_fn(|_| {
                if random.u8(..odds) == 0 { 1 + u64::from(random.u8(..4) == 0) } else { 0 }
            })
        };
        let (pre, post, unless) =
            (counts(3), counts(3), if mix & 1 > 0 { counts(6) } else { State::default() });
        let goes = std::array::from_fn(|p| match random.u8(..9) {
            0 if mix & 2 > 0 => PLACES,
            1 | 2 if mix & 4 > 0 => random.usize(..PLACES),
            _ => p,
        });
        Self { pre, post, unless, goes }
    }

    fn fire(&self, state: &State) -> Option<State> {
        let is_blocked = (0..PLACES).any(|p| self.unless[p] > 0 && state[p] >= self.unless[p]);
        let mut next = (covers(state, &self.pre) && !is_blocked).then_some(self.post)?;
        (0..PLACES)
            .filter(|&p| self.goes[p] < PLACES)
            .for_each(|p| next[self.goes[p]] += state[p] - self.pre[p]);
        Some(next)
    }

    fn line(&self) -> String {
        let mut line = format!("{} -> {}", sum(&self.pre), sum(&self.post));
        for (p, (unless, goes)) in self.unless.into_iter().zip(self.goes).enumerate() {
            line.extend((unless > 0).then(|| format!(" unless {unless} p{p}")));
            line.extend((goes == PLACES).then(|| format!(" reset p{p}")));
            line.extend((goes != PLACES && goes != p).then(|| format!(" move p{p} to p{goes}")));
        }
        line + "\n"
    }
}

impl Case {
    fn draw(seed: u64) -> Self {
        let base: u64 = std::env::var("PETRICOVER_SEED").map_or(0, |it| it.parse().unwrap());
        let random = &mut Rng::with_seed(seed + (base << 32));
        let rules =
            (0..random.u8(2..=5)).map(|_| Rule::draw(random, 1 + (seed % 7) as u8)).collect();
        let mut target = [0; PLACES].map(|_| random.u64(..5) / 4);
        target[random.usize(..PLACES)] += random.u64(1..=3);
        Self {
            rules,
            start: [0; PLACES].map(|_| random.u64(..3)),
            is_open: random.u8(..5) == 0,
            target,
        }
    }

    fn net(&self) -> Net {
        let [a, b, c, d] = self.start;
        let (rules, relation) = (
            self.rules.iter().map(Rule::line).collect::<String>(),
            if self.is_open { ">=" } else { "=" },
        );
        let start = format!("init: p0 {relation} {a}, p1 = {b}, p2 = {c}, p3 = {d}");
        Net::parse(format!("places: p0, p1, p2, p3\n{rules}{start}\ntarget: {}", sum(&self.target)))
            .unwrap()
    }

    /// Some of the reachable states with their successors, and whether those are all.
    fn explore(&self) -> (BTreeMap<State, Vec<(usize, State)>>, bool) {
        let more = |extra| std::array::from_fn(|p| self.start[p] + if p == 0 { extra } else { 0 });
        let mut open: std::collections::VecDeque<State> =
            (0..if self.is_open { 5 } else { 1 }).map(more).collect();
        let mut graph = BTreeMap::new();
        while let Some(state) = open.pop_front() {
            if graph.len() > 400 {
                return (graph, false);
            }
            graph.entry(state).or_insert_with(|| {
                let edges: Vec<_> = self
                    .rules
                    .iter()
                    .enumerate()
                    .filter_map(|(at, rule)| Some((at, rule.fire(&state)?)))
                    .collect();
                open.extend(edges.iter().map(|edge| edge.1));
                edges
            });
        }
        (graph, !self.is_open)
    }

    fn has_inhibitors(&self) -> bool {
        self.rules.iter().any(|rule| rule.unless != State::default())
    }
}

fn briefly() -> Options {
    Options::default().timeout(Duration::from_millis(100))
}

#[test]
fn no_verdict_is_wrong_and_no_proof_passes_for_a_net_on_which_it_is_false() {
    let (mut proved, mut refused) = (0, 0);
    for seed in 0..1200 {
        let case = Case::draw(seed);
        let ((graph, is_whole), mut net) = (case.explore(), case.net());
        let is_about_deadlock = seed % 4 == 3;
        if is_about_deadlock {
            net.set_target("deadlock").unwrap();
        }
        let is_met = |case: &Case, graph: &BTreeMap<State, Vec<_>>| {
            graph.iter().any(|(state, edges)| {
                if is_about_deadlock { edges.is_empty() } else { covers(state, &case.target) }
            })
        };
        let problem = net.problem().unwrap();
        for algorithm in
            [Algorithm::Auto, Algorithm::QCover, Algorithm::Backward, Algorithm::Forward]
        {
            let is_sure = match algorithm {
                Algorithm::Auto | Algorithm::Forward => is_whole,
                _ => !is_about_deadlock && !case.has_inhibitors(),
            };
            let answer = problem
                .check(&if is_sure { Options::default() } else { briefly() }.algorithm(algorithm));
            match answer.verdict() {
                Verdict::Safe => assert!(!is_met(&case, &graph), "{seed} {algorithm:?}"),
                Verdict::Unsafe => {
                    assert!(is_met(&case, &graph) || !is_whole, "{seed} {algorithm:?}")
                }
                Verdict::Unknown => assert!(
                    !is_sure && !matches!(answer.stop(), Some(Stop::Internal(_))),
                    "{seed} {algorithm:?}: {answer}"
                ),
            }
            let Some(proof) = answer.certificate() else { continue };
            assert_eq!(problem.verify(&proof), Ok(answer.verdict()), "{seed} {algorithm:?}");
            proved += 1;
            for change in 0..3 {
                let (mut other, random) = (case.clone(), &mut Rng::with_seed(3 * seed + change));
                let (drawn, rule) =
                    (Rule::draw(random, 7), &mut other.rules[random.usize(..case.rules.len())]);
                if change == 0 {
                    rule.unless = drawn.unless
                } else {
                    rule.goes = drawn.goes
                }
                let ((graph, is_whole), mut net) = (other.explore(), other.net());
                net.set_target(&problem.net().target().unwrap()).unwrap();
                let is_unsafe = is_met(&other, &graph);
                if (is_unsafe || is_whole) && is_unsafe != (answer.verdict() == Verdict::Unsafe) {
                    assert!(net.verify(&proof).is_err(), "{seed} {algorithm:?} {change}");
                    refused += 1;
                }
            }
        }
    }
    assert!(proved > 3_000 && refused > 200, "{proved} {refused}");
}

#[test]
fn graphs_bounds_properties_and_invariants_are_those_of_brute_force() {
    let (mut finite, mut invariants) = (0, 0);
    for seed in 0..500 {
        let case = Case::draw(seed);
        let ((states, is_whole), mut net) = (case.explore(), case.net());
        let options = if is_whole { Options::default() } else { briefly() };
        let most = |p: usize| states.keys().map(|state| state[p]).max().unwrap();
        let bound = net.sum(&["p1"]).unwrap().bound(&options);
        match bound.most() {
            Most::Exactly(found) => {
                assert!(*found == most(1) || !is_whole && *found > most(1), "{seed}")
            }
            Most::Unknown { stop: Stop::Internal(fault), .. } => panic!("{seed}: {fault}"),
            _ => assert!(!is_whole, "{seed}"),
        }
        for weights in net.invariants(&options).places().iter().map(state_of) {
            invariants += 1;
            let weigh = |state: &State| (0..PLACES).map(|p| weights[p] * state[p]).sum::<u64>();
            assert!(
                states
                    .iter()
                    .all(|(from, edges)| edges.iter().all(|edge| weigh(&edge.1) == weigh(from))),
                "{seed}"
            );
        }
        let (properties, can_stop) =
            (net.survey().unwrap().properties(&options), states.values().any(Vec::is_empty));
        assert!(!properties.to_string().contains("internal"), "{seed}: {properties}");
        if !is_whole {
            assert!(!can_stop || properties.answer(Property::DeadlockFree) != Some(true), "{seed}");
            for state in states.keys().take(20) {
                let (future, ends) =
                    Case { start: *state, is_open: false, ..case.clone() }.explore();
                let fired: BTreeSet<_> = future.values().flatten().map(|edge| edge.0).collect();
                let returns =
                    future.keys().any(|it| it[1..] == case.start[1..] && it[0] >= case.start[0]);
                for (property, may_hold) in [
                    (Property::Live, fired.len() == case.rules.len()),
                    (Property::Reversible, returns),
                ] {
                    assert!(
                        !ends || may_hold || properties.answer(property) != Some(true),
                        "{seed} {property:?}"
                    );
                }
            }
            continue;
        }
        finite += 1;
        let mut graph = net.graph().unwrap();
        graph.explore(&options, None).unwrap();
        assert_eq!(
            graph.nodes().map(|it| state_of(&it.marking)).collect::<BTreeSet<_>>(),
            states.keys().copied().collect()
        );
        assert_eq!(graph.edge_count(), states.values().map(Vec::len).sum::<usize>());
        let onwards = |start: &State| Case { start: *start, ..case.clone() }.explore().0;
        let fires_all = |from: &State| {
            onwards(from).values().flatten().map(|it| it.0).collect::<BTreeSet<_>>().len()
                == case.rules.len()
        };
        for (property, holds) in [
            (Property::Bounded, true),
            (Property::OneSafe, (0..PLACES).all(|p| most(p) < 2)),
            (Property::DeadlockFree, !can_stop),
            (Property::QuasiLive, fires_all(&case.start)),
            (Property::Live, states.keys().all(fires_all)),
            (
                Property::Reversible,
                states.keys().all(|state| onwards(state).contains_key(&case.start)),
            ),
        ] {
            assert_eq!(properties.answer(property), Some(holds), "{seed} {property:?}");
        }
    }
    assert!(finite > 150 && invariants > 100, "{finite} {invariants}");
}

#[test]
fn the_basis_of_a_monotone_net_is_just_what_can_cover_the_target() {
    for case in (0..400).map(Case::draw).filter(|case| !case.has_inhibitors()) {
        let problem = Case { start: State::default(), is_open: false, ..case.clone() }
            .net()
            .problem()
            .unwrap();
        let (mut search, mut basis) =
            (problem.search(&Options::default().algorithm(Algorithm::Backward)), Vec::new());
        let verdict = loop {
            match search.advance() {
                Event::Iteration(iteration) => basis.extend(iteration.added().iter().map(state_of)),
                Event::Done(answer) => break answer.verdict(),
                _ => {}
            }
        };
        for start in (0..81)
            .map(|n| [n % 3, n / 3 % 3, n / 9 % 3, n / 27])
            .filter(|_| verdict == Verdict::Safe)
        {
            let (graph, is_whole) = Case { start, is_open: false, ..case.clone() }.explore();
            let can_cover = graph.keys().any(|state| covers(state, &case.target));
            assert!(
                can_cover == basis.iter().any(|it| covers(&start, it)) || !can_cover && !is_whole,
                "{case:?} {start:?}"
            );
        }
    }
}

#[test]
fn each_format_keeps_the_arcs_or_refuses() {
    let mut kept = BTreeSet::new();
    for net in (0..300).map(|seed| Case::draw(seed).net()) {
        let arcs = |net: &Net| {
            net.transitions()
                .map(|t| (t.pre, t.post, t.inhibitors, t.transfers))
                .collect::<Vec<_>>()
        };
        for format in [Format::Petri, Format::Pnml, Format::Tina, Format::Lola] {
            match net.convert(format) {
                Ok(file) => {
                    assert_eq!(arcs(&Net::parse(file.text).unwrap()), arcs(&net), "{format:?}")
                }
                Err(error) => {
                    assert_mentions(&error.to_string(), &["cannot hold"]);
                    continue;
                }
            }
            kept.extend(
                net.transitions().any(|t| !t.inhibitors.is_empty()).then_some(format.name()),
            );
        }
    }
    assert_eq!(Vec::from_iter(kept), ["net", "petri", "pnml"]);
}

#[test]
fn the_new_words_are_still_names() {
    let net =
        Net::parse("capacity: unless -> reset\nmove -> reset unless to\n-> 0 move \"move\" to to")
            .unwrap();
    let all: Vec<_> = net.transitions().collect();
    assert_eq!(
        (&*all[0].name, all[0].post["reset"], all[1].post["reset"], all[1].inhibitors["to"]),
        ("capacity", 1, 1, 1)
    );
    assert_eq!(all[2].transfers["move"].as_deref(), Some("to"));
    assert!(Net::parse(net.convert(Format::Petri).unwrap().text).unwrap().transitions().eq(all));
}

#[test]
fn what_people_try_instead_is_shown_the_right_form() {
    for (text, form) in [
        ("enter: waiting + !reading -> writing", "unless reading"),
        ("enter: waiting + not reading -> writing", "unless reading"),
        ("enter: waiting -> writing if reading = 0", "unless reading"),
        ("reading -o enter", "unless reading"),
        ("buffer <= 3", "capacity: buffer = 3"),
        ("capacity: buffer <= 3", "capacity: buffer = 3"),
        ("a unless b -> c", "after the outputs"),
        ("capacity buffer = 3", "capacity: buffer = 3"),
        ("a -> b move c", "move a to b"),
        ("a -> b unless c + d", "another clause"),
        ("a -> b reset 2 c", "for a fixed number"),
        ("a -> b unless 0 c", "always block"),
        ("a -> b unless 0 c", "only while a is empty"),
        ("param N = 3\na -> N b", "param: N = 3"),
        ("for i in 1..N:\n  a -> b[i]", "param: N = 3"),
        ("a -> b reset c move c to b", "twice"),
        ("a -> b move a to b\ncapacity: b = 1", "has a capacity"),
        ("a -> b\ncapacity: a = 1\ninit: a >= 0", "above its capacity"),
    ] {
        assert_mentions(&refusal(text), &[form, "line "]);
    }
    assert_mentions(
        &document("a + 0 reading -> b\ninit: a").notes[0].to_string(),
        &["unless reading"],
    );
    assert!(document("a -> b\ninit: a + b\ncapacity: b = 1").notes.is_empty());
}

#[test]
fn a_capacity_holds_beside_resets_and_is_written_back() {
    let text = "put: -> 2 p1\nclear: p2 -> p1  reset p1\nspill: p1 -> 4 p1  move p1 to p2\ncapacity: p1 = 3\ninit: p2 = 1\n";
    let mut net = Net::parse(text).unwrap();
    assert_eq!(net.convert(Format::Petri).unwrap().text.replace("places: p1, p2\n", ""), text);
    let mut graph = net.graph().unwrap();
    graph.explore(&Options::default(), None).unwrap();
    assert_eq!(graph.nodes().map(|it| state_of(&it.marking)[1]).collect::<Vec<_>>(), [0, 2, 1, 3]);
    net.set_target("exactly (3, 0)").unwrap();
    assert_eq!(net.problem().unwrap().check(&Options::default()).verdict(), Verdict::Unsafe);
}

#[test]
fn the_builder_takes_each_kind() {
    let builder =
        Problem::builder().transition("t", &[("go", 1)], &[]).tokens("go", 1).tokens("reset", 2);
    let verdict = |builder: petricover::Builder, target| {
        builder.build(target).unwrap().check(&Options::default()).verdict()
    };
    assert_eq!(verdict(builder.clone().transfer("t", "reset", "b"), "b >= 2"), Verdict::Unsafe);
    assert_eq!(verdict(builder.clone().reset("t", "reset"), "exactly 0"), Verdict::Unsafe);
    assert_eq!(verdict(builder.clone().inhibitor("t", "reset", 2), "go = 0"), Verdict::Safe);
    assert_eq!(
        verdict(builder.clone().transition("u", &[], &[("b", 1)]).capacity("b", 2), "b >= 3"),
        Verdict::Safe
    );
    assert!(builder.reset("u", "go").build("go").is_err());
}

#[test]
fn a_blocked_run_is_no_verdict_and_says_so() {
    let problem = Problem::parse("a -> b unless c\ninit: a + c\ntarget: b", None).unwrap();
    let answer = problem.check(&Options::default().algorithm(Algorithm::Backward));
    assert_eq!(answer.stop(), Some(&Stop::Blocked));
    assert_eq!(problem.check(&Options::default()).verdict(), Verdict::Safe);
}

#[test]
fn limits_hold_while_a_billion_predecessors_are_listed() {
    let problem =
        Problem::parse("-> move a to d, b to d, c to d\ninit: a\ntarget: d >= 1000000", None)
            .unwrap();
    let stop =
        |options: Options| problem.check(&options.algorithm(Algorithm::Backward)).stop().cloned();
    assert_eq!(
        [stop(briefly()), stop(Options::default().memory(1 << 20))],
        [Some(Stop::Timeout), Some(Stop::Memory)]
    );
}

#[test]
fn a_stored_certificate_of_version_3_still_proves_its_verdict() {
    let problem = Problem::parse(include_str!("../stored/arcs-v1.petri"), None).unwrap();
    let proof = Certificate::from_json(include_str!("../stored/certificate-v3-basis.json"));
    assert_eq!(problem.verify(&proof), Ok(Verdict::Safe));
}

#[test]
fn real_nets_have_their_known_verdicts_and_graphs() {
    let Some(folder) = shared::folder("arcs") else { return };
    let rows = |table| {
        std::fs::read_to_string(folder.join(table))
            .unwrap()
            .lines()
            .skip(1)
            .map(|row| row.split('\t').map(String::from).collect())
            .collect::<Vec<Vec<_>>>()
    };
    let read = |file: &str| Net::parse(std::fs::read(folder.join(file)).unwrap());
    for row in rows("expected.tsv").into_iter().filter(|row| row[4] != "?") {
        let answer = read(&row[2]).unwrap().problem().unwrap().check(&Options::default());
        assert_eq!(
            (answer.verdict().to_string(), answer.is_certified()),
            (row[4].clone(), true),
            "{}",
            row[1]
        );
    }
    // The table leaves it open, since the backward search finds a false run.
    let german = read("mist/german_protocol.spec").unwrap().problem().unwrap();
    assert_eq!(german.check(&Options::default()).verdict(), Verdict::Safe);
    for row in rows("graphs.tsv") {
        let mut graph = read(&row[0]).unwrap().graph().unwrap();
        graph.explore(&Options::default(), None).unwrap();
        assert_eq!(
            [graph.nodes().len(), graph.edge_count()].map(|it| it.to_string()),
            row[1..3],
            "{}",
            row[0]
        );
    }
    assert_mentions(&read("mist/futurebus.spec").unwrap_err().to_string(), &["copies the count"]);
    assert_mentions(
        &read("dialects/broadcast_step_vf.tts").unwrap_err().to_string(),
        &["several goals"],
    );
    assert!(read("dialects/yasper.pnml").unwrap().transitions().any(|t| !t.inhibitors.is_empty()));
}
