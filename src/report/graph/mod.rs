//! The reachability or coverability graph as plain data, as sentences and as pictures.

mod cards;
mod dot;
mod picture;
mod run;
mod sentences;
mod watch;

pub use cards::spell;
pub(super) use dot::escaped;
pub use picture::Portrait;
pub use sentences::{conclusion, extent, omega_reason, on_deadlocks};
pub use watch::{LabelledPortrait, Watching, Why};

use crate::explore::{Acceleration, Arrival, Edge, Graph, MarkingId, Truth};
use crate::net::Workflow;
use crate::net::{Marking, Target, TransitionId};
use serde::{Deserialize, Serialize};

/// A node of the graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vertex {
    /// The count `OMEGA` is ω.
    pub marking: Marking,
    /// The firing by which it was first found.
    pub arrival: Option<Arrival>,
    pub edges: Vec<Edge>,
    /// What made places ω, on the edges with these transitions.
    pub accelerations: Vec<(TransitionId, Acceleration)>,
    pub is_in_target: Truth,
    /// `No` until it is expanded.
    pub is_dead: Truth,
    /// It is the one token in a workflow net's sink.
    pub is_end: bool,
    /// The number of edges on the way by which it was found.
    pub depth: usize,
}

/// A graph, with its history: after `n` steps, its first `n` nodes were expanded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub nodes: Vec<Vertex>,
    pub steps: usize,
}

impl Listing {
    pub fn new(graph: &Graph, target: Option<&Target>) -> Self {
        // Deadlocks are marked as such, whatever the target.
        let target = target.filter(|target| **target != Target::Deadlock);
        let aim = target.map(|target| (target, target.formula(&graph.system().net)));
        let sink = Workflow::of(graph.system()).ok().map(|workflow| workflow.sink);
        let vertex = |node: MarkingId| {
            let (marking, edges) = (graph.marking(node), graph.edges(node).to_vec());
            let mut accelerations = Vec::new();
            for &Edge { transition, .. } in &edges {
                let own = graph.accelerations(node, transition).iter();
                accelerations.extend(own.map(|it| (transition, it.clone())));
            }
            let is_in_target = aim
                .as_ref()
                .map_or(Truth::No, |(target, formula)| Truth::of(&marking, target, formula));
            let is_expanded = node.index() < graph.expanded();
            let is_dead = if is_expanded { graph.is_dead(node, &marking) } else { Truth::No };
            Vertex {
                is_end: sink.is_some_and(|sink| marking[..] == [(sink, 1)]),
                depth: graph.tree().depth(node),
                marking,
                arrival: graph.tree().arrival(node),
                edges,
                accelerations,
                is_in_target,
                is_dead,
            }
        };
        Self { nodes: graph.nodes().map(vertex).collect(), steps: graph.expanded() }
    }

    pub fn node(&self, node: MarkingId) -> &Vertex {
        &self.nodes[node.index()]
    }

    /// The number of steps after which `node` is there.
    pub fn found_at(&self, node: MarkingId) -> usize {
        self.node(node).arrival.map_or(0, |arrival| arrival.parent.index() + 1)
    }

    /// How many nodes there are after so many steps.
    pub fn found_by(&self, steps: usize) -> usize {
        self.nodes
            .partition_point(|it| it.arrival.is_none_or(|arrival| arrival.parent.index() < steps))
    }

    /// The edges by which `node` was found, from the start on.
    pub fn way_to(&self, node: MarkingId) -> Vec<Arrival> {
        let upward =
            std::iter::successors(self.node(node).arrival, |edge| self.node(edge.parent).arrival);
        let mut way: Vec<_> = upward.collect();
        way.reverse();
        way
    }

    /// What made places ω on an edge, each with the loop that leads from its ancestor.
    pub fn loops(
        &self,
        from: MarkingId,
        by: TransitionId,
    ) -> Vec<(&Acceleration, Vec<TransitionId>)> {
        let mut loops = Vec::new();
        for (_, acceleration) in self.node(from).accelerations.iter().filter(|it| it.0 == by) {
            let way =
                self.way_to(from).into_iter().filter(|edge| edge.parent >= acceleration.ancestor);
            loops.push((acceleration, way.map(|edge| edge.transition).chain([by]).collect()));
        }
        loops
    }
}
