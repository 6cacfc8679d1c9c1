//! Fair cycles in a graph whose nodes are markings, perhaps paired with the states of an automaton.
//!
//! A cycle must be fair, and may put off no promise for ever. If going round all edges of a strongly
//! connected component leaves a promise or weak fairness unmet, so does each cycle within it. Strong
//! fairness can still be met by keeping away from where the transition is enabled, so those nodes
//! are removed and the rest is split again (Emerson and Lei, 1987).

use super::dag::Subformula;
use super::lazy_graph::LazyGraph;
use super::pacer::Pacer;
use crate::explore::MarkingId;
use crate::logic::{Fairness, Strength};
use crate::net::TransitionId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    pub const ROOT: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The number of a set of `until` formulas whose goals an edge puts off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Promises(pub u32);

impl Promises {
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: NodeId,
    /// Nothing where a run stays in a dead marking.
    pub transition: Option<TransitionId>,
    pub promises: Promises,
}

struct Node {
    marking: MarkingId,
    edges: Range<usize>,
}

#[derive(Default)]
pub struct RunGraph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl RunGraph {
    /// With the table that finds it, and what a search for cycles needs for it.
    const BYTES_PER_NODE: usize = size_of::<Node>() + 96;

    pub fn add(&mut self, marking: MarkingId, pacer: &mut Pacer) -> NodeId {
        pacer.hold(Self::BYTES_PER_NODE);
        self.nodes.push(Node { marking, edges: 0..0 });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The edges of one node must be added together.
    pub fn connect(&mut self, from: NodeId, edge: Edge, pacer: &mut Pacer) {
        pacer.hold(size_of::<Edge>());
        let own = &mut self.nodes[from.index()].edges;
        *own = self.edges.len() - own.len()..self.edges.len() + 1;
        self.edges.push(edge);
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * Self::BYTES_PER_NODE + size_of_val(&self.edges[..])
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn marking(&self, node: NodeId) -> MarkingId {
        self.nodes[node.index()].marking
    }

    pub fn edges(&self, node: NodeId) -> &[Edge] {
        &self.edges[self.nodes[node.index()].edges.clone()]
    }

    /// A shortest path that ends with a `wanted` edge, and takes only `allowed` ones.
    pub async fn path(
        &self,
        from: NodeId,
        allowed: impl Fn(&Edge) -> bool,
        wanted: impl Fn(&Edge) -> bool,
        pacer: &mut Pacer,
    ) -> Option<Vec<Edge>> {
        let mut arrivals: FxHashMap<NodeId, (NodeId, Edge)> = FxHashMap::default();
        let mut open = VecDeque::from([from]);
        while let Some(mut node) = open.pop_front() {
            for edge in self.edges(node).iter().filter(|edge| allowed(edge)) {
                if wanted(edge) {
                    let mut path = vec![*edge];
                    while let Some(&(parent, arrival)) = arrivals.get(&node) {
                        path.push(arrival);
                        node = parent;
                    }
                    path.reverse();
                    return Some(path);
                }
                if edge.to != from && !arrivals.contains_key(&edge.to) {
                    arrivals.insert(edge.to, (node, *edge));
                    open.push_back(edge.to);
                }
            }
            pacer.spend(2 + 2 * self.edges(node).len() as u64).await;
        }
        None
    }
}

/// What a cycle has yet to do, before it may be repeated for ever.
#[derive(Default)]
struct Debts {
    /// Those that each edge so far has put off. Nothing before the first edge.
    promises: Option<Vec<Subformula>>,
    /// Weakly fair, and enabled at each node so far.
    always_enabled: Option<Vec<TransitionId>>,
    /// Strongly fair, and enabled at some node so far.
    ever_enabled: BTreeSet<TransitionId>,
    fired: FxHashSet<TransitionId>,
}

impl Debts {
    fn promises(&self) -> &[Subformula] {
        self.promises.as_deref().unwrap_or_default()
    }

    fn weak(&self) -> Vec<TransitionId> {
        self.always_enabled
            .iter()
            .flatten()
            .copied()
            .filter(|id| !self.fired.contains(id))
            .collect()
    }

    fn strong(&self) -> Vec<TransitionId> {
        self.ever_enabled.iter().copied().filter(|id| !self.fired.contains(id)).collect()
    }
}

/// Intersects sorted lists, where nothing stands for everything.
fn narrow<T: Ord + Clone>(common: &mut Option<Vec<T>>, list: &[T]) {
    common.get_or_insert_with(|| list.to_vec()).retain(|item| list.binary_search(item).is_ok());
}

pub struct Cycles<'a> {
    pub graph: &'a RunGraph,
    pub markings: &'a LazyGraph,
    pub fairness: &'a Fairness,
    /// The sets that [`Promises`] number, each sorted.
    pub promises: &'a [Vec<Subformula>],
}

/// The ranks of [`Cycles::components`] for a node that is not on its stack.
const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

impl Cycles<'_> {
    /// Sets of nodes, each sorted, which have a fair cycle through all of them. Each fair cycle lies in one.
    pub async fn fair_components(&self, pacer: &mut Pacer) -> Vec<Vec<NodeId>> {
        let mut ranks = vec![DONE; self.graph.nodes.len()];
        let (mut fair, mut open) = (Vec::new(), vec![Vec::from_iter(self.graph.nodes())]);
        while let Some(nodes) = open.pop() {
            for mut component in self.components(&nodes, &mut ranks, pacer).await {
                component.sort_unstable();
                let mut debts = Debts::default();
                for &node in &component {
                    let edges = self.graph.edges(node);
                    let inner = edges.iter().filter(|it| component.binary_search(&it.to).is_ok());
                    inner.for_each(|edge| self.take(edge, &mut debts));
                    pacer.spend(1 + 2 * edges.len() as u64).await;
                }
                if !debts.promises().is_empty() || !debts.weak().is_empty() {
                    continue;
                }
                let starved = debts.strong();
                if starved.is_empty() {
                    fair.push(component);
                    continue;
                }
                component.retain(|&node| {
                    self.enabled(node).all(|id| starved.binary_search(&id).is_err())
                });
                open.push(component);
            }
        }
        fair
    }

    /// A short fair cycle from the first node of a fair component.
    pub async fn cycle(&self, component: &[NodeId], pacer: &mut Pacer) -> Option<Vec<Edge>> {
        let is_inner = |edge: &Edge| component.binary_search(&edge.to).is_ok();
        let (first, mut cycle, mut debts) = (component[0], Vec::<Edge>::new(), Debts::default());
        // Whichever edge the cycle starts with, it puts off no more than these.
        let put_off = self
            .graph
            .edges(first)
            .iter()
            .filter(|it| is_inner(it))
            .flat_map(|it| self.put_off(it));
        debts.promises = Some(Vec::from_iter(BTreeSet::from_iter(put_off.copied())));
        self.visit(first, &mut debts);
        loop {
            let here = cycle.last().map_or(first, |edge| edge.to);
            let (weak, strong) = (debts.weak(), debts.strong());
            let is_paid = debts.promises().is_empty() && weak.is_empty() && strong.is_empty();
            if is_paid && here == first && !cycle.is_empty() {
                return Some(cycle);
            }
            let pays = |edge: &Edge| {
                debts.promises().iter().any(|it| !self.put_off(edge).contains(it))
                    || edge.transition.is_some_and(|id| weak.contains(&id) || strong.contains(&id))
                    || self.enabled(edge.to).filter(|id| weak.binary_search(id).is_ok()).count()
                        < weak.len()
            };
            let wanted = |edge: &Edge| if is_paid { edge.to == first } else { pays(edge) };
            let path = self.graph.path(here, is_inner, wanted, pacer).await?;
            path.iter().for_each(|edge| self.take(edge, &mut debts));
            cycle.extend(path);
        }
    }

    fn enabled(&self, node: NodeId) -> impl Iterator<Item = TransitionId> {
        self.markings.enabled(self.graph.marking(node))
    }

    fn put_off(&self, edge: &Edge) -> &[Subformula] {
        &self.promises[edge.promises.0 as usize]
    }

    fn take(&self, edge: &Edge, debts: &mut Debts) {
        narrow(&mut debts.promises, self.put_off(edge));
        if !self.fairness.is_empty() {
            debts.fired.extend(edge.transition);
            self.visit(edge.to, debts);
        }
    }

    fn visit(&self, node: NodeId, debts: &mut Debts) {
        let with =
            |strength| self.enabled(node).filter(move |&id| self.fairness.of(id) == Some(strength));
        narrow(&mut debts.always_enabled, &Vec::from_iter(with(Strength::Weak)));
        debts.ever_enabled.extend(with(Strength::Strong));
    }

    /// The strongly connected components among `nodes` that have a cycle, by Gabow's algorithm. It
    /// keeps its own stack, and can be put down. All ranks are [`DONE`] before and after.
    async fn components(
        &self,
        nodes: &[NodeId],
        ranks: &mut [u32],
        pacer: &mut Pacer,
    ) -> Vec<Vec<NodeId>> {
        nodes.iter().for_each(|node| ranks[node.index()] = UNSEEN);
        let (mut found, mut stack, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        let mut path: Vec<(NodeId, std::slice::Iter<Edge>)> = Vec::new();
        let mut starts = nodes.iter().copied();
        loop {
            let next = match path.last_mut() {
                Some((_, edges)) => edges.next().map(|edge| edge.to),
                None => starts.next(),
            };
            match next.map(|node| (node, ranks[node.index()])) {
                Some((_, DONE)) => {}
                Some((node, UNSEEN)) => {
                    stack.push(node);
                    ranks[node.index()] = stack.len() as u32;
                    roots.push(stack.len() as u32);
                    path.push((node, self.graph.edges(node).iter()));
                }
                Some((_, rank)) => roots.truncate(roots.partition_point(|&root| root <= rank)),
                None => {
                    let Some((node, _)) = path.pop() else { return found };
                    if let Some(rank) = roots.pop_if(|root| *root == ranks[node.index()]) {
                        let members = &stack[rank as usize - 1..];
                        members.iter().for_each(|member| ranks[member.index()] = DONE);
                        if members.len() > 1
                            || self.graph.edges(node).iter().any(|it| it.to == node)
                        {
                            found.push(members.to_vec());
                        }
                        stack.truncate(rank as usize - 1);
                    }
                }
            }
            pacer.spend(1).await;
        }
    }
}
