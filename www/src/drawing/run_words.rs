//! The words that the run keeps in a picture whose cards have shrunk to signs.

use super::Vector;
use super::diagram::text_width;
use petricover::internal::layout::Area;

const LINE_HEIGHT: f64 = 1.25;

/// Lengths are in pixels.
pub struct RunWord {
    pub lines: Vec<String>,
    pub area: Area,
}

impl RunWord {
    /// Centred on a point, in type of this size.
    pub fn new(lines: Vec<String>, centre: Vector, size: f64) -> Self {
        let width = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
        let half = [width + 0.4, LINE_HEIGHT * lines.len() as f64].map(|em| em * size / 2.0);
        Self { lines, area: Area { centre, half } }
    }
}

/// Each word at the first of its spots that is free and within `bounds`, and none if there is none.
pub fn without_overlaps(
    spots_of_each: impl Iterator<Item = Vec<RunWord>>,
    mut taken: Vec<Area>,
    bounds: Area,
) -> Vec<RunWord> {
    let mut placed = Vec::new();
    for spots in spots_of_each {
        let is_free = |word: &RunWord| {
            word.area.corners().iter().all(|&corner| bounds.gap_to(corner) == 0.0)
                && taken.iter().all(|other| !other.overlaps(word.area))
        };
        if let Some(word) = spots.into_iter().find(is_free) {
            taken.push(word.area);
            placed.push(word);
        }
    }
    placed
}
