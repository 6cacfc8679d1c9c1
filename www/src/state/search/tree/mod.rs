//! The search as a tree: each marking that it met, joined to the one that it came from.

mod redundant;
mod spared;

use crate::state::{Beat, Held, State, Status};
use petricover::internal::net::TransitionId;
use petricover::internal::search::{Element, Origin};

/// What the user has asked of the Tree view.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct TreeOptions {
    pub is_line_by_line: bool,
    pub shows_spared: bool,
}

pub enum TreeAction {
    ToggleLineByLine,
    ToggleSpared,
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

pub struct Twig {
    pub id: TwigId,
    pub marking: Held,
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
pub struct Tree {
    pub twigs: Vec<Twig>,
    /// The index of each element's twig, by its id.
    indices: Vec<Option<usize>>,
}

impl Tree {
    fn index(&self, id: u32) -> Option<usize> {
        *self.indices.get(id as usize)?
    }

    /// Returns whether it was met before.
    fn meet_again(&mut self, id: u32, fate: Fate, iteration: usize) -> bool {
        let twig = self.index(id).map(|index| &mut self.twigs[index]);
        twig.map(|twig| (twig.fate, twig.iteration) = (fate, iteration)).is_some()
    }

    fn meet(&mut self, element: &Element, marking: Held, fate: Fate, iteration: usize) {
        if self.meet_again(element.id, fate, iteration) {
            return;
        }
        let parent = match element.origin {
            Origin::Predecessor { parent, transition } => self.index(parent).zip(Some(transition)),
            Origin::Target(_) => None,
        };
        self.indices.resize(self.indices.len().max(element.id as usize + 1), None);
        self.indices[element.id as usize] = Some(self.twigs.len());
        self.twigs.push(Twig { id: TwigId::Met(element.id), marking, fate, iteration, parent });
    }

    fn decide(&mut self, id: u32, status: Status) {
        if let Some(index) = self.index(id) {
            self.twigs[index].fate = Fate::Decided(status);
        }
    }
}

impl State {
    pub(in crate::state) fn reduce_tree(&mut self, action: TreeAction) {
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
        }
    }

    /// The tree as far as the cursor and its beat.
    pub fn tree(&self, redundancy: Redundancy) -> Tree {
        self.tree_at(self.cursor(), self.beat(), redundancy)
    }

    /// The tree of all that is known, whatever the cursor, but not much past `size` markings.
    pub fn foreseen_tree(&self, size: usize) -> Tree {
        let (trace, mut met) = (self.shown_trace(), 0);
        let last = trace.columns.iter().position(|column| {
            met += column.candidates_count();
            met > size
        });
        self.tree_at(last.unwrap_or(trace.last()), Beat::Minimise, Redundancy::Hidden)
    }

    fn tree_at(&self, cursor: usize, beat: Beat, redundancy: Redundancy) -> Tree {
        let (trace, mut tree) = (self.shown_trace(), Tree::default());
        let newest_whole = cursor - usize::from(beat < Beat::Minimise);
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
            for &id in &column.still_deferred {
                tree.meet_again(id, fate(Status::Deferred), number);
            }
            for (status, elements) in column.groups() {
                for (index, element) in elements.iter().enumerate() {
                    if status != Status::Removed {
                        tree.meet(
                            element,
                            Held::recorded(column, status, index),
                            fate(status),
                            number,
                        );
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
