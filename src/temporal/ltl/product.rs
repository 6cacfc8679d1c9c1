//! The product of the net's markings with the automaton, explored on the fly.
//!
//! It is searched for a fair cycle each time that the work has grown by a good part, which costs a
//! constant factor and finds a short lasso early. If it ends with no such cycle, the formula holds.

use super::{Automaton, State};
use crate::explore::MarkingId;
use crate::limits::Stop;
use crate::net::TransitionId;
use crate::temporal::cycles::{Cycles, Edge, NodeId, RunGraph};
use crate::temporal::dag::Operator;
use crate::temporal::lazy_graph::LazyGraph;
use crate::temporal::pacer::Pacer;
use crate::temporal::{Basis, Decision, Finding, Goal};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// So many nodes are explored by their distance, for the shortest lassos. After that the search
/// goes deep, where the cycles of a large net close.
const NODES_BY_DISTANCE: usize = 5_000;
const WORK_BEFORE_FIRST_LOOK: u64 = 20_000;
/// Looking for loops that gain tokens may take one part in so many of the work.
const GAINING_PARTS: u64 = 8;
/// With so many of the ancestors that a marking covers, the loop is put to the checker.
const GAINING_TRIES: usize = 3;

/// What is enough to show that the formula fails.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Any,
    /// The checker does not know what simplified the claim, so it may need a loop where the
    /// automaton is content with a prefix.
    CheckedLasso,
}

/// How a node was first reached.
#[derive(Clone, Copy)]
struct Origin {
    state: State,
    parent: NodeId,
    transition: Option<TransitionId>,
    /// The most tokens that a marking on the way has had.
    most_tokens: u64,
}

struct Product {
    goal: Goal,
    automaton: Automaton,
    markings: LazyGraph,
    graph: RunGraph,
    origins: Vec<Origin>,
    numbers: FxHashMap<(MarkingId, State), NodeId>,
    open: VecDeque<NodeId>,
    pacer: Pacer,
    spent_on_gaining: u64,
}

pub(in crate::temporal) async fn search_product(
    goal: Goal,
    evidence: Evidence,
) -> Result<Finding, Stop> {
    let mut pacer = Pacer::default();
    let mut product = Product {
        automaton: Automaton::new(&goal.dag, !goal.formula, &mut pacer),
        markings: LazyGraph::new(goal.question.system())?,
        goal,
        graph: RunGraph::default(),
        origins: Vec::new(),
        numbers: FxHashMap::default(),
        open: VecDeque::new(),
        pacer,
        spent_on_gaining: 0,
    };
    let root =
        Origin { state: State::FIRST, parent: NodeId::ROOT, transition: None, most_tokens: 0 };
    product.node(MarkingId::START, root);
    product.search(evidence).await
}

fn firings(edges: &[Edge]) -> Vec<TransitionId> {
    edges.iter().filter_map(|edge| edge.transition).collect()
}

impl Product {
    async fn search(&mut self, evidence: Evidence) -> Result<Finding, Stop> {
        let (mut next_look, mut has_tried_prefix) = (WORK_BEFORE_FIRST_LOOK, false);
        loop {
            let is_wide = self.origins.len() < NODES_BY_DISTANCE;
            let next = if is_wide { self.open.pop_front() } else { self.open.pop_back() };
            if let Some(node) = next {
                let known = self.origins.len();
                if let Some(found) = self.gaining_loop(node) {
                    return Ok(found);
                }
                self.expand(node).await?;
                let is_end = |&at: &usize| self.automaton.owes_nothing(self.origins[at].state);
                if !has_tried_prefix && let Some(end) = (known..self.origins.len()).find(is_end) {
                    has_tried_prefix = true;
                    let steps = self.way_to(NodeId(end as u32)).await;
                    match self.goal.refuted_by_prefix(steps, &mut self.pacer) {
                        Some(found) => return Ok(found),
                        None if evidence == Evidence::Any => return Ok(self.decided(false)),
                        None => {}
                    }
                }
            }
            if next.is_none() || self.pacer.spent() >= next_look {
                if let Some(found) = self.fair_cycle().await? {
                    return Ok(found);
                }
                next_look = 2 * self.pacer.spent();
            }
            if next.is_none() {
                return Ok(self.decided(true));
            }
        }
    }

    fn decided(&self, holds: bool) -> Finding {
        let basis = Basis::Product { markings: self.markings.marking_count() };
        Finding::Part(self.goal.formula, Decision::new(holds, basis))
    }

    fn node(&mut self, marking: MarkingId, origin: Origin) -> NodeId {
        *self.numbers.entry((marking, origin.state)).or_insert_with(|| {
            let node = self.graph.add(marking, &mut self.pacer);
            self.pacer.hold(size_of::<Origin>());
            self.origins.push(origin);
            self.open.push_back(node);
            node
        })
    }

    async fn expand(&mut self, node: NodeId) -> Result<(), Stop> {
        let (marking, Origin { state, most_tokens, .. }) =
            (self.graph.marking(node), self.origins[node.index()]);
        let (dag, atoms) = (self.goal.dag.clone(), self.automaton.atoms(state));
        let mut passes = |&atom| match dag.operator(atom) {
            Operator::Test(test) => self.markings.passes(marking, &dag, *test, &mut self.pacer),
            _ => false,
        };
        let mut truths: Vec<bool> = atoms.iter().map(&mut passes).collect();
        let mut moves = self.automaton.moves(state, &truths, &mut self.pacer).await;
        let reads_step = atoms.iter().any(|&atom| matches!(dag.operator(atom), Operator::Fires(_)));
        self.pacer.spend(4).await;
        if moves.is_empty() && !reads_step {
            return Ok(());
        }
        let steps = self.markings.steps(marking, &mut self.pacer);
        let stutter = steps.is_empty().then_some(None);
        for step in steps.map(Some).chain(stutter) {
            let transition = step.map(|step| self.markings.transition(step));
            if reads_step {
                for (truth, &atom) in truths.iter_mut().zip(atoms.iter()) {
                    if let Operator::Fires(ids) = dag.operator(atom) {
                        *truth = transition.is_some_and(|id| ids.contains(&id));
                    }
                }
                moves = self.automaton.moves(state, &truths, &mut self.pacer).await;
            }
            for choice in moves.iter() {
                let target = step.map(|step| self.markings.target(marking, step, &mut self.pacer));
                let origin = Origin { state: choice.to, parent: node, transition, most_tokens };
                let to = self.node(target.unwrap_or(Ok(marking))?, origin);
                let edge = Edge { to, transition, promises: choice.promises };
                self.graph.connect(node, edge, &mut self.pacer);
                self.pacer.spend(5).await;
            }
        }
        Ok(())
    }

    async fn way_to(&mut self, node: NodeId) -> Vec<TransitionId> {
        if node == NodeId::ROOT {
            return Vec::new();
        }
        let path =
            self.graph.path(NodeId::ROOT, |_| true, |edge| edge.to == node, &mut self.pacer).await;
        firings(&path.expect("each node was reached from the root"))
    }

    async fn fair_cycle(&mut self) -> Result<Option<Finding>, Stop> {
        let cycles = Cycles {
            graph: &self.graph,
            markings: &self.markings,
            fairness: &self.goal.question.fairness,
            promises: self.automaton.promise_sets(),
        };
        let components = cycles.fair_components(&mut self.pacer).await;
        let Some(nearest) = components.into_iter().min() else { return Ok(None) };
        let cycle = cycles.cycle(&nearest, &mut self.pacer).await;
        let cycle = cycle.ok_or_else(|| Stop::Internal("a fair component has no cycle".into()))?;
        let steps = self.way_to(nearest[0]).await;
        let found = self.goal.refuted_by(steps, Some(firings(&cycle)), &mut self.pacer);
        found.map(Some).map_err(|why| Stop::Internal(format!("a lasso failed its check: {why}")))
    }

    /// A loop from an ancestor that this node covers, if it has more tokens than all before it.
    ///
    /// An endless tree has an endless path, with ever more tokens, and by Dickson's lemma one of
    /// those markings covers another. So if a plain net does not terminate, this or a cycle shows it.
    fn gaining_loop(&mut self, node: NodeId) -> Option<Finding> {
        let (marking, before) = (self.graph.marking(node), self.pacer.spent());
        let total = self.markings.total(marking, &mut self.pacer);
        let Origin { state, most_tokens, .. } = self.origins[node.index()];
        self.origins[node.index()].most_tokens = most_tokens.max(total);
        if total <= most_tokens
            || self.spent_on_gaining * GAINING_PARTS > before + WORK_BEFORE_FIRST_LOOK
        {
            return None;
        }
        let mut line = Vec::from_iter(std::iter::successors(Some(node), |it| {
            (*it != NodeId::ROOT).then(|| self.origins[it.index()].parent)
        }));
        line.reverse();
        self.pacer.charge(2 * line.len() as u64);
        let is_below = |&at: &usize| {
            self.origins[line[at].index()].state == state
                && self.markings.covers(marking, self.graph.marking(line[at]), &mut self.pacer)
        };
        let starts: Vec<usize> =
            (0..line.len() - 1).rev().filter(is_below).take(GAINING_TRIES).collect();
        let fired = |part: &[NodeId]| {
            part.iter().filter_map(|it| self.origins[it.index()].transition).collect()
        };
        let found = starts.into_iter().find_map(|at| {
            self.goal
                .refuted_by(fired(&line[..=at]), Some(fired(&line[at + 1..])), &mut self.pacer)
                .ok()
        });
        self.spent_on_gaining += self.pacer.spent() - before;
        found
    }
}
