//! The operations on nodes, and the tasks that they are split into.

use super::sum_filter::Demand;
use super::{Edge, Node, Rule};
use crate::net::Count;

#[derive(Clone, Copy)]
pub enum Call {
    Union(Node, Node),
    Intersection(Node, Node),
    Difference(Node, Node),
    /// The markings that meet a demand on a weighted sum.
    AtLeast(Demand, Node),

    /// What one firing leads to.
    Image(Rule, Node),
    /// The markings that enable no transition of the rule.
    Disabling(Rule, Node),
    /// What any number of firings at and below the node's level lead to.
    Saturate(Node),
    /// An image of a saturated node, saturated again.
    SaturatedImage(Rule, Node),
    /// The markings `within` from which one firing leads to the `goal`.
    Preimage {
        rule: Rule,
        goal: Node,
        within: Node,
    },
    /// Those from which any number do, without leaving `within`.
    SaturateBack {
        goal: Node,
        within: Node,
    },
    /// A preimage, saturated backward.
    SaturatedPreimage {
        rule: Rule,
        goal: Node,
        within: Node,
    },

    /// The markings of the first set that cover none of the second.
    NotAbove(Node, Node),
    /// The markings that cover no other of the set.
    Minimal(Node),
    /// For each two markings, one of either set, the least that covers both.
    Join(Node, Node),
    /// For each marking and firing, the least marking from which the firing covers it. Unless
    /// `has_lowered`, those that cover the marking themselves are left out.
    Predecessors {
        rule: Rule,
        set: Node,
        has_lowered: bool,
    },
}

/// What is left of a call once all that is evident has been used.
#[derive(Clone, Copy)]
pub enum Simplified {
    Done(Node),
    Open(Call),
}

#[derive(Clone, Copy)]
pub enum Task {
    /// Adds the call's result to the edge for so many tokens.
    Add(Count, Call),
    /// Takes from that edge whatever covers a marking of this set.
    RemoveAbove(Count, Node),
    /// Takes from that edge whatever enables a transition of this rule.
    RemoveEnabling(Count, Rule),
    /// Puts the call's result in the place of what the edge has.
    Replace(Count, Call),
}

#[derive(Clone, Copy)]
pub struct DraftEdge {
    pub edge: Edge,
    /// The sweep of the saturation in which it last grew.
    pub changed: u32,
}

pub fn child_in(draft: &[DraftEdge], tokens: Count) -> Option<DraftEdge> {
    draft.binary_search_by_key(&tokens, |it| it.edge.tokens).ok().map(|at| draft[at])
}
