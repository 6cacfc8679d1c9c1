//! Inhibitors, resets, transfers and capacities on the canvas, in the token game and in exercises.

use crate::Page;
use crate::exercises::Sheet;
use fastrand::Rng;
use petricover::internal::net::{ArcKind, Node, PlaceId, SpecialArc, TransitionId};
use petricover::{Net, Notation, Options, Verdict};
use playground::link::Settings;
use playground::practice::{Exercise, Grade};
use playground::state::{ArcKey, CanvasAction, Edit, GameAction, RunAction, Tool, ViewAction};

const A: PlaceId = PlaceId(0);
const B: PlaceId = PlaceId(1);
const T: TransitionId = TransitionId(0);

fn from_a(kind: ArcKind) -> ArcKey {
    ArcKey { place: A, transition: T, is_input: true, kind }
}

/// The text after some edits, without its layout.
fn edited(text: &str, actions: impl IntoIterator<Item = CanvasAction>) -> String {
    let mut page = Page::with_text(text);
    for action in actions {
        assert_eq!(page.act(action).input.error(), None);
    }
    let lines = page.state.input.source.text.lines().filter(|line| !line.starts_with("layout"));
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn an_arc_changes_its_kind_and_back() {
    for (special, kind, line) in [
        (SpecialArc::Inhibitor(A, 1), ArcKind::Inhibitor, "t: -> b  unless a"),
        (SpecialArc::Reset(A), ArcKind::Reset, "t: -> b  reset a"),
        (SpecialArc::Move(A, B), ArcKind::Move, "t: -> b  move a to b"),
    ] {
        let text = "init: a = 1\nt: a -> b  # why";
        let there = || CanvasAction::Draw(Edit::Recast(from_a(ArcKind::Ordinary), Some(special)));
        assert_eq!(edited(text, [there()]), format!("init: a = 1\n{line}  # why"));
        assert_eq!(
            edited(text, [there(), CanvasAction::Draw(Edit::Recast(from_a(kind), None))]),
            text
        );
    }
}

#[test]
fn a_copy_has_the_special_arcs_and_the_capacity_of_its_original() {
    let text = "t: a -> b  unless 2 b  reset b  move a to c\ncapacity: b = 3\ninit: a = 1";
    let doubled = edited(text, [CanvasAction::PickAll, CanvasAction::Duplicate]);
    assert!(doubled.contains("t2: a2 -> b2  unless 2 b2  reset b2  move a2 to c2"), "{doubled}");
    assert!(doubled.contains("capacity: b = 3, b2 = 3"), "{doubled}");
}

#[test]
fn a_rename_reaches_clauses_and_capacities() {
    let text = "t: a -> b  unless a  move a to b\ncapacity: a = 3";
    let renamed = edited(text, [CanvasAction::Draw(Edit::Rename(Node::Place(A), "x".into()))]);
    assert_eq!(renamed, "t: x -> b  unless x  move x to b\ncapacity: x = 3");
}

#[test]
fn a_capacity_that_the_net_would_break_changes_nothing() {
    let mut page = Page::with_text("t: a -> b  move a to b\ninit: a = 2");
    let before = page.state.input.source.text.clone();
    for edit in [Edit::Capacity(A, 1), Edit::Capacity(B, 5)] {
        let state = page.act(CanvasAction::Draw(edit));
        assert_eq!(state.input.source.text, before);
        assert!(state.shell.notice.as_ref().unwrap().starts_with("Nothing changed"));
    }
}

fn random_net(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut text = "places: a, b, c\n".to_owned();
    for _ in 0..3 {
        let mut places = ["a", "b", "c"];
        random.shuffle(&mut places);
        let [x, y, z] = places;
        let clauses = [
            format!("unless {z}"),
            format!("unless 2 {x}"),
            format!("reset {y}"),
            format!("move {x} to {z}"),
            format!("move {y} to {z}, {z} to {y}"),
            String::new(),
        ];
        text += &format!("{x} -> {y}  {}\n", random.choice(clauses).unwrap());
    }
    format!("{text}init: a = {}, b = 1\ntarget: c >= {}", random.u8(1..3), random.u8(2..4))
}

#[test]
fn the_token_game_goes_along_the_graph() {
    for seed in 0..100 {
        let text = random_net(seed);
        let mut graph = Net::parse(&*text).unwrap().graph().unwrap();
        graph.explore(&Options::default(), None).unwrap();
        let (nodes, mut at): (Vec<_>, _) = (graph.nodes().collect(), 0);
        let (mut page, mut random) = (Page::with_text(&text), Rng::with_seed(seed));
        page.act(CanvasAction::UseTool(Tool::Fire));
        for id in std::iter::repeat_with(|| random.u32(..3)).take(12) {
            let edge = nodes[at].edges.iter().find(|edge| edge.0 == format!("t{}", id + 1));
            at = edge.map_or(at, |edge| edge.1);
            let state = page.act(CanvasAction::Game(GameAction::Fire(TransitionId(id))));
            let due = ["a", "b", "c"].map(|it| nodes[at].marking.get(it).map_or(0, |&n| n).into());
            assert_eq!(state.canvas.game.as_ref().unwrap().tokens, due, "{text}");
        }
    }
}

#[test]
fn run_gives_the_true_verdict_and_a_reason_for_each_pruning() {
    let mut explained = 0;
    for text in (0..100).map(random_net) {
        let due =
            Net::parse(&*text).unwrap().problem().unwrap().check(&Options::default()).verdict();
        let mut page = Page::with_text(&text);
        let run = &page.act(RunAction::Run).run;
        assert!(due != Verdict::Unknown && run.ending().unwrap().verdict == due, "{text}");
        let pruned: Vec<_> = run.main.columns.iter().flat_map(|it| it.pruned.clone()).collect();
        for element in pruned {
            let state = page.act(ViewAction::Select(Some(element.marking)));
            assert!(!state.proof().unwrap().steps.is_empty(), "{text}");
            explained += 1;
        }
    }
    assert!(explained > 20, "{explained}");
}

#[test]
fn each_exercise_accepts_the_solution_that_it_shows() {
    for exercise in [Exercise::Backward, Exercise::Pruning, Exercise::Run, Exercise::Property] {
        let mut checked = 0;
        for seed in 0..60 {
            let mut sheet = Sheet::new(&random_net(seed));
            sheet.1 = [Settings::TEXTBOOK, Settings::default()][seed as usize % 2];
            for number in 0..sheet.count(exercise) {
                let solution = sheet.task(exercise, number, Notation::Sums).unwrap().solution;
                let feedback = sheet.check(exercise, number, &solution);
                assert_eq!(feedback.grade, Grade::Right, "{seed} {solution}: {feedback:?}");
                checked += 1;
            }
        }
        assert!(checked > 10, "{exercise:?}: {checked}");
    }
}
