//! Transitions, as the diagrams fire them.
//!
//! A transition tests and changes each of its places by itself, so it is a short list of actions,
//! one for each level that it touches. A [`Rule`] is a set of such lists that shares their equal
//! beginnings and equal ends. Transitions that begin alike are then fired together, and those that
//! end alike find each other's results in the cache.

use super::Level;
use crate::net::Count;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A set of transitions, or of what is left of them below some level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule(pub(super) u32);

impl Rule {
    pub const NONE: Self = Self(0);
    /// One transition, which has nothing left to do.
    pub const DONE: Self = Self(1);
}

/// What a transition does at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action {
    /// It can fire with so many tokens there.
    pub least: Count,
    pub most: Count,
    /// Whether all tokens are taken, and not just `least`.
    pub resets: bool,
    pub gives: Count,
}

impl Action {
    /// One that changes nothing.
    pub fn test(least: Count, most: Count) -> Self {
        Self { least, most, resets: false, gives: least }
    }

    pub fn allows(self, tokens: Count) -> bool {
        (self.least..=self.most).contains(&tokens)
    }

    /// Of a count that it allows. Nothing if the result is too large.
    pub fn after(self, tokens: Count) -> Option<Count> {
        let left = if self.resets { 0 } else { tokens - self.least };
        left.checked_add(self.gives).filter(|&count| count < Count::MAX)
    }
}

/// The actions of one transition, from the top level down.
pub type Actions = Vec<(Level, Action)>;

/// The transitions of a rule that begin with `action` at `level`, and the others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Branch {
    pub level: Level,
    pub action: Action,
    pub then: Rule,
    /// They begin at this level or below.
    pub otherwise: Rule,
}

/// The branches of the net's own rule that are at one level.
#[derive(Clone, Copy)]
pub struct Events {
    pub first: Rule,
    pub count: u32,
}

#[derive(Clone, Default)]
pub struct Rules {
    /// By rule, from the third on.
    branches: Vec<Branch>,
    unique: FxHashMap<Branch, Rule>,
    /// By level. Saturation fires these.
    pub events: Vec<Events>,
}

impl Rules {
    pub fn branch(&self, rule: Rule) -> Option<Branch> {
        Some(self.branches[(rule.0 as usize).checked_sub(2)?])
    }

    pub fn level(&self, rule: Rule) -> Level {
        self.branch(rule).map_or(Level::BOTTOM, |branch| branch.level)
    }

    /// Shows `visit` each branch at `level`. Returns the transitions that begin below it.
    pub fn visit_level(&self, mut rule: Rule, level: Level, mut visit: impl FnMut(Branch)) -> Rule {
        while let Some(branch) = self.branch(rule).filter(|branch| branch.level == level) {
            visit(branch);
            rule = branch.otherwise;
        }
        rule
    }

    pub fn add(&mut self, transitions: impl IntoIterator<Item = Actions>) -> Rule {
        #[derive(Default)]
        struct TrieNode {
            children: BTreeMap<(Level, Action), usize>,
            is_end: bool,
        }
        let mut trie = vec![TrieNode::default()];
        for actions in transitions {
            let mut at = 0;
            for action in actions {
                let fresh = trie.len();
                at = *trie[at].children.entry(action).or_insert(fresh);
                if at == fresh {
                    trie.push(TrieNode::default());
                }
            }
            trie[at].is_end = true;
        }
        // Children come after their parents, so going backward meets them first.
        let mut rules = vec![Rule::NONE; trie.len()];
        for (at, node) in trie.iter().enumerate().rev() {
            let mut otherwise = if node.is_end { Rule::DONE } else { Rule::NONE };
            for (&(level, action), &child) in node.children.iter().rev() {
                otherwise = self.intern(Branch { level, action, then: rules[child], otherwise });
            }
            rules[at] = otherwise;
        }
        rules[0]
    }

    fn intern(&mut self, branch: Branch) -> Rule {
        *self.unique.entry(branch).or_insert_with(|| {
            self.branches.push(branch);
            Rule(self.branches.len() as u32 + 1)
        })
    }
}
