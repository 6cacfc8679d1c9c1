//! The strongly connected components of a complete graph, by Tarjan's algorithm with no recursion.

use crate::explore::Graph;

const UNSET: u32 = u32::MAX;

pub struct Components {
    /// By node: the first of its component that the search met.
    pub leaders: Vec<u32>,
    /// The nodes of each component that no edge leaves. Every run can go on into one of them.
    pub bottoms: Vec<Vec<u32>>,
}

struct Visit {
    node: u32,
    next_edge: usize,
    /// The lowest position on the stack that an edge from here or below leads to.
    lowest: u32,
}

impl Components {
    pub fn of(graph: &Graph) -> Self {
        let (mut leaders, mut bottoms) = (vec![UNSET; graph.node_count()], Vec::new());
        let (mut positions, mut stack) = (leaders.clone(), vec![0]);
        let mut visits = vec![Visit { node: 0, next_edge: 0, lowest: 0 }];
        positions[0] = 0;
        while let Some(visit) = visits.last_mut() {
            if let Some(edge) = graph.edges(visit.node).get(visit.next_edge) {
                visit.next_edge += 1;
                let to = edge.to as usize;
                if positions[to] == UNSET {
                    positions[to] = stack.len() as u32;
                    stack.push(edge.to);
                    visits.push(Visit { node: edge.to, next_edge: 0, lowest: positions[to] });
                } else if leaders[to] == UNSET {
                    visit.lowest = visit.lowest.min(positions[to]);
                }
                continue;
            }
            let (node, lowest) = (visit.node, visit.lowest);
            visits.pop();
            if lowest == positions[node as usize] {
                let members = stack.split_off(lowest as usize);
                members.iter().for_each(|&member| leaders[member as usize] = node);
                let mut edges = members.iter().flat_map(|&member| graph.edges(member));
                if edges.all(|edge| leaders[edge.to as usize] == node) {
                    bottoms.push(members);
                }
            } else if let Some(parent) = visits.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
            }
        }
        Self { leaders, bottoms }
    }
}
