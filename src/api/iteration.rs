//! One pass of the backward search.

use super::{Marking, named};
use crate::continuous::Reason;
use crate::net::{self, Goal};
use crate::report::json::TraceWriter;
use crate::report::{explain_steps, words};
use crate::search::{self, Element, Origin, Pruner, Tally};
use serde_json::json;
use std::cell::RefCell;
use std::fmt;

/// One pass of the paper's loop. Iteration 0 holds the minimal targets. It displays as
/// `petricover trace` prints it.
///
/// With [`Detail::Counts`](super::Detail::Counts), its lists of markings are empty.
pub struct Iteration<'a> {
    pub(super) number: usize,
    pub(super) tally: Tally,
    pub(super) elements: Option<search::Iteration>,
    pub(super) basis_size: usize,
    // Spelling out a reason is costly, so it is done only on request, from these.
    pub(super) problem: &'a net::Problem,
    pub(super) pruner: &'a Pruner,
    pub(super) writer: &'a RefCell<TraceWriter>,
}

/// A candidate that can never be covered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pruned {
    /// The candidate.
    pub marking: Marking,
    /// The transition under which it is a predecessor; none for a target.
    pub transition: Option<String>,
    /// The proof, a sentence for each step. An SMT solver gives none.
    pub reasons: Vec<String>,
}

/// The elements of an iteration with their ids and origins, and the size of the basis after it.
pub fn elements_of(iteration: Iteration<'_>) -> Option<(search::Iteration, usize, &Pruner)> {
    Some((iteration.elements?, iteration.basis_size, iteration.pruner))
}

impl Iteration<'_> {
    /// Counted from 0.
    pub fn number(&self) -> usize {
        self.number
    }

    /// How many candidates were added, deferred and pruned.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// The markings that entered the basis.
    pub fn added(&self) -> Vec<Marking> {
        self.markings(|all| &all.added)
    }

    /// The markings that left the basis, because a smaller one came.
    pub fn removed(&self) -> Vec<Marking> {
        self.markings(|all| &all.removed)
    }

    /// The candidates that minbottle held back.
    pub fn deferred(&self) -> Vec<Marking> {
        self.markings(|all| &all.deferred)
    }

    /// The candidates that were pruned, each when it was first met.
    pub fn pruned(&self) -> Vec<Pruned> {
        let net = &self.problem.net;
        let explain = |(element, reason): &(Element, Option<Reason>)| Pruned {
            marking: named(net, &element.marking),
            transition: match element.origin {
                Origin::Predecessor { transition, .. } => {
                    Some(net.transition(transition).name.id.clone())
                }
                Origin::Target(_) => None,
            },
            reasons: self.reasons(element, *reason),
        };
        self.elements.iter().flat_map(|all| &all.pruned).map(explain).collect()
    }

    /// A JSON object, as `petricover trace --json` lists it.
    pub fn to_json(&self) -> String {
        let Tally { added, deferred, pruned } = self.tally;
        match &self.elements {
            Some(all) => self.writer.borrow_mut().iteration(&self.problem.net, self.pruner, all),
            None => json!({"added": added, "deferred": deferred, "pruned": pruned}),
        }
        .to_string()
    }

    fn markings(&self, list: impl Fn(&search::Iteration) -> &Vec<Element>) -> Vec<Marking> {
        self.elements.iter().flat_map(list).map(|e| named(&self.problem.net, &e.marking)).collect()
    }

    fn reasons(&self, element: &Element, reason: Option<Reason>) -> Vec<String> {
        let Some((reason, system)) = reason.zip(self.pruner.system()) else { return Vec::new() };
        let goal = Goal::cover(&element.marking);
        let steps = self.pruner.short_refutation(&element.marking, reason);
        explain_steps(system, &goal, &steps).into_iter().map(|why| why.text).collect()
    }
}

impl fmt::Display for Iteration<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (number, Tally { added, deferred, pruned }) = (self.number, self.tally);
        let Some(all) = &self.elements else {
            return write!(
                f,
                "Iteration {number}: {added} added, {deferred} deferred, {pruned} pruned"
            );
        };
        write!(f, "Iteration {number} ({} in the basis)", self.basis_size)?;
        let sum = |element: &Element| words::marking(&self.problem.net, &element.marking);
        for (status, elements) in
            [("added", &all.added), ("removed", &all.removed), ("deferred", &all.deferred)]
        {
            elements.iter().try_for_each(|element| write!(f, "\n  {status:<9}{}", sum(element)))?;
        }
        for (element, reason) in &all.pruned {
            write!(f, "\n  pruned   {}", sum(element))?;
            self.reasons(element, *reason)
                .iter()
                .try_for_each(|why| write!(f, "\n{:13}{why}", ""))?;
        }
        Ok(())
    }
}
