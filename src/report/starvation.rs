//! Who starves on a lasso: the claim waits for a process to get somewhere, and the loop never takes
//! it there. The process need not stand still. It may also try and give way for ever.

use crate::certificate::Lasso;
use crate::logic::{Claim, Condition, Temporal};
use crate::net::{Node, PlaceId, Transition};
use crate::structure::{LaneId, Processes};
use crate::temporal::Question;
use std::collections::BTreeSet;

/// The places and transitions that the claim waits for, and that the loop never changes or fires.
pub fn awaited_in_vain(question: &Question, lasso: &Lasso) -> Vec<Node> {
    let (net, cycle) = (&question.system().net, lasso.cycle.as_deref().unwrap_or_default());
    if cycle.is_empty() {
        return Vec::new();
    }
    let is_broken = |part: &Temporal| {
        Claim::new(String::new(), part.clone())
            .is_ok_and(|part| lasso.check(question.system(), &part, &question.fairness).is_ok())
    };
    let mut nodes = BTreeSet::new();
    for part in conjuncts(question.claim.written()).into_iter().filter(is_broken) {
        add_awaited(&part, &mut nodes);
    }
    let fired = BTreeSet::from_iter(cycle.iter().copied());
    let is_left_alone = |node: &Node| match *node {
        Node::Place(place) => !fired.iter().any(|&id| may_change(net.transition(id), place)),
        Node::Transition(id) => !fired.contains(&id),
    };
    nodes.into_iter().filter(is_left_alone).collect()
}

/// The processes that such nodes belong to. One that has the net to itself does not starve.
pub fn starving(processes: &Processes, awaited: &[Node]) -> Vec<LaneId> {
    if processes.acting().count() < 2 {
        return Vec::new();
    }
    let is_awaited = |&id: &LaneId| awaited.iter().any(|&it| processes.lane_of(it) == Some(id));
    processes.acting().map(|(id, _)| id).filter(is_awaited).collect()
}

fn may_change(transition: &Transition, place: PlaceId) -> bool {
    transition.pre().count(place) != transition.post().count(place)
        || transition.transfers().any(|(from, to)| from == place || to == Some(place))
}

/// The parts of a claim that must each hold.
fn conjuncts(formula: &Temporal) -> Vec<Temporal> {
    match formula {
        Temporal::All(parts) => parts.iter().flat_map(conjuncts).collect(),
        Temporal::Always(inner) => conjuncts(inner).into_iter().map(|it| it.under("G")).collect(),
        whole => vec![whole.clone()],
    }
}

/// What a premise or a negation speaks of is not waited for.
fn add_awaited(formula: &Temporal, nodes: &mut BTreeSet<Node>) {
    match formula {
        Temporal::Eventually(goal) | Temporal::Until(_, goal) => {
            for part in goal.subformulas() {
                match part {
                    Temporal::Atom(condition) => add_named(condition, nodes),
                    Temporal::Fires(ids) => nodes.extend(ids.iter().copied().map(Node::Transition)),
                    _ => {}
                }
            }
        }
        Temporal::Implies(_, conclusion) => add_awaited(conclusion, nodes),
        Temporal::Not(_) => {}
        other => other.operands().into_iter().for_each(|operand| add_awaited(operand, nodes)),
    }
}

fn add_named(condition: &Condition, nodes: &mut BTreeSet<Node>) {
    match condition {
        Condition::Compare(comparison) => {
            let terms = comparison.left.terms.iter().chain(&comparison.right.terms);
            nodes.extend(terms.map(|term| Node::Place(term.place)));
        }
        Condition::Covers(marking) => nodes.extend(marking.places().map(Node::Place)),
        Condition::Enabled(id) => _ = nodes.insert(Node::Transition(*id)),
        Condition::Not(inner) => add_named(inner, nodes),
        Condition::All(parts) | Condition::Any(parts) => {
            parts.iter().for_each(|part| add_named(part, nodes));
        }
        // These are about the whole net, and no one process.
        Condition::Exactly(_) | Condition::Deadlock => {}
    }
}
