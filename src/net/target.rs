//! The markings that a question is about.

use super::{Formula, Marking, Net, Transition};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A target in the form that the engines search for. What the user wrote is a condition in `logic/`.
///
/// Much reasoning is sound only if more tokens never hurt. That takes a [`Problem`](super::Problem),
/// which can be made of a `Cover` alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// Whatever covers one of these markings, which are pairwise incomparable.
    Cover(Vec<Marking>),
    Exactly(Marking),
    /// No transition is enabled.
    Deadlock,
    Linear(Formula),
}

impl Target {
    /// The markings that enable a transition.
    pub fn enabling(transition: &Transition) -> Self {
        match transition.inhibitors().next() {
            None => Self::Cover(vec![transition.pre().clone()]),
            Some(_) => Self::Linear(Formula::new(|circuit| circuit.enables(transition))),
        }
    }

    /// The minimal markings, if it is given by them.
    pub fn markings(&self) -> Option<&[Marking]> {
        if let Self::Cover(markings) = self { Some(markings) } else { None }
    }

    /// Whether its form shows that more tokens never hurt.
    pub fn is_plainly_upward_closed(&self) -> bool {
        match self {
            Self::Cover(_) => true,
            Self::Linear(formula) => formula.most_minimal_markings().is_some(),
            Self::Exactly(_) | Self::Deadlock => false,
        }
    }

    pub fn formula(&self, net: &Net) -> Cow<'_, Formula> {
        Cow::Owned(match self {
            Self::Linear(formula) => return Cow::Borrowed(formula),
            Self::Deadlock => Formula::new(|circuit| circuit.deadlock(net)),
            Self::Exactly(marking) => Formula::new(|circuit| circuit.exactly(net, marking)),
            Self::Cover(markings) => Formula::new(|circuit| {
                let alternatives = markings.iter().map(|marking| circuit.covers(marking)).collect();
                circuit.any(alternatives)
            }),
        })
    }
}
