//! A transition with its arcs, and the firing rule.
//!
//! It is enabled if its inputs are there and no inhibitor blocks it. It then takes its inputs, does
//! all its resets and moves at once on what is left, and gives its outputs.

use super::{Count, Entry, Marking, Name, PlaceId};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// By how much each place changes. It is sorted by place, and has no zero.
pub type Effect = [(PlaceId, i64)];

/// An arc that takes or gives no fixed number of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum SpecialArc {
    /// So many tokens in the place, or more, block the transition.
    Inhibitor(PlaceId, Count),
    /// The place is emptied.
    Reset(PlaceId),
    /// All tokens of the first place go to the second.
    Move(PlaceId, PlaceId),
}

impl SpecialArc {
    /// The place whose tokens it counts.
    pub fn source(self) -> PlaceId {
        let (Self::Inhibitor(place, _) | Self::Reset(place) | Self::Move(place, _)) = self;
        place
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transition {
    pub name: Name,
    pre: Marking,
    post: Marking,
    special: Box<[SpecialArc]>,
    /// post − pre, which is the whole effect only if nothing is reset or moved.
    pub(super) balance: Box<Effect>,
}

impl Transition {
    pub fn new(name: Name, pre: Marking, post: Marking) -> Self {
        let taken = pre.iter().map(|&(p, n)| (p, i64::from(post.count(p)) - i64::from(n)));
        let given = post.iter().filter(|e| pre.count(e.0) == 0).map(|&(p, n)| (p, i64::from(n)));
        let mut balance: Vec<_> = taken.chain(given).filter(|change| change.1 != 0).collect();
        balance.sort_unstable();
        Self { name, pre, post, special: Box::default(), balance: balance.into() }
    }

    /// A place has one inhibitor at most, and is reset or moved at most once.
    pub fn with_special(self, mut special: Vec<SpecialArc>) -> Self {
        special.sort_unstable();
        Self { special: special.into(), ..self }
    }

    pub fn pre(&self) -> &Marking {
        &self.pre
    }

    pub fn post(&self) -> &Marking {
        &self.post
    }

    pub fn special(&self) -> &[SpecialArc] {
        &self.special
    }

    /// Each place that can block it, with the least count that does.
    pub fn inhibitors(&self) -> impl Iterator<Item = Entry> + Clone {
        self.special.iter().filter_map(|arc| match *arc {
            SpecialArc::Inhibitor(place, weight) => Some((place, weight)),
            SpecialArc::Reset(_) | SpecialArc::Move(..) => None,
        })
    }

    /// Each place that it empties, with the place that gets the tokens, if one does.
    pub fn transfers(&self) -> impl Iterator<Item = (PlaceId, Option<PlaceId>)> + Clone {
        self.special.iter().filter_map(|arc| match *arc {
            SpecialArc::Inhibitor(..) => None,
            SpecialArc::Reset(place) => Some((place, None)),
            SpecialArc::Move(from, to) => Some((from, Some(to))),
        })
    }

    /// Whether it takes tokens from `place` and gives as many back.
    pub fn tests(&self, place: PlaceId) -> bool {
        self.pre.count(place) > 0 && self.pre.count(place) == self.post.count(place)
    }

    pub fn is_blocked(&self, count: impl Fn(PlaceId) -> Count) -> bool {
        self.inhibitors().any(|(place, weight)| count(place) >= weight)
    }

    pub fn is_enabled(&self, count: impl Fn(PlaceId) -> Count) -> bool {
        self.pre.iter().all(|&(place, needed)| count(place) >= needed) && !self.is_blocked(count)
    }

    /// Its effect, if that is the same in every marking.
    pub fn constant_effect(&self) -> Option<&Effect> {
        self.transfers().next().is_none().then_some(&self.balance)
    }

    /// What firing does to a marking that enables it.
    pub fn effect_at(&self, count: impl Fn(PlaceId) -> i64) -> Cow<'_, Effect> {
        if let Some(effect) = self.constant_effect() {
            return effect.into();
        }
        let mut parts = self.balance.to_vec();
        for (from, to) in self.transfers() {
            let left = count(from) - i64::from(self.pre.count(from));
            parts.extend([(from, -left)].into_iter().chain(to.map(|to| (to, left))));
        }
        parts.sort_unstable();
        let sum = |same: &Effect| (same[0].0, same.iter().map(|part| part.1).sum());
        parts.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|change| change.1 != 0).collect()
    }
}
