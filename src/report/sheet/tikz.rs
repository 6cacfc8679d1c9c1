//! A sheet as TikZ that an author can edit: its styles stand at the top, and its nodes have names.

use super::{Anchor, Backing, CORNER_RADIUS, Item, Mark, SIGN_WIDTH, Sheet, Stroke, Style, Words};
use crate::format::latex::{self, LEAST_TYPE, PAGE};
use crate::layout::{Vector, minus};

/// The size of the text on a page, in points.
const TEX_EM: f64 = 10.0;
const LEAST_SCALE: f64 = LEAST_TYPE / TEX_EM;
/// TeX cannot count much beyond this many points.
const WIDEST_TEX: f64 = 10_000.0;

/// The room that a picture for LaTeX should suit.
pub const ON_PAPER: Vector = [PAGE[0] / LEAST_TYPE, PAGE[1] / LEAST_TYPE];

impl Sheet {
    /// It shrinks to the height of a page as far as it stays readable, and further only if TeX must.
    fn scale(&self) -> f64 {
        let [width, height] = self.size.map(|em| em * TEX_EM);
        (PAGE[1] / height).clamp(LEAST_SCALE, 1.0).min(WIDEST_TEX / width.max(height))
    }

    /// What to tell someone who expects [`Self::tikz`] to fit on a page, in type that can be read.
    pub fn tikz_remark(&self) -> Option<String> {
        if self.scale() < LEAST_SCALE {
            let size = self.scale() * TEX_EM;
            return Some(format!(
                "the picture is larger than a page, and so large that TeX can hold it only with \
                 type of {size:.1} points; SVG has no such limit"
            ));
        }
        let is_too_large = self.size[0] > ON_PAPER[0] || self.size[1] > ON_PAPER[1];
        is_too_large.then(|| {
            "the picture is larger than a page, so that its type can be read; \
             the document class standalone gives it a page of its own size"
                .into()
        })
    }

    /// It shrinks to the line width too, as far as it stays readable.
    pub fn tikz(&self) -> String {
        let scale = self.scale();
        let (least, pen) = ((LEAST_SCALE / scale).min(1.0), Pen { unit: scale * TEX_EM });
        let mut tikz = format!(
            r"% Needs \usepackage{{tikz}}.
\noindent\resizebox{{\ifdim\width<\linewidth\width\else\ifdim{least:.3}\width<\linewidth\linewidth\else{least:.3}\width\fi\fi}}{{!}}{{%
\begin{{tikzpicture}}[x=1pt, y=-1pt, line width={:.2}pt,
    every node/.style={{scale={scale:.4}, inner sep=0pt, font=\sffamily\fontsize{{10}}{{12.5}}\selectfont}},
    framed/.style={{draw, fill=.!7, rounded corners={:.1}pt}},
    stressed/.style={{line width={:.2}pt}}",
            scale / 2.0,
            CORNER_RADIUS * pen.unit,
            scale * 1.4,
        );
        let mut styles: Vec<Style> = self.items.iter().map(|item| item.style).collect();
        styles.sort_by_key(|style| style.name);
        styles.dedup_by_key(|style| style.name);
        for Style { name, colour, is_dashed } in styles {
            let [_, red, green, blue] = colour.to_be_bytes();
            let dashes = if is_dashed { ", dashed" } else { "" };
            tikz += &format!(
                ",\n    {name}/.style={{color={{rgb,255:red,{red};green,{green};blue,{blue}}}{dashes}}}"
            );
        }
        tikz += "]\n";
        tikz.extend(self.items.iter().map(|item| format!("  {};\n", pen.item(item))));
        tikz + "\\end{tikzpicture}}\n"
    }
}

struct Pen {
    /// An em, in points.
    unit: f64,
}

impl Pen {
    fn point(&self, [x, y]: Vector) -> String {
        format!("({:.1}, {:.1})", x * self.unit, y * self.unit)
    }

    fn item(&self, Item { mark, style, is_stressed }: &Item) -> String {
        let looks = format!("{}{}", style.name, if *is_stressed { ", stressed" } else { "" });
        match mark {
            Mark::Words(words) => self.node(words, &looks, *is_stressed),
            Mark::Stroke(stroke) => self.stroke(stroke, &looks),
            Mark::Outline(area) => {
                let [from, to] = area.corners().map(|corner| self.point(corner));
                format!("\\draw[{looks}, rounded corners] {from} rectangle {to}")
            }
        }
    }

    fn stroke(&self, Stroke { points, has_head, anchors }: &Stroke, looks: &str) -> String {
        let mut path: Vec<String> = points.iter().map(|&at| self.point(at)).collect();
        for (end, anchor) in [0, points.len() - 1].into_iter().zip(anchors) {
            if let Some(Anchor { name, centre }) = anchor {
                let shift = self.point(minus(points[end], *centre));
                path[end] = format!("([shift={{{shift}}}]{name}.center)");
            }
        }
        format!("\\draw[{looks}{}] {}", if *has_head { ", ->" } else { "" }, path.join(" -- "))
    }

    fn node(&self, words: &Words, looks: &str, is_stressed: bool) -> String {
        let is_framed = words.backing == Backing::Frame;
        let [width, height] = words.area.half.map(|half| 2.0 * half * TEX_EM);
        let backing = match words.backing {
            Backing::None if !words.is_centred => ", right".into(),
            Backing::None => String::new(),
            Backing::Blank => ", fill=white".into(),
            Backing::Frame => {
                format!(", framed, minimum width={width:.1}pt, minimum height={height:.1}pt")
            }
        };
        let line = |(row, line): (usize, &String)| {
            let text = latex::with_subscripts(line);
            let text = match (is_framed, is_stressed) {
                (true, _) if row < words.lines.len() => format!("\\textcolor{{black}}{{{text}}}"),
                (false, true) => format!("\\textbf{{{text}}}"),
                _ => format!("{{{text}}}"),
            };
            let sign =
                words.sign.map(|sign| if row == 0 { latex::escape(sign) } else { "".into() });
            let sign = sign.map(|sign| format!("\\makebox[{SIGN_WIDTH}em][l]{{{sign}}}"));
            format!("\\strut{}{text}", sign.unwrap_or_default())
        };
        let lines: Vec<String> =
            words.lines.iter().chain(&words.notes).enumerate().map(line).collect();
        let align = match (lines.len(), words.is_centred) {
            (1, _) => "",
            (_, true) => ", align=center",
            (_, false) => ", align=left",
        };
        let name = words.name.as_ref().map_or(String::new(), |name| format!(" ({name})"));
        let at = self.point(words.area.centre);
        format!("\\node[{looks}{backing}{align}]{name} at {at} {{{}}}", lines.join("\\\\"))
    }
}
