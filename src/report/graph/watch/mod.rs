//! A subformula of a CTL claim on the graph: where it holds, and how its fixpoint gets there.

mod picture;
mod why;

pub use picture::LabelledPortrait;
pub use why::Why;

use super::Listing;
use crate::explore::MarkingId;
use crate::logic::Fairness;
use crate::net::{Net, TransitionId};
use crate::report::formula::wording;
use crate::report::words;
use crate::temporal::labelling::Quantifier::{Exists, ForAll};
use crate::temporal::labelling::{Fixpoint, Labelling, Operator, Part};
use std::collections::BTreeSet;

/// Its sentences put formulas between backticks.
#[derive(Clone, Copy)]
pub struct Watching<'a> {
    pub net: &'a Net,
    pub fairness: &'a Fairness,
    pub listing: &'a Listing,
    pub labelling: &'a Labelling,
    /// Its number in the labelling.
    pub part: usize,
    /// Without one, the result is shown. The last is the first that changes nothing.
    pub round: Option<usize>,
}

impl<'a> Watching<'a> {
    fn shown(&self) -> &'a Part {
        &self.labelling.parts[self.part]
    }

    fn nodes(&self) -> impl Iterator<Item = MarkingId> + use<> {
        MarkingId::first(self.listing.nodes.len())
    }

    /// The round that is shown, unless the set is the result by then.
    fn round_under_way(&self) -> Option<usize> {
        let last = self.shown().fixpoint.as_ref()?.last_round;
        self.round.filter(|&round| round <= last)
    }

    pub fn wording(&self, part: usize) -> String {
        wording(self.net, &self.labelling.parts[part].formula)
    }

    /// Of the first operand and the last, which may be the same.
    fn operand_words(&self, part: &Part) -> [String; 2] {
        let ends = [part.operands.first(), part.operands.last()];
        ends.map(|operand| operand.map_or(String::new(), |&it| format!("`{}`", self.wording(it))))
    }

    fn run_noun(&self) -> &'static str {
        if self.fairness.is_empty() { "run" } else { "fair run" }
    }

    /// `5 of 8 markings`, which are in the set as it stands.
    pub fn extent(&self) -> String {
        let round = self.round.unwrap_or(usize::MAX);
        let count = self.nodes().filter(|&node| self.shown().has_after(round, node)).count();
        format!("{count} of {}", words::count(self.listing.nodes.len(), "marking"))
    }

    /// Where it holds, unless its fixpoint is under way.
    pub fn result(&self) -> Option<String> {
        let (holds, all) = (&self.shown().holds, self.listing.nodes.len());
        let place = match (holds.count(), holds[MarkingId::START]) {
            _ if self.round_under_way().is_some() => return None,
            (0, _) => "In no marking.".into(),
            (count, _) if count == all => "In every marking.".into(),
            (_, true) => format!("In {}, the start among them.", self.extent()),
            (_, false) => format!("In {}, but not at the start.", self.extent()),
        };
        let word = if holds[MarkingId::START] { "holds" } else { "fails" };
        Some(if self.part == 0 { format!("{place} So the claim {word}.") } else { place })
    }

    /// What the subformula means, or what the round has done.
    pub fn story(&self) -> String {
        let part = self.shown();
        let (Some(round), Some(fixpoint)) = (self.round, &part.fixpoint) else {
            return self.meaning();
        };
        let [_, goal] = self.operand_words(part);
        let changed: Vec<_> =
            self.nodes().filter(|&it| fixpoint.round_of(it) == Some(round)).collect();
        let verb = match (part.operator.shrinks(), changed.len()) {
            (false, 1) => "joins",
            (false, _) => "join",
            (true, 1) => "drops out",
            (true, _) => "drop out",
        };
        let change = format!("{} {verb}", words::count(changed.len(), "marking"));
        let they = if changed.len() == 1 { "it" } else { "each of them" };
        if round == 0 {
            let way = if part.operator.shrinks() { "shrink" } else { "grow" };
            format!("The set begins with the markings in which {goal} holds. It can only {way}.")
        } else if round > fixpoint.last_round {
            let formula = self.wording(self.part);
            format!(
                "This round changes nothing. So the set is a fixpoint, and `{formula}` holds \
                 just there."
            )
        } else if round == fixpoint.last_round && fixpoint.ends_by_fairness {
            let (side, way) =
                if part.operator.shrinks() { ("in", "out") } else { ("outside", "in") };
            let forced = words::transitions(self.net, &self.forced(fixpoint));
            format!(
                "Single firings would change nothing more, but only fair runs count. {change}: a \
                 run from {they} can stay {side} the set for ever only by being unfair. Of the \
                 fair transitions, {forced} can lead {way}."
            )
        } else {
            format!("{change}. In {they}, {}.", self.rule())
        }
    }

    /// The fair transitions that leave the markings of the round that is due to fairness.
    fn forced(&self, fixpoint: &Fixpoint) -> Vec<TransitionId> {
        let is_last = |node: MarkingId| fixpoint.round_of(node) == Some(fixpoint.last_round);
        let edges =
            self.nodes().filter(|&it| is_last(it)).flat_map(|it| &self.listing.node(it).edges);
        let leaving = edges.filter(|edge| !is_last(edge.to)).map(|edge| edge.transition);
        Vec::from_iter(BTreeSet::from_iter(leaving.filter(|&id| self.fairness.of(id).is_some())))
    }

    /// What makes a round change a marking.
    fn rule(&self) -> String {
        let [before, _] = self.operand_words(self.shown());
        match self.shown().operator {
            Operator::Eventually(Exists) => "some firing leads into the set".into(),
            Operator::Eventually(ForAll) => {
                "something can fire, and every firing leads into the set".into()
            }
            Operator::Until(Exists) => {
                format!("{before} holds, and some firing leads into the set")
            }
            Operator::Until(ForAll) => {
                format!("{before} holds, something can fire, and every firing leads into the set")
            }
            Operator::Always(Exists) => {
                "something can fire, but every firing leads out of the set".into()
            }
            _ => "some firing leads out of the set".into(),
        }
    }

    fn meaning(&self) -> String {
        let ([first, last], run) = (self.operand_words(self.shown()), self.run_noun());
        let runs =
            |quantifier| format!("{} {run}", if quantifier == Exists { "some" } else { "every" });
        let place = match self.shown().operator {
            Operator::Atom => {
                return "It speaks of one marking alone, so it is read off each.".into();
            }
            Operator::Not => format!("{first} does not"),
            Operator::All => "each of its parts does".into(),
            Operator::Any => "at least one of its parts does".into(),
            Operator::Implies => format!("{first} does not, and where {last} does"),
            Operator::Next(Exists) => {
                format!("some firing leads to {first}, so in no dead marking")
            }
            Operator::Next(ForAll) => {
                format!("every firing leads to {first}, so in any dead marking")
            }
            Operator::Eventually(which) => format!("{} gets to {first}", runs(which)),
            Operator::Until(which) => {
                format!("{} gets to {last}, with {first} until then", runs(which))
            }
            Operator::Always(which) => {
                format!("{} keeps {first} true, for ever or up to a dead marking", runs(which))
            }
        };
        format!("It holds where {place}.")
    }
}
