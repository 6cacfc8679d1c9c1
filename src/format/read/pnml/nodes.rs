//! Reads places, transitions and references.

use super::elements::{ElementReader, TIMING};
use super::labels::label;
use super::positions::{name_offset, position};
use crate::format::diagnostic::quoted;
use crate::format::read::collection::{ListedNode, ListedPlace, Page, PageId, Reference};
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, limits};
use std::borrow::Cow;

const TOKENS: [&str; 4] = ["initialMarking", "marking", "tokens", "initialTokens"];
/// Kinds of transition that differ from the ordinary one only in when they fire.
const TIMED_KINDS: [&str; 5] = ["timed", "immediate", "stochastic", "exponential", "deterministic"];

impl<'a> ElementReader<'a> {
    fn node(&mut self, element: XmlElement<'_, 'a>, page: PageId) -> Parsed<ListedNode<'a>> {
        let id = self.id(element, "id")?;
        let composed =
            self.component.and_then(|it| it.node(&element.attribute("id")?)?.label.as_deref());
        let label = composed.map(Cow::Borrowed).or(label(element, "name"));
        self.found.graphics.name_offsets.extend(name_offset(element).map(|offset| (id, offset)));
        let (position, span) = (position(element), element.span());
        Ok(ListedNode { id, label, position, page, span, colours: None })
    }

    pub(super) fn place(&mut self, element: XmlElement<'_, 'a>, page: PageId) -> Parsed<()> {
        let node = self.node(element, page)?;
        limits::check_nodes(self.found.places.len() + 1, "places", &node.span)?;
        let place = self.place_labels(element, node)?;
        self.found.places.push(place);
        Ok(())
    }

    /// TAPAAL declares a place that its components share by its name, outside them all.
    pub(super) fn shared_place(&mut self, element: XmlElement<'_, 'a>) -> Parsed<()> {
        let (id, span) = (self.id(element, "name")?, element.span());
        let page = self.found.pages.add(Page::default());
        let node = ListedNode { id, label: None, position: None, page, span, colours: None };
        let place = self.place_labels(element, node)?;
        self.shared_places.push(place);
        Ok(())
    }

    fn place_labels(
        &mut self,
        element: XmlElement<'_, 'a>,
        mut node: ListedNode<'a>,
    ) -> Parsed<ListedPlace<'a>> {
        node.colours = self.found.high_level.read_type(element)?;
        let count = self.counts.read(element, &TOKENS, &mut self.ledger)?;
        let term = self.found.high_level.read_term(element, "hlinitialMarking")?;
        let count = match (count, term) {
            (None, None) => self.tokens_by_tools(element, &TOKENS),
            (count, _) => count,
        };
        let tokens = self.inscription(count, term, &node.span);
        // It only suggests a target, so one that is no count is passed over.
        if let Some(count) = label(element, "finalMarking").and_then(|count| count.parse().ok()) {
            self.found.final_marking.push((node.id, count));
        }
        // PIPE writes 0 for "no capacity".
        let capacity = self.counts.read(element, &["capacity"], &mut self.ledger)?;
        let capacity = capacity.map(|it| it.total).filter(|&tokens| tokens > 0);
        if label(element, "invariant").is_some_and(|invariant| !invariant.contains("inf")) {
            self.ledger.ignore(TIMING, &node.span);
        }
        self.colour_timing(element, "colorinvariant");
        Ok(ListedPlace { node, tokens, capacity })
    }

    /// TAPAAL's times for the tokens of one colour.
    pub(super) fn colour_timing(&mut self, element: XmlElement, name: &str) {
        for constraint in element.all(name) {
            constraint.read_whole();
            self.ledger.ignore(TIMING, &element.span());
        }
    }

    pub(super) fn transition(&mut self, element: XmlElement<'_, 'a>, page: PageId) -> Parsed<()> {
        let mut node = self.node(element, page)?;
        limits::check_nodes(self.found.transitions.len() + 1, "transitions", &node.span)?;
        let has_only_a_name = element.attribute_count() == 1
            && element.children().all(|child| child.is("name") || child.is("graphics"));
        if !has_only_a_name {
            self.transition_kind(element)?;
            self.restrictions(element);
            node.colours = self.found.high_level.read_term(element, "condition")?;
            self.transition_tools(element, node.id);
            if element.attribute("invisible").is_some_and(|flag| flag == "true") {
                self.found.silent.push(node.id);
            }
        }
        self.found.transitions.push(node);
        // Tools give a transition without a priority one of these two.
        let is_raised = self.priority.as_ref().is_some_and(|rank| !["0", "1"].contains(&&**rank));
        if is_raised && self.prioritised < self.found.transitions.len() {
            self.ledger.ignore("priorities", &element.span());
        }
        Ok(())
    }

    fn transition_kind(&mut self, element: XmlElement) -> Parsed<()> {
        let Some(kind) = label(element, "type").map(|kind| kind.to_lowercase()) else {
            return Ok(());
        };
        let id = element.attribute("id").unwrap_or_default();
        if ["xor", "or"].contains(&&*kind) {
            let message =
                format!("the {} node {} is not supported", kind.to_uppercase(), quoted(&id));
            let help = "it takes from one input and gives to one output; draw a transition for each such pair";
            return Err(Diagnostic::unsupported(message).at(&element.span()).help(help));
        }
        if TIMED_KINDS.contains(&&*kind) {
            self.ledger.ignore(TIMING, &element.span());
        } else if !["and", "normal"].contains(&&*kind) {
            let what = format!("the kind of transition {}", quoted(&kind));
            self.ledger.report(what, Some(&id), &element.span());
        }
        Ok(())
    }

    /// What can keep a transition from firing although it has its tokens.
    fn restrictions(&mut self, element: XmlElement<'_, 'a>) {
        let flags = ["timed", "urgent"].map(|name| label(element, name));
        let delays = element.all("delay").map(XmlElement::read_whole).count();
        if delays > 0 || flags.iter().flatten().any(|flag| flag != "false") {
            self.ledger.ignore(TIMING, &element.span());
        }
        if let Some(priority) = label(element, "priority") {
            self.note_priority(priority, element);
        }
        if label(element, "guard").is_some_and(|guard| guard != "true") {
            self.ledger.ignore("data guards", &element.span());
        }
    }

    pub(super) fn note_priority(&mut self, priority: Cow<'a, str>, element: XmlElement) {
        self.prioritised += 1;
        if *self.priority.get_or_insert_with(|| priority.clone()) != priority {
            self.ledger.ignore("priorities", &element.span());
        }
    }

    pub(super) fn reference(&mut self, element: XmlElement<'_, 'a>) -> Parsed<()> {
        let (id, span) = (self.id(element, "id")?, element.span());
        if self.counts.read(element, &TOKENS, &mut self.ledger)?.is_some_and(|it| it.total > 0) {
            let name = quoted(self.found.symbols.text(id));
            return Err(
                Diagnostic::error(format!("the reference {name} has tokens of its own")).at(&span)
            );
        }
        let to = self.id(element, "ref")?;
        self.found.references.push(Reference {
            id,
            to,
            is_place: element.is("referencePlace"),
            span,
        });
        Ok(())
    }
}
