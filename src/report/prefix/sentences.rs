//! What a prefix shows, in words.

use crate::explore::prefix::{
    Candidate, Companion, Criterion, EventId, Level, MOST_TOKENS, Prefix, Rank, Refusal,
};
use crate::limits::Stop;
use crate::net::{Net, PlaceId, SpecialArc, TransitionId};
use crate::report::words::{self, count};

/// `e1`, for the first.
pub fn event_name(event: EventId) -> String {
    format!("e{}", event.0 + 1)
}

pub fn companion_name(companion: Companion) -> String {
    match companion {
        Companion::Start => "the start".into(),
        Companion::Event(event) => event_name(event),
    }
}

/// `enter after e1, e3`: its transition, and the events that give what it takes.
pub fn candidate_name(net: &Net, prefix: &Prefix, candidate: &Candidate) -> String {
    let causes: Vec<String> = prefix.causes_of(candidate).map(event_name).collect();
    let name = net.transition(candidate.transition).name.shown();
    match causes.is_empty() {
        true => name.into(),
        false => format!("{name} after {}", words::list(causes.iter().map(String::as_str))),
    }
}

/// Why the first of some candidates, which are in their order, is added before the others.
pub fn why_next(
    net: &Net,
    prefix: &Prefix,
    candidates: &[Candidate],
    finest: Criterion,
) -> Option<String> {
    let (first, name) = (candidates.first()?, |candidate| candidate_name(net, prefix, candidate));
    let Some(second) = candidates.get(1) else {
        return Some(format!("Next is {}, since there is no other.", name(first)));
    };
    let (own, other) = (Rank::of(prefix, first), Rank::of(prefix, second));
    let rival = if name(first) == name(second) { "another like it".into() } else { name(second) };
    let reason = match own.differs_by(&other, finest) {
        Some(Criterion::Size) => "Its local configuration is the smallest.".into(),
        Some(Criterion::Parikh) if own.size == 1 => {
            format!("It ties with {rival} in size, and its transition comes first in the net.")
        }
        Some(Criterion::Parikh) => {
            let (&more, _) = own.word.iter().zip(&other.word).find(|(own, other)| own != other)?;
            format!(
                "It ties with {rival} in size. But its local configuration has more of {}, the \
                 first transition in which the two differ.",
                net.transition(more).name.shown()
            )
        }
        Some(Criterion::Foata) => {
            let mut levels = own.foata.iter().zip(&other.foata).enumerate();
            let (level, (own, other)) = levels.find(|(_, (own, other))| own != other)?;
            let spell = |level: &Level| words::transitions(net, &level.transitions);
            format!(
                "It has the same transitions before it as {rival}, so the Foata normal form \
                 decides: in level {}, ({}) comes before ({}).",
                level + 1,
                spell(own),
                spell(other)
            )
        }
        None => format!("It ties with {rival}, so either could be."),
    };
    Some(format!("Next is {}. {reason}", name(first)))
}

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
