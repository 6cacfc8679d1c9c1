//! How each fate looks on a card.

use super::{Above, Fate, Status};
use crate::report::diagram::Paint;

const GREY: u32 = 0x565f70;

const fn solid(class: &'static str, word: &'static str, sign: &'static str, colour: u32) -> Paint {
    Paint { class, word, meaning: None, sign, colour, is_dashed: false }
}

const fn dashed(paint: Paint) -> Paint {
    Paint { is_dashed: true, ..paint }
}

const fn of(status: Status, colour: u32) -> Paint {
    solid(status.class(), status.word(), status.sign(), colour)
}

static ADDED: Paint = of(Status::Added, 0x0a7045);
static IN_BASIS: Paint = of(Status::InBasis, 0x3451c6);
static PRUNED: Paint = of(Status::Pruned, 0xbb2a2f);
static DEFERRED: Paint = dashed(of(Status::Deferred, 0x845a00));
static REMOVED: Paint = of(Status::Removed, GREY);
static CANDIDATE: Paint = solid("candidate", "candidate", "?", 0x1c2230);
static REDUNDANT: Paint = Paint {
    meaning: Some("It has at least the tokens of a marking already met, so it is dropped at once."),
    ..dashed(solid("redundant", "nothing new", "≥", GREY))
};
static SPARED: Paint = Paint {
    meaning: Some(
        "A search without pruning adds this marking too, though the start never gets there.",
    ),
    ..dashed(solid("unvisited", "spared", "◇", GREY))
};

/// In the order of the key.
pub static PAINTS: [&Paint; 8] =
    [&CANDIDATE, &ADDED, &IN_BASIS, &REMOVED, &DEFERRED, &PRUNED, &SPARED, &REDUNDANT];

pub fn paint(fate: Fate) -> &'static Paint {
    match fate {
        Fate::Candidate => &CANDIDATE,
        Fate::Decided(Status::Added) => &ADDED,
        Fate::Decided(Status::InBasis) => &IN_BASIS,
        Fate::Decided(Status::Pruned) => &PRUNED,
        Fate::Decided(Status::Deferred) => &DEFERRED,
        Fate::Decided(Status::Removed) => &REMOVED,
        Fate::Redundant(_) => &REDUNDANT,
        Fate::Spared => &SPARED,
    }
}

pub fn note(above: Above) -> &'static str {
    match above {
        Above::Basis => "above the basis",
        Above::Pruned => "above a dead end",
        Above::Candidate => "above another",
    }
}
