//! Firing on diagrams, forward and backward, in a forest that has every level.
//!
//! Many firings are done by saturation (Ciardo, Lüttgen and Siminiceanu, 2001). A node is saturated
//! if it is closed under all transitions that touch only its level and those below. Nodes are
//! saturated from the bottom up, each before it is stored, so the diagram never holds the ragged
//! sets that a search by distance goes through. Unions of saturated nodes are saturated, since a
//! firing needs only one marking. Backward saturation keeps within a given set, as in Zhao and
//! Ciardo's constrained saturation (2009).

use super::call::Simplified::{self, Done, Open};
use super::call::{Call, DraftEdge, Task, child_in};
use super::rules::{Action, Branch, Events};
use super::{Forest, Level, Node, Rule};
use crate::net::Count;

/// Fires the events of a level on a draft. Each sweep takes one of them through all edges that have
/// changed since its last sweep, until none has any such edge.
pub struct Sweep {
    events: Events,
    /// For backward saturation, the set to keep within.
    within: Option<Node>,
    event: Rule,
    /// Counted from 1. The edges that the draft begins with have changed in sweep 0.
    number: u32,
    /// What an edge that changes now is marked with, and the latest such mark.
    mark: u32,
    last_change: u32,
    /// The count that this sweep last fired from.
    position: Option<Count>,
}

impl Sweep {
    pub fn note_change(&mut self) -> u32 {
        self.last_change = self.last_change.max(self.mark);
        self.mark
    }

    fn is_new(&self, edge: DraftEdge) -> bool {
        edge.changed + self.events.count >= self.number
    }

    /// The index of the item after `position`, in a list whose counts rise.
    fn next_index<T>(
        &self,
        items: &[T],
        tokens: impl Fn(&T) -> Count,
        rises: bool,
    ) -> Option<usize> {
        match (self.position, rises) {
            (None, true) => Some(0),
            (None, false) => items.len().checked_sub(1),
            (Some(last), true) => Some(items.partition_point(|it| tokens(it) <= last)),
            (Some(last), false) => items.partition_point(|it| tokens(it) < last).checked_sub(1),
        }
        .filter(|&at| at < items.len())
    }
}

impl Forest {
    /// The markings that one firing of `rule` leads to.
    pub async fn image(&mut self, rule: Rule, set: Node) -> Node {
        self.apply(Call::Image(rule, set)).await
    }

    /// The markings of `set` that enable no transition of `rule`.
    pub async fn disabling(&mut self, rule: Rule, set: Node) -> Node {
        self.apply(Call::Disabling(rule, set)).await
    }

    /// The markings of `within` from which one firing of `rule` leads into `goal`.
    pub async fn preimage(&mut self, rule: Rule, goal: Node, within: Node) -> Node {
        self.apply(Call::Preimage { rule, goal, within }).await
    }

    pub(super) fn simplify_firing(&self, call: Call) -> Simplified {
        match call {
            Call::Image(Rule::NONE, _) | Call::Preimage { rule: Rule::NONE, .. } => {
                Done(Node::EMPTY)
            }
            Call::Image(Rule::DONE, set) | Call::SaturatedImage(Rule::DONE, set) => Done(set),
            Call::Image(_, Node::EMPTY) => Done(Node::EMPTY),
            Call::Disabling(Rule::DONE, _) | Call::Disabling(_, Node::EMPTY) => Done(Node::EMPTY),
            Call::Disabling(Rule::NONE, set) => Done(set),
            Call::Saturate(set) if set <= Node::END => Done(set),
            Call::Preimage { goal, within, .. }
            | Call::SaturateBack { goal, within }
            | Call::SaturatedPreimage { goal, within, .. }
                if goal.is_empty() || within.is_empty() =>
            {
                Done(Node::EMPTY)
            }
            Call::Preimage { rule: Rule::DONE, goal, within } => {
                Call::intersection(goal, within).evident()
            }
            Call::SaturateBack { goal, within }
            | Call::SaturatedPreimage { rule: Rule::DONE, goal, within } => {
                if goal == within {
                    Done(goal)
                } else {
                    Open(Call::SaturateBack { goal, within })
                }
            }
            _ => Open(call),
        }
    }

    pub(super) fn split_saturate(&self, set: Node, tasks: &mut Vec<Task>) -> Level {
        let edges = self.edges(set).iter();
        tasks.extend(edges.map(|edge| Task::Add(edge.tokens, Call::Saturate(edge.child))));
        self.level(set)
    }

    pub(super) fn split_disabling(&self, rule: Rule, set: Node, tasks: &mut Vec<Task>) -> Level {
        let level = self.level(set);
        let lower = self.rules.visit_level(rule, level, |_| {});
        for edge in self.edges(set) {
            tasks.push(Task::Add(edge.tokens, Call::Disabling(lower, edge.child)));
            self.rules.visit_level(rule, level, |branch| {
                if branch.action.allows(edge.tokens) {
                    tasks.push(Task::RemoveEnabling(edge.tokens, branch.then));
                }
            });
        }
        level
    }

    pub(super) fn split_image(
        &mut self,
        rule: Rule,
        set: Node,
        below: fn(Rule, Node) -> Call,
        tasks: &mut Vec<Task>,
    ) -> Level {
        let (level, edges) = (self.level(set), self.edges(set));
        let mut has_overflowed = false;
        let lower = self.rules.visit_level(rule, level, |Branch { action, then, .. }| {
            for edge in edges.iter().filter(|edge| action.allows(edge.tokens)) {
                match action.after(edge.tokens) {
                    Some(tokens) => tasks.push(Task::Add(tokens, below(then, edge.child))),
                    None => has_overflowed = true,
                }
            }
        });
        if lower != Rule::NONE {
            tasks.extend(edges.iter().map(|edge| Task::Add(edge.tokens, below(lower, edge.child))));
        }
        self.has_overflowed |= has_overflowed;
        level
    }

    pub(super) fn split_preimage(
        &self,
        rule: Rule,
        goal: Node,
        within: Node,
        below: impl Fn(Rule, Node, Node) -> Call,
        tasks: &mut Vec<Task>,
    ) -> Level {
        let level = self.level(within);
        let mut go_back = |action: Action, then: Rule| {
            for edge in self.edges(within).iter().filter(|edge| action.allows(edge.tokens)) {
                let Some(after) = action.after(edge.tokens) else { continue };
                let reached = self.child_at(goal, level, after);
                if !reached.is_empty() {
                    tasks.push(Task::Add(edge.tokens, below(then, reached, edge.child)));
                }
            }
        };
        let lower = self.rules.visit_level(rule, level, |it| go_back(it.action, it.then));
        if lower != Rule::NONE {
            go_back(Action::test(0, Count::MAX), lower);
        }
        level
    }

    /// Nothing unless the call saturates, and some transition begins at its level.
    pub(super) fn sweep_for(&self, call: Call, level: Level) -> Option<Sweep> {
        let within = match call {
            Call::Saturate(_) | Call::SaturatedImage(..) => None,
            Call::SaturateBack { within, .. } | Call::SaturatedPreimage { within, .. } => {
                Some(within)
            }
            _ => return None,
        };
        let events = self.rules.events[level.index()];
        (events.count > 0).then_some(Sweep {
            events,
            within,
            event: events.first,
            number: 1,
            mark: 0,
            last_change: 0,
            position: None,
        })
    }

    /// Nothing once the draft is saturated.
    pub(super) fn next_firing(&mut self, sweep: &mut Sweep, draft: &[DraftEdge]) -> Option<Task> {
        while !draft.is_empty() && sweep.last_change + sweep.events.count >= sweep.number {
            let branch = self.rules.branch(sweep.event)?;
            // A sweep goes the way that the event shifts the count, so it meets all edges that it
            // changes, and its next sweep need not look at them again.
            let shifts = !branch.action.resets && branch.action.gives != branch.action.least;
            sweep.mark = sweep.number - u32::from(shifts);
            let task = match sweep.within {
                None => self.fire_forward(sweep, branch, draft),
                Some(within) => self.fire_backward(sweep, branch, draft, within),
            };
            if task.is_some() {
                return task;
            }
            let is_last = sweep.number.is_multiple_of(sweep.events.count);
            sweep.event = if is_last { sweep.events.first } else { branch.otherwise };
            sweep.number += 1;
            sweep.position = None;
        }
        None
    }

    fn fire_forward(
        &mut self,
        sweep: &mut Sweep,
        branch: Branch,
        draft: &[DraftEdge],
    ) -> Option<Task> {
        let Branch { action, then, .. } = branch;
        let rises = action.gives > action.least;
        let mut at = sweep.next_index(draft, |it| it.edge.tokens, rises)?;
        loop {
            let &from = draft.get(at)?;
            if sweep.is_new(from) && action.allows(from.edge.tokens) {
                sweep.position = Some(from.edge.tokens);
                match action.after(from.edge.tokens) {
                    Some(to) => {
                        return Some(Task::Add(to, Call::SaturatedImage(then, from.edge.child)));
                    }
                    None => self.has_overflowed = true,
                }
            }
            at = if rises { at + 1 } else { at.checked_sub(1)? };
        }
    }

    fn fire_backward(
        &self,
        sweep: &mut Sweep,
        branch: Branch,
        draft: &[DraftEdge],
        within: Node,
    ) -> Option<Task> {
        let Branch { action, then: rule, .. } = branch;
        let rises = action.gives < action.least;
        let sources = self.edges(within);
        let mut at = sweep.next_index(sources, |edge| edge.tokens, rises)?;
        loop {
            let &from = sources.get(at)?;
            let is_full = || child_in(draft, from.tokens).is_some_and(|it| it.edge == from);
            if action.allows(from.tokens)
                && let Some(to) = action.after(from.tokens).and_then(|to| child_in(draft, to))
                && sweep.is_new(to)
                && !is_full()
            {
                sweep.position = Some(from.tokens);
                let (goal, within) = (to.edge.child, from.child);
                return Some(Task::Add(
                    from.tokens,
                    Call::SaturatedPreimage { rule, goal, within },
                ));
            }
            at = if rises { at + 1 } else { at.checked_sub(1)? };
        }
    }
}
