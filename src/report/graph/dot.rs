//! A graph for Graphviz. Names are escaped, so they stay text.

use super::Portrait;
use super::cards::spell;
use crate::explore::MarkingId;
use crate::net::Notation;
use crate::report::diagram::{Drawable, in_reading_order};
use crate::report::words;

/// For a string in quotes.
pub fn escaped(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(char::is_control, " ")
}

impl Portrait<'_> {
    /// Every node that has been found, however many there are.
    pub fn dot(&self) -> String {
        let mut dot = String::from("digraph {\n  node [shape=box, style=rounded];\n");
        if self.notation == Notation::Vectors {
            dot +=
                &format!("  label=\"Vectors list {}\";\n", escaped(&words::vector_order(self.net)));
        }
        for node in MarkingId::first(self.count()) {
            let (paint, note) = self.look(node);
            let marking = in_reading_order(&self.listing.node(node).marking, self.lanes);
            let marking = escaped(&spell(self.net, &marking, self.notation));
            let note = note.map_or(String::new(), |note| format!("\\n{note}"));
            let style = if paint.is_dashed { ", style=\"rounded,dashed\"" } else { "" };
            let colour = paint.colour;
            dot += &format!(
                "  n{node} [label=\"{marking}{note}\", color=\"#{colour:06x}\"{style}];\n"
            );
            for edge in self.edges(node) {
                let name = escaped(self.net.transition(edge.transition).name.shown());
                dot += &format!("  n{node} -> n{} [label=\"{name}\"];\n", edge.to);
            }
        }
        dot + "}\n"
    }
}
