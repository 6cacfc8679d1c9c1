//! The iterations of one search, as far as the page has them.

use crate::worker::{
    Batch, BigCount, Column, Ending, FateCounts, PruningReason, TreeColumn, UnderWay, Until,
};
use petricover::Verdict;
use petricover::internal::net::{Marking, TransitionId};
use petricover::internal::report::tree::Status;
use petricover::internal::search::{Element, Origin};
use std::ops::Deref;
use std::rc::Rc;

pub struct BasisRow {
    pub iteration: usize,
    pub status: Status,
    pub marking: Held,
}

/// What happened to an element in one iteration.
pub struct Occurrence<'a> {
    pub element: &'a Element,
    pub status: Status,
    pub iteration: usize,
}

/// A marking that outlives the state. One that a search recorded is shared, not copied.
#[derive(Clone)]
pub enum Held {
    Recorded { column: Rc<Column>, status: Status, index: usize },
    Own(Marking),
}

impl Held {
    pub(in crate::state) fn recorded(column: &Rc<Column>, status: Status, index: usize) -> Self {
        Self::Recorded { column: Rc::clone(column), status, index }
    }
}

impl Deref for Held {
    type Target = Marking;

    fn deref(&self) -> &Marking {
        match self {
            Self::Own(marking) => marking,
            Self::Recorded { column, status, index } => {
                let group = match status {
                    Status::Added | Status::InBasis => &column.added,
                    Status::Pruned => &column.pruned,
                    Status::Deferred => &column.deferred,
                    Status::Removed => &column.removed,
                };
                &group[*index].marking
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct Trace {
    pub columns: Rc<Vec<Rc<Column>>>,
    pub ending: Option<Rc<Ending>>,
    pub is_capped: bool,
    /// As in [`Batch`].
    pub is_long: bool,
    /// The counts of the iterations after the last column, which were not recorded.
    pub counted: Rc<Vec<FateCounts>>,
    pub reached: usize,
    /// How far the worker has got with the iteration after those.
    pub under_way: Option<UnderWay>,
}

impl Trace {
    pub(in crate::state) fn extend(&mut self, batch: Batch) {
        let fresh = batch.columns.into_iter().skip(self.columns.len().saturating_sub(batch.first));
        if batch.first <= self.columns.len() {
            Rc::make_mut(&mut self.columns).extend(fresh.map(Rc::new));
        }
        for (number, counts) in batch.counted {
            if number == self.columns.len() + self.counted.len() {
                Rc::make_mut(&mut self.counted).push(counts);
            }
        }
        self.is_capped |= batch.is_capped;
        self.is_long |= batch.is_long;
        self.reached = self.reached.max(batch.reached);
        // A new worker first repeats the iterations that are known.
        self.under_way = batch.under_way.filter(|it| it.iteration == self.reached);
        self.ending = self.ending.take().or(batch.ending.map(Rc::new));
    }

    /// Whether a worker has more to do before iteration `goal` can be shown.
    pub fn lacks(&self, goal: Until) -> bool {
        self.ending.is_none()
            && !goal.is_within(self.columns.len())
            && (!self.is_capped || goal == Until::End)
    }

    pub(in crate::state) fn has_given_up(&self) -> bool {
        self.ending.as_ref().is_some_and(|ending| ending.verdict == Verdict::Unknown)
    }

    /// What the worker is at. It can tell how far it is only between two pruning tests.
    pub fn progress(&self) -> String {
        match self.under_way {
            Some(under_way) => under_way.to_string(),
            None => format!("iteration {} is under way", self.reached),
        }
    }

    /// Whether the search has nothing to add after `iteration`.
    pub fn has_ended_by(&self, iteration: usize) -> bool {
        self.ending.is_some() && self.last() <= iteration
    }

    /// Why the search pruned the element `id` in `iteration`, if it did.
    pub fn reason_for_pruning(&self, id: u32, iteration: usize) -> Option<&PruningReason> {
        let column = self.columns.get(iteration)?;
        let cause = column.causes[column.pruned.iter().position(|element| element.id == id)?];
        self.reason(cause)
    }

    /// Why an iteration on a sharing tree pruned `marking`, if it is known to have.
    pub fn reason_for_cutting(
        &self,
        marking: &Marking,
        iteration: usize,
    ) -> Option<&PruningReason> {
        self.reason(self.columns.get(iteration)?.tree.as_ref()?.cut_of(marking)?.cause)
    }

    /// By their numbers.
    pub fn reasons(&self) -> impl Iterator<Item = &PruningReason> {
        self.columns.iter().flat_map(|column| &column.new_causes)
    }

    fn reason(&self, cause: u32) -> Option<&PruningReason> {
        self.reasons().nth(cause as usize)
    }

    /// If the search was on a sharing tree by `iteration`.
    pub fn tree_at(&self, iteration: usize) -> Option<&Rc<TreeColumn>> {
        self.up_to(iteration).last()?.tree.as_ref()
    }

    /// The iteration on a sharing tree that pruned or added `marking`, as far as the page has the
    /// trees. One that has left the basis since is not found.
    pub fn find_on_tree(&self, marking: &Marking, iteration: usize) -> Option<(Status, usize)> {
        let now = self.tree_at(iteration)?;
        let has_left = now.holds(&now.basis, marking) == Some(false);
        self.up_to(iteration).iter().enumerate().rev().find_map(|(number, column)| {
            let tree = column.tree.as_ref()?;
            if tree.cut_of(marking).is_some() {
                return Some((Status::Pruned, number));
            }
            (!has_left && tree.holds(&tree.added, marking)?).then_some((Status::Added, number))
        })
    }

    pub fn last(&self) -> usize {
        self.columns.len().saturating_sub(1)
    }

    /// The columns up to `iteration`.
    pub fn up_to(&self, iteration: usize) -> &[Rc<Column>] {
        &self.columns[..self.columns.len().min(iteration.saturating_add(1))]
    }

    /// Added, deferred and pruned, up to `iteration`. The last column stands for all that follow.
    pub fn counts_up_to(&self, iteration: usize) -> Vec<FateCounts> {
        let later = self.counted.iter().filter(|_| iteration >= self.last()).copied();
        self.up_to(iteration).iter().map(|column| column.counts()).chain(later).collect()
    }

    pub fn added_up_to(&self, iteration: usize) -> usize {
        self.up_to(iteration).iter().map(|column| column.added.len()).sum()
    }

    /// On lists and on a sharing tree together.
    pub fn all_pruned_up_to(&self, iteration: usize) -> BigCount {
        let trees = self.up_to(iteration).iter().filter_map(|column| column.tree.as_ref());
        trees.map(|tree| &tree.pruned.markings).chain([&self.pruned_up_to(iteration).into()]).sum()
    }

    pub fn pruned_up_to(&self, iteration: usize) -> usize {
        self.up_to(iteration).iter().map(|column| column.pruned.len()).sum()
    }

    /// The basis after `iteration`, oldest first.
    pub fn basis_rows(&self, iteration: usize) -> Vec<BasisRow> {
        let columns = self.up_to(iteration);
        let mut is_removed = Vec::new();
        let mut rows = Vec::new();
        for element in columns.iter().flat_map(|column| &column.removed) {
            is_removed.resize(is_removed.len().max(element.id as usize + 1), false);
            is_removed[element.id as usize] = true;
        }
        for (number, column) in columns.iter().enumerate() {
            let status = if number == iteration { Status::Added } else { Status::InBasis };
            for (index, element) in column.added.iter().enumerate() {
                if is_removed.get(element.id as usize) != Some(&true) {
                    let marking = Held::recorded(column, status, index);
                    rows.push(BasisRow { iteration: number, status, marking });
                }
            }
        }
        rows
    }

    /// The last thing that happened to `marking` up to `iteration`.
    pub fn find(&self, marking: &Marking, iteration: usize) -> Option<Occurrence<'_>> {
        for (iteration, column) in self.up_to(iteration).iter().enumerate().rev() {
            for (status, elements) in column.groups() {
                if let Some(element) = elements.iter().find(|it| it.marking == *marking) {
                    return Some(Occurrence { element, status, iteration });
                }
            }
        }
        None
    }

    /// The transitions from `element` to a target.
    pub fn path(&self, element: &Element, iteration: usize) -> Vec<TransitionId> {
        let mut ancestors = self.up_to(iteration).iter().rev().flat_map(|column| &column.added);
        let (mut path, mut origin) = (Vec::new(), element.origin);
        while let Origin::Predecessor { parent, transition } = origin {
            path.push(transition);
            let Some(next) = ancestors.find(|ancestor| ancestor.id == parent) else { break };
            origin = next.origin;
        }
        path
    }
}

/// Rounded to the nearest, and 0 of nothing.
pub fn percent(part: usize, whole: usize) -> usize {
    (200 * part + whole) / (2 * whole).max(1)
}
