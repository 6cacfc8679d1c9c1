//! What a target means, worked out from the condition as it was written.
//!
//! The searches derive a formula and minimal markings from the same condition, in `logic/`. The
//! checker takes neither from them, since a proof about a wrongly derived target would then pass.
//! It shares only the normal form of gates, by which a proof by cases names the target's parts.

mod formula;
mod markings;

pub use formula::{formula_of, formula_of_markings};
pub use markings::{lower_bounds, minimised};

use super::firing;
use crate::logic::{Comparison, Condition, Sum};
use crate::net::{Net, PlaceId};
use dashu_int::IBig;

/// Whether `condition` holds where each place has the count in `tokens`.
pub fn holds(condition: &Condition, net: &Net, tokens: &[IBig]) -> bool {
    let count = |place: PlaceId| tokens[place.index()].clone();
    let value = |sum: &Sum| {
        let terms = sum.terms.iter().map(|term| count(term.place) * term.factor);
        terms.sum::<IBig>() + sum.constant
    };
    match condition {
        Condition::Compare(Comparison { left, relation, right }) => {
            relation.holds(value(left).cmp(&value(right)))
        }
        Condition::Covers(marking) => {
            marking.iter().all(|&(place, least)| count(place) >= least.into())
        }
        Condition::Exactly(marking) => {
            net.place_ids().all(|place| count(place) == marking.count(place).into())
        }
        Condition::Deadlock => !net.transitions().iter().any(|it| firing::may_fire(it, &count)),
        Condition::Enabled(id) => firing::may_fire(net.transition(*id), &count),
        Condition::Not(inner) => !holds(inner, net, tokens),
        Condition::All(parts) => parts.iter().all(|part| holds(part, net, tokens)),
        Condition::Any(parts) => parts.iter().any(|part| holds(part, net, tokens)),
    }
}
