//! Which twigs of a tree are drawn. A small tree is drawn whole. Of a larger one, only the last
//! iterations are, and there only the branches that are still growing.

use crate::state::{Fate, Status, Twig};
use petricover::internal::net::Marking;
use std::ops::RangeInclusive;

const MOST_ITERATIONS: usize = 30;
/// Up to this many twigs, nothing is folded.
const MOST_UNFOLDED: usize = 40;
/// What one click on a fold brings out.
const UNFOLDED_AT_ONCE: usize = 100;
/// The terms that one drawing may spell out: a few milliseconds' work.
const MOST_TERMS: usize = 30_000;
/// What a card costs beside its terms, in terms. It pays for the zeros of a vector too.
const CARD_TERMS: usize = 30;

#[derive(Clone, Default)]
struct Branch {
    children: Vec<usize>,
    /// Its twigs, and those of them that were pruned.
    size: usize,
    pruned: usize,
    is_growing: bool,
    /// It holds a twig that must be drawn.
    is_pinned: bool,
}

pub enum Content {
    Twig(usize),
    /// Stands for whole branches.
    Fold {
        size: usize,
        pruned: usize,
    },
}

/// Something to draw. Each comes after its parent, and before that one's next child.
pub struct Shoot {
    pub content: Content,
    pub iteration: usize,
    /// The index of the shoot that it grows from, if that is drawn.
    pub parent: Option<usize>,
}

impl Shoot {
    pub fn twig(&self) -> Option<usize> {
        if let Content::Twig(index) = self.content { Some(index) } else { None }
    }
}

pub struct Folding<'a> {
    twigs: &'a [Twig<'a>],
    unfolded: &'a [Option<Marking>],
    /// One for each twig, and a last one whose children are the roots.
    branches: Vec<Branch>,
    terms_left: usize,
    /// Those that are drawn.
    pub iterations: RangeInclusive<usize>,
    pub shoots: Vec<Shoot>,
}

impl<'a> Folding<'a> {
    /// The `pinned` twigs are drawn whatever else is, and so is the first of the latest.
    pub fn new(
        twigs: &'a [Twig<'a>],
        pinned: [Option<usize>; 2],
        unfolded: &'a [Option<Marking>],
    ) -> Self {
        let latest = twigs.iter().map(|twig| twig.iteration).max().unwrap_or(0);
        let first_iteration = (latest + 1).saturating_sub(MOST_ITERATIONS);
        let first_new = twigs.iter().position(|twig| twig.iteration == latest);
        let mut branches = vec![Branch::default(); twigs.len() + 1];
        let is_in_window = |index: &usize| twigs[*index].iteration >= first_iteration;
        for index in (0..twigs.len()).rev().filter(is_in_window) {
            let (twig, branch) = (&twigs[index], &mut branches[index]);
            branch.size += 1;
            branch.pruned += usize::from(twig.fate == Fate::Decided(Status::Pruned));
            branch.is_growing |= twig.iteration == latest;
            branch.is_pinned |= pinned.contains(&Some(index)) || first_new == Some(index);
            let Branch { size, pruned, is_growing, is_pinned, .. } = *branch;
            let parent = twig.parent.map(|parent| parent.0).filter(is_in_window);
            let parent = &mut branches[parent.unwrap_or(twigs.len())];
            parent.children.push(index);
            (parent.size, parent.pruned) = (parent.size + size, parent.pruned + pruned);
            parent.is_growing |= is_growing;
            parent.is_pinned |= is_pinned;
        }
        let (terms_left, shoots) = (MOST_TERMS, Vec::new());
        let mut folding = Self {
            twigs,
            unfolded,
            branches,
            terms_left,
            iterations: first_iteration..=latest,
            shoots,
        };
        let is_small = folding.branches[twigs.len()].size <= MOST_UNFOLDED;
        folding.grow(twigs.len(), None, is_small);
        folding
    }

    /// Recurses no deeper than the window is wide. A branch that `is_whole` gets no fold.
    fn grow(&mut self, index: usize, parent: Option<usize>, is_whole: bool) {
        let twig = self.twigs.get(index);
        let marking = twig.map(|twig| &*twig.marking);
        let openings = self.unfolded.iter().filter(|opened| opened.as_ref() == marking).count();
        let mut asked_for = openings * UNFOLDED_AT_ONCE;
        let children = std::mem::take(&mut self.branches[index].children);
        // A fold would take the room of the one leaf that it hides.
        let finished = children.iter().map(|&child| &self.branches[child]);
        let finished: usize = finished.filter(|it| !it.is_growing).map(|it| it.size).sum();
        // A click on "10 more" shows all ten, and of a large fold only the first of each branch.
        let opens_whole = (1..=asked_for).contains(&finished);
        let (mut size, mut pruned) = (0, 0);
        for child in children.into_iter().rev() {
            let branch = &self.branches[child];
            let is_whole = is_whole || (opens_whole && !branch.is_growing);
            let is_wanted = is_whole || branch.is_growing || finished == 1;
            if !(branch.is_pinned || (is_wanted && self.terms_left > 0)) {
                if asked_for == 0 {
                    (size, pruned) = (size + branch.size, pruned + branch.pruned);
                    continue;
                }
                asked_for -= 1;
            }
            let Twig { marking, iteration, .. } = &self.twigs[child];
            self.terms_left = self.terms_left.saturating_sub(CARD_TERMS + marking.len());
            self.shoots.push(Shoot {
                content: Content::Twig(child),
                iteration: *iteration,
                parent,
            });
            self.grow(child, Some(self.shoots.len() - 1), is_whole);
        }
        if size > 0 {
            let iteration = twig.map_or(*self.iterations.start(), |twig| twig.iteration + 1);
            self.shoots.push(Shoot { content: Content::Fold { size, pruned }, iteration, parent });
        }
    }
}
