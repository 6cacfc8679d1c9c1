//! A diagram as a file that stands alone. Names are escaped, so they stay text.

use super::{
    CAPTION_HEIGHT, Diagram, FIRST_LINE, HEADING_HEIGHT, LINE_HEIGHT, MARGIN, PADDING, SIGN_WIDTH,
};
use crate::format::latex;
use crate::layout::Vector;

const INK: u32 = 0x1c2230;
const SOFT: u32 = 0x565f70;
const PIXELS_PER_EM: f64 = 14.0;
/// In points, as is the height of the text on a page.
const TEX_EM: f64 = 10.0;
const PAGE_HEIGHT: f64 = 540.0;
/// TeX cannot count much beyond this many points.
const WIDEST_TEX: f64 = 10_000.0;

#[derive(Clone, Copy)]
enum Anchor {
    Start,
    End,
}

/// One line of text, placed by the middle of one of its ends.
struct Text<'a> {
    at: Vector,
    anchor: Anchor,
    colour: u32,
    content: &'a str,
}

fn xml(text: &str) -> String {
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_illegal, " ")
}

impl Diagram {
    fn texts(&self) -> Vec<Text<'_>> {
        let mut texts = Vec::new();
        let mut add =
            |at, anchor, colour, content| texts.push(Text { at, anchor, colour, content });
        for heading in &self.headings {
            add([heading.left, HEADING_HEIGHT / 2.0], Anchor::Start, SOFT, &*heading.text);
        }
        for arrow in &self.arrows {
            add(arrow.label_end, Anchor::End, SOFT, &arrow.label);
        }
        for card in &self.cards {
            let [x, y] = [card.at[0] + PADDING[0], card.at[1] + FIRST_LINE];
            add([x, y], Anchor::Start, card.paint.colour, card.paint.sign);
            let lines = card.lines.iter().map(|line| (INK, line.as_str()));
            let note = card.note.map(|note| (card.paint.colour, note));
            for (row, (colour, line)) in lines.chain(note).enumerate() {
                add([x + SIGN_WIDTH, y + row as f64 * LINE_HEIGHT], Anchor::Start, colour, line);
            }
        }
        for (row, caption) in self.captions.iter().rev().enumerate() {
            let y = self.size[1] - (row as f64 + 0.5) * CAPTION_HEIGHT;
            add([MARGIN, y], Anchor::Start, SOFT, caption);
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
            svg +=
                &format!("<path d=\"{}\" fill=\"none\" stroke=\"#{SOFT:06x}\"/>\n", arrow.path());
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
        for Text { at, anchor, colour, content } in self.texts() {
            let ([x, y], content) = (at.map(px), xml(content));
            let anchor = if matches!(anchor, Anchor::End) { "end" } else { "start" };
            svg += &format!(
                "<text x=\"{x}\" y=\"{y}\" dy=\"0.35em\" text-anchor=\"{anchor}\" \
                 fill=\"#{colour:06x}\">{content}</text>\n"
            );
        }
        svg + "</svg>\n"
    }

    /// It shrinks to the line width and to the height of a page, and never grows.
    pub fn tikz(&self) -> String {
        let [width, height] = self.size.map(|em| em * TEX_EM);
        let scale = (PAGE_HEIGHT / height).min(WIDEST_TEX / width).min(1.0);
        let unit = scale * TEX_EM;
        let point = |[x, y]: Vector| format!("({:.2}pt,{:.2}pt)", x * unit, -y * unit);
        let rgb = |colour: u32| {
            let [_, red, green, blue] = colour.to_be_bytes();
            format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
        };
        let mut tikz = format!(
            "% Needs \\usepackage{{tikz}}.\n\
             \\noindent\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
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
        for Text { at, anchor, colour, content } in self.texts() {
            let side = if matches!(anchor, Anchor::End) { "left" } else { "right" };
            let (colour, at, content) = (rgb(colour), point(at), latex::escape(content));
            tikz += &format!("  \\node[{side}, {colour}] at {at} {{{content}}};\n");
        }
        tikz + "\\end{tikzpicture}}\n"
    }
}
