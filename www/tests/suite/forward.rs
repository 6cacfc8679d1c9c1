//! The Forward tab, and targets that the backward search cannot start from.

use crate::Page;
use petricover::Verdict;
use petricover::internal::net::TransitionId;
use petricover::internal::search::MarkingId;
use playground::drawing::diagram::{Drawable, Medium, ON_SCREEN, Picture, Shape};
use playground::link;
use playground::state::{
    CanvasAction, GameAction, InputAction, RunAction, State, Tab, Tool, ViewAction,
};
use playground::worker::{Lane, QueryKind};

const COURSE: &str = "t1: p1 -> p2 + p3\nt2: p2 -> p1\nt3: 2 p3 -> p4\ninit: (1,0,0,0)";
const FORKS: &str = "left: a -> b\nright: a -> c\nback: b -> a\ninit: a\ntarget: ";

fn forward(text: &str) -> Page {
    let mut page = Page::with_text(text);
    page.act(ViewAction::Open(Tab::Forward));
    page
}

fn story(state: &State) -> String {
    state.forward().graph_account().sentences.join(" ")
}

fn is_in_target(state: &State) -> bool {
    let (model, game) = (state.input.current().unwrap(), state.canvas.game.as_ref().unwrap());
    game.is_in(model.system(), model.document.target.as_ref().unwrap())
}

#[test]
fn the_graph_grows_with_no_target_and_says_what_made_an_omega() {
    let mut page = forward(COURSE);
    assert_eq!(
        page.act(RunAction::Step).forward().graph_counts().unwrap(),
        " · 2 nodes and 1 edge"
    );
    let told = story(page.act(RunAction::Step));
    assert!(told.contains("ω in p3: firing t1, t2 leads from the ancestor p1 "), "{told}");
    assert!(!told.contains("meets the target"));
    assert_eq!(page.act(RunAction::Back).run.forward.step(), 1);
    let state = page.act(RunAction::Run);
    assert!(
        story(state).contains("cannot deadlock")
            && !state.search().can_step()
            && !state.search().is_busy()
    );
    assert_eq!(page.act(ViewAction::Open(Tab::Backward)).search().cursor(), 0);
}

#[test]
fn the_step_that_finds_the_target_says_so() {
    let mut page = forward(&format!("{COURSE}\ntarget: p2"));
    assert!(story(page.act(RunAction::Step)).contains("p2 + p3 meets the target"));
}

#[test]
fn a_nodes_run_covers_the_target_and_its_replay_moves_along_the_graph() {
    let mut page = forward(&format!("{COURSE}\ntarget: (0,1,0,5)"));
    assert_eq!(page.act(RunAction::Run).search().response().unwrap().verdict, Verdict::Unsafe);
    assert!(
        page.act(ViewAction::SelectVertex(MarkingId(5))).forward().graph_account().run.is_some()
    );
    assert_eq!(
        page.act(ViewAction::ReplayToVertex).forward().graph_focus().map(MarkingId::index),
        Some(0)
    );
    let state = page.act(CanvasAction::Game(GameAction::Seek(usize::MAX)));
    assert!(is_in_target(state));
    assert_eq!(state.forward().graph_focus().map(MarkingId::index), Some(5));
}

#[test]
fn the_game_grows_the_graph_and_a_link_keeps_the_step_and_the_node() {
    let mut page = forward(COURSE);
    page.act(CanvasAction::UseTool(Tool::Fire));
    for id in [0, 1] {
        page.act(CanvasAction::Game(GameAction::Fire(TransitionId(id))));
    }
    let opened = Page::at(&link::encode(&page.state.shared()).unwrap()[1..]).state;
    for state in [page.state, opened] {
        assert_eq!(
            (
                state.views.tab(),
                state.run.forward.step(),
                state.forward().graph_focus().map(MarkingId::index)
            ),
            (Tab::Forward, 2, Some(2))
        );
    }
}

#[test]
fn a_large_graph_is_drawn_in_bands_and_counted_to_its_end() {
    let mut page = forward("a -> b\nb -> c\ninit: a = 200");
    let state = page.act(RunAction::Run);
    assert!(
        story(state).contains("complete, with 20301 nodes and 40200 edges"),
        "{}",
        story(state)
    );
    let search = page.state.search();
    let portrait = search.portrait().unwrap();
    let picture =
        Picture::new(&portrait, Shape::fitting(&portrait, Medium::Page, ON_SCREEN, [None; 2]));
    assert!(picture.diagram.is_none() && portrait.count() >= 5_000);
    assert_eq!(picture.within([[0.0; 2], picture.size]).len(), portrait.count());
}

#[test]
fn a_workflows_proper_end_is_no_deadlock() {
    let mut page = forward("t: i -> a + b\nu: a + b -> o\nv: a -> c\nw: c + 2 b -> o\ninit: i");
    let state = page.act(RunAction::Run);
    let search = state.search();
    let portrait = search.portrait().unwrap();
    let words: Vec<_> = (0..portrait.count()).map(|node| portrait.paint(node).word).collect();
    assert_eq!(words, ["explored", "explored", "proper end", "deadlock"]);
    assert!(story(state).contains("One of those is the workflow's proper end"));
}

#[test]
fn any_target_is_worded_decided_and_replayed() {
    for (target, question, verdict) in [
        ("deadlock", "Can the net get stuck?", Verdict::Unsafe),
        ("exactly b + c", "Can the net reach exactly b + c?", Verdict::Safe),
        ("b = 1, c != 1", "Can the net reach a marking with b = 1 and c != 1?", Verdict::Unsafe),
        ("b > a", "Can the net reach a marking with", Verdict::Unsafe),
    ] {
        for action in [RunAction::Run, RunAction::Reveal] {
            let mut page = Page::with_text(&format!("{FORKS}{target}"));
            assert!(page.state.search().question().unwrap().starts_with(question));
            assert!(
                page.state.search().why_not_backward().is_some()
                    && page.state.search().response().is_none()
            );
            let state = page.act(action);
            assert_eq!(state.search().response().unwrap().verdict, verdict);
            assert!(!state.search().is_busy() && state.run.ending().unwrap().certificate.is_some());
            if verdict == Verdict::Unsafe {
                assert!(!is_in_target(page.act(CanvasAction::Replay)));
                assert!(is_in_target(page.act(CanvasAction::Game(GameAction::Seek(usize::MAX)))));
            }
        }
    }
}

#[test]
fn a_start_in_an_interval_has_no_graph() {
    let page = forward(
        "vars a b\nrules\na >= 1 -> a' = a - 1, b' = b + 1;\ninit a in [1, 2], b = 0\ntarget b >= 3",
    );
    assert!(page.state.forward().graph_refusal().unwrap().contains("interval"));
    assert!(page.state.job(Lane::Search).is_none() && !page.state.search().can_step());
}

#[test]
fn each_query_of_a_contest_file_gets_its_verdict() {
    let [a, c] =
        ["a", "c"].map(|place| format!("<tokens-count><place>{place}</place></tokens-count>"));
    let fireable = "<is-fireable><transition>back</transition></is-fireable>";
    let at_most = |left: &str, right: &str| format!("<integer-le>{left}{right}</integer-le>");
    let [one, two] = [1, 2].map(|number| format!("<integer-constant>{number}</integer-constant>"));
    let queries = [
        ("<deadlock/>".to_owned(), Verdict::Unsafe),
        (format!("<negation>{fireable}</negation>"), Verdict::Unsafe),
        (
            format!(
                "<conjunction>{fireable}<negation>{}</negation></conjunction>",
                at_most(&a, &c)
            ),
            Verdict::Safe,
        ),
        (at_most(&two, &one), Verdict::Safe),
        (at_most(&one, &two), Verdict::Unsafe),
    ];
    let mut file = String::from("<property-set>");
    for (number, (query, _)) in queries.iter().enumerate() {
        file += &format!("<property><id>q{number}</id><formula><exists-path><finally>{query}");
        file += "</finally></exists-path></formula></property>";
    }
    let mut page = Page::with_text(&format!("{FORKS}b"));
    page.act(InputAction::OpenFiles(vec![("q.xml".into(), Ok(file + "</property-set>"))]));
    for (number, (query, verdict)) in queries.iter().enumerate() {
        assert!(
            matches!(page.state.input.queries[number].kind, QueryKind::Target { .. }),
            "{query}"
        );
        page.act(InputAction::PickQuery(number));
        assert_eq!(
            page.act(RunAction::Run).search().response().map(|it| it.verdict),
            Some(*verdict),
            "{query}"
        );
    }
}

#[test]
fn a_graph_with_no_end_is_drawn_just_far_enough_to_see_it_repeat() {
    for name in ["readers-lock", "caches"] {
        let mut page = Page::at(&format!("example={name}&tab=forward"));
        let state = page.act(RunAction::Run);
        assert_eq!(state.run.forward.step(), 5, "{name}");
        assert!(
            story(state).contains("the graph has no end") && !state.search().is_busy(),
            "{name}"
        );
        assert_eq!(state.run.ending().unwrap().verdict, Verdict::Safe);
    }
}
