//! What the tools write that has no bearing on which markings can be reached.

use crate::format::xml::{Tag, XmlElement};

/// Tools whose `<toolspecific>` holds only drawings, resources, simulation settings or hints.
/// WoPeD's operators are also written out as ordinary transitions.
const TOOLS: [&str; 9] = [
    "WoPeD",
    "ProM",
    "nupn",
    "Tina",
    "PIPE",
    "PNMLFramework",
    "org.pnml.tool",
    "org.pnml.tool.text",
    "org.pnml.tools.epnk.diagraminfo",
];

/// Notes, PIPE's token classes, rate parameters and state groups, ProM's variables, and TAPAAL's
/// queries, constants and shared transitions.
const ON_PAGES: [&str; 13] = [
    "graphics",
    "description",
    "labels",
    "token",
    "tokenclass",
    "definition",
    "stategroup",
    "variables",
    "query",
    "k-bound",
    "constant",
    "shared-transition",
    "annotation",
];

/// Drawings; and the data that guards read and write, since guards have a warning of their own.
const ON_NODES: [&str; 5] = ["graphics", "arcpath", "readVariable", "writeVariable", "placeHolder"];

/// Labels that name or draw, or that say how fast a timed transition is.
const LABELS: [&str; 7] =
    ["name", "description", "orientation", "rate", "infiniteServer", "tagged", "player"];

const DRAWING_ATTRIBUTES: [&str; 8] = [
    "id",
    "name",
    "displayName",
    "nameOffsetX",
    "nameOffsetY",
    "markingOffsetX",
    "markingOffsetY",
    "angle",
];

/// TAPAAL's players, and the parameters of its delays.
const TRANSITION_ATTRIBUTES: [&str; 15] = [
    "player",
    "infiniteServer",
    "distribution",
    "firingMode",
    "weight",
    "value",
    "rate",
    "a",
    "b",
    "c",
    "mean",
    "stddev",
    "shape",
    "scale",
    "p",
];

fn is_among(name: &str, list: &[&str]) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(name))
}

pub fn is_tool(name: &str) -> bool {
    is_among(name, &TOOLS)
}

pub fn is_on_page(tag: Tag) -> bool {
    !tag.is_foreign && is_among(tag.name, &ON_PAGES)
}

pub fn is_on_node(element: XmlElement) -> bool {
    ON_NODES.iter().any(|name| element.is(name))
}

pub fn is_label(element: XmlElement) -> bool {
    LABELS.iter().any(|name| element.is(name))
}

pub fn is_attribute(holder: XmlElement, name: &str) -> bool {
    is_among(name, &DRAWING_ATTRIBUTES)
        || (holder.is("transition") && is_among(name, &TRANSITION_ATTRIBUTES))
        || (holder.is("arc") && name == "transportID")
        || (holder.is("net") && name == "active")
}
