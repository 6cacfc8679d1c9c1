//! What has been drawn so far, and where there is still room for a text.

use super::arcs::Route;
use super::geometry::{Area, NODE_RADIUS, TRANSITION_HALF, Vector, between, plus, reach, times};
use crate::net::Node;

/// What it costs to put a text on each kind of thing. Beside a node, it may be taken for its name.
const BESIDE_A_NODE: u32 = 2;
pub const ON_A_LINE: u32 = 10;
const ON_A_HEAD: u32 = 60;
pub const ILLEGIBLE: u32 = 300;
const BESIDE: f64 = 9.0;
/// A disc of this radius holds an arrowhead.
const HEAD_RADIUS: f64 = 6.5;

/// The sides of a node, best first: a direction, and which point of the text's box faces the node,
/// in halves of the box from its middle.
const SIDES: [(Vector, Vector); 9] = [
    ([0.0, 1.0], [0.0, 1.0]),
    ([1.0, 0.0], [1.0, 0.0]),
    ([0.71, 0.71], [1.0, 1.0]),
    ([0.0, 1.0], [0.5, 1.0]),
    ([0.0, 1.0], [0.9, 1.0]),
    ([0.38, 0.92], [1.0, 1.0]),
    ([0.92, 0.38], [1.0, 1.0]),
    ([1.0, 0.0], [1.0, 0.5]),
    ([1.0, 0.0], [1.0, 1.0]),
];
const MIRRORS: [Vector; 4] = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Thing {
    Line([Vector; 2]),
    Head(Vector),
    Place(Vector),
    Transition(Vector),
    Text(Area),
}

impl Thing {
    fn cost(self, text: Area) -> u32 {
        let node = |gap: f64| match gap {
            ..=0.0 => ILLEGIBLE,
            ..BESIDE => BESIDE_A_NODE,
            _ => 0,
        };
        match self {
            Self::Line(line) if text.is_cut_by(line) => ON_A_LINE,
            Self::Head(at) if text.gap_to(at) < HEAD_RADIUS => ON_A_HEAD,
            Self::Text(other) if text.overlaps(other) => ILLEGIBLE,
            Self::Place(at) => node(text.gap_to(at) - NODE_RADIUS),
            Self::Transition(at) => {
                node(Area { half: plus(text.half, [TRANSITION_HALF; 2]), ..text }.gap_to(at))
            }
            _ => 0,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Room(Vec<Thing>);

impl Room {
    pub fn add_node(&mut self, node: Node, at: Vector) {
        self.0.push(match node {
            Node::Place(_) => Thing::Place(at),
            Node::Transition(_) => Thing::Transition(at),
        });
    }

    pub fn add_route(&mut self, route: &Route) {
        let [tip, left, right] = route.head;
        self.0.extend(route.lines().map(Thing::Line));
        self.0.push(Thing::Head(between(tip, between(left, right, 0.5), 0.6)));
    }

    pub fn add_text(&mut self, area: Area) {
        self.0.push(Thing::Text(area));
    }

    /// The index of the first of `spots` that costs least, and its cost. The node at `owner` is
    /// not in the way.
    pub fn best(&self, spots: &[Area], owner: Option<Vector>) -> (usize, u32) {
        let all = spots.iter().copied().reduce(Area::joined).unwrap_or_default();
        let is_near = |thing: &&Thing| match **thing {
            Thing::Place(at) | Thing::Transition(at) if Some(at) == owner => false,
            thing => thing.cost(all) > 0,
        };
        let near: Vec<&Thing> = self.0.iter().filter(is_near).collect();
        let mut best = (0, u32::MAX);
        for (index, &spot) in spots.iter().enumerate() {
            // A spot is given up as soon as it costs as much as the best.
            let add =
                |sum: u32, thing: &&Thing| Some(sum + thing.cost(spot)).filter(|&it| it < best.1);
            if let Some(cost) = near.iter().try_fold(0, add) {
                best = (index, cost);
            }
            if best.1 == 0 {
                break;
            }
        }
        best
    }
}

/// Boxes of one size all round a node, at each of `gaps` from its outline.
pub fn spots_around(node: Node, at: Vector, half: Vector, gaps: &[f64]) -> Vec<Area> {
    let mut spots = Vec::new();
    for gap in gaps {
        for (direction, facing) in SIDES {
            let [x, y] = times(direction, reach(node, direction) + gap);
            let offset = [x + facing[0] * half[0], y + facing[1] * half[1]];
            let centre = |mirror: Vector| plus(at, [offset[0] * mirror[0], offset[1] * mirror[1]]);
            spots.extend(MIRRORS.map(|mirror| Area { centre: centre(mirror), half }));
        }
    }
    spots
}
