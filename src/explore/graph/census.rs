//! What can be read off a graph: its size, its deadlocks, and the nodes that are in a target.
//!
//! An ω says that some large counts are reached, but not which. So a node with one may leave a
//! question open, unless more tokens never hurt.

use super::Graph;
use crate::explore::MarkingId;
use crate::net::{Entry, Formula, Marking, Target, covers};
use crate::upward::OMEGA;
use serde::{Deserialize, Serialize};

/// Whether a node stands for a reachable marking of some kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Truth {
    No,
    /// It depends on the counts behind its ω's.
    Perhaps,
    Yes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Census {
    pub nodes: usize,
    pub edges: usize,
    pub expanded: usize,
    pub has_omega: bool,
    /// A marking was above an ancestor, but in a place that a special arc counts.
    pub has_refused_omega: bool,
    /// Among the expanded nodes.
    pub deadlocks: usize,
    /// The expanded nodes that may stand for a deadlock.
    pub doubts: usize,
}

impl Census {
    pub fn is_complete(&self) -> bool {
        self.expanded == self.nodes
    }
}

impl Truth {
    /// Whether a node with this marking is in the target, whose formula is given too.
    pub fn of(marking: &Marking, target: &Target, formula: &Formula) -> Self {
        let holds = match target.markings() {
            Some(least) => Some(least.iter().any(|one| covers(marking, one))),
            None => formula.holds_throughout(|p| Some(marking.count(p)).filter(|&n| n != OMEGA)),
        };
        holds.map_or(Self::Perhaps, |holds| if holds { Self::Yes } else { Self::No })
    }
}

impl Graph {
    pub fn census(&self) -> Census {
        Census {
            nodes: self.node_count(),
            edges: self.edge_count(),
            expanded: self.expanded(),
            has_omega: self.has_omega(),
            has_refused_omega: self.has_refused_omega,
            deadlocks: self.deadlocks,
            doubts: self.doubts,
        }
    }

    /// Of an expanded node, given its marking. A transition that needs an ω place may not fire in
    /// each marking that the node stands for.
    pub fn is_dead(&self, node: MarkingId, marking: &[Entry]) -> Truth {
        let is_finite = |place| {
            marking
                .binary_search_by_key(&place, |entry| entry.0)
                .is_ok_and(|at| marking[at].1 != OMEGA)
        };
        let mut enabled =
            self.edges(node).iter().map(|edge| self.system().net.transition(edge.transition));
        if self.edges(node).is_empty() {
            Truth::Yes
        } else if enabled.any(|transition| transition.pre().places().all(is_finite)) {
            Truth::No
        } else {
            Truth::Perhaps
        }
    }
}
