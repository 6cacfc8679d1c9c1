//! The exercises on prefixes, against a token game on the picture that each task shows.

use crate::exercises::Sheet;
use crate::lessons::{do_sheet, mark, totals};
use petricover::Notation;
use petricover::internal::search::prefix::{ConditionId, EventId, Prefix};
use playground::gallery::find;
use playground::practice::Exercise::{self, Concurrent, Cutoff, Extensions};
use playground::practice::{Grade, PrefixSoFar, Request, Response, Task, suits_prefix_exercises};
use std::collections::{BTreeMap, BTreeSet};

type Events = BTreeSet<EventId>;
type Cut = BTreeSet<ConditionId>;

/// `left` and `right` compete, `tick` is apart, and `join` can follow either.
const FORK: &str = "\
left: a -> b + l
right: a -> b + r
tick: c -> d
join: b + d -> f
never: l + r -> f
back: f + l -> a + c
init: a + c";

fn invented(exercise: Exercise, seed: u32) -> String {
    match Sheet::new("").ask(Request::Invent(exercise, seed)) {
        Ok(Response::Net(text)) => text,
        other => panic!("{other:?}"),
    }
}

fn tasks(sheet: &Sheet, exercise: Exercise) -> Vec<Task> {
    let task = |number| sheet.task(exercise, number, Notation::Sums).unwrap();
    (0..task(0).count).map(task).collect()
}

fn for_each_task(exercise: Exercise, check: impl Fn(&Sheet, usize, &PrefixSoFar)) {
    let known = ["philosophers", "lamp", "peterson"].map(|name| find(name).unwrap().to_owned());
    for text in (0..8).map(|seed| invented(exercise, seed)).chain(known).chain([FORK.into()]) {
        let sheet = Sheet::new(&text);
        for task in tasks(&sheet, exercise) {
            check(&sheet, task.number, &task.prefix.unwrap());
        }
    }
}

/// Each set of events that can fire, with the conditions that it leaves.
fn configurations(prefix: &Prefix) -> BTreeMap<Events, Cut> {
    let (mut all, mut open) =
        (BTreeMap::new(), vec![(Events::new(), Cut::from_iter(prefix.initial()))]);
    while let Some((events, cut)) = open.pop() {
        if all.insert(events.clone(), cut.clone()).is_some() {
            continue;
        }
        for event in prefix.event_ids() {
            let takes = Cut::from_iter(prefix.takes(event).iter().copied());
            if takes.is_subset(&cut) {
                let left = cut.difference(&takes).copied().chain(prefix.gives(event));
                open.push((&events | &Events::from([event]), left.collect()));
            }
        }
    }
    all
}

fn said(sheet: &Sheet, exercise: Exercise, number: usize, answer: &str) -> (Grade, String) {
    let feedback = sheet.check(exercise, number, answer);
    (feedback.grade, feedback.remarks[0].text.clone())
}

#[test]
fn the_next_events_are_those_that_some_cut_enables_and_the_picture_lacks() {
    for_each_task(Extensions, |sheet, number, PrefixSoFar { prefix, .. }| {
        let net = &sheet.0.system.net;
        let (mut new, mut wrong) = (BTreeMap::new(), Vec::new());
        for (events, cut) in configurations(prefix) {
            let causes: String = events.iter().map(|it| format!(" e{}", it.0 + 1)).collect();
            let is_cut_off = events.iter().any(|&it| prefix.event(it).companion.is_some());
            for id in net.transition_ids() {
                let transition = net.transition(id);
                let is_taken =
                    |it: &ConditionId| transition.pre().count(prefix.condition(*it).place) > 0;
                let takes: Vec<_> = cut.iter().copied().filter(is_taken).collect();
                let is_known = |it| prefix.event(it).transition == id && prefix.takes(it) == takes;
                let answer = format!("{} after the start{causes}", transition.name.shown());
                if is_cut_off
                    || takes.len() < transition.pre().len()
                    || prefix.event_ids().any(is_known)
                {
                    wrong.push(answer);
                } else {
                    new.insert((id, takes), answer);
                }
            }
        }
        let right: Vec<String> = new.into_values().collect();
        let grade = |answer: &[String]| sheet.grade(Extensions, number, &answer.join("; "));
        assert_eq!(grade(&right), Grade::Right, "{right:?}");
        if right.len() > 1 {
            assert_eq!(grade(&right[1..]), Grade::Incomplete, "{right:?}");
        }
        for extra in wrong.into_iter().step_by(23) {
            assert_eq!(grade(&[&right[..], &[extra]].concat()), Grade::Wrong);
        }
    });
}

#[test]
fn an_event_is_a_cutoff_just_if_its_marking_was_met_and_the_picture_does_not_tell() {
    for_each_task(Cutoff, |sheet, number, PrefixSoFar { prefix, marked }| {
        let (all, newest) = (configurations(prefix), EventId(number as u32));
        assert_eq!((&marked[..], prefix.events().len()), (&[newest][..], number + 1));
        assert_eq!(prefix.event(newest).companion, None);
        let marking = |event: EventId| {
            let local = all.iter().filter(|it| it.0.contains(&event)).min_by_key(|it| it.0.len());
            prefix.marking(local.unwrap().1.iter().copied())
        };
        let earlier =
            prefix.event_ids().take(number).map(|it| (format!("e{}", it.0 + 1), marking(it)));
        let mut is_new = true;
        for (name, theirs) in earlier.chain([("start".into(), sheet.0.system.least_start())]) {
            let is_right = sheet.grade(Cutoff, number, &format!("yes: {name}")) == Grade::Right;
            assert_eq!(is_right, theirs == marking(newest));
            is_new &= !is_right;
        }
        let net = &sheet.0.system.net;
        let places: Vec<_> = marking(newest).places().map(|it| net.place(it).shown()).collect();
        let grade = sheet.grade(Cutoff, number, &format!("no: {}", places.join(" + ")));
        assert_eq!(grade, if is_new { Grade::Right } else { Grade::Wrong });
    });
}

#[test]
fn two_events_are_concurrent_just_if_they_can_fire_together_and_each_without_the_other() {
    for_each_task(Concurrent, |sheet, number, PrefixSoFar { prefix, marked }| {
        let all = configurations(prefix);
        let occurs = |wanted: [bool; 2]| {
            all.keys().any(|events| [0, 1].map(|at| events.contains(&marked[at])) == wanted)
        };
        let right = match (occurs([true, true]), occurs([false, true])) {
            (true, true) => "yes",
            (true, false) => "no: before",
            (false, _) => "no: conflict",
        };
        for answer in ["yes", "no: before", "no: conflict"] {
            let grade = if answer == right { Grade::Right } else { Grade::Wrong };
            assert_eq!(sheet.grade(Concurrent, number, answer), grade);
        }
    });
}

#[test]
fn a_wrong_event_is_told_why_it_cannot_be_added() {
    let sheet = Sheet::new(FORK);
    for (number, answer, grade, why) in [
        (0, "left, right and tick", Grade::Right, "left is new, and enabled in the cut a + c."),
        (0, "left right", Grade::Incomplete, "You missed an event of tick."),
        (0, "join", Grade::Wrong, "join cannot be added: no condition in b can be taken."),
        (1, "join after e1 and e3, join after E2, E3", Grade::Right, "join after e1, e3 is new"),
        (1, "join", Grade::Incomplete, "join fits in more than one way."),
        (1, "join after e1", Grade::Wrong, "After e1, join needs 1 in d, which holds 0."),
        (1, "join after e9", Grade::Wrong, "There is no e9 so far."),
        (1, "never", Grade::Wrong, "the conditions that it needs are not concurrent."),
        (1, "never after e1, e2", Grade::Wrong, "they take the same token in a."),
        (1, "tick after e1", Grade::Wrong, "tick has its event already: e3."),
        (1, "join after left", Grade::Unreadable, "`after` stands between"),
        (3, "left after e6", Grade::Wrong, "e6 is a cut-off, so nothing follows it."),
        (3, "none", Grade::Right, "So the prefix is complete."),
    ] {
        let (given, text) = said(&sheet, Extensions, number, answer);
        assert!(given == grade && text.contains(why), "{answer}: {given:?} {text}");
    }
}

#[test]
fn a_guess_needs_its_reason_and_is_told_the_real_one() {
    let sheet = Sheet::new(FORK);
    for (exercise, number, answer, grade, why) in [
        (
            Cutoff,
            5,
            "Yes, the start.",
            Grade::Right,
            "e6 leads to a + c, which the start had first.",
        ),
        (Cutoff, 5, "yes", Grade::Incomplete, "Now add"),
        (Cutoff, 5, "yes: e6", Grade::Wrong, "must come earlier"),
        (Cutoff, 5, "yes: e7", Grade::Wrong, "There is no e7"),
        (Cutoff, 5, "yes: e0", Grade::Unreadable, "one event"),
        (Cutoff, 5, "no", Grade::Wrong, "that is not new"),
        (Cutoff, 3, "no", Grade::Incomplete, "Now add"),
        (Cutoff, 3, "no: f", Grade::Wrong, "The local configuration of e4 is e1, e3 and e4."),
        (Cutoff, 3, "yes: e1", Grade::Wrong, "but the marking of e1 is"),
        (Concurrent, 0, "not concurrent", Grade::Unreadable, "write `yes`"),
        (Concurrent, 0, "yes: conflict", Grade::Unreadable, "write `yes`"),
    ] {
        let (given, text) = said(&sheet, exercise, number, answer);
        assert!(given == grade && text.contains(why), "{answer}: {given:?} {text}");
    }
    let reason = |task: Task| said(&sheet, Concurrent, task.number, &task.solution).1;
    let reasons: Vec<String> = tasks(&sheet, Concurrent).into_iter().map(reason).collect();
    for why in [
        "e4 needs e1, but e1 and e2 take the same token in a.",
        "is before e6: tokens pass along",
        "in either order",
    ] {
        assert!(reasons.iter().any(|text| text.contains(why)), "{why}: {reasons:#?}");
    }
}

#[test]
fn transitions_may_be_called_like_events() {
    let sheet =
        Sheet::new("e1: a -> b\ne2: c -> d\nafter: b -> f\n\"x after e1\": d -> g\ninit: a + c");
    for task in tasks(&sheet, Extensions) {
        assert_eq!(
            sheet.grade(Extensions, task.number, &task.solution),
            Grade::Right,
            "{}",
            task.solution
        );
    }
}

#[test]
fn they_are_offered_only_for_a_safe_net_with_concurrent_events() {
    for (text, suits, refusal) in [
        (find("philosophers").unwrap(), true, ""),
        ("t: a -> b\nu: b -> a\ninit: a", false, ""),
        (find("ferry").unwrap(), false, "1-safe"),
        ("t: a -> c\nu: b -> c\ninit: a + b", false, "1-safe"),
        ("t: 20 a -> b\ninit: 90 a", false, "1-safe"),
        ("t: -> a", false, "1-safe"),
        ("t: a -> b\ninit: a >= 1", false, "one start"),
        ("t: a -> b", false, "no event"),
    ] {
        let sheet = Sheet::new(text);
        assert_eq!(suits_prefix_exercises(&sheet.0), suits, "{text}");
        for exercise in [Extensions, Cutoff, Concurrent] {
            let cause = sheet.task(exercise, 0, Notation::Sums).err().unwrap_or_default();
            assert!(
                cause.contains(refusal) && cause.is_empty() == refusal.is_empty(),
                "{text}: {cause}"
            );
        }
    }
}

#[test]
fn a_seed_keeps_its_net_and_a_net_its_tasks() {
    let text = invented(Cutoff, 7);
    let sheet = Sheet::new(&text);
    let told = |task: Task| format!("{}: {}\n", task.title, task.solution);
    let all = [Extensions, Cutoff, Concurrent].into_iter().flat_map(|it| tasks(&sheet, it));
    let listing = text + &all.map(told).collect::<String>();
    assert_eq!(listing, include_str!("../../../tests/stored/prefix-tasks-v1.txt"));
}

#[test]
fn they_can_be_set_as_homework_on_a_net_for_each_name() {
    let task = |name| format!("## {name}\n[Task](#practice=3&exercise={name}&task=2)\n");
    let tasks = ["cutoff", "concurrent", "extensions"].map(task).concat();
    let lesson = format!("---\npractice-nets: by-name\n---\n# Week 9\n{tasks}");
    let hand_in = |name, wrong| {
        Ok(do_sheet(&lesson, name, wrong).state.course().unwrap().hand_in().to_text())
    };
    let marks = totals(&mark(&lesson, vec![hand_in("Ada", 0), hand_in("Bob", 2)]));
    assert_eq!([&*marks[0].0, &*marks[1].0], ["3", "1"]);
}
