//! Moves nodes from cell to cell of a grid until few edges cross, by threshold accepting (Dueck and
//! Scheuer, 1990). It uses whole numbers alone.

use crate::limits::Random;
use crate::net::Point;
use rustc_hash::FxHashMap;

/// Costs are in squared cells of edge length: an edge may grow to five cells to avoid a crossing.
pub const CROSSING_COST: i64 = 24;
/// An edge through a node looks like two edges, which misleads more than a crossing does.
const THROUGH_NODE_COST: i64 = 50;
/// At first a move may make the picture worse by up to this much. It falls to nothing.
const FIRST_THRESHOLD: i64 = 36;
/// A roomy picture counts each fault this many times.
const ROOMY_STRICTNESS: i64 = 4;
/// More moves for each node than this seldom find a better picture.
const MOST_MOVES: usize = 500;
/// With fewer than this there is no time to recover from a move for the worse.
const LEAST_MOVES_TO_EXPLORE: usize = 100;
/// A node moves to within this many cells of itself or of a neighbour.
const STRIDE: i32 = 2;
/// A node's radius fits about this many times into a cell.
const RADII_PER_CELL: i64 = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    Any,
    /// An edge that runs to the right, or to the left, goes on doing so.
    KeepFlow,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Only moves for the better, so that the picture keeps its shape.
    Cautious,
    Compact,
    /// Gives up more room for fewer crossings.
    Roomy,
}

/// What a picture costs. Faults count first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Costs {
    /// Of the crossings, and of the edges through nodes.
    pub faults: i64,
    pub lengths: i64,
}

pub struct Plot<'a> {
    pub cells: Vec<Point>,
    /// Each pair of nodes at most once.
    edges: &'a [(usize, usize)],
    adjacent: Vec<Vec<usize>>,
    style: Style,
}

impl<'a> Plot<'a> {
    pub fn new(cells: Vec<Point>, edges: &'a [(usize, usize)], style: Style) -> Self {
        let mut adjacent = vec![Vec::new(); cells.len()];
        for &(a, b) in edges {
            adjacent[a].push(b);
            adjacent[b].push(a);
        }
        Self { cells, edges, adjacent, style }
    }

    /// `work` counts tests of one edge against one edge or node.
    pub fn untangle(&mut self, freedom: Freedom, work: u64, seed: u64) {
        let (nodes, edges) = (self.cells.len(), self.edges.len());
        // A move prices a node before and after, and each edge has two ends.
        let work_of_a_round = 4 * edges as u64 * (edges + nodes) as u64;
        let rounds = work.checked_div(work_of_a_round).unwrap_or(0).min(MOST_MOVES as u64) as usize;
        let explores = self.style != Style::Cautious && rounds >= LEAST_MOVES_TO_EXPLORE;
        let first = self.strictness() * FIRST_THRESHOLD;
        let mut occupant: FxHashMap<Point, usize> = self.cells.iter().copied().zip(0..).collect();
        let mut random = Random::with_seed(seed);
        for left in (0..rounds as i64).rev() {
            let threshold =
                if explores { first * left * left / (rounds as i64).pow(2) } else { -1 };
            for node in 0..nodes {
                let (from, near) = (self.cells[node], &self.adjacent[node]);
                let anchor = near.get(random.u32(..=2 * near.len() as u32) as usize);
                let anchor = anchor.map_or(from, |&other| self.cells[other]);
                let to = anchor.map(|value| value + random.i32(-STRIDE..=STRIDE));
                let other = occupant.get(&to).copied();
                let may_move = |node, to| freedom == Freedom::Any || self.keeps_flow(node, to);
                if to == from || !may_move(node, to) || other.is_some_and(|o| !may_move(o, from)) {
                    continue;
                }
                if self.try_move(node, to, other, threshold) {
                    occupant.remove(&from);
                    occupant.extend(other.map(|other| (from, other)));
                    occupant.insert(to, node);
                }
            }
        }
    }

    fn strictness(&self) -> i64 {
        if self.style == Style::Roomy { ROOMY_STRICTNESS } else { 1 }
    }

    fn keeps_flow(&self, node: usize, to: Point) -> bool {
        let side = |at: Point, other: usize| at[0].cmp(&self.cells[other][0]);
        self.adjacent[node].iter().all(|&other| side(to, other) == side(self.cells[node], other))
    }

    /// Moves `node`, and `other` to where it was, unless that costs more than `threshold`.
    fn try_move(&mut self, node: usize, to: Point, other: Option<usize>, threshold: i64) -> bool {
        let from = self.cells[node];
        let cost = |board: &Self, limit: i64| {
            let own = board.cost_at(node, limit);
            own + other.map_or(0, |other| board.cost_at(other, limit - own))
        };
        let put = |board: &mut Self, own: Point, others: Point| {
            board.cells[node] = own;
            if let Some(other) = other {
                board.cells[other] = others;
            }
        };
        let limit = cost(self, i64::MAX) + threshold;
        put(self, to, from);
        let is_kept = cost(self, limit) <= limit;
        if !is_kept {
            put(self, from, to);
        }
        is_kept
    }

    fn line(&self, &(a, b): &(usize, usize)) -> [Point; 2] {
        [self.cells[a], self.cells[b]]
    }

    fn crossings(&self, line: [Point; 2]) -> i64 {
        self.edges.iter().filter(|edge| crosses(line, self.line(edge))).count() as i64
    }

    fn hits(&self, line: [Point; 2]) -> i64 {
        self.cells.iter().filter(|&&cell| passes(line, cell)).count() as i64
    }

    /// The part of the cost that depends on where `node` is, or some number above `limit`.
    fn cost_at(&self, node: usize, limit: i64) -> i64 {
        let lines = self.adjacent[node].iter().map(|&other| self.line(&(node, other)));
        let mut cost: i64 = lines.clone().map(|[a, b]| dot(a, b, b)).sum();
        for line in lines {
            if cost > limit {
                return cost;
            }
            let faults = CROSSING_COST * self.crossings(line) + THROUGH_NODE_COST * self.hits(line);
            cost += self.strictness() * faults;
        }
        let passing = self.edges.iter().filter(|edge| passes(self.line(edge), self.cells[node]));
        cost + self.strictness() * THROUGH_NODE_COST * passing.count() as i64
    }

    pub fn costs(&self) -> Costs {
        let (mut faults, mut lengths) = (0, 0);
        for line @ [a, b] in self.edges.iter().map(|edge| self.line(edge)) {
            faults +=
                CROSSING_COST / 2 * self.crossings(line) + THROUGH_NODE_COST * self.hits(line);
            lengths += dot(a, b, b);
        }
        Costs { faults, lengths }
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
