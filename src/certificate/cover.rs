//! Checks a forward invariant: ω-markings that cover the initial markings, are closed under
//! firing, and cover no target. Unbounded places count as ω in all of them, listed or not.

use super::{Frame, Invalid, OmegaMarking, describe, require};
use crate::net::{Entry, Marking, PlaceId};
use rustc_hash::FxHashSet;

const OMEGA: u64 = u64::MAX;

pub(super) fn check(
    frame: &Frame,
    targets: &[Marking],
    markings: &[OmegaMarking],
) -> Result<(), Invalid> {
    let (system, net) = (frame.system, &frame.system.net);
    let is_bounded = |place: PlaceId| !frame.unbounded[place.index()];
    let listed: FxHashSet<&OmegaMarking> = markings.iter().collect();
    let mut holders = vec![Vec::new(); system.initial.len()];
    for marking in markings {
        require!(marking.is_sorted_by(|a, b| a.0 < b.0), "an ω-marking names a place twice");
        marking.iter().for_each(|entry| holders[entry.0.index()].push(marking));
    }
    let is_covered = |small: &OmegaMarking| {
        let above = |large: &&OmegaMarking| small.iter().all(|&(p, n)| count(large, p) >= n);
        match small.iter().map(|entry| &holders[entry.0.index()]).min_by_key(|list| list.len()) {
            Some(candidates) => listed.contains(small) || candidates.iter().rev().any(above),
            None => !markings.is_empty(),
        }
    };
    let bounded_part = |entries: &[Entry]| -> OmegaMarking {
        let kept = entries.iter().filter(|entry| entry.1 > 0 && is_bounded(entry.0));
        kept.map(|&(place, count)| (place, count.into())).collect()
    };

    let start: Vec<Entry> = net.place_ids().map(|p| (p, system.start(p).tokens)).collect();
    require!(is_covered(&bounded_part(&start)), "no ω-marking covers the initial marking");
    for target in targets {
        let is_avoided = frame.excludes(target) || !is_covered(&bounded_part(target));
        require!(is_avoided, "an ω-marking covers the target {}", describe(system, target));
    }

    // Each transition is filed under one place that it needs, or last if it needs none.
    let mut waiting = vec![Vec::new(); system.initial.len() + 1];
    for (_, transition) in frame.live_transitions() {
        let needs = bounded_part(transition.pre());
        let rarest = needs.iter().map(|entry| entry.0.index()).min_by_key(|&p| holders[p].len());
        waiting[rarest.unwrap_or(system.initial.len())].push((transition, needs));
    }
    for marking in markings {
        let files = marking.iter().map(|entry| entry.0.index()).chain([system.initial.len()]);
        for (transition, needs) in files.flat_map(|file| &waiting[file]) {
            if needs.iter().any(|&(place, needed)| count(marking, place) < needed) {
                continue;
            }
            let mut next = marking.clone();
            for &(place, change) in transition.effect().iter().filter(|c| is_bounded(c.0)) {
                match next.binary_search_by_key(&place, |entry| entry.0) {
                    Ok(at) if next[at].1 == OMEGA => {}
                    Ok(at) => next[at].1 = next[at].1.saturating_add_signed(change),
                    Err(gap) => next.insert(gap, (place, change.unsigned_abs())),
                }
            }
            next.retain(|entry| entry.1 > 0 && is_bounded(entry.0));
            let name = &transition.name.id;
            require!(
                is_covered(&next),
                "{name} leads out of the ω-markings from {}",
                describe(system, marking)
            );
        }
    }
    Ok(())
}

fn count(marking: &OmegaMarking, place: PlaceId) -> u64 {
    marking.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| marking[at].1)
}
