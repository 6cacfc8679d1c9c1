//! What stands between the processes: variables, channels, resources, and transitions of no process.

use super::block::{Block, name_width};
use crate::layout::geometry::{NODE_RADIUS, Vector, distance};
use crate::layout::layered::spaced;
use crate::layout::neighbours;
use crate::net::{Net, Node};
use crate::structure::Processes;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// From one node down to the next, with room for a name between them.
const PITCH: f64 = 68.0;
/// What a variable needs besides, for its title and its ground.
const TITLE: f64 = 52.0;
/// On each side of a column.
const MARGIN: f64 = 16.0;
/// A gap may be this much taller than the lanes before it gets another column, unless its band has
/// width to spare.
const MOST_OVERHANG: f64 = 2.5 * PITCH;
/// In lanes' widths: how much further an item goes for a band with width to spare, to stand nearer
/// the middle, and for each item that it need not share a gap with.
const TOWARDS_SPARE_WIDTH: f64 = 0.6;
const TOWARDS_THE_MIDDLE: f64 = 0.02;
const AWAY_FROM_OTHERS: f64 = 0.001;

/// The place of a lane, or of the gap on its left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    pub band: usize,
    pub column: usize,
}

/// Nodes that stay together, one below the other: a variable's places, or one node.
struct Item {
    nodes: Vec<Node>,
    title: f64,
    width: f64,
    /// The height of what it is joined to.
    wanted: f64,
}

impl Item {
    fn height(&self) -> f64 {
        self.title + PITCH * self.nodes.len() as f64
    }
}

pub struct Gaps {
    items: BTreeMap<Slot, Vec<Item>>,
    /// For each node: how many lanes it lies right of the middle, and its band.
    rough: BTreeMap<Node, Vector>,
    bands: Vec<Band>,
}

struct Band {
    lanes: usize,
    /// That of its lowest node.
    height: f64,
    has_spare_width: bool,
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let values: Vec<f64> = values.collect();
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

impl Gaps {
    /// Puts each item in the gap that is nearest to what it is joined to.
    pub fn fill(net: &Net, processes: &Processes, bands: &[Vec<&Block>]) -> Self {
        let most_lanes = bands.iter().map(Vec::len).max().unwrap_or(0);
        let mut gaps = Self { items: BTreeMap::new(), rough: BTreeMap::new(), bands: Vec::new() };
        let (mut heights, mut slots) = (BTreeMap::new(), Vec::new());
        for (band, blocks) in bands.iter().enumerate() {
            let nodes = blocks.iter().flat_map(|block| block.nodes.iter());
            let height = nodes.clone().map(|&(_, [_, y])| y).fold(0.0, f64::max);
            heights.extend(nodes.map(|&(node, [_, y])| (node, y)));
            gaps.bands.push(Band {
                lanes: blocks.len(),
                height,
                has_spare_width: blocks.len() < most_lanes,
            });
            slots.extend((0..=blocks.len()).map(|column| Slot { band, column }));
            for (column, block) in blocks.iter().enumerate() {
                let [x, y] = gaps.middle_of(Slot { band, column });
                gaps.rough.extend(block.nodes.iter().map(|&(node, _)| (node, [x + 0.5, y])));
            }
        }
        for mut item in items(net, processes) {
            let joined = item.nodes.iter().flat_map(|&node| neighbours(net, node));
            let joined: Vec<Node> = joined.filter(|node| gaps.rough.contains_key(node)).collect();
            let centre = [0, 1]
                .map(|axis| mean(joined.iter().map(|it| gaps.rough[it][axis])).unwrap_or(0.0));
            let costs = slots.iter().map(|&slot| (gaps.cost(slot, centre), slot));
            let (_, slot) = costs.min_by(|(a, _), (b, _)| a.total_cmp(b)).expect("there are lanes");
            let bottom = gaps.bands[slot.band].height;
            let height_from_here =
                |node: &Node| match gaps.rough[node][1].total_cmp(&(slot.band as f64)) {
                    Ordering::Less => 0.0,
                    Ordering::Equal => heights[node],
                    Ordering::Greater => bottom + heights[node],
                };
            item.wanted = mean(joined.iter().map(height_from_here)).unwrap_or(bottom);
            for &node in &item.nodes {
                gaps.rough.insert(node, gaps.middle_of(slot));
                heights.insert(node, item.wanted);
            }
            gaps.items.entry(slot).or_default().push(item);
        }
        for items in gaps.items.values_mut() {
            items.sort_by(|a, b| a.wanted.total_cmp(&b.wanted));
        }
        gaps
    }

    fn middle_of(&self, Slot { band, column }: Slot) -> Vector {
        [column as f64 - self.bands[band].lanes as f64 / 2.0, band as f64]
    }

    /// Of putting an item there that would best stand at `centre`.
    fn cost(&self, slot: Slot, centre: Vector) -> f64 {
        let middle = self.middle_of(slot);
        distance(middle, centre)
            - TOWARDS_SPARE_WIDTH * f64::from(self.bands[slot.band].has_spare_width)
            + TOWARDS_THE_MIDDLE * middle[0].abs()
            + AWAY_FROM_OTHERS * self.items.get(&slot).map_or(0, Vec::len) as f64
    }

    pub fn rough_position(&self, node: Node) -> Vector {
        self.rough[&node]
    }

    /// Adds the nodes of a gap that starts at `left` to `placed`, and returns its width.
    pub fn place(&self, slot: Slot, left: f64, placed: &mut Vec<(Node, Vector)>) -> f64 {
        let Some(items) = self.items.get(&slot) else { return 0.0 };
        let band = &self.bands[slot.band];
        let room = band.height + PITCH + if band.has_spare_width { 0.0 } else { MOST_OVERHANG };
        let columns = (items.iter().map(Item::height).sum::<f64>() / room).ceil() as usize;
        let mut width = MARGIN;
        for first in 0..columns.min(items.len()) {
            let column: Vec<&Item> = items.iter().skip(first).step_by(columns).collect();
            let widest = column.iter().map(|item| item.width).fold(0.0, f64::max);
            for (item, top) in column.iter().zip(band.tops(&column)) {
                let at = |row: usize| [left + width + widest / 2.0, top + PITCH * row as f64];
                placed.extend(item.nodes.iter().enumerate().map(|(row, &node)| (node, at(row))));
            }
            width += widest;
        }
        width + MARGIN
    }
}

impl Band {
    /// The height of each item's first node: as near to its wish as the others allow, and beside
    /// the lanes as far as there is room.
    fn tops(&self, column: &[&Item]) -> Vec<f64> {
        let (mut packed, mut wanted, mut used) = (Vec::new(), Vec::new(), -column[0].title);
        for item in column {
            packed.push(used + item.title);
            wanted.push(item.wanted - PITCH * (item.nodes.len() - 1) as f64 / 2.0);
            used += item.height();
        }
        let spare = self.height + PITCH - used;
        let within = |(top, least): (f64, &f64)| least + (top - least).clamp(0.0, spare.max(0.0));
        spaced(&wanted, &packed).into_iter().zip(&packed).map(within).collect()
    }
}

/// Variables first, and places before transitions, since those are joined to the processes.
fn items(net: &Net, processes: &Processes) -> Vec<Item> {
    let item = |nodes: Vec<Node>, title: f64| {
        let widest = nodes.iter().map(|&node| name_width(net, node)).fold(0.0, f64::max);
        Item { nodes, title, width: widest.max(2.0 * NODE_RADIUS) + 2.0 * MARGIN, wanted: 0.0 }
    };
    let variables = processes.lanes().iter().filter(|lane| lane.is_variable());
    let loose = Node::all(net).filter(|&node| processes.lane_of(node).is_none());
    let variables = variables.map(|lane| item(lane.nodes().collect(), TITLE));
    variables.chain(loose.map(|node| item(vec![node], 0.0))).collect()
}
