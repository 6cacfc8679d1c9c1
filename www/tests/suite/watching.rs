//! A CTL claim, watched on the graph of the Forward tab.

use crate::Page;
use crate::claim_exercises::LOCK;
use petricover::internal::report::graph::LabelledPortrait;
use petricover::internal::search::MarkingId;
use playground::drawing::diagram::Drawable;
use playground::link::{self, Watched};
use playground::state::{
    InputAction, LessonAction, Mode, RunAction, ShellAction, State, Tab, ViewAction,
};

/// Its nodes are a, b, c and d, of which d is dead.
const LINE: &str = "go: a -> b\nback: b -> a\non: b -> c\nend: c -> d\ninit: a\n";

fn watch(text: &str, claim: &str, part: usize) -> Page {
    let mut page = Page::with_text(&format!("{text}claim it: {claim}"));
    page.act(ViewAction::Watch(Some(Watched { part, ..Watched::whole("it") })));
    page
}

/// The sign of each node.
fn signs(state: &State) -> String {
    let (tab, search) = (state.forward(), state.search());
    let (portrait, watching) = (search.portrait().unwrap(), tab.watching().unwrap());
    let picture = LabelledPortrait { portrait, watching, run: &[] };
    (0..picture.count()).map(|node| picture.paint(node).sign).collect()
}

/// The result, and then each round.
fn film(page: &mut Page) -> Vec<String> {
    let mut frames = vec![signs(&page.state)];
    while page.state.search().can_step() {
        frames.push(signs(page.act(RunAction::Step)));
    }
    frames
}

fn story(state: &State) -> String {
    state.forward().watching().unwrap().story()
}

fn why(page: &mut Page, node: u32) -> (String, Vec<u32>) {
    let why = page.act(ViewAction::SelectVertex(MarkingId(node))).forward().why().unwrap();
    (why.sentences.join(" "), why.run.iter().map(|node| node.0).collect())
}

#[test]
fn a_least_fixpoint_grows_and_a_greatest_shrinks() {
    let mut page = watch(LINE, "EF c", 0);
    assert_eq!(film(&mut page), ["■■■○", "○○■○", "○⊕■○", "⊕■■○", "■■■○"]);
    assert!(story(&page.state).contains("changes nothing"));
    let told = story(page.act(RunAction::Back));
    assert_eq!(told, "1 marking joins. In it, some firing leads into the set.");
    assert_eq!(film(&mut watch(LINE, "AG not c", 0)), ["○○○■", "■■○■", "■✕○■", "✕○○■", "○○○■"]);
    assert_eq!(film(&mut watch(LINE, "AG EF c", 2)), ["○○■○"]);
}

#[test]
fn a_path_ends_in_a_dead_marking() {
    for (claim, expected) in
        [("EX true", "■■■○"), ("AX false", "○○○■"), ("EG d", "○○○■"), ("AF a", "■○○○")]
    {
        assert_eq!(signs(&watch(LINE, claim, 0).state), expected, "{claim}");
    }
    let (said, run) = why(&mut watch(LINE, "AF a", 0), 2);
    assert!(said.contains("after end, nothing can fire, and `a` never holds"), "{said}");
    assert_eq!(run, [2, 3]);
}

#[test]
fn fairness_has_a_round_of_its_own_and_the_watch_follows_an_edit() {
    let mut page = watch(LINE, "AF d", 0);
    assert_eq!(film(&mut page), ["○○■■", "○○○■", "○○⊕■", "○○■■"]);
    page.act(InputAction::Type(format!("{LINE}claim it: AF d\nfair: on"), 0.0));
    let (said, run) = why(&mut page, 0);
    assert!(said.contains("the fair loop go, back can go on for ever"), "{said}");
    assert_eq!(run, [0, 1, 0]);
    page.act(InputAction::Type(format!("{LINE}claim it: AF d\nstrongly fair: on"), 0.0));
    assert_eq!(film(&mut page), ["■■■■", "○○○■", "○○⊕■", "⊕⊕■■", "■■■■"]);
    let told = story(page.act(RunAction::Back));
    assert!(
        told.contains("2 markings join") && told.contains("transitions, on can lead in"),
        "{told}"
    );
}

#[test]
fn why_follows_the_formula_inward_along_one_run() {
    let mut page = watch(LOCK, "AG (wait1 implies AF crit1)", 0);
    let result = page.state.forward().watching().unwrap().result().unwrap();
    assert_eq!(result, "In no marking. So the claim fails.");
    let (said, run) = why(&mut page, 0);
    for words in [
        "firing ask1 leads to",
        "`wait1` holds and `AF crit1` does not hold",
        "the loop ask2, enter2, leave2",
    ] {
        assert!(said.contains(words), "{said}");
    }
    assert_eq!((run.len(), run[0], run[1]), (5, 0, run[4]));
    let (said, run) = why(&mut watch(LINE, "AX a", 0), 1);
    assert_eq!(said, "Here, firing on leads to where `a` does not hold.");
    assert_eq!(run, [1, 2]);
}

#[test]
fn without_a_whole_graph_the_page_says_why_and_steps_the_graph() {
    let large = "for i in 1..13:\n  t[i]: p[i] -> q[i]\n  init: p[i]\nt: a -> b\n";
    for (text, cause) in [
        ("t: a -> a + b\ninit: a\n", "unbounded"),
        ("t: a -> b\ninit: a >= 1\n", "many starts"),
        (large, "too large"),
    ] {
        let mut page = watch(text, "AG EF b", 0);
        let tab = page.act(RunAction::Step).forward();
        assert!(tab.watching().is_none() && tab.watch_refusal().unwrap().contains(cause), "{text}");
        assert_eq!(tab.search.run.forward.step(), 1);
    }
}

#[test]
fn only_ctl_claims_are_offered_and_a_claim_that_goes_takes_its_watch_along() {
    assert!(Page::with_text(LOCK).state.forward().ctl_claims().is_empty());
    let mut page = watch(LOCK, "EF crit1", 0);
    assert_eq!(page.state.forward().ctl_claims(), ["it"]);
    let tab = page.act(ViewAction::Watch(None)).forward();
    assert_eq!(
        (tab.watching().is_none(), tab.search.run.forward.cursor()),
        (true, playground::state::Cursor { step: 8, last: 8 })
    );
    page.act(ViewAction::Watch(Some(Watched::whole("it"))));
    let state = page.act(InputAction::Type(LOCK.into(), 0.0));
    assert!(state.forward().watch_refusal().is_none() && state.shared().watch.is_none());
}

#[test]
fn a_link_keeps_the_part_the_round_and_the_marking() {
    let mut page = watch(LINE, "AG EF c", 1);
    page.act(RunAction::GoTo(2));
    let asked = why(&mut page, 0);
    let mut shared = page.state.shared();
    let other = Page::at(&link::encode(&shared).unwrap()[1..]).state;
    assert_eq!((other.views.tab(), signs(&other)), (Tab::Forward, "○⊕■○".into()));
    assert_eq!(other.forward().why().unwrap().sentences.join(" "), asked.0);
    shared.watch = Some(Watched { claim: "it".into(), part: usize::MAX, step: usize::MAX });
    assert_eq!(signs(Page::at(&link::encode(&shared).unwrap()[1..]).act(RunAction::Step)), "○○○○");
}

#[test]
fn a_lesson_can_watch_a_claim_and_the_clicker_goes_through_its_rounds() {
    let lesson = format!(
        "## A\n[a](#watch=it&part=2)\n\n```petri\n{LINE}claim it: AG EF c\n```\n## B\n[b](#tab=forward)\n"
    );
    let mut page = Page::with_text(&lesson);
    page.act(ShellAction::SetMode(Mode::Presentation));
    for expected in ["○○■○", "○⊕■○", "⊕■■○", "■■■○"] {
        let next = page.state.clicker().on_next().unwrap();
        assert_eq!(signs(page.act(next)), expected);
    }
    assert!(page.act(LessonAction::GoTo(1)).forward().watching().is_none());
}
