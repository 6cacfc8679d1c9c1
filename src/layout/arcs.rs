//! The way that an arc takes between its ends.

use super::geometry::{
    Area, Body, NODE_RADIUS, Vector, along, beside, between, distance, gap_to_line, lines_cross,
    minus, times, towards,
};
use crate::net::ArcKind;

const HEAD_LENGTH: f64 = 10.0;
const HEAD_HALF_WIDTH: f64 = 4.5;
/// Half the outline of a node, and a little air.
const END_GAP: f64 = 1.5;
/// An arc that is nearer than this to the middle of a node seems to touch it.
const NODE_CLEARANCE: f64 = NODE_RADIUS + 4.0;
/// How far before a waypoint an arc with several begins to turn.
const CORNER: f64 = 24.0;
/// Straight lines that stand for one curve when it is measured.
const STEPS: u32 = 8;
/// How far to the left a control point is tried, in order. Opposite arcs each keep to their left.
const BULGES: [f64; 7] = [0.0, 60.0, -60.0, 100.0, -100.0, 160.0, -160.0];
const BULGES_OF_A_PAIR: [f64; 4] = [20.0, 70.0, 110.0, 160.0];
/// An arc through a node misleads as much as this many crossings.
const CROSSINGS_PER_NODE: usize = 4;

/// An arrow.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// Quadratic curves, end to end: start, control point and end.
    pub pieces: Vec<[Vector; 3]>,
    /// The tip first.
    pub head: [Vector; 3],
}

/// Where an arc towards `other` leaves a node.
pub fn border(Body { silhouette, centre }: Body, other: Vector) -> Vector {
    towards(centre, other, silhouette.reach(minus(other, centre)) + END_GAP)
}

fn straight(from: Vector, to: Vector) -> [Vector; 3] {
    [from, between(from, to, 0.5), to]
}

fn pair([x, y]: Vector) -> String {
    format!("{x:.1} {y:.1}")
}

impl Route {
    /// As SVG path data.
    pub fn shaft_path(&self) -> String {
        let curve = |&[_, control, end]: &[Vector; 3]| format!("Q{} {}", pair(control), pair(end));
        format!("M{}{}", pair(self.pieces[0][0]), self.pieces.iter().map(curve).collect::<String>())
    }

    /// As SVG path data. A reset has two heads.
    pub fn head_path(&self, kind: ArcKind) -> String {
        let heads =
            [self.head].into_iter().chain((kind == ArcKind::Reset).then(|| self.second_head()));
        heads.map(|corners| format!("M{}Z", corners.map(pair).join("L"))).collect()
    }

    fn curve(start: Vector, control: Vector, tip: Vector) -> Self {
        let base = towards(tip, control, HEAD_LENGTH);
        let wing = |side: f64| beside(base, [base, tip], side * HEAD_HALF_WIDTH);
        Self { pieces: vec![[start, control, base]], head: [tip, wing(1.0), wing(-1.0)] }
    }

    pub(super) fn line(start: Vector, tip: Vector) -> Self {
        Self::curve(start, start, tip)
    }

    fn bulging([from, to]: [Body; 2], bulge: f64) -> Self {
        if bulge == 0.0 {
            return Self::line(border(from, to.centre), border(to, from.centre));
        }
        let control = beside(between(from.centre, to.centre, 0.5), [from.centre, to.centre], bulge);
        Self::curve(border(from, control), control, border(to, control))
    }

    /// One waypoint makes a smooth curve through it, and more make lines with round corners.
    pub(super) fn through([from, to]: [Body; 2], via: &[Vector]) -> Self {
        if let [only] = *via {
            let control = |a: Vector, b: Vector| minus(times(only, 2.0), between(a, b, 0.5));
            let rough = control(from.centre, to.centre);
            let (start, tip) = (border(from, rough), border(to, rough));
            return Self::curve(start, control(start, towards(tip, rough, HEAD_LENGTH)), tip);
        }
        Self::cornered([from, to], via)
    }

    /// Straight lines with a round corner at each of `via`.
    pub(super) fn cornered([from, to]: [Body; 2], via: &[Vector]) -> Self {
        let (mut pieces, mut at) = (Vec::new(), border(from, *via.first().unwrap_or(&to.centre)));
        let tip = border(to, *via.last().unwrap_or(&from.centre));
        for (index, &corner) in via.iter().enumerate() {
            let next = *via.get(index + 1).unwrap_or(&tip);
            let radius = CORNER.min(distance(at, corner)).min(distance(corner, next) / 2.0);
            let turn = [towards(corner, at, radius), corner, towards(corner, next, radius)];
            pieces.extend([straight(at, turn[0]), turn]);
            at = turn[2];
        }
        let last = Self::line(at, tip);
        pieces.extend(last.pieces);
        Self { pieces, head: last.head }
    }

    /// The same way with no head, as a test is drawn.
    pub(super) fn without_head(mut self) -> Self {
        let [tip, ..] = self.head;
        if let Some([.., end]) = self.pieces.last_mut() {
            *end = tip;
        }
        Self { head: [tip; 3], ..self }
    }

    /// How many of these nodes it seems to touch.
    pub(super) fn hits(&self, nodes: &[Vector]) -> usize {
        let lines: Vec<[Vector; 2]> = self.lines().collect();
        let is_hit = |at: Vector| {
            let around = Area::square(at, NODE_CLEARANCE);
            let mut close = lines.iter().filter(|&&line| around.overlaps(Area::around(line)));
            close.any(|&line| gap_to_line(at, line) < NODE_CLEARANCE)
        };
        nodes.iter().filter(|&&at| is_hit(at)).count()
    }

    /// Straight, unless it shares its ends or one of `nodes` is in its way. A way round is chosen
    /// to cross few of `lines`, which join the middles of nodes. An arc that shares its ends has a
    /// `rank` among those that run its way.
    pub(super) fn automatic(
        ends: [Body; 2],
        rank: Option<usize>,
        nodes: &[Vector],
        lines: &[[Vector; 2]],
    ) -> Self {
        let bulges: &[f64] = rank.map_or(&BULGES, |rank| &BULGES_OF_A_PAIR[rank..]);
        let own = ends.map(|end| end.centre);
        let near = |by: f64| -> Vec<Vector> {
            let is_near = |at: &Vector| gap_to_line(*at, own) < NODE_CLEARANCE + by / 2.0;
            nodes.iter().copied().filter(|at| is_near(at) && !own.contains(at)).collect()
        };
        let (mut best, mut least_cost) = (Self::bulging(ends, bulges[0]), usize::MAX);
        if best.hits(&near(bulges[0])) == 0 {
            return best;
        }
        let near = near(bulges[bulges.len() - 1].abs());
        for &bulge in bulges {
            let route = Self::bulging(ends, bulge);
            let halves = [[own[0], route.at(0.5)], [route.at(0.5), own[1]]];
            let crossed = |line: &&[Vector; 2]| halves.iter().any(|&h| lines_cross(h, **line));
            let for_nodes = CROSSINGS_PER_NODE * route.hits(&near);
            let to_spare = least_cost.saturating_sub(for_nodes);
            let cost = for_nodes + lines.iter().filter(crossed).take(to_spare).count();
            if cost < least_cost {
                best = route;
                least_cost = cost;
            }
        }
        best
    }

    /// The middle and the radius of the ring that an inhibitor has in place of the head.
    pub fn ring(&self) -> (Vector, f64) {
        let [tip, left, right] = self.head;
        (between(tip, between(left, right, 0.5), 0.5), HEAD_LENGTH / 2.0)
    }

    /// The second head that a reset has, behind the first.
    pub fn second_head(&self) -> [Vector; 3] {
        let step = times(minus(self.head[0], self.ring().0), 1.6);
        self.head.map(|corner| minus(corner, step))
    }

    /// A point of the middle piece.
    pub fn at(&self, share: f64) -> Vector {
        let piece @ [start, control, end] = self.pieces[self.pieces.len() / 2];
        if start == control { between(start, end, share) } else { along(piece, share) }
    }

    /// Straight lines that follow the shaft closely.
    pub fn lines(&self) -> impl Iterator<Item = [Vector; 2]> {
        self.pieces.iter().flat_map(|&piece| {
            let steps = if piece[0] == piece[1] { 1 } else { STEPS };
            let at = move |step: u32| along(piece, f64::from(step) / f64::from(steps));
            (0..steps).map(move |step| [at(step), at(step + 1)])
        })
    }

    pub fn gap_to(&self, at: Vector) -> f64 {
        self.lines().map(|line| gap_to_line(at, line)).fold(f64::MAX, f64::min)
    }
}
