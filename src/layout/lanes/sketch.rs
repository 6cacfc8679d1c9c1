//! Moves the nodes of a flow along their rows until its arcs are straight and its names are clear,
//! by threshold accepting (Dueck and Scheuer, 1990). The other lanes are taken to lie to the right.

use super::flow::{Edge, Flow};
use crate::layout::geometry::{Area, NODE_RADIUS, Vector, lines_cross};
use crate::layout::{TEXT_SIZE, layered};
use crate::limits::Random;

/// From a place down to the transition after it.
const ROW: f64 = 58.0;
/// An arc with less room to the side than this cannot turn a corner.
const LEAST_ELBOW: f64 = 36.0;
/// Nodes stand at multiples of this, and move by up to so many of them at once.
const STEP: f64 = 20.0;
const STRIDE: i32 = 6;
/// More moves for each node seldom find a better picture. With far fewer, a move for the worse is
/// never made good.
const MOST_ROUNDS: usize = 250;
const LEAST_ROUNDS_TO_EXPLORE: usize = 60;
const MOST_ATTEMPTS: usize = 6;
const FIRST_THRESHOLD: f64 = 14.0;

/// What each flaw costs. They were chosen by eye, on the gallery and on protocols such as Peterson's.
const OVERLAP: f64 = 200.0;
const THROUGH_A_NODE: f64 = 60.0;
const ALONG_ANOTHER_ARC: f64 = 40.0;
const CROSSING: f64 = 14.0;
const THROUGH_A_NAME: f64 = 14.0;
const SLANT: f64 = 2.5;
const PER_PIXEL_ACROSS: f64 = 0.04;
const PER_PIXEL_DOWN: f64 = 0.01;
const PER_SQUARE_PIXEL_FROM_THE_AXIS: f64 = 0.00025;
/// An arc that leaves the lane is drawn faint, and can bend, so its flaws count this much.
const SHARE_OF_AN_EXIT: f64 = 0.2;
const EXIT_LENGTH: f64 = 1000.0;
/// Half of the room that a node keeps clear.
const CLEARANCE: f64 = NODE_RADIUS + 5.0;

/// Where a long arc within a lane turns: it runs upright at its transition, and level at its place.
pub fn elbow(place: Vector, transition: Vector) -> Option<Vector> {
    let is_long = (place[1] - transition[1]).abs() > 1.5 * ROW;
    let has_room = (place[0] - transition[0]).abs() >= LEAST_ELBOW;
    (is_long && has_room).then_some([transition[0], place[1]])
}

/// The sides of a node on which its name may stand.
const SIDES: [Vector; 4] = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]];

#[derive(Clone, Copy)]
pub struct Spot {
    pub at: Vector,
    /// The direction in which its name stands.
    side: Vector,
    name_width: f64,
}

impl Spot {
    fn body(self) -> Area {
        Area::square(self.at, CLEARANCE)
    }

    fn name(self) -> Area {
        let half = [self.name_width / 2.0, 0.7 * TEXT_SIZE];
        let along = |axis: usize| self.at[axis] + self.side[axis] * (CLEARANCE + half[axis]);
        Area { centre: [0, 1].map(along), half }
    }

    fn collides_with(self, other: Self) -> bool {
        let meets = |own: Area| own.overlaps(other.body()) || own.overlaps(other.name());
        meets(self.body()) || meets(self.name())
    }

    /// The node with its name.
    pub fn area(self) -> Area {
        self.body().joined(self.name())
    }
}

/// A straight part of an arc.
#[derive(Clone, Copy)]
struct Segment {
    line: [Vector; 2],
    /// The vertices that its arc joins. An exit has its one vertex twice.
    ends: [usize; 2],
    edge: Option<Edge>,
}

impl Segment {
    fn weight(&self) -> f64 {
        if self.edge.is_some() { 1.0 } else { SHARE_OF_AN_EXIT }
    }

    fn cost_at(&self, vertex: usize, spot: Spot) -> f64 {
        if !spot.area().overlaps(Area::around(self.line)) {
            return 0.0;
        }
        let hits_node = !self.ends.contains(&vertex) && spot.body().is_cut_by(self.line);
        let hits_name = spot.name().is_cut_by(self.line);
        self.weight()
            * (THROUGH_A_NODE * f64::from(hits_node) + THROUGH_A_NAME * f64::from(hits_name))
    }

    fn cost_with(&self, other: &Self) -> f64 {
        if lines_cross(self.line, other.line) {
            return CROSSING * self.weight() * other.weight();
        }
        let Some((own, others)) = self.edge.zip(other.edge) else { return 0.0 };
        // Arcs may merge on their way into a place, or part on their way out of it.
        let may_merge = own.place == others.place && own.is_input == others.is_input;
        let is_along = |axis: usize| {
            let ([a, b], [c, d]) = (self.line, other.line);
            let is_in_line = [b, c, d].iter().all(|it| it[axis] == a[axis]);
            let [a, b, c, d] = [a, b, c, d].map(|it| it[1 - axis]);
            is_in_line && a.min(b).max(c.min(d)) < a.max(b).min(c.max(d))
        };
        ALONG_ANOTHER_ARC * f64::from(is_along(0) || is_along(1) && !may_merge)
    }
}

#[derive(Clone)]
struct Sketch<'a> {
    flow: &'a Flow,
    spots: Vec<Spot>,
    segments: Vec<Segment>,
}

/// A spot for each vertex. `work` counts tests of a segment against another, or against a node.
pub fn place(flow: &Flow, name_widths: &[f64], work: usize) -> Vec<Spot> {
    let start = Sketch::in_layers(flow, name_widths);
    let (vertices, segments) = (start.spots.len(), start.segments.len());
    // A move prices a vertex before and after, and most segments belong to two vertices.
    let rounds = work / (4 * (segments + vertices).pow(2));
    let attempt = |seed: usize| {
        let mut sketch = start.clone();
        sketch.improve(rounds.min(MOST_ROUNDS), seed as u64);
        if rounds >= LEAST_ROUNDS_TO_EXPLORE {
            sketch.straighten();
        }
        (sketch.cost(), sketch.spots)
    };
    let attempts = (0..(rounds / MOST_ROUNDS).clamp(1, MOST_ATTEMPTS)).map(attempt);
    attempts.min_by(|(a, _), (b, _)| a.total_cmp(b)).map_or(start.spots.clone(), |(_, best)| best)
}

impl<'a> Sketch<'a> {
    fn in_layers(flow: &'a Flow, name_widths: &[f64]) -> Self {
        let rows = flow.vertices.iter().map(|vertex| vertex.row).collect();
        let edges: Vec<_> = flow.edges.iter().map(|edge| edge.ends()).collect();
        let room = |vertex: usize| match name_widths.get(vertex) {
            Some(width) => [CLEARANCE + width + STEP, CLEARANCE],
            None => [STEP / 4.0; 2],
        };
        let nodes = layered(rows, &edges, &room, 0.5).nodes;
        let axis = nodes.iter().map(|[_, across]| across).sum::<f64>() / nodes.len() as f64;
        let spot = |(&[row, across], &name_width): (&Vector, &f64)| Spot {
            at: [((across - axis) / STEP).round() * STEP, row * ROW],
            side: SIDES[0],
            name_width,
        };
        let spots = nodes.iter().zip(name_widths).map(spot).collect();
        let mut sketch = Self { flow, spots, segments: Vec::new() };
        sketch.trace_segments();
        sketch
    }

    fn trace_segments(&mut self) {
        self.segments.clear();
        for &edge in &self.flow.edges {
            let ends = [edge.place, edge.transition];
            let [place, transition] = ends.map(|end| self.spots[end].at);
            let mut add = |line| self.segments.push(Segment { line, ends, edge: Some(edge) });
            match elbow(place, transition) {
                Some(corner) => [[place, corner], [corner, transition]].into_iter().for_each(add),
                None => add([place, transition]),
            }
        }
        for (vertex, _) in self.flow.vertices.iter().enumerate().filter(|(_, it)| it.looks_out) {
            let [x, y] = self.spots[vertex].at;
            let line = [[x, y], [x + EXIT_LENGTH, y]];
            self.segments.push(Segment { line, ends: [vertex; 2], edge: None });
        }
    }

    fn improve(&mut self, rounds: usize, seed: u64) {
        let mut random = Random::with_seed(seed);
        for rounds_left in (0..rounds).rev() {
            let share = rounds_left as f64 / rounds as f64;
            let explores = rounds >= LEAST_ROUNDS_TO_EXPLORE;
            let threshold = if explores { FIRST_THRESHOLD * share * share } else { 0.0 };
            for vertex in 0..self.spots.len() {
                let (before, limit) = (self.spots[vertex], self.cost_of(vertex) + threshold);
                self.put(vertex, self.nearby(vertex, &mut random));
                if self.cost_of(vertex) > limit {
                    self.put(vertex, before);
                }
            }
        }
    }

    /// Takes out kinks, which no move of one node can: where an arc slants, it tries to shift all
    /// that lies below so that the arc is upright.
    fn straighten(&mut self) {
        let mut least = self.cost();
        for edge in &self.flow.edges {
            let [a, b] = [edge.place, edge.transition].map(|end| self.spots[end].at);
            let (upper, lower) = if a[1] < b[1] { (a, b) } else { (b, a) };
            if upper[0] == lower[0] {
                continue;
            }
            let mut sheared = self.clone();
            for spot in sheared.spots.iter_mut().filter(|spot| spot.at[1] >= lower[1]) {
                spot.at[0] += upper[0] - lower[0];
            }
            sheared.trace_segments();
            let cost = sheared.cost();
            if cost < least {
                *self = sheared;
                least = cost;
            }
        }
    }

    fn cost(&self) -> f64 {
        (0..self.spots.len()).map(|vertex| self.cost_of(vertex)).sum()
    }

    fn put(&mut self, vertex: usize, spot: Spot) {
        self.spots[vertex] = spot;
        self.trace_segments();
    }

    /// Some steps to one side, or in line with a neighbour.
    fn nearby(&self, vertex: usize, random: &mut Random) -> Spot {
        let mut spot = self.spots[vertex];
        let touching = self.segments.iter().filter(|it| it.ends.contains(&vertex));
        let neighbours: Vec<usize> = touching.flat_map(|segment| segment.ends).collect();
        if neighbours.is_empty() || random.bool() {
            spot.at[0] += STEP * f64::from(random.i32(-STRIDE..=STRIDE));
        } else {
            spot.at[0] =
                self.spots[neighbours[random.u32(..neighbours.len() as u32) as usize]].at[0];
        }
        let [first, last] = self.flow.vertices[vertex].rows.map(|row| row as u32);
        if random.bool() {
            spot.at[1] = ROW * f64::from(random.u32(first..=last));
        }
        if random.bool() {
            spot.side = SIDES[random.u8(..4) as usize];
        }
        spot
    }

    /// The part of the cost that depends on where a vertex is.
    fn cost_of(&self, vertex: usize) -> f64 {
        let spot = self.spots[vertex];
        let area = spot.area();
        let mut cost =
            PER_SQUARE_PIXEL_FROM_THE_AXIS * (area.centre[0].abs() + area.half[0]).powi(2);
        let others =
            || self.spots.iter().copied().enumerate().filter(|&(other, _)| other != vertex);
        cost += OVERLAP * others().filter(|(_, other)| other.collides_with(spot)).count() as f64;
        for segment in &self.segments {
            cost += segment.cost_at(vertex, spot);
            if !segment.ends.contains(&vertex) {
                continue;
            }
            cost += others().map(|(other, spot)| segment.cost_at(other, spot)).sum::<f64>();
            let rest = self.segments.iter().filter(|other| other.edge != segment.edge);
            cost += rest.map(|other| segment.cost_with(other)).sum::<f64>();
            if segment.edge.is_some() {
                let [across, down] = Area::around(segment.line).half.map(|half| 2.0 * half);
                cost += PER_PIXEL_ACROSS * across + PER_PIXEL_DOWN * down;
                cost += SLANT * f64::from(across > 0.0);
            }
        }
        cost
    }
}
