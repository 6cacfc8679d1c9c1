//! Local CTL checking: works out a subformula at a marking only when the answer needs it.
//!
//! Each `until` is a search from that marking, and all that a search proves is kept (Vergauwen and
//! Lewi, 1993). One inner search can get lost in a huge graph although the outer one has an easy
//! way round it. So a search has a budget and may end with "unknown", and rounds with other budgets
//! and orders follow each other. In some the inner searches get all that is left, so on a finite
//! graph some round ends with the answer.

use super::cycles::{Cycles, Edge, NodeId, Promises, RunGraph};
use super::dag::{Operator, Runs, Subformula};
use super::lazy_graph::LazyGraph;
use super::pacer::Pacer;
use super::{Basis, Decision, Finding, Goal};
use crate::explore::MarkingId;
use crate::limits::{Random, Stop};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::ops::Range;
use std::pin::Pin;

const FIRST_BUDGET: u64 = 40_000;
/// A search gets at least this much, however deeply it is nested.
const LEAST_BUDGET: u64 = 300;
/// What a search holds for each marking that it has met.
const BYTES_PER_VISIT: usize = 64;

/// The order in which a search tries steps.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    ByDistance,
    /// Deep, and always by the same ranking of transitions, which soon closes a cycle.
    Ranked,
    Random,
}

/// The rounds that have one budget: an order, and the part of its budget that a search gives to each inner one.
const ROUNDS: [(Order, u64); 5] = [
    (Order::Ranked, 1),
    (Order::ByDistance, 64),
    (Order::Random, 16),
    (Order::Ranked, 256),
    (Order::Random, 1),
];

/// Unknown if the budget was too small.
type Answer = Result<Option<bool>, Stop>;

#[derive(Clone, Copy)]
struct Budget {
    /// The work, counted from the very start, at which the search gives up.
    end: u64,
    /// What each inner search gets.
    inner: u64,
}

#[derive(Clone, Copy)]
struct Until {
    formula: Subformula,
    before: Subformula,
    goal: Subformula,
}

/// The steps of a marking that a search has yet to try.
struct Cursor {
    marking: MarkingId,
    steps: Range<usize>,
    offset: usize,
    tried: usize,
    /// Whether all that it has led to so far was decided.
    is_certain: bool,
}

impl Cursor {
    fn next_step(&mut self) -> Option<usize> {
        self.tried += 1;
        (self.tried <= self.steps.len())
            .then(|| self.steps.start + (self.offset + self.tried - 1) % self.steps.len())
    }
}

/// What a marking is to `A (before U goal)`, before its successors are looked at.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Holds,
    Fails,
    Unknown,
    /// It fails if it does at some successor. Otherwise it holds, if `before` is known to.
    Waits {
        is_certain: bool,
    },
}

struct Checker {
    goal: Goal,
    graph: LazyGraph,
    /// By node and then by marking.
    known: Vec<Vec<Option<bool>>>,
    order: Order,
    inner_parts: u64,
    /// The transition that is ranked first.
    favourite: u32,
    random: Random,
    pacer: Pacer,
}

pub(super) async fn check_locally(goal: Goal) -> Result<Finding, Stop> {
    let (formula, transitions) =
        (goal.formula, goal.question.system().net.transitions().len() as u32);
    let mut checker = Checker {
        graph: LazyGraph::new(goal.question.system())?,
        known: vec![Vec::new(); goal.dag.node_count()],
        goal,
        order: Order::Ranked,
        inner_parts: 1,
        favourite: 0,
        random: Random::with_seed(0),
        pacer: Pacer::default(),
    };
    let mut work = FIRST_BUDGET;
    loop {
        for (order, inner_parts) in ROUNDS {
            checker.order = order;
            checker.inner_parts = inner_parts;
            let budget = Budget { end: checker.pacer.spent() + work, inner: work };
            if let Some(holds) = checker.decide(formula, MarkingId::START, budget).await? {
                let basis = Basis::Local { markings: checker.graph.marking_count() };
                return Ok(Finding::Part(formula, Decision::new(holds, basis)));
            }
            checker.favourite = checker.random.u32(..=transitions);
        }
        work *= 3;
    }
}

impl Checker {
    fn recall(&self, formula: Subformula, marking: MarkingId) -> Option<bool> {
        *self.known[formula.index()].get(marking.index())?
    }

    fn record(&mut self, formula: Subformula, marking: MarkingId, holds: bool) {
        let row = &mut self.known[formula.index()];
        if row.len() <= marking.index() {
            self.pacer.hold(marking.index() + 1 - row.len());
            row.resize(marking.index() + 1, None);
        }
        row[marking.index()] = Some(holds);
    }

    async fn decide(&mut self, formula: Subformula, marking: MarkingId, outer: Budget) -> Answer {
        let unsigned = formula.unsigned();
        let holds = match (
            formula.truth(),
            self.recall(unsigned, marking),
            self.goal.dag.operator(formula),
        ) {
            (Some(truth), ..) => return Ok(Some(truth)),
            (_, Some(known), _) => return Ok(Some(known != formula.is_negated())),
            (.., &Operator::Test(test)) => {
                Some(self.graph.passes(marking, &self.goal.dag, test, &mut self.pacer))
            }
            _ => self.work_out(unsigned, marking, outer).await?,
        };
        holds.into_iter().for_each(|holds| self.record(unsigned, marking, holds));
        Ok(holds.map(|holds| holds != formula.is_negated()))
    }

    /// It recurses as deep as the formula is nested, which the readers limit.
    fn work_out(
        &mut self,
        formula: Subformula,
        marking: MarkingId,
        outer: Budget,
    ) -> Pin<Box<dyn Future<Output = Answer> + Send + '_>> {
        let own = Budget {
            end: outer.end.min(self.pacer.spent() + outer.inner),
            inner: (outer.inner / self.inner_parts).max(LEAST_BUDGET),
        };
        Box::pin(async move {
            self.pacer.spend(6).await;
            match self.goal.dag.operator(formula).clone() {
                Operator::All(parts) => self.all(&parts, marking, outer).await,
                Operator::Next(_, operand) => self.some_next(operand, marking, own).await,
                Operator::Until(runs, before, goal) => {
                    let until = Until { formula, before, goal };
                    match runs {
                        Runs::Some => self.some_until(until, marking, own).await,
                        _ if self.goal.question.fairness.is_empty() => {
                            self.every_until(until, marking, own).await
                        }
                        _ => self.every_fair_until(until, marking, own).await,
                    }
                }
                Operator::Test(_) | Operator::Fires(_) => {
                    Err(Stop::Internal("this is no operator of CTL".into()))
                }
            }
        })
    }

    async fn all(&mut self, parts: &[Subformula], marking: MarkingId, budget: Budget) -> Answer {
        let mut parts = parts.to_vec();
        if self.order == Order::Random {
            self.random.shuffle(&mut parts);
        }
        parts.sort_by_key(|&part| !matches!(self.goal.dag.operator(part), Operator::Test(_)));
        let mut all = Some(true);
        for part in parts {
            match self.decide(part, marking, budget).await? {
                Some(true) => {}
                Some(false) => return Ok(Some(false)),
                None => all = None,
            }
        }
        Ok(all)
    }

    fn cursor(&mut self, marking: MarkingId, is_certain: bool) -> Cursor {
        let steps = self.graph.steps(marking, &mut self.pacer);
        let offset = match self.order {
            Order::Random => self.random.usize(..=steps.len()),
            _ => self.graph.enabled(marking).take_while(|id| id.0 < self.favourite).count(),
        };
        Cursor { marking, steps, offset, tried: 0, is_certain }
    }

    async fn has_time(&mut self, budget: Budget) -> bool {
        self.pacer.spend(3).await;
        self.pacer.spent() < budget.end
    }

    async fn some_next(
        &mut self,
        operand: Subformula,
        marking: MarkingId,
        budget: Budget,
    ) -> Answer {
        let mut cursor = self.cursor(marking, true);
        while let Some(step) = cursor.next_step() {
            let next = self.graph.target(marking, step, &mut self.pacer)?;
            match self.decide(operand, next, budget).await? {
                Some(true) => return Ok(Some(true)),
                known => cursor.is_certain &= known.is_some(),
            }
            if !self.has_time(budget).await {
                return Ok(None);
            }
        }
        Ok(cursor.is_certain.then_some(false))
    }

    async fn some_until(&mut self, until: Until, from: MarkingId, budget: Budget) -> Answer {
        let (mut seen, mut passed, mut open) =
            (FxHashSet::default(), Vec::new(), VecDeque::<Cursor>::new());
        let (mut marking, mut is_certain) = (from, true);
        let answer = 'search: loop {
            if seen.insert(marking) {
                self.pacer.hold(BYTES_PER_VISIT);
                let known = self.recall(until.formula, marking);
                let arrived = if known.is_some() {
                    known
                } else {
                    self.decide(until.goal, marking, budget).await?
                };
                if arrived == Some(true) {
                    break Some(true);
                }
                let may_pass = if known.is_some() {
                    known
                } else {
                    self.decide(until.before, marking, budget).await?
                };
                is_certain &= arrived.is_some() && may_pass.is_some();
                if may_pass == Some(true) {
                    passed.push(marking);
                    open.push_back(self.cursor(marking, true));
                }
            }
            marking = loop {
                let at =
                    if self.order == Order::ByDistance { 0 } else { open.len().saturating_sub(1) };
                let Some(cursor) = open.get_mut(at) else {
                    break 'search is_certain.then_some(false);
                };
                match cursor.next_step() {
                    Some(step) => {
                        break self.graph.target(cursor.marking, step, &mut self.pacer)?;
                    }
                    None => drop(open.remove(at)),
                }
            };
            if !self.has_time(budget).await {
                break None;
            }
        };
        self.pacer.release(seen.len() * BYTES_PER_VISIT);
        if answer == Some(true) {
            self.record(until.formula, marking, true);
        }
        // A marking was passed before those that it first led to, so this goes back along the way.
        for &earlier in passed.iter().rev().filter(|_| answer.is_some()) {
            let leads_there = |next| self.recall(until.formula, next) == Some(true);
            match answer == Some(true) {
                true if !self.graph.known_targets(earlier).any(leads_there) => {}
                holds => self.record(until.formula, earlier, holds),
            }
        }
        self.pacer.charge(2 * passed.len() as u64);
        Ok(answer)
    }

    async fn standing(
        &mut self,
        until: Until,
        marking: MarkingId,
        budget: Budget,
    ) -> Result<Standing, Stop> {
        if let Some(holds) = self.recall(until.formula, marking) {
            return Ok(if holds { Standing::Holds } else { Standing::Fails });
        }
        Ok(match self.decide(until.goal, marking, budget).await? {
            Some(true) => Standing::Holds,
            None => Standing::Unknown,
            Some(false) => match self.decide(until.before, marking, budget).await? {
                Some(false) => Standing::Fails,
                _ if self.graph.steps(marking, &mut self.pacer).is_empty() => Standing::Fails,
                before => Standing::Waits { is_certain: before.is_some() },
            },
        })
    }

    /// Looks depth first for a run that never comes to the goal: one that ends, or closes a cycle.
    async fn every_until(&mut self, until: Until, from: MarkingId, budget: Budget) -> Answer {
        // Of each marking that was entered and is not decided: whether it is on the path.
        let mut entered: FxHashMap<MarkingId, bool> = FxHashMap::default();
        let (mut path, mut marking, mut held) = (Vec::<Cursor>::new(), from, 0);
        let answer = 'search: loop {
            let standing = match entered.get(&marking) {
                Some(true) => Standing::Fails,
                Some(false) => Standing::Unknown,
                None => self.standing(until, marking, budget).await?,
            };
            let mut is_certain = standing != Standing::Unknown;
            match standing {
                Standing::Fails => break Some(false),
                Standing::Waits { is_certain } => {
                    entered.insert(marking, true);
                    path.push(self.cursor(marking, is_certain));
                    self.pacer.hold(BYTES_PER_VISIT);
                    held += BYTES_PER_VISIT;
                }
                Standing::Holds | Standing::Unknown => {}
            }
            marking = loop {
                let Some(cursor) = path.last_mut() else {
                    break 'search is_certain.then_some(true);
                };
                cursor.is_certain &= is_certain;
                if let Some(step) = cursor.next_step() {
                    break self.graph.target(cursor.marking, step, &mut self.pacer)?;
                }
                is_certain = cursor.is_certain;
                if is_certain {
                    entered.remove(&cursor.marking);
                    self.record(until.formula, cursor.marking, true);
                } else {
                    entered.insert(cursor.marking, false);
                }
                path.pop();
            };
            if !self.has_time(budget).await {
                break None;
            }
        };
        self.pacer.release(held);
        if answer == Some(false) {
            path.iter().for_each(|cursor| self.record(until.formula, cursor.marking, false));
        }
        Ok(answer)
    }

    /// Lists the markings that can be reached before the goal, and looks there for a fair cycle.
    async fn every_fair_until(&mut self, until: Until, from: MarkingId, budget: Budget) -> Answer {
        let mut region = RunGraph::default();
        let mut numbers = FxHashMap::from_iter([(from, region.add(from, &mut self.pacer))]);
        let (mut failing, mut is_certain, mut node) = (Vec::new(), true, NodeId::ROOT);
        while node.index() < numbers.len() && failing.is_empty() && self.has_time(budget).await {
            let marking = region.marking(node);
            match self.standing(until, marking, budget).await? {
                Standing::Holds => {}
                Standing::Fails => failing.push(node),
                Standing::Unknown => is_certain = false,
                Standing::Waits { is_certain: is_known } => {
                    is_certain &= is_known;
                    for step in self.graph.steps(marking, &mut self.pacer) {
                        let next = self.graph.target(marking, step, &mut self.pacer)?;
                        let to = *numbers
                            .entry(next)
                            .or_insert_with(|| region.add(next, &mut self.pacer));
                        let transition = Some(self.graph.transition(step));
                        region.connect(
                            node,
                            Edge { to, transition, promises: Promises::NONE },
                            &mut self.pacer,
                        );
                        self.pacer.spend(3).await;
                    }
                }
            }
            node.0 += 1;
        }
        let (fairness, promises) = (&self.goal.question.fairness, [Vec::new()]);
        let cycles =
            Cycles { graph: &region, markings: &self.graph, fairness, promises: &promises };
        failing.extend(cycles.fair_components(&mut self.pacer).await.concat());
        self.pacer.release(region.bytes());
        if !failing.is_empty() {
            failing.iter().for_each(|&it| self.record(until.formula, region.marking(it), false));
            return Ok(Some(false));
        }
        if !is_certain || node.index() < numbers.len() {
            return Ok(None);
        }
        region.nodes().for_each(|it| self.record(until.formula, region.marking(it), true));
        Ok(Some(true))
    }
}
