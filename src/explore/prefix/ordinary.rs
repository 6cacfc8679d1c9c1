//! Which nets have a prefix: those with one start, whose arcs take and give fixed numbers of tokens.

use crate::net::{
    Capacity, Count, Helper, Net, PlaceId, SpecialArc, System, Transition, TransitionId,
};
use serde::{Deserialize, Serialize};

/// Each token is a condition, so the start and each firing must give few enough to list at once.
pub const MOST_TOKENS: u64 = 1_000_000;

/// Why a net has no prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Refusal {
    /// The place starts with "at least" some tokens.
    OpenStart(PlaceId),
    SpecialArc(TransitionId, SpecialArc),
    /// The start has too many tokens, or this transition gives too many.
    TooManyTokens(Option<TransitionId>),
}

/// The net with the same places, transitions and runs, and no special arc.
pub fn ordinary(system: &System) -> Result<Net, Refusal> {
    let net = &system.net;
    if let Some(place) = net.place_ids().find(|&place| system.start(place).at_least) {
        return Err(Refusal::OpenStart(place));
    }
    if system.least_start().total() > MOST_TOKENS {
        return Err(Refusal::TooManyTokens(None));
    }
    if let Some(id) =
        net.transition_ids().find(|&id| net.transition(id).post().total() > MOST_TOKENS)
    {
        return Err(Refusal::TooManyTokens(Some(id)));
    }
    if net.special_arcs().next().is_none() {
        return Ok(net.clone());
    }
    let transitions = net.transition_ids().map(|id| translated(system, id));
    Ok(net.with_transitions(transitions.collect::<Result<_, _>>()?))
}

/// A place with a capacity holds fewer than w tokens just if its complement holds more than the
/// capacity less w. So an inhibitor on it is a test of the complement.
fn translated(system: &System, id: TransitionId) -> Result<Transition, Refusal> {
    let transition = system.net.transition(id);
    let (mut pre, mut post) = (transition.pre().clone(), transition.post().clone());
    for &arc in transition.special() {
        let mut capacities = system.net.helpers().iter().filter_map(Helper::capacity);
        let capacity = capacities.find(|capacity| capacity.place == arc.source());
        let (SpecialArc::Inhibitor(place, weight), Some(Capacity { complement, .. })) =
            (arc, capacity)
        else {
            return Err(Refusal::SpecialArc(id, arc));
        };
        let both: Count = system.start(place).tokens + system.start(complement).tokens;
        let tested = (both + 1).saturating_sub(weight).saturating_sub(pre.count(complement));
        pre = pre.with(complement, pre.count(complement) + tested);
        post = post.with(complement, post.count(complement) + tested);
    }
    Ok(Transition::new(transition.name.clone(), pre, post))
}
