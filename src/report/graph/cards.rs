//! What the card of a node says, and how it looks.

use super::Vertex;
use crate::explore::Truth;
use crate::net::{Count, Entry, Net, Notation};
use crate::report::diagram::Paint;
use crate::report::words;
use crate::upward::OMEGA;

pub(super) const fn paint(
    class: &'static str,
    word: &'static str,
    sign: &'static str,
    colour: u32,
    meaning: &'static str,
) -> Paint {
    Paint { class, word, meaning: Some(meaning), sign, colour, is_dashed: false }
}

static EXPLORED: Paint =
    paint("candidate", "explored", "●", 0x1c2230, "All that can fire here has its arrow.");
static WAITING: Paint = Paint {
    is_dashed: true,
    ..paint("waiting", "waiting", "○", 0x565f70, "It is found, but nothing is fired from it yet.")
};
static NEW: Paint = paint("added", "new", "⊕", 0x0a7045, "The last step found it.");
static IN_TARGET: Paint =
    paint("basis", "target", "★", 0x3451c6, "The net can get here, and meet the target.");
static DEADLOCK: Paint = paint("pruned", "deadlock", "✕", 0xbb2a2f, "Nothing can fire here.");
static END: Paint = paint(
    "added",
    "proper end",
    "✓",
    0x0a7045,
    "The workflow is done, and has left no token behind.",
);
static DOUBTFUL: Paint = Paint {
    is_dashed: true,
    ..paint("deferred", "depends on ω", "?", 0x845a00, "An ω does not say which counts are met.")
};

/// In the order of the key.
pub static PAINTS: [&Paint; 7] =
    [&EXPLORED, &NEW, &WAITING, &IN_TARGET, &END, &DEADLOCK, &DOUBTFUL];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NodeStage {
    New,
    Waiting,
    Explored,
}

/// A card's paint, and its note.
pub(super) fn look(stage: NodeStage, vertex: &Vertex) -> (&'static Paint, Option<&'static str>) {
    let is_dead = if stage == NodeStage::Explored { vertex.is_dead } else { Truth::No };
    let (paint, note) = match (vertex.is_in_target, is_dead, stage) {
        (Truth::Yes, ..) if vertex.is_end => (&IN_TARGET, "target, proper end"),
        _ if vertex.is_end => (&END, "proper end"),
        (Truth::Yes, Truth::Yes, _) => (&IN_TARGET, "target, deadlock"),
        (Truth::Yes, Truth::Perhaps, _) => (&IN_TARGET, "target, deadlock?"),
        (Truth::Yes, Truth::No, _) => (&IN_TARGET, "target"),
        (Truth::Perhaps, Truth::Yes, _) => (&DEADLOCK, "deadlock, target?"),
        (Truth::No, Truth::Yes, _) => (&DEADLOCK, "deadlock"),
        (Truth::Perhaps, Truth::Perhaps, _) => (&DOUBTFUL, "target? deadlock?"),
        (Truth::Perhaps, Truth::No, _) => (&DOUBTFUL, "target?"),
        (Truth::No, Truth::Perhaps, _) => (&DOUBTFUL, "deadlock?"),
        (.., NodeStage::New) => return (&NEW, None),
        (.., NodeStage::Waiting) => return (&WAITING, None),
        (.., NodeStage::Explored) => return (&EXPLORED, None),
    };
    (paint, Some(note))
}

/// `p1 + ω p3` or `(1, 0, ω)`, with nothing left out.
pub fn spell(net: &Net, marking: &[Entry], notation: Notation) -> String {
    let count = |count: Count| if count == OMEGA { "ω".to_owned() } else { count.to_string() };
    if notation == Notation::Vectors {
        return words::tuple(net, &|place| count(words::count_in(marking, place)));
    }
    let terms: Vec<_> = marking.iter().map(|&(place, held)| (place, count(held))).collect();
    words::sum(net, &terms, usize::MAX)
}
