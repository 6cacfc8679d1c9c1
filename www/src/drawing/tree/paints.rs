//! How each fate looks on a card.

use crate::drawing::diagram::Paint;
use crate::state::{Above, Fate, Status};

const GREY: u32 = 0x565f70;

const fn solid(
    class: &'static str,
    word: &'static str,
    signs: [&'static str; 2],
    colour: u32,
) -> Paint {
    Paint { class, word, sign: signs[0], math: signs[1], colour, is_dashed: false }
}

const fn dashed(paint: Paint) -> Paint {
    Paint { is_dashed: true, ..paint }
}

const fn of(status: Status, math: &'static str, colour: u32) -> Paint {
    solid(status.class(), status.word(), [status.sign(), math], colour)
}

static ADDED: Paint = of(Status::Added, "\\oplus", 0x0a7045);
static IN_BASIS: Paint = of(Status::InBasis, "\\bullet", 0x3451c6);
static PRUNED: Paint = of(Status::Pruned, "\\times", 0xbb2a2f);
static DEFERRED: Paint = dashed(of(Status::Deferred, "\\triangle", 0x845a00));
static REMOVED: Paint = of(Status::Removed, "\\circ", GREY);
static CANDIDATE: Paint = solid("candidate", "candidate", ["?", "?"], 0x1c2230);
static REDUNDANT: Paint = dashed(solid("redundant", "nothing new", ["≥", "\\geq"], GREY));
static SPARED: Paint = dashed(solid("unvisited", "spared", ["◇", "\\diamond"], GREY));
pub static FOLD: Paint = dashed(solid("fold", "folded", ["…", "\\cdots"], GREY));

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
