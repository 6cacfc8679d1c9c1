//! One pass of the backward search.

use super::{Marking, Options, named};
use crate::continuous::Reason;
use crate::net::{self, Goal};
use crate::report::json::TraceWriter;
use crate::report::{explain_steps, sharing, words};
use crate::search::{self, Element, Origin, Pruner, Tally, TreeIteration};
use serde_json::json;
use std::cell::RefCell;
use std::fmt;

/// One pass of the paper's loop. Iteration 0 holds the minimal targets. It displays as
/// `petricover trace` prints it.
///
/// With [`Detail::Counts`](super::Detail::Counts), its lists of markings are empty. On a
/// [sharing tree](super::Options::sharing), each has at most 100,000, and a count that is too large
/// for a [`Tally`] is exact only in the JSON and the text.
pub struct Iteration<'a> {
    pub(super) number: usize,
    pub(super) tally: Tally,
    pub(super) system: &'a net::System,
    pub(super) content: Content<'a>,
}

pub(super) enum Content<'a> {
    Lists {
        /// Nothing if only counts are wanted.
        elements: Option<search::Iteration>,
        basis_size: usize,
        // Spelling out a reason is costly, so it is done only on request, from these.
        pruner: &'a Pruner,
        writer: &'a RefCell<TraceWriter>,
    },
    Tree {
        iteration: TreeIteration,
        lists_markings: bool,
    },
}

/// A candidate that can never be covered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pruned {
    /// The candidate.
    pub marking: Marking,
    /// The transition under which it is a predecessor; none for a target, or on a sharing tree.
    pub transition: Option<String>,
    /// The proof, a sentence for each step. An SMT solver gives none.
    pub reasons: Vec<String>,
}

/// The elements of an iteration with their ids and origins, and the size of the basis after it.
pub fn elements_of(iteration: Iteration<'_>) -> Option<(search::Iteration, usize, &Pruner)> {
    match iteration.content {
        Content::Lists { elements, basis_size, pruner, .. } => {
            Some((elements?, basis_size, pruner))
        }
        Content::Tree { .. } => None,
    }
}

/// Makes a search on a sharing tree give the markings of each iteration as sets, for [`tree_of`].
pub fn giving_sets(mut options: Options) -> Options {
    options.gives_sets = true;
    options
}

/// What an iteration did, if it was on a sharing tree.
pub fn tree_of<'a>(iteration: &'a mut Iteration<'_>) -> Option<&'a mut TreeIteration> {
    match &mut iteration.content {
        Content::Lists { .. } => None,
        Content::Tree { iteration, .. } => Some(iteration),
    }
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
        self.markings(|all| &all.added, |tree| &tree.added.listed)
    }

    /// The markings that left the basis, because a smaller one came.
    pub fn removed(&self) -> Vec<Marking> {
        self.markings(|all| &all.removed, |tree| &tree.removed.listed)
    }

    /// The candidates that minbottle held back.
    pub fn deferred(&self) -> Vec<Marking> {
        self.markings(|all| &all.deferred, |_| &[])
    }

    /// The candidates that were pruned, each when it was first met.
    pub fn pruned(&self) -> Vec<Pruned> {
        let net = &self.system.net;
        let mut all = Vec::new();
        match &self.content {
            Content::Lists { elements, pruner, .. } => {
                for (element, reason) in elements.iter().flat_map(|all| &all.pruned) {
                    let transition = match element.origin {
                        Origin::Predecessor { transition, .. } => {
                            Some(net.transition(transition).name.id.clone())
                        }
                        Origin::Target(_) => None,
                    };
                    let reasons = reasons(pruner, element, *reason);
                    all.push(Pruned { marking: named(net, &element.marking), transition, reasons });
                }
            }
            Content::Tree { iteration, .. } => {
                for cut in &iteration.cuts {
                    all.extend(cut.pruned.listed.iter().map(|marking| Pruned {
                        marking: named(net, marking),
                        transition: None,
                        reasons: sharing::reasons(self.system, cut, marking),
                    }));
                }
            }
        }
        all
    }

    /// A JSON object, as `petricover trace --json` lists it.
    pub fn to_json(&self) -> String {
        let (net, Tally { added, deferred, pruned }) = (&self.system.net, self.tally);
        match &self.content {
            Content::Lists { elements: Some(all), pruner, writer, .. } => {
                writer.borrow_mut().iteration(net, pruner, all)
            }
            Content::Lists { .. } => {
                json!({"added": added, "deferred": deferred, "pruned": pruned})
            }
            Content::Tree { iteration, lists_markings: true } => sharing::json(net, iteration),
            Content::Tree { iteration, .. } => sharing::counts_json(iteration),
        }
        .to_string()
    }

    fn markings(
        &self,
        of_lists: fn(&search::Iteration) -> &Vec<Element>,
        of_tree: fn(&TreeIteration) -> &[net::Marking],
    ) -> Vec<Marking> {
        let name = |marking: &net::Marking| named(&self.system.net, marking);
        match &self.content {
            Content::Lists { elements, .. } => {
                elements.iter().flat_map(of_lists).map(|it| name(&it.marking)).collect()
            }
            Content::Tree { iteration, .. } => of_tree(iteration).iter().map(name).collect(),
        }
    }
}

fn reasons(pruner: &Pruner, element: &Element, reason: Option<Reason>) -> Vec<String> {
    let Some((reason, system)) = reason.zip(pruner.system()) else { return Vec::new() };
    let goal = Goal::cover(&element.marking);
    let steps = pruner.short_refutation(&element.marking, reason);
    explain_steps(system, &goal, &steps).into_iter().map(|why| why.text).collect()
}

impl fmt::Display for Iteration<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (number, Tally { added, deferred, pruned }) = (self.number, self.tally);
        let (all, basis_size, pruner) = match &self.content {
            Content::Lists { elements: Some(all), basis_size, pruner, .. } => {
                (all, basis_size, pruner)
            }
            Content::Lists { .. } => {
                return write!(
                    f,
                    "Iteration {number}: {added} added, {deferred} deferred, {pruned} pruned"
                );
            }
            Content::Tree { iteration, lists_markings: true } => {
                return f.write_str(&sharing::text(self.system, number, iteration));
            }
            Content::Tree { iteration, .. } => {
                return f.write_str(&sharing::counts_text(number, iteration));
            }
        };
        write!(f, "Iteration {number} ({basis_size} in the basis)")?;
        let sum = |element: &Element| words::marking(&self.system.net, &element.marking);
        for (status, elements) in
            [("added", &all.added), ("removed", &all.removed), ("deferred", &all.deferred)]
        {
            elements.iter().try_for_each(|element| write!(f, "\n  {status:<9}{}", sum(element)))?;
        }
        for (element, reason) in &all.pruned {
            write!(f, "\n  pruned   {}", sum(element))?;
            for why in reasons(pruner, element, *reason) {
                write!(f, "\n{:13}{why}", "")?;
            }
        }
        Ok(())
    }
}
