//! Flattens the pages of one `<net>`.

mod capacities;
mod positions;
mod references;

use super::labels::{self, Counts, label};
use crate::format::diagnostic::quoted;
use crate::format::draft::Draft;
use crate::format::text::normalise;
use crate::format::{self, Diagnostic, Document, Format, Parsed, Point, names, petri, xml};
use crate::net::{Count, PlaceId};
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

const TOKENS: [&str; 4] = ["initialMarking", "marking", "tokens", "initialTokens"];

#[derive(Clone, Copy)]
enum End {
    Place(PlaceId),
    Transition(usize),
    /// A WoPeD transition that its own page replaces.
    Refined,
}

#[derive(Default)]
struct Reader<'a, 'i> {
    draft: Draft,
    counts: Counts,
    ends: FxHashMap<String, End>,
    references: Vec<Node<'a, 'i>>,
    arcs: Vec<Node<'a, 'i>>,
    capacities: Vec<(PlaceId, Count, Node<'a, 'i>)>,
    /// By id, with the number of the page.
    positions: FxHashMap<String, (Point, usize)>,
    /// The net or page of each place.
    homes: Vec<Option<Node<'a, 'i>>>,
    pages: usize,
    priority: Option<String>,
}

pub fn read(net: Node) -> Parsed<Document> {
    let kind = net.attribute("type").unwrap_or_default().to_lowercase();
    let mut reader = Reader::default();
    reader.page(net, false)?;
    if ["symmetric", "highlevel", "hlpng"].iter().any(|word| kind.contains(word)) {
        return Err(labels::coloured(net, "is a high-level net"));
    }
    reader.resolve_references()?;
    for arc in std::mem::take(&mut reader.arcs) {
        reader.arc(arc)?;
    }
    reader.add_complements()?;
    let suggested_target = reader.final_marking(net);
    if let Some(target) = own_element(net, "target") {
        reader.draft.target_hint =
            Some((target.text().unwrap_or_default().to_owned(), xml::span(target)));
    }
    reader.warn_of_names_that_are_ids();
    labels::assign_labels(reader.draft.places.iter_mut().collect());
    labels::assign_labels(
        reader.draft.transitions.iter_mut().filter_map(|arcs| arcs.name.as_mut()).collect(),
    );
    let positions = positions::stack_pages(reader.positions);
    let mut document = Document { suggested_target, ..reader.draft.finish(Format::Pnml)? };
    let net = &document.problem.net;
    document.layout = format::Node::all(net)
        .filter_map(|node| Some((node, *positions.get(&node.name(net).id)?)))
        .collect();
    Ok(document)
}

/// An element that Petricover itself wrote.
fn own_element<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    let mut own = xml::elements(node).filter(|child| child.attribute("tool") == Some("petricover"));
    own.find_map(|tool| xml::child(tool, name))
}

fn id_in(node: Node, attribute: &str) -> Parsed<String> {
    let id = node.attribute(attribute).map(xml::tidy).filter(|id| !id.is_empty());
    let missing = || {
        Diagnostic::error(format!("this <{}> has no `{attribute}`", xml::tag(node)))
            .at(&xml::span(node))
    };
    Ok(normalise(&id.ok_or_else(missing)?).into_owned())
}

impl<'a, 'i> Reader<'a, 'i> {
    fn page(&mut self, page: Node<'a, 'i>, is_subprocess: bool) -> Parsed<()> {
        self.pages += 1;
        let number = self.pages;
        let subpages =
            || xml::elements(page).filter(|&node| xml::is(node, "page") || xml::is(node, "net"));
        let has_content = |node: &Node| {
            xml::child(*node, "net").and_then(|net| xml::child(net, "transition")).is_some()
        };
        let refined: FxHashSet<&str> =
            subpages().filter(has_content).filter_map(|node| node.attribute("id")).collect();
        for node in xml::elements(page) {
            match xml::tag(node).to_ascii_lowercase().as_str() {
                "transition" if node.attribute("id").is_some_and(|id| refined.contains(id)) => {
                    self.declare(node, End::Refined, number)?;
                    self.draft.note_once(
                        Diagnostic::note("each subprocess is replaced by the net on its page")
                            .at(&xml::span(node)),
                    );
                }
                // A subprocess repeats the places that it shares with its parent.
                "place" if is_subprocess && self.is_declared_around(node)? => {}
                "place" => self.place(node, number)?,
                "transition" => self.transition(node, number)?,
                "referenceplace" | "referencetransition" => self.references.push(node),
                other if other.ends_with("arc") => self.arcs.push(node),
                "page" | "net" | "toolspecific" | "finalmarkings" => {}
                _ => labels::refuse_hidden_nodes(node)?,
            }
        }
        subpages().try_for_each(|node| self.page(node, is_subprocess || xml::is(node, "net")))
    }

    /// Whether a net that holds this place's own has a place with its id.
    fn is_declared_around(&self, place: Node) -> Parsed<bool> {
        let Some(End::Place(known)) = self.ends.get(&id_in(place, "id")?) else { return Ok(false) };
        Ok(place.ancestors().skip(2).any(|outer| Some(outer) == self.homes[known.index()]))
    }

    fn declare(&mut self, node: Node, end: End, page: usize) -> Parsed<()> {
        let id = id_in(node, "id")?;
        labels::refuse_colours(node)?;
        if self.ends.insert(id.clone(), end).is_some() {
            return Err(Diagnostic::error(format!("the id {} is used twice", quoted(&id)))
                .at(&xml::span(node)));
        }
        self.positions.extend(labels::position(node).map(|point| (id, (point, page))));
        Ok(())
    }

    fn ignore(&mut self, what: &str, node: Node) {
        self.draft.note_once(Diagnostic::ignored(what, &xml::span(node)));
    }

    fn place(&mut self, node: Node<'a, 'i>, page: usize) -> Parsed<()> {
        let place = self.draft.place(&id_in(node, "id")?, &xml::span(node))?;
        self.declare(node, End::Place(place), page)?;
        self.homes.push(node.parent());
        self.draft.places[place.index()].label = label(node, "name");
        self.draft.initial[place.index()].tokens =
            self.counts.read_any(node, &TOKENS)?.unwrap_or(0);
        if let Some(capacity) = self.counts.read(node, "capacity")?.filter(|&capacity| capacity > 0)
        {
            self.capacities.push((place, capacity, node));
        }
        if label(node, "invariant").is_some_and(|invariant| !invariant.contains("inf")) {
            self.ignore("timing constraints", node);
        }
        Ok(())
    }

    fn transition(&mut self, node: Node, page: usize) -> Parsed<()> {
        let id = id_in(node, "id")?;
        self.declare(node, End::Transition(self.draft.transitions.len()), page)?;
        let index = self.draft.transition(Some(&id), &xml::span(node))?;
        self.draft.transitions[index]
            .name
            .iter_mut()
            .for_each(|name| name.label = label(node, "name"));
        if own_element(node, "supply").is_some() {
            self.draft.supply_hints.insert(id);
        }
        let is_true = |name| label(node, name).is_some_and(|value| value == "true");
        if is_true("timed") || is_true("urgent") || xml::child(node, "delay").is_some() {
            self.ignore("timing constraints", node);
        }
        if let Some(priority) = label(node, "priority")
            && *self.priority.get_or_insert_with(|| priority.clone()) != priority
        {
            self.ignore("priorities", node);
        }
        if label(node, "guard").is_some_and(|guard| guard != "true") {
            self.ignore("data guards", node);
        }
        Ok(())
    }

    fn arc(&mut self, arc: Node) -> Parsed<()> {
        let (span, ids) = (xml::span(arc), [id_in(arc, "source")?, id_in(arc, "target")?]);
        labels::refuse_colours(arc)?;
        let kind = labels::arc_kind(arc);
        // TAPAAL's transport arcs come in two halves that move tokens like any others.
        let is_half_transport = kind == "transport" && xml::is(arc, "arc");
        let is_read = ["read", "test"].contains(&kind.as_str());
        if kind != "normal" && !is_read && !is_half_transport {
            return Err(Diagnostic::special_arc(&kind, &ids[0], &ids[1], &span));
        }
        let find = |id: &String| {
            let known = self
                .draft
                .places
                .iter()
                .chain(self.draft.transitions.iter().filter_map(|t| t.name.as_ref()));
            self.ends.get(id).copied().ok_or_else(|| {
                names::unknown("node", id, known.map(|name| name.id.as_str()), &span)
            })
        };
        let (place, transition, is_input) = match (find(&ids[0])?, find(&ids[1])?) {
            (End::Place(place), End::Transition(transition)) => (place, transition, true),
            (End::Transition(transition), End::Place(place)) => (place, transition, false),
            (End::Place(_), End::Refined) | (End::Refined, End::Place(_)) => return Ok(()),
            _ => {
                let message = format!(
                    "the arc from {} to {} joins two nodes of one kind",
                    quoted(&ids[0]),
                    quoted(&ids[1])
                );
                return Err(Diagnostic::error(message).at(&span));
            }
        };
        let interval = label(arc, "inscription")
            .filter(|text| text.starts_with(['[', '(']) && text.contains(','));
        if interval
            .as_ref()
            .is_some_and(|interval| !interval.replace(' ', "").starts_with("[0,inf)"))
        {
            self.ignore("timing constraints", arc);
        }
        let weight = match self.counts.read_any(arc, &["weight", "multiplicity", "cardinality"])? {
            None if interval.is_none() => self.counts.read(arc, "inscription")?,
            weight => weight,
        };
        let arcs = &mut self.draft.transitions[transition];
        let side = if is_read {
            &mut arcs.reads
        } else if is_input {
            &mut arcs.pre
        } else {
            &mut arcs.post
        };
        side.push((place, weight.unwrap_or(1)));
        Ok(())
    }

    fn warn_of_names_that_are_ids(&mut self) {
        let draft = &self.draft;
        let clashing = draft.places.iter().find_map(|name| {
            name.label
                .as_ref()
                .filter(|label| **label != name.id && draft.find_place(label).is_some())
        });
        let warn = |label: &String| {
            Diagnostic::warning(format!(
                "{} is the name of one place and the id of another; in a target it means the id",
                quoted(label)
            ))
        };
        let warning = clashing.map(warn);
        self.draft.notes.extend(warning);
    }

    /// ProM's final marking, as a target.
    fn final_marking(&self, net: Node) -> Option<String> {
        let marking = xml::child(xml::child(net, "finalmarkings")?, "marking")?;
        let entry = |node: Node| {
            Some((
                self.draft.find_place(node.attribute("idref")?)?,
                label(node, "text")?.parse().ok()?,
            ))
        };
        let marking = crate::net::Marking::join(xml::elements(marking).filter_map(entry).collect());
        (!marking.is_empty())
            .then(|| petri::spell_target(&[marking], |place| &self.draft.places[place.index()].id))
    }
}
