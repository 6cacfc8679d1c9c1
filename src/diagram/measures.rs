//! Counting the markings of a set, and the firings from them. Counts are exact.

use super::rules::Actions;
use super::{Forest, Level, Node};
use crate::net::{Count, Transition};
use dashu_int::UBig;
use rustc_hash::FxHashMap;

/// A number for each of some nodes.
type Numbers = FxHashMap<Node, UBig>;

/// How large a set is, and its diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    pub markings: UBig,
    pub nodes: usize,
}

impl Forest {
    pub async fn size(&mut self, set: Node) -> Size {
        Size { markings: self.count(set).await, nodes: self.nodes_of(&[set]).len() }
    }

    pub async fn count(&mut self, set: Node) -> UBig {
        self.paths_to_end(&[set]).await.remove(&set).unwrap_or_default()
    }

    /// By place, the most tokens that it holds in a marking of the set.
    pub fn most_tokens(&self, set: Node) -> Vec<Count> {
        let mut most = vec![0; self.order().level_count()];
        for node in self.nodes_of(&[set]) {
            let own = &mut most[self.order().place(self.level(node)).index()];
            *own = self.edges(node).last().map_or(0, |edge| edge.tokens).max(*own);
        }
        most
    }

    /// For each transition, how many markings of the set enable it. The forest must have every level.
    pub async fn count_enabling(&mut self, set: Node, transitions: &[&Transition]) -> Vec<UBig> {
        let below = self.paths_to_end(&[set]).await;
        let above = self.paths_from_root(set).await;
        let mut known = FxHashMap::<Actions, UBig>::default();
        let mut counts = Vec::new();
        for transition in transitions {
            let mut tests = self.actions(transition);
            tests.retain(|(_, action)| action.least > 0 || action.most < Count::MAX);
            tests.iter_mut().for_each(|(_, action)| action.gives = 0);
            if !known.contains_key(&tests) {
                let count = match tests.first() {
                    Some((top, _)) => self.count_passing(&tests, &above[top.index()], &below).await,
                    None => below[&set].clone(),
                };
                known.insert(tests.clone(), count);
            }
            counts.push(known[&tests].clone());
        }
        counts
    }

    /// A path passes the tests in one way only, so it is enough to follow the numbers of paths from
    /// the level of the first test to just below the last.
    async fn count_passing(&mut self, tests: &Actions, top: &Numbers, below: &Numbers) -> UBig {
        let mut tests = tests.iter().peekable();
        let mut passed: Option<Numbers> = None;
        let mut level = tests.peek().map_or(Level::BOTTOM, |test| test.0);
        while tests.peek().is_some() {
            let test = tests.next_if(|test| test.0 == level).map(|test| test.1);
            let mut next = Numbers::default();
            for (&node, paths) in passed.as_ref().unwrap_or(top) {
                for edge in self.edges(node) {
                    if test.is_none_or(|test| test.allows(edge.tokens)) {
                        *next.entry(edge.child).or_default() += paths;
                    }
                }
                self.spend(1 + self.edges(node).len() as u64).await;
            }
            passed = Some(next);
            level = Level(level.0 + 1);
        }
        passed.iter().flatten().map(|(node, paths)| paths * &below[node]).sum()
    }

    /// For each node of the sets, how many markings it stands for.
    pub(super) async fn paths_to_end(&mut self, sets: &[Node]) -> Numbers {
        let mut paths = Numbers::from_iter([(Node::EMPTY, UBig::ZERO), (Node::END, UBig::ONE)]);
        for node in self.nodes_of(sets) {
            let sum: UBig = self.edges(node).iter().map(|edge| &paths[&edge.child]).sum();
            paths.insert(node, sum);
            self.spend(4 + self.edges(node).len() as u64).await;
        }
        paths
    }

    /// By level, and for each node of the set there, in how many ways the root leads to it.
    async fn paths_from_root(&mut self, set: Node) -> Vec<Numbers> {
        let mut levels = Vec::new();
        let mut paths = Numbers::from_iter([(set, UBig::ONE)]);
        for _ in self.order().levels() {
            let mut next = Numbers::default();
            for (&node, count) in &paths {
                for edge in self.edges(node) {
                    *next.entry(edge.child).or_default() += count;
                }
                self.spend(4 + self.edges(node).len() as u64).await;
            }
            levels.push(std::mem::replace(&mut paths, next));
        }
        levels
    }
}
