//! The markings that one position of a loop has, round after round.

use super::truth::Truth;
use crate::logic::{Comparison, Condition, Relation, Sum};
use crate::net::{Count, Net, PlaceId, Transition};
use dashu_int::IBig;
use std::cmp::Ordering::{Equal, Greater, Less};

/// In round k, from 0 on, the marking is `tokens + k · gain`.
pub struct Rounds<'a> {
    pub net: &'a Net,
    pub tokens: &'a [IBig],
    pub gain: &'a [IBig],
}

impl Rounds<'_> {
    /// Open unless it is plainly the same in every round.
    pub fn truth(&self, condition: &Condition) -> Truth {
        match condition {
            Condition::Compare(comparison) => self.comparison(comparison),
            Condition::Covers(marking) => Truth::all(
                marking.iter().map(|&(place, least)| self.count(place, Relation::AtLeast, least)),
            ),
            Condition::Exactly(marking) => Truth::all(
                self.net.place_ids().map(|it| self.count(it, Relation::Equal, marking.count(it))),
            ),
            Condition::Deadlock => {
                !Truth::any(self.net.transitions().iter().map(|it| self.enables(it)))
            }
            Condition::Enabled(id) => self.enables(self.net.transition(*id)),
            Condition::Not(inner) => !self.truth(inner),
            Condition::All(parts) => Truth::all(parts.iter().map(|part| self.truth(part))),
            Condition::Any(parts) => Truth::any(parts.iter().map(|part| self.truth(part))),
        }
    }

    fn enables(&self, transition: &Transition) -> Truth {
        let inputs = transition.pre().iter().map(|&(p, n)| self.count(p, Relation::AtLeast, n));
        let inhibitors = transition.inhibitors().map(|(p, n)| self.count(p, Relation::Below, n));
        Truth::all(inputs.chain(inhibitors))
    }

    fn count(&self, place: PlaceId, relation: Relation, number: Count) -> Truth {
        let excess = &self.tokens[place.index()] - IBig::from(number);
        along_line(&excess, &self.gain[place.index()], relation)
    }

    fn comparison(&self, Comparison { left, relation, right }: &Comparison) -> Truth {
        let weighed = |counts: &[IBig], sum: &Sum| -> IBig {
            sum.terms.iter().map(|term| &counts[term.place.index()] * term.factor).sum()
        };
        let difference = |counts| weighed(counts, left) - weighed(counts, right);
        let first = difference(self.tokens) + left.constant - right.constant;
        along_line(&first, &difference(self.gain), *relation)
    }
}

/// Whether `first + k · slope` has this relation to 0, for each k from 0 on.
fn along_line(first: &IBig, slope: &IBig, relation: Relation) -> Truth {
    let at_first = first.cmp(&IBig::ZERO);
    let in_the_end = slope.cmp(&IBig::ZERO).then(at_first);
    let on_the_way = at_first.min(in_the_end)..=at_first.max(in_the_end);
    let changes =
        |order| on_the_way.contains(&order) && relation.holds(order) != relation.holds(at_first);
    if [Less, Equal, Greater].into_iter().any(changes) {
        return Truth::Open;
    }
    relation.holds(at_first).into()
}
