//! The least fixpoint of `E (a until b)` and `A (a until b)`, round by round.
//!
//! Each finite run can go on fairly, so fairness changes nothing for `E`. For `A` the plain rounds
//! get stuck at the loops that avoid `b`. What is left fails only if some run from it keeps clear
//! of the set, and then leaves `a`, ends dead or goes round a fair loop. All else joins in one last
//! round.

use super::{Markings, Quantifier};
use crate::explore::{Edge, Graph, MarkingId};
use crate::limits::Stop;
use crate::logic::Fairness;
use crate::temporal::cycles::{self, Cycles, NodeId, Promises, RunGraph};
use crate::temporal::lazy_graph::LazyGraph;
use crate::temporal::pacer::Pacer;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fixpoint {
    /// By node: the round that puts it into a growing set, or takes it out of a shrinking one.
    rounds: Vec<Option<usize>>,
    /// The last that changes anything.
    pub last_round: usize,
    /// That round is due to fairness.
    pub ends_by_fairness: bool,
    /// By node: the first step of the run that decides it.
    onward: Vec<Option<Edge>>,
    /// The fair loops that such runs end in. No two share a node.
    loops: Vec<Vec<Edge>>,
}

/// A run from some node, and the loop that it then goes round for ever, if it has one.
#[derive(Debug, Default, PartialEq)]
pub struct Path {
    pub steps: Vec<Edge>,
    pub cycle: Vec<Edge>,
}

impl Fixpoint {
    pub fn round_of(&self, node: MarkingId) -> Option<usize> {
        self.rounds[node.index()]
    }

    /// The run that decides a node. It means something only where one run can: for `E` at a node
    /// that joins, and for `A` at one that never does.
    pub fn path_from(&self, node: MarkingId) -> Path {
        let onward = |node: MarkingId| self.onward[node.index()];
        let steps: Vec<Edge> =
            std::iter::successors(onward(node), |edge| onward(edge.to)).collect();
        let end = steps.last().map_or(node, |edge| edge.to);
        let from_end = |cycle: &Vec<Edge>| {
            let (before, after) = cycle.split_at(cycle.iter().position(|edge| edge.to == end)? + 1);
            Some([after, before].concat())
        };
        Path { steps, cycle: self.loops.iter().find_map(from_end).unwrap_or_default() }
    }
}

pub(super) struct Fixpoints<'a> {
    graph: &'a Graph,
    fairness: &'a Fairness,
    /// By node: the edges that lead to it, each with the node that it leaves.
    incoming: Vec<Vec<(MarkingId, Edge)>>,
    /// The same graph as the search for fair loops reads it, and what that calls each node.
    lazy: LazyGraph,
    lazy_ids: Vec<MarkingId>,
    pub pacer: Pacer,
}

impl<'a> Fixpoints<'a> {
    pub fn new(graph: &'a Graph, fairness: &'a Fairness) -> Result<Self, Stop> {
        let (mut lazy, mut pacer) = (LazyGraph::new(graph.system())?, Pacer::default());
        let mut incoming = vec![Vec::new(); graph.node_count()];
        let mut lazy_ids = vec![MarkingId::START; graph.node_count()];
        // A node comes after the one that found it, and both graphs list steps in the file's order.
        for from in graph.nodes() {
            let lazy_id = lazy_ids[from.index()];
            for (step, &edge) in lazy.steps(lazy_id, &mut pacer).zip(graph.edges(from)) {
                lazy_ids[edge.to.index()] = lazy.target(lazy_id, step, &mut pacer)?;
                incoming[edge.to.index()].push((from, edge));
            }
        }
        Ok(Self { graph, fairness, incoming, lazy, lazy_ids, pacer })
    }

    pub async fn until(
        &mut self,
        runs: Quantifier,
        before: &Markings,
        goal: &Markings,
    ) -> Result<Fixpoint, Stop> {
        let (graph, mut fixpoint) = (self.graph, self.plain_rounds(runs, before, goal));
        if runs == Quantifier::Exists {
            return Ok(fixpoint);
        }
        let waiting =
            Markings::of(graph, &|node| before[node] && fixpoint.round_of(node).is_none());
        fixpoint.loops = self.fair_loops(&waiting).await?;
        let is_end = |node| !before[node] || graph.edges(node).is_empty();
        let mut ends = Markings::of(graph, &|node| !goal[node] && is_end(node));
        fixpoint.loops.iter().flatten().for_each(|edge| ends.0[edge.to.index()] = true);
        let escapes = self.plain_rounds(Quantifier::Exists, &waiting, &ends);
        for node in graph.nodes().filter(|&node| waiting[node] && escapes.round_of(node).is_none())
        {
            fixpoint.rounds[node.index()] = Some(fixpoint.last_round + 1);
            fixpoint.ends_by_fairness = true;
        }
        fixpoint.last_round += usize::from(fixpoint.ends_by_fairness);
        Ok(Fixpoint { onward: escapes.onward, ..fixpoint })
    }

    /// Breadth first and backward. A node joins with the first edge that leads into the set, or for
    /// `A` with the last. So a dead one never does, as befits a path that ends there.
    fn plain_rounds(&self, runs: Quantifier, before: &Markings, goal: &Markings) -> Fixpoint {
        let graph = self.graph;
        let needed = |node| if runs == Quantifier::Exists { 1 } else { graph.edges(node).len() };
        let mut lacking: Vec<usize> = graph.nodes().map(needed).collect();
        let mut rounds: Vec<_> = graph.nodes().map(|node| goal[node].then_some(0)).collect();
        let (mut onward, mut last_round) = (vec![None; graph.node_count()], 0);
        let mut open: VecDeque<_> =
            graph.nodes().filter(|&it| goal[it]).map(|it| (it, 0)).collect();
        while let Some((node, round)) = open.pop_front() {
            last_round = round;
            for &(from, edge) in &self.incoming[node.index()] {
                if !before[from] || rounds[from.index()].is_some() {
                    continue;
                }
                lacking[from.index()] -= 1;
                if lacking[from.index()] == 0 {
                    rounds[from.index()] = Some(round + 1);
                    onward[from.index()] = Some(edge);
                    open.push_back((from, round + 1));
                }
            }
        }
        Fixpoint { rounds, last_round, ends_by_fairness: false, onward, loops: Vec::new() }
    }

    /// Fair loops within a set. Each node that is on any such loop can get to one of these.
    async fn fair_loops(&mut self, within: &Markings) -> Result<Vec<Vec<Edge>>, Stop> {
        let (mut region, pacer) = (RunGraph::default(), &mut self.pacer);
        for from in self.graph.nodes() {
            let node = region.add(self.lazy_ids[from.index()], pacer);
            for edge in self.graph.edges(from).iter().filter(|edge| within[from] && within[edge.to])
            {
                let (to, transition) = (NodeId(edge.to.0), Some(edge.transition));
                region.connect(
                    node,
                    cycles::Edge { to, transition, promises: Promises::NONE },
                    pacer,
                );
            }
        }
        let (fairness, promises) = (self.fairness, [Vec::new()]);
        let cycles = Cycles { graph: &region, markings: &self.lazy, fairness, promises: &promises };
        let plain = |edge: cycles::Edge| {
            Some(Edge { transition: edge.transition?, to: MarkingId(edge.to.0) })
        };
        let mut loops = Vec::new();
        for component in cycles.fair_components(pacer).await {
            let cycle = cycles.cycle(&component, pacer).await;
            let cycle = cycle.and_then(|edges| edges.into_iter().map(plain).collect());
            loops.push(cycle.ok_or_else(|| Stop::Internal("a fair component has no loop".into()))?);
        }
        pacer.release(region.bytes());
        Ok(loops)
    }
}
