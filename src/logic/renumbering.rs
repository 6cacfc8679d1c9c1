//! The same formula about another net, which numbers its nodes otherwise.

use super::{Comparison, Condition, Sum, Temporal, Term};
use crate::net::{Marking, Node, PlaceId, TransitionId};

/// Each method fails with a node that has no counterpart.
pub struct Renumbering<'a> {
    pub place: &'a dyn Fn(PlaceId) -> Option<PlaceId>,
    pub transition: &'a dyn Fn(TransitionId) -> Option<TransitionId>,
}

impl Renumbering<'_> {
    pub fn formula(&self, formula: &Temporal) -> Result<Temporal, Node> {
        let one = |operand: &Temporal| self.formula(operand).map(Box::new);
        let each = |parts: &[Temporal]| -> Result<Vec<_>, Node> {
            parts.iter().map(|part| self.formula(part)).collect()
        };
        Ok(match formula {
            Temporal::Atom(condition) => Temporal::Atom(self.condition(condition)?),
            Temporal::Fires(ids) => Temporal::Fires(
                ids.iter().map(|&id| self.new_transition(id)).collect::<Result<_, _>>()?,
            ),
            Temporal::Not(inner) => Temporal::Not(one(inner)?),
            Temporal::All(parts) => Temporal::All(each(parts)?),
            Temporal::Any(parts) => Temporal::Any(each(parts)?),
            Temporal::Implies(left, right) => Temporal::Implies(one(left)?, one(right)?),
            Temporal::Next(inner) => Temporal::Next(one(inner)?),
            Temporal::Eventually(inner) => Temporal::Eventually(one(inner)?),
            Temporal::Always(inner) => Temporal::Always(one(inner)?),
            Temporal::Until(left, right) => Temporal::Until(one(left)?, one(right)?),
            Temporal::Exists(path) => Temporal::Exists(one(path)?),
            Temporal::ForAll(path) => Temporal::ForAll(one(path)?),
        })
    }

    fn condition(&self, condition: &Condition) -> Result<Condition, Node> {
        let each = |parts: &[Condition]| -> Result<Vec<_>, Node> {
            parts.iter().map(|part| self.condition(part)).collect()
        };
        Ok(match condition {
            Condition::Compare(Comparison { left, relation, right }) => {
                Condition::compare(self.sum(left)?, *relation, self.sum(right)?)
            }
            Condition::Covers(marking) => Condition::Covers(self.marking(marking)?),
            Condition::Exactly(marking) => Condition::Exactly(self.marking(marking)?),
            Condition::Deadlock => Condition::Deadlock,
            Condition::Enabled(id) => Condition::Enabled(self.new_transition(*id)?),
            Condition::Not(inner) => self.condition(inner)?.negated(),
            Condition::All(parts) => Condition::All(each(parts)?),
            Condition::Any(parts) => Condition::Any(each(parts)?),
        })
    }

    fn sum(&self, sum: &Sum) -> Result<Sum, Node> {
        let term = |term: &Term| Ok(Term { place: self.new_place(term.place)?, ..*term });
        let terms = sum.terms.iter().map(term).collect::<Result<_, Node>>()?;
        Ok(Sum { terms, constant: sum.constant })
    }

    fn marking(&self, marking: &Marking) -> Result<Marking, Node> {
        let entries = marking.iter().map(|&(place, count)| Ok((self.new_place(place)?, count)));
        entries.collect::<Result<_, Node>>().map(Marking::join)
    }

    fn new_place(&self, place: PlaceId) -> Result<PlaceId, Node> {
        (self.place)(place).ok_or(Node::Place(place))
    }

    fn new_transition(&self, id: TransitionId) -> Result<TransitionId, Node> {
        (self.transition)(id).ok_or(Node::Transition(id))
    }
}
