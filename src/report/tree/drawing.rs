//! The tree of the search as something to draw, with a layer for each iteration.

use super::{Fate, Status, TreeNode, TreeNodeId, paints};
use crate::net::{Marking, Net, Notation, System};
use crate::report::diagram::{
    Card, Drawable, Medium, Paint, change, in_reading_order, text_width, wrapped,
};
use crate::report::words;
use crate::structure::Processes;
use std::borrow::Borrow;
use std::ops::Deref;
use std::rc::Rc;

/// On the page, a longer name of a transition loses its middle.
const LONGEST_LABEL: usize = 24;
/// A vector is read at a glance only on one line.
const VECTOR_WRAP: f64 = 18.0;

/// The page shares its net and markings, and the library borrows them.
pub struct TreeDrawing<S, M> {
    pub system: S,
    pub notation: Notation,
    pub nodes: Vec<TreeNode<M>>,
    /// With these, a marking reads in the order of the lanes.
    pub lanes: Option<Rc<Processes>>,
}

impl<S: Deref<Target: Borrow<System>>, M: Deref<Target = Marking>> TreeDrawing<S, M> {
    fn system(&self) -> &System {
        (*self.system).borrow()
    }

    fn net(&self) -> &Net {
        &self.system().net
    }

    /// The marking that a click on this node selects.
    pub fn selectable(&self, node: usize) -> Option<&Marking> {
        let entry = &self.nodes[node];
        matches!(entry.fate, Fate::Decided(_) | Fate::Spared).then_some(&*entry.marking)
    }

    pub fn node_of(&self, marking: &Marking) -> Option<usize> {
        (0..self.nodes.len()).rfind(|&node| self.selectable(node) == Some(marking))
    }

    /// Whether the search has kept it, and the start covers it.
    fn starts_a_run(&self, entry: &TreeNode<M>) -> bool {
        matches!(entry.fate, Fate::Decided(Status::Added | Status::InBasis))
            && self.system().starts_above(&entry.marking)
    }

    fn spell(&self, marking: &Marking, medium: Medium) -> String {
        let marking = &in_reading_order(marking, self.lanes.as_deref());
        match (self.notation, medium) {
            (Notation::Vectors, _) => words::vector(self.net(), marking),
            (_, Medium::Page) => words::short_sum(self.net(), marking),
            (_, Medium::File) => words::marking(self.net(), marking),
        }
    }
}

impl<S: Deref<Target: Borrow<System>>, M: Deref<Target = Marking>> Drawable for TreeDrawing<S, M> {
    fn count(&self) -> usize {
        self.nodes.len()
    }

    fn layer(&self, node: usize) -> usize {
        self.nodes[node].iteration
    }

    fn paint(&self, node: usize) -> &'static Paint {
        paints::paint(self.nodes[node].fate)
    }

    fn links(&self, node: usize, medium: Medium) -> Vec<(usize, String)> {
        let Some((parent, name)) = self.origin(node) else { return Vec::new() };
        let letters: Vec<char> = name.chars().collect();
        if letters.len() <= LONGEST_LABEL || medium == Medium::File {
            return vec![(parent, name.into())];
        }
        let (start, end) = (LONGEST_LABEL / 2, letters.len() - LONGEST_LABEL / 2 + 1);
        vec![(parent, letters[..start].iter().chain(&['…']).chain(&letters[end..]).collect())]
    }

    fn card(&self, node: usize, medium: Medium, wrap: f64) -> Card {
        let (entry, paint, origin) = (&self.nodes[node], self.paint(node), self.origin(node));
        let parent = origin.map(|(parent, _)| &*self.nodes[parent].marking);
        let note = match entry.fate {
            Fate::Redundant(above) => Some(paints::note(above)),
            _ => self.starts_a_run(entry).then_some("the start covers it"),
        };
        let whole = self.spell(&entry.marking, medium);
        // Beside a note, a narrower marking would only make the card taller.
        let wrap = wrap.max(note.map_or(0.0, text_width));
        let lines = match (self.notation, medium) {
            (Notation::Vectors, _) => wrapped(&whole, VECTOR_WRAP),
            (_, Medium::File) => wrapped(&whole, wrap),
            _ => {
                let change = change(self.net(), &entry.marking, parent);
                wrapped(change.as_ref().unwrap_or(&whole), wrap)
            }
        };
        let mut card = Card::new(key(entry.id), paint, lines, note);
        card.description = format!("{whole}: {}", note.unwrap_or(paint.word));
        if let Some(((_, name), parent)) = origin.zip(parent) {
            card.description += &format!("; {name} leads to {}", self.spell(parent, medium));
        }
        card
    }

    fn origin(&self, node: usize) -> Option<(usize, &str)> {
        let (parent, transition) = self.nodes[node].parent?;
        Some((parent, self.net().transition(transition).name.shown()))
    }

    fn run(&self) -> Vec<usize> {
        let start = self.nodes.iter().position(|entry| self.starts_a_run(entry));
        std::iter::successors(start, |&node| Some(self.origin(node)?.0)).collect()
    }

    fn paints(&self) -> &'static [&'static Paint] {
        &paints::PAINTS
    }

    fn layer_words(&self) -> [&'static str; 2] {
        ["target", "iteration"]
    }

    fn vector_order(&self) -> Option<String> {
        (self.notation == Notation::Vectors).then(|| words::vector_order(self.net()))
    }
}

fn key(id: TreeNodeId) -> String {
    match id {
        TreeNodeId::Met(id) => format!("m{id}"),
        TreeNodeId::Spared(id) => format!("s{id}"),
        TreeNodeId::Redundant { parent, transition } => format!("r{parent}-{}", transition.0),
    }
}
