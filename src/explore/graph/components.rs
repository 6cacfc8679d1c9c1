//! The strongly connected components of a complete graph: the largest sets of nodes that can all
//! reach each other.

use super::Graph;
use crate::explore::MarkingId;
use petgraph::graph::{DiGraph, NodeIndex};

pub struct Components {
    /// By node: the number of its component.
    numbers: Vec<usize>,
    /// The nodes of each component that no edge leaves, in order. Every run can go on into one.
    pub bottoms: Vec<Vec<MarkingId>>,
}

impl Components {
    pub fn of(graph: &Graph) -> Self {
        let mut plain = DiGraph::<(), ()>::with_capacity(graph.node_count(), graph.edge_count());
        for _ in graph.nodes() {
            plain.add_node(());
        }
        for from in graph.nodes() {
            for edge in graph.edges(from) {
                plain.add_edge(from.0.into(), edge.to.0.into(), ());
            }
        }
        // Kosaraju's algorithm, since the library's Tarjan recurses as deep as the longest path.
        let components = petgraph::algo::kosaraju_scc(&plain);
        let mut numbers = vec![0; graph.node_count()];
        for (number, members) in components.iter().enumerate() {
            members.iter().for_each(|member| numbers[member.index()] = number);
        }
        let stays_inside = |from: &NodeIndex| {
            plain.neighbors(*from).all(|to| numbers[to.index()] == numbers[from.index()])
        };
        let mut bottoms = Vec::new();
        for members in components.iter().filter(|members| members.iter().all(stays_inside)) {
            let mut nodes: Vec<_> = members.iter().map(|it| MarkingId(it.index() as u32)).collect();
            nodes.sort_unstable();
            bottoms.push(nodes);
        }
        bottoms.sort_unstable();
        Self { numbers, bottoms }
    }

    /// Whether each of two nodes can reach the other.
    pub fn are_joined(&self, one: MarkingId, other: MarkingId) -> bool {
        self.numbers[one.index()] == self.numbers[other.index()]
    }
}
