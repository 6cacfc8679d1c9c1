//! Markings on cards, in layers and joined by named arrows: what a tree or a graph is drawn as, on
//! the page and in files. Lengths are in em, so a diagram keeps its proportions at any size of type.

mod bands;
mod files;
mod picture;
mod placing;
mod text;

pub use super::sheet::{ON_PAPER, ON_SCREEN, arrow_path};
pub use bands::Bands;
pub use picture::{MOST_PLACED, Picture, file};
pub use text::{change, in_reading_order, text_width, wrapped};

use super::sheet::{LINE_HEIGHT, PADDING, SIGN_WIDTH, Style};
use crate::layout::Vector;

/// How far below a card's top the middle of its first line is.
const FIRST_LINE: f64 = PADDING[1] + LINE_HEIGHT / 2.0;
const MARGIN: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub direction: Direction,
    pub wrap: f64,
    pub air: f64,
}

/// The way in which one layer follows another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Down,
    Across,
}

impl Direction {
    /// Turns `[depth, breadth]` into `[x, y]`, and back.
    pub fn turn<T>(self, [depth, breadth]: [T; 2]) -> [T; 2] {
        if self == Self::Down { [breadth, depth] } else { [depth, breadth] }
    }

    pub fn other(self) -> Self {
        if self == Self::Down { Self::Across } else { Self::Down }
    }
}

/// What a diagram is drawn for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Long markings and names are shortened, since a pointer brings them back.
    Page,
    File,
}

/// A tree or a graph, whose nodes are numbered from 0. A card is asked for only when it is drawn.
pub trait Drawable {
    fn count(&self) -> usize;
    fn layer(&self, node: usize) -> usize;
    fn paint(&self, node: usize) -> &'static Paint;
    /// The arrows that leave a node: where each leads, and its label.
    fn links(&self, node: usize, medium: Medium) -> Vec<(usize, String)>;
    /// Its lines are about `wrap` wide.
    fn card(&self, node: usize, medium: Medium, wrap: f64) -> Card;
    /// The node by which this one was found, and the name of the transition between them.
    fn origin(&self, node: usize) -> Option<(usize, &str)>;
    /// The nodes along the run that was found, from the start to the target. None, if there is none.
    fn run(&self) -> Vec<usize>;
    /// Every paint that it may use, in the order of the key.
    fn paints(&self) -> &'static [&'static Paint];
    /// What the first layer is called, and what the number of a later one counts.
    fn layer_words(&self) -> [&'static str; 2];
    /// The order of the places, if markings are vectors.
    fn vector_order(&self) -> Option<String>;
}

/// How one kind of card looks. The colour is for files; the page has its own for each theme.
#[derive(Debug, PartialEq)]
pub struct Paint {
    pub class: &'static str,
    pub word: &'static str,
    /// Of a word that the glossary lacks.
    pub meaning: Option<&'static str>,
    pub sign: &'static str,
    pub colour: u32,
    pub is_dashed: bool,
}

impl Paint {
    fn style(&self) -> Style {
        Style { name: self.class, colour: self.colour, is_dashed: self.is_dashed }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    /// Tells the same card in the next diagram.
    pub key: String,
    pub at: Vector,
    pub size: Vector,
    pub paint: &'static Paint,
    pub lines: Vec<String>,
    /// A last line, in the paint's colour.
    pub note: Option<String>,
    /// The whole marking and its arrows, for a tip and for screen readers.
    pub description: String,
    /// The run that was found passes it, so it keeps its words when the others are signs.
    pub is_on_run: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    /// The node that it leaves, and the one that it enters.
    pub ends: [usize; 2],
    /// At least two. The head is at the last.
    pub points: Vec<Vector>,
    pub label: String,
    /// The middle of the label's left edge.
    pub label_at: Vector,
    pub is_on_run: bool,
}

#[derive(Debug, Default, PartialEq)]
pub struct Diagram {
    pub size: Vector,
    pub direction: Direction,
    /// One for each node.
    pub cards: Vec<Card>,
    pub arrows: Vec<Arrow>,
    /// The depths at which each layer begins and ends.
    pub layers: Vec<Vector>,
    /// A file has no page around it to explain it, so it names its layers and has lines at its foot.
    headings: Vec<String>,
    captions: Vec<String>,
}

impl Card {
    /// A card at the origin, as large as its text.
    pub fn new(key: String, paint: &'static Paint, lines: Vec<String>, note: Option<&str>) -> Self {
        let all = lines.iter().map(String::as_str).chain(note);
        let width = SIGN_WIDTH + all.clone().map(text_width).fold(0.0, f64::max);
        let size = [width + 2.0 * PADDING[0], all.count() as f64 * LINE_HEIGHT + 2.0 * PADDING[1]];
        let note = note.map(Into::into);
        Self {
            key,
            at: [0.0; 2],
            size,
            paint,
            lines,
            note,
            description: String::new(),
            is_on_run: false,
        }
    }

    pub fn end(&self) -> Vector {
        [self.at[0] + self.size[0], self.at[1] + self.size[1]]
    }
}
