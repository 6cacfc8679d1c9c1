//! A graph as a diagram: all of a small one, and of a large one the neighbourhood of one node.

use super::Listing;
use super::cards::{self, PAINTS, Stage, spell};
use super::routing::{self, Link};
use crate::net::{Marking, Net, Notation};
use crate::report::diagram::{Card, Diagram, Paint, wrapped};
use crate::report::words;
use crate::search::Edge;

/// With more nodes than this, nobody follows the arrows on a screen.
const MOST_ON_PAGE: usize = 40;
/// And with more than this, a file is no use either.
pub const MOST_IN_FILE: usize = 300;
const NEIGHBOURHOOD: usize = 16;
/// A neighbourhood begins so many edges before its centre.
const ANCESTORS: usize = 2;
/// The width of a marking's lines, in em. A vector is read at a glance only on one line.
const SUM_WRAP: f64 = 7.5;
const VECTOR_WRAP: f64 = 18.0;
/// On the page, terms that all cards have in common are left out if there are more than this.
const MOST_COMMON_TERMS: usize = 6;
/// On the page, an arrow names so many of its transitions.
const MOST_NAMES: usize = 3;

/// A graph as it stands after some steps.
#[derive(Clone, Copy)]
pub struct Portrait<'a> {
    pub net: &'a Net,
    pub listing: &'a Listing,
    pub steps: usize,
    pub notation: Notation,
    /// The node that a neighbourhood is drawn around.
    pub centre: u32,
}

#[derive(Default)]
pub struct Picture {
    pub diagram: Diagram,
    /// The node of each card.
    pub nodes: Vec<u32>,
    /// The terms that each card has and leaves out.
    pub common: Marking,
}

#[derive(Clone, Copy, PartialEq)]
enum Medium {
    /// The way to this node is lit.
    Page(Option<u32>),
    /// Nothing is shortened.
    File,
}

impl Picture {
    /// The kinds of card that it has, for a key.
    pub fn paints(&self) -> impl Iterator<Item = &'static Paint> {
        PAINTS.into_iter().filter(|paint| self.diagram.cards.iter().any(|it| it.paint == *paint))
    }
}

impl Portrait<'_> {
    /// The way from the start to `lit` stands out.
    pub fn page(&self, lit: Option<u32>) -> Picture {
        self.draw(Medium::Page(lit))
    }

    /// With a key, and whatever else it takes to stand alone.
    pub fn file(&self) -> Diagram {
        let (picture, found) = (self.draw(Medium::File), self.listing.found_by(self.steps));
        let key: Vec<String> =
            picture.paints().map(|it| format!("{} {}", it.sign, it.word)).collect();
        let mut diagram = picture.diagram;
        diagram.add_caption(&key.join(", "));
        if self.notation == Notation::Vectors {
            diagram.add_caption(&format!("Vectors list {}", words::vector_order(self.net)));
        }
        if picture.nodes.len() < found {
            diagram
                .add_caption(&format!("Only {} of {found} nodes are drawn", picture.nodes.len()));
        }
        diagram
    }

    pub(super) fn edges(&self, node: u32) -> &[Edge] {
        if (node as usize) < self.steps { &self.listing.node(node).edges } else { &[] }
    }

    pub(super) fn look(&self, node: u32) -> (&'static Paint, Option<&'static str>) {
        let vertex = self.listing.node(node);
        let stage = if (node as usize) < self.steps.min(self.listing.steps) {
            Stage::Explored
        } else if self.listing.found_at(node) == self.steps {
            Stage::New
        } else {
            Stage::Waiting
        };
        let (paint, note) = cards::look(stage, vertex.is_in_target, vertex.is_dead);
        (paint, note.or((node == 0).then_some("start")))
    }

    /// The first of them leads to all the others.
    fn nodes(&self, medium: Medium) -> Vec<u32> {
        let found = self.listing.found_by(self.steps);
        if found <= if medium == Medium::File { MOST_IN_FILE } else { MOST_ON_PAGE } {
            return (0..found as u32).collect();
        }
        let way = self.listing.way_to(self.centre);
        let before = &way[way.len().saturating_sub(ANCESTORS)..];
        let mut nodes: Vec<u32> = before.iter().map(|edge| edge.0).chain([self.centre]).collect();
        // What follows the centre comes first, and its siblings get the room that is left.
        for first in [before.len(), 0] {
            let mut next = first;
            while let Some(&node) = nodes.get(next) {
                for edge in self.edges(node) {
                    if nodes.len() < NEIGHBOURHOOD && !nodes.contains(&edge.to) {
                        nodes.push(edge.to);
                    }
                }
                next += 1;
            }
        }
        nodes
    }

    fn common(&self, nodes: &[u32], medium: Medium) -> Marking {
        let marking = |node: &u32| &self.listing.node(*node).marking;
        let first = marking(&nodes[0]);
        let common =
            first.restricted(|p| nodes.iter().all(|it| marking(it).count(p) == first.count(p)));
        let may_shorten =
            medium != Medium::File && self.notation == Notation::Sums && nodes.len() > 1;
        if may_shorten && common.len() > MOST_COMMON_TERMS { common } else { Marking::default() }
    }

    fn card(&self, node: u32, common: &Marking, is_cut: bool) -> Card {
        let own = self.listing.node(node).marking.restricted(|place| common.count(place) == 0);
        let text = match (common.is_empty(), own.is_empty()) {
            (true, _) => spell(self.net, &own, self.notation),
            (false, true) => "…".into(),
            (false, false) => spell(self.net, &own, self.notation) + " + …",
        };
        let (paint, note) = self.look(node);
        let note = note.or(is_cut.then_some("more arrows…"));
        let wrap = if self.notation == Notation::Sums { SUM_WRAP } else { VECTOR_WRAP };
        let mut card = Card::new(format!("n{node}"), paint, wrapped(&text, wrap), note);
        card.description = format!("{text}: {}", note.unwrap_or(paint.word));
        if !self.edges(node).is_empty() {
            let enabled: Vec<_> = self.edges(node).iter().map(|edge| edge.transition).collect();
            card.description += &format!("; {} can fire", words::transitions(self.net, &enabled));
        }
        card
    }

    /// One name for all the edges between two nodes.
    fn label(&self, from: u32, to: u32, medium: Medium) -> Option<String> {
        let parallel = self.edges(from).iter().filter(|edge| edge.to == to);
        let names: Vec<&str> =
            parallel.map(|edge| self.net.transition(edge.transition).name.shown()).collect();
        match names.len() {
            0 => None,
            all if all <= MOST_NAMES || medium == Medium::File => Some(names.join(", ")),
            all => Some(format!("{} and {} more", names[0], all - 1)),
        }
    }

    fn draw(&self, medium: Medium) -> Picture {
        let nodes = self.nodes(medium);
        let common = self.common(&nodes, medium);
        let mut lit = Vec::new();
        if let Medium::Page(Some(end)) = medium {
            lit.extend(self.listing.way_to(end).into_iter().map(|edge| edge.0).chain([end]));
        }
        let (mut cards, mut links) = (Vec::new(), Vec::new());
        for (from, &node) in nodes.iter().enumerate() {
            let is_cut = self.edges(node).iter().any(|edge| !nodes.contains(&edge.to));
            cards.push(self.card(node, &common, is_cut));
            for (to, &next) in nodes.iter().enumerate() {
                if let Some(label) = self.label(node, next, medium) {
                    let is_lit = lit.windows(2).any(|pair| pair == [node, next]);
                    links.push(Link { from, to, label, is_lit });
                }
            }
        }
        Picture { diagram: routing::place(cards, links), nodes, common }
    }
}
