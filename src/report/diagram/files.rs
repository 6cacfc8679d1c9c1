//! A diagram as a file that stands alone. Names are escaped, so they stay text.

use super::{Diagram, Direction, FIRST_LINE, LINE_HEIGHT, MARGIN, PADDING, SIGN_WIDTH, arrow_path};
use crate::format::{latex, xml_text as xml};
use crate::layout::Vector;

const INK: u32 = 0x1c2230;
const SOFT: u32 = 0x565f70;
const PIXELS_PER_EM: f64 = 14.0;
/// In points, as is the size of the text on a page.
const TEX_EM: f64 = 10.0;
const PAGE: Vector = [345.0, 540.0];
/// TikZ shrinks a diagram no further than this, which leaves it type of 7 points.
const LEAST_SCALE: f64 = 0.7;
/// TeX cannot count much beyond this many points.
const WIDEST_TEX: f64 = 10_000.0;

/// The room that a file's diagram should suit, in em.
pub const ON_PAPER: Vector = [PAGE[0] / TEX_EM / LEAST_SCALE, PAGE[1] / TEX_EM / LEAST_SCALE];
pub const ON_SCREEN: Vector = [70.0, 45.0];

/// One line of text, placed by the middle of its left end.
struct Text<'a> {
    at: Vector,
    colour: u32,
    content: &'a str,
}

impl Diagram {
    fn texts(&self) -> Vec<Text<'_>> {
        let mut texts = Vec::new();
        let mut add = |at, colour, content| texts.push(Text { at, colour, content });
        for (heading, [start, _]) in self.headings.iter().zip(&self.layers) {
            let at = match self.direction {
                Direction::Down => [MARGIN, start + FIRST_LINE],
                Direction::Across => [*start, FIRST_LINE],
            };
            add(at, SOFT, heading.as_str());
        }
        for arrow in &self.arrows {
            add(arrow.label_at, SOFT, &arrow.label);
        }
        for card in &self.cards {
            let [x, y] = [card.at[0] + PADDING[0], card.at[1] + FIRST_LINE];
            add([x, y], card.paint.colour, card.paint.sign);
            let lines = card.lines.iter().map(|line| (INK, line.as_str()));
            let note = card.note.as_deref().map(|note| (card.paint.colour, note));
            for (row, (colour, line)) in lines.chain(note).enumerate() {
                add([x + SIGN_WIDTH, y + row as f64 * LINE_HEIGHT], colour, line);
            }
        }
        for (row, caption) in self.captions.iter().rev().enumerate() {
            add([MARGIN, self.size[1] - (row as f64 + 1.0) * LINE_HEIGHT], SOFT, caption);
        }
        texts
    }

    pub fn svg(&self) -> String {
        // Browsers round a font of size 1 badly, so only the shapes are scaled.
        let px = |em: f64| (em * PIXELS_PER_EM).round();
        let [width, height] = self.size.map(px);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" \
             font-size=\"{PIXELS_PER_EM}\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
             <g transform=\"scale({PIXELS_PER_EM})\" stroke-width=\"0.08\" fill-opacity=\"0.07\">\n"
        );
        for arrow in &self.arrows {
            let path = arrow_path(&arrow.points, 1.0);
            svg += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"#{SOFT:06x}\"/>\n");
        }
        for card in &self.cards {
            let ([x, y], [width, height], colour) = (card.at, card.size, card.paint.colour);
            let dashes = if card.paint.is_dashed { "0.3 0.2" } else { "none" };
            svg += &format!(
                "<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" \
                 rx=\"0.4\" fill=\"#{colour:06x}\" stroke=\"#{colour:06x}\" \
                 stroke-dasharray=\"{dashes}\"/>\n"
            );
        }
        svg += "</g>\n";
        for Text { at, colour, content } in self.texts() {
            let ([x, y], content) = (at.map(px), xml(content));
            svg += &format!(
                "<text x=\"{x}\" y=\"{y}\" dy=\"0.35em\" fill=\"#{colour:06x}\">{content}</text>\n"
            );
        }
        svg + "</svg>\n"
    }

    /// What to tell someone who expects [`Self::tikz`] to fit on a page.
    pub fn tikz_remark(&self) -> Option<String> {
        let is_too_large = self.size[0] > ON_PAPER[0] || self.size[1] > ON_PAPER[1];
        is_too_large.then(|| {
            "the picture is larger than a page, so that its type can be read; \
         the document class standalone gives it a page of its own size"
                .into()
        })
    }

    /// It shrinks to the line width and to the height of a page, as far as it stays readable.
    pub fn tikz(&self) -> String {
        let [width, height] = self.size.map(|em| em * TEX_EM);
        let scale = (PAGE[1] / height).clamp(LEAST_SCALE, 1.0).min(WIDEST_TEX / width.max(height));
        let (unit, least) = (scale * TEX_EM, (LEAST_SCALE / scale).min(1.0));
        let point = |[x, y]: Vector| format!("({:.2}pt,{:.2}pt)", x * unit, -y * unit);
        let rgb = |colour: u32| {
            let [_, red, green, blue] = colour.to_be_bytes();
            format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
        };
        let mut tikz = format!(
            "% Needs \\usepackage{{tikz}}.\n\
             \\noindent\\resizebox{{\\ifdim\\width<\\linewidth\\width\\else\
             \\ifdim{least:.3}\\width<\\linewidth\\linewidth\\else{least:.3}\\width\\fi\\fi}}{{!}}{{%\n\
             \\begin{{tikzpicture}}[line width={:.3}pt, every node/.style={{scale={scale:.4}, \
             inner sep=0pt,\n    text height=7pt, text depth=2pt, \
             font=\\sffamily\\fontsize{{{TEX_EM}}}{{12}}\\selectfont}}]\n",
            scale / 2.0
        );
        for arrow in &self.arrows {
            let points: Vec<String> = arrow.points.iter().map(|&at| point(at)).collect();
            tikz += &format!("  \\draw[->, {}] {};\n", rgb(SOFT), points.join(" -- "));
        }
        for card in &self.cards {
            let (paint, colour) = (card.paint, rgb(card.paint.colour));
            tikz += &format!(
                "  \\filldraw[{colour}, fill opacity=0.07, rounded corners={:.2}pt{}] \
                 {} rectangle {};\n",
                0.4 * unit,
                if paint.is_dashed { ", dashed" } else { "" },
                point(card.at),
                point(card.end()),
            );
        }
        for Text { at, colour, content } in self.texts() {
            let (colour, at, content) = (rgb(colour), point(at), latex::escape(content));
            tikz += &format!("  \\node[right, {colour}] at {at} {{{content}}};\n");
        }
        tikz + "\\end{tikzpicture}}\n"
    }
}
