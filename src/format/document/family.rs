//! What is known of a net that was unfolded, from a text with loops or from a coloured net.

use crate::format::{Document, Names, Parameter, Parsed, petri};
use crate::net::{Node, Point};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Unfolded {
    pub parameters: Vec<Parameter>,
    /// For each place, and then for each transition: where the part of the file starts that made it.
    pub origins: Vec<u32>,
    /// Where the file draws a coloured node, by its origin.
    pub positions: Vec<(u32, Point)>,
    /// An index is taken modulo something.
    pub wraps_round: bool,
    /// What the file's own start cannot lead to was left out, so the net fits no other start.
    pub is_cut_to_start: bool,
}

impl Document {
    pub fn parameters(&self) -> &[Parameter] {
        self.unfolded.as_ref().map_or(&[], |unfolded| &unfolded.parameters)
    }

    /// Reads a line that may use the parameters.
    pub(super) fn with_values<T>(
        &self,
        line: &str,
        kind: petri::LineKind,
        names: &Names,
        read: fn(&str, &Names) -> Parsed<T>,
    ) -> Parsed<T> {
        petri::with_values(line, kind, self.parameters(), &|name| names.has_place(name), |line| {
            read(line, names)
        })
    }

    /// A target with the parameters replaced by their values.
    pub fn written_out_target(&self, target: &str) -> Parsed<String> {
        let names = Names::new(&self.system.net);
        self.with_values(target, petri::LineKind::Target, &names, |line, _| Ok(line.to_owned()))
    }

    /// Where the part of the file starts that made an unfolded node.
    pub fn origin(&self, node: Node) -> Option<usize> {
        let index = match node {
            Node::Place(place) => place.index(),
            Node::Transition(id) => self.system.initial.len() + id.index(),
        };
        Some(*self.unfolded.as_ref()?.origins.get(index)? as usize)
    }
}
