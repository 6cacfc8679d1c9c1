//! A target as it was written, together with the form that the engines are given.

use super::{Condition, MOST_MARKINGS};
use crate::net::{Marking, Net, Target, TooLarge};
use crate::upward::minimal;
use serde::{Deserialize, Serialize};
use std::ops::Deref;

/// The condition is the question. It dereferences to the form for the engines, which is derived
/// from the condition and has the same markings in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatedTarget {
    condition: Condition,
    searched: Target,
}

/// How many minimal markings are listed before a search starts.
///
/// The engines for coverability start from that list, and the others from a formula. So this
/// chooses which engines run first, and nothing else: a list is made later for whatever needs one,
/// and a proof that was found with either form is accepted for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListingLimit {
    /// All of them, up to [`MOST_MARKINGS`].
    Whole,
    /// None, if there may be more than this.
    UpTo(u64),
}

impl ListingLimit {
    fn most(self) -> u64 {
        match self {
            Self::Whole => MOST_MARKINGS as u64,
            Self::UpTo(most) => most,
        }
    }
}

impl StatedTarget {
    pub fn new(condition: Condition, net: &Net, listing: ListingLimit) -> Result<Self, TooLarge> {
        Ok(Self { searched: searched_form(&condition, net, listing)?, condition })
    }

    /// The target of a file that lists markings to cover.
    pub fn covering(markings: Vec<Marking>) -> Self {
        let condition = Condition::any_covered(markings.iter().cloned());
        Self { condition, searched: Target::Cover(minimal(markings)) }
    }

    pub fn condition(&self) -> &Condition {
        &self.condition
    }

    pub fn searched(&self) -> &Target {
        &self.searched
    }

    /// The same question, searched by its minimal markings if it has some, and not too many.
    pub fn listed(&self) -> Self {
        Self { condition: self.condition.clone(), searched: self.searched.expanded().into_owned() }
    }
}

impl From<Target> for StatedTarget {
    fn from(searched: Target) -> Self {
        Self { condition: searched.to_condition(), searched }
    }
}

impl Deref for StatedTarget {
    type Target = Target;

    fn deref(&self) -> &Target {
        &self.searched
    }
}

fn searched_form(
    condition: &Condition,
    net: &Net,
    listing: ListingLimit,
) -> Result<Target, TooLarge> {
    match condition.unwrapped() {
        Condition::Deadlock => return Ok(Target::Deadlock),
        Condition::Exactly(marking) => return Ok(Target::Exactly(marking.clone())),
        _ => {}
    }
    let list = || condition.minimal_markings(net).map(Target::Cover);
    if listing == ListingLimit::Whole
        && let Some(listed) = list()
    {
        return Ok(listed);
    }
    let formula = match condition.formula(net) {
        Ok(formula) => formula,
        // A list may not need the comparison whose numbers are too large for a formula.
        Err(too_large) => return list().ok_or(too_large),
    };
    // The normal form may have lost the upper bounds that kept the condition from being listed.
    let listed = match (formula.most_minimal_markings(), listing) {
        (None, _) => formula.minimal_by_trying().map(Target::Cover),
        (Some(count), _) if count > listing.most() => None,
        (Some(_), _) => list().or_else(|| formula.minimal_markings().map(Target::Cover)),
    };
    Ok(listed.unwrap_or(Target::Linear(formula)))
}
