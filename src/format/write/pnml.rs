//! Writes standard PNML. The target and "at least" go into tool-specific elements.

use super::Written;
use super::spelling::{Rules, Spelling};
use crate::format::{Document, Node, names};
use rustc_hash::FxHashSet;

const OWN_TOOL: &str = r#"<toolspecific tool="petricover" version="1">"#;

fn escape(text: &str) -> String {
    let printable =
        text.replace(|c: char| c.is_control() || c == '\u{FFFE}' || c == '\u{FFFF}', " ");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn write(document: &Document) -> Written {
    let mut out = Written::default();
    // An id must be an XML name. The node's own name is kept beside it.
    let rules = Rules {
        allows: |c| c.is_alphanumeric() || "_-.".contains(c),
        allows_first: |c| c.is_alphabetic() || c == '_',
        keywords: &[],
        has_one_namespace: true,
        has_at_least: false,
    };
    let names = Spelling::new(document, &rules, &mut out);
    let net = &names.problem.net;
    let taken: FxHashSet<&str> = Node::all(net).map(|node| names.node(node)).collect();
    let free_id = |wanted: &str| names::fresh(wanted, |id| taken.contains(id));
    out.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
    out.line(r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#);
    out.line(format!(
        r#"  <net id="{}" type="http://www.pnml.org/version-2009/grammar/ptnet">"#,
        free_id("net")
    ));
    out.line(format!(r#"    <page id="{}">"#, free_id("page")));
    for node in Node::all(net) {
        let (tag, extra) = match node {
            Node::Place(place) => {
                let tokens = Some(names.problem.start(place).tokens).filter(|&tokens| tokens > 0);
                (
                    "place",
                    tokens.map(|n| format!("<initialMarking><text>{n}</text></initialMarking>")),
                )
            }
            Node::Transition(id) => {
                let is_supply = id.index() >= document.problem.net.transitions().len();
                ("transition", is_supply.then(|| format!("{OWN_TOOL}<supply/></toolspecific>")))
            }
        };
        let name = node.name(net);
        let position = document
            .layout
            .get(&node)
            .map(|[x, y]| format!(r#"<graphics><position x="{x}" y="{y}"/></graphics>"#));
        out.line(format!(r#"      <{tag} id="{}">"#, names.node(node)));
        out.line(format!(
            "        <name><text>{}</text></name>",
            escape(name.shared_label().unwrap_or(name.shown()))
        ));
        position
            .into_iter()
            .chain(extra)
            .for_each(|element| out.line(format!("        {element}")));
        out.line(format!("      </{tag}>"));
    }
    let mut number = 0;
    for (id, transition) in net.transition_ids().zip(net.transitions()) {
        let inputs =
            transition.pre().iter().map(|&(p, n)| (names.place(p), names.transition(id), n));
        let outputs =
            transition.post().iter().map(|&(p, n)| (names.transition(id), names.place(p), n));
        for (source, target, weight) in inputs.chain(outputs) {
            number += 1;
            let ends = format!(
                r#"id="{}" source="{source}" target="{target}""#,
                free_id(&format!("arc{number}"))
            );
            out.line(format!(
                "      <arc {ends}><inscription><text>{weight}</text></inscription></arc>"
            ));
        }
    }
    out.line("    </page>");
    if let Some(target) = names.target() {
        out.line(format!("    {OWN_TOOL}<target>{}</target></toolspecific>", escape(&target)));
        out.remarks
            .push("PNML holds no target, so it is in an element that only Petricover reads".into());
    }
    out.line("  </net>\n</pnml>");
    out
}
