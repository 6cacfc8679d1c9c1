//! The habits of a drawing program: the clipboard, room for each node, a steady view, completion.

use crate::Page;
use petricover::internal::net::{Adjustment, Node, PlaceId, TransitionId};
use playground::drawing::{Camera, Viewing, after_edit};
use playground::state::{ArcKey, CanvasAction, Edit, InputAction, Popup, State, complete, leap};

const TEXT: &str =
    "t: 2 a -> b + c\ninit: a >= 3\ntarget: b\nlayout: a 0 0, b 200 0, c 200 80, t 100 0\n";
const A: Node = Node::Place(PlaceId(0));
const B: Node = Node::Place(PlaceId(1));
const T: Node = Node::Transition(TransitionId(0));

fn paste(text: &str) -> CanvasAction {
    CanvasAction::Paste(text.into(), None)
}

fn least_gap(state: &State) -> i32 {
    let points: Vec<_> = state.canvas.layout.values().collect();
    let gaps = points.iter().enumerate().flat_map(|(index, a)| {
        points[..index].iter().map(move |b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()))
    });
    gaps.min().unwrap()
}

#[test]
fn a_copy_holds_the_nodes_their_tokens_and_the_arcs_among_them() {
    let mut page = Page::with_text(TEXT);
    let copied = page.act(CanvasAction::Pick([A, B, T].into())).board().copied().unwrap();
    assert_eq!(
        copied,
        "# Copied nodes\nt: 2 a -> b\ninit: a >= 3\nlayout: a 0 0, b 200 0, t 100 0\n"
    );
    let state = page.act(paste(&copied.replace('\n', "\r\n")));
    let text = &state.input.source.text;
    assert!(text.contains("t2: 2 a2 -> b2\ninit: a >= 3, a2 >= 3\ntarget: b\n"), "{text}");
    assert_eq!(state.selection.nodes().len(), 3);
    assert!(state.board().copied().unwrap().contains("t2: 2 a2 -> b2") && least_gap(state) >= 80);
    assert_eq!(&*page.act(InputAction::Undo).input.source.text, TEXT);
}

#[test]
fn a_copy_keeps_its_bends_and_its_moved_names() {
    let mut page = Page::with_text(TEXT);
    let bend = Adjustment::Bend(ArcKey::between(T, B).unwrap(), vec![[0, -30]]);
    for adjustment in [bend, Adjustment::Label(B, Some([40, 0]))] {
        page.act(CanvasAction::Draw(Edit::Adjust(adjustment)));
    }
    page.act(CanvasAction::Pick([B, T].into()));
    let kept = &page.act(CanvasAction::Duplicate).input.current().unwrap().document.adjustments;
    assert_eq!((kept.bends.len(), kept.labels.len()), (2, 2));
}

#[test]
fn duplicates_never_share_a_name_or_a_spot_and_stop_at_the_limit_of_the_canvas() {
    let mut page = Page::with_text("\"in it\": p1 -> p2 + \"or\"\nplaces: p3");
    for size in [10, 20, 40, 80, 160, 320, 320] {
        page.act(CanvasAction::PickAll);
        let state = page.act(CanvasAction::Duplicate);
        assert_eq!(state.input.current().unwrap().size(), size);
        assert!(least_gap(state) >= 60);
    }
    assert!(page.state.shell.notice.unwrap().contains("640 nodes are too many"));
}

#[test]
fn a_pasted_net_opens_and_undo_leads_back() {
    for net in ["x -> y", "tr u x -> y"] {
        let mut page = Page::with_text(TEXT);
        assert_eq!(&*page.act(paste(net)).input.source.text, net);
        assert_eq!(&*page.act(InputAction::Undo).input.source.text, TEXT);
        assert_eq!(&*page.act(InputAction::Redo).input.source.text, net);
    }
}

#[test]
fn other_pasted_text_changes_nothing() {
    let texts =
        ["milk", "# a note", "net income", "12 34", "<p>hi</p>", "a -> b c", "# Copied nodes\n?"];
    for text in texts {
        let mut page = Page::with_text(TEXT);
        let epoch = page.state.run.epoch;
        let state = page.act(paste(text));
        assert_eq!((&*state.input.source.text, state.run.epoch), (TEXT, epoch), "{text}");
        assert!(state.shell.notice.is_some() && !state.input.history.can_undo(), "{text}");
    }
}

#[test]
fn a_node_that_is_added_or_dropped_on_another_lands_beside_it() {
    let add = Edit::Add { is_place: true, at: [200, 40], from: None };
    for edit in [add, Edit::Move([(A, [100, 0])].into())] {
        assert_eq!(least_gap(Page::with_text(TEXT).act(CanvasAction::Draw(edit))), 60);
    }
    let layout = Page::with_text(TEXT).state.canvas.layout.clone();
    assert_eq!(leap(&[(A, [60, 0])].into(), &layout, [1, 0])[&A], [260, 0]);
}

#[test]
fn undo_puts_back_nodes_whose_text_gave_no_positions() {
    for text in ["t: a -> b", "tr t a -> b"] {
        let mut page = Page::with_text(text);
        let before = page.state.canvas.layout.clone();
        page.act(CanvasAction::Draw(Edit::Move([(A, [0, 400])].into())));
        assert_eq!(page.act(InputAction::Undo).canvas.layout, before);
    }
}

#[test]
fn a_refused_name_leaves_its_field_open() {
    let mut page = Page::with_text(TEXT);
    page.act(CanvasAction::Open(Some(Popup::Name(A))));
    assert!(page.act(CanvasAction::Commit("b".into())).canvas.popup.is_some());
    let state = page.act(CanvasAction::Commit("z".into()));
    assert_eq!((state.canvas.popup, &state.shell.notice), (None, &None));
    assert!(state.input.source.text.starts_with("t: 2 z ->"));
}

#[test]
fn reversing_an_arc_keeps_its_weight() {
    let reverse = Edit::Reverse(ArcKey::between(A, T).unwrap());
    let text = Page::with_text(TEXT).act(CanvasAction::Draw(reverse)).input.source.text.clone();
    assert!(text.starts_with("t: -> 2 a + b + c"), "{text}");
}

#[test]
fn an_edit_keeps_the_tab() {
    let mut page = Page::with_text("a -> b");
    let view = page.state.search().view();
    assert_ne!(Page::with_text("a -> b + c").state.search().view(), view);
    assert_eq!(page.act(InputAction::Type("a -> b + c".into(), 0.0)).search().view(), view);
}

#[test]
fn the_camera_moves_only_for_a_new_node_that_is_out_of_view() {
    let (camera, size) = (Camera { centre: [100.0, 40.0], zoom: 1.0 }, [600.0, 400.0]);
    let after_adding = |at| {
        let mut page = Page::with_text(TEXT);
        let old = page.state.clone();
        let state = page.act(CanvasAction::Draw(Edit::Add { is_place: true, at, from: None }));
        let scene = Viewing::Export
            .draw(state.input.current().unwrap().document.figure(&state.canvas.layout));
        after_edit(camera, size, &scene, &state.board(), &old.board())
    };
    assert_eq!(after_adding([380, 0]), camera);
    let moved = after_adding([900, 0]);
    assert!(moved.point_at([-300.0, 0.0])[0] < 0.0 && moved.point_at([300.0, 0.0])[0] > 900.0);
}

#[test]
fn a_typed_node_is_shown_with_room_for_its_name() {
    let mut page = Page::with_text(TEXT);
    let old = page.state.clone();
    let state = page.act(InputAction::Type(format!("{TEXT}u: b -> c\n"), 0.0));
    let layout = &state.canvas.layout;
    let scene = Viewing::Export.draw(state.input.current().unwrap().document.figure(layout));
    let [x, y] = layout[&Node::Transition(TransitionId(1))].map(f64::from);
    let at_the_edge = Camera { centre: [x - 295.0, y], zoom: 1.0 };
    let camera = after_edit(at_the_edge, [600.0, 400.0], &scene, &state.board(), &old.board());
    assert!(camera.point_at([300.0, 0.0])[0] > x + 20.0);
}

#[test]
fn completions_suit_the_place_in_the_line() {
    let state = Page::with_text("enter: east + \"east end\" -> Eden + dock").state;
    let offered = |line: &str| {
        let found = complete(state.input.current().unwrap().net(), line);
        let options: Vec<_> = found.options.into_iter().map(|option| option.text).collect();
        format!("{}|{}", found.typed, options.join("|"))
    };
    assert_eq!(offered("t: a->2e"), "e|east|\"east end\"|Eden");
    assert_eq!(offered("t: east"), "east|\"east end\"");
    assert_eq!(offered("init: \"east e"), "\"east e|\"east end\"");
    assert_eq!(offered("a -> b; ta"), "ta|target: ");
    assert_eq!(offered("target: not d"), "d|dock|deadlock");
    assert_eq!(offered("target: enabled(e"), "e|enter");
    assert_eq!(offered("a -> b # e"), "|");
}
