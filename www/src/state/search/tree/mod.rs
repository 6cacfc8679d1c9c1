//! The search as a tree: each marking that it met, joined to the one that it came from.

mod redundant;
mod spared;

use crate::state::document::Model;
use crate::state::search::{Beat, Held, Search};
use petricover::internal::report::tree::{self, Fate, Status};
use std::rc::Rc;

pub type HeldTree = tree::Tree<Held>;
pub type HeldNode = tree::TreeNode<Held>;
pub type HeldDrawing = tree::TreeDrawing<Rc<Model>, Held>;

/// What the user has asked of the Tree view.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct TreeOptions {
    pub is_line_by_line: bool,
    pub shows_spared: bool,
    /// Never with `shows_spared`, since what was spared hangs on the pruned markings.
    pub hides_pruned: bool,
}

pub enum TreeAction {
    ToggleLineByLine,
    ToggleSpared,
    TogglePruned,
}

/// Whether a tree has the predecessors that its newest iteration found to be nothing new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redundancy {
    Shown,
    Hidden,
}

/// Reads trees off a search.
#[derive(Clone, Copy)]
pub struct Trees<'a> {
    pub search: &'a Search,
}

impl Trees<'_> {
    pub fn drawing_of(&self, tree: HeldTree) -> Option<HeldDrawing> {
        let model = self.search.input.model.clone()?;
        // A target that was refuted up front is pruned, and yet the root of all that is shown.
        let hides = self.search.views.tree.hides_pruned && !self.search.run.is_refuted_up_front();
        Some(HeldDrawing {
            lanes: model.reading_order().cloned(),
            system: model,
            notation: self.search.notation(),
            nodes: if hides { tree.without_pruned() } else { tree.nodes },
        })
    }

    /// The tree as far as the cursor and its beat.
    pub fn tree(&self, redundancy: Redundancy) -> HeldTree {
        self.tree_at(self.search.cursor(), self.search.beat(), redundancy)
    }

    /// The tree of all that is known, whatever the cursor, but not much past `size` markings.
    pub fn foreseen_tree(&self, size: usize) -> HeldTree {
        let (trace, mut met) = (self.search.run.shown_trace(), 0);
        let last = trace.columns.iter().position(|column| {
            met += column.candidates_count();
            met > size
        });
        self.tree_at(last.unwrap_or(trace.last()), Beat::Minimise, Redundancy::Hidden)
    }

    fn tree_at(&self, cursor: usize, beat: Beat, redundancy: Redundancy) -> HeldTree {
        let (trace, mut tree) = (self.search.run.shown_trace(), HeldTree::default());
        let groups = trace.up_to(cursor).iter().flat_map(|column| column.groups());
        tree.nodes.reserve(groups.map(|group| group.1.len()).sum());
        let newest_whole = cursor - usize::from(beat < Beat::Minimise);
        for (number, column) in trace.up_to(cursor).iter().enumerate() {
            let fate = |status| match status {
                _ if number == cursor && beat < Beat::deciding(status) => Fate::Candidate,
                _ => Fate::of(status, number < newest_whole, number < cursor.min(trace.last())),
            };
            let deferred = fate(Status::Deferred);
            for &id in &column.still_deferred {
                tree.meet_again(id, deferred, number);
            }
            for (status, elements) in column.groups() {
                let fate = fate(status);
                for (index, element) in elements.iter().enumerate() {
                    if status != Status::Removed {
                        tree.meet(element, Held::recorded(column, status, index), fate, number);
                    } else if number <= newest_whole {
                        tree.decide(element.id, status);
                    }
                }
            }
        }
        if self.search.run.is_refuted_up_front() {
            for target in &self.search.run.main.columns[0].pruned {
                tree.decide(target.id, Status::Pruned);
            }
        } else if self.search.views.tree.shows_spared {
            spared::graft(&mut tree, self.search.run.baseline.up_to(newest_whole));
        }
        if let Some(model) =
            self.search.input.model.as_ref().filter(|_| redundancy == Redundancy::Shown)
        {
            redundant::add(&mut tree, model.net(), trace, cursor);
        }
        tree
    }
}
