//! The markings of a set that meet a condition.

use super::call::{Call, Task};
use super::rules::{Action, Actions};
use super::sum_filter::{Demand, Range};
use super::{Forest, Level, Node};
use crate::net::{Circuit, Count, Formula, Gate, Literal, PlaceId};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

impl Forest {
    /// The markings of `set` in which the formula holds. The forest must have every level.
    pub async fn select(&mut self, set: Node, formula: &Formula) -> Node {
        self.select_literal(set, &formula.circuit, formula.root).await
    }

    /// The markings of `set` in which the weighted sum is at least `bound`.
    pub async fn at_least(&mut self, set: Node, terms: &[(PlaceId, i64)], bound: i128) -> Node {
        self.weigh(set, terms).await;
        let demand = self.filter.demand(bound);
        self.apply(Call::AtLeast(demand, set)).await
    }

    /// Makes this the sum that is tested, on `set`.
    async fn weigh(&mut self, set: Node, terms: &[(PlaceId, i64)]) {
        let mut weights = vec![0; self.order().level_count()];
        for &(place, weight) in terms {
            weights[self.order().level(place).index()] += i128::from(weight);
        }
        let mut ranges =
            FxHashMap::from_iter([Node::EMPTY, Node::END].map(|it| (it, Range::default())));
        for node in self.nodes_of(&[set]) {
            let weight = weights[self.level(node).index()];
            let mut range = Range { least: i128::MAX, most: i128::MIN };
            for edge in self.edges(node) {
                let (own, below) = (weight * i128::from(edge.tokens), ranges[&edge.child]);
                range.least = range.least.min(own + below.least);
                range.most = range.most.max(own + below.most);
            }
            ranges.insert(node, range);
            self.spend(4 + self.edges(node).len() as u64).await;
        }
        self.filter = self.filter.followed_by(weights, ranges);
    }

    pub(super) fn split_at_least(
        &mut self,
        demand: Demand,
        set: Node,
        tasks: &mut Vec<Task>,
    ) -> Level {
        let level = self.level(set);
        let (amount, weight) = (self.filter.amount(demand), self.filter.weights[level.index()]);
        for at in 0..self.edges(set).len() {
            let edge = self.edges(set)[at];
            let rest = self.filter.demand(amount - weight * i128::from(edge.tokens));
            tasks.push(Task::Add(edge.tokens, Call::AtLeast(rest, edge.child)));
        }
        level
    }

    /// It recurses as deep as the formula is nested, which the readers limit.
    async fn select_literal(&mut self, set: Node, circuit: &Circuit, literal: Literal) -> Node {
        if set.is_empty() {
            return set;
        }
        if let Some(tests) = self.as_tests(circuit, literal) {
            let rule = self.rules.add([tests]);
            return self.image(rule, set).await;
        }
        let holds = match circuit.gate(literal) {
            Gate::AtLeast(terms, bound) => self.at_least(set, terms, (*bound).into()).await,
            Gate::All(parts) => Box::pin(self.select_all(set, circuit, parts)).await,
        };
        if literal.is_negated() { self.difference(set, holds).await } else { holds }
    }

    /// A deadlock has a part for each transition. All such parts, which rule out what passes some
    /// tests, take a single pass over the diagram.
    async fn select_all(&mut self, set: Node, circuit: &Circuit, parts: &[Literal]) -> Node {
        let (mut ruled_out, mut others) = (Vec::new(), Vec::new());
        for &part in parts {
            match self.as_tests(circuit, !part) {
                Some(tests) => ruled_out.push(tests),
                None => others.push(part),
            }
        }
        let rule = self.rules.add(ruled_out);
        let mut left = self.disabling(rule, set).await;
        for part in others {
            left = self.select_literal(left, circuit, part).await;
        }
        left
    }

    /// The literal as a transition that changes nothing, if it only bounds single places.
    fn as_tests(&self, circuit: &Circuit, literal: Literal) -> Option<Actions> {
        let mut tests = BTreeMap::new();
        let mut open = vec![literal];
        while let Some(literal) = open.pop() {
            match circuit.gate(literal) {
                Gate::All(_) if literal.is_negated() => return None,
                Gate::All(parts) => open.extend(parts),
                Gate::AtLeast(terms, bound) => {
                    let [(place, 1)] = terms[..] else { return None };
                    let bound = Count::try_from(*bound).ok().filter(|&bound| bound > 0)?;
                    let test = tests
                        .entry(self.order().level(place))
                        .or_insert(Action::test(0, Count::MAX));
                    *test = match literal.is_negated() {
                        false => Action::test(test.least.max(bound), test.most),
                        true => Action::test(test.least, test.most.min(bound - 1)),
                    };
                }
            }
        }
        Some(tests.into_iter().collect())
    }
}
