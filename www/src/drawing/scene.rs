//! Where each arc runs and each label stands, given where the nodes are.

use super::{Vector, distance};
use crate::state::ArcKey;
use petricover::internal::net::{Count, Marking, System};
use petricover::internal::net::{Layout, Node, Point};
use std::collections::HashMap;
use std::rc::Rc;

pub const NODE_RADIUS: f64 = 20.0;
pub const TRANSITION_HALF: f64 = 14.0;
const CHARACTER_WIDTH: f64 = 7.6;
const LONGEST_LABEL: usize = 26;
const HEAD_LENGTH: f64 = 10.0;
/// The side of the squares in which obstacles are filed.
const BUCKET: f64 = 64.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub name: Rc<str>,
    /// What the target asks of the place, if all its alternatives agree.
    pub target: Option<Count>,
    /// The middle of the text, from the middle of the node.
    pub offset: Point,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NodeShape {
    pub node: Node,
    pub at: Point,
    pub label: Label,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ArcShape {
    pub key: ArcKey,
    pub weight: Count,
    /// Start, control point and end of a quadratic curve.
    pub curve: [Point; 3],
    pub head: [Point; 3],
    pub weight_at: Point,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub nodes: Vec<NodeShape>,
    pub arcs: Vec<ArcShape>,
    pub bounds: [Vector; 2],
}

/// Points that labels and arcs should keep away from, each with its radius and its importance.
#[derive(Default)]
struct Obstacles(HashMap<Point, Vec<(Vector, f64, f64)>>);

impl Obstacles {
    fn add(&mut self, at: Vector, radius: f64, cost: f64) {
        self.0.entry(at.map(|v| (v / BUCKET).floor() as i32)).or_default().push((at, radius, cost));
    }

    /// The cost of a box around `centre`.
    fn cost(&self, centre: Vector, half: Vector) -> f64 {
        let buckets = |axis: usize| {
            let bucket = |sign: f64| {
                ((centre[axis] + sign * (half[axis] + NODE_RADIUS + 8.0)) / BUCKET).floor() as i32
            };
            bucket(-1.0)..=bucket(1.0)
        };
        let near =
            buckets(0).flat_map(|x| buckets(1).filter_map(move |y| self.0.get(&[x, y]))).flatten();
        let touches = |(at, radius, _): &&(Vector, f64, f64)| {
            distance([0, 1].map(|a| ((at[a] - centre[a]).abs() - half[a]).max(0.0)), [0.0; 2])
                < *radius
        };
        near.filter(touches).map(|obstacle| obstacle.2).sum()
    }
}

fn vector(point: Point) -> Vector {
    point.map(f64::from)
}

fn point(vector: Vector) -> Point {
    vector.map(|value| value.round() as i32)
}

fn towards(from: Vector, to: Vector, length: f64) -> Vector {
    let scale = length / distance(from, to).max(1e-6);
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * scale)
}

/// `at`, moved `by` to the left of the direction from `from` to `to`.
fn beside(at: Vector, from: Vector, to: Vector, by: f64) -> Vector {
    let [x, y] = towards([0.0; 2], [to[1] - from[1], from[0] - to[0]], by);
    [at[0] + x, at[1] + y]
}

fn along([a, control, b]: [Vector; 3], t: f64) -> Vector {
    [0, 1].map(|axis| {
        (1.0 - t).powi(2) * a[axis] + 2.0 * t * (1.0 - t) * control[axis] + t * t * b[axis]
    })
}

fn samples(curve: [Vector; 3], spacing: f64) -> impl Iterator<Item = Vector> {
    let count = ((distance(curve[0], curve[2]) / spacing) as u32).clamp(2, 24);
    (0..=count).map(move |step| along(curve, f64::from(step) / f64::from(count)))
}

/// Where a line from the middle of a node to `other` leaves the node.
fn border(node: Node, centre: Vector, other: Vector) -> Vector {
    let steepest = (other[0] - centre[0]).abs().max((other[1] - centre[1]).abs()).max(1e-6);
    let reach = if matches!(node, Node::Place(_)) {
        NODE_RADIUS
    } else {
        TRANSITION_HALF * distance(centre, other) / steepest
    };
    towards(centre, other, reach + 1.5)
}

impl Scene {
    /// Draws the nodes that `layout` places, and the arcs among them.
    pub fn new(system: &System, targets: &[Marking], layout: &Layout) -> Self {
        let (net, mut scene, mut obstacles) = (&system.net, Self::default(), Obstacles::default());
        layout.values().for_each(|&at| obstacles.add(vector(at), NODE_RADIUS + 4.0, 10.0));
        for node in layout.keys() {
            let Node::Transition(transition) = *node else { continue };
            let arcs = net.transition(transition);
            let ends = arcs
                .pre()
                .places()
                .map(|place| (place, true))
                .chain(arcs.post().places().map(|place| (place, false)));
            let keys = ends.map(|(place, is_input)| ArcKey { place, transition, is_input });
            scene.arcs.extend(keys.filter_map(|key| route(key, system, layout, &obstacles)));
        }
        for arc in &scene.arcs {
            samples(arc.curve.map(vector), 14.0).for_each(|at| obstacles.add(at, 4.0, 1.0));
            if arc.weight > 1 {
                obstacles.add(vector(arc.weight_at), 9.0, 6.0);
            }
        }
        scene.bounds = if layout.is_empty() {
            [[0.0; 2], [400.0, 240.0]]
        } else {
            [[f64::MAX; 2], [f64::MIN; 2]]
        };
        for (&node, &at) in layout {
            let (label, half) = place_label(system, targets, node, vector(at), &mut obstacles);
            scene.include(vector(at), [NODE_RADIUS + 10.0; 2]);
            scene.include([0, 1].map(|axis| f64::from(at[axis] + label.offset[axis])), half);
            scene.nodes.push(NodeShape { node, at, label });
        }
        let bulges: Vec<Vector> = scene.arcs.iter().map(|arc| vector(arc.weight_at)).collect();
        bulges.into_iter().for_each(|at| scene.include(at, [8.0; 2]));
        scene
    }

    fn include(&mut self, centre: Vector, half: Vector) {
        for axis in [0, 1] {
            self.bounds[0][axis] = self.bounds[0][axis].min(centre[axis] - half[axis]);
            self.bounds[1][axis] = self.bounds[1][axis].max(centre[axis] + half[axis]);
        }
    }

    pub fn node_at(&self, at: Vector, slack: f64) -> Option<Node> {
        let gaps = self.nodes.iter().map(|shape| (distance(vector(shape.at), at), shape.node));
        gaps.filter(|gap| gap.0 <= NODE_RADIUS + slack)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|gap| gap.1)
    }

    pub fn arc_at(&self, at: Vector) -> Option<ArcKey> {
        let gap = |arc: &ArcShape| {
            (0..=48)
                .map(|step| distance(along(arc.curve.map(vector), f64::from(step) / 48.0), at))
                .fold(f64::MAX, f64::min)
        };
        self.arcs
            .iter()
            .map(|arc| (gap(arc), arc.key))
            .filter(|gap| gap.0 <= 9.0)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|gap| gap.1)
    }
}

/// An arc is straight unless it has an opposite, or a node is in its way.
fn route(key: ArcKey, system: &System, layout: &Layout, nodes: &Obstacles) -> Option<ArcShape> {
    let ends = key.ends();
    let [from, to] = [vector(*layout.get(&ends[0])?), vector(*layout.get(&ends[1])?)];
    let has_opposite = ArcKey { is_input: !key.is_input, ..key }.weight(&system.net) > 0;
    let bends: &[f64] =
        if has_opposite { &[20.0, 70.0, 110.0] } else { &[0.0, 60.0, -60.0, 100.0, -100.0] };
    let control =
        |bend: f64| beside([0, 1].map(|axis| (from[axis] + to[axis]) / 2.0), from, to, bend);
    let is_clear = |bend: &f64| {
        let mut inner = samples([from, control(*bend), to], 24.0)
            .filter(|&at| distance(at, from).min(distance(at, to)) > NODE_RADIUS + 6.0);
        inner.all(|at| nodes.cost(at, [0.0; 2]) == 0.0)
    };
    let bend = bends.iter().copied().find(is_clear).unwrap_or(bends[0]);
    let control = control(bend);
    let (start, tip) = (border(ends[0], from, control), border(ends[1], to, control));
    let base = towards(tip, control, HEAD_LENGTH);
    let curve = [start, control, base];
    Some(ArcShape {
        key,
        weight: key.weight(&system.net),
        curve: curve.map(point),
        head: [tip, beside(base, base, tip, 4.5), beside(base, base, tip, -4.5)].map(point),
        weight_at: point(beside(
            along(curve, 0.5),
            from,
            to,
            if bend < 0.0 { -12.0 } else { 12.0 },
        )),
    })
}

/// Takes the least crowded side of the node. Also returns half the label's size.
fn place_label(
    system: &System,
    targets: &[Marking],
    node: Node,
    at: Vector,
    obstacles: &mut Obstacles,
) -> (Label, Vector) {
    let full = node.name(&system.net).shown();
    let name: Rc<str> = match full.char_indices().nth(LONGEST_LABEL) {
        Some((cut, _)) => format!("{}…", &full[..cut]).into(),
        None => full.into(),
    };
    let target = match (node, targets) {
        (Node::Place(place), [only]) => Some(only.count(place)).filter(|&count| count > 0),
        _ => None,
    };
    let characters = name.chars().count() + target.map_or(0, |count| 4 + count.ilog10() as usize);
    let half = [characters as f64 * CHARACTER_WIDTH / 2.0, 8.0];
    let gap =
        if matches!(node, Node::Place(_)) { NODE_RADIUS + 6.0 } else { TRANSITION_HALF + 6.0 };
    let (x, y, slant) = (gap + half[0], gap + half[1], gap * 0.3);
    let sides = [
        [0.0, y],
        [0.0, -y],
        [x, 0.0],
        [-x, 0.0],
        [x - slant, y - slant],
        [slant - x, y - slant],
        [x - slant, slant - y],
        [slant - x, slant - y],
    ];
    let centre = |offset: Vector| [at[0] + offset[0], at[1] + offset[1]];
    // The node itself is an obstacle too, which a close label would touch.
    let own = |offset: Vector| {
        if distance([0, 1].map(|a| (offset[a].abs() - half[a]).max(0.0)), [0.0; 2])
            < NODE_RADIUS + 4.0
        {
            10.0
        } else {
            0.0
        }
    };
    let mut best = (f64::MAX, sides[0]);
    for side in sides {
        let cost = obstacles.cost(centre(side), half) - own(side);
        best = if cost < best.0 { (cost, side) } else { best };
        if best.0 <= 0.0 {
            break;
        }
    }
    let [middle, row] = centre(best.1);
    (0..=characters / 2).for_each(|step| {
        obstacles.add([middle - half[0] + step as f64 * 2.0 * CHARACTER_WIDTH, row], 10.0, 8.0)
    });
    (Label { name, target, offset: point(best.1) }, half)
}
