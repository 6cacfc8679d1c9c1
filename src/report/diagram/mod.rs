//! Markings on cards, joined by named arrows: what a tree or a graph is drawn as, on the page and
//! in files. Lengths are in em, so a diagram keeps its proportions at any size of type.

mod files;

use crate::layout::{Vector, distance};

pub const LINE_HEIGHT: f64 = 1.3;
/// Between a card's border and its text, across and down.
const PADDING: Vector = [0.45, 0.3];
const SIGN_WIDTH: f64 = 1.2;
/// How far below a card's top the middle of its first line is.
pub const FIRST_LINE: f64 = PADDING[1] + LINE_HEIGHT / 2.0;
pub const MARGIN: f64 = 0.8;
const CAPTION_HEIGHT: f64 = 1.7;
const NARROWEST_CAPTION: f64 = 30.0;
const ARROWHEAD: Vector = [0.45, 0.26];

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

#[derive(Debug, PartialEq)]
pub struct Card {
    /// Tells the same card in the next diagram, so that it can glide to its new place.
    pub key: String,
    pub at: Vector,
    pub size: Vector,
    pub paint: &'static Paint,
    pub lines: Vec<String>,
    /// A last line, in the paint's colour.
    pub note: Option<&'static str>,
    /// For screen readers, which see no arrows.
    pub description: String,
}

#[derive(Debug, PartialEq)]
pub struct Arrow {
    /// The index of the card that it leaves.
    pub from: usize,
    /// At least two. The head is at the last.
    pub points: Vec<Vector>,
    pub label: String,
    /// The middle of the label's right edge.
    pub label_end: Vector,
    pub is_lit: bool,
}

#[derive(Debug, PartialEq)]
pub struct Heading {
    pub left: f64,
    pub text: String,
}

#[derive(Debug, Default, PartialEq)]
pub struct Diagram {
    pub size: Vector,
    /// In reading order.
    pub cards: Vec<Card>,
    pub arrows: Vec<Arrow>,
    /// They stand in the first `HEADING_HEIGHT` of the diagram.
    pub headings: Vec<Heading>,
    /// Lines at the foot of a file, which has no page around it to explain it.
    pub captions: Vec<String>,
}

pub const HEADING_HEIGHT: f64 = 1.9;

impl Card {
    /// A card at the origin, as large as its text.
    pub fn new(
        key: String,
        paint: &'static Paint,
        lines: Vec<String>,
        note: Option<&'static str>,
    ) -> Self {
        let all = lines.iter().map(String::as_str).chain(note);
        let width = SIGN_WIDTH + all.clone().map(text_width).fold(0.0, f64::max);
        let size = [width + 2.0 * PADDING[0], all.count() as f64 * LINE_HEIGHT + 2.0 * PADDING[1]];
        Self { key, at: [0.0; 2], size, paint, lines, note, description: String::new() }
    }

    pub fn end(&self) -> Vector {
        [self.at[0] + self.size[0], self.at[1] + self.size[1]]
    }
}

impl Diagram {
    pub fn add_caption(&mut self, text: &str) {
        for line in wrapped(text, self.size[0].max(NARROWEST_CAPTION)) {
            self.size[0] = self.size[0].max(text_width(&line) + 2.0 * MARGIN);
            self.size[1] += CAPTION_HEIGHT;
            self.captions.push(line);
        }
    }
}

impl Arrow {
    /// The line and its head, as SVG path data.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for [x, y] in &self.points {
            path += &format!("{}{x:.2} {y:.2}", if path.is_empty() { 'M' } else { 'L' });
        }
        if let [.., before, tip] = self.points[..] {
            let [dx, dy] = [0, 1].map(|axis| (tip[axis] - before[axis]) / distance(before, tip));
            let [length, half] = ARROWHEAD;
            for side in [half, -half] {
                let (x, y) = (tip[0] - length * dx - side * dy, tip[1] - length * dy + side * dx);
                path += &format!("M{x:.2} {y:.2}L{:.2} {:.2}", tip[0], tip[1]);
            }
        }
        path
    }
}

/// An estimate that is enough for the wider of the usual sans-serif fonts.
pub fn text_width(text: &str) -> f64 {
    let width = |character| match character {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | '\'' => 0.32,
        'f' | 'r' | 't' | '(' | ')' => 0.41,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.93,
        '+' => 0.84,
        'A'..='Z' => 0.75,
        '!'..='~' => 0.63,
        _ => 1.0,
    };
    text.chars().map(width).sum()
}

/// Breaks a sum before a `+`, or a vector after a comma, into lines of about `width`. Nothing is
/// ever cut off: a longer term gets a longer line.
pub fn wrapped(marking: &str, width: f64) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0.0);
    for term in marking.replace(" + ", "\n + ").replace(", ", ",\n ").split('\n') {
        used += text_width(term);
        match lines.last_mut() {
            Some(line) if used <= width => line.push_str(term),
            _ => {
                used = text_width(term.trim_start());
                lines.push(term.trim_start().into());
            }
        }
    }
    lines
}
