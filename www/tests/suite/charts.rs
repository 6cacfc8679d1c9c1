//! Lanes on the canvas, runs as charts, and the first firing.

use crate::Page;
use petricover::Property;
use petricover::internal::net::{Node, TransitionId};
use petricover::internal::report::diagram::Drawable;
use petricover::internal::report::tree::{Fate, Status};
use petricover::internal::structure::LaneId;
use playground::state::{
    CanvasAction, ChartAction, Divider, Edit, GameAction, InputAction, Pick, PropertiesAction,
    Redundancy, RunAction, RunOrigin, Sheet, ShellAction, State, Tab, Tool, Tour, TreeAction,
    Trees, View, ViewAction, firings_by_moment,
};

/// Two processes that look at a lock first, and take it later.
const RACE: &str = "\
a_look: a_idle + free -> a_saw + free
a_take: a_saw -> a_in
a_leave: a_in -> a_idle
b_look: b_idle + free -> b_saw + free
b_take: b_saw -> b_in
b_leave: b_in -> b_idle
init: a_idle + b_idle + free
target: a_in + b_in
";

fn node(state: &State, name: &str) -> Node {
    let net = state.input.net().unwrap();
    Node::all(net).find(|node| node.name(net).id == name).unwrap()
}

fn tokens(state: &State, name: &str) -> String {
    let Node::Place(place) = node(state, name) else { panic!("{name} is no place") };
    state.canvas.game.as_ref().unwrap().tokens[place.index()].to_string()
}

fn chart(page: &mut Page, action: ChartAction) -> &State {
    page.act(ViewAction::Chart(action))
}

fn has_lanes(state: &State) -> bool {
    state.board().lanes().is_some()
}

#[test]
fn lanes_outlast_edits_and_go_with_another_layout() {
    let mut page = Page::with_text(RACE);
    assert!(has_lanes(&page.state));
    let moved = [(node(&page.state, "free"), [900, 900])].into();
    assert!(has_lanes(page.act(CanvasAction::Draw(Edit::Move(moved)))));
    assert!(has_lanes(&Page::with_text(&page.state.input.source.text).state));
    assert!(!has_lanes(page.act(CanvasAction::Arrange)));
    assert!(has_lanes(page.act(CanvasAction::ArrangeByLanes)));
    assert!(!has_lanes(&Page::at("example=peterson").state));
}

#[test]
fn lanes_take_no_room_from_a_text_that_is_being_typed() {
    let net_share = |state: &State| state.arrangement().share(Divider::Left);
    let mut page = Page::with_text("");
    let before = net_share(&page.state);
    let mut text = String::new();
    for line in RACE.split_inclusive('\n') {
        text += line;
        assert_eq!(net_share(page.act(InputAction::Type(text.clone(), 0.0))), before);
    }
    assert!(has_lanes(page.act(CanvasAction::ArrangeByLanes)));
    assert_eq!(net_share(&page.state), before);

    let mut pasted = Page::with_text("");
    assert!(net_share(pasted.act(InputAction::Type(RACE.into(), 0.0))) > before);
}

#[test]
fn a_ring_stays_one_until_lanes_are_asked_for() {
    let mut page = Page::at("example=ring");
    let text = page.state.input.source.text.clone();
    assert!(!has_lanes(&page.state));
    assert!(has_lanes(page.act(CanvasAction::ArrangeByLanes)));
    assert!(!has_lanes(page.act(CanvasAction::Arrange)));
    assert_eq!(page.state.input.source.text, text);
}

#[test]
fn a_pick_becomes_a_lane_which_follows_later_edits() {
    let mut page = Page::with_text("a -> b\nb -> c\nc -> d\nlane old: a, b # mine\ninit: a");
    let lanes = |state: &State| -> Vec<String> {
        let lines = state.input.source.text.lines();
        lines.filter(|line| line.starts_with("lane")).map(Into::into).collect()
    };
    let picked = ["b", "c", "d", "t2"].map(|name| node(&page.state, name));
    let edit = page.act(CanvasAction::Pick(picked.into())).selection.as_lane().unwrap();
    assert_eq!(lanes(page.act(CanvasAction::Draw(edit))), ["lane old: a", "lane lane1: b, c, d"]);
    page.act(CanvasAction::Draw(Edit::Rename(node(&page.state, "c"), "x".into())));
    let state = page.act(CanvasAction::Draw(Edit::Delete([node(&page.state, "d")].into())));
    assert_eq!(lanes(state), ["lane old: a", "lane lane1: b, x"]);
    assert!(state.input.source.text.contains("# mine"));
    assert_eq!(state.input.current().unwrap().document.notes, []);
}

#[test]
fn a_picked_process_is_lit() {
    let mut page = Page::with_text(RACE);
    page.act(PropertiesAction::Show(Sheet::Structure));
    let state = page.act(PropertiesAction::Pick(Some(Pick::Process(LaneId(0)))));
    let lit = state.properties_tab().highlight().unwrap();
    let name = |(node, _): &(Node, _)| node.name(state.input.net().unwrap()).id.clone();
    let names: Vec<String> = lit.nodes.iter().map(name).collect();
    assert_eq!(names, ["a_idle", "a_saw", "a_in", "a_look", "a_take", "a_leave"]);
}

#[test]
fn run_brings_the_chart_of_a_protocol_until_the_user_wants_another_picture() {
    let mut page = Page::with_text(RACE);
    assert!(page.act(RunAction::Run).charted().is_some());
    assert_eq!(page.state.shared().view.as_deref(), Some("chart"));
    assert!(page.act(RunAction::Back).charted().is_none());
    page.act(ViewAction::Show(View::Tree));
    assert!(page.act(RunAction::Run).charted().is_none());
    assert!(chart(&mut page, ChartAction::Open(RunOrigin::Verdict)).charted().is_some());
    assert!(Page::at("example=smelter").act(RunAction::Run).charted().is_none());
}

#[test]
fn the_clicker_walks_down_a_chart_that_a_link_opens() {
    let mut page = Page::at("example=hasty-peterson&view=chart");
    let mut fired = Vec::new();
    while let Some(action) = page.state.clicker().on_next() {
        fired.extend(page.act(action).charted().unwrap().fired);
    }
    assert_eq!(fired, [1, 2, 3, 4, 5, 6]);
    assert_eq!([tokens(&page.state, "a_in"), tokens(&page.state, "b_in")], ["1", "1"]);
}

#[test]
fn a_step_within_a_long_repeat_puts_its_marking_on_the_net() {
    let mut page = Page::with_text("t: a -> b\nu: b -> a + c\ninit: a\ntarget: c = 5000, a = 1");
    page.act(RunAction::Run);
    let charted = chart(&mut page, ChartAction::Open(RunOrigin::Verdict)).charted().unwrap();
    let drawn = charted.chart();
    assert!(drawn.steps.len() < 10);
    assert_eq!(firings_by_moment(&drawn.timeline).last(), Some(&10_000));
    for (firings, in_b, in_c) in [(1, "1", "0"), (7_001, "1", "3500"), (4, "0", "2")] {
        let state = chart(&mut page, ChartAction::Select(firings));
        assert_eq!([tokens(state, "b"), tokens(state, "c")], [in_b, in_c]);
        let now = state.charted().unwrap();
        assert!(now.fired == Some(firings) && now.run == charted.run);
    }
}

#[test]
fn a_property_and_a_node_have_charts_of_their_own() {
    let mut page = Page::at("example=two-locks&tab=properties");
    let origin = RunOrigin::Property(Property::DeadlockFree);
    assert_eq!(chart(&mut page, ChartAction::Open(origin)).charted().unwrap().run.steps.len(), 2);
    assert!(page.act(ViewAction::Open(Tab::Forward)).charted().is_none());
    page.act(RunAction::Run);
    page.act(ViewAction::SelectVertex(petricover::internal::search::MarkingId(1)));
    let charted = chart(&mut page, ChartAction::Open(RunOrigin::Node)).charted().unwrap();
    assert_eq!(charted.run.steps.len(), 1);
}

#[test]
fn the_game_is_a_run_whose_start_has_what_was_supplied() {
    let mut page = Page::with_text("t: 2 a -> b\ninit: a >= 1\ntarget: b >= 3");
    assert_eq!(page.state.board().ready(), [TransitionId(0)]);
    assert_eq!(page.act(CanvasAction::Fire(TransitionId(0))).canvas.tool, Tool::Fire);
    page.act(CanvasAction::Game(GameAction::Wander { steps: 20, seed: 1 }));
    let charted = chart(&mut page, ChartAction::Open(RunOrigin::Game)).charted().unwrap();
    assert_eq!((charted.run.steps.len(), charted.run.initial[0].1), (3, 6));
    assert!(charted.run.final_marking(charted.model.system()).is_ok());
}

#[test]
fn pruned_leaves_can_be_hidden_and_the_run_stays() {
    let mut page = Page::at("example=smelter");
    let measure = |state: &State| {
        let trees = Trees { search: &state.search() };
        let drawing = trees.drawing_of(trees.tree(Redundancy::Hidden)).unwrap();
        let pruned = drawing.nodes.iter().filter(|it| it.fate == Fate::Decided(Status::Pruned));
        (pruned.count(), drawing.run().len())
    };
    assert_eq!(measure(page.act(RunAction::Run)), (3, 6));
    assert_eq!(measure(page.act(ViewAction::Tree(TreeAction::TogglePruned))), (0, 6));
}

#[test]
fn the_tour_starts_with_a_firing_and_a_workflow_with_sound() {
    let mut page = Page::at("example=ferry");
    assert!(page.act(ShellAction::Tour(Tour::At(0))).canvas.game.is_some());
    assert!(page.act(ShellAction::Tour(Tour::At(1))).canvas.game.is_none());
    let workflow = Page::at("example=order&tab=properties").state;
    assert_eq!(workflow.properties.findings.accounts[0].property, Property::Sound);
}

#[test]
fn a_question_is_worded_as_it_was_asked() {
    let net = "for i in 1..2:\n  w[i] -> yes[i]\n  w[i] -> no[i]\n";
    let state = Page::with_text(&format!("{net}target: yes[*] >= 1 and no[*] >= 1")).state;
    assert_eq!(
        state.search().question().unwrap(),
        "Can the net reach a marking with yes[*] >= 1 and no[*] >= 1?"
    );
}
