//! Lays a net out by its processes. Each is a flow from the top down, in a lane of its own, and what
//! they share stands in the gaps between them.
//!
//! `flow` gives a process its rows, and `sketch` moves its nodes along them, which makes a `block`.
//! `bands` puts the blocks side by side, and `gaps` fills in the rest.

mod bands;
mod block;
mod flow;
mod gaps;
mod sketch;

pub(super) use sketch::elbow;

use super::MOST_ARRANGED;
use super::geometry::Vector;
use crate::net::{Layout, Net};
use crate::structure::Processes;

/// The shape of the room that the picture should suit: half of a laptop's window.
const PANE: Vector = [680.0, 560.0];
/// Lanes in one band are the easiest to read, so others must make the picture this much larger.
const WORTH_WRAPPING: f64 = 1.25;
/// With more arcs for each node, the lines between the lanes would bury them.
const MOST_ARCS_PER_NODE: usize = 6;

/// Whether a net has several processes, which make up most of it, and is small enough to draw.
pub fn has_lanes(net: &Net, processes: &Processes) -> bool {
    let nodes = net.places().len() + net.transitions().len();
    let in_lanes: usize = processes.lanes().iter().map(|lane| lane.nodes().count()).sum();
    let arcs: usize = net.transitions().iter().map(|it| it.pre().len() + it.post().len()).sum();
    processes.acting().count() >= 2
        && nodes <= MOST_ARRANGED
        && 2 * in_lanes > nodes
        && arcs <= MOST_ARCS_PER_NODE * nodes
}

/// Positions for all nodes, if the net [`has_lanes`].
pub fn by_lanes(net: &Net, processes: &Processes) -> Option<Layout> {
    if !has_lanes(net, processes) {
        return None;
    }
    let blocks = block::blocks(net, processes);
    let rated = bands::arrangements(net, processes, &blocks).into_iter().map(|arrangement| {
        let (layout, [width, height]) = bands::assemble(net, processes, &arrangement);
        let zoom = (PANE[0] / width).min(PANE[1] / height).min(1.0);
        (if arrangement.len() == 1 { WORTH_WRAPPING * zoom } else { zoom }, layout)
    });
    rated.max_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, layout)| layout)
}
