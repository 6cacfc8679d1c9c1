//! The iterations of one search, as far as the page has them.

use crate::worker::{Batch, Column, Ending, Until};
use petricover::Verdict;
use petricover::internal::net::{Marking, TransitionId};
use petricover::internal::search::{Element, Origin};
use std::collections::HashSet;
use std::rc::Rc;

/// Where an element stands in an iteration. Each has one colour, one sign and one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Added,
    InBasis,
    Pruned,
    Deferred,
    Removed,
}

impl Status {
    pub const fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::InBasis => "in the basis",
            Self::Pruned => "pruned",
            Self::Deferred => "deferred",
            Self::Removed => "removed",
        }
    }

    pub const fn class(self) -> &'static str {
        if matches!(self, Self::InBasis) { "basis" } else { self.word() }
    }

    pub const fn sign(self) -> &'static str {
        match self {
            Self::Added => "⊕",
            Self::InBasis => "●",
            Self::Pruned => "✕",
            Self::Deferred => "▲",
            Self::Removed => "○",
        }
    }
}

impl Column {
    /// The minimal new predecessors, and those that were deferred to this iteration.
    pub fn candidates(&self) -> impl Iterator<Item = &Element> {
        self.added.iter().chain(&self.deferred).chain(&self.pruned)
    }

    pub fn groups(&self) -> [(Status, &[Element]); 4] {
        [
            (Status::Added, &self.added),
            (Status::Deferred, &self.deferred),
            (Status::Pruned, &self.pruned),
            (Status::Removed, &self.removed),
        ]
    }
}

#[derive(Clone, Default)]
pub struct Trace {
    pub columns: Rc<Vec<Rc<Column>>>,
    pub ending: Option<Rc<Ending>>,
    pub is_capped: bool,
    pub reached: usize,
}

impl Trace {
    pub(super) fn extend(&mut self, batch: Batch) {
        let fresh = batch.columns.into_iter().skip(self.columns.len().saturating_sub(batch.first));
        if batch.first <= self.columns.len() {
            Rc::make_mut(&mut self.columns).extend(fresh.map(Rc::new));
        }
        self.is_capped |= batch.is_capped;
        self.reached = self.reached.max(batch.reached);
        self.ending = self.ending.take().or(batch.ending.map(Rc::new));
    }

    /// Whether a worker has more to do before iteration `goal` can be shown.
    pub fn lacks(&self, goal: Until) -> bool {
        self.ending.is_none()
            && !goal.is_within(self.columns.len())
            && (!self.is_capped || goal == Until::End)
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.ending.as_ref().is_some_and(|ending| ending.verdict == Verdict::Unknown)
    }

    pub fn last(&self) -> usize {
        self.columns.len().saturating_sub(1)
    }

    /// The columns up to `iteration`.
    pub fn up_to(&self, iteration: usize) -> &[Rc<Column>] {
        &self.columns[..self.columns.len().min(iteration.saturating_add(1))]
    }

    pub fn added_up_to(&self, iteration: usize) -> usize {
        self.up_to(iteration).iter().map(|column| column.added.len()).sum()
    }

    pub fn pruned_up_to(&self, iteration: usize) -> usize {
        self.up_to(iteration).iter().map(|column| column.pruned.len()).sum()
    }

    /// The basis after `iteration`, newest first.
    pub fn basis(&self, iteration: usize) -> Vec<(Status, &Element)> {
        let columns = self.up_to(iteration);
        let removed: HashSet<u32> =
            columns.iter().flat_map(|column| &column.removed).map(|e| e.id).collect();
        let all = columns.iter().enumerate().rev().flat_map(|(number, column)| {
            let status = if number == iteration { Status::Added } else { Status::InBasis };
            column.added.iter().map(move |element| (status, element))
        });
        all.filter(|(_, element)| !removed.contains(&element.id)).collect()
    }

    /// The last thing that happened to `marking` up to `iteration`, and when.
    pub fn find(&self, marking: &Marking, iteration: usize) -> Option<(Status, usize, &Element)> {
        self.up_to(iteration).iter().enumerate().rev().find_map(|(number, column)| {
            let mut all = column
                .groups()
                .into_iter()
                .flat_map(|(status, all)| all.iter().map(move |e| (status, number, e)));
            all.find(|found| found.2.marking == *marking)
        })
    }

    /// The transitions from `element` to a target, each with the element that it leads to.
    pub fn path(&self, element: &Element, iteration: usize) -> Vec<(TransitionId, u32)> {
        let mut ancestors = self.up_to(iteration).iter().rev().flat_map(|column| &column.added);
        let (mut path, mut origin) = (Vec::new(), element.origin);
        while let Origin::Predecessor { parent, transition } = origin {
            path.push((transition, parent));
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
