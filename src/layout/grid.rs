//! Gives each node a grid cell of its own.

use super::geometry::Vector;
use crate::net::Point;
use rustc_hash::FxHashSet;

/// Nodes for each unit of mean squared radius. A full disc has 2π, so this leaves half of it free.
const DENSITY: f64 = 3.5;
/// Keeps the scale finite when all points coincide.
const LEAST_SPREAD: f64 = 0.1;
/// An edge spans a little over a cell, so that rounding seldom puts its ends in the same one.
const LEAST_SCALE: f64 = 1.1;

/// Offsets from a cell, in rings of growing size.
pub fn spiral() -> impl Iterator<Item = Point> {
    (0_i32..).flat_map(|radius| {
        let square =
            (-radius..=radius).flat_map(move |y| (-radius..=radius).map(move |x| [-x, -y]));
        let mut ring: Vec<Point> = square.filter(|[x, y]| x.abs().max(y.abs()) == radius).collect();
        ring.sort_by_key(|[x, y]| (x * x + y * y, y.abs()));
        ring
    })
}

/// The free cell nearest to each of `points`, which are centred and in units of an edge.
pub fn snap(points: &[Vector]) -> Vec<Point> {
    // Dense nets come out of the stress layout too tight for one node to a cell.
    let spread =
        points.iter().map(|p| p[0] * p[0] + p[1] * p[1]).sum::<f64>() / points.len().max(1) as f64;
    let scale =
        (points.len() as f64 / (DENSITY * spread.max(LEAST_SPREAD))).sqrt().max(LEAST_SCALE);
    let mut taken = FxHashSet::default();
    let cell = |point: &Vector| {
        let wanted = point.map(|value| (value * scale).round() as i32);
        let mut nearby = spiral().map(|[x, y]| [wanted[0] + x, wanted[1] + y]);
        nearby.find(|&cell| taken.insert(cell)).unwrap_or(wanted)
    };
    points.iter().map(cell).collect()
}
