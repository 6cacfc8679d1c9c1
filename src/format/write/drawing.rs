//! Pictures of a net for Graphviz and for LaTeX. Names are escaped, so they stay text.

use super::Written;
use crate::format::Document;
use crate::format::latex::{escape as latex, remarks};
use crate::format::read::petri;
use crate::layout::{self, Lettering, Scene, TEXT_SIZE, Vector, minus, vector};
use crate::net::{ArcKey, ArcKind, Initial, Node};

fn key(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.0),
        Node::Transition(transition) => format!("t{}", transition.0),
    }
}

fn caption(document: &Document, out: &mut Written) -> Option<String> {
    let system = &document.system;
    out.remark_if(document.target.is_some(), "the target is only a caption in a picture");
    let target = petri::spell_any_target(&system.net, document.target.as_ref()?, |place| {
        system.net.place(place).shown()
    });
    Some(format!("target: {target}"))
}

pub fn dot(document: &Document) -> Written {
    let (mut out, system) = (Written::default(), &document.system);
    let escape = |text: &str| {
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace(char::is_control, " ")
    };
    out.line("digraph net {\n  rankdir=LR;");
    if let Some(caption) = caption(document, &mut out) {
        out.line(format!("  label=\"{}\";", escape(&caption)));
    }
    let net = &document.drawn_net();
    for node in Node::all(net) {
        let mut name = escape(node.name(net).drawn());
        let capacity = system.net.capacities().find(|it| Node::Place(it.place) == node);
        name.extend(capacity.map(|it| format!(" (max {})", it.tokens)));
        let looks = match node {
            Node::Transition(_) => format!("shape=box, label=\"{name}\""),
            Node::Place(place) => {
                let tokens = match system.start(place) {
                    Initial { tokens, at_least: true } => format!("≥ {tokens}"),
                    Initial { tokens: 0, .. } => String::new(),
                    Initial { tokens, .. } => tokens.to_string(),
                };
                format!("shape=circle, label=\"{tokens}\", xlabel=\"{name}\"")
            }
        };
        let position = document
            .layout
            .get(&node)
            .map_or(String::new(), |[x, y]| format!(", pos=\"{x},{}\"", -y));
        out.line(format!("  {} [{looks}{position}];", key(node)));
    }
    for arc in net.transition_ids().flat_map(|transition| ArcKey::all_of(net, transition)) {
        let mut looks =
            Vec::from_iter(arc.inscription(net).map(|it| format!("label=\"{}\"", escape(&it))));
        looks.extend(match arc.kind {
            ArcKind::Ordinary => None,
            ArcKind::Inhibitor => Some("arrowhead=odot".into()),
            ArcKind::Reset => Some("arrowhead=normalnormal".into()),
            ArcKind::Move => Some("penwidth=2.5".into()),
        });
        let looks =
            if looks.is_empty() { String::new() } else { format!(" [{}]", looks.join(", ")) };
        out.line(format!("  {}{looks};", arc.ends().map(key).join(" -> ")));
    }
    out.line("}");
    out
}

/// The style of a node, and what is written in it.
fn tikz_node(document: &Document, node: Node) -> (String, String) {
    let Node::Place(place) = node else { return ("transition".into(), String::new()) };
    match document.system.start(place) {
        Initial { tokens, at_least: true } => ("place".into(), format!("${{\\geq}}{tokens}$")),
        Initial { tokens: 0, .. } => ("place".into(), String::new()),
        Initial { tokens: tokens @ 1..=5, .. } => {
            (format!("place, tokens={tokens}"), String::new())
        }
        Initial { tokens, .. } => ("place".into(), tokens.to_string()),
    }
}

/// The canvas, with every name in full.
pub(super) fn printed(document: &Document) -> Scene {
    let mut document = document.clone();
    document.make_room();
    let layout = layout::complete(&document.drawn_net(), &document.layout);
    Scene::new(document.figure(&layout), Lettering::Print)
}

/// The picture of the canvas, shrunk to the line if it is wider.
pub fn tikz(document: &Document) -> Written {
    /// Makes names 8 points high.
    const POINTS_PER_PIXEL: f64 = 8.0 / TEXT_SIZE;
    /// In points. TeX refuses a length of four times this.
    const LARGEST_SIDE: f64 = 4000.0;
    /// In points. Under a narrower picture, the caption would break after each word.
    const LEAST_CAPTION_WIDTH: f64 = 150.0;
    let (mut out, scene) = (Written::default(), printed(document));
    let [width, height] = minus(scene.bounds[1], scene.bounds[0]);
    let unit = POINTS_PER_PIXEL.min(LARGEST_SIDE / width.max(height));
    let at = |point: Vector| {
        let [x, y] = minus(point, scene.bounds[0]);
        format!("({:.1}, {:.1})", x * unit, (height - y) * unit)
    };
    out.remarks.extend(remarks(&document.system.net));
    out.line(
        r"% Needs \usepackage{tikz} and \usetikzlibrary{petri,arrows.meta}.
\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\begin{tikzpicture}[x=1pt, y=1pt, >=Stealth, font=\fontsize{8}{10}\selectfont, inner sep=0pt,
    every place/.style={minimum size=24.6pt},
    every transition/.style={minimum size=17.2pt, fill=black!10},
    words/.style={text height=1.6ex, text depth=0.4ex}]",
    );
    for shape in &scene.nodes {
        let (style, inside) = tikz_node(document, shape.node);
        let (key, middle, name) = (key(shape.node), at(vector(shape.at)), latex(&shape.label.text));
        let wanted = shape.wanted.map_or(String::new(), |count| format!(" $\\geq {count}$"));
        out.line(format!("  \\node[{style}] ({key}) at {middle} {{{inside}}};"));
        out.line(format!("  \\node[words] at {} {{{name}{wanted}}};", at(shape.label.area.centre)));
    }
    for arc in &scene.arcs {
        let ([from, to], mut path) = (arc.key.ends().map(key), String::new());
        for (index, &[start, control, end]) in arc.route.pieces.iter().enumerate() {
            let is_last = index + 1 == arc.route.pieces.len();
            // The cubic curve that is this quadratic one.
            let [near, far] = [start, end].map(|own| at(layout::between(own, control, 2.0 / 3.0)));
            path += &if start == control {
                " --".into()
            } else {
                format!(" .. controls {near} and {far} ..")
            };
            path += &if is_last { format!(" ({to})") } else { format!(" {}", at(end)) };
        }
        let style = match arc.key.kind {
            ArcKind::Ordinary => "->",
            ArcKind::Inhibitor => "-{Circle[open]}",
            ArcKind::Reset => "->>",
            ArcKind::Move => "->, very thick",
        };
        out.line(format!("  \\draw[{style}] ({from}){path};"));
        if let Some(weight) = &arc.weight {
            out.line(format!(
                "  \\node[words] at {} {{{}}};",
                at(weight.area.centre),
                latex(&weight.text)
            ));
        }
    }
    if let Some(caption) = caption(document, &mut out) {
        out.line(format!(
            "  \\node[below=3mm, text width={:.0}pt, align=flush center] \
             at (current bounding box.south) {{{}}};",
            (width * unit).max(LEAST_CAPTION_WIDTH),
            latex(&caption).replace("\\textgreater{}=", "$\\geq$")
        ));
    }
    out.line("\\end{tikzpicture}}");
    out
}
