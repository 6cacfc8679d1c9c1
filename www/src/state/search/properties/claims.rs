//! The claims that Properties lists, and what is known of each.

use super::{Highlight, PropertiesTab};
use crate::glossary::Term;
use crate::worker::{Answer, AskedClaim, ClaimResult, QueryItem, QueryKind, SideQuestion, Turn};
use petricover::internal::format::Document;
use petricover::internal::logic::Strength;
use petricover::internal::net::Node;
use petricover::internal::report::{starvation, words};
use petricover::internal::structure::LaneId;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Nobody reads more rows. The answers of both their turns must fit among those that are kept.
pub const MOST_CLAIMS: usize = 50;

/// Claims are numbered from the top: those of the text, and then those of a file of queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClaimId(pub usize);

pub struct ClaimRow<'a> {
    pub id: ClaimId,
    pub name: String,
    pub formula: &'a str,
    pub asked: AskedClaim,
    pub standing: Standing<'a>,
}

#[derive(Clone, Copy)]
pub enum Standing<'a> {
    /// It is having this turn, or waits for it.
    Open(Turn),
    Answered(&'a ClaimResult),
    Failed(&'a str),
}

impl<'a> ClaimRow<'a> {
    pub fn result(&self) -> Option<&'a ClaimResult> {
        if let Standing::Answered(result) = self.standing { Some(result) } else { None }
    }
}

impl PropertiesTab {
    /// Claims are about exact counts, so a start in an interval has none answered.
    fn claimed(&self) -> Option<&Document> {
        self.input.current().map(|model| &model.document).filter(|it| it.interval.is_none())
    }

    /// All of them, of which [`MOST_CLAIMS`] are listed.
    pub fn claim_count(&self) -> usize {
        self.claimed().map_or(0, |it| it.claims.len() + self.queried_claims().count())
    }

    fn queried_claims(&self) -> impl Iterator<Item = (&QueryItem, &Rc<str>)> {
        self.input.queries.iter().filter_map(|query| match &query.kind {
            QueryKind::Claim(formula) => Some((query, formula)),
            _ => None,
        })
    }

    pub fn claims(&self) -> Vec<ClaimRow<'_>> {
        (0..MOST_CLAIMS).map_while(|index| self.claim(ClaimId(index))).collect()
    }

    pub fn claim(&self, id: ClaimId) -> Option<ClaimRow<'_>> {
        let document = self.claimed()?;
        let (name, formula, asked) = match document.claims.get(id.0) {
            Some(claim) => {
                let formula = document.claim_lines.get(id.0).map_or(&claim.name, |it| &it.formula);
                (&claim.name, &**formula, AskedClaim::Stated(id.0))
            }
            None => {
                let (query, formula) = self.queried_claims().nth(id.0 - document.claims.len())?;
                (&query.id, &**formula, AskedClaim::Queried(Rc::clone(formula)))
            }
        };
        let is_unnamed = name.is_empty() || name == formula;
        let name = if is_unnamed { format!("Claim {}", id.0 + 1) } else { name.clone() };
        Some(ClaimRow { id, name, formula, standing: self.standing(&asked), asked })
    }

    fn standing(&self, asked: &AskedClaim) -> Standing<'_> {
        let after = |turn| match self.answers.to(&SideQuestion::Claim(asked.clone(), turn)) {
            Some(Answer::Claim(result)) => Standing::Answered(result),
            Some(Answer::Failed(cause)) => Standing::Failed(cause),
            _ => Standing::Open(turn),
        };
        match after(Turn::Short) {
            Standing::Answered(result) if result.is_out_of_time => after(Turn::Long),
            other => other,
        }
    }

    /// The turns that the claims are still to have, the short ones first.
    pub(in crate::state) fn claim_questions(&self) -> Vec<SideQuestion> {
        let claims = self.claims();
        let waiting_for = |turn: Turn| {
            let waits =
                move |it: &&ClaimRow| matches!(it.standing, Standing::Open(own) if own == turn);
            claims.iter().filter(waits).map(move |it| SideQuestion::Claim(it.asked.clone(), turn))
        };
        waiting_for(Turn::Short).chain(waiting_for(Turn::Long)).collect()
    }

    pub fn starving(&self, result: &ClaimResult) -> Vec<LaneId> {
        let model = self.input.current().filter(|_| !result.awaited.is_empty());
        model.map_or(Vec::new(), |it| starvation::starving(it.processes(), &result.awaited))
    }

    /// “Bob starves.”
    pub fn who_starves(&self, result: &ClaimResult) -> Option<String> {
        let (model, lanes) = (self.input.current()?, self.starving(result));
        let names = words::list(lanes.iter().map(|&id| model.processes().lane(id).name.as_str()));
        match lanes.len() {
            0 => None,
            1 => Some(format!("{names} starves.")),
            _ => Some(format!("{names} starve.")),
        }
    }

    /// Which runs the claims are about, if not all.
    pub fn fairness(&self) -> Option<String> {
        let document = self.claimed().filter(|it| !it.fairness.is_empty())?;
        let clause = |strength: Strength| {
            let fair = document.fairness.iter().filter(|it| it.1 == strength);
            let fair: Vec<_> = fair.map(|(id, _)| id).collect();
            let names = words::transitions(&document.system.net, &fair);
            (!fair.is_empty()).then(|| format!("{} to {names}", strength.keyword()))
        };
        let clauses =
            Vec::from_iter([Strength::Weak, Strength::Strong].into_iter().filter_map(clause));
        Some(format!("The claims are about the runs that are {}.", clauses.join(", and ")))
    }

    pub(super) fn claim_highlight(&self, id: ClaimId) -> Option<Highlight> {
        let (row, mut badges) = (self.claim(id)?, BTreeMap::new());
        let mut text = Term::Claim.meaning();
        if let Some(result) = row.result() {
            let cycle = result.lasso.iter().flat_map(|lasso| lasso.cycle.iter().flatten());
            badges.extend(cycle.map(|&id| (Node::Transition(id), "loop")));
            badges.extend(result.awaited.iter().map(|&node| (node, "awaited")));
            badges
                .extend(result.passed_over.iter().map(|&id| (Node::Transition(id), "passed over")));
            if !badges.is_empty() {
                text = "One run is enough to break a claim. This one goes round a loop for ever, \
                        and the net shows which steps it takes and which it passes over.";
            }
        }
        let nodes = badges.into_iter().map(|(node, badge)| (node, Some(badge.into()))).collect();
        let subject = row.formula.to_owned();
        Some(Highlight { heading: "Claim", subject, text: text.into(), class: "weights", nodes })
    }
}
