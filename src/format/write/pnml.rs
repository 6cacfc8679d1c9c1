//! Writes standard PNML. The target and "at least" go into tool-specific elements.

use super::Written;
use super::spelling::{Rules, Spelling};
use crate::format::{Document, names};
use crate::layout;
use crate::net::Net;
use crate::net::{Layout, Node};
use rustc_hash::FxHashSet;

const OWN_TOOL: &str = r#"<toolspecific tool="petricover" version="1">"#;

fn escape(text: &str) -> String {
    let printable =
        text.replace(|c: char| c.is_control() || c == '\u{FFFE}' || c == '\u{FFFF}', " ");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The letters that every edition of XML allows in a name, since validators differ in theirs.
fn starts_xml_name(c: char) -> bool {
    matches!(c, 'A'..='Z' | '_' | 'a'..='z' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ı' | 'Ĵ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž')
        || matches!(c, 'Α'..='Ρ' | 'Σ'..='ώ' | 'А'..='я' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣')
}

/// Other editors put nodes with no position on one spot, and cut off what lies above or left of 0.
fn positions(net: &Net, known: &Layout) -> Layout {
    const MARGIN: i32 = 60;
    let mut all = layout::complete(net, known);
    if known.is_empty() {
        all.values_mut().flatten().for_each(|coordinate| *coordinate += MARGIN);
    }
    all
}

pub fn write(document: &Document) -> Written {
    let mut out = Written::default();
    // An id must be an XML name. The node's own name is kept beside it.
    let rules = Rules {
        allows: |c| starts_xml_name(c) || c.is_ascii_digit() || c == '-' || c == '.',
        allows_first: starts_xml_name,
        keywords: &[],
        has_one_namespace: true,
        has_at_least: false,
    };
    let names = Spelling::new(document, &rules, &mut out);
    let net = &names.system.net;
    let positions = positions(net, &document.layout);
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
                let tokens = Some(names.system.start(place).tokens).filter(|&tokens| tokens > 0);
                (
                    "place",
                    tokens.map(|n| format!("<initialMarking><text>{n}</text></initialMarking>")),
                )
            }
            Node::Transition(id) => {
                let is_supply = id.index() >= document.system.net.transitions().len();
                ("transition", is_supply.then(|| format!("{OWN_TOOL}<supply/></toolspecific>")))
            }
        };
        let name = node.name(net);
        let position = positions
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
