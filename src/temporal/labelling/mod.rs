//! CTL as the textbook has it: each marking of a complete graph is labelled with the subformulas
//! that hold there, from the inside out (Clarke, Emerson and Sistla, 1986).
//!
//! The race has faster methods. This one is for a person to watch, so it keeps the round of a
//! fixpoint in which each marking was settled, and the run that settles it.

mod fixpoint;

pub use fixpoint::{Fixpoint, Path};

use crate::explore::{Graph, MarkingId};
use crate::limits::{Coroutine, Limits, Resumable, Stop};
use crate::logic::{Claim, Condition, Fairness, Temporal};
use fixpoint::Fixpoints;
use serde::{Deserialize, Serialize};
use std::ops::Index;
use std::sync::Arc;

/// Each of the claim's subformulas, with where it holds. The whole claim is the first, and each
/// comes before its operands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Labelling {
    pub claim: String,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub formula: Temporal,
    pub operator: Operator,
    /// Their numbers among the parts.
    pub operands: Vec<usize>,
    pub holds: Markings,
    pub fixpoint: Option<Fixpoint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Quantifier {
    Exists,
    ForAll,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operator {
    Atom,
    Not,
    All,
    Any,
    Implies,
    Next(Quantifier),
    Eventually(Quantifier),
    Always(Quantifier),
    Until(Quantifier),
}

/// A set of the graph's nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Markings(Vec<bool>);

impl Markings {
    fn of(graph: &Graph, has: &dyn Fn(MarkingId) -> bool) -> Self {
        Self(graph.nodes().map(has).collect())
    }

    pub fn count(&self) -> usize {
        self.0.iter().filter(|&&has| has).count()
    }
}

impl Index<MarkingId> for Markings {
    type Output = bool;

    fn index(&self, node: MarkingId) -> &bool {
        &self.0[node.index()]
    }
}

impl Operator {
    /// With its operands. A quantifier and the temporal operator after it count as one.
    fn of(formula: &Temporal) -> Result<(Self, Vec<&Temporal>), Stop> {
        let (quantifier, inner) = match formula {
            Temporal::Exists(path) => (Some(Quantifier::Exists), &**path),
            Temporal::ForAll(path) => (Some(Quantifier::ForAll), &**path),
            _ => (None, formula),
        };
        let operator = match (quantifier, inner) {
            (None, Temporal::Atom(_)) => Self::Atom,
            (None, Temporal::Not(_)) => Self::Not,
            (None, Temporal::All(_)) => Self::All,
            (None, Temporal::Any(_)) => Self::Any,
            (None, Temporal::Implies(..)) => Self::Implies,
            (Some(runs), Temporal::Next(_)) => Self::Next(runs),
            (Some(runs), Temporal::Eventually(_)) => Self::Eventually(runs),
            (Some(runs), Temporal::Always(_)) => Self::Always(runs),
            (Some(runs), Temporal::Until(..)) => Self::Until(runs),
            _ => return Err(Stop::Undecided),
        };
        Ok((operator, inner.operands()))
    }

    /// Whether its fixpoint is a greatest one, from which the rounds take markings away.
    pub fn shrinks(self) -> bool {
        matches!(self, Self::Always(_))
    }
}

impl Part {
    /// Whether a marking is in its set after so many rounds.
    pub fn has_after(&self, round: usize, node: MarkingId) -> bool {
        let is_later = |fixpoint: &Fixpoint| fixpoint.round_of(node).is_some_and(|own| own > round);
        self.holds[node] != self.fixpoint.as_ref().is_some_and(is_later)
    }
}

/// A subformula that is yet to be worked out.
struct Outlined<'a> {
    formula: &'a Temporal,
    operator: Operator,
    operands: Vec<usize>,
}

/// Adds a formula and all within it, and returns its number.
fn outline<'a>(formula: &'a Temporal, all: &mut Vec<Outlined<'a>>) -> Result<usize, Stop> {
    let (number, (operator, operands)) = (all.len(), Operator::of(formula)?);
    all.push(Outlined { formula, operator, operands: Vec::new() });
    all[number].operands =
        operands.into_iter().map(|operand| outline(operand, all)).collect::<Result<_, _>>()?;
    Ok(number)
}

impl Labelling {
    /// It is undecided unless the claim is CTL, and the graph is the whole reachability graph.
    pub fn new(
        graph: &Arc<Graph>,
        claim: &Claim,
        fairness: &Fairness,
        limits: Limits,
    ) -> Result<Self, Stop> {
        if !graph.is_complete() || graph.has_omega() {
            return Err(Stop::Undecided);
        }
        Coroutine::new(label(Arc::clone(graph), claim.clone(), fairness.clone())).finish(limits)
    }
}

async fn label(graph: Arc<Graph>, claim: Claim, fairness: Fairness) -> Result<Labelling, Stop> {
    use Quantifier::{Exists, ForAll};
    let mut outlined = Vec::new();
    outline(claim.written(), &mut outlined)?;
    let (graph, last) = (&*graph, outlined.len() - 1);
    let mut fixpoints = Fixpoints::new(graph, &fairness)?;
    let everywhere = Markings::of(graph, &|_| true);
    // From the last to the first, so that operands are known when they are needed.
    let mut parts: Vec<Part> = Vec::new();
    for Outlined { formula, operator, operands } in outlined.into_iter().rev() {
        let sets: Vec<&Markings> = operands.iter().map(|it| &parts[last - it].holds).collect();
        let fixpoint = match operator {
            Operator::Eventually(runs) => Some(fixpoints.until(runs, &everywhere, sets[0]).await?),
            Operator::Until(runs) => Some(fixpoints.until(runs, sets[0], sets[1]).await?),
            // What drops out of `EG a` is what joins `AF not a`, and likewise for `AG` and `EF`.
            Operator::Always(runs) => {
                let outside = Markings::of(graph, &|node| !sets[0][node]);
                let dual = if runs == Exists { ForAll } else { Exists };
                Some(fixpoints.until(dual, &everywhere, &outside).await?)
            }
            _ => None,
        };
        let holds = match (formula, &fixpoint) {
            (Temporal::Atom(condition), _) => satisfying(graph, condition)?,
            (_, Some(fixpoint)) => {
                Markings::of(graph, &|node| fixpoint.round_of(node).is_some() != operator.shrinks())
            }
            _ => Markings::of(graph, &|node| holds_at_once(graph, operator, &sets, node)),
        };
        fixpoints.pacer.spend((graph.node_count() + graph.edge_count()) as u64).await;
        parts.push(Part { formula: formula.clone(), operator, operands, holds, fixpoint });
    }
    parts.reverse();
    Ok(Labelling { claim: claim.name.clone(), parts })
}

fn satisfying(graph: &Graph, condition: &Condition) -> Result<Markings, Stop> {
    let formula = condition.formula(&graph.system().net).map_err(|_| Stop::Overflow)?;
    let holds = |node| {
        let marking = graph.marking(node);
        formula.holds_throughout(|place| Some(marking.count(place))).ok_or(Stop::Overflow)
    };
    graph.nodes().map(holds).collect::<Result<_, _>>().map(Markings)
}

/// For an operator that needs no fixpoint. Fairness changes no next step, since each finite run
/// can go on fairly.
fn holds_at_once(graph: &Graph, operator: Operator, sets: &[&Markings], node: MarkingId) -> bool {
    let mut successors = graph.edges(node).iter().map(|edge| edge.to);
    match operator {
        Operator::Not => !sets[0][node],
        Operator::All => sets.iter().all(|set| set[node]),
        Operator::Any => sets.iter().any(|set| set[node]),
        Operator::Implies => !sets[0][node] || sets[1][node],
        Operator::Next(Quantifier::Exists) => successors.any(|next| sets[0][next]),
        Operator::Next(Quantifier::ForAll) => successors.all(|next| sets[0][next]),
        _ => unreachable!("{operator:?} is an atom, or has a fixpoint"),
    }
}
