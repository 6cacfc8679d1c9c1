//! The search as a tree: each marking that it met, joined to the one that it came from.

mod redundant;
mod spared;

use super::{Beat, State, Status};
use petricover::internal::net::{Marking, TransitionId};
use petricover::internal::search::{Element, Origin};
use std::borrow::Cow;

/// What the user has asked of the Tree view.
#[derive(Clone, Default, PartialEq)]
pub struct TreeOptions {
    pub is_line_by_line: bool,
    pub shows_spared: bool,
    /// The parent of each fold that was opened, once for each time. The roots have none.
    pub unfolded: Vec<Option<Marking>>,
}

pub enum TreeAction {
    ToggleLineByLine,
    ToggleSpared,
    Unfold(Option<Marking>),
    FoldAgain,
}

/// What makes a predecessor redundant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Above {
    Basis,
    Pruned,
    Candidate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The beat that decides has not come yet.
    Candidate,
    Decided(Status),
    Redundant(Above),
    /// Only Algorithm 1 meets it.
    Spared,
}

/// Stays the same from one iteration to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TwigId {
    Met(u32),
    Spared(u32),
    Redundant { parent: u32, transition: TransitionId },
}

pub struct Twig<'a> {
    pub id: TwigId,
    pub marking: Cow<'a, Marking>,
    pub fate: Fate,
    /// The last iteration in which it was a candidate.
    pub iteration: usize,
    /// The index of the twig that firing the transition covers. It is below this one's.
    pub parent: Option<(usize, TransitionId)>,
}

/// Whether a tree has the predecessors that its newest iteration found to be nothing new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redundancy {
    Shown,
    Hidden,
}

#[derive(Default)]
pub struct Tree<'a> {
    pub twigs: Vec<Twig<'a>>,
    /// The index of each element's twig, by its id.
    indices: Vec<Option<usize>>,
}

impl<'a> Tree<'a> {
    fn index(&self, id: u32) -> Option<usize> {
        *self.indices.get(id as usize)?
    }

    fn meet(&mut self, element: &'a Element, fate: Fate, iteration: usize) {
        if let Some(index) = self.index(element.id) {
            (self.twigs[index].fate, self.twigs[index].iteration) = (fate, iteration);
            return;
        }
        let parent = match element.origin {
            Origin::Predecessor { parent, transition } => self.index(parent).zip(Some(transition)),
            Origin::Target(_) => None,
        };
        self.indices.resize(self.indices.len().max(element.id as usize + 1), None);
        self.indices[element.id as usize] = Some(self.twigs.len());
        let (id, marking) = (TwigId::Met(element.id), Cow::Borrowed(&element.marking));
        self.twigs.push(Twig { id, marking, fate, iteration, parent });
    }

    fn decide(&mut self, id: u32, status: Status) {
        if let Some(index) = self.index(id) {
            self.twigs[index].fate = Fate::Decided(status);
        }
    }
}

impl State {
    pub(super) fn reduce_tree(&mut self, action: TreeAction) {
        let options = &mut self.views.tree;
        match action {
            TreeAction::ToggleLineByLine => {
                options.is_line_by_line ^= true;
                self.run.beat = Beat::Minimise;
            }
            TreeAction::ToggleSpared => {
                options.shows_spared ^= true;
                self.run.resume();
            }
            TreeAction::Unfold(parent) => options.unfolded.push(parent),
            TreeAction::FoldAgain => options.unfolded.clear(),
        }
    }

    /// Whether something has been pruned, behind which Algorithm 1 can be shown going on.
    pub fn has_spared(&self) -> bool {
        !self.run.is_refuted_up_front() && self.run.main.pruned_up_to(self.iteration()) > 0
    }

    /// The tree as far as the cursor and its beat.
    pub fn tree(&self, redundancy: Redundancy) -> Tree<'_> {
        let (trace, cursor, beat) = (self.shown_trace(), self.cursor(), self.beat());
        let (mut tree, newest_whole) = (Tree::default(), self.iteration());
        for (number, column) in trace.up_to(cursor).iter().enumerate() {
            let fate = |status| match status {
                _ if number == cursor && beat < Beat::deciding(status) => Fate::Candidate,
                Status::Added if number < newest_whole => Fate::Decided(Status::InBasis),
                // Unless the next iteration meets it again, a smaller candidate has overtaken it.
                Status::Deferred if number < cursor.min(trace.last()) => {
                    Fate::Redundant(Above::Candidate)
                }
                _ => Fate::Decided(status),
            };
            for (status, elements) in column.groups() {
                for element in elements {
                    if status != Status::Removed {
                        tree.meet(element, fate(status), number);
                    } else if number <= newest_whole {
                        tree.decide(element.id, status);
                    }
                }
            }
        }
        if self.run.is_refuted_up_front() {
            for target in &self.run.main.columns[0].pruned {
                tree.decide(target.id, Status::Pruned);
            }
        } else if self.views.tree.shows_spared {
            tree.graft_spared(self.run.baseline.up_to(newest_whole));
        }
        if let Some(model) = self.input.model.as_ref().filter(|_| redundancy == Redundancy::Shown) {
            tree.add_redundant(model.net(), trace, cursor);
        }
        tree
    }
}
