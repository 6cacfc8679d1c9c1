//! The faint ground on which each lane stands.

use super::geometry::{Area, NODE_RADIUS, Vector, plus, vector};
use super::lettering::{Label, Lettering};
use crate::net::{Layout, Node, Point};
use crate::structure::{Lane, LaneId, Processes};

/// Between a ground's edge and what stands on it.
const PADDING: Vector = [8.0, 6.0];
/// About how far a ground reaches beyond its nodes, for their names and its title.
const SURROUNDINGS: Vector = [32.0, 40.0];
/// How much wider a title's bold letters are.
const BOLD: f64 = 1.12;

#[derive(Clone, Debug, PartialEq)]
pub struct Ground {
    pub lane: LaneId,
    pub is_variable: bool,
    pub area: Area,
    /// The lane's name, at its top.
    pub title: Label,
}

/// A lane, with the box round those of its nodes that are drawn.
pub(super) struct DrawnLane<'a> {
    id: LaneId,
    lane: &'a Lane,
    nodes: Area,
}

/// The lanes among whose nodes no other stands. A ground would seem to claim such a node.
pub(super) fn standing_apart<'a>(processes: &'a Processes, layout: &Layout) -> Vec<DrawnLane<'a>> {
    let drawn = |(id, lane): (LaneId, &'a Lane)| {
        let positions = lane.nodes().filter_map(|node| layout.get(&node));
        let nodes =
            positions.map(|&at| Area::square(vector(at), NODE_RADIUS)).reduce(Area::joined)?;
        let intrudes = |(&node, &at): (&Node, &Point)| {
            processes.lane_of(node) != Some(id) && nodes.gap_to(vector(at)) < NODE_RADIUS
        };
        (!layout.iter().any(intrudes)).then_some(DrawnLane { id, lane, nodes })
    };
    processes.iter().filter_map(drawn).collect()
}

impl DrawnLane<'_> {
    pub fn holds(&self, at: Point) -> bool {
        self.nodes.gap_to(vector(at)) == 0.0
    }

    /// Where the names of other nodes had better not stand.
    pub fn surroundings(&self) -> Area {
        Area { half: plus(self.nodes.half, SURROUNDINGS), ..self.nodes }
    }

    pub fn ground(&self, names: impl Iterator<Item = Area>, lettering: Lettering) -> Ground {
        let content = names.fold(self.nodes, Area::joined);
        let text = lettering.name(&self.lane.name);
        let [width, height] = lettering.half(&text);
        let centre = [content.centre[0], content.corners()[0][1] - height - PADDING[1] / 2.0];
        let title = Area { centre, half: [BOLD * width, height] };
        let whole = content.joined(title);
        Ground {
            lane: self.id,
            is_variable: self.lane.is_variable(),
            area: Area { half: plus(whole.half, PADDING), ..whole },
            title: Label { text, area: title, is_crowded: false },
        }
    }
}
