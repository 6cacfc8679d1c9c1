//! Conditions on a marking, as targets and queries state them.

use crate::net::{Marking, PlaceId, TransitionId};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Condition {
    Compare(Comparison),
    /// This marking, or any above it.
    Covers(Marking),
    Exactly(Marking),
    /// No transition is enabled.
    Deadlock,
    Enabled(TransitionId),
    Not(Box<Condition>),
    /// With no part, it is true.
    All(Vec<Condition>),
    /// With no part, it is false.
    Any(Vec<Condition>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub left: Sum,
    pub relation: Relation,
    pub right: Sum,
}

/// The terms keep their written order, and a place may occur in several.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sum {
    pub terms: Vec<Term>,
    pub constant: i128,
}

/// The tokens in a place, times a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term {
    pub place: PlaceId,
    pub factor: i128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Relation {
    AtLeast,
    Above,
    AtMost,
    Below,
    Equal,
    Unequal,
}

impl Relation {
    /// Whether it holds of a left side that compares so to the right.
    pub fn holds(self, order: Ordering) -> bool {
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
    pub fn constant(constant: i128) -> Self {
        Self { terms: Vec::new(), constant }
    }

    /// The tokens in all of these places.
    pub fn of_places(places: impl IntoIterator<Item = PlaceId>) -> Self {
        let terms = places.into_iter().map(|place| Term { place, factor: 1 });
        Self { terms: terms.collect(), constant: 0 }
    }

    /// `self + factor · other`, unless a number overflows.
    pub fn plus(mut self, factor: i128, other: &Self) -> Option<Self> {
        for term in &other.terms {
            self.terms.push(Term { factor: term.factor.checked_mul(factor)?, ..*term });
        }
        self.constant = self.constant.checked_add(other.constant.checked_mul(factor)?)?;
        Some(self)
    }
}

impl Condition {
    pub fn compare(left: Sum, relation: Relation, right: Sum) -> Self {
        Self::Compare(Comparison { left, relation, right })
    }

    pub fn constant(truth: bool) -> Self {
        if truth { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    /// The conjunction, or its only part.
    pub fn all(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::All(parts) }
    }

    /// The disjunction, or its only part.
    pub fn any(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::Any(parts) }
    }

    pub fn any_enabled(transitions: Vec<TransitionId>) -> Self {
        Self::any(transitions.into_iter().map(Self::Enabled).collect())
    }

    pub fn any_covered(markings: impl IntoIterator<Item = Marking>) -> Self {
        Self::any(markings.into_iter().map(Self::Covers).collect())
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// Itself, without the conjunctions and disjunctions of one part that enclose it.
    pub fn unwrapped(&self) -> &Self {
        match self {
            Self::All(parts) | Self::Any(parts) if parts.len() == 1 => parts[0].unwrapped(),
            other => other,
        }
    }
}
