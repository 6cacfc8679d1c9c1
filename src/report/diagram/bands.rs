//! A picture of too many markings to route arrows between. Each layer is a band of equal cells, in
//! which markings of one paint lie together. So a band's length tells how many it has, and any cell
//! is found by arithmetic alone.

use super::{Arrow, Card, Direction, Drawable, Medium, Paint, text_width};
use crate::layout::{Vector, between};
use std::ops::Range;

const CARD: Vector = [17.0, 4.2];
const WRAP: f64 = 14.0;
const MOST_LINES: usize = 2;
/// Between two layers, and between two cards of one.
const GAPS: Vector = [3.0, 0.4];

pub struct Bands {
    pub direction: Direction,
    paints: &'static [&'static Paint],
    /// The nodes by layer and then by paint, and where the run of each such pair begins.
    order: Vec<usize>,
    starts: Vec<usize>,
    /// The inverse of `order`.
    slots: Vec<usize>,
}

impl Bands {
    pub fn new(drawable: &dyn Drawable, direction: Direction) -> Self {
        let paints = drawable.paints();
        let run = |node| {
            let paint = drawable.paint(node);
            let index = paints.iter().position(|&it| std::ptr::eq(it, paint));
            drawable.layer(node) * paints.len() + index.expect("`paints` lists every paint")
        };
        let mut slots: Vec<usize> = (0..drawable.count()).map(run).collect();
        let layers = slots.iter().max().map_or(0, |last| last / paints.len() + 1);
        // A counting sort, since there may be a million nodes.
        let mut starts = vec![0; layers * paints.len() + 1];
        for &run in &slots {
            starts[run + 1] += 1;
        }
        for run in 1..starts.len() {
            starts[run] += starts[run - 1];
        }
        let (mut free, mut order) = (starts.clone(), vec![0; slots.len()]);
        for (node, slot) in slots.iter_mut().enumerate() {
            let run = *slot;
            *slot = free[run];
            order[*slot] = node;
            free[run] += 1;
        }
        Self { direction, paints, order, starts, slots }
    }

    pub fn layers(&self) -> usize {
        self.starts.len() / self.paints.len()
    }

    /// The nodes of a layer, from its start.
    pub fn members(&self, layer: usize) -> &[usize] {
        &self.order
            [self.starts[layer * self.paints.len()]..self.starts[(layer + 1) * self.paints.len()]]
    }

    /// How many markings of each paint some layers have. A paint that they lack is left out.
    pub fn shares(&self, layers: Range<usize>) -> Vec<(&'static Paint, usize)> {
        let share = |(index, &paint)| {
            let runs = layers.clone().map(|layer| layer * self.paints.len() + index);
            (paint, runs.map(|run| self.starts[run + 1] - self.starts[run]).sum())
        };
        self.paints.iter().enumerate().map(share).filter(|&(_, count)| count > 0).collect()
    }

    /// The depth and the breadth that each marking has to itself.
    pub fn cell(&self) -> Vector {
        let [depth, breadth] = self.direction.turn(CARD);
        [depth + GAPS[0], breadth + GAPS[1]]
    }

    /// The most markings in a layer.
    pub(super) fn fullest(&self) -> usize {
        (0..self.layers()).map(|layer| self.members(layer).len()).max().unwrap_or(0)
    }

    pub(super) fn size(&self) -> Vector {
        let [depth, breadth] = self.cell();
        self.direction.turn([depth * self.layers() as f64, breadth * self.fullest() as f64])
    }

    pub(super) fn span(&self, layer: usize) -> Vector {
        let start = self.cell()[0] * layer as f64;
        [start + GAPS[0] / 2.0, start + self.cell()[0] - GAPS[0] / 2.0]
    }

    pub(super) fn frame(&self, node: usize) -> [Vector; 2] {
        let slot = self.slots[node];
        let layer = (self.starts.partition_point(|&start| start <= slot) - 1) / self.paints.len();
        let row = slot - self.starts[layer * self.paints.len()];
        let [x, y] = self.direction.turn([self.span(layer)[0], self.cell()[1] * row as f64]);
        [[x, y], [x + CARD[0], y + CARD[1]]]
    }

    /// The layers and the rows that meet a window.
    pub fn cells_within(&self, window: [Vector; 2]) -> [Range<usize>; 2] {
        let [low, high] = window.map(|corner| self.direction.turn(corner));
        let index = |at: Vector, axis: usize| (at[axis] / self.cell()[axis]) as usize;
        let [layers, rows] = [0, 1].map(|axis| index(low, axis)..index(high, axis) + 1);
        [layers.start.min(self.layers())..layers.end.min(self.layers()), rows]
    }

    pub(super) fn within(&self, window: [Vector; 2]) -> Vec<usize> {
        let [layers, rows] = self.cells_within(window);
        let part = |layer| self.members(layer).iter().skip(rows.start).take(rows.len()).copied();
        layers.flat_map(part).collect()
    }

    /// With no arrow to name it, the transition stands on the card.
    pub(super) fn card(&self, drawable: &dyn Drawable, node: usize) -> Card {
        let mut card = drawable.card(node, Medium::Page, WRAP);
        if card.lines.len() > MOST_LINES {
            card.lines.truncate(MOST_LINES);
            card.lines[MOST_LINES - 1] += " …";
        }
        let origin = || Some(format!("by {}", drawable.origin(node)?.1));
        Card { at: self.frame(node)[0], size: CARD, note: card.note.take().or_else(origin), ..card }
    }

    /// A straight one, between the sides that face each other.
    pub(super) fn arrow(&self, ends: [usize; 2], label: String) -> Arrow {
        let middles = ends.map(|node| {
            let [start, end] = self.frame(node);
            self.direction.turn(between(start, end, 0.5))
        });
        let half = self.direction.turn(CARD)[0] / 2.0;
        let [tail, head] = [0, 1].map(|end| {
            let ([depth, breadth], [other, _]) = (middles[end], middles[1 - end]);
            self.direction.turn([depth + if other < depth { -half } else { half }, breadth])
        });
        let [x, y] = between(tail, head, 0.5);
        Arrow {
            ends,
            points: vec![tail, head],
            label_at: [x - text_width(&label) / 2.0, y],
            label,
            is_on_run: false,
        }
    }
}
