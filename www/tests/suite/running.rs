//! The run, and what links keep of it.

use crate::Page;
use petricover::Verdict;
use playground::link;
use playground::state::{InputAction, RunAction, Sheet, State, View, ViewAction, WorkerAction};
use playground::worker::{Job, JobKind, Lane, Reply, Runner, encode};

#[test]
fn a_reply_to_an_older_edit_is_dropped() {
    let mut page = Page::with_text("a -> b");
    page.state.reduce(InputAction::Type("a -> b\ninit: a = 1\ntarget: b".into(), 0.0));
    let stale = page.work(Lane::Search);
    page.state.reduce(InputAction::Type("a -> b\ninit: a = 1\ntarget: b >= 2".into(), 0.0));
    stale.into_iter().for_each(|reply| page.state.reduce(reply));
    assert!(page.state.run.main.columns.is_empty());
    assert_eq!(page.act(RunAction::Run).run.ending().unwrap().verdict, Verdict::Safe);
}

#[test]
fn a_fresh_worker_replays_to_where_the_last_one_was() {
    let text = "a -> b\ninit: a = 500\ntarget: b >= 500";
    let mut whole = Page::with_text(text);
    let mut interrupted = Page { state: Page::with_text(text).state, ..Page::default() };
    assert!(interrupted.state.run.main.ending.is_none());
    interrupted.act(RunAction::Stop);
    assert_eq!(
        interrupted.act(RunAction::Run).run.main.columns,
        whole.act(RunAction::Run).run.main.columns
    );
}

#[test]
fn run_may_be_pressed_while_the_text_is_still_being_read() {
    let mut page = Page::default();
    page.state.reduce(InputAction::OpenFiles(vec![(
        "x.spec".into(),
        Ok("vars a rules init a = 1 target a >= 1".into()),
    )]));
    assert!(page.state.input.is_reading());
    assert_eq!(page.act(RunAction::Run).run.ending().unwrap().verdict, Verdict::Unsafe);
}

#[test]
fn a_late_refutation_of_the_old_target_does_not_end_a_run_meant_for_the_new_one() {
    let mut page = Page::default();
    let text = "vars a rules init a = 1 target a >= 2";
    page.state.reduce(InputAction::OpenFiles(vec![("x.spec".into(), Ok(text.into()))]));
    page.work(Lane::Files).into_iter().for_each(|reply| page.state.reduce(reply));
    let late = page.work(Lane::Search);
    page.state.reduce(InputAction::SetTarget("a >= 1".into()));
    page.state.reduce(RunAction::Run);
    late.into_iter().for_each(|reply| page.state.reduce(reply));
    assert!(page.state.run.is_refuted_up_front() && page.state.run.is_running());
}

#[test]
fn a_mistyped_outside_target_gives_no_verdict() {
    let mut page = Page::at("example=mutex");
    let state = page.act(InputAction::SetTarget("critcal".into()));
    assert!(
        state.input.solvable().is_none()
            && state.run.ending().is_none()
            && state.input.target_error.is_some()
    );
}

#[test]
fn a_link_keeps_positions_that_the_text_does_not_hold() {
    let mut sender = Page::with_text("a -> b\ninit: a = 3\ntarget: b >= 3");
    sender.act(InputAction::Type("a -> b\nb -> c\ninit: a = 3\ntarget: b >= 3".into(), 0.0));
    sender.act(RunAction::GoTo(2));
    sender.act(ViewAction::Select(Some(sender.state.run.main.columns[1].added[0].marking.clone())));
    let receiver = Page::at(&link::encode(&sender.state.shared()).unwrap()[1..]);
    let seen = |state: &State| {
        (
            state.canvas.layout.clone(),
            state.search().iteration(),
            state.backward().selected().map(|selected| selected.marking),
        )
    };
    assert_eq!(seen(&receiver.state), seen(&sender.state));
}

/// `scripts/lib/bench/browser.js` writes these bytes by hand.
#[test]
fn the_encoding_is_what_the_browser_benchmark_expects() {
    let job = |text: &str| Job {
        stamp: 0,
        task: JobKind::Decide { text: text.into(), target: "b".into() },
    };
    assert_eq!(encode(&job("->")), b"\0\0\x02->\x01b");
    let reply = |text| {
        let mut bytes = Vec::new();
        Runner::default().run(job(text), &[], &mut |message| bytes = encode(&message));
        [bytes[1], bytes[2]]
    };
    assert_eq!(reply("a -> b"), [0, 0]);
    assert_eq!(reply("a -> b\ninit: a = 1"), [0, 1]);
    assert_ne!(reply("a -> c")[0], 0);
}

#[test]
fn a_worker_refuses_to_search_a_net_that_has_no_target() {
    let (state, mut replies) = (Page::with_text("a -> b").state, Vec::new());
    let (job, packed) =
        (Job { stamp: 0, task: JobKind::Auto }, &state.input.current().unwrap().packed);
    Runner::default().run(job, packed, &mut |message| replies.push(message.reply));
    assert!(matches!(replies[..], [Reply::Unreadable]));
}

#[test]
fn a_link_opens_at_the_view_that_it_names_or_else_at_the_usual_one() {
    let released = ["basis", "plane", "growth", "compare"].into_iter().zip([
        View::Tree,
        View::Plane,
        View::Growth,
        View::Growth,
    ]);
    for (name, view) in released.chain([("no such view", View::Plane)]) {
        let shared =
            link::Shared { text: "a -> b".into(), view: Some(name.into()), ..Default::default() };
        assert_eq!(Page::at(&link::encode(&shared).unwrap()[1..]).state.search().view(), view);
    }
    let asking =
        link::Shared { text: "a -> b".into(), view: Some("ask".into()), ..Default::default() };
    assert_eq!(
        Page::at(&link::encode(&asking).unwrap()[1..]).state.properties_tab().sheet(),
        Some(Sheet::Ask)
    );
}

#[test]
fn a_problem_that_arrives_damaged_is_unknown_and_not_safe() {
    for lane in [Lane::Search, Lane::Auto] {
        let (mut state, text) = (State::default(), "a -> b\ninit: a = 1\ntarget: b");
        state.reduce(InputAction::OpenFiles(vec![(String::new(), Ok(text.into()))]));
        state.reduce(RunAction::Run);
        let (job, packed) =
            (state.job(lane).unwrap(), state.input.model.as_ref().unwrap().packed.clone());
        Runner::default().run(job, &packed[..packed.len() / 2], &mut |message| {
            state.reduce(WorkerAction::Reply(lane, Box::new(message)));
        });
        let ending = if lane == Lane::Auto { &state.run.auto } else { &state.run.main.ending };
        assert_eq!(ending.as_ref().unwrap().verdict, Verdict::Unknown);
    }
}

#[test]
fn steps_taken_before_the_worker_answers_are_not_lost() {
    let mut page = Page::default();
    page.state.reduce(InputAction::OpenFiles(vec![(
        String::new(),
        Ok(playground::gallery::EXAMPLES[0].1.into()),
    )]));
    page.state.reduce(RunAction::Step);
    assert_eq!(page.act(RunAction::Step).search().iteration(), 2);
}

#[test]
fn auto_takes_over_when_the_search_gives_up() {
    let text = "4000000000 ore -> bar\nscrap -> bar\ninit: ore >= 0, scrap = 2\ntarget: bar >= 2";
    for action in [RunAction::Run, RunAction::GoTo(9)] {
        let mut page = Page::with_text(text);
        let run = &page.act(action).run;
        assert_eq!(run.main.ending.as_ref().unwrap().verdict, Verdict::Unknown);
        assert_eq!(run.ending().unwrap().verdict, Verdict::Unsafe);
    }

    let mut stopped = Page::with_text(text);
    stopped.state.reduce(RunAction::Run);
    assert!(stopped.state.search().is_busy() && stopped.state.run.ending().is_none());
    assert_eq!(stopped.act(RunAction::Stop).run.ending().unwrap().verdict, Verdict::Unknown);
}
