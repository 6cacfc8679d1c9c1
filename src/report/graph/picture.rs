//! A graph as something to draw, with a layer for each distance from the start.

use super::Listing;
use super::cards::{self, NodeStage, PAINTS, spell};
use crate::explore::{Arrival, Edge, MarkingId, Truth};
use crate::net::{Net, Notation};
use crate::report::diagram::{Card, Drawable, Medium, Paint, change, in_reading_order, wrapped};
use crate::report::words;
use crate::structure::Processes;

/// A vector is read at a glance only on one line.
const VECTOR_WRAP: f64 = 18.0;
/// On the page, an arrow names so many of its transitions.
const MOST_NAMES: usize = 3;
const MOST_NODES_WITH_NOTES: usize = 8;

/// A graph as it stands after some steps.
#[derive(Clone, Copy)]
pub struct Portrait<'a> {
    pub net: &'a Net,
    pub listing: &'a Listing,
    pub steps: usize,
    pub notation: Notation,
    /// With these, a marking reads in the order of the lanes.
    pub lanes: Option<&'a Processes>,
}

impl Portrait<'_> {
    pub(super) fn edges(&self, node: MarkingId) -> &[Edge] {
        if node.index() < self.steps { &self.listing.node(node).edges } else { &[] }
    }

    pub(super) fn look(&self, node: MarkingId) -> (&'static Paint, Option<&'static str>) {
        let stage = if node.index() < self.steps.min(self.listing.steps) {
            NodeStage::Explored
        } else if self.listing.found_at(node) == self.steps {
            NodeStage::New
        } else {
            NodeStage::Waiting
        };
        cards::look(stage, self.listing.node(node))
    }
}

impl Drawable for Portrait<'_> {
    fn count(&self) -> usize {
        self.listing.found_by(self.steps)
    }

    fn layer(&self, node: usize) -> usize {
        self.listing.nodes[node].depth
    }

    fn paint(&self, node: usize) -> &'static Paint {
        self.look(MarkingId(node as u32)).0
    }

    /// One arrow stands for all the edges between two nodes.
    fn links(&self, node: usize, medium: Medium) -> Vec<(usize, String)> {
        let mut links: Vec<(usize, Vec<&str>)> = Vec::new();
        for edge in self.edges(MarkingId(node as u32)) {
            let (to, name) = (edge.to.index(), self.net.transition(edge.transition).name.shown());
            match links.iter_mut().find(|(end, _)| *end == to) {
                Some((_, names)) => names.push(name),
                None => links.push((to, vec![name])),
            }
        }
        let label = |names: Vec<&str>| match names.len() {
            all if all <= MOST_NAMES || medium == Medium::File => names.join(", "),
            all => format!("{} and {} more", names[0], all - 1),
        };
        links.into_iter().map(|(to, names)| (to, label(names))).collect()
    }

    fn card(&self, node: usize, medium: Medium, wrap: f64) -> Card {
        let (marking, (paint, note)) =
            (&self.listing.nodes[node].marking, self.look(MarkingId(node as u32)));
        let whole = spell(self.net, &in_reading_order(marking, self.lanes), self.notation);
        let origin = self.origin(node).map(|(parent, _)| &self.listing.nodes[parent].marking);
        let lines = match (self.notation, medium) {
            (Notation::Vectors, _) => wrapped(&whole, VECTOR_WRAP),
            (_, Medium::File) => wrapped(&whole, wrap),
            _ => wrapped(change(self.net, marking, origin).as_ref().unwrap_or(&whole), wrap),
        };
        // The key says the same, and in a long graph the line is better spent.
        let is_in_key = medium != Medium::File
            && self.listing.nodes.len() > MOST_NODES_WITH_NOTES
            && note == Some(paint.word);
        let mut card = Card::new(format!("n{node}"), paint, lines, note.filter(|_| !is_in_key));
        card.description = format!("{whole}: {}", note.unwrap_or(paint.word));
        let enabled: Vec<_> =
            self.edges(MarkingId(node as u32)).iter().map(|edge| edge.transition).collect();
        if !enabled.is_empty() {
            card.description += &format!("; {} can fire", words::transitions(self.net, &enabled));
        }
        card
    }

    fn origin(&self, node: usize) -> Option<(usize, &str)> {
        let Arrival { parent, transition } = self.listing.nodes[node].arrival?;
        Some((parent.index(), self.net.transition(transition).name.shown()))
    }

    /// The search is breadth-first, so the first node in the target has a shortest way.
    fn run(&self) -> Vec<usize> {
        let found = &self.listing.nodes[..self.count()];
        let end = found.iter().position(|vertex| vertex.is_in_target == Truth::Yes);
        let mut run: Vec<usize> =
            std::iter::successors(end, |&node| Some(self.origin(node)?.0)).collect();
        run.reverse();
        run
    }

    fn paints(&self) -> &'static [&'static Paint] {
        &PAINTS
    }

    fn layer_words(&self) -> [&'static str; 2] {
        ["start", "firings from the start"]
    }

    fn vector_order(&self) -> Option<String> {
        (self.notation == Notation::Vectors).then(|| words::vector_order(self.net))
    }
}
