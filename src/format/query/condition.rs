//! Conditions on markings, as targets and queries state them, and their minimal markings.

use crate::format::limits::{MOST_TARGET_ENTRIES, MOST_TARGETS};
use crate::format::text::too_large;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{Count, Entry, Marking, Net, PlaceId, TransitionId};
use crate::upward::minimal;
use std::collections::BTreeMap;

#[derive(Clone)]
pub enum Condition {
    /// The sum is at least 0.
    NonNegative(Sum, Span),
    /// A comparison that cannot be worked out exactly. It is refused if the answer needs it.
    Overflowed(Span),
    Covers(Marking, Span),
    Exactly(Marking, Span),
    Deadlock(Span),
    Enabled(TransitionId, Span),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// `constant + Σ factor · place`.
#[derive(Clone, Default)]
pub struct Sum {
    pub terms: Vec<(PlaceId, i128)>,
    pub constant: i128,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtLeast,
    Above,
    AtMost,
    Below,
    Equal,
    Unequal,
}

impl Relation {
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::AtLeast => order.is_ge(),
            Self::Above => order.is_gt(),
            Self::AtMost => order.is_le(),
            Self::Below => order.is_lt(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
        }
    }
}

impl Sum {
    /// `self + factor · other`, unless a number overflows.
    pub fn plus(mut self, factor: i128, other: &Self) -> Option<Self> {
        for &(place, n) in &other.terms {
            self.terms.push((place, n.checked_mul(factor)?));
        }
        self.constant = self.constant.checked_add(other.constant.checked_mul(factor)?)?;
        Some(self)
    }

    /// `self − other − less`, unless a number overflows.
    fn minus(&self, other: &Self, less: i128) -> Option<Self> {
        let mut difference = self.clone().plus(-1, other)?;
        difference.constant = difference.constant.checked_sub(less)?;
        Some(difference)
    }
}

pub fn overflow(span: &Span) -> Diagnostic {
    Diagnostic::past_limit("the numbers here overflow: they are past the limit of 2^127").at(span)
}

impl Condition {
    pub fn compare(left: &Sum, relation: Relation, right: &Sum, span: &Span) -> Self {
        let exceeds = |a: &Sum, b: &Sum, by| match a.minus(b, by) {
            Some(difference) => Self::NonNegative(difference, span.clone()),
            None => Self::Overflowed(span.clone()),
        };
        match relation {
            Relation::AtLeast => exceeds(left, right, 0),
            Relation::Above => exceeds(left, right, 1),
            Relation::AtMost => exceeds(right, left, 0),
            Relation::Below => exceeds(right, left, 1),
            Relation::Equal => Self::All(vec![exceeds(left, right, 0), exceeds(right, left, 0)]),
            Relation::Unequal => Self::Any(vec![exceeds(left, right, 1), exceeds(right, left, 1)]),
        }
    }

    pub fn constant(truth: bool) -> Self {
        if truth { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub fn any_enabled(transitions: Vec<TransitionId>, span: &Span) -> Self {
        let mut each: Vec<Self> =
            transitions.into_iter().map(|id| Self::Enabled(id, span.clone())).collect();
        if each.len() == 1 { each.remove(0) } else { Self::Any(each) }
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// Pushes negations inward, and fails if what is left is not upward-closed.
    pub fn minimal_markings(&self, net: &Net) -> Parsed<Vec<Marking>> {
        self.expand(net, true)
    }

    fn expand(&self, net: &Net, is_wanted: bool) -> Parsed<Vec<Marking>> {
        match self {
            Self::NonNegative(sum, span) if is_wanted => expand_sum(sum, span),
            Self::NonNegative(sum, span) => {
                expand_sum(&Sum::default().minus(sum, 1).ok_or_else(|| overflow(span))?, span)
            }
            Self::Overflowed(span) => Err(overflow(span)),
            Self::Covers(marking, _) if is_wanted => Ok(vec![marking.clone()]),
            Self::Covers(marking, _) if marking.is_empty() => Ok(Vec::new()),
            Self::Covers(_, span) | Self::Exactly(_, span) | Self::Deadlock(span) => {
                Err(not_upward_closed(span))
            }
            Self::Enabled(id, span) => match net.transition(*id) {
                blocked if blocked.inhibitors().next().is_some() => Err(not_upward_closed(span)),
                other => Self::Covers(other.pre().clone(), span.clone()).expand(net, is_wanted),
            },
            Self::Not(inner) => inner.expand(net, !is_wanted),
            Self::All(parts) | Self::Any(parts) => {
                let is_conjunction = matches!(self, Self::All(_)) == is_wanted;
                let (mut expanded, mut refusal, mut size) = (Vec::new(), None, Size::default());
                for part in parts {
                    match part.expand(net, is_wanted) {
                        // A constant settles the whole, whatever the other parts are.
                        Ok(set) if is_conjunction && set.is_empty() => return Ok(set),
                        Ok(set) if !is_conjunction && set.iter().any(|m| m.is_empty()) => {
                            return Ok(set);
                        }
                        Ok(set) => {
                            if set.len() > 1 || !is_conjunction {
                                set.iter().try_for_each(|marking| size.grow(marking.len()))?;
                            }
                            expanded.push(set);
                        }
                        Err(error) if error.span.is_none() => return Err(error),
                        Err(error) => refusal = refusal.or(Some(error)),
                    }
                }
                match refusal {
                    Some(error) => Err(error),
                    None if expanded.len() == 1 => Ok(expanded.remove(0)),
                    None if is_conjunction => intersect(expanded),
                    None => Ok(minimal(expanded.concat())),
                }
            }
        }
    }
}

fn not_upward_closed(span: &Span) -> Diagnostic {
    Diagnostic::unsupported("this target is not upward-closed").at(span)
}

#[derive(Default)]
struct Size {
    markings: usize,
    entries: usize,
}

impl Size {
    fn grow(&mut self, entries: usize) -> Parsed<()> {
        self.markings += 1;
        self.entries += entries;
        if self.markings > MOST_TARGETS || self.entries > MOST_TARGET_ENTRIES {
            let message = format!(
                "the target expands past the limit of {MOST_TARGETS} markings, or of {MOST_TARGET_ENTRIES} entries in them"
            );
            return Err(
                Diagnostic::past_limit(message).help("for a large sum, ask for its bound instead")
            );
        }
        Ok(())
    }
}

fn intersect(sets: Vec<Vec<Marking>>) -> Parsed<Vec<Marking>> {
    let (single, several): (Vec<_>, Vec<_>) = sets.into_iter().partition(|set| set.len() == 1);
    let mut all =
        vec![Marking::join(single.iter().flat_map(|set| set[0].iter().copied()).collect())];
    for set in several {
        let (mut joined, mut size) = (Vec::new(), Size::default());
        for (a, b) in all.iter().flat_map(|a| set.iter().map(move |b| (a, b))) {
            size.grow(a.len() + b.len())?;
            joined.push(Marking::join([&a[..], &b[..]].concat()));
        }
        all = minimal(joined);
    }
    Ok(all)
}

fn expand_sum(sum: &Sum, span: &Span) -> Parsed<Vec<Marking>> {
    let mut merged = BTreeMap::<PlaceId, i128>::new();
    for &(place, factor) in &sum.terms {
        let total = merged.entry(place).or_default();
        *total = total.checked_add(factor).ok_or_else(|| overflow(span))?;
    }
    let mut terms: Vec<(PlaceId, i128)> = merged.into_iter().filter(|term| term.1 != 0).collect();
    let wanted = sum.constant.checked_neg().ok_or_else(|| overflow(span))?;
    match (terms.iter().any(|term| term.1 > 0), terms.iter().any(|term| term.1 < 0)) {
        (_, false) if wanted <= 0 => return Ok(vec![Marking::default()]),
        (false, _) if wanted > 0 => return Ok(Vec::new()),
        (_, true) => return Err(not_upward_closed(span)),
        _ => {}
    }
    // With the heaviest places first, a marking that only just reaches the sum is minimal.
    terms.sort_by_key(|term| std::cmp::Reverse(term.1));
    let (mut markings, mut size) = (Vec::new(), Size::default());
    let mut open: Vec<(Vec<Entry>, usize, i128)> = vec![(Vec::new(), 0, wanted)];
    while let Some((chosen, from, lack)) = open.pop() {
        for (at, &(place, factor)) in terms.iter().enumerate().skip(from) {
            let enough = Count::try_from((lack - 1) / factor + 1).map_err(|_| too_large(span))?;
            let with = |count: Count| [&chosen[..], &[(place, count)]].concat();
            markings.push(Marking::join(with(enough)));
            if from == 0 || at > from {
                size.grow(chosen.len() + 1)?;
            }
            // Each open choice ends in at least one marking, which is counted here.
            for count in (1..enough).take_while(|_| at + 1 < terms.len()) {
                size.grow(chosen.len() + 2)?;
                open.push((with(count), at + 1, lack - factor * i128::from(count)));
            }
        }
    }
    Ok(markings)
}
