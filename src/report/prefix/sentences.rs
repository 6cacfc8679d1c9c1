//! What a prefix shows, in words.

use crate::explore::prefix::{MOST_TOKENS, Prefix, Refusal};
use crate::limits::Stop;
use crate::net::{Net, PlaceId, SpecialArc, TransitionId};
use crate::report::words::{self, count};

/// `5 events, 9 conditions and 1 cut-off`.
pub fn extent(prefix: &Prefix) -> String {
    format!(
        "{}, {} and {}",
        count(prefix.events().len(), "event"),
        count(prefix.conditions().len(), "condition"),
        count(prefix.cutoff_count(), "cut-off")
    )
}

/// Why a prefix was left open, where the places `unbounded` are known to be so.
pub fn open_reason(net: &Net, unbounded: &[PlaceId], stop: &Stop) -> String {
    if unbounded.is_empty() {
        return stop.to_string();
    }
    let places = words::places(net, unbounded);
    let endless = format!("the net is unbounded in {places}, so no finite prefix is complete");
    if *stop == Stop::Unbounded { endless } else { format!("{stop}; {endless}") }
}

/// The prefix's size, with the reason if it is open.
pub fn conclusion(prefix: &Prefix, open_reason: Option<&str>) -> String {
    match open_reason {
        None => format!("The prefix is complete, with {}.", extent(prefix)),
        Some(reason) => format!("The prefix is open, with {}: {reason}.", extent(prefix)),
    }
}

/// Why a net has no prefix, and what can be done about it.
pub fn refusal(net: &Net, refusal: Refusal) -> (String, &'static str) {
    let place = |place: PlaceId| net.place(place).shown();
    let transition = |id: TransitionId| net.transition(id).name.shown();
    match refusal {
        Refusal::OpenStart(open) => (
            format!("a prefix needs one start, but {} starts with \"at least\"", place(open)),
            "give it an exact number of tokens",
        ),
        Refusal::SpecialArc(id, arc) => {
            let (kind, help) = match arc {
                SpecialArc::Inhibitor(..) => {
                    ("an inhibitor arc from", "give the place a capacity, or use the graph")
                }
                SpecialArc::Reset(_) => ("a reset arc on", "use the graph"),
                SpecialArc::Move(..) => ("a move (transfer arc) from", "use the graph"),
            };
            let (id, source) = (transition(id), place(arc.source()));
            (format!("a prefix needs ordinary arcs, but {id} has {kind} {source}"), help)
        }
        Refusal::TooManyTokens(giver) => {
            let has =
                giver.map_or("the start has".into(), |id| format!("{} gives", transition(id)));
            let message =
                format!("a prefix has a condition for each token, and {has} over {MOST_TOKENS}");
            (message, "use the graph")
        }
    }
}
