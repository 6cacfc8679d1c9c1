//! Pictures of a net for Graphviz and for LaTeX. Names are escaped, so they stay text.

use super::Written;
use crate::format::latex::{escape as latex, remarks};
use crate::format::{Document, petri};
use crate::net::Node;
use crate::net::{Count, Initial, Net};

fn key(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.0),
        Node::Transition(transition) => format!("t{}", transition.0),
    }
}

/// Source, target and weight, and whether there is an arc the other way too.
fn arcs(net: &Net) -> impl Iterator<Item = (Node, Node, Count, bool)> {
    net.transition_ids().zip(net.transitions()).flat_map(|(id, t)| {
        let own = Node::Transition(id);
        let inputs =
            t.pre().iter().map(move |&(p, n)| (Node::Place(p), own, n, t.post().count(p) > 0));
        inputs.chain(
            t.post().iter().map(move |&(p, n)| (own, Node::Place(p), n, t.pre().count(p) > 0)),
        )
    })
}

fn caption(document: &Document, out: &mut Written) -> Option<String> {
    let system = &document.system;
    out.remark_if(document.targets.is_some(), "the target is only a caption in a picture");
    let target =
        petri::spell_target(document.targets.as_ref()?, |place| system.net.place(place).shown());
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
    for node in Node::all(&system.net) {
        let name = escape(node.name(&system.net).shown());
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
    for (source, target, weight, _) in arcs(&system.net) {
        let label = if weight == 1 { String::new() } else { format!(" [label=\"{weight}\"]") };
        out.line(format!("  {} -> {}{label};", key(source), key(target)));
    }
    out.line("}");
    out
}

pub fn tikz(document: &Document) -> Written {
    const PIXELS_PER_CM: f64 = 50.0;
    let (mut out, system) = (Written::default(), &document.system);
    let layout = crate::layout::complete(&system.net, &document.layout);
    out.line("% Needs \\usepackage{tikz} and \\usetikzlibrary{petri,arrows.meta}.");
    out.line("\\begin{tikzpicture}[>=Stealth, every place/.style={minimum size=7mm},\n    every transition/.style={minimum size=5mm, fill=black!10}]");
    for (&node, &[x, y]) in &layout {
        let (style, inside) = match node {
            Node::Transition(_) => ("transition".to_owned(), String::new()),
            Node::Place(place) => match system.start(place) {
                Initial { tokens, at_least: true } => {
                    ("place".to_owned(), format!("$\\geq {tokens}$"))
                }
                Initial { tokens: 0, .. } => ("place".to_owned(), String::new()),
                Initial { tokens: tokens @ 1..=5, .. } => {
                    (format!("place, tokens={tokens}"), String::new())
                }
                Initial { tokens, .. } => ("place".to_owned(), tokens.to_string()),
            },
        };
        let (x, y) = (f64::from(x) / PIXELS_PER_CM, f64::from(-y) / PIXELS_PER_CM);
        let name = latex(node.name(&system.net).shown());
        out.line(format!("  \\node[{style}, label={{[font=\\small]below:{{{name}}}}}] ({}) at ({x:.2}, {y:.2}) {{{inside}}};", key(node)));
    }
    for (source, target, weight, has_opposite) in arcs(&system.net) {
        let bend = if has_opposite { "[bend left=15]" } else { "" };
        let label = if weight == 1 { String::new() } else { format!(" node[auto] {{{weight}}}") };
        out.line(format!("  \\draw[->] ({}) to{bend}{label} ({});", key(source), key(target)));
    }
    if let Some(caption) = caption(document, &mut out) {
        out.line(format!(
            "  \\node[below=3mm] at (current bounding box.south) {{{}}};",
            latex(&caption).replace("\\textgreater{}=", "$\\geq$")
        ));
    }
    out.line("\\end{tikzpicture}");
    out.remarks.extend(remarks(&system.net));
    out
}
