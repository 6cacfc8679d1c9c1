//! Guesses how wide a diagram gets under an order, by what must be remembered between two levels.
//!
//! Each place invariant that has places on both sides of such a cut is one number to remember. How
//! many independent ones there are is the iRank of Amparore, Ciardo, Donatelli and Miner (2019).
//! Places also depend on each other in ways that no invariant shows, as two processes do that
//! exclude each other. For those, the places with a transition across the cut count a little.

use super::{Hypergraph, Order};
use crate::limits::pause;
use crate::net::Net;
use std::cmp::Reverse;

/// An invariant across a cut counts as much as so many places with a transition across it.
const INVARIANT_WEIGHT: usize = 4;
/// Ranks are computed modulo this prime. One that is too small only makes the guess worse.
const PRIME: u64 = (1 << 31) - 1;
/// The elimination may take this many times the work of a pass over the net.
const MOST_PASSES: u64 = 64;

/// The levels at which a transition changes something, from the top down, with the changes.
type Row = Vec<(usize, u64)>;

/// Less is better.
pub async fn rate(net: &Net, graph: &Hypergraph, order: &Order) -> usize {
    let allowed = MOST_PASSES * graph.size();
    let above = ranks(net, order, allowed).await;
    let below = ranks(net, &order.reversed(), allowed).await;
    // The invariants of all places are those of the upper places alone, those of the lower places
    // alone, and those across the cut. Each of the first three is its places less their rank.
    let whole = above[order.level_count()];
    let across = above.iter().zip(below.iter().rev()).map(|(a, b)| (a + b).saturating_sub(whole));
    INVARIANT_WEIGHT * across.sum::<usize>() + front(graph, order)
}

/// The sum over all cuts of the places with a transition across it, on the side that has fewer.
fn front(graph: &Hypergraph, order: &Order) -> usize {
    let spans: Vec<_> = graph.spans(order).collect();
    // By cut: how many more such places there are than at the cut before it.
    let mut upper = vec![0_isize; order.level_count() + 1];
    let mut lower = upper.clone();
    for (level, place) in order.places().iter().enumerate() {
        let own = graph.memberships[place.index()].iter().map(|&group| spans[group]);
        upper[level] += 1;
        upper[own.clone().map(|span| span.bottom).max().unwrap_or(level)] -= 1;
        lower[own.map(|span| span.top).min().unwrap_or(level)] += 1;
        lower[level] -= 1;
    }
    let (mut above, mut below, mut sum) = (0, 0, 0);
    for (more_above, more_below) in upper.into_iter().zip(lower) {
        above += more_above;
        below += more_below;
        sum += above.min(below).unsigned_abs();
    }
    sum
}

/// For each k from 0, the rank of the incidence matrix of the first k places. By Gaussian
/// elimination: that is the number of rows of an echelon form that begin among them.
async fn ranks(net: &Net, order: &Order, mut allowed: u64) -> Vec<usize> {
    let row = |effect: &crate::net::Effect| {
        let entry = |&(place, by): &(_, i64)| {
            (order.level(place).index(), by.rem_euclid(PRIME as i64) as u64)
        };
        let mut row: Row = effect.iter().map(entry).filter(|entry| entry.1 != 0).collect();
        row.sort_unstable();
        row
    };
    let mut rows: Vec<Row> =
        net.transitions().iter().filter_map(|it| it.constant_effect()).map(row).collect();
    // Short rows first, so that they become the pivots and the others stay short.
    rows.sort_by_key(|row| {
        (row.last().map(|entry| entry.0), Reverse(row.first().map(|entry| entry.0)))
    });
    rows.dedup();
    let mut pivots: Vec<Option<Row>> = vec![None; order.level_count()];
    for mut row in rows {
        let mut work = 4 + row.len() as u64;
        while let Some(&(level, _)) = row.first().filter(|_| work < allowed) {
            let Some(pivot) = &pivots[level] else {
                pivots[level] = Some(row);
                break;
            };
            row = eliminate(&row, pivot);
            work += 2 + (row.len() + pivot.len()) as u64 / 4;
        }
        allowed = allowed.saturating_sub(work);
        pause(work, 0).await;
    }
    let mut ranks = vec![0];
    for pivot in &pivots {
        ranks.push(ranks[ranks.len() - 1] + usize::from(pivot.is_some()));
    }
    ranks
}

/// A combination of two rows that begin at the same level, in which that level is gone.
fn eliminate(row: &Row, pivot: &Row) -> Row {
    let (keep, cancel) = (pivot[0].1, PRIME - row[0].1);
    let mut others = pivot[1..].iter().map(|&(level, n)| (level, n * cancel % PRIME)).peekable();
    let mut sum = Row::with_capacity(row.len() + pivot.len());
    for &(level, n) in &row[1..] {
        sum.extend(std::iter::from_fn(|| others.next_if(|other| other.0 < level)));
        let other = others.next_if(|other| other.0 == level).map_or(0, |other| other.1);
        sum.push((level, (n * keep + other) % PRIME));
    }
    sum.extend(others);
    sum.retain(|entry| entry.1 != 0);
    sum
}
