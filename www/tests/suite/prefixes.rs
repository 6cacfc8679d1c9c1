//! Forward's view of the prefix.

use crate::Page;
use petricover::PrefixOrder;
use petricover::internal::search::prefix::EventId;
use playground::link;
use playground::state::{ForwardView, InputAction, RunAction, State, ViewAction};
use playground::worker::Lane;

const CHOICES: &str = "a: p -> q\nb: p -> q\nc: q -> r\nd: q -> r\ninit: p";

fn prefix_of(text: &str) -> Page {
    let mut page = Page::with_text(text);
    page.act(ViewAction::ShowForward(ForwardView::Prefix));
    page
}

fn told(state: &State) -> String {
    let story = state.forward().prefix_account();
    [story.subject]
        .into_iter()
        .chain(story.sentences)
        .chain(story.why_next)
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_tells(state: &State, parts: &[&str]) {
    let told = told(state);
    parts.iter().for_each(|part| assert!(told.contains(part), "{part:?} is not in {told:?}"));
}

fn added(state: &State) -> usize {
    state.search().shown_prefix().unwrap().added
}

#[test]
fn each_step_adds_the_candidate_that_was_said_to_be_next() {
    let mut page = Page::at("example=peterson&view=prefix");
    assert_eq!(added(&page.state), 0);
    while page.state.search().can_step() {
        let story = page.state.forward().prefix_account();
        let next = &story.candidates[0].name;
        assert!(story.why_next.unwrap().starts_with(&format!("Next is {next}")));
        let subject = page.act(RunAction::Step).forward().prefix_account().subject;
        assert_eq!(subject.split(' ').nth(1), next.split(' ').next());
    }
    assert_tells(&page.state, &["complete, with 20 events"]);
    assert_eq!(page.state.forward().prefix_account().candidates, []);
    assert_eq!(page.state.run.forward.step(), 0);
}

#[test]
fn each_criterion_of_the_order_is_explained() {
    let mut page = Page::at("example=philosophers&view=prefix");
    assert_tells(&page.state, &["Next is left1. It ties with left2 in size"]);
    assert_tells(
        page.act(RunAction::GoTo(2)),
        &["Next is left3. Its local configuration is the smallest"],
    );
    assert_tells(page.act(RunAction::Step), &["Next is right1 after e1.", "has more of left1"]);
    assert_tells(page.act(RunAction::SetOrder(PrefixOrder::McMillan)), &["so either could be"]);
    let mut turns =
        prefix_of("a: p + lock -> q + lock\nb: r + lock -> s + lock\ninit: p + r + lock");
    assert_tells(
        turns.act(RunAction::GoTo(2)),
        &["Next is b after e1.", "in level 1, (a) comes before (b)"],
    );
    assert_tells(turns.act(RunAction::Run), &["e4 a", "Its companion is e3", "lock + q + s"]);
}

#[test]
fn a_selected_event_has_its_relations_told_and_its_cut_on_the_net() {
    let mut page = Page::at("example=philosophers&view=prefix&events=9");
    let state = page.act(ViewAction::SelectEvent(EventId(3)));
    assert_tells(
        state,
        &[
            "local configuration has 2 events: e1 and e4.",
            "After it: e7.",
            "In conflict with it: e2, e5, e6, e8 and e9.",
            "Concurrent with it: e3.",
        ],
    );
    let cut = state.search().spell(state.board().overlay.marking().unwrap());
    assert_eq!(cut, "eat1 + think2 + fork3 + think3");
    assert!(page.act(ViewAction::ShowForward(ForwardView::Graph)).board().overlay.is_empty());
}

#[test]
fn the_whole_prefix_follows_a_slider_and_the_order() {
    let mut page = Page::at("example=ring&view=prefix&events=99");
    assert_eq!(page.state.search().prefix_headline(), "In all, 12 events stand for 34 markings");
    let state = page.act(InputAction::SetParameter("N".into(), 6, 0.0));
    assert_eq!(state.search().prefix_headline(), "In all, 18 events stand for 198 markings");
    assert_eq!(added(state), 18);
    let mut page = prefix_of(CHOICES);
    assert_eq!(added(page.act(RunAction::Run)), 4);
    assert_eq!(added(page.act(RunAction::SetOrder(PrefixOrder::McMillan))), 6);
}

#[test]
fn a_reply_for_another_order_is_dropped() {
    let mut page = Page::with_text(CHOICES);
    page.state.reduce(ViewAction::ShowForward(ForwardView::Prefix));
    let late = page.work(Lane::Search);
    page.state.reduce(RunAction::SetOrder(PrefixOrder::McMillan));
    late.into_iter().for_each(|reply| page.state.reduce(reply));
    assert_eq!(added(page.act(RunAction::Run)), 6);
}

#[test]
fn a_link_keeps_the_view_the_order_the_step_and_the_event() {
    let mut page = prefix_of(CHOICES);
    page.act(RunAction::SetOrder(PrefixOrder::McMillan));
    page.act(RunAction::GoTo(5));
    let shared = page.act(ViewAction::SelectEvent(EventId(4))).shared();
    let opened = Page::at(&link::encode(&shared).unwrap()[1..]).state;
    assert_eq!((added(&opened), opened.forward().prefix_focus()), (5, Some(EventId(4))));
    assert_eq!(opened.shared(), shared);
}

#[test]
fn the_stored_link_keeps_its_prefix_and_the_claim_that_is_watched_on_its_graph() {
    let mut page = Page::at(&include_str!("../../../tests/stored/link-v1-forward.txt").trim()[1..]);
    let state = &page.state;
    assert_eq!((added(state), state.forward().prefix_focus()), (5, Some(EventId(4))));
    assert_eq!(state.shared().order, PrefixOrder::McMillan);
    let tab = page.act(ViewAction::ShowForward(ForwardView::Graph)).forward();
    let watching = tab.watching().unwrap();
    assert_eq!((&*watching.wording(watching.part), watching.round), ("EF r", Some(1)));
}

#[test]
fn a_net_without_a_complete_prefix_says_why() {
    let refused = Page::at("example=mutex&view=prefix").state.search();
    assert!(refused.prefix_refusal().unwrap().contains("idle starts with \"at least\""));
    assert!(!refused.can_walk());
    let mut page = prefix_of("t: a -> a + b\ninit: a");
    assert_tells(page.act(RunAction::Run), &["open", "unbounded in b"]);
    assert!(page.state.search().prefix_headline().contains("unbounded in b"));
}
