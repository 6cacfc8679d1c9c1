//! Union, intersection and difference.

use super::call::Simplified::{self, Done, Open};
use super::call::{Call, Task};
use super::{Forest, Level, Node};

impl Call {
    /// The order of the two does not matter, so one order is cached for both.
    pub fn union(a: Node, b: Node) -> Self {
        Self::Union(a.min(b), a.max(b))
    }

    /// The set itself.
    pub fn just(set: Node) -> Self {
        Self::Union(Node::EMPTY, set)
    }

    pub fn intersection(a: Node, b: Node) -> Self {
        Self::Intersection(a.min(b), a.max(b))
    }

    /// The result of one of the three, if an empty or an equal operand gives it.
    pub fn evident(self) -> Simplified {
        match self {
            Self::Union(a, b) if a == b || a.is_empty() => Done(b),
            Self::Intersection(a, b) if a == b || a.is_empty() => Done(a),
            Self::Difference(a, b) if a == b || a.is_empty() => Done(Node::EMPTY),
            Self::Difference(a, Node::EMPTY) => Done(a),
            _ => Open(self),
        }
    }
}

impl Forest {
    pub async fn union(&mut self, a: Node, b: Node) -> Node {
        self.apply(Call::union(a, b)).await
    }

    pub async fn intersection(&mut self, a: Node, b: Node) -> Node {
        self.apply(Call::intersection(a, b)).await
    }

    /// The markings of `a` that are not in `b`.
    pub async fn difference(&mut self, a: Node, b: Node) -> Node {
        self.apply(Call::Difference(a, b)).await
    }

    pub(super) fn split_union(&self, a: Node, b: Node, tasks: &mut Vec<Task>) -> Level {
        let level = self.level(a).min(self.level(b));
        let mut others = self.edges_at(b, level).peekable();
        let alone = |tokens, child| Task::Add(tokens, Call::just(child));
        for edge in self.edges_at(a, level) {
            while let Some(other) = others.next_if(|other| other.tokens < edge.tokens) {
                tasks.push(alone(other.tokens, other.child));
            }
            tasks.push(match others.next_if(|other| other.tokens == edge.tokens) {
                Some(other) => Task::Add(edge.tokens, Call::union(edge.child, other.child)),
                None => alone(edge.tokens, edge.child),
            });
        }
        tasks.extend(others.map(|other| alone(other.tokens, other.child)));
        level
    }

    /// For an operation whose result has no count at the top that `a` lacks.
    pub(super) fn split_by_first(
        &self,
        a: Node,
        b: Node,
        below: impl Fn(Node, Node) -> Call,
        tasks: &mut Vec<Task>,
    ) -> Level {
        let level = self.level(a).min(self.level(b));
        for edge in self.edges_at(a, level) {
            let other = self.child_at(b, level, edge.tokens);
            tasks.push(Task::Add(edge.tokens, below(edge.child, other)));
        }
        level
    }
}
