//! The graph, with each marking painted by whether it is in the watched set.

use super::Watching;
use crate::explore::MarkingId;
use crate::report::diagram::{Card, Drawable, Medium, Paint, in_reading_order};
use crate::report::graph::Portrait;
use crate::report::graph::cards::{paint, spell};
use crate::report::words;

static HOLDS: Paint = paint("holding", "true", "■", 0x087483, "The watched formula is true here.");
static FAILS: Paint =
    paint("removed", "false", "○", 0x565f70, "The watched formula is false here.");
static INSIDE: Paint = paint("holding", "in the set", "■", 0x087483, "So far, it is in the set.");
static OUTSIDE: Paint = paint("removed", "outside", "○", 0x565f70, "So far, it is not in the set.");
static JOINS: Paint =
    paint("added", "joined", "⊕", 0x0a7045, "This round has put it into the set.");
static DROPS_OUT: Paint =
    paint("pruned", "dropped out", "✕", 0xbb2a2f, "This round has taken it out of the set.");
static PAINTS: [&Paint; 6] = [&HOLDS, &FAILS, &INSIDE, &JOINS, &DROPS_OUT, &OUTSIDE];

/// A card keeps its words from round to round, so that nothing moves.
pub struct LabelledPortrait<'a> {
    pub portrait: Portrait<'a>,
    pub watching: Watching<'a>,
    /// The run that answers "why?".
    pub run: &'a [MarkingId],
}

impl Drawable for LabelledPortrait<'_> {
    fn count(&self) -> usize {
        self.portrait.count()
    }

    fn layer(&self, node: usize) -> usize {
        self.portrait.layer(node)
    }

    fn paint(&self, node: usize) -> &'static Paint {
        let (part, node) = (self.watching.shown(), MarkingId(node as u32));
        let Some(round) = self.watching.round_under_way() else {
            return if part.holds[node] { &HOLDS } else { &FAILS };
        };
        match (part.has_after(round.saturating_sub(1), node), part.has_after(round, node)) {
            (true, true) => &INSIDE,
            (false, true) => &JOINS,
            (true, false) => &DROPS_OUT,
            (false, false) => &OUTSIDE,
        }
    }

    fn links(&self, node: usize, medium: Medium) -> Vec<(usize, String)> {
        self.portrait.links(node, medium)
    }

    fn card(&self, node: usize, medium: Medium, wrap: f64) -> Card {
        let Portrait { net, listing, notation, lanes, .. } = self.portrait;
        let Card { key, lines, .. } = self.portrait.card(node, medium, wrap);
        let (vertex, paint) = (&listing.nodes[node], self.paint(node));
        let enabled: Vec<_> = vertex.edges.iter().map(|edge| edge.transition).collect();
        let description = format!(
            "{}: {}; {} can fire",
            spell(net, &in_reading_order(&vertex.marking, lanes), notation),
            paint.word,
            words::transitions(net, &enabled)
        );
        Card { description, ..Card::new(key, paint, lines, enabled.is_empty().then_some("dead")) }
    }

    /// The way to a marking has no bearing on what holds there, and must not be taken for the run.
    fn origin(&self, _: usize) -> Option<(usize, &str)> {
        None
    }

    fn run(&self) -> Vec<usize> {
        self.run.iter().map(|node| node.index()).collect()
    }

    fn paints(&self) -> &'static [&'static Paint] {
        &PAINTS
    }

    fn layer_words(&self) -> [&'static str; 2] {
        self.portrait.layer_words()
    }

    fn vector_order(&self) -> Option<String> {
        self.portrait.vector_order()
    }
}
