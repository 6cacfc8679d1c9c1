//! Each process, laid out by itself.

use super::flow::Flow;
use super::sketch;
use crate::layout::Lettering;
use crate::layout::geometry::{Area, Vector};
use crate::net::{Net, Node};
use crate::structure::{LaneId, Processes};
use std::collections::BTreeMap;

/// For all processes together, in tests of an arc against a node or an arc: some tens of
/// milliseconds.
const MOST_WORK: usize = 6_000_000;

pub struct Block {
    pub lane: LaneId,
    /// Its first row is at height 0.
    pub nodes: Vec<(Node, Vector)>,
    /// Of its nodes and their names.
    pub area: Area,
}

pub fn name_width(net: &Net, node: Node) -> f64 {
    2.0 * Lettering::Print.half(node.name(net).drawn())[0]
}

/// The processes from left to right. Those of one shape are laid out once, for their longest names.
pub fn blocks(net: &Net, processes: &Processes) -> Vec<Block> {
    let mut alike: BTreeMap<Flow, Vec<(LaneId, Vec<Node>)>> = BTreeMap::new();
    for (lane, _) in processes.acting() {
        let (flow, nodes) = Flow::of(net, processes, lane);
        alike.entry(flow).or_default().push((lane, nodes));
    }
    let all_vertices: usize = alike.keys().map(|flow| flow.vertices.len()).sum();
    let mut blocks = Vec::new();
    for (flow, lanes) in &alike {
        let widest = |vertex: usize| {
            lanes.iter().map(|(_, nodes)| name_width(net, nodes[vertex])).fold(0.0, f64::max)
        };
        let widths: Vec<f64> = (0..flow.vertices.len()).map(widest).collect();
        let spots = sketch::place(flow, &widths, MOST_WORK / all_vertices * widths.len());
        let area = spots.iter().map(|spot| spot.area()).reduce(Area::joined).unwrap_or_default();
        for (lane, nodes) in lanes {
            let nodes = nodes.iter().zip(&spots).map(|(&node, spot)| (node, spot.at)).collect();
            blocks.push(Block { lane: *lane, nodes, area });
        }
    }
    blocks.sort_by_key(|block| block.lane);
    blocks
}
