//! What the pictures of a net share, and the one for Graphviz. Names are escaped, so they stay text.

use super::Written;
use crate::format::Document;
use crate::format::read::petri;
use crate::layout::{self, Figure, Lettering, Scene};
use crate::net::{ArcKey, ArcKind, Initial, Node};

fn key(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.0),
        Node::Transition(transition) => format!("t{}", transition.0),
    }
}

pub(super) fn caption(document: &Document, out: &mut Written) -> Option<String> {
    let system = &document.system;
    out.remark_if(document.target.is_some(), "the target is only a caption in a picture");
    let target = if system.net.places().iter().any(|name| name.label.is_some()) {
        let shown = |place| system.net.place(place).shown();
        petri::spell_any_target(&system.net, document.target.as_ref()?, shown)
    } else {
        document.target_as_asked()?
    };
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
            Node::Transition(_) if node.name(net).is_silent => {
                "shape=box, style=filled, fillcolor=black, width=0.12, label=\"\"".into()
            }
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
    let processes = document.processes();
    if document.layout.is_empty() && layout::has_lanes(net, &processes) {
        for (number, lane) in processes.lanes().iter().enumerate() {
            let (name, nodes) =
                (escape(&lane.name), lane.nodes().map(key).collect::<Vec<_>>().join("; "));
            out.line(format!(
                "  subgraph cluster_{number} {{ label=\"{name}\"; color=gray; {nodes}; }}"
            ));
        }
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

/// The canvas, with every name in full. It is drawn by lanes if it has no positions, if it states
/// its lanes, or if its positions are mostly those that the lanes gave it.
pub(super) fn printed(document: &Document) -> Scene {
    let mut document = document.clone();
    document.make_room();
    let (net, processes, given) = (document.drawn_net(), document.processes(), &document.layout);
    let by_lanes = layout::by_lanes(&net, &processes).filter(|by_lanes| {
        let agreeing = given.iter().filter(|&(node, at)| by_lanes.get(node) == Some(at));
        2 * agreeing.count() >= given.len()
    });
    let shows_lanes = by_lanes.is_some() || document.has_lane_lines();
    let mut known = by_lanes.unwrap_or_default();
    known.extend(given);
    let layout = layout::complete(&net, &known);
    let lanes = shows_lanes.then_some(&processes);
    Scene::new(Figure { lanes, ..document.figure(&layout) }, Lettering::Print)
}
