//! A net's outline, too small for names or arrowheads, as a few SVG paths.

use super::{NODE_RADIUS, TRANSITION_HALF};
use petricover::internal::format::Document;
use petricover::internal::layout::{by_index, by_lanes, complete};
use petricover::internal::net::{ArcKey, Node};

/// A smaller net is given margins, so that nodes have much the same size on every card.
const LEAST_EXTENT: [i32; 2] = [520, 240];
const MARGIN: i32 = 36;
const TOKEN_RADIUS: f64 = 8.0;

#[derive(Default)]
pub struct Thumbnail {
    pub view_box: String,
    pub arcs: String,
    pub places: String,
    pub transitions: String,
    /// One dot in each place that starts marked.
    pub tokens: String,
}

fn circle(x: i32, y: i32, radius: f64) -> String {
    let (arc, across) = (format!("a{radius} {radius} 0 1 0"), 2.0 * radius);
    format!("M{x} {y}m-{radius} 0{arc} {across} 0{arc} -{across} 0")
}

impl Thumbnail {
    /// Draws the nodes that the document places, or that lie in a ring, a row or lanes.
    pub fn of(document: &Document) -> Self {
        let Document { system, layout, unfolded, .. } = document;
        let periodic = unfolded.as_ref().and_then(|it| by_index(&system.net, it.wraps_round));
        let lanes = || layout.is_empty().then(|| by_lanes(&system.net, &document.processes()))?;
        let layout =
            &periodic.or_else(lanes).map_or(layout.clone(), |known| complete(&system.net, &known));
        let [(left, width), (top, height)] = [0, 1].map(|axis| {
            let values = || layout.values().map(|at| at[axis]);
            let (low, high) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
            let extent = (high - low + 2 * MARGIN).max(LEAST_EXTENT[axis]);
            ((low + high - extent) / 2, extent)
        });
        let mut picture =
            Self { view_box: format!("{left} {top} {width} {height}"), ..Self::default() };
        for (&node, &[x, y]) in layout {
            match node {
                Node::Place(place) => {
                    picture.places += &circle(x, y, NODE_RADIUS);
                    if system.start(place).is_marked() {
                        picture.tokens += &circle(x, y, TOKEN_RADIUS);
                    }
                }
                Node::Transition(id) => {
                    let (half, side) = (TRANSITION_HALF, 2.0 * TRANSITION_HALF);
                    picture.transitions +=
                        &format!("M{x} {y}m-{half} -{half}h{side}v{side}h-{side}z");
                    let ends = ArcKey::all_of(&system.net, id).map(|arc| arc.place);
                    for [to_x, to_y] in ends.filter_map(|place| layout.get(&Node::Place(place))) {
                        picture.arcs += &format!("M{x} {y}L{to_x} {to_y}");
                    }
                }
            }
        }
        picture
    }
}
