//! The view Basis as a sharing tree: the basis, and what the iteration shown cut away from it.

use super::{Cause, Search, Trace};
use crate::worker::{OutlinedCut, PrunedMarking, TreeColumn};
use petricover::internal::net::Net;
use petricover::internal::search::Element;
use std::rc::Rc;

/// The page packs a list itself. It would do so for each batch of a Run, and a longer one takes so
/// long that Stop would lag.
const MOST_PACKED_ON_THE_RUN: usize = 3_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BasisForm {
    #[default]
    List,
    SharingTree,
}

pub struct SharingTree {
    pub sets: Rc<TreeColumn>,
    /// Of this iteration alone. The one that pruned most comes first.
    pub causes: Rc<[Cause]>,
    /// It shows the target being pruned, and not the search without pruning that follows.
    pub is_refutation: bool,
}

impl Search {
    /// Whether the iteration shown has no list of its markings.
    pub fn is_on_sharing_tree(&self) -> bool {
        let traces = [&self.run.main, self.run.shown_trace()];
        traces.iter().any(|trace| trace.tree_at(self.cursor()).is_some())
    }

    pub fn basis_form(&self) -> BasisForm {
        if self.is_on_sharing_tree() { BasisForm::SharingTree } else { self.views.basis_form }
    }
}

impl SharingTree {
    /// Nothing while a long list is still growing.
    pub fn new(search: &Search) -> Option<Self> {
        let iteration = search.iteration();
        let is_refutation = search.run.is_refuted_up_front() && iteration == 0;
        let trace = if is_refutation { &search.run.main } else { search.run.shown_trace() };
        let column = trace.up_to(iteration).last()?;
        let sets = match &column.tree {
            Some(sets) => Rc::clone(sets),
            None if search.run.is_running() && column.basis_size > MOST_PACKED_ON_THE_RUN => {
                return None;
            }
            None => Rc::new(pack(search.input.net()?, trace, iteration)?),
        };
        let reasons: Vec<_> = trace.reasons().collect();
        let cause = |cut: &OutlinedCut| Cause {
            id: cut.cause,
            text: reasons[cut.cause as usize].text.clone(),
            count: cut.pruned.markings.clone(),
        };
        Some(Self { causes: sets.cuts.iter().map(cause).collect(), sets, is_refutation })
    }

    /// What one reason cut away, if it cut anything in this iteration.
    pub fn cut_by(&self, cause: Option<u32>) -> Option<&OutlinedCut> {
        self.sets.cuts.iter().find(|cut| Some(cut.cause) == cause)
    }

    pub fn heading(&self) -> String {
        match self.is_refutation {
            true => format!("The target: {}", self.sets.pruned.size()),
            false => self.sets.basis.size(),
        }
    }
}

/// Its columns are in the order that the list has them in.
fn pack(net: &Net, trace: &Trace, iteration: usize) -> Option<TreeColumn> {
    let column = trace.up_to(iteration).last()?;
    let basis = trace.basis_rows(iteration).iter().map(|row| (*row.marking).clone()).collect();
    let added = column.added.iter().map(|element| element.marking.clone()).collect();
    let pruned = |(element, &cause): (&Element, &u32)| PrunedMarking {
        marking: element.marking.clone(),
        cause,
    };
    let pruned = column.pruned.iter().zip(&column.causes).map(pruned).collect();
    TreeColumn::of_lists(net.vector_order().places, basis, added, pruned)
}
