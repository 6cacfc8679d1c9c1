//! Markings that are sure to be Q-coverable, because a plain run reaches them.

use super::firing_order;
use crate::net::{Count, Marking, PlaceId, PlainSystem};
use std::collections::BTreeMap;

/// The markings hold at most this many entries for each transition, which keeps the sweep linear.
const ENTRIES_PER_TRANSITION: usize = 16;

/// The markings on a run that tries each transition once, nearest to the start first. On a long chain
/// they spare a linear program for each link. "At least" places are left out of them.
pub fn sweep(system: &PlainSystem) -> Vec<Marking> {
    let (net, is_bounded) = (&system.net, |place: PlaceId| !system.start(place).at_least);
    let start = net.place_ids().filter(|&p| is_bounded(p)).map(|p| (p, system.start(p).tokens));
    let mut counts: BTreeMap<PlaceId, Count> = start.filter(|&(_, count)| count > 0).collect();
    let (mut markings, mut room) = (Vec::new(), ENTRIES_PER_TRANSITION * net.transitions().len());
    for transition in firing_order(system).into_iter().map(|id| net.transition(id)) {
        let has =
            |&(p, needed): &(PlaceId, Count)| !is_bounded(p) || counts.get(&p) >= Some(&needed);
        if !transition.pre().iter().all(has) {
            continue;
        }
        for &(place, by) in transition.effect().iter().filter(|&&(place, _)| is_bounded(place)) {
            let count = i64::from(counts.remove(&place).unwrap_or(0)) + by;
            // A count that is cut off claims less than is true.
            counts
                .extend((count > 0).then(|| (place, Count::try_from(count).unwrap_or(Count::MAX))));
        }
        let Some(left) = room.checked_sub(counts.len()) else { break };
        room = left;
        markings
            .push(Marking::join(counts.iter().map(|(&place, &count)| (place, count)).collect()));
    }
    markings
}
