//! A picture as a file that stands alone: texts, frames and lines, each in a named style. Trees,
//! graphs and charts are all written from one. Lengths are in em. Names are escaped, so they stay text.

mod svg;
mod tikz;

pub use tikz::ON_PAPER;

use crate::layout::{Area, Vector, distance};

pub const INK: u32 = 0x1c2230;
pub const SOFT: u32 = 0x565f70;
pub const ACCENT: u32 = 0x3451c6;
pub const LINE_HEIGHT: f64 = 1.25;
/// Between a frame and its text, across and down.
pub const PADDING: Vector = [0.4, 0.2];
pub const SIGN_WIDTH: f64 = 1.1;
const CORNER_RADIUS: f64 = 0.4;
const ARROWHEAD: Vector = [0.45, 0.24];

/// The room that a picture for the web should suit.
pub const ON_SCREEN: Vector = [70.0, 45.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// What TikZ calls it, so that an author can change it in one place.
    pub name: &'static str,
    pub colour: u32,
    pub is_dashed: bool,
}

impl Style {
    pub const fn solid(name: &'static str, colour: u32) -> Self {
        Self { name, colour, is_dashed: false }
    }

    pub const fn dashed(name: &'static str, colour: u32) -> Self {
        Self { name, colour, is_dashed: true }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Backing {
    #[default]
    None,
    /// White, so that a line passes behind the text.
    Blank,
    /// A frame and a tint in the style's colour. The main text is then in ink.
    Frame,
}

/// Some lines of text.
#[derive(Debug, Default)]
pub struct Words {
    /// What TikZ calls the node.
    pub name: Option<String>,
    pub area: Area,
    pub backing: Backing,
    pub is_centred: bool,
    /// It hangs before the first line.
    pub sign: Option<&'static str>,
    pub lines: Vec<String>,
    /// Further lines, in the style's colour.
    pub notes: Vec<String>,
}

/// A node of TikZ and where its middle is, so that a line follows when an author moves it.
#[derive(Clone, Debug)]
pub struct Anchor {
    pub name: String,
    pub centre: Vector,
}

#[derive(Debug, Default)]
pub struct Stroke {
    pub points: Vec<Vector>,
    pub has_head: bool,
    /// What its first and its last point belong to. That must come earlier on the sheet.
    pub anchors: [Option<Anchor>; 2],
}

#[derive(Debug)]
pub enum Mark {
    Words(Words),
    Stroke(Stroke),
    /// A frame with nothing in it.
    Outline(Area),
}

#[derive(Debug)]
struct Item {
    mark: Mark,
    style: Style,
    is_stressed: bool,
}

/// Later items lie over earlier ones.
#[derive(Debug)]
pub struct Sheet {
    size: Vector,
    items: Vec<Item>,
}

impl Sheet {
    pub fn new(size: Vector) -> Self {
        Self { size, items: Vec::new() }
    }

    /// What is stressed has heavy lines, or bold type if it has no frame.
    pub fn add(&mut self, mark: Mark, style: Style, is_stressed: bool) {
        self.items.push(Item { mark, style, is_stressed });
    }

    /// One line, placed by the middle of its left end.
    pub fn write(&mut self, [x, y]: Vector, text: &str, style: Style) {
        let area = Area { centre: [x, y], half: [0.0, LINE_HEIGHT / 2.0] };
        self.add(
            Mark::Words(Words { area, lines: vec![text.into()], ..Words::default() }),
            style,
            false,
        );
    }
}

/// A line through `points` and its head, as SVG path data. An em is `em` long.
pub fn arrow_path(points: &[Vector], em: f64) -> String {
    let mut path = line_path(points);
    let Some(&tip) = points.last() else { return path };
    let [length, half] = ARROWHEAD.map(|side| side * em);
    // A curve is made of short pieces, and the head follows more than the last of them.
    if let Some(&before) = points.iter().rfind(|&&at| distance(at, tip) > length * 0.8) {
        let [dx, dy] = [0, 1].map(|axis| (tip[axis] - before[axis]) / distance(before, tip));
        for side in [half, -half] {
            let (x, y) = (tip[0] - length * dx - side * dy, tip[1] - length * dy + side * dx);
            path += &line_path(&[[x, y], tip]);
        }
    }
    path
}

fn line_path(points: &[Vector]) -> String {
    let step = |(index, [x, y]): (usize, &Vector)| {
        format!("{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' })
    };
    points.iter().enumerate().map(step).collect()
}
