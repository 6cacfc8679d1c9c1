//! Writes standard PNML. The target and "at least" go into tool-specific elements.

use super::Written;
use super::spelling::{Rules, Spelling};
use crate::format::{Document, Names, names, petri};
use crate::layout;
use crate::net::{ArcKey, ArcKind, Entry, Layout, Net, Node};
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

fn waypoints(document: &Document, arc: ArcKey, positions: &Layout) -> Option<String> {
    let (bends, [x, y]) = (document.adjustments.bends.get(&arc.line())?, arc.middle(positions)?);
    let points =
        bends.iter().map(|by| format!(r#"<position x="{}" y="{}"/>"#, x + by[0], y + by[1]));
    Some(format!("<graphics>{}</graphics>", points.collect::<String>()))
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
        has_capacities: false,
    };
    let names = Spelling::new(document, &rules, &mut out);
    let net = &names.system.net;
    let positions = positions(net, &document.layout);
    let labels = &document.adjustments.labels;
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
                let is_supply = net.is_supply(id);
                ("transition", is_supply.then(|| format!("{OWN_TOOL}<supply/></toolspecific>")))
            }
        };
        let name = node.name(net);
        let position = positions
            .get(&node)
            .map(|[x, y]| format!(r#"<graphics><position x="{x}" y="{y}"/></graphics>"#));
        out.line(format!(r#"      <{tag} id="{}">"#, names.node(node)));
        let offset = labels.get(&node);
        let offset =
            offset.map(|[x, y]| format!(r#"<graphics><offset x="{x}" y="{y}"/></graphics>"#));
        out.line(format!(
            "        <name><text>{}</text>{}</name>",
            escape(name.shared_label().unwrap_or(name.shown())),
            offset.unwrap_or_default()
        ));
        position
            .into_iter()
            .chain(extra)
            .for_each(|element| out.line(format!("        {element}")));
        out.line(format!("      </{tag}>"));
    }
    let mut number = 0;
    for transition in net.transition_ids() {
        for arc in ArcKey::all_of(net, transition) {
            let ([source, target], weight) =
                (arc.ends().map(|end| names.node(end)), arc.weight(net));
            let kind = match arc.kind {
                ArcKind::Ordinary => "",
                ArcKind::Inhibitor => "<arctype>inhibitor</arctype>",
                ArcKind::Reset => "<arctype>reset</arctype>",
                ArcKind::Move => "<arctype>transfer</arctype>",
            };
            let via = waypoints(document, arc, &positions).unwrap_or_default() + kind;
            number += 1;
            let ends = format!(
                r#"id="{}" source="{source}" target="{target}""#,
                free_id(&format!("arc{number}"))
            );
            out.line(format!(
                "      <arc {ends}>{via}<inscription><text>{weight}</text></inscription></arc>"
            ));
        }
    }
    out.line("    </page>");
    let suggestion = document.suggested_target.as_ref();
    let end = suggestion
        .and_then(|text| petri::read_target(text, &Names::new(&document.system.net)).ok());
    for marking in end.iter().filter_map(|target| target.markings()?.first()) {
        let place = |&(place, count): &Entry| {
            format!(
                r#"<place idref="{}"><text>{count}</text></place>"#,
                names.node(Node::Place(place))
            )
        };
        out.line(format!(
            "    <finalmarkings><marking>{}</marking></finalmarkings>",
            marking.iter().map(place).collect::<String>()
        ));
    }
    if !labels.is_empty() {
        // Tools differ in what an offset is measured from, so the reader trusts only ours.
        out.line(format!("    {OWN_TOOL}<centredNames/></toolspecific>"));
    }
    if let Some(target) = names.target() {
        out.line(format!("    {OWN_TOOL}<target>{}</target></toolspecific>", escape(&target)));
        out.remarks
            .push("PNML holds no target, so it is in an element that only Petricover reads".into());
    }
    out.line("  </net>\n</pnml>");
    out
}
