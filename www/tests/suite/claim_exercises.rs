//! "Yes or no", "Find a run" and "Mend" on claims.

use crate::Page;
use crate::exercises::Sheet;
use crate::lessons::{do_sheet, mark, totals};
use crate::practice::answer;
use petricover::Notation;
use petricover::internal::format;
use playground::link::{Brief, Settings};
use playground::practice::Grade::{Incomplete, Right, Undecided, Unreadable, Wrong};
use playground::practice::{Choice, Exercise, Feedback, Grade, Request, Response};
use playground::state::{CanvasAction, InputAction, PracticeAction, Tab, ViewAction};

/// It has 8 markings.
pub const LOCK: &str = "\
ask1: idle1 -> wait1
enter1: wait1 + lock -> crit1
leave1: crit1 -> idle1 + lock
ask2: idle2 -> wait2
enter2: wait2 + lock -> crit2
leave2: crit2 -> idle2 + lock
init: idle1 + idle2 + lock
target: crit1 + crit2
claim served: wait1 leads to crit1
";
const STARVING: &str = "ask1 (ask2 enter2 leave2)^ω";
/// It can stop, and then never returns.
const QUITTER: &str = "go: a -> b\nback: b -> a\nquit: b -> c\ninit: a\n";

fn assert_said(feedback: &Feedback, grade: Grade, words: &str) {
    let is_said = feedback.remarks.iter().any(|remark| remark.text.contains(words));
    assert!(feedback.grade == grade && is_said, "not {grade:?}, “{words}”: {feedback:?}");
}

fn mend(given: &str, goal: &str, text: &str) -> Feedback {
    let brief = Brief { given: given.into(), goal: goal.into(), locked: String::new() };
    let choice = Choice { exercise: Exercise::Mend, brief, ..Choice::default() };
    match Sheet::new("").ask(Request::Check(choice, text.into())) {
        Ok(Response::Feedback(feedback)) => feedback,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_lasso_may_be_written_in_many_ways() {
    let sheet = Sheet::new(LOCK);
    for text in [
        STARVING,
        "ask1 (ask2, enter2, leave2)^w",
        "ask1 (ask2 enter2 leave2)*",
        "ask1, then (ask2 enter2 leave2) for ever",
        "ask1 loop: ask2 enter2 leave2",
        "σ = ask1; repeat ask2 enter2 leave2 forever",
        "ask2 ask1 ((enter2 leave2 ask2)^2)ω",
    ] {
        assert_said(&sheet.check(Exercise::Run, 0, text), Right, "It enables enter1");
        assert_eq!(sheet.grade(Exercise::Property, 0, &format!("no: {text}")), Right, "{text}");
    }
}

#[test]
fn a_wrong_run_is_told_why() {
    let sheet = Sheet::new(LOCK);
    for (text, grade, words) in [
        ("ask1 (enter2 leave2)^ω", Wrong, "Firing 2 is not possible: enter2 needs 1 in wait2"),
        ("ask1 (ask2 enter2)^ω", Wrong, "does not return"),
        ("(ask1 enter1 leave1)^ω", Wrong, "the claim holds on this run"),
        ("ask1", Incomplete, "not broken the claim yet"),
        ("ask1 ask2 enter2 leave2", Incomplete, STARVING),
        ("ask1 ()^ω", Unreadable, "the loop needs a transition"),
        ("loop", Unreadable, "the loop needs a transition"),
        ("(ask1)^ω ask2", Unreadable, "only the end"),
        ("none", Wrong, "not broken"),
    ] {
        assert_said(&sheet.check(Exercise::Run, 0, text), grade, words);
    }
}

#[test]
fn only_fair_loops_count() {
    let weak = Sheet::new(&format!("{LOCK}fair: enter1, ask1\nclaim: always eventually crit1"));
    assert_eq!(weak.grade(Exercise::Run, 0, STARVING), Right);
    let idle = weak.check(Exercise::Run, 1, "(ask2 enter2 leave2)^ω");
    assert_said(&idle, Wrong, "unfair to ask1, which is enabled all the time");
    let strong = Sheet::new(&format!("{LOCK}strongly fair: enter1"));
    let starving = strong.check(Exercise::Property, 0, &format!("no: {STARVING}"));
    assert_said(&starving, Wrong, "unfair to enter1, which is enabled again and again");
    let grades = ["yes: 8", "yes", "yes: 7", "no", "no: ask1"]
        .map(|it| strong.grade(Exercise::Property, 0, it));
    assert_eq!(grades, [Right, Incomplete, Wrong, Wrong, Wrong]);
    let refusal = strong.task(Exercise::Run, 0, Notation::Sums).unwrap_err();
    assert!(refusal.contains("No run is known"), "{refusal}");
}

#[test]
fn a_no_needs_a_run_where_one_run_can_show_it() {
    let sheet = Sheet::new(&format!("{QUITTER}claim: AG EF a\nclaim: never c\nclaim: AG AF a"));
    for (number, text, grade, words) in [
        (0, "no", Right, ""),
        (0, "yes: 3", Wrong, "not so"),
        (0, "no: go quit", Right, "`EF a` is false"),
        (0, "no: go", Incomplete, "“no” alone"),
        (1, "no", Incomplete, "add a run"),
        (1, "no: go quit", Right, "nothing can fire"),
        (2, "no", Incomplete, "add a run"),
        (2, "no: go quit", Right, "nothing can fire"),
    ] {
        assert_said(&sheet.check(Exercise::Property, number, text), grade, words);
    }
    assert_eq!(sheet.count(Exercise::Run), 2);
}

#[test]
fn what_show_me_shows_of_a_claim_is_right() {
    let claims = "claim: terminates\nclaim: AX b\nclaim: AX c\nclaim: EG not c\nclaim: a until c\n\
                  claim: c\nclaim: eventually always fires(go)\nclaim: AG (b implies EX c)";
    let growing = "ω: a -> a + b\nstop: a ->\ninit: a\nclaim: terminates\nclaim: never 3 b";
    for text in [&format!("{QUITTER}target: c\n{claims}"), LOCK, growing] {
        let sheet = Sheet::new(text);
        for exercise in [Exercise::Run, Exercise::Property] {
            assert!(sheet.count(exercise) > 0);
            for number in 0..sheet.count(exercise) {
                let solution = sheet.task(exercise, number, Notation::Sums).unwrap().solution;
                assert_eq!(sheet.grade(exercise, number, &solution), Right, "{solution}");
            }
        }
    }
}

#[test]
fn a_claim_is_mended_in_the_net_and_not_in_its_words() {
    let in_turn = LOCK
        .replace("idle1 -> wait1", "idle1 + free -> wait1")
        .replace("idle2 -> wait2", "idle2 + free -> wait2")
        .replace("-> idle1 + lock", "-> idle1 + lock + free")
        .replace("-> idle2 + lock", "-> idle2 + lock + free")
        .replace("init:", "init: free +");
    let without_claim = LOCK.replace("claim served: wait1 leads to crit1", "");
    let fair = format!("{LOCK}strongly fair: enter1");
    for goal in ["", "claims", "claim served", "claim wait1 leads to crit1"] {
        for (text, grade, words) in [
            (LOCK, Wrong, "can go on for ever"),
            (&without_claim, Wrong, "can go on for ever"),
            (&LOCK.replace("leads to crit1", "leads to wait1"), Wrong, "can go on for ever"),
            (&fair, Wrong, "made enter1 strongly fair"),
            (&LOCK.replace("idle1 -> wait1", "2 idle1 -> wait1"), Wrong, "`wait1` never happens"),
            (&LOCK.replace("wait1", "other"), Wrong, "wait1"),
            (&in_turn, Right, "leads to crit1” holds"),
        ] {
            assert_said(&mend(LOCK, goal, text), grade, words);
        }
    }
    assert_eq!(mend(LOCK, "claim served; allow fairness", &fair).grade, Right);
    assert_eq!(mend(&fair, "claim served", &fair).grade, Right);
    let unlocked = LOCK.replace(" + lock ->", " ->") + "strongly fair: enter1";
    assert_said(&mend(LOCK, "allow fairness", &unlocked), Wrong, "“Never crit1");
}

#[test]
fn a_place_cannot_take_the_meaning_of_a_keyword_in_the_claim() {
    let given = "t: a -> a\ninit: a\nclaim: terminates";
    assert_eq!(mend(given, "claims", "t: a -> a\ninit: a + deadlock + terminates").grade, Wrong);
    assert_eq!(mend(given, "claims", "t: a -> b\ninit: a").grade, Right);
    assert_eq!(mend("", "claim eventually done", "t: a -> done\ninit: a").grade, Right);
}

#[test]
fn an_unknown_answer_is_never_right() {
    let text = "t: a -> b\nu: b -> a\ninit: a >= 1\n";
    assert_eq!(mend(text, "claim always eventually b", text).grade, Undecided);
}

#[test]
fn the_moves_of_the_game_are_an_answer_that_can_be_closed_to_a_loop() {
    let mut page = Page::with_text(LOCK);
    page.act(ViewAction::Open(Tab::YourTurn));
    page.act(PracticeAction::Choose(Exercise::Run));
    let ids: Vec<_> = page.state.input.net().unwrap().transition_ids().collect();
    for index in [0, 3, 4, 5] {
        page.act(CanvasAction::Fire(ids[index]));
    }
    let feedback = page.act(PracticeAction::Check).practice_tab().feedback().unwrap().clone();
    assert_said(&feedback, Incomplete, STARVING);
    answer(&mut page, "ask1 loop ask2 enter2 leave2");
    assert!(page.state.practice_tab().is_task_done());
    assert_eq!(page.state.practice_tab().readings(), Some(Ok(vec![STARVING.into()])));
}

/// A claim would add parts to the homework that has been set on these nets.
#[test]
fn no_net_that_a_release_opened_has_a_task_about_a_claim() {
    let released = "ferry smelter buffer mutex broken-mutex readers-writers printer two-locks lamp \
                    order water courier assembly sweets philosophers figure1 peterson \
                    readers-lock flush caches ring relay";
    for name in released.split(' ') {
        assert!(Sheet::new(playground::gallery::find(name).unwrap()).0.claims.is_empty(), "{name}");
    }
    let lola = "PLACE a; MARKING a: 1; TRANSITION t CONSUME a: 1; PRODUCE a: 1;\n\
                FORMULA ALLPATH EVENTUALLY a = 0";
    let sheet = Sheet(format::read(lola, None).unwrap(), Settings::TEXTBOOK);
    assert_eq!((sheet.0.claims.len(), sheet.count(Exercise::Run)), (1, 0));
    let mut page = Page::with_text(lola);
    page.act(ViewAction::Open(Tab::YourTurn));
    page.act(PracticeAction::Choose(Exercise::Property));
    assert_eq!(page.state.practice_tab().task().unwrap().title, "Bounded?");
}

#[test]
fn homework_on_a_claim_is_marked() {
    let sheet = format!(
        "# Week 9\n## Guess\n[a](#exercise=property&task=1)\n\n```petri\n{LOCK}```\n\
         ## Break\n[b](#exercise=run)\n## Mend\n[c](#exercise=mend&goal=claims;allow%20fairness)\n"
    );
    let (mut ada, bob) = (do_sheet(&sheet, "Ada", 0), do_sheet(&sheet, "Bob", 1));
    ada.act(InputAction::Type(format!("{LOCK}strongly fair: enter1"), 0.0));
    let files = [ada, bob].map(|page| Ok(page.state.course().unwrap().hand_in().to_text()));
    let points: Vec<_> = totals(&mark(&sheet, files.into())).into_iter().map(|it| it.0).collect();
    assert_eq!(points, ["3", "1"]);
}
