//! PNEditor's `.pflow`. Subnets nest, and reach a place outside them through a reference place.
//!
//! Ids are mere numbers, which the editor never shows. So a node is called by its label where that
//! is its own, and otherwise by its id after a `p` or a `t`.

use super::collection::{
    Collection, ListedArc, ListedNode, ListedPlace, Page, PageId, Reference, Route, Symbol,
    Waypoints, coordinate,
};
use super::colours::{ArcRole, Inscription};
use super::pnml::Ledger;
use crate::format::diagnostic::quoted;
use crate::format::text::{normalise, parse_count};
use crate::format::xml::{self, XmlElement};
use crate::format::{Diagnostic, Document, Format, Parsed, names};
use crate::net::Point;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// Roles say who may fire a transition, a reference arc only draws the way into a subnet, and a
/// static place differs from others only in being shared by the cases of a workflow.
const HARMLESS: [&str; 11] = [
    "id",
    "x",
    "y",
    "label",
    "roles",
    "left",
    "top",
    "referenceArc",
    "isStatic",
    "realSourceId",
    "realDestinationId",
];

struct PflowReader<'a> {
    found: Collection<'a>,
    ledger: Ledger,
    /// What each id of the file is called here.
    symbols: FxHashMap<Cow<'a, str>, Symbol>,
}

pub fn read(text: &str) -> Parsed<Document> {
    let text = xml::with_plain_spaces(text);
    let tree = xml::load(&text)?;
    let file = tree.root();
    let (found, ledger, symbols) = Default::default();
    let mut reader = PflowReader { found, ledger, symbols };
    reader.name_nodes(file)?;
    reader.subnet(file, None)?;
    reader.found.notes = reader.ledger.into_notes();
    reader.found.assemble(Format::PnEditor)
}

fn field<'a>(element: XmlElement<'_, 'a>, name: &str) -> Option<Cow<'a, str>> {
    Some(element.child(name)?.text()).filter(|text| !text.is_empty())
}

fn required<'a>(element: XmlElement<'_, 'a>, name: &str) -> Parsed<Cow<'a, str>> {
    field(element, name).ok_or_else(|| {
        let message = format!("this <{}> has no <{name}>", element.tag().name);
        Diagnostic::error(message).at(&element.span())
    })
}

fn count(element: XmlElement, name: &str) -> Parsed<Inscription> {
    let count = field(element, name).map(|digits| parse_count(&digits, &element.span()));
    Ok(Inscription { plain: count.transpose()?, term: None })
}

fn point(element: XmlElement) -> Option<Point> {
    let [x, y] = ["x", "y"].map(|axis| coordinate(field(element, axis)?.parse().ok()?));
    Some([x?, y?])
}

impl<'a> PflowReader<'a> {
    fn name_nodes(&mut self, file: XmlElement<'_, 'a>) -> Parsed<()> {
        let is_node = |it: &XmlElement| {
            ["place", "transition", "referencePlace"].iter().any(|tag| it.is(tag))
        };
        let nodes: Vec<XmlElement> = file.descendants().filter(is_node).collect();
        let label_of = |node| field(node, "label").map(|label| normalise(&label).into_owned());
        let mut bearers = FxHashMap::<String, usize>::default();
        for label in nodes.iter().copied().filter_map(label_of) {
            *bearers.entry(label).or_default() += 1;
        }
        let mut taken: FxHashSet<String> = bearers.keys().cloned().collect();
        for node in nodes {
            let id = required(node, "id")?;
            let name = label_of(node).filter(|label| bearers[label] == 1).unwrap_or_else(|| {
                let letter = if node.is("transition") { 't' } else { 'p' };
                names::fresh(&format!("{letter}{id}"), |name| !taken.insert(name.into()))
            });
            if self.symbols.insert(id.clone(), self.found.symbols.intern(name.into())).is_some() {
                let message = format!("the id {} is used twice", quoted(&id));
                return Err(Diagnostic::error(message).at(&node.span()));
            }
        }
        Ok(())
    }

    /// The node whose id is in the field `name`.
    fn symbol(&self, element: XmlElement<'_, 'a>, name: &str) -> Parsed<Symbol> {
        let id = required(element, name)?;
        self.symbols.get(&id).copied().ok_or_else(|| {
            names::unknown("node with the id", &id, std::iter::empty(), &element.span())
        })
    }

    fn subnet(&mut self, subnet: XmlElement<'_, 'a>, parent: Option<PageId>) -> Parsed<()> {
        let page = self.found.pages.add(Page { parent, ..Page::default() });
        for child in subnet.children().filter(|child| !child.tag().is_foreign) {
            match child.tag().name {
                "subnet" | "rootSubnet" => {
                    self.subnet(child, Some(page))?;
                    child.read_whole();
                    continue;
                }
                "place" => {
                    let (node, tokens) = (self.node(child, page)?, count(child, "tokens")?);
                    self.found.places.push(ListedPlace { node, tokens, capacity: None });
                }
                "transition" => {
                    let node = self.node(child, page)?;
                    self.found.transitions.push(node);
                }
                "referencePlace" => {
                    let (id, to) =
                        (self.symbol(child, "id")?, self.symbol(child, "connectedPlaceId")?);
                    self.found.references.push(Reference {
                        id,
                        to,
                        is_place: true,
                        span: child.span(),
                    });
                }
                "arc" => self.arc(child)?,
                _ => continue,
            }
            self.audit(child)?;
            child.read_whole();
        }
        self.audit(subnet)
    }

    fn audit(&mut self, element: XmlElement) -> Parsed<()> {
        HARMLESS.iter().flat_map(|name| element.all(name)).for_each(XmlElement::read_whole);
        self.ledger.audit(element)
    }

    fn node(&self, element: XmlElement<'_, 'a>, page: PageId) -> Parsed<ListedNode<'a>> {
        let (id, label) = (self.symbol(element, "id")?, field(element, "label"));
        Ok(ListedNode {
            id,
            label,
            position: point(element),
            page,
            span: element.span(),
            colours: None,
        })
    }

    fn arc(&mut self, arc: XmlElement<'_, 'a>) -> Parsed<()> {
        let (source, target) = (self.symbol(arc, "sourceId")?, self.symbol(arc, "destinationId")?);
        let role = match field(arc, "type").map(|kind| kind.to_lowercase()).as_deref() {
            None | Some("regular") => ArcRole::Ordinary,
            Some("inhibitor") => ArcRole::Inhibitor,
            Some("reset") => ArcRole::Reset,
            Some("read") => ArcRole::Read,
            Some(kind) => {
                let [source, target] = [source, target].map(|end| self.found.symbols.text(end));
                return Err(Diagnostic::special_arc(&quoted(kind), source, target, &arc.span()));
            }
        };
        let (weight, at) = (count(arc, "multiplicity")?, arc.span().start as u32);
        self.found.arcs.push(ListedArc { source, target, weight, role, at });
        let bends: Vec<Point> = arc.all("breakPoint").filter_map(point).collect();
        if !bends.is_empty() {
            let waypoints = Waypoints::OnThePage(bends);
            self.found.graphics.routes.push(Route { source, target, waypoints });
        }
        Ok(())
    }
}
