//! Reads places, transitions and references.

use super::collection::{Collection, ListedPlace, PnmlNode, Reference};
use super::colours::Inscription;
use super::labels::label;
use super::positions::{name_offset, position};
use crate::format::diagnostic::quoted;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, limits};
use std::borrow::Cow;

const TOKENS: [&str; 4] = ["initialMarking", "marking", "tokens", "initialTokens"];
/// Kinds of transition that differ from the ordinary one only in when they fire.
const TIMED_KINDS: [&str; 5] = ["timed", "immediate", "stochastic", "exponential", "deterministic"];
pub const TIMING: &str = "timing constraints";

impl<'a> Collection<'a> {
    fn node(&mut self, element: XmlElement<'_, 'a>, page: usize) -> Parsed<PnmlNode<'a>> {
        let id = self.symbols.read(element, "id")?;
        let (label, position) = (label(element, "name"), position(element));
        self.graphics.names.extend(name_offset(element).map(|offset| (id, offset)));
        Ok(PnmlNode { id, label, position, page, span: element.span(), colours: None })
    }

    pub(super) fn place(&mut self, element: XmlElement<'_, 'a>, page: usize) -> Parsed<()> {
        let mut node = self.node(element, page)?;
        limits::check_nodes(self.places.len() + 1, "places", &node.span)?;
        node.colours = self.high_level.read_type(element)?;
        let tokens = Inscription {
            plain: self.counts.read(element, &TOKENS, &mut self.ledger)?,
            term: self.high_level.read_term(element, "hlinitialMarking")?,
        };
        // It only suggests a target, so one that is no count is passed over.
        for name in ["finalMarking", "finalmarking"] {
            let count = label(element, name).and_then(|count| count.parse().ok());
            self.final_marking.extend(count.map(|count| (node.id, count)));
        }
        // PIPE writes 0 for "no capacity".
        let capacity =
            self.counts.read(element, &["capacity"], &mut self.ledger)?.filter(|&n| n > 0);
        if label(element, "invariant").is_some_and(|invariant| !invariant.contains("inf")) {
            self.ledger.ignore(TIMING, element);
        }
        self.colour_timing(element, "colorinvariant");
        self.places.push(ListedPlace { node, tokens, capacity });
        Ok(())
    }

    /// TAPAAL's times for the tokens of one colour.
    pub(super) fn colour_timing(&mut self, element: XmlElement, name: &str) {
        for constraint in element.all(name) {
            constraint.read_whole();
            self.ledger.ignore(TIMING, element);
        }
    }

    pub(super) fn transition(&mut self, element: XmlElement<'_, 'a>, page: usize) -> Parsed<()> {
        let mut node = self.node(element, page)?;
        limits::check_nodes(self.transitions.len() + 1, "transitions", &node.span)?;
        let has_only_a_name = element.attribute_count() == 1
            && element.children().all(|child| child.is("name") || child.is("graphics"));
        if !has_only_a_name {
            self.transition_kind(element)?;
            self.restrictions(element);
            node.colours = self.high_level.read_term(element, "condition")?;
            if let Some(second) = element.all("condition").nth(1) {
                return Err(
                    Diagnostic::error("a transition has one <condition>").at(&second.span())
                );
            }
            self.transition_tools(element, node.id);
        }
        self.transitions.push(node);
        // Tools give a transition without a priority one of these two.
        let is_raised = self.priority.as_ref().is_some_and(|rank| !["0", "1"].contains(&&**rank));
        if is_raised && self.ranked < self.transitions.len() {
            self.ledger.ignore("priorities", element);
        }
        Ok(())
    }

    fn transition_kind(&mut self, element: XmlElement) -> Parsed<()> {
        let Some(kind) = label(element, "type").map(|kind| kind.to_ascii_lowercase()) else {
            return Ok(());
        };
        let id = element.attribute("id").unwrap_or_default();
        if ["xor", "or"].contains(&&*kind) {
            let message =
                format!("the {} node {} is not supported", kind.to_ascii_uppercase(), quoted(&id));
            let help = "it takes from one input and gives to one output; draw a transition for each such pair";
            return Err(Diagnostic::unsupported(message).at(&element.span()).help(help));
        }
        if TIMED_KINDS.contains(&&*kind) {
            self.ledger.ignore(TIMING, element);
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
            self.ledger.ignore(TIMING, element);
        }
        if let Some(priority) = label(element, "priority") {
            self.note_priority(priority, element);
        }
        if label(element, "guard").is_some_and(|guard| guard != "true") {
            self.ledger.ignore("data guards", element);
        }
    }

    pub(super) fn note_priority(&mut self, priority: Cow<'a, str>, element: XmlElement) {
        self.ranked += 1;
        if *self.priority.get_or_insert_with(|| priority.clone()) != priority {
            self.ledger.ignore("priorities", element);
        }
    }

    pub(super) fn reference(&mut self, element: XmlElement<'_, 'a>) -> Parsed<()> {
        let (id, span) = (self.symbols.read(element, "id")?, element.span());
        if self.counts.read(element, &TOKENS, &mut self.ledger)?.is_some_and(|tokens| tokens > 0) {
            let name = quoted(self.symbols.text(id));
            return Err(
                Diagnostic::error(format!("the reference {name} has tokens of its own")).at(&span)
            );
        }
        let to = self.symbols.read(element, "ref")?;
        self.references.push(Reference { id, to, is_place: element.is("referencePlace"), span });
        Ok(())
    }
}
