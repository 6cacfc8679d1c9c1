//! Each exercise against a naive computation on dense vectors, over seeded nets.

use fastrand::Rng;
use petricover::Notation;
use petricover::internal::format::{Document, petri};
use playground::link::Settings;
use playground::practice::{Choice, Exercise, Feedback, Grade, Request, Response, Task, respond};

const PLACES: usize = 3;
const TRANSITIONS: usize = 3;
const NETS: u64 = 150;
const OMEGA: i64 = 1 << 40;

type Vector = [i64; PLACES];

pub struct Sheet(pub Document, pub Settings);

impl Sheet {
    pub fn new(text: &str) -> Self {
        Self(petri::read(text).unwrap(), Settings::TEXTBOOK)
    }

    pub fn ask(&self, request: Request) -> Result<Response, String> {
        respond(&self.0, &request).map_err(|refusal| refusal.0)
    }

    pub fn task(
        &self,
        exercise: Exercise,
        number: usize,
        notation: Notation,
    ) -> Result<Task, String> {
        match self.ask(Request::Pose(Choice {
            exercise,
            number,
            notation,
            settings: self.1,
            ..Choice::default()
        }))? {
            Response::Task(task) => Ok(*task),
            other => panic!("{other:?}"),
        }
    }

    pub fn count(&self, exercise: Exercise) -> usize {
        self.task(exercise, 0, Notation::Sums).map_or(0, |task| task.count)
    }

    pub fn check(&self, exercise: Exercise, number: usize, answer: &str) -> Feedback {
        let choice = Choice { exercise, number, settings: self.1, ..Choice::default() };
        let Ok(Response::Feedback(feedback)) = self.ask(Request::Check(choice, answer.into()))
        else {
            panic!("{exercise:?} {number} does not apply")
        };
        assert!(!feedback.remarks.is_empty(), "{answer} gets no reason");
        feedback
    }

    pub fn grade(&self, exercise: Exercise, number: usize, answer: &str) -> Grade {
        self.check(exercise, number, answer).grade
    }
}

struct Dense {
    arcs: [[Vector; 2]; TRANSITIONS],
    start: Vector,
    target: Vector,
}

fn vector(random: &mut Rng, counts: &[i64]) -> Vector {
    [(); PLACES].map(|()| counts[random.usize(..counts.len())])
}

fn spell(vector: &Vector) -> String {
    let count = |n: i64| if n == OMEGA { "w".into() } else { n.to_string() };
    format!("({})", vector.map(count).join(", "))
}

fn sum(vector: &Vector) -> String {
    let terms = vector.iter().zip(1..).filter(|term| *term.0 > 0);
    terms.map(|(n, place)| format!("{n} p{place}")).collect::<Vec<_>>().join(" + ")
}

/// In any order, and in both notations.
fn list(random: &mut Rng, vectors: &[Vector]) -> String {
    let written = |v: &Vector| if sum(v).is_empty() || random.bool() { spell(v) } else { sum(v) };
    let mut all: Vec<String> = vectors.iter().map(written).collect();
    random.shuffle(&mut all);
    if all.is_empty() { "none".into() } else { all.join("; ") }
}

fn is_above(large: &Vector, small: &Vector) -> bool {
    large.iter().zip(small).all(|(a, b)| a >= b)
}

fn dot(a: &Vector, b: &Vector) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Dense {
    fn fire(&self, marking: &Vector, transition: usize) -> Option<Vector> {
        let [pre, post] = &self.arcs[transition];
        let after =
            |p: usize| if marking[p] == OMEGA { OMEGA } else { marking[p] - pre[p] + post[p] };
        is_above(marking, pre).then(|| std::array::from_fn(after))
    }

    fn predecessors(&self, marking: &Vector) -> [Vector; TRANSITIONS] {
        self.arcs.map(|[pre, post]| std::array::from_fn(|p| pre[p] + (marking[p] - post[p]).max(0)))
    }

    fn changes(&self, weights: &Vector) -> [i64; TRANSITIONS] {
        self.arcs.map(|[pre, post]| dot(weights, &post) - dot(weights, &pre))
    }
}

/// The test says how many of its cases were of interest, and there must be `least` in all.
fn for_each_net(least: usize, test: impl Fn(&Dense, &Sheet, &mut Rng) -> usize) {
    let first: u64 = std::env::var("PETRICOVER_SEED").map_or(0, |seed| seed.parse().unwrap());
    let run = |seed: u64| {
        let random = &mut Rng::with_seed(first.wrapping_mul(NETS).wrapping_add(seed));
        let arcs =
            [(); TRANSITIONS].map(|()| [(); 2].map(|()| vector(random, &[0, 0, 0, 1, 1, 2])));
        let (start, mut target) = (vector(random, &[0, 1, 2, 3]), vector(random, &[0, 0, 1, 2]));
        target[0] = start[0] + 1;
        let mut text =
            format!("places: p1, p2, p3\ninit: {}\ntarget: {}\n", spell(&start), spell(&target));
        for ([pre, post], number) in arcs.iter().zip(1..) {
            text += &format!("t{number}: {} -> {}\n", sum(pre), sum(post));
        }
        println!("{text}");
        test(&Dense { arcs, start, target }, &Sheet::new(&text), random)
    };
    let found: usize = (0..NETS).map(run).sum();
    assert!(found >= least, "only {found} cases");
}

#[test]
fn an_iteration_is_right_exactly_when_it_is_the_textbooks() {
    for_each_net(200, |net, sheet, random| {
        let (mut basis, mut newest) = (vec![net.target], vec![net.target]);
        let rounds = 4.min(sheet.count(Exercise::Backward) / 2);
        for round in 0..rounds {
            let pairs = newest.iter().flat_map(|m| net.predecessors(m).map(|before| (*m, before)));
            let helpful: Vec<Vector> =
                pairs.filter(|(m, b)| !is_above(b, m)).map(|it| it.1).collect();
            let all: Vec<Vector> = basis.iter().flat_map(|m| net.predecessors(m)).collect();
            let is_minimal = |m: &&Vector| all.iter().all(|o| o == *m || !is_above(m, o));
            let is_new = |m: &&Vector| !basis.iter().any(|old| is_above(m, old));
            newest = all.iter().filter(is_minimal).filter(is_new).copied().collect();
            for (half, needed, allowed) in [(0, &helpful, &all), (1, &newest, &newest)] {
                let mut grade = |answer: &[Vector]| {
                    sheet.grade(Exercise::Backward, 2 * round + half, &list(random, answer))
                };
                assert_eq!([grade(needed), grade(allowed)], [Grade::Right; 2]);
                for left_out in needed {
                    let rest: Vec<_> = needed.iter().filter(|m| *m != left_out).copied().collect();
                    assert_eq!(
                        grade(&rest),
                        if rest.is_empty() { Grade::Wrong } else { Grade::Incomplete }
                    );
                }
                let near = all.iter().flat_map(|m| [*m, [m[0] + 1, m[1], m[2]], [m[0], 0, m[2]]]);
                for stray in near.filter(|m| !allowed.contains(m) && !basis.contains(m)).take(5) {
                    assert_eq!(grade(&[&needed[..], &[stray]].concat()), Grade::Wrong);
                }
            }
            basis.retain(|old| !newest.iter().any(|m| is_above(old, m)));
            basis.extend(&newest);
            let whole = list(random, &basis);
            assert_eq!(sheet.grade(Exercise::Backward, 2 * round + 1, &whole), Grade::Right);
        }
        rounds
    });
}

fn read(vector: &str) -> Vector {
    let mut counts = vector.trim_matches(['(', ')']).split(", ");
    [(); PLACES].map(|()| counts.next().unwrap().parse().unwrap_or(OMEGA))
}

#[test]
fn weights_are_right_exactly_when_they_refute_and_what_they_refute_is_pruned() {
    let every_weighting = || (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]);
    for_each_net(100, |net, sheet, _| {
        let refutes = |weights: &Vector, marking: &Vector| {
            net.changes(weights).iter().all(|&by| by <= 0)
                && dot(weights, marking) > dot(weights, &net.start)
        };
        let (count, mut reached) = (3.min(sheet.count(Exercise::Pruning)), vec![net.start]);
        for _ in 0..5 {
            let next = reached.iter().flat_map(|m| (0..TRANSITIONS).filter_map(|t| net.fire(m, t)));
            reached.extend(next.collect::<Vec<_>>());
        }
        for number in 0..count {
            let task = sheet.task(Exercise::Pruning, number, Notation::Vectors).unwrap();
            let (given, grade) =
                (&task.givens[0], |it: &str| sheet.grade(Exercise::Pruning, number, it));
            for marking in given.items.iter().map(|item| read(&item.text)) {
                if !given.is_choice {
                    for weights in every_weighting() {
                        assert_eq!(
                            grade(&spell(&weights)) == Grade::Right,
                            refutes(&weights, &marking)
                        );
                    }
                } else if every_weighting().any(|weights| refutes(&weights, &marking)) {
                    assert_ne!(grade(&spell(&marking)), Grade::Wrong);
                    assert_eq!(grade("none"), Grade::Wrong);
                } else if reached.iter().any(|m| is_above(m, &marking)) {
                    assert_eq!(grade(&spell(&marking)), Grade::Wrong);
                }
            }
        }
        count
    });
}

#[test]
fn a_node_is_right_by_each_books_rule_and_by_no_other() {
    let widened = |marking: Vector, compared: &Vector, ancestor: &Vector| -> Vector {
        let has_grown = |p: usize| is_above(compared, ancestor) && compared[p] > ancestor[p];
        std::array::from_fn(|p| if has_grown(p) { OMEGA } else { marking[p] })
    };
    for_each_net(100, |net, sheet, _| {
        let (mut paths, mut at, mut omegas) = (vec![vec![net.start]], 0, 0);
        while let Some(path) = paths.get(at).filter(|_| paths.len() < 8).cloned() {
            at += 1;
            for fired in (0..TRANSITIONS).filter_map(|t| net.fire(path.last().unwrap(), t)) {
                let pass = |from: Vector| path.iter().rev().fold(from, |m, a| widened(m, &m, a));
                let at_once = path.iter().fold(fired, |m, a| widened(m, &fired, a));
                let (node, utmost) = (pass(fired), pass(pass(pass(fired))));
                if paths.iter().any(|known| known.last() == Some(&node)) {
                    continue;
                }
                let grade = |m: &Vector| sheet.grade(Exercise::Graph, paths.len() - 1, &spell(m));
                assert_eq!([at_once, node, utmost].each_ref().map(grade), [Grade::Right; 3]);
                assert_eq!(grade(&fired) == Grade::Incomplete, fired != at_once);
                for place in (0..PLACES).filter(|&p| utmost[p] != OMEGA) {
                    for count in [OMEGA, utmost[place] + 1] {
                        let mut other = utmost;
                        other[place] = count;
                        assert_eq!(grade(&other), Grade::Wrong);
                    }
                }
                omegas += usize::from(fired != node);
                paths.push([&path[..], &[node]].concat());
            }
        }
        assert!(paths.len() >= 8 || sheet.count(Exercise::Graph) == paths.len() - 1);
        omegas
    });
}

#[test]
fn a_run_is_right_exactly_when_it_can_fire_and_covers() {
    for_each_net(100, |net, sheet, random| {
        let (applies, mut right) = (sheet.count(Exercise::Run) > 0, 0);
        for _ in 0..20 {
            let run: Vec<usize> =
                (0..random.usize(1..6)).map(|_| random.usize(..TRANSITIONS)).collect();
            let expected = match run.iter().try_fold(net.start, |m, &t| net.fire(&m, t)) {
                None => Grade::Wrong,
                Some(end) if is_above(&end, &net.target) => Grade::Right,
                Some(_) => Grade::Incomplete,
            };
            let text: String = run.iter().map(|t| format!("t{} ", t + 1)).collect();
            assert!(applies || expected != Grade::Right);
            assert!(!applies || sheet.grade(Exercise::Run, 0, &text) == expected, "{text}");
            right += usize::from(expected == Grade::Right);
        }
        right
    });
}

#[test]
fn invariants_siphons_and_traps_are_right_exactly_by_their_definitions() {
    for_each_net(200, |net, sheet, _| {
        let units = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        let guards = |set: &Vector, cause: usize| {
            net.arcs
                .iter()
                .all(|sides| dot(set, &sides[cause]) == 0 || dot(set, &sides[1 - cause]) > 0)
        };
        type Rule<'a> = &'a dyn Fn(&Vector) -> bool;
        let rules: [(_, &[i64], Rule); 4] = [
            (Exercise::PlaceInvariant, &[0, 1, 2, -1], &|w| net.changes(w) == [0; TRANSITIONS]),
            (Exercise::TransitionInvariant, &[0, 1, 2], &|n| {
                units.iter().all(|place| dot(&net.changes(place), n) == 0)
            }),
            (Exercise::Siphon, &[0, 1], &|set| guards(set, 1)),
            (Exercise::Trap, &[0, 1], &|set| guards(set, 0)),
        ];
        let mut right = 0;
        for (exercise, digits, holds) in rules {
            let (base, applies) = (digits.len(), sheet.count(exercise) > 0);
            for n in 0..base.pow(3) {
                let answer = [n % base, n / base % base, n / base / base].map(|at| digits[at]);
                let is_right = n > 0 && holds(&answer);
                match applies {
                    true => assert_eq!(
                        sheet.grade(exercise, 0, &spell(&answer)) == Grade::Right,
                        is_right
                    ),
                    false => assert!(!is_right || answer.contains(&-1)),
                }
                right += usize::from(is_right);
            }
        }
        right
    });
}

fn assert_solutions_are_right(sheet: &Sheet, exercise: Exercise, most: usize) {
    for number in 0..most.min(sheet.count(exercise)) {
        for notation in [Notation::Sums, Notation::Vectors] {
            let solution = sheet.task(exercise, number, notation).unwrap().solution;
            let is_right = sheet.grade(exercise, number, &solution) == Grade::Right;
            assert_eq!(is_right, exercise != Exercise::Mend, "{exercise:?} {number}: {solution}");
        }
    }
}

#[test]
fn what_show_me_shows_is_right_on_every_example() {
    let awkward = include_str!("../../../tests/awkward-names.petri");
    for text in playground::gallery::EXAMPLES.iter().map(|example| example.1).chain([awkward]) {
        for exercise in Exercise::ALL {
            assert_solutions_are_right(
                &Sheet::new(text),
                exercise,
                if exercise == Exercise::Property { 7 } else { 4 },
            );
        }
        assert_solutions_are_right(
            &Sheet(Sheet::new(text).0, Settings::default()),
            Exercise::Backward,
            6,
        );
    }
}

#[test]
fn each_seed_gives_its_own_net_on_which_the_exercise_applies() {
    let nothing = Sheet::new("");
    for exercise in Exercise::ALL {
        let invent = |seed| match nothing.ask(Request::Invent(exercise, seed)) {
            Ok(Response::Net(text)) => text.split_once('\n').unwrap().1.to_owned(),
            other => panic!("{exercise:?} {seed}: {other:?}"),
        };
        let nets: std::collections::BTreeSet<String> = (0..10).map(invent).collect();
        assert!(nets.len() == 10 && nets.contains(&invent(3)));
        for sheet in nets.iter().map(|text| Sheet::new(text)) {
            assert!(sheet.count(exercise) > 0);
            assert_solutions_are_right(&sheet, exercise, usize::MAX);
        }
    }
}

pub const PUMP: &str =
    "t1: p1 -> p2 + p3\nt2: p2 -> p1\nt3: 2 p3 -> p4\ninit: p1\ntarget: p2 + 2 p4";

#[test]
fn a_run_refutes_a_property_exactly_when_the_graph_says_so() {
    for_each_net(100, |net, sheet, random| {
        let next = |m: &Vector| (0..TRANSITIONS).filter_map(|t| net.fire(m, t)).collect::<Vec<_>>();
        let reach = |from: Vector| {
            let (mut all, mut done) = (vec![from], 0);
            while done < all.len() && all.len() < 200 {
                for marking in next(&all[done]) {
                    all.extend((!all.contains(&marking)).then_some(marking));
                }
                done += 1;
            }
            (done == all.len()).then_some(all)
        };
        let Some(graph) = reach(net.start) else { return 0 };
        let is_dead = |all: &[Vector], t: usize| all.iter().all(|m| net.fire(m, t).is_none());
        let (mut end, mut run, mut right) = (net.start, String::new(), 0);
        for transition in (0..6).map(|_| random.usize(..TRANSITIONS)) {
            let Some(after) = net.fire(&end, transition) else { continue };
            (end, run) = (after, format!("{run} t{}", transition + 1));
        }
        let onward = reach(end).unwrap();
        for (number, title, refutes) in [
            (0, "Bounded?", false),
            (2, "Deadlock-free?", next(&end).is_empty()),
            (4, "Live?", (0..TRANSITIONS).any(|t| is_dead(&onward, t))),
            (5, "Reversible?", !onward.contains(&net.start)),
        ] {
            assert_eq!(
                sheet.task(Exercise::Property, number, Notation::Sums).unwrap().title,
                title
            );
            let answer = format!("no: {}", if run.is_empty() { "none" } else { &run });
            assert_eq!(sheet.grade(Exercise::Property, number, &answer) == Grade::Right, refutes);
            right += usize::from(refutes);
        }
        let most = graph.iter().flatten().max().unwrap();
        let grades =
            [*most, most + 1].map(|it| sheet.grade(Exercise::Property, 0, &format!("yes {it}")));
        assert_eq!(grades, [Grade::Right, Grade::Wrong]);
        right
    });
}

#[test]
fn bad_input_and_unfit_nets_are_told_why() {
    let sheet = Sheet::new(PUMP);
    let deep = "(".repeat(10_000);
    for (exercise, answer, cause) in [
        (Exercise::Backward, "(1, 0)", "length 2, but the net has 4 places"),
        (Exercise::Backward, "p5", "no place `p5`"),
        (Exercise::Backward, "w p1", "has no ω"),
        (Exercise::Graph, "1/2 p1", "whole number"),
        (Exercise::Graph, "99999999999 p1", "whole number"),
        (Exercise::Graph, "1, 0, 0", "length 3"),
        (Exercise::Run, "((t1 t2) * 4000000000) * 4000000000", "up to 100000 firings"),
        (Exercise::Run, &deep, "nested too deeply"),
        (Exercise::Trap, "t1", "a transition, not a place"),
    ] {
        let Feedback { grade, remarks } = sheet.check(exercise, 0, answer);
        assert!(grade == Grade::Unreadable && remarks[0].text.contains(cause), "{remarks:?}");
    }
    for (exercise, text, cause) in [
        (Exercise::Graph, "", "needs a place and a transition"),
        (Exercise::Graph, "t: a -> b", "the start alone"),
        (Exercise::Backward, "t: a -> b", "needs a target"),
        (Exercise::Backward, "t: a -> b\ntarget: deadlock", "at least these tokens"),
        (Exercise::Pruning, "t: a -> 2 a\ninit: a\ntarget: 3 a", "prunes nothing"),
        (Exercise::Run, "t: a -> b\ninit: a\ntarget: 2 b", "No run"),
        (Exercise::Siphon, "t: -> a", "no siphon"),
        (Exercise::TransitionInvariant, "t: a -> b", "no transition invariant"),
    ] {
        let refusal = Sheet::new(text).task(exercise, 0, Notation::Sums).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_run_may_be_asked_into_a_deadlock() {
    let sheet = Sheet::new("t: a -> b\nu: b ->\ninit: a\ntarget: deadlock");
    assert!(sheet.check(Exercise::Run, 0, "t").remarks[0].text.contains("u can still fire"));
    assert_eq!(sheet.grade(Exercise::Run, 0, "t u"), Grade::Right);
}
