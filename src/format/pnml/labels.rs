//! What PNML's dialects attach to nodes and arcs.

use crate::format::diagnostic::quoted;
use crate::format::text::{normalise, parse_count};
use crate::format::{Diagnostic, Parsed, Point, xml};
use crate::net::{Count, Name};
use roxmltree::Node;
use rustc_hash::FxHashMap;

/// A label as a child with `<text>`, `<value>`, a value attribute or bare text, or as an attribute.
pub fn label(node: Node, name: &str) -> Option<String> {
    let text =
        match xml::child(node, name) {
            Some(child) => match holder(child).or_else(|| {
                holder(xml::child(child, "token").filter(|_| {
                    xml::elements(child).filter(|e| xml::is(*e, "token")).count() == 1
                })?)
            }) {
                Some(holder) => xml::text(holder),
                None => child.attribute("value").map_or_else(|| xml::text(child), xml::tidy),
            },
            None => xml::tidy(node.attribute(name)?),
        };
    Some(text).filter(|text| !text.is_empty())
}

fn holder<'a, 'i>(label: Node<'a, 'i>) -> Option<Node<'a, 'i>> {
    xml::child(label, "text").or_else(|| xml::child(label, "value"))
}

pub fn coloured(node: Node, cause: &str) -> Diagnostic {
    let owner = node.ancestors().find_map(|node| node.attribute("id")).unwrap_or_default();
    let help = "tokens that differ are beyond a place/transition net; unfold it first";
    Diagnostic::error(format!("coloured nets are not supported: {} {cause}", quoted(owner)))
        .at(&xml::span(node))
        .help(help)
}

/// Reads counts, and notices if PIPE's `Default,1` ever names a second class of token.
#[derive(Default)]
pub struct Counts {
    class: Option<String>,
}

impl Counts {
    /// The count in the first of these labels that the node has.
    pub fn read_any(&mut self, node: Node, names: &[&str]) -> Parsed<Option<Count>> {
        names.iter().find_map(|name| self.read(node, name).transpose()).transpose()
    }

    pub fn read(&mut self, node: Node, name: &str) -> Parsed<Option<Count>> {
        let span = xml::span(xml::child(node, name).unwrap_or(node));
        let Some(text) = label(node, name) else {
            let is_content = |part: &Node| {
                !["text", "value", "graphics", "toolspecific"].contains(&xml::tag(*part))
            };
            return match xml::child(node, name)
                .and_then(|child| xml::elements(child).find(is_content))
            {
                Some(part) => Err(coloured(part, &format!("has a structured <{name}>"))),
                None => Ok(None),
            };
        };
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        match parts[..] {
            [class, count] if !class.starts_with(|c: char| c.is_ascii_digit()) => {
                if self.class.get_or_insert_with(|| class.to_owned()) != class {
                    return Err(coloured(node, "uses a second token class"));
                }
                parse_count(count, &span).map(Some)
            }
            [_, _, _, _, ..] => Err(coloured(node, "lists several token classes")),
            _ => parse_count(&text, &span).map(Some),
        }
    }
}

pub fn refuse_colours(node: Node) -> Parsed<()> {
    const HIGH_LEVEL: [&str; 4] =
        ["hlinitialMarking", "hlinscription", "condition", "colorinvariant"];
    let is_high_level = |child: &Node| {
        HIGH_LEVEL.iter().any(|name| xml::is(*child, name))
            || (xml::is(*child, "type") && xml::is(node, "place"))
    };
    xml::elements(node)
        .find(is_high_level)
        .map_or(Ok(()), |child| Err(coloured(child, &format!("has a <{}>", xml::tag(child)))))
}

/// An element that we do not know must not hide a part of the net.
pub fn refuse_hidden_nodes(node: Node) -> Parsed<()> {
    let is_node = |inner: &Node| match xml::tag(*inner) {
        "arc" => inner.has_attribute("source"),
        "place" | "transition" => inner.has_attribute("id"),
        _ => false,
    };
    match node.descendants().find(is_node) {
        Some(inner) => {
            let message =
                format!("a <{}> inside <{}> is not supported", xml::tag(inner), xml::tag(node));
            Err(Diagnostic::error(message)
                .at(&xml::span(inner))
                .help("nodes and arcs belong directly in a <net> or a <page>"))
        }
        None => Ok(()),
    }
}

pub fn position(node: Node) -> Option<Point> {
    let standard =
        xml::child(node, "graphics").and_then(|graphics| xml::child(graphics, "position"));
    let [x, y] = match standard {
        Some(position) => ["x", "y"].map(|axis| position.attribute(axis).or(Some("0"))),
        None => ["positionX", "positionY"].map(|axis| node.attribute(axis)),
    };
    let coordinate = |text: Option<&str>| {
        text?.trim().parse::<f64>().ok().filter(|v| v.abs() < 1e8).map(|v| v.round() as i32)
    };
    Some([coordinate(x)?, coordinate(y)?])
}

/// The kind of an arc in lower case, wherever its dialect puts it.
pub fn arc_kind(arc: Node) -> String {
    let by_tag =
        xml::tag(arc).strip_suffix("Arc").filter(|kind| !["input", "output"].contains(kind));
    let in_tool = xml::elements(arc)
        .filter(|child| xml::is(*child, "toolspecific"))
        .flat_map(|tool| [label(tool, "type"), label(tool, "arctype")]);
    let is_flagged = |flag: &&str| {
        label(arc, flag).map_or(xml::child(arc, flag).is_some(), |value| value != "false")
    };
    let flag = ["inhibitor", "reset"].into_iter().find(is_flagged);
    let all = [
        by_tag.map(str::to_owned),
        arc.attribute("type").map(str::to_owned),
        label(arc, "type"),
        label(arc, "arctype"),
        flag.map(str::to_owned),
    ];
    let mut kinds = all.into_iter().chain(in_tool).flatten().map(|kind| kind.to_lowercase());
    let special = kinds.find(|kind| !["normal", "regular", "timed"].contains(&kind.as_str()));
    special.map_or("normal".into(), |kind| {
        if kind.contains("inhibit") { "inhibitor".into() } else { kind }
    })
}

/// Gives each node its label, with the id added where the label alone would be ambiguous.
pub fn assign_labels(names: Vec<&mut Name>) {
    let mut uses = FxHashMap::<String, usize>::default();
    for name in &names {
        *uses.entry(name.id.clone()).or_default() += 1;
        if let Some(label) = name.label.as_ref().filter(|label| normalise(label) != name.id) {
            *uses.entry(normalise(label).into_owned()).or_default() += 1;
        }
    }
    for name in names {
        let label = name
            .label
            .take()
            .map(|label| normalise(&label).into_owned())
            .filter(|label| *label != name.id);
        name.label = label
            .map(|label| if uses[&label] > 1 { format!("{label} ({})", name.id) } else { label });
    }
}
