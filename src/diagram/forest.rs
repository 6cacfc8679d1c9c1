//! The nodes of all the diagrams over one order of the places.
//!
//! Invariant: no two nodes have the same level and edges, no edge leads to [`Node::EMPTY`], and a
//! node is numbered after its children. So two sets are equal exactly if they are the same node.

use super::cache::Cache;
use super::rules::Rules;
use super::sum_filter::SumFilter;
use super::{Edge, Level, Node, Order};
use crate::limits::{Stop, pause};
use crate::net::{Count, Entry, Marking};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// Work is counted here in steps, each of which is likely to miss the processor's cache, and so
/// takes this many of the meter's units. Operations pause after about so many steps.
const UNITS_PER_STEP: u64 = 3;
const STEPS_BETWEEN_PAUSES: u64 = 2_000;

#[derive(Clone, Copy)]
struct StoredNode {
    level: Level,
    /// Its edges end here, and begin where those of the node before it end.
    end: u32,
}

#[derive(Clone)]
struct Slot {
    /// Kept so that growing the table reads no edges.
    hash: u32,
    node: Node,
}

/// The fewest and the most tokens that a marking of a set has in all.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    pub least: u64,
    pub most: u64,
}

#[derive(Clone)]
pub struct Forest {
    order: Order,
    nodes: Vec<StoredNode>,
    edges: Vec<Edge>,
    unique: HashTable<Slot>,
    /// By node, in a sparse forest alone.
    totals: Option<Vec<Totals>>,
    pub(super) rules: Rules,
    pub(super) cache: Cache,
    pub(super) filter: SumFilter,
    /// Some firing was left out, since it would make a count too large.
    pub(super) has_overflowed: bool,
    /// Since the last pause.
    work: u64,
    /// Before it, in the meter's units.
    earlier_work: u64,
}

impl Forest {
    /// One in which each path has a node at every level, as firing and saturation need.
    pub fn new(order: Order) -> Self {
        Self {
            order,
            nodes: vec![StoredNode { level: Level::BOTTOM, end: 0 }; 2],
            edges: Vec::new(),
            unique: HashTable::new(),
            totals: None,
            rules: Rules::default(),
            cache: Cache::default(),
            filter: SumFilter::default(),
            has_overflowed: false,
            work: 0,
            earlier_work: 0,
        }
    }

    /// One that leaves out each node whose only edge is for 0 tokens (Minato's zero suppression). A
    /// path is then as short as its marking has places, which suits the minimal markings of a basis.
    pub fn sparse(order: Order) -> Self {
        Self { totals: Some(vec![Totals { least: 0, most: 0 }; 2]), ..Self::new(order) }
    }

    pub fn order(&self) -> &Order {
        &self.order
    }

    pub fn level(&self, node: Node) -> Level {
        self.nodes[node.index()].level
    }

    /// In rising order of their tokens.
    pub fn edges(&self, node: Node) -> &[Edge] {
        let start = self.nodes[node.index().saturating_sub(1)].end;
        &self.edges[start as usize..self.nodes[node.index()].end as usize]
    }

    /// The edges of `node` as seen from `level`, which a sparse forest may have left out above it.
    pub(super) fn edges_at(
        &self,
        node: Node,
        level: Level,
    ) -> impl DoubleEndedIterator<Item = Edge> + Clone {
        let is_here = self.level(node) == level;
        let own = if is_here { self.edges(node) } else { &[] };
        own.iter().copied().chain((!is_here).then_some(Edge { tokens: 0, child: node }))
    }

    /// What follows so many tokens at `level`.
    pub(super) fn child_at(&self, node: Node, level: Level, tokens: Count) -> Node {
        if self.level(node) != level {
            return if tokens == 0 { node } else { Node::EMPTY };
        }
        let edges = self.edges(node);
        let found = edges.binary_search_by_key(&tokens, |edge| edge.tokens);
        found.map_or(Node::EMPTY, |at| edges[at].child)
    }

    pub(super) fn totals(&self, node: Node) -> Option<Totals> {
        Some(self.totals.as_ref()?[node.index()])
    }

    /// The node with these edges, which must rise. Those to the empty set are left out.
    pub fn node(&mut self, level: Level, edges: impl IntoIterator<Item = Edge>) -> Node {
        let start = self.edges.len();
        self.edges.extend(edges.into_iter().filter(|edge| !edge.child.is_empty()));
        let new = &self.edges[start..];
        let hash = FxBuildHasher.hash_one((level, new)) as u32;
        let is_it = |slot: &Slot| {
            slot.hash == hash && self.level(slot.node) == level && self.edges(slot.node) == new
        };
        let known = match *new {
            [] => Some(Node::EMPTY),
            [Edge { tokens: 0, child }] if self.totals.is_some() => Some(child),
            _ => self.unique.find(spread(hash), is_it).map(|slot| slot.node),
        };
        self.work += 2 + new.len() as u64 / 8;
        if let Some(known) = known {
            self.edges.truncate(start);
            return known;
        }
        if let Some(totals) = &mut self.totals {
            let through = |edge: &Edge| (u64::from(edge.tokens), totals[edge.child.index()]);
            let least = new.iter().map(through).map(|(own, below)| own + below.least).min();
            let most = new.iter().map(through).map(|(own, below)| own + below.most).max();
            totals.push(Totals { least: least.unwrap_or(0), most: most.unwrap_or(0) });
        }
        let node = Node(self.nodes.len() as u32);
        self.nodes.push(StoredNode { level, end: self.edges.len() as u32 });
        self.unique.insert_unique(spread(hash), Slot { hash, node }, |slot| spread(slot.hash));
        node
    }

    /// The set of this one marking.
    pub fn singleton(&mut self, marking: &[Entry]) -> Node {
        let mut counts: Vec<_> = marking.iter().map(|&(p, n)| (self.order.level(p), n)).collect();
        if self.totals.is_none() {
            counts.extend(self.order.levels().map(|level| (level, 0)));
        }
        counts.sort_unstable_by(|a, b| b.cmp(a));
        counts.dedup_by_key(|&mut (level, _)| level);
        let above = |child, (level, tokens)| self.node(level, [Edge { tokens, child }]);
        counts.into_iter().fold(Node::END, above)
    }

    pub fn contains(&self, set: Node, marking: &Marking) -> bool {
        let step = |node, level| self.child_at(node, level, marking.count(self.order.place(level)));
        self.order.levels().fold(set, step) == Node::END
    }

    /// The marking that `choose` spells, by giving the index of one of the edges of each node.
    pub fn pick(&self, set: Node, mut choose: impl FnMut(&[Edge]) -> usize) -> Option<Marking> {
        let mut entries = Vec::new();
        let mut node = set;
        while self.level(node) != Level::BOTTOM {
            let edge = self.edges(node)[choose(self.edges(node))];
            entries.push((self.order.place(self.level(node)), edge.tokens));
            node = edge.child;
        }
        (node == Node::END).then(|| Marking::join(entries))
    }

    /// Every marking of a set, by rising counts from the root's place on.
    pub fn markings(&self, set: Node) -> impl Iterator<Item = Marking> {
        // Each node that is still to be visited, with how much of `path` leads to its parent.
        let mut open: Vec<(Node, usize, Option<Entry>)> = vec![(set, 0, None)];
        let mut path = Vec::new();
        std::iter::from_fn(move || {
            loop {
                let (node, kept, last) = open.pop()?;
                path.truncate(kept);
                path.extend(last);
                if node == Node::END {
                    return Some(Marking::join(path.clone()));
                }
                for edge in self.edges(node).iter().rev() {
                    let place = self.order.place(self.level(node));
                    open.push((edge.child, path.len(), Some((place, edge.tokens))));
                }
            }
        })
    }

    /// The inner nodes of these sets, each after its children.
    pub fn nodes_of(&self, sets: &[Node]) -> Vec<Node> {
        let mut is_seen = vec![0_u64; self.nodes.len().div_ceil(64)];
        let mut found = Vec::new();
        let mut open = sets.to_vec();
        while let Some(node) = open.pop() {
            let (word, bit) = (&mut is_seen[node.index() / 64], 1 << (node.index() % 64));
            if node > Node::END && *word & bit == 0 {
                *word |= bit;
                found.push(node);
                open.extend(self.edges(node).iter().map(|edge| edge.child));
            }
        }
        found.sort_unstable();
        found
    }

    /// Frees all nodes but those of `sets`, which get new numbers. Any other [`Node`] is then void.
    pub async fn keep_only(&mut self, sets: Vec<&mut Node>) {
        let order = self.order.clone();
        let fresh = if self.totals.is_some() { Self::sparse(order) } else { Self::new(order) };
        let old = std::mem::replace(self, fresh);
        self.copy_from(&old, sets).await;
        self.rules = old.rules;
        self.has_overflowed = old.has_overflowed;
    }

    /// Brings `sets` over from a forest of the same kind and order. They get new numbers.
    pub async fn copy_from(&mut self, old: &Self, mut sets: Vec<&mut Node>) {
        let mut copies = FxHashMap::from_iter([Node::EMPTY, Node::END].map(|it| (it, it)));
        for node in old.nodes_of(&sets.iter().map(|set| **set).collect::<Vec<_>>()) {
            let copied = |edge: &Edge| Edge { child: copies[&edge.child], ..*edge };
            let copy = self.node(old.level(node), old.edges(node).iter().map(copied));
            copies.insert(node, copy);
            self.spend(4 + old.edges(node).len() as u64).await;
        }
        sets.iter_mut().for_each(|set| **set = copies[*set]);
    }

    /// An error if some result lacks a marking, since a count in it would be too large.
    pub fn check_overflow(&self) -> Result<(), Stop> {
        if self.has_overflowed { Err(Stop::Overflow) } else { Ok(()) }
    }

    /// How many nodes it holds, those that no set needs any more included.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        // Edges are numbered in 32 bits, which no limit on memory may outlast.
        if self.edges.len() > u32::MAX as usize / 2 {
            return usize::MAX;
        }
        self.nodes.capacity() * size_of::<StoredNode>()
            + self.edges.capacity() * size_of::<Edge>()
            + self.unique.allocation_size()
            + self.totals.as_ref().map_or(0, |totals| totals.capacity() * size_of::<Totals>())
            + self.cache.bytes()
            + self.filter.bytes()
    }

    /// Counts work, and pauses if enough has been done.
    pub async fn spend(&mut self, work: u64) {
        if self.charge(work) {
            self.pause(0).await;
        }
    }

    /// Pauses an operation that holds so many bytes of its own.
    pub(super) async fn pause(&mut self, own_bytes: usize) {
        let work = UNITS_PER_STEP * std::mem::take(&mut self.work);
        self.earlier_work += work;
        pause(work, self.bytes().saturating_add(own_bytes)).await;
    }

    /// All that has been done in this forest, in the meter's units.
    pub(super) fn work_done(&self) -> u64 {
        self.earlier_work + UNITS_PER_STEP * self.work
    }

    /// Counts work, and says whether a pause is due.
    pub(super) fn charge(&mut self, work: u64) -> bool {
        self.work += work;
        self.work >= STEPS_BETWEEN_PAUSES
    }
}

/// The table takes its bucket from a hash's low bits, and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
