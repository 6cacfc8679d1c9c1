//! The checker's own predecessors of a marking, under resets and moves too.

use super::Invalid;
use super::firing::may_fire;
use crate::net::{Count, Entry, Marking, PlaceId, SpecialArc, Transition};

/// Tokens that a place needs beyond the outputs, and that may have lain in several places.
struct Demand {
    tokens: Count,
    sources: Vec<PlaceId>,
}

/// A predecessor in the making. The demands before `demand` are met, and so is part of that one.
#[derive(Clone)]
struct Partial {
    entries: Vec<Entry>,
    demand: usize,
    /// The source that is to get its share next.
    source: usize,
    /// What this source and the later ones still have to supply.
    left: Count,
    /// The share to try for this source. The smaller ones have been tried.
    share: Count,
}

/// Calls `visit` with each least marking from which `transition` covers `marking`, unless an
/// inhibitor blocks it. A count cut off at the maximum stands for more markings, never for fewer.
pub(super) fn for_each(
    transition: &Transition,
    marking: &Marking,
    visit: &mut dyn FnMut(Marking) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let with_input =
        |place, tokens: Count| (place, tokens.saturating_add(transition.pre().count(place)));
    let (mut settled, mut demands) = (transition.pre().to_vec(), Vec::new());
    for &(place, count) in marking.iter() {
        let tokens = count.saturating_sub(transition.post().count(place));
        if tokens == 0 {
            continue;
        }
        if transition.special().is_empty() {
            settled.push(with_input(place, tokens));
            continue;
        }
        match sources_of(transition, place) {
            sources if sources.is_empty() => return Ok(()),
            sources => demands.push(Demand { tokens, sources }),
        }
    }
    let at_demand = |entries, demand: usize| {
        let left = demands.get(demand).map_or(0, |it: &Demand| it.tokens);
        Partial { entries, demand, source: 0, left, share: 0 }
    };
    // Depth first, so that only one way of sharing is held at a time.
    let mut open = vec![at_demand(settled, 0)];
    while let Some(mut partial) = open.pop() {
        let Some(Demand { sources, .. }) = demands.get(partial.demand) else {
            let before = Marking::join(partial.entries);
            if may_fire(transition, &|place| u64::from(before.count(place))) {
                visit(before)?;
            }
            continue;
        };
        let Partial { demand, source, left, share, .. } = partial;
        if source + 1 == sources.len() {
            partial.entries.push(with_input(sources[source], left));
            open.push(at_demand(partial.entries, demand + 1));
            continue;
        }
        if share < left {
            open.push(Partial { share: share + 1, ..partial.clone() });
        }
        partial.entries.push(with_input(sources[source], share));
        open.push(Partial { source: source + 1, left: left - share, share: 0, ..partial });
    }
    Ok(())
}

/// The places whose tokens lie in `place` after a firing, if the inputs have left them.
fn sources_of(transition: &Transition, place: PlaceId) -> Vec<PlaceId> {
    let (mut sources, mut is_emptied) = (Vec::new(), false);
    for arc in transition.special() {
        match *arc {
            SpecialArc::Reset(from) | SpecialArc::Move(from, _) if from == place => {
                is_emptied = true
            }
            SpecialArc::Move(from, to) if to == place => sources.push(from),
            SpecialArc::Inhibitor(..) | SpecialArc::Reset(_) | SpecialArc::Move(..) => {}
        }
    }
    if !is_emptied {
        sources.push(place);
    }
    sources
}
