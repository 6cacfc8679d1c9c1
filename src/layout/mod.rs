//! How a net is drawn: positions for its nodes, routes for its arcs, and room for its names.

mod arcs;
mod arrange;
mod figure;
mod geometry;
mod grid;
mod grounds;
mod lanes;
mod layered;
mod lettering;
mod parts;
mod periodic;
mod ranking;
mod room;
mod scene;
mod stress;
mod untangle;

pub use arcs::Route;
pub use arrange::Effort;
pub use figure::Figure;
pub use geometry::{
    Area, DOTS, NODE_RADIUS, Silhouette, TRANSITION_HALF, Vector, along, between, distance,
    gap_to_line, lines_cross, minus, plus, point, towards, vector,
};
pub use grounds::Ground;
pub use lanes::{by_lanes, has_lanes};
pub use layered::{Layered, layered};
pub use lettering::{Label, Lettering, TEXT_SIZE};
pub use periodic::by_index;
pub use ranking::flow_layers;
pub use scene::{ArcShape, NodeShape, Scene};

use crate::net::{ArcKey, Layout, Net, Node, Point};
use std::collections::BTreeSet;

/// The size of a grid cell: room for a node and its name.
pub const CELL: Point = [100, 80];
/// Past this many nodes the stress layout is too slow, and a drawing is no help anyway.
pub const MOST_ARRANGED: usize = 600;
/// Cells are widened for long names, up to this.
const WIDEST_CELL: i32 = 160;
/// A net of this many nodes can afford cells in which its longest name stands beside its node.
const MOST_SPREAD: usize = 12;
/// Divides both sides of a cell, so that added nodes line up with the others.
const SNAP: i32 = 20;
/// Nodes that are nearer than three quarters of a cell on both axes crowd each other's labels.
const CLEARANCE: Point = [CELL[0] * 3 / 4, CELL[1] * 3 / 4];

pub fn neighbours(net: &Net, node: Node) -> BTreeSet<Node> {
    match node {
        Node::Place(place) => net.attached(place).map(Node::Transition).collect(),
        Node::Transition(id) => ArcKey::all_of(net, id).map(|arc| Node::Place(arc.place)).collect(),
    }
}

fn cell_width(net: &Net, nodes: &[Node]) -> i32 {
    let names = nodes.iter().map(|node| 2.0 * Lettering::Print.half(node.name(net).drawn())[0]);
    let usual = names.clone().sum::<f64>() / nodes.len().max(1) as f64;
    let longest_beside = names.fold(0.0, f64::max) + NODE_RADIUS;
    let name = if nodes.len() <= MOST_SPREAD { longest_beside } else { usual };
    (name as i32 / SNAP * SNAP + 2 * SNAP).clamp(CELL[0], WIDEST_CELL)
}

/// Lays out `nodes`, which must be sorted, by the arcs among them.
pub fn arrange_nodes(net: &Net, nodes: &[Node], effort: Effort) -> Layout {
    let mut arcs = Vec::new();
    for &node in nodes {
        let Node::Transition(transition) = node else { continue };
        for arc in ArcKey::all_of(net, transition) {
            if let [Ok(from), Ok(to)] = arc.ends().map(|end| nodes.binary_search(&end)) {
                arcs.push((from, to));
            }
        }
    }
    let width = cell_width(net, nodes);
    let cells = arrange::cells(nodes.len(), &arcs, effort);
    nodes.iter().zip(cells).map(|(&node, [x, y])| (node, [x * width, y * CELL[1]])).collect()
}

/// Positions for all nodes. Those in `known` stay, and the others go beside their neighbours.
pub fn complete(net: &Net, known: &Layout) -> Layout {
    let nodes: Vec<Node> = Node::all(net).collect();
    if known.is_empty() {
        return arrange_nodes(net, &nodes, Effort::Thorough);
    }
    let mut layout = known.clone();
    let mut missing: Vec<Node> =
        nodes.into_iter().filter(|node| !known.contains_key(node)).collect();
    if layout.len() + missing.len() > MOST_ARRANGED {
        // Finding a free spot for each would be quadratic, so they go in rows below the rest.
        let top = known.values().map(|at| at[1]).max().unwrap_or(0) + 2 * CELL[1];
        let width = missing.len().isqrt().max(1);
        let spot =
            |at: usize| [(1 + at % width) as i32 * CELL[0], top + (at / width) as i32 * CELL[1]];
        layout.extend(missing.drain(..).enumerate().map(|(at, node)| (node, spot(at))));
    }
    while !missing.is_empty() {
        let anchors = |node: Node| -> Vec<Point> {
            neighbours(net, node).iter().filter_map(|n| layout.get(n).copied()).collect()
        };
        let node =
            missing.remove(missing.iter().position(|&node| !anchors(node).is_empty()).unwrap_or(0));
        let anchors = Some(anchors(node))
            .filter(|all| !all.is_empty())
            .unwrap_or_else(|| layout.values().copied().collect());
        let mean = |axis: usize| {
            anchors.iter().map(|p| i64::from(p[axis])).sum::<i64>() / anchors.len() as i64
        };
        layout.insert(
            node,
            free_spot([mean(0) as i32 / SNAP * SNAP, mean(1) as i32 / SNAP * SNAP], &layout),
        );
    }
    layout
}

/// The nearest position to `wanted`, in whole cells, that no node crowds.
pub fn free_spot(wanted: Point, layout: &Layout) -> Point {
    let at = |offset: Point| [0, 1].map(|axis| wanted[axis] + offset[axis] * CELL[axis]);
    let is_free = |spot: &Point| {
        layout.values().all(|p| (0..2).any(|axis| (p[axis] - spot[axis]).abs() >= CLEARANCE[axis]))
    };
    grid::spiral().map(at).find(is_free).unwrap_or(wanted)
}
