//! The minimal markings of a list.
//!
//! They are ranked so that a marking can lie only above those of a lower rank. Each is then looked up
//! in a trie of the minimal ones before it.

use super::Trie;
use crate::net::{Count, Marking, PlaceId};

/// Fields are compared in this order. A marking that is strictly below another has no more in the
/// sorting place, and a smaller total; so it has a lower rank.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    in_sorting_place: Option<Count>,
    total: u64,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Ranked<'a> {
    rank: Rank,
    marking: &'a Marking,
    index: usize,
}

/// The minimal markings of a list, each once, in their first order.
pub fn minimal(mut markings: Vec<Marking>) -> Vec<Marking> {
    let sorting_place = sorting_place(&markings);
    let rank = |marking: &Marking| Rank {
        in_sorting_place: sorting_place.map(|place| marking.count(place)),
        total: marking.total(),
    };
    let mut order: Vec<Ranked> = (markings.iter().enumerate())
        .map(|(index, marking)| Ranked { rank: rank(marking), marking, index })
        .collect();
    order.sort_unstable();
    order.dedup_by(|next, kept| next.marking == kept.marking);
    let (mut earlier, mut is_minimal) = (Trie::default(), vec![false; markings.len()]);
    for level in order.chunk_by(|a, b| a.rank == b.rank) {
        let mut kept = Vec::new();
        for ranked in level {
            let rest = ranked.marking.restricted(|place| Some(place) != sorting_place);
            if !earlier.has_below(&rest) {
                is_minimal[ranked.index] = true;
                kept.push(rest);
            }
        }
        kept.iter().for_each(|rest| earlier.insert(rest));
    }
    let mut is_minimal = is_minimal.into_iter();
    markings.retain(|_| is_minimal.next() == Some(true));
    markings
}

/// An earlier marking never has more in the sorting place, so the trie can leave that place out.
/// Without this, each marking of a weighted sum would be compared with most others. Those of a plain
/// sum share one total, and need no comparing at all.
fn sorting_place(markings: &[Marking]) -> Option<PlaceId> {
    let largest = markings.iter().map(Marking::total).max()?;
    if markings.iter().all(|marking| marking.total() == largest) {
        return None;
    }
    let entries = markings.iter().flat_map(|marking| marking.iter());
    entries.max_by_key(|&&(_, count)| count).map(|&(place, _)| place)
}
