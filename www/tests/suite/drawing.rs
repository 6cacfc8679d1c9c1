//! Names on a screen, and bends and moved names through edits.

use crate::Page;
use petricover::internal::layout::{Label, Lettering, Scene, TEXT_SIZE};
use petricover::internal::net::{Adjustment, ArcKey, Node, PlaceId, TransitionId};
use playground::drawing::{Camera, Viewing, neighbourhood};
use playground::gallery::EXAMPLES;
use playground::link;
use playground::state::{CanvasAction, Edit, State};

const A: Node = Node::Place(PlaceId(0));
const A_TO_T: ArcKey = ArcKey {
    place: PlaceId(0),
    transition: TransitionId(0),
    is_input: true,
    kind: petricover::internal::net::ArcKind::Ordinary,
};

fn draw(state: &State, viewing: Viewing) -> Scene {
    viewing.draw(state.input.model.as_ref().unwrap().document.figure(&state.canvas.layout))
}

fn shown(scene: &Scene) -> Vec<&Label> {
    scene.nodes.iter().map(|shape| &shape.label).filter(|label| !label.is_crowded).collect()
}

#[test]
fn fitted_names_keep_their_least_size_and_never_overlap() {
    for (name, text) in EXAMPLES {
        let state = Page::with_text(text).state;
        for (size, least) in
            [([560.0, 330.0], 11.0), ([410.0, 600.0], 16.0), ([390.0, 210.0], 11.0)]
        {
            let scene = draw(&state, Viewing::Fitted { size, largest_zoom: 1.1, least });
            let on_screen = scene.lettering.size() * Camera::fit(scene.bounds, size, 1.1).zoom;
            assert!(on_screen >= least, "{name} in {size:?}: {on_screen}");
            let labels = shown(&scene);
            assert!(scene.nodes.len() > 9 || labels.len() == scene.nodes.len(), "{name} {size:?}");
            for (index, label) in labels.iter().enumerate() {
                assert!(labels[..index].iter().all(|other| !other.area.overlaps(label.area)));
            }
        }
    }
}

#[test]
fn crowded_names_come_back_with_a_zoom_and_an_export_has_them_whole() {
    let long = "a_name_that_is_far_too_long_for_the_canvas";
    let ring: String = (0..40).map(|n| format!("place{n} -> place{}\n", (n + 1) % 40)).collect();
    let state = Page::with_text(&format!("{long} -> place0\n{ring}")).state;
    let at = |zoom| draw(&state, Viewing::Zoomed { zoom, least: 11.0 });
    assert!((1..60).contains(&shown(&at(0.1)).len()));
    assert_eq!((shown(&at(1.0)).len(), at(1.0).lettering.size()), (82, TEXT_SIZE));
    assert!(at(1.0).nodes[0].label.text.ends_with('…'));
    assert_eq!(shown(&draw(&state, Viewing::Export))[0].text, long);
}

#[test]
fn a_partial_drawing_has_a_stub_for_each_arc_left_out() {
    let text: String = (0..300).map(|n| format!("hub -> p{n}\np{n} -> hub\n")).collect();
    let model = Page::with_text(&text).state.input.model.clone().unwrap();
    let layout = neighbourhood(model.net(), &[A]);
    let scene = Scene::new(model.document.figure(&layout), Lettering::Print);
    let degree = |node: &Node| if *node == A { 600 } else { 2 };
    let stubbed: usize = scene.stubs.iter().map(|s| s.count.text.parse::<usize>().unwrap()).sum();
    assert_eq!(2 * scene.arcs.len() + stubbed, layout.keys().map(degree).sum::<usize>());
}

#[test]
fn bends_and_moved_names_last_through_edits_and_links_and_go_with_their_owners() {
    let mut page = Page::with_text("t: a -> b\nlayout: a 0 0, t 100 0, b 200 0");
    let mut edit = |edit| page.act(CanvasAction::Draw(edit)).clone();
    edit(Edit::Adjust(Adjustment::Bend(A_TO_T, vec![[0, -40]])));
    edit(Edit::Adjust(Adjustment::Label(A, Some([-30, 5]))));
    let state = edit(Edit::Rename(A, "c".into()));
    let items = "c 0 0 label -30 5, b 200 0, t 100 0, c -> t via 0 -40";
    assert_eq!(state.input.source.text.trim(), format!("t: c -> b\nlayout: {items}"));
    let linked = Page::at(&link::encode(&state.shared()).unwrap()[1..]).state;
    assert_eq!(draw(&linked, Viewing::Export), draw(&state, Viewing::Export));

    assert!(!edit(Edit::Weigh(A_TO_T, 0)).input.source.text.contains("via"));
    assert!(page.state.input.source.text.contains("label"));
    assert!(!page.act(CanvasAction::Arrange).input.source.text.contains("label"));
}

#[test]
fn a_converted_file_keeps_its_bends() {
    let mut page = Page::with_text(
        r#"<pnml><net id="n"><place id="a"><graphics><position x="0" y="0"/></graphics></place>
        <transition id="t"><graphics><position x="45" y="0"/></graphics></transition>
        <arc source="a" target="t"><graphics><position x="22" y="30"/></graphics></arc></net></pnml>"#,
    );
    let text = &page.act(CanvasAction::Draw(Edit::Weigh(A_TO_T, 2))).input.source.text;
    assert!(text.contains("a 0 0, t 90 0, a -> t via 0 60"), "{text}");
}
