//! The drawing that a file holds.

use crate::format::{Document, Format};
use crate::layout::{self, Figure, MOST_ARRANGED, distance, vector};
use crate::net::{Adjustments, Layout, Net, Point};
use crate::structure::Processes;
use std::collections::BTreeSet;

/// The distance between near nodes that leaves room for their names.
const ROOM: f64 = 90.0;
/// Nodes that lie closer than this were not drawn at all, only given some position.
const LEAST_GAP: f64 = 10.0;
/// Coordinates must keep to the eight digits that the notation reads.
const FURTHEST: f64 = 9e7;

impl Document {
    /// The net without the complements of its capacities.
    pub fn drawn_net(&self) -> Net {
        self.system.net.without_complements()
    }

    /// It shows no lanes, unless they are put in.
    pub fn figure<'a>(&'a self, layout: &'a Layout) -> Figure<'a> {
        let wanted = match self.markings() {
            Some([only]) => Some(only),
            _ => None,
        };
        Figure {
            net: &self.system.net,
            layout,
            adjustments: &self.adjustments,
            wanted,
            lanes: None,
        }
    }

    pub fn has_lane_lines(&self) -> bool {
        self.lanes.iter().any(|lane| lane.name.is_some())
    }

    /// The lanes that the file states, and the processes of the other places.
    pub fn processes(&self) -> Processes {
        Processes::find(&self.system, &self.lanes)
    }

    /// Spreads another tool's drawing out, if that tool draws smaller nodes than we do.
    pub fn make_room(&mut self) {
        if self.format == Format::Petri || !(1..=MOST_ARRANGED).contains(&self.layout.len()) {
            return;
        }
        let gap = |a: &Point| {
            let others = self.layout.values().filter(|&b| b != a);
            others.map(|&b| distance(vector(*a), vector(b))).min_by(f64::total_cmp)
        };
        let mut gaps: Vec<f64> = self.layout.values().filter_map(gap).collect();
        gaps.sort_by(f64::total_cmp);
        let Some(gap) = gaps.get(gaps.len() / 4).filter(|&&gap| gap >= LEAST_GAP) else {
            (self.layout, self.adjustments) = (Layout::new(), Adjustments::default());
            return;
        };
        let bends = self.adjustments.bends.values_mut().flatten();
        for value in self.layout.values_mut().chain(bends).flatten() {
            *value = (f64::from(*value) * (ROOM / gap).max(1.0)).clamp(-FURTHEST, FURTHEST) as i32;
        }
        // WoPeD saves the transitions of one choice at the same point.
        let mut taken = BTreeSet::new();
        for (node, point) in self.layout.clone() {
            if !taken.insert(point) {
                self.layout.insert(node, layout::free_spot(point, &self.layout));
            }
        }
    }
}
