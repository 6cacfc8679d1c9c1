//! A net for LaTeX, as an author would write it: with the `petri` library, styles, and nodes that are
//! called as in the net. Names are escaped, so they stay text.

use super::Written;
use super::drawing::{caption, printed};
use crate::format::Document;
use crate::format::latex::{self, LEAST_TYPE, PAGE, with_subscripts};
use crate::layout::{ArcShape, NodeShape, Scene, TEXT_SIZE, Vector, between, minus, vector};
use crate::net::{ArcKind, Initial, Net, Node};
use std::collections::{BTreeMap, BTreeSet};

/// The size of a name, in points.
const TYPE: f64 = 8.0;
/// In points. TeX refuses a length of four times this.
const LARGEST_SIDE: f64 = 4000.0;
/// In points. Under a narrower picture, the caption would break after each word.
const LEAST_CAPTION_WIDTH: f64 = 150.0;

const OPENING: &str = r"% Needs \usepackage{tikz} and \usetikzlibrary{petri,arrows.meta}.
\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\begin{tikzpicture}[x=1pt, y=1pt, >=Stealth, font=\fontsize{8}{10}\selectfont, inner sep=0pt,
    every place/.style={minimum size=24.6pt, fill=white},
    every transition/.style={minimum size=17.2pt, fill=black!10},
    silent/.style={fill=black, minimum width=6.2pt},
    words/.style={text height=1.6ex, text depth=0.4ex},
    lane/.style={fill=black!4, rounded corners},
    flow/.style={->}, test/.style={dashed}, inhibitor/.style={-{Circle[open]}},
    resets/.style={->>}, moves/.style={->, very thick}, between lanes/.style={black!55}]";

struct Picture<'a> {
    document: &'a Document,
    scene: &'a Scene,
    names: BTreeMap<Node, String>,
    /// A pixel of the canvas, in points.
    unit: f64,
}

/// The picture of the canvas, shrunk to the line if it is wider.
pub fn write(document: &Document) -> Written {
    let (mut out, scene) = (Written::default(), &printed(document));
    let [width, height] = minus(scene.bounds[1], scene.bounds[0]);
    let unit = (TYPE / TEXT_SIZE).min(LARGEST_SIDE / width.max(height));
    let picture = Picture { document, scene, names: node_names(&document.system.net), unit };
    out.remarks.extend(latex::remarks(&document.system.net));
    let shrunk = TYPE * PAGE[0] / (width * unit);
    out.remarks.extend((shrunk < LEAST_TYPE).then(|| {
        format!(
            "to fit a line of {} points, the type shrinks to {shrunk:.1} points; \
             without \\resizebox it keeps {TYPE}",
            PAGE[0]
        )
    }));
    out.line(OPENING);
    for ground in &scene.grounds {
        let [from, to] = ground.area.corners().map(|corner| picture.point(corner));
        let (at, title) =
            (picture.point(ground.title.area.centre), with_subscripts(&ground.title.text));
        out.line(format!("  \\path[lane] {from} rectangle {to};"));
        out.line(format!("  \\node[words] at {at} {{\\textbf{{{title}}}}};"));
    }
    scene.nodes.iter().for_each(|shape| picture.node(shape, &mut out));
    scene.arcs.iter().for_each(|arc| picture.arc(arc, &mut out));
    if let Some(caption) = caption(document, &mut out) {
        out.line(format!(
            "  \\node[below=3mm, text width={:.0}pt, align=flush center] \
             at (current bounding box.south) {{{}}};",
            (width * unit).max(LEAST_CAPTION_WIDTH),
            with_subscripts(&caption).replace("\\textgreater{}=", "$\\geq$")
        ));
    }
    out.line("\\end{tikzpicture}}");
    out
}

/// Each node's id, with only the signs that are safe in the name of a TikZ node.
fn node_names(net: &Net) -> BTreeMap<Node, String> {
    let mut taken = BTreeSet::new();
    let name = |(number, node): (usize, Node)| {
        let parts = node.name(net).id.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let mut name = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
        while !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !taken.insert(name.clone()) {
            name = format!("n{number}-{name}").trim_end_matches('-').to_owned();
        }
        (node, name)
    };
    Node::all(net).enumerate().map(name).collect()
}

impl Picture<'_> {
    fn offset(&self, [x, y]: Vector) -> String {
        // Adding zero turns −0 into 0.
        format!("({:.1}, {:.1})", x * self.unit, -y * self.unit + 0.0)
    }

    fn point(&self, point: Vector) -> String {
        self.offset(minus(point, [self.scene.bounds[0][0], self.scene.bounds[1][1]]))
    }

    /// Its name is placed from the node, so it follows when the node is moved.
    fn node(&self, shape: &NodeShape, out: &mut Written) {
        let (style, inside) = match shape.node {
            Node::Transition(_) if shape.is_silent() => {
                ("transition, silent".into(), String::new())
            }
            Node::Transition(_) => ("transition".into(), String::new()),
            Node::Place(place) => place_looks(self.document.system.start(place)),
        };
        let (name, at) = (&self.names[&shape.node], vector(shape.at));
        out.line(format!("  \\node[{style}] ({name}) at {} {{{inside}}};", self.point(at)));
        if !shape.is_silent() {
            let (shift, text) = (
                self.offset(minus(shape.label.area.centre, at)),
                with_subscripts(&shape.label.text),
            );
            let wanted = shape.wanted.map_or(String::new(), |count| format!(" $\\geq {count}$"));
            out.line(format!(
                "  \\node[words] at ([shift={{{shift}}}]{name}.center) {{{text}{wanted}}};"
            ));
        }
    }

    fn arc(&self, arc: &ArcShape, out: &mut Written) {
        let [from, to] = arc.key.ends().map(|end| &self.names[&end]);
        let mut path = format!("({from})");
        for (index, &[start, control, end]) in arc.route.pieces.iter().enumerate() {
            // The cubic curve that is this quadratic one.
            let [near, far] = [start, end].map(|own| self.point(between(own, control, 2.0 / 3.0)));
            path += &if start == control {
                " -- ".into()
            } else {
                format!(" .. controls {near} and {far} .. ")
            };
            path += &if index + 1 == arc.route.pieces.len() {
                format!("({to})")
            } else {
                self.point(end)
            };
        }
        let style = match arc.key.kind {
            ArcKind::Ordinary if arc.is_test => "test",
            ArcKind::Ordinary => "flow",
            ArcKind::Inhibitor => "inhibitor",
            ArcKind::Reset => "resets",
            ArcKind::Move => "moves",
        };
        let faint = if arc.is_between_lanes { ", between lanes" } else { "" };
        out.line(format!("  \\draw[{style}{faint}] {path};"));
        if let Some(weight) = &arc.weight {
            let (at, text) = (self.point(weight.area.centre), with_subscripts(&weight.text));
            out.line(format!("  \\node[words] at {at} {{{text}}};"));
        }
    }
}

/// The style of a place, and what is written in it.
fn place_looks(start: Initial) -> (String, String) {
    match start {
        Initial { tokens, at_least: true } => ("place".into(), format!("${{\\geq}}{tokens}$")),
        Initial { tokens: 0, .. } => ("place".into(), String::new()),
        Initial { tokens: tokens @ 1..=5, .. } => {
            (format!("place, tokens={tokens}"), String::new())
        }
        Initial { tokens, .. } => ("place".into(), tokens.to_string()),
    }
}
