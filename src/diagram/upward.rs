//! Sets that are closed upward, each held as the sharing tree of its minimal markings (Delzanno,
//! Raskin and Van Begin, "Covering sharing trees", 2004). These operations take a sparse forest.
//!
//! Each has two parts, which `apply.rs` calls: `simplify` gives the result where no work is needed,
//! and `split` lists the calls on the level below. [`Node::END`] is the set of the empty marking,
//! which everything covers. A predecessor *has lowered* once it needs fewer tokens in some place than
//! the marking that it came from; one that never does is above that marking, and of no use.

use super::call::Simplified::{self, Done, Open};
use super::call::{Call, Task};
use super::rules::Branch;
use super::{Edge, Forest, Level, Node, Rule};
use crate::net::Count;

impl Forest {
    /// The markings of `set` that cover none of `below`.
    pub async fn not_above(&mut self, set: Node, below: Node) -> Node {
        self.apply(Call::NotAbove(set, below)).await
    }

    pub async fn minimal(&mut self, set: Node) -> Node {
        self.apply(Call::Minimal(set)).await
    }

    /// A basis, not yet minimal, of what covers both a marking of `a` and one of `b`.
    pub async fn join(&mut self, a: Node, b: Node) -> Node {
        self.apply(Call::Join(a, b)).await
    }

    /// For each marking of `set` and each transition of `rule`, the least marking from which that
    /// transition covers it; but not one that covers it already.
    pub async fn predecessors(&mut self, rule: Rule, set: Node) -> Node {
        self.apply(Call::Predecessors { rule, set, has_lowered: false }).await
    }

    pub(super) fn simplify_upward(&self, call: Call) -> Simplified {
        match call {
            Call::NotAbove(set, below) => self.simplify_not_above(set, below),
            Call::Minimal(set) if set <= Node::END || self.has_one_total(set) => Done(set),
            Call::Join(Node::EMPTY, _) | Call::Join(_, Node::EMPTY) => Done(Node::EMPTY),
            Call::Join(Node::END, other) | Call::Join(other, Node::END) => Done(other),
            Call::Predecessors { rule: Rule::DONE, set, has_lowered: true } => Done(set),
            Call::Predecessors { rule: Rule::NONE | Rule::DONE, .. }
            | Call::Predecessors { set: Node::EMPTY, .. }
            | Call::Predecessors { set: Node::END, has_lowered: false, .. } => Done(Node::EMPTY),
            _ => Open(call),
        }
    }

    /// Of two markings with as many tokens in all, neither is strictly above the other.
    fn has_one_total(&self, set: Node) -> bool {
        self.totals(set).is_some_and(|totals| totals.least == totals.most)
    }

    fn simplify_not_above(&self, set: Node, mut below: Node) -> Simplified {
        if set.is_empty() {
            return Done(set);
        }
        let most = self.totals(set).map_or(u64::MAX, |totals| totals.most);
        loop {
            let least = self.totals(below).map(|totals| totals.least);
            if below.is_empty() || least > Some(most) {
                return Done(set);
            }
            if below == set || least == Some(0) {
                return Done(Node::EMPTY);
            }
            // With no more tokens in all, a marking covers another only by being it.
            if least == Some(most) {
                return Call::Difference(set, below).evident();
            }
            if self.level(below) >= self.level(set) {
                return Open(Call::NotAbove(set, below));
            }
            // The markings of the set leave this place empty.
            below = self.child_at(below, self.level(below), 0);
        }
    }

    pub(super) fn split_not_above(&self, set: Node, below: Node, tasks: &mut Vec<Task>) -> Level {
        let level = self.level(set);
        for &Edge { tokens, child } in self.edges(set) {
            tasks.push(Task::Add(tokens, Call::just(child)));
            let lower = self.edges_at(below, level).rev().filter(|edge| edge.tokens <= tokens);
            tasks.extend(lower.map(|edge| Task::RemoveAbove(tokens, edge.child)));
        }
        level
    }

    pub(super) fn split_minimal(&self, set: Node, tasks: &mut Vec<Task>) -> Level {
        let edges = self.edges(set);
        for (at, &Edge { tokens, child }) in edges.iter().enumerate() {
            tasks.push(Task::Add(tokens, Call::Minimal(child)));
            tasks.extend(edges[..at].iter().map(|edge| Task::RemoveAbove(tokens, edge.child)));
        }
        self.level(set)
    }

    pub(super) fn split_join(&self, a: Node, b: Node, tasks: &mut Vec<Task>) -> Level {
        let level = self.level(a).min(self.level(b));
        for one in self.edges_at(a, level) {
            for other in self.edges_at(b, level) {
                let tokens = one.tokens.max(other.tokens);
                tasks.push(Task::Add(tokens, Call::Join(one.child, other.child)));
            }
        }
        level
    }

    pub(super) fn split_predecessors(
        &mut self,
        rule: Rule,
        set: Node,
        has_lowered: bool,
        tasks: &mut Vec<Task>,
    ) -> Level {
        let level = self.rules.level(rule).min(self.level(set));
        let mut has_overflowed = false;
        let lower = self.rules.visit_level(rule, level, |Branch { action, then, .. }| {
            for Edge { tokens: wanted, child: set } in self.edges_at(set, level) {
                let missing = wanted.saturating_sub(action.gives);
                let before = action.least.saturating_add(missing);
                // A reset leaves no more than is given, and an inhibitor allows only so many.
                if (missing == 0 || !action.resets) && action.allows(before) {
                    has_overflowed |= before == Count::MAX;
                    let has_lowered = has_lowered || before < wanted;
                    tasks.push(Task::Add(
                        before,
                        Call::Predecessors { rule: then, set, has_lowered },
                    ));
                }
            }
        });
        for Edge { tokens, child: set } in self.edges_at(set, level) {
            tasks.push(Task::Add(tokens, Call::Predecessors { rule: lower, set, has_lowered }));
        }
        self.has_overflowed |= has_overflowed;
        level
    }
}
