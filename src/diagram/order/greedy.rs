//! After Noack (1999): the next place is the one whose groups are, on average, the nearest to being
//! wholly placed. It finishes one part of a net before it begins another.

use super::{Hypergraph, Order};
use crate::net::PlaceId;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Scores are kept in such parts of a whole group.
const PARTS: usize = 1 << 20;
/// A larger group says little about any two of its places, and would take quadratic time.
const LARGEST_GROUP: usize = 256;

pub fn order(graph: &Hypergraph, first: PlaceId) -> Order {
    let mut sums = vec![0; graph.place_count()];
    let mut is_placed = vec![false; graph.place_count()];
    let mut placed = Vec::new();
    let mut queue: BinaryHeap<_> =
        (0..graph.place_count() as u32).map(|it| (0, Reverse(PlaceId(it)))).collect();
    queue.extend((graph.place_count() > 0).then_some((1, Reverse(first))));
    while let Some((_, Reverse(place))) = queue.pop() {
        if std::mem::replace(&mut is_placed[place.index()], true) {
            continue;
        }
        placed.push(place);
        let groups = graph.memberships[place.index()].iter().map(|&group| &graph.groups[group]);
        for group in groups.filter(|group| group.len() <= LARGEST_GROUP) {
            for &other in group.iter().filter(|other| !is_placed[other.index()]) {
                sums[other.index()] += PARTS / (group.len() - 1);
                let score = sums[other.index()] / graph.memberships[other.index()].len();
                queue.push((score, Reverse(other)));
            }
        }
    }
    Order::new(placed)
}
