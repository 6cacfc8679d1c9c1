//! What a graph shows, in words.

use crate::certificate::Firing;
use crate::explore::Census;
use crate::limits::Stop;
use crate::net::{Net, PlaceId, TransitionId};
use crate::report::words::{self, count};

const MOST_FIRINGS_NAMED: usize = 16;

/// `5 nodes and 6 edges`.
pub fn extent(census: &Census) -> String {
    format!("{} and {}", count(census.nodes, "node"), count(census.edges, "edge"))
}

/// `dead_nodes` counts those in which nothing fires, as in `2 nodes`, if there are any.
pub fn on_deadlocks(dead_nodes: Option<String>) -> String {
    match dead_nodes {
        None => "In each node some transition fires, so the net cannot deadlock.".into(),
        Some(nodes) => format!("The net can deadlock: nothing fires in {nodes}."),
    }
}

/// The graph's size, and what it says of deadlocks. `stop` is why it is not complete.
pub fn conclusion(census: &Census, stop: Option<&Stop>) -> String {
    let (extent, is_complete) = (extent(census), census.is_complete());
    let size = match (stop, census.has_omega) {
        (_, true) if is_complete => format!("The coverability graph is complete, with {extent}."),
        (_, false) if is_complete => format!("The reachability graph is complete, with {extent}."),
        (Some(stop), _) => format!("The graph is not complete, with {extent}: {stop}."),
        (None, _) => format!("The graph has {extent} so far."),
    };
    let deadlocks = match (census.deadlocks, census.doubts) {
        (0, _) if !is_complete => String::new(),
        (0, 0) if census.has_omega => " In each node some transition fires whatever its ω's stand \
                                       for, so the net cannot deadlock."
            .into(),
        (0, 0) => format!(" {}", on_deadlocks(None)),
        (0, doubts) => format!(
            " It cannot tell whether the net can deadlock: in {}, all that fires needs an ω place.",
            count(doubts, "node")
        ),
        (dead, _) => format!(" {}", on_deadlocks(Some(count(dead, "node")))),
    };
    let no_omega = " Some node is above an ancestor and gets no ω, since a special arc counts the \
                    place that grew: the way there may not add the same again.";
    size + &deadlocks
        + if census.has_refused_omega && stop != Some(&Stop::Endless) { no_omega } else { "" }
}

/// Why `places` are ω: `body` leads from `ancestor`, which is spelled already, to above it.
pub fn omega_reason(
    net: &Net,
    places: &[PlaceId],
    ancestor: &str,
    body: &[TransitionId],
) -> String {
    let (names, mut budget) = (words::places(net, places), MOST_FIRINGS_NAMED);
    format!(
        "ω in {names}: firing {} leads from the ancestor {ancestor} to more tokens in {names}, \
         and fewer nowhere. So that loop can be repeated, for as many as you like.",
        words::firings(net, &Firing::each(body), &mut budget)
    )
}
