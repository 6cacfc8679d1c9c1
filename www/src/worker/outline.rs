//! An iteration's markings as sharing trees, in the plain form that the page keeps and draws.

use super::BigCount;
use petricover::internal::diagram::{Edge, Forest, Level, Node, Order, Size};
use petricover::internal::limits::{Coroutine, Limits, Resumable};
use petricover::internal::net::{Count, Marking, PlaceId};
use petricover::internal::report::sizes::in_nodes;
use petricover::internal::search::TreeSets;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Of a tree with more edges only the widths are kept, since nobody could follow its paths.
const MOST_EDGES: usize = 1_200;
/// In a net with more places, one that no marking has a token in gets no column.
const MOST_PLACES_ALL_SHOWN: usize = 12;

/// The index of a node of an [`Outline`], or nothing for the end of all paths.
pub type Link = Option<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branch {
    pub tokens: Count,
    pub to: Link,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct OutlineNode {
    column: usize,
    /// The one with most tokens comes first.
    branches: Vec<Branch>,
}

/// How many nodes a column has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Width {
    pub column: usize,
    pub nodes: usize,
}

/// One set of markings. A path that has no node in a column has no token in that place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub markings: BigCount,
    /// Of the columns that have nodes, from the left.
    pub widths: Vec<Width>,
    /// Each after those that it leads to, unless the tree is too large.
    nodes: Option<Vec<OutlineNode>>,
}

/// All that one reason pruned in an iteration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutlinedCut {
    pub cause: u32,
    /// One of its markings, which is known even if the tree is too large.
    pub example: Marking,
    pub pruned: Outline,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TreeColumn {
    /// The place of each column.
    pub places: Vec<PlaceId>,
    pub basis: Outline,
    pub added: Outline,
    /// All the cuts together.
    pub pruned: Outline,
    /// The largest first.
    pub cuts: Vec<OutlinedCut>,
}

impl Outline {
    async fn of(forest: &mut Forest, set: Node, levels: &[Level]) -> Self {
        let markings = BigCount(forest.count(set).await);
        let all = forest.nodes_of(&[set]);
        let column = |node| levels.partition_point(|&level| level < forest.level(node));
        let mut widths = BTreeMap::new();
        for &node in &all {
            *widths.entry(column(node)).or_default() += 1;
        }
        let edges: usize = all.iter().map(|&node| forest.edges(node).len()).sum();
        let nodes = (edges <= MOST_EDGES).then(|| {
            let indices: HashMap<Node, usize> = all.iter().copied().zip(0..).collect();
            let branch =
                |edge: &Edge| Branch { tokens: edge.tokens, to: indices.get(&edge.child).copied() };
            let node = |&node: &Node| OutlineNode {
                column: column(node),
                branches: forest.edges(node).iter().rev().map(branch).collect(),
            };
            all.iter().map(node).collect()
        });
        let widths = widths.into_iter().map(|(column, nodes)| Width { column, nodes }).collect();
        Self { markings, widths, nodes }
    }

    pub fn node_count(&self) -> usize {
        self.widths.iter().map(|width| width.nodes).sum()
    }

    /// `4.3 × 10²⁰ markings in 18,000 nodes`.
    pub fn size(&self) -> String {
        in_nodes(&Size { markings: self.markings.0.clone(), nodes: self.node_count() })
    }

    /// Where its paths begin. Nothing if it has none, or too many to keep.
    pub fn root(&self) -> Option<Link> {
        let nodes = self.nodes.as_ref().filter(|_| !self.markings.is_zero())?;
        Some(nodes.len().checked_sub(1))
    }

    fn node_in(&self, at: Link, column: usize) -> Option<&OutlineNode> {
        self.nodes.as_ref()?.get(at?).filter(|node| node.column == column)
    }

    pub fn has_node(&self, at: Link, column: usize) -> bool {
        self.node_in(at, column).is_some()
    }

    /// The ways across a column for a path that is bound for `at`.
    pub fn branches(&self, at: Link, column: usize) -> Vec<Branch> {
        let passing = || vec![Branch { tokens: 0, to: at }];
        self.node_in(at, column).map_or_else(passing, |node| node.branches.clone())
    }

    pub fn follow(&self, at: Link, column: usize, tokens: Count) -> Option<Link> {
        self.branches(at, column).into_iter().find(|it| it.tokens == tokens).map(|it| it.to)
    }

    fn bytes(&self) -> usize {
        let own = |node: &OutlineNode| size_of_val(node) + size_of_val(&node.branches[..]);
        size_of_val(&self.widths[..]) + self.nodes.iter().flatten().map(own).sum::<usize>()
    }
}

/// A marking that a list holds as pruned, with the number of its reason.
pub struct PrunedMarking {
    pub marking: Marking,
    pub cause: u32,
}

impl TreeColumn {
    /// Of a search on a sharing tree. `causes` has the number of the reason for each cut.
    pub fn of_sets(sets: TreeSets, causes: Vec<u32>) -> Option<Self> {
        Coroutine::new(async move { Ok(Self::outline(sets, causes).await) })
            .finish(Limits::default())
            .ok()
    }

    /// Of a search on lists. `order` has each place of the net.
    pub fn of_lists(
        order: Vec<PlaceId>,
        basis: Vec<Marking>,
        added: Vec<Marking>,
        pruned: Vec<PrunedMarking>,
    ) -> Option<Self> {
        let packing = async move {
            let mut forest = Forest::sparse(Order::new(order));
            let (basis, added) = (forest.set_of(&basis).await, forest.set_of(&added).await);
            let cuts = pruned.iter().map(|it| forest.singleton(&it.marking)).collect();
            let causes = pruned.iter().map(|it| it.cause).collect();
            Ok(Self::outline(TreeSets { forest, basis, added, cuts }, causes).await)
        };
        Coroutine::new(packing).finish(Limits::default()).ok()
    }

    async fn outline(sets: TreeSets, causes: Vec<u32>) -> Self {
        let TreeSets { mut forest, basis, added, cuts } = sets;
        let mut by_cause = BTreeMap::new();
        for (cause, cut) in causes.into_iter().zip(cuts) {
            let before = by_cause.get(&cause).copied().unwrap_or(Node::EMPTY);
            by_cause.insert(cause, forest.union(before, cut).await);
        }
        let mut pruned = Node::EMPTY;
        for &cut in by_cause.values() {
            pruned = forest.union(pruned, cut).await;
        }
        let levels = levels_with_columns(&forest, &[basis, pruned]);
        let mut cuts = Vec::new();
        for (cause, cut) in by_cause {
            // The fewest tokens that are not none: they spread, as in most of the markings.
            if let Some(example) = forest.pick(cut, |edges| usize::from(edges[0].tokens == 0)) {
                let pruned = Outline::of(&mut forest, cut, &levels).await;
                cuts.push(OutlinedCut { cause, example, pruned });
            }
        }
        cuts.sort_by(|a, b| b.pruned.markings.cmp(&a.pruned.markings));
        Self {
            places: levels.iter().map(|&level| forest.order().place(level)).collect(),
            basis: Outline::of(&mut forest, basis, &levels).await,
            added: Outline::of(&mut forest, added, &levels).await,
            pruned: Outline::of(&mut forest, pruned, &levels).await,
            cuts,
        }
    }

    /// Whether one of its sets has a marking. Nothing if that set is too large to tell.
    pub fn holds(&self, set: &Outline, marking: &Marking) -> Option<bool> {
        set.nodes.as_ref()?;
        let step = |at, (column, &place)| set.follow(at, column, marking.count(place));
        let end = set.root().and_then(|root| self.places.iter().enumerate().try_fold(root, step));
        Some(end.is_some() && marking.places().all(|place| self.places.contains(&place)))
    }

    /// The cut that is known to have a marking.
    pub fn cut_of(&self, marking: &Marking) -> Option<&OutlinedCut> {
        let has_it = |cut: &&OutlinedCut| {
            cut.example == *marking || self.holds(&cut.pruned, marking) == Some(true)
        };
        self.cuts.iter().find(has_it)
    }

    pub(super) fn bytes(&self) -> usize {
        let cut =
            |it: &OutlinedCut| size_of_val(it) + size_of_val(&it.example[..]) + it.pruned.bytes();
        let sets = [&self.basis, &self.added, &self.pruned].map(Outline::bytes);
        size_of_val(&self.places[..]) + self.cuts.iter().map(cut).chain(sets).sum::<usize>()
    }
}

/// From the top down.
fn levels_with_columns(forest: &Forest, sets: &[Node]) -> Vec<Level> {
    if forest.order().level_count() <= MOST_PLACES_ALL_SHOWN {
        return forest.order().levels().collect();
    }
    let used: BTreeSet<Level> = forest.nodes_of(sets).iter().map(|&it| forest.level(it)).collect();
    used.into_iter().collect()
}
