//! Gives each node a grid cell of its own, then moves nodes while that untangles the picture.

use crate::net::Point;
use rustc_hash::FxHashMap;

/// Costs are in squared cells of edge length: an edge may grow to three cells to avoid a crossing.
const CROSSING_COST: i64 = 10;
/// An edge through a node looks like two edges, which misleads more than two crossings do.
const THROUGH_NODE_COST: i64 = 24;
/// Bounds the untangling, in tests of one edge against one edge or node.
const WORK: usize = 12_000_000;
/// Pricing a picture once is far cheaper than a pass of moves, so it is done for larger ones too.
const PRICING_WORK: usize = 100 * WORK;
/// Later passes seldom move anything.
const MOST_PASSES: usize = 8;
/// A node tries the two rings of cells around it.
const MOVES: usize = 24;
/// A move prices two nodes twice, and each edge has two ends.
const PRICINGS_PER_MOVE: usize = 8;
/// Nodes for each unit of mean squared radius. A full disc has 2π, so this leaves half of it free.
const DENSITY: f64 = 3.5;
/// Keeps the scale finite when all points coincide.
const LEAST_SPREAD: f64 = 0.1;
/// An edge spans a little over a cell, so that rounding seldom puts its ends in the same one.
const LEAST_SCALE: f64 = 1.1;
/// A node's radius fits about this many times into a cell.
const RADII_PER_CELL: i64 = 3;

/// Offsets from a cell, in rings of growing size.
pub fn spiral() -> impl Iterator<Item = Point> {
    (0_i32..).flat_map(|radius| {
        let square =
            (-radius..=radius).flat_map(move |y| (-radius..=radius).map(move |x| [-x, -y]));
        let mut ring: Vec<Point> = square.filter(|[x, y]| x.abs().max(y.abs()) == radius).collect();
        ring.sort_by_key(|[x, y]| (x * x + y * y, y.abs()));
        ring
    })
}

/// The cells, and what the picture costs.
pub fn settle(points: &[[f64; 2]], edges: &[(usize, usize)]) -> (Vec<Point>, i64) {
    // Dense nets come out of the stress layout too tight for one node to a cell.
    let spread =
        points.iter().map(|p| p[0] * p[0] + p[1] * p[1]).sum::<f64>() / points.len().max(1) as f64;
    let scale =
        (points.len() as f64 / (DENSITY * spread.max(LEAST_SPREAD))).sqrt().max(LEAST_SCALE);
    let mut picture =
        Picture { cells: Vec::new(), edges, incident: vec![Vec::new(); points.len()] };
    let mut occupant = FxHashMap::default();
    for (node, point) in points.iter().enumerate() {
        let wanted = point.map(|value| (value * scale).round() as i32);
        let mut nearby = spiral().map(|[x, y]| [wanted[0] + x, wanted[1] + y]);
        let cell = nearby.find(|cell| !occupant.contains_key(cell)).unwrap_or(wanted);
        occupant.insert(cell, node);
        picture.cells.push(cell);
    }
    for (edge, &(a, b)) in edges.iter().enumerate() {
        picture.incident[a].push(edge);
        picture.incident[b].push(edge);
    }

    let offsets: Vec<Point> = spiral().skip(1).take(MOVES).collect();
    let pass_work = offsets.len() * PRICINGS_PER_MOVE * edges.len() * (edges.len() + points.len());
    for _ in 0..(WORK / pass_work.max(1)).min(MOST_PASSES) {
        let unmoved = picture.cells.clone();
        for node in 0..points.len() {
            for [x, y] in &offsets {
                let (from, to) =
                    (picture.cells[node], [picture.cells[node][0] + x, picture.cells[node][1] + y]);
                let other = occupant.get(&to).copied();
                let cost = |picture: &Picture| {
                    picture.cost_at(node) + other.map_or(0, |o| picture.cost_at(o))
                };
                let before = cost(&picture);
                picture.swap(node, to, other);
                if cost(&picture) >= before {
                    picture.swap(node, from, other);
                    continue;
                }
                occupant.remove(&from);
                occupant.extend(other.map(|other| (from, other)).into_iter().chain([(to, node)]));
            }
        }
        if picture.cells == unmoved {
            break;
        }
    }
    let is_affordable = pass_work <= PRICING_WORK;
    let cost = (0..points.len()).filter(|_| is_affordable).map(|node| picture.cost_at(node)).sum();
    (picture.cells, cost)
}

struct Picture<'a> {
    cells: Vec<Point>,
    edges: &'a [(usize, usize)],
    incident: Vec<Vec<usize>>,
}

impl Picture<'_> {
    fn swap(&mut self, node: usize, to: Point, other: Option<usize>) {
        let from = std::mem::replace(&mut self.cells[node], to);
        if let Some(other) = other {
            self.cells[other] = from;
        }
    }

    fn ends(&self, edge: (usize, usize)) -> [Point; 2] {
        [self.cells[edge.0], self.cells[edge.1]]
    }

    /// The part of the cost that depends on where `node` is.
    fn cost_at(&self, node: usize) -> i64 {
        let passing = self.edges.iter().filter(|&&edge| passes(self.ends(edge), self.cells[node]));
        let own = self.incident[node].iter().map(|&edge| {
            let line @ [a, b] = self.ends(self.edges[edge]);
            let crossings =
                self.edges.iter().filter(|&&other| crosses(line, self.ends(other))).count();
            let hits = self.cells.iter().filter(|&&cell| passes(line, cell)).count();
            dot(a, b, b) + CROSSING_COST * crossings as i64 + THROUGH_NODE_COST * hits as i64
        });
        own.sum::<i64>() + THROUGH_NODE_COST * passing.count() as i64
    }
}

fn cross(from: Point, a: Point, b: Point) -> i64 {
    i64::from(a[0] - from[0]) * i64::from(b[1] - from[1])
        - i64::from(a[1] - from[1]) * i64::from(b[0] - from[0])
}

fn dot(from: Point, a: Point, b: Point) -> i64 {
    (0..2).map(|axis| i64::from(a[axis] - from[axis]) * i64::from(b[axis] - from[axis])).sum()
}

fn crosses([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    cross(a, b, c) * cross(a, b, d) < 0 && cross(c, d, a) * cross(c, d, b) < 0
}

/// Whether the line comes within a node's radius of `cell`, between its ends.
fn passes([a, b]: [Point; 2], cell: Point) -> bool {
    dot(a, b, cell) > 0
        && dot(b, a, cell) > 0
        && (RADII_PER_CELL * cross(a, b, cell)).pow(2) < dot(a, b, b)
}
