//! The geometry of the canvas.

use crate::Page;
use playground::drawing::{Scene, distance};
use playground::gallery::EXAMPLES;

fn scene(text: &str) -> Scene {
    let state = Page::with_text(text).state;
    let model = state.input.model.as_ref().unwrap();
    Scene::new(model.system(), model.targets().unwrap_or_default(), &state.canvas.layout)
}

fn middle([a, control, b]: [[i32; 2]; 3]) -> [f64; 2] {
    [0, 1].map(|axis| f64::from(a[axis] + 2 * control[axis] + b[axis]) / 4.0)
}

#[test]
fn opposite_arcs_do_not_overlap() {
    let arcs = scene("t: a -> a\nlayout: a 0 0, t 120 0").arcs;
    assert!(distance(middle(arcs[0].curve), middle(arcs[1].curve)) > 15.0);
}

#[test]
fn an_arc_goes_round_a_node_in_its_way() {
    let arcs = scene("t: a ->\nplaces: b\nlayout: a 0 0, b 100 0, t 200 0").arcs;
    assert!(distance(middle(arcs[0].curve), [100.0, 0.0]) > 24.0);
}

#[test]
fn no_two_labels_overlap_in_the_gallery_or_in_its_automatic_layouts() {
    for text in EXAMPLES
        .iter()
        .flat_map(|example| [example.1.to_owned(), example.1.replace("layout:", "#")])
    {
        let nodes = scene(&text).nodes;
        let boxes: Vec<_> = nodes
            .iter()
            .map(|n| {
                (
                    [0, 1].map(|axis| n.at[axis] + n.label.offset[axis]),
                    n.label.name.len() as i32 * 4,
                )
            })
            .collect();
        for (index, (a, a_half)) in boxes.iter().enumerate() {
            assert!(
                boxes[..index].iter().all(|(b, b_half)| (a[0] - b[0]).abs() >= a_half + b_half
                    || (a[1] - b[1]).abs() >= 14),
                "{text}"
            );
        }
    }
}
