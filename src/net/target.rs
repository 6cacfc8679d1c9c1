//! The markings that a question is about.

use super::{Formula, Marking, Net, PlaceId, Transition};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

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

    /// With the places that are not kept taken as empty.
    pub fn restricted(&self, keep: impl Fn(PlaceId) -> bool) -> Self {
        match self {
            Self::Cover(markings) => {
                Self::Cover(markings.iter().filter(|m| m.places().all(&keep)).cloned().collect())
            }
            Self::Exactly(marking) => Self::Exactly(marking.restricted(keep)),
            Self::Deadlock => Self::Deadlock,
            Self::Linear(formula) => Self::Linear(Formula::new(|circuit| {
                circuit.import_with(formula, |circuit, terms, bound| {
                    let kept =
                        terms.iter().filter(|term| keep(term.0)).map(|&(p, n)| (p, n.into()));
                    circuit.at_least(kept, bound.into()).expect("fewer terms are no larger")
                })
            })),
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
