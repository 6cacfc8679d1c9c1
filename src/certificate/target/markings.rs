//! The checker's own list of the markings that a target lies above.

use super::formula_of;
use crate::certificate::prefixes::Prefixes;
use crate::logic::Condition;
use crate::net::{Count, Entry, Formula, Gate, Literal, Marking, Net, PlaceId};
use std::collections::{BTreeMap, BTreeSet};

/// The searches list at most 100,000 markings with 5,000,000 entries. These leave room for a list
/// that is built in another order.
const MOST_MARKINGS: usize = 400_000;
const MOST_ENTRIES: usize = 20_000_000;
/// The searches try as many.
const MOST_TRIED: usize = 4_096;

/// Markings of which each marking in the target covers one, so that a proof that none of them is
/// coverable is a proof about the target. Nothing if they are too many, or cannot be found.
pub fn lower_bounds(condition: &Condition, net: &Net) -> Option<Vec<Marking>> {
    as_listed(condition).or_else(|| {
        let formula = formula_of(condition, net);
        least_satisfying(&formula, formula.root).or_else(|| by_trying(&formula))
    })
}

/// The markings of a condition that is a list of them.
fn as_listed(condition: &Condition) -> Option<Vec<Marking>> {
    let marking = |part: &Condition| match part {
        Condition::Covers(marking) => Some(marking.clone()),
        _ => None,
    };
    match condition {
        Condition::Any(parts) => parts.iter().map(marking).collect(),
        only => Some(vec![marking(only)?]),
    }
}

/// Those of `markings` that cover no other, each once.
pub fn minimised(mut markings: Vec<Marking>) -> Vec<Marking> {
    markings.sort_by_cached_key(|marking| (marking.total(), marking.clone()));
    markings.dedup();
    let (mut smaller, mut minimal) = (Prefixes::default(), Vec::new());
    // Of two markings with the same total, neither covers the other.
    for level in markings.chunk_by(|a, b| a.total() == b.total()) {
        let first = minimal.len();
        minimal.extend(level.iter().filter(|marking| !smaller.has_below(marking)).cloned());
        minimal[first..].iter().for_each(|marking| smaller.insert(marking));
    }
    minimal
}

/// The minimal markings in which `literal` holds. Nothing if it bounds a sum from above.
fn least_satisfying(formula: &Formula, literal: Literal) -> Option<Vec<Marking>> {
    match formula.circuit.gate(literal) {
        Gate::AtLeast(terms, bound) => {
            let grows = !literal.is_negated() && terms.iter().all(|&(_, factor)| factor > 0);
            grows.then(|| reaching(terms, *bound))?
        }
        Gate::All(parts) => {
            // A denied conjunction is the disjunction of its denied parts.
            let list =
                |part: &Literal| least_satisfying(formula, part.negated_if(literal.is_negated()));
            let mut size = ListSize::default();
            let mut lists = Vec::new();
            for part in parts {
                let own = list(part)?;
                // The single markings of a conjunction become one, so they do not count.
                if own.len() > 1 || literal.is_negated() {
                    own.iter().try_for_each(|marking| size.add(marking.len()))?;
                }
                lists.push(own);
            }
            if literal.is_negated() { Some(union(lists)) } else { intersection(lists) }
        }
    }
}

/// Whether two of the lists mark the same place. If none do, neither their union nor their joins
/// can hold a marking that covers another.
fn overlap(lists: &[Vec<Marking>]) -> bool {
    let mut seen = BTreeSet::new();
    lists.iter().any(|list| {
        let own: BTreeSet<PlaceId> = list.iter().flat_map(Marking::places).collect();
        !own.into_iter().all(|place| seen.insert(place))
    })
}

fn union(lists: Vec<Vec<Marking>>) -> Vec<Marking> {
    if overlap(&lists) { minimised(lists.concat()) } else { lists.concat() }
}

/// A marking covers one of each list just if it covers the join of such a choice.
fn intersection(lists: Vec<Vec<Marking>>) -> Option<Vec<Marking>> {
    let needs_minimising = overlap(&lists);
    let (forced, choices): (Vec<_>, Vec<_>) = lists.into_iter().partition(|list| list.len() == 1);
    let forced = forced.iter().flat_map(|list| list[0].iter().copied());
    let mut so_far = vec![Marking::join(forced.collect())];
    for choice in choices {
        let mut joins = BoundedList::default();
        for earlier in &so_far {
            for next in &choice {
                joins.push([&earlier[..], &next[..]].concat())?;
            }
        }
        so_far = if needs_minimising { minimised(joins.markings) } else { joins.markings };
    }
    Some(so_far)
}

/// The minimal markings in which a sum with positive factors is at least a positive `bound`.
///
/// The places are taken from the heaviest down, and a marking is complete with the token that
/// reaches the bound. That token is among its lightest, so it can spare none. Each minimal marking
/// is met so, since without its lightest token it falls short.
fn reaching(terms: &[(PlaceId, i64)], bound: i64) -> Option<Vec<Marking>> {
    /// Counts for some of the places before `next`, whose sum falls short by `lack`.
    struct Partial {
        entries: Vec<Entry>,
        next: usize,
        lack: u64,
    }
    let mut terms = terms.to_vec();
    terms.sort_by_key(|&(_, factor)| std::cmp::Reverse(factor));
    let (mut complete, mut opened) = (BoundedList::default(), ListSize::default());
    let mut open = vec![Partial { entries: Vec::new(), next: 0, lack: u64::try_from(bound).ok()? }];
    while let Some(Partial { entries, next, lack }) = open.pop() {
        for (at, &(place, factor)) in terms.iter().enumerate().skip(next) {
            let weight = factor.unsigned_abs();
            let enough = Count::try_from(lack.div_ceil(weight)).ok()?;
            let with = |count| [&entries[..], &[(place, count)]].concat();
            complete.push(with(enough))?;
            if at + 1 == terms.len() {
                break;
            }
            for count in 1..enough {
                opened.add(entries.len() + 1)?;
                let lack = lack - weight * u64::from(count);
                open.push(Partial { entries: with(count), next: at + 1, lack });
            }
        }
    }
    Some(complete.markings)
}

/// For a small formula that also bounds sums from above, such as `a = 1 or a > 1`.
///
/// Cut each count of a marking down to the largest bound that its place is compared with. Where no
/// factor is negative, that changes no comparison. So each marking in the target covers one that is
/// in the target and within those bounds, and these can all be tried.
fn by_trying(formula: &Formula) -> Option<Vec<Marking>> {
    let mut caps = BTreeMap::<PlaceId, Count>::new();
    for gate in formula.circuit.gates() {
        let Gate::AtLeast(terms, bound) = gate else { continue };
        for &(place, factor) in terms {
            if factor < 0 {
                return None;
            }
            let cap = caps.entry(place).or_default();
            *cap = Count::try_from(*bound).ok()?.max(*cap);
        }
    }
    let mut all = vec![Marking::default()];
    for (place, cap) in caps {
        if (u64::from(cap) + 1) * all.len() as u64 > MOST_TRIED as u64 {
            return None;
        }
        all = all.iter().flat_map(|it| (0..=cap).map(move |count| it.with(place, count))).collect();
    }
    all.retain(|marking| {
        formula.holds_throughout(|place| Some(marking.count(place))) != Some(false)
    });
    Some(minimised(all))
}

/// A list that refuses to grow past the limits.
#[derive(Default)]
struct BoundedList {
    markings: Vec<Marking>,
    size: ListSize,
}

impl BoundedList {
    fn push(&mut self, entries: Vec<Entry>) -> Option<()> {
        self.size.add(entries.len())?;
        self.markings.push(Marking::join(entries));
        Some(())
    }
}

#[derive(Default)]
struct ListSize {
    markings: usize,
    entries: usize,
}

impl ListSize {
    /// Counts one more marking. Nothing if that passes a limit.
    fn add(&mut self, entries: usize) -> Option<()> {
        self.markings += 1;
        self.entries += entries;
        (self.markings <= MOST_MARKINGS && self.entries <= MOST_ENTRIES).then_some(())
    }
}
