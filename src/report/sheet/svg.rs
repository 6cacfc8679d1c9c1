//! A sheet as SVG.

use super::{
    Backing, CORNER_RADIUS, INK, Item, LINE_HEIGHT, Mark, PADDING, SIGN_WIDTH, Sheet, Words,
    arrow_path, line_path,
};
use crate::format::xml_text;
use crate::layout::{Area, Vector};

/// Browsers round a font of size 1 badly, so lengths are turned into pixels.
const PIXELS_PER_EM: f64 = 14.0;
/// The share of a frame's colour in its tint.
const TINT: f64 = 0.07;

fn pixels(point: Vector) -> Vector {
    point.map(|em| em * PIXELS_PER_EM)
}

/// Mixed with white, so that it hides what lies behind it.
fn tint(colour: u32) -> u32 {
    let [_, red, green, blue] =
        colour.to_be_bytes().map(|part| (255.0 - TINT * f64::from(255 - part)) as u8);
    u32::from_be_bytes([0, red, green, blue])
}

fn rectangle(area: Area, looks: &str) -> String {
    let [x, y] = pixels(area.corners()[0]);
    let [width, height] = pixels(area.half).map(|half| 2.0 * half);
    let radius = CORNER_RADIUS * PIXELS_PER_EM;
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
         rx=\"{radius:.1}\" {looks}/>\n"
    )
}

impl Sheet {
    pub fn svg(&self) -> String {
        let [width, height] = pixels(self.size).map(f64::ceil);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" \
             font-size=\"{PIXELS_PER_EM}\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        );
        svg.extend(self.items.iter().map(Item::svg));
        svg + "</svg>\n"
    }
}

impl Item {
    fn svg(&self) -> String {
        match &self.mark {
            Mark::Words(words) => self.backing(words) + &self.texts(words),
            Mark::Outline(area) => rectangle(*area, &format!("fill=\"none\" {}", self.pen())),
            Mark::Stroke(stroke) => {
                let points: Vec<Vector> = stroke.points.iter().copied().map(pixels).collect();
                let path = if stroke.has_head {
                    arrow_path(&points, PIXELS_PER_EM)
                } else {
                    line_path(&points)
                };
                format!("<path d=\"{path}\" fill=\"none\" {}/>\n", self.pen())
            }
        }
    }

    fn pen(&self) -> String {
        let width = if self.is_stressed { 2.6 } else { 1.1 };
        let dashes = if self.style.is_dashed { " stroke-dasharray=\"4 3\"" } else { "" };
        format!("stroke=\"#{:06x}\" stroke-width=\"{width}\"{dashes}", self.style.colour)
    }

    fn backing(&self, words: &Words) -> String {
        match words.backing {
            Backing::None => String::new(),
            Backing::Blank => rectangle(words.area, "fill=\"#fff\""),
            Backing::Frame => {
                let fill = tint(self.style.colour);
                rectangle(words.area, &format!("fill=\"#{fill:06x}\" {}", self.pen()))
            }
        }
    }

    fn texts(&self, words: &Words) -> String {
        let is_framed = words.backing == Backing::Frame;
        let anchor = if words.is_centred { " text-anchor=\"middle\"" } else { "" };
        let weight = if self.is_stressed && !is_framed { " font-weight=\"700\"" } else { "" };
        let text = |at: Vector, colour: u32, content: &str| {
            let ([x, y], content) = (pixels(at).map(f64::round), xml_text(content));
            format!(
                "<text x=\"{x}\" y=\"{y}\" dy=\"0.35em\" fill=\"#{colour:06x}\"{anchor}{weight}>\
                 {content}</text>\n"
            )
        };
        let Area { centre, half } = words.area;
        let rows = words.lines.len() + words.notes.len();
        let top = centre[1] - LINE_HEIGHT * (rows as f64 - 1.0) / 2.0;
        let mut x = match (words.is_centred, is_framed) {
            (true, _) => centre[0],
            (false, true) => centre[0] - half[0] + PADDING[0],
            (false, false) => centre[0] - half[0],
        };
        let mut svg = String::new();
        if let Some(sign) = words.sign {
            svg += &text([x, top], self.style.colour, sign);
            x += SIGN_WIDTH;
        }
        for (row, line) in words.lines.iter().chain(&words.notes).enumerate() {
            let colour = if is_framed && row < words.lines.len() { INK } else { self.style.colour };
            svg += &text([x, top + LINE_HEIGHT * row as f64], colour, line);
        }
        svg
    }
}
