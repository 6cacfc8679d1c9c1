//! One process as a flow from the top down: which row each of its nodes may stand in.

use crate::layout::flow_layers;
use crate::net::{ArcKey, Net, Node};
use crate::structure::{LaneId, Processes};
use rustc_hash::FxBuildHasher;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

/// So many arcs away, two nodes of a process seldom still look alike.
const REFINEMENTS: usize = 4;

/// The shape of a process, without its names. Processes with equal flows are drawn alike.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Flow {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Vertex {
    pub row: usize,
    /// The first and the last row that it may move to.
    pub rows: [usize; 2],
    /// It has an arc that leaves the lane.
    pub looks_out: bool,
}

/// An arc between two vertices. A test is one edge, from its place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub place: usize,
    pub transition: usize,
    pub is_input: bool,
}

impl Edge {
    pub fn ends(self) -> (usize, usize) {
        if self.is_input { (self.place, self.transition) } else { (self.transition, self.place) }
    }
}

impl Flow {
    /// The flow of a process, and the node that each vertex stands for.
    pub fn of(net: &Net, processes: &Processes, id: LaneId) -> (Self, Vec<Node>) {
        let lane = processes.lane(id);
        let is_inside = |node: Node| processes.lane_of(node) == Some(id);
        let arcs = lane.transitions.iter().flat_map(|&transition| ArcKey::all_of(net, transition));
        let arcs: Vec<ArcKey> = arcs
            .filter(|arc| is_inside(Node::Place(arc.place)) && (arc.is_input || !arc.is_test(net)))
            .collect();
        let outside = |node| {
            crate::layout::neighbours(net, node).into_iter().filter(|&it| !is_inside(it)).count()
        };
        let outside: BTreeMap<Node, usize> = lane.nodes().map(|it| (it, outside(it))).collect();
        let nodes = in_walking_order(lane.nodes().collect(), &arcs, &outside);
        let index: BTreeMap<Node, usize> = nodes.iter().copied().zip(0..).collect();
        let edge = |arc: &ArcKey| Edge {
            place: index[&Node::Place(arc.place)],
            transition: index[&Node::Transition(arc.transition)],
            is_input: arc.is_input,
        };
        let edges = Vec::from_iter(arcs.iter().map(edge).collect::<BTreeSet<_>>());
        let layers = layers(net, &index, &edges);
        let vertex = |(vertex, node): (usize, &Node)| {
            let places = edges.iter().filter(|edge| edge.transition == vertex);
            let rows = rows_between(places.map(|edge| layers[edge.place]));
            let [first, last] = rows.unwrap_or([layers[vertex]; 2]);
            let is_onward = (first..=last).contains(&layers[vertex]);
            let row = if is_onward { layers[vertex] } else { first.midpoint(last) };
            Vertex { row, rows: [first, last], looks_out: outside[node] > 0 }
        };
        (Self { vertices: nodes.iter().enumerate().map(vertex).collect(), edges }, nodes)
    }
}

/// The layer of each vertex. A step that another process makes with this one counts too, or the
/// flow would fall apart there.
fn layers(net: &Net, index: &BTreeMap<Node, usize>, edges: &[Edge]) -> Vec<usize> {
    let mut links: Vec<(usize, usize)> = edges.iter().map(|edge| edge.ends()).collect();
    let mut all = index.clone();
    for node in index.keys() {
        let Node::Place(place) = *node else { continue };
        for transition in
            net.attached(place).filter(|&id| !index.contains_key(&Node::Transition(id)))
        {
            for arc in
                ArcKey::all_of(net, transition).filter(|it| it.place == place && it.changes(net))
            {
                let next = all.len();
                all.entry(Node::Transition(transition)).or_insert(next);
                let [from, to] = arc.ends().map(|end| all[&end]);
                links.push((from, to));
            }
        }
    }
    // Without the arcs back to the start, that comes out on top.
    links.retain(|&(_, to)| to != 0);
    flow_layers(all.len(), &links)
}

/// A transition stands between the rows of its places, even if it leads back up. If they leave
/// no row between them, it stands next to them.
fn rows_between(places: impl Iterator<Item = usize> + Clone) -> Option<[usize; 2]> {
    let (top, bottom) = (places.clone().min()?, places.max()?);
    Some(if bottom - top >= 2 { [top + 1, bottom - 1] } else { [top, bottom + 1] })
}

/// The nodes as a depth-first walk from the first meets them. Which way it goes at a choice depends
/// on the shape of what follows, and not on the file's order.
fn in_walking_order(
    nodes: Vec<Node>,
    arcs: &[ArcKey],
    outside: &BTreeMap<Node, usize>,
) -> Vec<Node> {
    let mut successors: BTreeMap<Node, Vec<Node>> = nodes.iter().map(|&it| (it, vec![])).collect();
    for [from, to] in arcs.iter().map(|arc| arc.ends()) {
        successors.entry(from).or_default().push(to);
    }
    // Colour refinement, after Weisfeiler and Leman: nodes keep equal colours while they look alike.
    let first_colour =
        |&node: &Node| (node, 2 * outside[&node] as u64 + u64::from(node == nodes[0]));
    let mut colours: BTreeMap<Node, u64> = nodes.iter().map(first_colour).collect();
    for _ in 0..REFINEMENTS {
        let refined = |(&node, next): (&Node, &Vec<Node>)| {
            let mut seen: Vec<u64> = next.iter().map(|next| colours[next]).collect();
            seen.sort_unstable();
            (node, FxBuildHasher.hash_one((colours[&node], seen)))
        };
        colours = successors.iter().map(refined).collect();
    }
    let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
    let mut waiting: Vec<Node> = nodes.into_iter().rev().collect();
    while let Some(node) = waiting.pop() {
        if seen.insert(node) {
            order.push(node);
            let mut next = successors[&node].clone();
            next.sort_by_key(|next| (colours[next], std::cmp::Reverse(*next)));
            waiting.extend(next);
        }
    }
    order
}
