//! Ways to put processes in bands, one below the other, and where that puts their nodes.

use super::block::Block;
use super::gaps::{Gaps, Slot};
use crate::layout::geometry::{Area, Vector, point};
use crate::layout::neighbours;
use crate::net::{Layout, Net, Node};
use crate::structure::{LaneId, Processes};
use std::collections::BTreeSet;

/// Between two lanes with nothing between them, and from the last row of a band to the next band.
const AIR: Vector = [34.0, 125.0];
const MOST_BANDS: usize = 10;

/// Each band lists its lanes from left to right, and is centred.
pub type Bands<'a> = Vec<Vec<&'a Block>>;

/// One band comes first. Several run left and right in turn, so that neighbours stay neighbours and
/// a ring closes. A coordinator may also have a band to itself, above those that it talks to.
pub fn arrangements<'a>(net: &Net, processes: &Processes, blocks: &'a [Block]) -> Vec<Bands<'a>> {
    let all: Vec<&Block> = blocks.iter().collect();
    let Some(hub) = hub(net, processes) else { return snakes(&all) };
    let (hubs, others): (Vec<&Block>, Vec<&Block>) = all.iter().partition(|it| it.lane == hub);
    let mut arrangements = vec![vec![all]];
    for mut bands in snakes(&others) {
        bands.insert(bands.len() / 2, hubs.clone());
        arrangements.push(bands);
    }
    arrangements
}

fn snakes<'a>(blocks: &[&'a Block]) -> Vec<Bands<'a>> {
    let mut lengths: Vec<usize> =
        (1..=MOST_BANDS).map(|it| blocks.len().div_ceil(it).max(2)).collect();
    lengths.dedup();
    let snake = |length: usize| {
        let mut bands: Bands = blocks.chunks(length).map(<[_]>::to_vec).collect();
        bands.iter_mut().skip(1).step_by(2).for_each(|band| band.reverse());
        bands
    };
    lengths.into_iter().map(snake).collect()
}

/// The process that shares places with all the others, if only one does.
fn hub(net: &Net, processes: &Processes) -> Option<LaneId> {
    let count = processes.acting().count();
    let mut hubs = processes.acting().filter(|(_, lane)| {
        let used = lane.transitions.iter().flat_map(|&id| neighbours(net, Node::Transition(id)));
        let users = used.collect::<BTreeSet<_>>().into_iter().flat_map(|it| neighbours(net, it));
        users.filter_map(|user| processes.lane_of(user)).collect::<BTreeSet<_>>().len() == count
    });
    let (hub, _) = hubs.next()?;
    (count > 2 && hubs.next().is_none()).then_some(hub)
}

/// The positions of all nodes, and the width and the height that they need.
pub fn assemble(net: &Net, processes: &Processes, bands: &Bands) -> (Layout, Vector) {
    let gaps = Gaps::fill(net, processes, bands);
    let (mut layout, mut top, mut widest) = (Layout::new(), 0.0, 0.0_f64);
    for (band, blocks) in bands.iter().enumerate() {
        let (mut left, mut placed) = (0.0, Vec::new());
        for column in 0..=blocks.len() {
            let width = gaps.place(Slot { band, column }, left, &mut placed);
            let is_inner = (1..blocks.len()).contains(&column);
            left += if is_inner { width.max(AIR[0]) } else { width };
            let Some(block) = blocks.get(column) else { continue };
            let Area { centre, half } = block.area;
            let facing = if looks_left(net, processes, &gaps, block) { -1.0 } else { 1.0 };
            let moved = |&(node, [x, y]): &(Node, Vector)| {
                (node, [left + half[0] + facing * (x - centre[0]), y])
            };
            placed.extend(block.nodes.iter().map(moved));
            left += 2.0 * half[0];
        }
        layout
            .extend(placed.iter().map(|&(node, [x, y])| (node, point([x - left / 2.0, top + y]))));
        top += placed.iter().map(|&(_, [_, y])| y).fold(0.0, f64::max) + AIR[1];
        widest = widest.max(left);
    }
    layout.values_mut().for_each(|[x, _]| *x += (widest / 2.0) as i32);
    (layout, [widest, top])
}

/// Whether most of what a lane is joined to lies on its left, so that it is best mirrored.
fn looks_left(net: &Net, processes: &Processes, gaps: &Gaps, block: &Block) -> bool {
    let across = |node: Node| gaps.rough_position(node)[0];
    let own = across(block.nodes[0].0);
    let joined = block.nodes.iter().flat_map(|&(node, _)| neighbours(net, node));
    let outside = joined.filter(|&node| processes.lane_of(node) != Some(block.lane));
    // Rough positions are centred, so a lane that has no such side looks towards the middle.
    let sides = outside.map(|node| (across(node) - own).clamp(-0.5, 0.5));
    sides.sum::<f64>() - 0.1 * own < 0.0
}
