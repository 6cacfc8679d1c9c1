//! Writes standard PNML. The target and "at least" go into tool-specific elements.

use super::Written;
use super::spelling::{Rules, Spelling};
use crate::format::diagnostic::quoted;
use crate::format::{Document, Names, names, petri};
use crate::layout;
use crate::net::{ArcKey, ArcKind, Entry, Layout, Net, Node};
use rustc_hash::FxHashSet;

const OWN_TOOL: &str = r#"<toolspecific tool="petricover" version="1">"#;
/// As ProM and pm4py mark a silent transition.
const SILENT: &str = r#"<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#;
/// An id must be an XML name. The node's own name is kept beside it.
const RULES: Rules = Rules {
    allows: |c| starts_xml_name(c) || c.is_ascii_digit() || c == '-' || c == '.',
    allows_first: starts_xml_name,
    has_one_namespace: true,
    ..Rules::ANY_NAME
};

pub fn write(document: &Document) -> Written {
    let mut out = Written::default();
    let names = Spelling::new(document, &RULES, &mut out);
    let net = &names.system.net;
    let writer = Writer {
        document,
        names: &names,
        positions: positions(net, &document.layout),
        node_ids: Node::all(net).map(|node| names.node(node)).collect(),
    };
    out.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
    out.line(r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#);
    out.line(format!(
        r#"  <net id="{}" type="http://www.pnml.org/version-2009/grammar/ptnet">"#,
        writer.free_id("net")
    ));
    out.line(format!(r#"    <page id="{}">"#, writer.free_id("page")));
    for node in Node::all(net) {
        writer.node(node, &mut out);
    }
    let arcs = net.transition_ids().flat_map(|transition| ArcKey::all_of(net, transition));
    for (arc, number) in arcs.zip(1..) {
        writer.arc(arc, number, &mut out);
    }
    out.line("    </page>");
    writer.final_marking(&mut out);
    if !document.adjustments.labels.is_empty() {
        // Tools differ in what an offset is measured from, so the reader trusts only ours.
        out.line(format!("    {OWN_TOOL}<centredNames/></toolspecific>"));
    }
    if let Some(target) = names.target() {
        out.line(format!("    {OWN_TOOL}<target>{}</target></toolspecific>", escape(&target)));
        out.remarks
            .push("PNML holds no target, so it is in an element that only Petricover reads".into());
    }
    out.line("  </net>\n</pnml>");
    remark_on_special_arcs(net, &mut out);
    out
}

struct Writer<'a> {
    document: &'a Document,
    names: &'a Spelling<'a>,
    positions: Layout,
    node_ids: FxHashSet<&'a str>,
}

impl Writer<'_> {
    fn free_id(&self, wanted: &str) -> String {
        names::fresh(wanted, |id| self.node_ids.contains(id))
    }

    fn node(&self, node: Node, out: &mut Written) {
        let system = &self.names.system;
        let tag = if matches!(node, Node::Place(_)) { "place" } else { "transition" };
        out.line(format!(r#"      <{tag} id="{}">"#, self.names.node(node)));
        let name = node.name(&system.net);
        let name = escape(name.drawn());
        let offset = match self.document.adjustments.labels.get(&node) {
            Some([x, y]) => format!(r#"<graphics><offset x="{x}" y="{y}"/></graphics>"#),
            None => String::new(),
        };
        out.line(format!("        <name><text>{name}</text>{offset}</name>"));
        if let Some([x, y]) = self.positions.get(&node) {
            out.line(format!(r#"        <graphics><position x="{x}" y="{y}"/></graphics>"#));
        }
        match node {
            Node::Place(place) if system.start(place).tokens > 0 => {
                let tokens = system.start(place).tokens;
                out.line(format!("        <initialMarking><text>{tokens}</text></initialMarking>"));
            }
            Node::Transition(id) if system.net.is_supply(id) => {
                out.line(format!("        {OWN_TOOL}<supply/></toolspecific>"));
            }
            Node::Transition(_) if node.name(&system.net).is_silent => {
                out.line(format!("        {SILENT}"));
            }
            _ => {}
        }
        out.line(format!("      </{tag}>"));
    }

    fn arc(&self, arc: ArcKey, number: usize, out: &mut Written) {
        let id = self.free_id(&format!("arc{number}"));
        let [source, target] = arc.ends().map(|end| self.names.node(end));
        let kind = match arc.kind {
            ArcKind::Ordinary => None,
            ArcKind::Inhibitor => Some("inhibitor"),
            ArcKind::Reset => Some("reset"),
            ArcKind::Move => Some("transfer"),
        };
        // TAPAAL reads the attribute, and ProM and pm4py the label.
        let attribute = kind.map(|kind| format!(r#" type="{kind}""#)).unwrap_or_default();
        let label =
            kind.map(|kind| format!("<arctype><text>{kind}</text></arctype>")).unwrap_or_default();
        let waypoints = self.waypoints(arc).unwrap_or_default();
        let weight = arc.weight(&self.names.system.net);
        out.line(format!(
            r#"      <arc id="{id}" source="{source}" target="{target}"{attribute}>{waypoints}{label}<inscription><text>{weight}</text></inscription></arc>"#
        ));
    }

    fn waypoints(&self, arc: ArcKey) -> Option<String> {
        let bends = self.document.adjustments.bends.get(&arc.line())?;
        let [x, y] = arc.middle(&self.positions)?;
        let points =
            bends.iter().map(|[dx, dy]| format!(r#"<position x="{}" y="{}"/>"#, x + dx, y + dy));
        Some(format!("<graphics>{}</graphics>", points.collect::<String>()))
    }

    /// ProM's element for the marking in which a workflow ends.
    fn final_marking(&self, out: &mut Written) {
        let Some(text) = &self.document.suggested_target else { return };
        let Ok(end) = petri::read_target(text, &Names::new(&self.document.system.net)) else {
            return;
        };
        let Some([marking, ..]) = end.markings() else { return };
        let place = |&(place, count): &Entry| {
            format!(r#"<place idref="{}"><text>{count}</text></place>"#, self.names.place(place))
        };
        let places: String = marking.iter().map(place).collect();
        out.line(format!("    <finalmarkings><marking>{places}</marking></finalmarkings>"));
    }
}

fn remark_on_special_arcs(net: &Net, out: &mut Written) {
    out.remark_if(
        net.special_arcs().next().is_some(),
        "standard PNML has only ordinary arcs; inhibitors are written for ProM, pm4py and TAPAAL, resets for the first two, and other tools may take them for ordinary arcs",
    );
    let mut inhibitors = net.transitions().iter().flat_map(|transition| transition.inhibitors());
    if let Some((place, weight)) = inhibitors.find(|&(_, weight)| weight > 1) {
        out.remarks.push(format!(
            "ProM and pm4py ignore the weight of an inhibitor, so there one token in {} blocks, and not {weight}",
            quoted(net.place(place).shown())
        ));
    }
    let mut reset_inputs = net.transitions().iter().flat_map(|transition| {
        transition.transfers().filter(|&(place, _)| transition.pre().count(place) > 0)
    });
    if let Some((place, _)) = reset_inputs.next() {
        out.remarks.push(format!(
            "one transition both takes from {} and resets it, which pm4py may do in the wrong order",
            quoted(net.place(place).shown())
        ));
    }
}

fn escape(text: &str) -> String {
    super::svg::xml(text).replace('"', "&quot;")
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
