//! Automatic positions for nodes.
//!
//! Nets are mostly cycles and their arcs are drawn straight, which suits a stress layout better
//! than a layered one. The result is then put on a grid and untangled.

mod grid;
mod stress;

use crate::net::Net;
use crate::net::{Layout, Node, Point};
use std::collections::BTreeSet;

/// The size of a grid cell: room for a node and its name.
pub const CELL: Point = [100, 80];
/// Past this many nodes the stress layout is too slow, and a drawing is no help anyway.
pub const MOST_ARRANGED: usize = 600;
/// Small nets are laid out several times and the best is kept: as often as fits this many nodes.
const NODES_IN_ALL_ATTEMPTS: usize = 200;
const MOST_ATTEMPTS: usize = 8;
/// Divides both sides of a cell, so that added nodes line up with the others.
const SNAP: i32 = 20;
/// Nodes that are nearer than three quarters of a cell on both axes crowd each other's labels.
const CLEARANCE: Point = [CELL[0] * 3 / 4, CELL[1] * 3 / 4];

/// Positions for nodes 0, 1, … joined by `edges`. Node 0 tends to the left.
fn arrange(nodes: usize, edges: &[(usize, usize)], attempts: u64) -> Vec<Point> {
    let cells = if nodes <= MOST_ARRANGED {
        let attempt = |seed| grid::settle(&stress::embed(nodes, edges, seed), edges);
        (0..attempts).map(attempt).min_by_key(|settled| settled.1).unwrap_or_default().0
    } else {
        (0..nodes)
            .map(|node| [node % nodes.isqrt(), node / nodes.isqrt()].map(|n| n as i32))
            .collect()
    };
    let least = [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).min().unwrap_or(0));
    cells.iter().map(|cell| [0, 1].map(|axis| (cell[axis] - least[axis]) * CELL[axis])).collect()
}

pub fn neighbours(net: &Net, node: Node) -> BTreeSet<Node> {
    match node {
        Node::Place(p) => {
            net.takers(p).iter().chain(net.givers(p)).map(|&t| Node::Transition(t)).collect()
        }
        Node::Transition(t) => net
            .transition(t)
            .pre()
            .places()
            .chain(net.transition(t).post().places())
            .map(Node::Place)
            .collect(),
    }
}

/// Lays out `nodes`, which must be sorted, by the arcs among them, and keeps the best attempt.
pub fn arrange_nodes(net: &Net, nodes: &[Node], attempts: u64) -> Layout {
    let transitions =
        nodes.iter().enumerate().filter(|(_, node)| matches!(node, Node::Transition(_)));
    let edges = transitions.flat_map(|(at, &node)| {
        neighbours(net, node)
            .into_iter()
            .filter_map(move |other| Some((nodes.binary_search(&other).ok()?, at)))
    });
    nodes.iter().copied().zip(arrange(nodes.len(), &edges.collect::<Vec<_>>(), attempts)).collect()
}

/// Positions for all nodes. Those in `known` stay, and the others go beside their neighbours.
pub fn complete(net: &Net, known: &Layout) -> Layout {
    let nodes: Vec<Node> = Node::all(net).collect();
    if known.is_empty() {
        return arrange_nodes(
            net,
            &nodes,
            (NODES_IN_ALL_ATTEMPTS / nodes.len().max(1)).clamp(1, MOST_ATTEMPTS) as u64,
        );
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
