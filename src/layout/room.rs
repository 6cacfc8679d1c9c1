//! What has been drawn so far, and where there is still room for a text.

use super::arcs::Route;
use super::geometry::{Area, Body, NODE_RADIUS, Silhouette, Vector, between, plus, times};

/// What it costs to put a text on each kind of thing. Beside a node, it may be taken for its name.
const BESIDE_A_NODE: u32 = 2;
const ON_A_FAINT_LINE: u32 = 1;
const IN_ANOTHER_LANE: u32 = 7;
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
    FaintLine([Vector; 2]),
    Head(Vector),
    Node(Body),
    Text(Area),
    Lane(Area),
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
            Self::FaintLine(line) if text.is_cut_by(line) => ON_A_FAINT_LINE,
            Self::Lane(lane) if text.overlaps(lane) => IN_ANOTHER_LANE,
            Self::Head(at) if text.gap_to(at) < HEAD_RADIUS => ON_A_HEAD,
            Self::Text(other) if text.overlaps(other) => ILLEGIBLE,
            Self::Node(Body { silhouette: Silhouette::Circle, centre }) => {
                node(text.gap_to(centre) - NODE_RADIUS)
            }
            Self::Node(Body { silhouette, centre }) => {
                node(Area { half: plus(text.half, silhouette.half()), ..text }.gap_to(centre))
            }
            _ => 0,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Room(Vec<Thing>);

impl Room {
    pub fn add_node(&mut self, body: Body) {
        self.0.push(Thing::Node(body));
    }

    pub fn add_route(&mut self, route: &Route, is_faint: bool) {
        let [tip, left, right] = route.head;
        self.0.extend(route.lines().map(if is_faint { Thing::FaintLine } else { Thing::Line }));
        self.0.push(Thing::Head(between(tip, between(left, right, 0.5), 0.6)));
    }

    /// Only the names of the nodes within `area` are at home there.
    pub fn add_lane(&mut self, area: Area) {
        self.0.push(Thing::Lane(area));
    }

    pub fn add_text(&mut self, area: Area) {
        self.0.push(Thing::Text(area));
    }

    /// The index of the first of `spots` that costs least, and its cost. The node at `owner` is
    /// not in the way.
    pub fn best(&self, spots: &[Area], owner: Option<Vector>) -> (usize, u32) {
        let all = spots.iter().copied().reduce(Area::joined).unwrap_or_default();
        let is_near = |thing: &&Thing| match **thing {
            Thing::Node(body) if Some(body.centre) == owner => false,
            Thing::Lane(lane) if owner.is_some_and(|at| lane.gap_to(at) == 0.0) => false,
            thing => thing.cost(all) > 0,
        };
        let near: Vec<&Thing> = self.0.iter().filter(is_near).collect();
        let (mut best, mut least_cost) = (0, u32::MAX);
        for (index, &spot) in spots.iter().enumerate() {
            // A spot is given up as soon as it costs as much as the best.
            let add = |sum: u32, thing: &&Thing| {
                Some(sum + thing.cost(spot)).filter(|&it| it < least_cost)
            };
            if let Some(cost) = near.iter().try_fold(0, add) {
                best = index;
                least_cost = cost;
            }
            if least_cost == 0 {
                break;
            }
        }
        (best, least_cost)
    }
}

/// Boxes of one size all round a node, at each of `gaps` from its outline.
pub fn spots_around(node: Body, half: Vector, gaps: &[f64]) -> Vec<Area> {
    let Body { silhouette, centre: at } = node;
    let mut spots = Vec::new();
    for gap in gaps {
        for (direction, facing) in SIDES {
            let [x, y] = times(direction, silhouette.reach(direction) + gap);
            let offset = [x + facing[0] * half[0], y + facing[1] * half[1]];
            let centre = |mirror: Vector| plus(at, [offset[0] * mirror[0], offset[1] * mirror[1]]);
            spots.extend(MIRRORS.map(|mirror| Area { centre: centre(mirror), half }));
        }
    }
    spots
}
