//! Algorithms 1 and 3 on a sharing tree, which the paper names as its next step.
//!
//! The loop is that of [`Backward`], but each of its lines works on all markings at once. With no
//! pruning it adds the same markings in each iteration. There is no minbottle, since a wide
//! iteration need not be a dear one.

mod ending;
mod handover;
mod pruning;

pub use handover::{Handover, PackedBasis};

use super::{Backward, Outcome, Progress, Pruner};
use crate::certificate::Step;
use crate::diagram::{Forest, Node, Size, quick_order};
use crate::limits::{Coroutine, Limits, Meter, Pause, Resumable, Stop};
use crate::logic::StatedTarget;
use crate::net::{Marking, PlaceId, System, Target};
use dashu_int::UBig;
use pruning::Pruning;
use std::collections::BTreeSet;

/// An iteration lists up to so many markings of each kind.
const MOST_LISTED: usize = 100_000;
/// Dead nodes are freed once there are this many nodes, and twice as many as after the last time.
const LEAST_NODES_TO_FREE: usize = 1 << 18;

/// What an iteration tells of its markings, beside their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recording {
    Counts,
    /// The first of each kind, as lists.
    Markings,
    /// All of them, as [`TreeSets`].
    Sets,
}

/// The markings of an iteration, in a sparse forest of their own.
pub struct TreeSets {
    pub forest: Forest,
    pub basis: Node,
    pub added: Node,
    /// What each of the iteration's cuts pruned.
    pub cuts: Vec<Node>,
}

/// Some markings, counted exactly.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Portion {
    pub count: UBig,
    /// The first of them, if markings are recorded.
    pub listed: Vec<Marking>,
}

/// What one refutation has cut from an iteration's candidates.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    /// The marking that was put to the test.
    pub tested: Marking,
    /// It holds of each pruned marking. An outside solver gives none.
    pub refutation: Option<Vec<Step>>,
    pub pruned: Portion,
}

pub struct TreeIteration {
    pub added: Portion,
    pub removed: Portion,
    pub cuts: Vec<Cut>,
    /// Of the basis afterwards.
    pub basis: Size,
    pub sets: Option<Box<TreeSets>>,
}

impl TreeIteration {
    pub fn pruned(&self) -> UBig {
        self.cuts.iter().map(|cut| &cut.pruned.count).sum()
    }
}

/// The variables of the paper's loop.
struct Tree {
    system: System,
    target: StatedTarget,
    pruner: Pruner,
    limits: Limits,
    recording: Recording,
    forest: Forest,
    /// M.
    basis: Node,
    /// D, all that has been pruned.
    pruned: Node,
    /// Candidates for the next iteration, beside the predecessors of the last layer.
    waiting: Node,
    /// What each iteration added. Each marking has a firing to above one of the layer before.
    layers: Vec<Node>,
    exclusions: pruning::Exclusions,
    /// The search on lists that this one took over from. Its basis is the first layer.
    lists: Option<Box<Backward>>,
    nodes_to_free: usize,
}

/// The end of an iteration: what it did, and either the answer or the tree to go on with.
struct Pass {
    iteration: TreeIteration,
    next: Result<Box<Tree>, Result<Outcome, Stop>>,
}

pub struct SharingSearch {
    pass: Coroutine<Pass>,
    /// The number of the iteration under way.
    number: usize,
    max_iterations: Option<usize>,
    lists_markings: bool,
    recorded: Vec<TreeIteration>,
    progress: Progress,
}

impl SharingSearch {
    /// Whether this search can be put to a question.
    pub fn suits(system: &System, target: &Target) -> bool {
        Forest::can_fire(&system.net) && target.is_plainly_upward_closed()
    }

    /// The limits are for the pruning test, which cannot be resumed.
    pub fn new(
        system: &System,
        target: StatedTarget,
        pruner: Pruner,
        recording: Recording,
        limits: Limits,
    ) -> Self {
        let system = system.clone();
        Self::starting(0, async move {
            let forest = Forest::sparse(quick_order(&system.net).await);
            let mut tree = Tree::new(system, target, pruner, forest, recording, limits);
            tree.waiting = tree.forest.basis_of(&tree.target).await?;
            tree.pass().await
        })
    }

    /// Goes on from the last iteration that `lists` has ended.
    pub fn taking_over(
        mut lists: Box<Backward>,
        target: StatedTarget,
        packed: PackedBasis,
        recording: Recording,
        limits: Limits,
    ) -> Self {
        let system = lists.problem().system.clone();
        let mut tree = Tree::new(system, target, lists.retire(), packed.forest, recording, limits);
        tree.basis = packed.basis;
        tree.layers.push(packed.basis);
        let number = lists.tallies().len();
        tree.lists = Some(lists);
        Self::starting(number, async move {
            // The targets that were pruned come up again, so that this search has their reasons.
            tree.waiting = tree.forest.basis_of(&tree.target).await?;
            tree.pass().await
        })
    }

    fn starting(
        number: usize,
        first: impl Future<Output = Result<Pass, Stop>> + Send + 'static,
    ) -> Self {
        Self {
            pass: Coroutine::new(first),
            number,
            max_iterations: None,
            lists_markings: true,
            recorded: Vec::new(),
            progress: Progress::default(),
        }
    }

    /// Ends the search as unknown after the iteration with this number.
    pub fn set_max_iterations(&mut self, last: Option<usize>) {
        self.max_iterations = last;
    }

    /// From now on its iterations count their markings, and list none.
    pub fn stop_listing(&mut self) {
        self.lists_markings = false;
    }

    pub fn take_iterations(&mut self) -> Vec<TreeIteration> {
        std::mem::take(&mut self.recorded)
    }

    pub fn progress(&self) -> Progress {
        Progress { iteration: Some(self.number), ..self.progress }
    }
}

/// It yields after each iteration.
impl Resumable for SharingSearch {
    type Output = Outcome;

    fn resume(&mut self, meter: &mut Meter) -> Result<Outcome, Pause> {
        let Pass { iteration, next } = self.pass.resume(meter)?;
        self.number += 1;
        self.progress.markings = saturated(&iteration.basis.markings);
        self.progress.pruned = self.progress.pruned.saturating_add(saturated(&iteration.pruned()));
        self.recorded.push(iteration);
        let mut tree = match next {
            Ok(tree) => tree,
            Err(ending) => return Ok(ending?),
        };
        if self.max_iterations.is_some_and(|last| self.number > last) {
            return Err(Stop::Iterations.into());
        }
        if !self.lists_markings {
            tree.recording = Recording::Counts;
        }
        self.pass = Coroutine::new(tree.pass());
        Err(Pause::Yield)
    }

    fn bytes(&self) -> usize {
        self.pass.bytes()
    }
}

/// A count, for the parts of the interface that are older than counts of this size.
pub fn saturated(count: &UBig) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

impl Tree {
    fn new(
        system: System,
        target: StatedTarget,
        pruner: Pruner,
        forest: Forest,
        recording: Recording,
        limits: Limits,
    ) -> Box<Self> {
        Box::new(Self {
            system,
            target,
            pruner,
            limits,
            recording,
            forest,
            basis: Node::EMPTY,
            pruned: Node::EMPTY,
            waiting: Node::EMPTY,
            layers: Vec::new(),
            exclusions: pruning::Exclusions::default(),
            lists: None,
            nodes_to_free: LEAST_NODES_TO_FREE,
        })
    }

    /// One pass of the paper's loop. Iteration 0 is the up-front check: its candidates are the targets.
    async fn pass(mut self: Box<Self>) -> Result<Pass, Stop> {
        self.free_dead_nodes().await;
        let candidates = self.candidates().await?; // B := Min(pb(M)) \ ↑M
        let Pruning { kept: added, cuts, cut_sets } = self.prune(candidates).await?; // B := B \ D
        let kept = self.forest.not_above(self.basis, added).await;
        let removed = self.forest.difference(self.basis, kept).await;
        self.basis = self.forest.union(kept, added).await; // M := Min(M ∪ B)
        self.layers.push(added);
        let iteration = TreeIteration {
            added: self.portion(added, MOST_LISTED).await,
            removed: self.portion(removed, MOST_LISTED).await,
            cuts,
            basis: self.forest.size(self.basis).await,
            sets: self.sets(added, cut_sets).await,
        };
        let next = self.ending().await.transpose().map_or(Ok(self), Err);
        Ok(Pass { iteration, next })
    }

    async fn candidates(&mut self) -> Result<Node, Stop> {
        let frontier = self.layers.last().copied().unwrap_or(Node::EMPTY);
        // Any other transition leads only to markings that are above those of the frontier.
        let net = &self.system.net;
        let most = net.place_ids().zip(self.forest.most_tokens(frontier));
        let marked = most.filter(|&(_, tokens)| tokens > 0).map(|(place, _): (PlaceId, _)| place);
        let raisers: BTreeSet<_> = marked.flat_map(|place| net.raisers(place)).copied().collect();
        let rule = self.forest.rule(net, raisers);
        let forest = &mut self.forest;
        let mut found = forest.predecessors(rule, frontier).await;
        forest.check_overflow()?;
        found = forest.union(found, std::mem::replace(&mut self.waiting, Node::EMPTY)).await;
        found = forest.not_above(found, self.basis).await;
        found = forest.not_above(found, self.pruned).await;
        Ok(forest.minimal(found).await)
    }

    async fn portion(&mut self, set: Node, most: usize) -> Portion {
        let most = if self.recording == Recording::Markings { most } else { 0 };
        let listed = self.forest.markings(set).take(most).collect();
        Portion { count: self.forest.count(set).await, listed }
    }

    async fn sets(&mut self, mut added: Node, mut cuts: Vec<Node>) -> Option<Box<TreeSets>> {
        if self.recording != Recording::Sets {
            return None;
        }
        let (mut forest, mut basis) = (Forest::sparse(self.forest.order().clone()), self.basis);
        let all = [&mut basis, &mut added].into_iter().chain(&mut cuts).collect();
        forest.copy_from(&self.forest, all).await;
        Some(Box::new(TreeSets { forest, basis, added, cuts }))
    }

    async fn free_dead_nodes(&mut self) {
        if self.forest.node_count() < self.nodes_to_free {
            return;
        }
        let named =
            [&mut self.basis, &mut self.pruned, &mut self.waiting, &mut self.exclusions.singles];
        self.forest.keep_only(named.into_iter().chain(&mut self.layers).collect()).await;
        self.nodes_to_free = LEAST_NODES_TO_FREE.max(2 * self.forest.node_count());
    }
}
