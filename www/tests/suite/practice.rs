//! "Your turn" in the page's state: progress, links, and the net that is set aside.

use crate::Page;
use petricover::internal::link;
use playground::practice::{Exercise, Grade};
use playground::state::{InputAction, PracticeAction, RunAction, Tab, ViewAction};

fn answer(page: &mut Page, text: &str) -> Grade {
    page.act(PracticeAction::Type(text.into()));
    page.act(PracticeAction::Check).feedback().unwrap().grade
}

#[test]
fn practice_goes_on_from_the_iteration_shown_and_a_link_carries_it() {
    let mut page = Page::at("example=ferry");
    page.act(RunAction::Step);
    assert!(
        page.act(ViewAction::Open(Tab::YourTurn)).task().unwrap().title.starts_with("Iteration 2")
    );
    assert_eq!(answer(&mut page, "(4, 2, 1, 0)"), Grade::Incomplete);
    assert_eq!(answer(&mut page, "(4, 2, 1, 0), (2, 0, 3, 1)"), Grade::Right);
    page.act(PracticeAction::GoTo(3));
    assert_eq!(page.act(PracticeAction::ShowMe).feedback().unwrap().grade, Grade::Right);
    assert_eq!(page.state.practice.attempt().solved, [2]);
    page.act(PracticeAction::Choose(Exercise::Trap));

    let mut other = Page::at(&link::encode(&page.state.shared()).unwrap()[1..]);
    assert_eq!(other.state.task().unwrap().title, "A trap");
    other.act(PracticeAction::Choose(Exercise::Backward));
    assert_eq!(other.state.practice.attempt().solved, [2]);
    assert!(other.act(InputAction::SetTarget("east".into())).practice.attempt().solved.is_empty());
}

#[test]
fn a_stored_link_opens_its_exercise() {
    let page = Page::at(&include_str!("../../../tests/stored/link-v1-exercise.txt").trim()[1..]);
    let attempt = page.state.practice.attempt();
    assert_eq!(page.state.task().unwrap().title, "Node 2 of the graph");
    assert_eq!((&*attempt.answer, attempt.hints, &*attempt.solved), ("(1, 0, 1, 0)", 1, &[0][..]));
    assert_eq!(page.state.feedback().unwrap().grade, Grade::Incomplete);
}

#[test]
fn another_one_sets_the_own_net_aside_with_its_history() {
    let mut page = Page::at("example=ferry&exercise=graph");
    page.act(InputAction::Type("t: a -> 2 a\ninit: a".into(), 0.0));
    assert_eq!(answer(&mut page, "w a"), Grade::Right);
    let own = page.state.shared();
    for seed in [1, 2] {
        assert_eq!(page.act(PracticeAction::Another(seed)).name(), format!("Practice net {seed}"));
        assert_eq!(page.state.task().unwrap().title, "Node 1 of the graph");
    }
    assert_eq!(page.act(PracticeAction::BackToOwnNet).shared(), own);
    assert_eq!(page.act(InputAction::Undo).name(), "The ferry");
}
