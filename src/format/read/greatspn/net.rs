//! Reads one net of a project: first what its names mean, then its nodes and arcs.

use super::language::{Expression, Meaning, Vocabulary};
use super::templates;
use crate::format::diagnostic::quoted;
use crate::format::read::collection::{
    Collection, ListedArc, ListedNode, ListedPlace, Page, PageId, Route, Waypoints, coordinate,
};
use crate::format::read::colours::{ArcRole, Inscription, Syntax};
use crate::format::read::pnml::{Ledger, TIMING};
use crate::format::read::several_nets::{self, ListedNet};
use crate::format::xml::{self, XmlElement};
use crate::format::{Diagnostic, Document, Format, Parsed};
use crate::net::Point;
use std::borrow::Cow;

/// The editor measures in the radius of a place.
const PIXELS_PER_UNIT: f64 = 20.0;
/// Pages that hold a net which the editor computes from other pages.
const COMPUTED_PAGES: [&str; 4] = ["algebra", "algebra2", "multinet", "unfolding"];
/// The parts of the names of attributes that draw, or that say how fast or how likely a firing is.
const HARMLESS: [&str; 19] = [
    "-x",
    "-y",
    "-k",
    "magnet",
    "broken",
    "text-size",
    "shown-as",
    "alt-name",
    "superpos",
    "partition",
    "rotation",
    "height",
    "delay",
    "weight",
    "nservers",
    "show-",
    "view-",
    "zoom",
    "label",
];

struct GspnReader<'a> {
    found: Collection<'a>,
    ledger: Ledger,
    vocabulary: Vocabulary,
    page: PageId,
    /// That of the first transition. Priorities matter only if two differ.
    priority: Option<Cow<'a, str>>,
}

/// `net_id` picks one net of several.
pub fn read(text: &str, net_id: Option<&str>) -> Parsed<Document> {
    let text = xml::with_plain_spaces(text);
    let tree = xml::load(&text)?;
    let project = tree.root();
    let name = |page: XmlElement| page.attribute("name").unwrap_or_default().into_owned();
    let listed = |page: XmlElement| ListedNet { id: name(page), span: page.span() };
    let nets: Vec<ListedNet> = project.all("gspn").map(listed).collect();
    let Some(net) = project.all("gspn").find(|&net| net_id.is_none_or(|id| id == name(net))) else {
        return Err(match net_id {
            Some(wanted) => several_nets::unknown(wanted, &nets, &project.span()),
            None => Diagnostic::error("this GreatSPN project holds no net").at(&project.span()),
        });
    };
    let runs_it = |page: &XmlElement| page.attribute("gspn-name").is_some_and(|it| it == name(net));
    let measures: Vec<XmlElement> = project.all("measures").filter(runs_it).collect();
    let mut document = collect(net, &measures)?.assemble(Format::GreatSpn)?;
    if net_id.is_none() {
        let how_to_skip = "to read another, move its page to the front";
        document.notes.extend(several_nets::only_the_first(&nets, how_to_skip));
    }
    if let Some(page) = project.children().find(|it| COMPUTED_PAGES.contains(&it.tag().name)) {
        let message =
            format!("the page {} is computed from others, and is not read", quoted(&name(page)));
        document.notes.push(Diagnostic::note(message).at(&page.span()));
    }
    Ok(document)
}

fn collect<'a>(net: XmlElement<'_, 'a>, measures: &[XmlElement]) -> Parsed<Collection<'a>> {
    let mut found = Collection::default();
    let page = found.pages.add(Page::default());
    let (ledger, vocabulary, priority) = Default::default();
    let mut reader = GspnReader { found, ledger, vocabulary, page, priority };
    let nodes: Vec<XmlElement> = net.all("nodes").flat_map(XmlElement::children).collect();
    reader.declarations(&nodes, measures)?;
    for &node in &nodes {
        match node.tag().name {
            "place" => reader.place(node)?,
            "transition" => reader.transition(node)?,
            "constant" | "template" | "color-class" | "color-var" | "text-box" => node.read_whole(),
            _ => continue,
        }
        reader.audit(node)?;
        node.read_whole();
    }
    for arc in net.all("edges").flat_map(|edges| edges.all("arc")) {
        reader.arc(arc)?;
        reader.audit(arc)?;
        arc.read_whole();
    }
    reader.audit(net)?;
    reader.found.notes = reader.ledger.into_notes();
    Ok(reader.found)
}

fn optional<'a>(element: XmlElement<'_, 'a>, name: &str) -> Option<Cow<'a, str>> {
    element.attribute(name).filter(|text| !text.is_empty())
}

fn required<'a>(element: XmlElement<'_, 'a>, name: &str) -> Parsed<Cow<'a, str>> {
    optional(element, name).ok_or_else(|| {
        let message = format!("this <{}> has no `{name}`", element.tag().name);
        Diagnostic::error(message).at(&element.span())
    })
}

/// The editor gives the corner of a node. `to_middle` leads from there, in its units.
fn point(element: XmlElement, to_middle: [f64; 2]) -> Option<Point> {
    let along = |axis, offset: f64| {
        coordinate((element.attribute(axis)?.parse::<f64>().ok()? + offset) * PIXELS_PER_UNIT)
    };
    let [x, y] = [along("x", to_middle[0]), along("y", to_middle[1])];
    Some([x?, y?])
}

fn continuous(node: XmlElement) -> Diagnostic {
    let name = quoted(&node.attribute("name").unwrap_or_default());
    Diagnostic::unsupported(format!("the continuous {} {name} is not supported", node.tag().name))
        .at(&node.span())
        .help("tokens are whole here; make it a discrete one")
}

impl<'a> GspnReader<'a> {
    /// Numbers come first, since colour classes may use them.
    fn declarations(&mut self, nodes: &[XmlElement], measures: &[XmlElement]) -> Parsed<()> {
        let all = |tag: &'static str| nodes.iter().copied().filter(move |node| node.is(tag));
        let is_whole =
            |it: &XmlElement| it.attribute("consttype").is_none_or(|kind| kind != "REAL");
        for template in all("template").filter(|&it| templates::is_whole(it)) {
            let (name, span) = (required(template, "name")?, template.span());
            let parameter = templates::parameter(template, measures);
            let meaning = match &parameter {
                Some(parameter) => Meaning::Number(parameter.value),
                None => Meaning::Unusable(templates::lacks_value(&name, &span)),
            };
            self.vocabulary.define(&name, meaning);
            self.found.parameters.extend(parameter);
        }
        for constant in all("constant").filter(is_whole) {
            let text = required(constant, "value")?.into_owned();
            let meaning = match optional(constant, "domain") {
                Some(_) => Meaning::MultisetConstant(text),
                None => Meaning::NumberConstant(text),
            };
            self.vocabulary.define(&required(constant, "name")?, meaning);
        }
        for class in all("color-class") {
            let (name, definition) = (required(class, "name")?, required(class, "definition")?);
            let sort = self.vocabulary.define_class(&name, &definition, &class.span())?;
            self.found.high_level.declare(Syntax::declaration("namedsort", &name, sort));
        }
        for variable in all("color-var") {
            let (name, class) = (required(variable, "name")?, required(variable, "domain")?);
            let sort = Syntax::leaf("usersort", &*class, &variable.span());
            self.found.high_level.declare(Syntax::declaration("variabledecl", &name, sort));
            self.vocabulary.define(&name, Meaning::Variable { class: class.into() });
        }
        Ok(())
    }

    fn audit(&mut self, element: XmlElement) -> Parsed<()> {
        let is_harmless = |name: &&str| HARMLESS.iter().any(|part| name.contains(part));
        for name in element.attribute_names().filter(is_harmless) {
            element.attribute(name);
        }
        self.ledger.audit(element)
    }

    fn node(&mut self, element: XmlElement<'_, 'a>, half_width: f64) -> Parsed<ListedNode<'a>> {
        Ok(ListedNode {
            id: self.found.symbols.intern(required(element, "name")?),
            label: None,
            position: point(element, [half_width, 1.0]),
            page: self.page,
            span: element.span(),
            colours: None,
        })
    }

    fn tokens(&mut self, text: Option<Cow<str>>, element: XmlElement) -> Parsed<Inscription> {
        let Some(text) = text else { return Ok(Inscription::default()) };
        let term = Expression::tokens(&text, &self.vocabulary, &element.span())?;
        Ok(Inscription { plain: None, term: Some(self.found.high_level.keep(term)) })
    }

    fn place(&mut self, element: XmlElement<'_, 'a>) -> Parsed<()> {
        if element.attribute("type").is_some_and(|kind| kind != "DISCRETE") {
            return Err(continuous(element));
        }
        let mut node = self.node(element, 1.0)?;
        let sort =
            optional(element, "domain").map(|name| Syntax::leaf("usersort", name, &node.span));
        node.colours = sort.map(|sort| self.found.high_level.keep(sort));
        let tokens = self.tokens(optional(element, "marking"), element)?;
        self.found.places.push(ListedPlace { node, tokens, capacity: None });
        Ok(())
    }

    fn transition(&mut self, element: XmlElement<'_, 'a>) -> Parsed<()> {
        let (kind, span) = (element.attribute("type").unwrap_or("EXP".into()), element.span());
        // An exponential delay can be of any length, so it rules out no run.
        match &*kind {
            "EXP" | "IMM" => {}
            "CONT" => return Err(continuous(element)),
            _ => self.ledger.ignore(TIMING, &span),
        }
        // Every immediate transition goes before every timed one.
        let level = element.attribute("priority").unwrap_or("1".into());
        let priority = if kind == "IMM" { level } else { "0".into() };
        if *self.priority.get_or_insert_with(|| priority.clone()) != priority {
            self.ledger.ignore("priorities", &span);
        }
        let mut node = self.node(element, if kind == "IMM" { 0.15 } else { 0.45 })?;
        match optional(element, "guard") {
            Some(guard) if guard.contains('#') => {
                self.ledger.ignore("guards on the marking", &span)
            }
            Some(guard) => {
                let guard = Expression::condition(&guard, &self.vocabulary, &span)?;
                node.colours = Some(self.found.high_level.keep(guard));
            }
            None => {}
        }
        self.found.transitions.push(node);
        Ok(())
    }

    /// Older versions of the editor write `type` and `multiplicity`.
    fn arc(&mut self, arc: XmlElement<'_, 'a>) -> Parsed<()> {
        let (tail, head) = (required(arc, "tail")?, required(arc, "head")?);
        let mut weight = optional(arc, "mult").or_else(|| optional(arc, "multiplicity"));
        let takes_all = |weight: &mut Cow<str>| weight.strip_prefix('#') == Some(&*tail);
        let role = match optional(arc, "kind").or_else(|| optional(arc, "type")).as_deref() {
            // An arc from `p` with the weight `#p` is how GreatSPN empties a place.
            Some("INPUT") if weight.take_if(takes_all).is_some() => ArcRole::Reset,
            None | Some("INPUT" | "OUTPUT" | "INPUT_OR_OUTPUT") => ArcRole::Ordinary,
            Some("INHIBITOR") => ArcRole::ColourInhibitor,
            Some(kind) => {
                return Err(Diagnostic::special_arc(&quoted(kind), &tail, &head, &arc.span()));
            }
        };
        let [source, target] = [tail, head].map(|end| self.found.symbols.intern(end));
        let weight = self.tokens(weight, arc)?;
        self.found.arcs.push(ListedArc {
            source,
            target,
            weight,
            role,
            at: arc.span().start as u32,
        });
        let bends: Vec<Point> = arc.all("point").filter_map(|it| point(it, [0.0; 2])).collect();
        if !bends.is_empty() {
            let waypoints = Waypoints::OnThePage(bends);
            self.found.graphics.routes.push(Route { source, target, waypoints });
        }
        Ok(())
    }
}
