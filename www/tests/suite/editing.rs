//! Drawn edits are small changes to the text.

use crate::Page;
use petricover::internal::net::{Initial, Node, PlaceId, TransitionId};
use playground::state::{ArcKey, CanvasAction, Edit, InputAction};

const TEXT: &str = "# top\nt: a -> b  # why\nb->a\ninit: a = 1  # start\ntarget: enabled(t) or b >= 2\nlayout: a 0 0, b 200 0, t 100 0, t1 100 80\n";
const A: PlaceId = PlaceId(0);
const T: TransitionId = TransitionId(0);

fn after(edit: Edit) -> String {
    let mut page = Page::with_text(TEXT);
    let state = page.act(CanvasAction::Draw(edit));
    assert_eq!(state.input.error(), None);
    assert!(
        state.shell.notice.is_none() || state.canvas.has_remarked(state.shell.notice.as_deref())
    );
    let text = state.input.source.text.to_string();
    assert_eq!(&*page.act(InputAction::Undo).input.source.text, TEXT);
    text
}

#[test]
fn a_move_changes_only_the_layout_and_keeps_the_run() {
    let moved = || Edit::Move([(Node::Place(A), [-20, 40])].into());
    assert_eq!(after(moved()), TEXT.replace("a 0 0", "a -20 40"));
    let mut page = Page::with_text(TEXT);
    let epoch = page.state.run.epoch;
    assert_eq!(page.act(CanvasAction::Draw(moved())).run.epoch, epoch);
}

#[test]
fn a_weight_rewrites_its_line_and_writes_down_automatic_names() {
    let arc = ArcKey {
        place: A,
        transition: T,
        is_input: true,
        kind: petricover::internal::net::ArcKind::Ordinary,
    };
    assert_eq!(
        after(Edit::Weigh(arc, 3)),
        TEXT.replace("t: a ->", "t: 3 a ->").replace("b->a", "t1: b->a")
    );
}

#[test]
fn a_rename_reaches_every_mention_and_quotes_what_needs_it() {
    let text = after(Edit::Rename(Node::Transition(T), "init".into()));
    assert!(
        text.contains("\"init\": a -> b  # why")
            && text.contains("enabled(\"init\")")
            && text.contains("\"init\" 100 0"),
        "{text}"
    );
    let text = after(Edit::Rename(Node::Place(A), "x y".into()));
    assert!(text.contains("t1: b->\"x y\"\ninit: \"x y\" = 1  # start"), "{text}");
    assert!(
        Page::with_text(TEXT)
            .act(CanvasAction::Draw(Edit::Rename(Node::Place(A), "t".into())))
            .shell
            .notice
            .is_some()
    );
}

#[test]
fn a_place_outlives_its_last_arc_and_its_last_token() {
    let text = after(Edit::Delete([Node::Transition(T), Node::Transition(TransitionId(1))].into()));
    assert_eq!(
        text,
        "# top\n  # why\nplaces: b\ninit: a = 1  # start\ntarget: b >= 2\nlayout: a 0 0, b 200 0\n"
    );
    let mut page = Page::with_text("init: a = 1");
    assert_eq!(
        &*page.act(CanvasAction::Draw(Edit::Start(A, Initial::default()))).input.source.text,
        "places: a\nlayout: a 0 0\n"
    );
}

#[test]
fn deleting_a_place_takes_it_out_of_everything() {
    assert_eq!(
        after(Edit::Delete([Node::Place(A)].into())),
        "# top\nt: -> b  # why\nt1: b ->\n  # start\ntarget: enabled(t) or b >= 2\nlayout: b 200 0, t 100 0, t1 100 80\n"
    );
}

#[test]
fn adding_a_node_by_drawing_or_typing_moves_no_other() {
    let mut page = Page::with_text("a -> b\nb -> c\nc -> a");
    let positions = |page: &Page| {
        let net = page.state.input.model.as_ref().unwrap().net();
        page.state
            .canvas
            .layout
            .iter()
            .map(|(node, at)| (node.name(net).id.clone(), *at))
            .collect::<Vec<_>>()
    };
    let before = positions(&page);
    page.act(InputAction::Type("u: d -> a\na -> b\nb -> c\nc -> a".into(), 0.0));
    page.act(CanvasAction::Draw(Edit::Add {
        is_place: false,
        at: [900, 900],
        from: Some(Node::Place(A)),
    }));
    let after = positions(&page);
    assert!(before.iter().all(|entry| after.contains(entry)) && after.len() == before.len() + 3);
}

#[test]
fn converting_keeps_the_names_shown_and_an_outside_target() {
    let mut page = Page::with_text(
        r#"<pnml><net><place id="n1"><name><text>in stock</text></name></place><place id="n2"/></net></pnml>"#,
    );
    page.act(InputAction::SetTarget("n1 >= 2".into()));
    let state = page
        .act(CanvasAction::Draw(Edit::Start(PlaceId(1), Initial { tokens: 3, at_least: true })));
    assert!(
        state.input.source.text.contains("init: n2 >= 3\ntarget: \"in stock\" >= 2"),
        "{}",
        state.input.source.text
    );
    assert_eq!(page.act(InputAction::Undo).input.source.target, "n1 >= 2");
}

#[test]
fn a_burst_of_keystrokes_is_undone_as_one() {
    let mut page = Page::with_text("a -> b");
    for (text, time) in [("a -> bc", 0.0), ("a -> bcd", 2_000.0), ("a -> bcde", 2_100.0)] {
        page.act(InputAction::Type(text.into(), time));
    }
    assert_eq!(&*page.act(InputAction::Undo).input.source.text, "a -> bc");
    assert_eq!(&*page.act(InputAction::Undo).input.source.text, "a -> b");
}

fn drawn(text: &str, edit: Edit) -> String {
    let mut page = Page::with_text(text);
    let state = page.act(CanvasAction::Draw(edit));
    assert_eq!(
        (state.input.error(), &state.shell.notice),
        (None, &None),
        "{}",
        state.input.source.text
    );
    state.input.source.text.split("layout:").next().unwrap().to_owned()
}

const NEW_PLACE: Edit = Edit::Add { is_place: true, at: [0, 0], from: None };

#[test]
fn a_stated_order_stays_complete_and_vectors_keep_their_meaning() {
    let text = "t: a -> b\nplaces: b, a\ninit: (0, 2)\ntarget: (1, 0)\n";
    let arc = ArcKey {
        place: A,
        transition: T,
        is_input: true,
        kind: petricover::internal::net::ArcKind::Ordinary,
    };
    assert_eq!(drawn(text, Edit::Weigh(arc, 2)), text.replace("t: a", "t: 2 a"));
    assert_eq!(
        drawn(text, Edit::Rename(Node::Place(A), "z".into())),
        "t: z -> b\nplaces: b, z\ninit: (0, 2)\ntarget: (1, 0)\n"
    );
    assert_eq!(
        drawn(text, NEW_PLACE),
        "t: a -> b\nplaces: b, a, p1\ninit: a = 2\ntarget: b >= 1\n"
    );
    assert_eq!(
        drawn(text, Edit::Delete([Node::Place(A)].into())),
        "t: -> b\nplaces: b\ntarget: b >= 1\n"
    );
}

#[test]
fn a_rename_that_reorders_numbered_places_spells_out_the_vectors() {
    let text = "t: p1 -> p2\ninit: (3, 0)\ntarget: (0, 1)\n";
    let renamed = |name: &str| drawn(text, Edit::Rename(Node::Place(A), name.into()));
    assert_eq!(renamed("p0"), text.replace("p1", "p0"));
    assert_eq!(renamed("p3"), "t: p3 -> p2\ninit: p3 = 3\ntarget: p2 >= 1\n");
    assert_eq!(renamed("x"), "t: x -> p2\ninit: x = 3\ntarget: p2 >= 1\n");
}

#[test]
fn places_drawn_before_any_arc_state_no_order() {
    let transition = Edit::Add { is_place: false, at: [0, 0], from: Some(Node::Place(A)) };
    assert_eq!(drawn("places: p1, p2\n", transition), "t1: p1 ->\nplaces: p2\n");
}

#[test]
fn a_vector_in_the_target_field_keeps_its_meaning() {
    let mut page = Page::with_text("t: a -> b\nplaces: b, a\ninit: (0, 2)");
    page.act(InputAction::SetTarget("(1, 0)".into()));
    let more = Edit::Start(A, Initial { tokens: 5, at_least: false });
    assert_eq!(page.drawn(more), "t: a -> b\nplaces: b, a\ninit: a = 5");
    assert_eq!(page.state.input.source.target, "(1, 0)");
    page.drawn(NEW_PLACE);
    assert_eq!(page.state.input.source.target, "b >= 1");
}
