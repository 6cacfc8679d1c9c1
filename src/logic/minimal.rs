//! The minimal markings of a condition in which more tokens never hurt.

use super::translation::{Inequalities, excess};
use super::{Comparison, Condition, Sum, Term};
use crate::net::{Count, Entry, Formula, Gate, Marking, Net, PlaceId, Target};
use crate::upward::minimal;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// No list of minimal markings is longer.
pub const MOST_MARKINGS: usize = 100_000;
/// Marked places, summed over the markings of a list.
pub const MOST_ENTRIES: usize = 5_000_000;
/// A formula that only turns out to be upward-closed is found so by trying this many markings.
const MOST_TRIED: usize = 4_096;

/// Why a part of a condition has no list.
enum Unlisted {
    /// It bounds a count from above, or its numbers are too large. A constant beside it may still
    /// settle the whole.
    Unfit,
    TooMany,
}

type Listed = Result<Vec<Marking>, Unlisted>;

impl Target {
    /// The target as minimal markings, if it is a formula that has some, and not too many.
    pub fn expanded(&self) -> Cow<'_, Self> {
        let markings = match self {
            Self::Linear(formula) => formula.minimal_markings(),
            _ => None,
        };
        markings.map_or(Cow::Borrowed(self), |markings| Cow::Owned(Self::Cover(markings)))
    }
}

impl Condition {
    /// Nothing if there are too many, or if it bounds a count from above once its negations are
    /// pushed inward.
    pub fn minimal_markings(&self, net: &Net) -> Option<Vec<Marking>> {
        self.list(net, true).ok()
    }

    /// The minimal markings in which the condition has the value `truth`.
    fn list(&self, net: &Net, truth: bool) -> Listed {
        match self {
            Self::Compare(comparison) => list_comparison(comparison, truth),
            Self::Covers(marking) => list_covering(marking, truth),
            Self::Exactly(_) | Self::Deadlock => Err(Unlisted::Unfit),
            Self::Enabled(id) => match net.transition(*id) {
                inhibited if inhibited.inhibitors().next().is_some() => Err(Unlisted::Unfit),
                transition => list_covering(transition.pre(), truth),
            },
            Self::Not(inner) => inner.list(net, !truth),
            Self::All(parts) | Self::Any(parts) => {
                let is_conjunction = matches!(self, Self::All(_)) == truth;
                combine(parts.iter().map(|part| part.list(net, truth)), is_conjunction)
            }
        }
    }
}

fn list_covering(marking: &Marking, truth: bool) -> Listed {
    match truth {
        true => Ok(vec![marking.clone()]),
        false if marking.is_empty() => Ok(Vec::new()),
        false => Err(Unlisted::Unfit),
    }
}

fn list_comparison(comparison: &Comparison, truth: bool) -> Listed {
    let list = |sum: &Sum| match truth {
        true => list_non_negative(sum),
        false => list_non_negative(&excess(&Sum::default(), sum, 1).map_err(|_| Unlisted::Unfit)?),
    };
    match comparison.inequalities().map_err(|_| Unlisted::Unfit)? {
        Inequalities::One(sum) => list(&sum),
        Inequalities::Both(sums) => combine(sums.iter().map(list), truth),
        Inequalities::Either(sums) => combine(sums.iter().map(list), !truth),
    }
}

/// The list of a conjunction or a disjunction, from those of its parts.
fn combine(parts: impl Iterator<Item = Listed>, is_conjunction: bool) -> Listed {
    let (mut lists, mut size) = (Vec::new(), ListSize::default());
    let mut has_unfit_part = false;
    for part in parts {
        let list = match part {
            Ok(list) => list,
            Err(Unlisted::TooMany) => return Err(Unlisted::TooMany),
            Err(Unlisted::Unfit) => {
                has_unfit_part = true;
                continue;
            }
        };
        let (is_false, is_true) = (list.is_empty(), list.iter().any(|it| it.is_empty()));
        // A constant settles the whole, whatever the other parts are.
        if if is_conjunction { is_false } else { is_true } {
            return Ok(list);
        }
        // The single markings of a conjunction become one, so they do not count.
        if list.len() > 1 || !is_conjunction {
            list.iter().try_for_each(|marking| size.add(marking.len()))?;
        }
        lists.push(list);
    }
    match lists.len() {
        _ if has_unfit_part => Err(Unlisted::Unfit),
        1 => Ok(lists.remove(0)),
        _ if is_conjunction => intersect(lists),
        _ => Ok(minimal(lists.concat())),
    }
}

#[derive(Default)]
struct ListSize {
    markings: usize,
    entries: usize,
}

impl ListSize {
    /// Counts one more marking.
    fn add(&mut self, entries: usize) -> Result<(), Unlisted> {
        self.markings += 1;
        self.entries += entries;
        let fits = self.markings <= MOST_MARKINGS && self.entries <= MOST_ENTRIES;
        if fits { Ok(()) } else { Err(Unlisted::TooMany) }
    }
}

/// A marking covers one of each list just if it covers the join of such a choice.
fn intersect(lists: Vec<Vec<Marking>>) -> Listed {
    let (single, several): (Vec<_>, Vec<_>) = lists.into_iter().partition(|list| list.len() == 1);
    let needed = Marking::join(single.iter().flat_map(|list| list[0].iter().copied()).collect());
    let mut so_far = vec![needed];
    for list in several {
        let (mut joins, mut size) = (Vec::new(), ListSize::default());
        for earlier in &so_far {
            for next in &list {
                size.add(earlier.len() + next.len())?;
                joins.push(Marking::join([&earlier[..], &next[..]].concat()));
            }
        }
        so_far = minimal(joins);
    }
    Ok(so_far)
}

/// The terms by place, each place once and none with the factor 0.
fn merged(terms: &[Term]) -> Option<Vec<Term>> {
    let mut factors = BTreeMap::<PlaceId, i128>::new();
    for term in terms {
        let total = factors.entry(term.place).or_default();
        *total = total.checked_add(term.factor)?;
    }
    factors.retain(|_, factor| *factor != 0);
    Some(factors.into_iter().map(|(place, factor)| Term { place, factor }).collect())
}

fn list_non_negative(sum: &Sum) -> Listed {
    let terms = merged(&sum.terms).ok_or(Unlisted::Unfit)?;
    let wanted = sum.constant.checked_neg().ok_or(Unlisted::Unfit)?;
    let can_rise = terms.iter().any(|term| term.factor > 0);
    let can_fall = terms.iter().any(|term| term.factor < 0);
    match (can_rise, can_fall) {
        (_, false) if wanted <= 0 => Ok(vec![Marking::default()]),
        (false, _) if wanted > 0 => Ok(Vec::new()),
        (_, true) => Err(Unlisted::Unfit),
        _ => share_out(terms, wanted),
    }
}

/// Tokens for the first few terms of a sum, which do not yet reach its bound.
struct PartialShare {
    entries: Vec<Entry>,
    next_term: usize,
    lack: i128,
}

/// The least markings in which positive terms add up to `wanted`.
///
/// The heaviest places get their tokens first, and the last place to get any gets just enough. The
/// sum then passes `wanted` by less than the lightest marked place weighs, so no token can be spared.
fn share_out(mut terms: Vec<Term>, wanted: i128) -> Listed {
    terms.sort_by_key(|term| std::cmp::Reverse(term.factor));
    let (mut markings, mut size) = (Vec::new(), ListSize::default());
    let mut open = vec![PartialShare { entries: Vec::new(), next_term: 0, lack: wanted }];
    while let Some(PartialShare { entries, next_term, lack }) = open.pop() {
        for (at, &Term { place, factor }) in terms.iter().enumerate().skip(next_term) {
            let enough = Count::try_from((lack - 1) / factor + 1).map_err(|_| Unlisted::Unfit)?;
            let with = |count: Count| [&entries[..], &[(place, count)]].concat();
            markings.push(Marking::join(with(enough)));
            // The first marking of a partial share was counted when that was opened, which keeps
            // the open ones within the limit too.
            if entries.is_empty() || at > next_term {
                size.add(entries.len() + 1)?;
            }
            if at + 1 == terms.len() {
                break;
            }
            for count in 1..enough {
                size.add(entries.len() + 2)?;
                let lack = lack - factor * i128::from(count);
                open.push(PartialShare { entries: with(count), next_term: at + 1, lack });
            }
        }
    }
    Ok(markings)
}

impl Formula {
    /// Nothing unless it compares all its sums from below, and has not too many.
    pub(super) fn minimal_markings(&self) -> Option<Vec<Marking>> {
        self.most_minimal_markings()?;
        // A formula speaks of no transition, so it needs no net.
        self.condition().minimal_markings(&Net::default())
    }

    /// The minimal markings of a small formula such as `a = 1 or a > 1`, if it is upward-closed.
    ///
    /// A sum of positive terms cannot tell a count at its bound from a larger one, so the markings
    /// up to the bounds stand for all.
    pub(super) fn minimal_by_trying(&self) -> Option<Vec<Marking>> {
        let grid = MarkingGrid::up_to_bounds(self)?;
        // By the number of a marking. Those below a marking have lower numbers.
        let mut holds = Vec::<bool>::new();
        let mut minimal = Vec::new();
        for number in 0..grid.size {
            let marking = grid.marking(number);
            let holds_here = self.holds_throughout(|place| Some(marking.count(place)))?;
            let holds_below =
                marking.places().any(|place| holds[number - grid.axes[&place].stride]);
            match (holds_below, holds_here) {
                (true, false) => return None,
                (false, true) => minimal.push(marking),
                _ => {}
            }
            holds.push(holds_here);
        }
        Some(minimal)
    }
}

/// The markings up to some count in each place, numbered in mixed radix.
struct MarkingGrid {
    axes: BTreeMap<PlaceId, GridAxis>,
    size: usize,
}

struct GridAxis {
    /// How many counts the place takes, from 0 up.
    length: usize,
    /// What one more token in the place adds to a marking's number.
    stride: usize,
}

impl MarkingGrid {
    /// Nothing if a factor is negative, or if trying each marking would take long.
    fn up_to_bounds(formula: &Formula) -> Option<Self> {
        let gates = Some(formula.circuit.gates()).filter(|gates| gates.len() <= MOST_TRIED)?;
        let mut largest = BTreeMap::<PlaceId, usize>::new();
        for gate in gates {
            let Gate::AtLeast(terms, bound) = gate else { continue };
            if terms.iter().any(|&(_, factor)| factor < 0) {
                return None;
            }
            for &(place, _) in terms {
                let count = largest.entry(place).or_default();
                *count = usize::try_from(*bound).ok()?.max(*count);
            }
        }
        let mut grid = Self { axes: BTreeMap::new(), size: 1 };
        for (place, count) in largest {
            let length = count.checked_add(1)?;
            grid.axes.insert(place, GridAxis { length, stride: grid.size });
            grid.size = grid.size.checked_mul(length).filter(|&size| size <= MOST_TRIED)?;
        }
        Some(grid)
    }

    fn marking(&self, number: usize) -> Marking {
        let count = |axis: &GridAxis| (number / axis.stride % axis.length) as Count;
        Marking::join(self.axes.iter().map(|(&place, axis)| (place, count(axis))).collect())
    }
}
