//! "Your turn" in the page's state: progress, links, and the net that is set aside.

use crate::Page;
use playground::link::{self, Settings};
use playground::practice::Feedback;
use playground::practice::{Exercise, Grade};
use playground::state::{InputAction, PracticeAction, RunAction, Tab, ViewAction};

pub fn answer(page: &mut Page, text: &str) -> Grade {
    page.act(PracticeAction::Type(text.into()));
    page.act(PracticeAction::Check).practice_tab().feedback().unwrap().grade
}

#[test]
fn practice_goes_on_from_the_iteration_shown_and_a_link_carries_it() {
    let mut page = Page::at("example=ferry");
    page.act(RunAction::Step);
    assert!(
        page.act(ViewAction::Open(Tab::YourTurn))
            .practice_tab()
            .task()
            .unwrap()
            .title
            .starts_with("Iteration 2")
    );
    assert_eq!(answer(&mut page, "(4, 2, 1, 0)"), Grade::Incomplete);
    assert_eq!(answer(&mut page, "(4, 2, 1, 0), (2, 0, 3, 1)"), Grade::Right);
    page.act(PracticeAction::GoTo(3));
    assert_eq!(
        page.act(PracticeAction::ShowMe).practice_tab().feedback().unwrap().grade,
        Grade::Right
    );
    assert_eq!(page.state.practice_tab().attempt().solved, [2]);
    page.act(PracticeAction::Choose(Exercise::Trap));

    let mut other = Page::at(&link::encode(&page.state.shared()).unwrap()[1..]);
    assert_eq!(other.state.practice_tab().task().unwrap().title, "A trap");
    other.act(PracticeAction::Choose(Exercise::Backward));
    assert_eq!(other.state.practice_tab().attempt().solved, [2]);
    assert!(
        other.act(InputAction::SetTarget("east".into())).practice_tab().attempt().solved.is_empty()
    );
}

#[test]
fn a_stored_link_opens_its_exercise() {
    let page = Page::at(&include_str!("../../../tests/stored/link-v1-exercise.txt").trim()[1..]);
    let attempt = page.state.practice_tab().attempt();
    assert_eq!(page.state.practice_tab().task().unwrap().title, "Node 2 of the graph");
    assert_eq!((&*attempt.answer, attempt.hints, &*attempt.solved), ("(1, 0, 1, 0)", 1, &[0][..]));
    assert_eq!(page.state.practice_tab().feedback().unwrap().grade, Grade::Incomplete);
}

#[test]
fn another_one_sets_the_own_net_aside_with_its_history() {
    let mut page = Page::at("example=ferry&exercise=graph");
    page.act(InputAction::Type("t: a -> 2 a\ninit: a".into(), 0.0));
    assert_eq!(answer(&mut page, "w a"), Grade::Right);
    let own = page.state.shared();
    for seed in [1, 2] {
        assert_eq!(page.act(PracticeAction::Another(seed)).name(), format!("Practice net {seed}"));
        assert_eq!(page.state.practice_tab().task().unwrap().title, "Node 1 of the graph");
    }
    assert_eq!(page.act(PracticeAction::BackToOwnNet).shared(), own);
    assert_eq!(page.act(InputAction::Undo).name(), "The ferry");
}

#[test]
fn every_task_keeps_its_answer_across_tasks_algorithms_and_links() {
    let mut page = Page::at("example=ferry&exercise=backward");
    for (task, text) in [(0, "west"), (1, "east"), (2, "boat_w")] {
        page.act(PracticeAction::GoTo(task));
        answer(&mut page, text);
    }
    assert_eq!(
        page.act(RunAction::Configure(Settings::TEXTBOOK)).practice_tab().attempt().answer,
        ""
    );
    let mut other = Page::at(&link::encode(&page.state.shared()).unwrap()[1..]);
    other.act(RunAction::Configure(Settings::default()));
    for (task, text) in [(1, "east"), (0, "west"), (2, "boat_w"), (3, "")] {
        assert_eq!(other.act(PracticeAction::GoTo(task)).practice_tab().attempt().answer, text);
    }
}

#[test]
fn an_exercise_follows_the_selected_algorithm_and_says_which() {
    let pruned = "4 west + 2 boat_w + east";
    for (prune, method, is_kept) in
        [("continuous", "the search that prunes", false), ("none", "the textbook search", true)]
    {
        let mut page = Page::at(&format!("example=ferry&exercise=backward&prune={prune}"));
        let task = page.act(PracticeAction::GoTo(4)).practice_tab().task().unwrap().clone();
        assert!(task.method.starts_with(method));
        assert_eq!(task.givens[0].items.iter().any(|it| it.text == pruned), is_kept);
        page.act(PracticeAction::GoTo(3));
        assert_eq!(answer(&mut page, "2 west + 3 east + boat_e") == Grade::Right, !is_kept);
    }
}

#[test]
fn an_answer_in_a_released_link_is_still_for_algorithm_1() {
    let mut shared = Page::at("example=ferry&exercise=backward").state.shared();
    let both = "(4, 2, 1, 0), (2, 0, 3, 1)".to_owned();
    let attempt =
        link::Attempt { task: 3, checked: Some(both.clone()), answer: both, ..Default::default() };
    shared.attempts = vec![("backward".into(), attempt)];
    let page = Page::at(&link::encode(&shared).unwrap()[1..]);
    assert_eq!(page.state.practice_tab().feedback().unwrap().grade, Grade::Right);
}

fn mend(page: &mut Page, text: String) -> Feedback {
    page.act(InputAction::Type(text, 0.0));
    page.act(PracticeAction::Check).practice_tab().feedback().unwrap().clone()
}

#[test]
fn a_net_is_mended_when_its_conditions_hold_and_its_locks_are_whole() {
    let given = playground::gallery::find("two-locks").unwrap();
    let mut page = Page::at(
        "example=two-locks&exercise=mend&goal=live;never%202%20pen&locked=start,ann_takes",
    );
    let mended = given
        .replace("bob + paper ->", "bob + pen ->")
        .replace("bob_waits + pen ->", "bob_waits + paper ->");
    for (text, grade, said) in [
        (given.to_owned(), Grade::Wrong, "“Live” fails. After "),
        (mended.replace("pen = 1", "pen = 2"), Grade::Wrong, "The tokens of pen are locked"),
        (
            mended.replace("ann + pen ->", "ann + 2 pen ->"),
            Grade::Wrong,
            "The arcs of ann_takes are locked",
        ),
        (mended.replace("ann_takes", "other"), Grade::Wrong, "ann_takes is locked, and must stay"),
        (mended.clone() + "more: -> pen\n", Grade::Wrong, "The run more gets there"),
        (mended, Grade::Right, "“Live” holds"),
    ] {
        let feedback = mend(&mut page, text);
        assert!(feedback.grade == grade && feedback.remarks[0].text.contains(said), "{feedback:?}");
    }
    let other = Page::at(&link::encode(&page.state.shared()).unwrap()[1..]);
    assert_eq!(other.state.practice_tab().feedback().unwrap().grade, Grade::Right);
}

#[test]
fn a_net_is_built_from_nothing_and_a_faulty_brief_is_told_why() {
    let mut page = Page::at("text=");
    page.act(ViewAction::Open(Tab::YourTurn));
    page.act(PracticeAction::Choose(Exercise::Mend));
    let set = |goal: &str| PracticeAction::Set { goal: goal.into(), locked: String::new() };
    assert!(
        matches!(page.act(set("nice")).practice_tab().posing(), playground::state::Posing::Refused(why) if why.contains("“nice” is no condition"))
    );
    assert_eq!(
        page.act(set("sound; not 1-safe")).practice_tab().task().unwrap().title,
        "Build a net"
    );
    assert_eq!(mend(&mut page, "t: a -> a\ninit: a".into()).grade, Grade::Wrong);
    assert_eq!(mend(&mut page, "t: a -> 2 b\nu: 2 b -> c\ninit: a".into()).grade, Grade::Right);
}
