//! The part of a large net that is worth drawing.

use petricover::internal::layout::{Effort, arrange_nodes, neighbours};
use petricover::internal::net::Net;
use petricover::internal::net::{Layout, Node};
use std::collections::{BTreeSet, VecDeque};

const MOST_NODES: usize = 18;
const MOST_TRANSITIONS_OF_A_PLACE: usize = 3;

/// Lays out the nodes nearest to `focus`. Transitions that fill a place come first, since those
/// are what a backward search follows.
pub fn neighbourhood(net: &Net, focus: &[Node]) -> Layout {
    let mut open: VecDeque<Node> = focus.iter().copied().take(MOST_NODES / 2).collect();
    let mut chosen: BTreeSet<Node> = open.iter().copied().collect();
    while let Some(node) = open.pop_front().filter(|_| chosen.len() < MOST_NODES) {
        let next: Vec<Node> = match node {
            Node::Place(p) => net
                .raisers(p)
                .iter()
                .chain(net.takers(p))
                .take(MOST_TRANSITIONS_OF_A_PLACE)
                .map(|&t| Node::Transition(t))
                .collect(),
            Node::Transition(_) => neighbours(net, node).into_iter().take(MOST_NODES / 3).collect(),
        };
        for other in next.into_iter().filter(|&other| chosen.insert(other)) {
            // A transition makes sense only with its places, so those come next.
            if matches!(other, Node::Transition(_)) {
                open.push_front(other)
            } else {
                open.push_back(other)
            }
        }
    }
    arrange_nodes(net, &chosen.into_iter().collect::<Vec<_>>(), Effort::Quick)
}
