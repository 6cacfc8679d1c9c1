//! Chooses a grid cell for each node of a directed graph.
//!
//! Most nets are cycles, which suit a stress layout. One that flows from a source is laid out in
//! layers, unless that tangles it much more. Either is then untangled for straight arcs.

use super::layered::layered;
use super::ranking::flow_layers;
use super::untangle::{CROSSING_COST, Costs, Freedom, Plot, Style};
use super::{MOST_ARRANGED, grid, parts, stress};
use crate::net::Point;
use std::collections::BTreeSet;

/// Small nets are laid out several times and the best is kept: as often as fits this many nodes.
const NODES_IN_ALL_ATTEMPTS: usize = 200;
const MOST_ATTEMPTS: usize = 8;
/// Later attempts are made only while arcs cross, and take more room to avoid that.
const COMPACT_ATTEMPTS: u64 = 3;
/// Past this many edges even pricing a picture is slow.
const MOST_PRICED_EDGES: usize = 4000;
/// In a flow, at most one edge in this many runs back.
const EDGES_PER_RETURN: usize = 8;
/// A longer flow would be a thin strip on any screen.
const MOST_LAYERS: f64 = 30.0;
/// Layers are worth one more crossing in every so many, and one besides unless the net is tiny.
const CROSSINGS_PER_EXTRA: i64 = 4;
const MOST_NODES_OF_A_TINY_NET: usize = 12;

#[derive(Clone, Copy)]
pub enum Effort {
    /// For a picture that changes at each click.
    Quick,
    Thorough,
}

impl Effort {
    /// For all attempts together, in tests of one edge against one edge or node.
    fn work(self) -> u64 {
        match self {
            Self::Quick => 3_000_000,
            Self::Thorough => 80_000_000,
        }
    }
}

/// Cells for nodes 0, 1, …, from `[0, 0]` on. Node 0 tends to the left.
pub fn cells(nodes: usize, arcs: &[(usize, usize)], effort: Effort) -> Vec<Point> {
    if nodes > MOST_ARRANGED {
        let side = nodes.isqrt();
        return (0..nodes).map(|node| [(node % side) as i32, (node / side) as i32]).collect();
    }
    let (members, mut laid_out) = (parts::split(nodes, arcs), Vec::new());
    let attempts = match effort {
        Effort::Quick => 1,
        Effort::Thorough => (NODES_IN_ALL_ATTEMPTS / nodes.max(1)).clamp(1, MOST_ATTEMPTS) as u64,
    };
    for part in &members {
        let own = |node: usize| part.binary_search(&node).ok();
        let arcs: Vec<_> = arcs.iter().filter_map(|&(a, b)| Some((own(a)?, own(b)?))).collect();
        let work = effort.work() * part.len() as u64 / nodes as u64 / attempts;
        laid_out.push(connected(part.len(), &arcs, attempts, work));
    }
    parts::pack(&mut laid_out);
    let mut cells = vec![[0; 2]; nodes];
    for (&node, &cell) in members.iter().flatten().zip(laid_out.iter().flatten()) {
        cells[node] = cell;
    }
    cells
}

struct Attempt {
    cells: Vec<Point>,
    costs: Costs,
}

/// `work` is for each attempt.
fn connected(nodes: usize, arcs: &[(usize, usize)], attempts: u64, work: u64) -> Vec<Point> {
    let edges: BTreeSet<_> = arcs.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
    let edges = Vec::from_iter(edges);
    let by_stress = |seed| grid::snap(&stress::embed(nodes, &edges, seed));
    if edges.len() > MOST_PRICED_EDGES {
        return from_the_corner(by_stress(0));
    }
    let best_of = |start: &dyn Fn(u64) -> Vec<Point>, freedom| {
        let attempt = |seed: u64| {
            let mut plot = Plot::new(start(seed), &edges, style_of_attempt(seed, freedom));
            plot.untangle(freedom, work, seed);
            Attempt { costs: plot.costs(), cells: plot.cells }
        };
        let mut best = attempt(0);
        for seed in 1..attempts {
            let may_get_smaller = freedom == Freedom::Any && seed < COMPACT_ATTEMPTS;
            if best.costs.faults == 0 && !may_get_smaller {
                break;
            }
            best = std::cmp::min_by_key(best, attempt(seed), |attempt| attempt.costs);
        }
        best
    };
    let flow = in_layers(nodes, arcs).map(|cells| best_of(&|_| cells.clone(), Freedom::KeepFlow));
    from_the_corner(match flow {
        Some(flow) if flow.costs.faults == 0 => flow.cells,
        flow => {
            let free = best_of(&by_stress, Freedom::Any);
            let besides = if nodes > MOST_NODES_OF_A_TINY_NET { CROSSING_COST } else { 0 };
            let tolerated = free.costs.faults + free.costs.faults / CROSSINGS_PER_EXTRA + besides;
            let flow = flow.filter(|flow| flow.costs.faults <= tolerated);
            flow.map_or_else(|| lying_down(free.cells), |flow| flow.cells)
        }
    })
}

fn style_of_attempt(number: u64, freedom: Freedom) -> Style {
    match number {
        0 if freedom == Freedom::KeepFlow => Style::Cautious,
        ..COMPACT_ATTEMPTS => Style::Compact,
        _ => Style::Roomy,
    }
}

/// Nothing unless the graph is a flow: it has a source, few edges run back, and it is short.
fn in_layers(nodes: usize, arcs: &[(usize, usize)]) -> Option<Vec<Point>> {
    let mut is_entered = vec![false; nodes];
    for &(_, to) in arcs {
        is_entered[to] = true;
    }
    if arcs.iter().all(|&(from, _)| is_entered[from]) {
        return None;
    }
    let at = layered(flow_layers(nodes, arcs), arcs, &|_| [0.0, 1.0], 0.0).nodes;
    let returns = arcs.iter().filter(|&&(from, to)| at[to][0] < at[from][0]).count();
    let cells = at.iter().map(|point| point.map(|value| value as i32));
    let is_short = at.iter().all(|point| point[0] < MOST_LAYERS);
    (is_short && returns * EDGES_PER_RETURN <= arcs.len()).then(|| cells.collect())
}

fn from_the_corner(cells: Vec<Point>) -> Vec<Point> {
    let least = [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).min().unwrap_or(0));
    cells.iter().map(|cell| [cell[0] - least[0], cell[1] - least[1]]).collect()
}

/// Turned to be wider than high, as screens are, and with node 0 in the left half.
fn lying_down(cells: Vec<Point>) -> Vec<Point> {
    let cells = from_the_corner(cells);
    let size = parts::size(&cells);
    let long = usize::from(size[1] > size[0]);
    let sign =
        if cells.first().is_some_and(|first| 2 * first[long] >= size[long]) { -1 } else { 1 };
    cells.iter().map(|cell| [sign * cell[long], cell[1 - long]]).collect()
}
