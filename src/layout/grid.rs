//! Gives each node a grid cell of its own, then moves nodes while that untangles the picture.

use crate::net::Point;
use rustc_hash::FxHashMap;

const CROSSING_COST: i64 = 10;
const THROUGH_NODE_COST: i64 = 24;
/// Bounds the untangling, in tests of one edge against one edge or node.
const WORK: usize = 12_000_000;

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
    let scale = (points.len() as f64 / (3.5 * spread.max(0.1))).sqrt().max(1.1);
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

    let offsets: Vec<Point> = spiral().skip(1).take(24).collect();
    let pass_work = offsets.len() * 8 * edges.len() * (edges.len() + points.len());
    for _ in 0..(WORK / pass_work.max(1)).min(8) {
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
    let is_affordable = pass_work <= 100 * WORK;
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
        other.into_iter().for_each(|other| self.cells[other] = from);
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

/// Whether the line comes within a third of a cell of `cell`, between its ends.
fn passes([a, b]: [Point; 2], cell: Point) -> bool {
    dot(a, b, cell) > 0 && dot(b, a, cell) > 0 && 9 * cross(a, b, cell).pow(2) < dot(a, b, b)
}
