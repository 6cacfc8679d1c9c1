//! Who starves on a lasso: the claim waits for a process to get somewhere, and the loop never takes
//! it there. The process need not stand still. It may also try and give way for ever.

use crate::certificate::Lasso;
use crate::logic::{Claim, Condition, Temporal};
use crate::net::{Net, Node, PlaceId, Transition};
use crate::structure::{LaneId, Processes};
use crate::temporal::Question;
use dashu_int::IBig;
use std::collections::BTreeSet;

/// The places and transitions that the claim waits for, and that the loop never changes or fires.
pub fn awaited_in_vain(question: &Question, lasso: &Lasso) -> Vec<Node> {
    let (net, cycle) = (&question.system().net, lasso.cycle.as_deref().unwrap_or_default());
    let (Ok(tokens), false) = (lasso.stem().final_marking(question.system()), cycle.is_empty())
    else {
        return Vec::new();
    };
    let is_broken = |part: &Temporal| {
        Claim::new(String::new(), part.clone())
            .is_ok_and(|part| lasso.check(question.system(), &part, &question.fairness).is_ok())
    };
    let mut awaited = Awaited { net, tokens, nodes: BTreeSet::new() };
    for part in conjuncts(question.claim.written()).into_iter().filter(is_broken) {
        awaited.add_formula(&part);
    }
    let fired = BTreeSet::from_iter(cycle.iter().copied());
    let is_left_alone = |node: &Node| match *node {
        Node::Place(place) => !fired.iter().any(|&id| may_change(net.transition(id), place)),
        Node::Transition(id) => !fired.contains(&id),
    };
    awaited.nodes.into_iter().filter(is_left_alone).collect()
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

/// The nodes that a claim waits for where a loop begins. A process that is already where the claim
/// wants it waits for nothing, though another one may keep the claim from holding.
struct Awaited<'a> {
    net: &'a Net,
    /// By place, where the loop begins.
    tokens: Vec<IBig>,
    nodes: BTreeSet<Node>,
}

impl Awaited<'_> {
    /// What a premise or a negation speaks of is not waited for.
    fn add_formula(&mut self, formula: &Temporal) {
        match formula {
            Temporal::Eventually(goal) | Temporal::Until(_, goal) => self.add_goal(goal, true),
            Temporal::Implies(_, conclusion) => self.add_formula(conclusion),
            Temporal::Not(_) => {}
            other => other.operands().into_iter().for_each(|operand| self.add_formula(operand)),
        }
    }

    /// `wanted` is the truth that it is to have.
    fn add_goal(&mut self, goal: &Temporal, wanted: bool) {
        match goal {
            Temporal::Atom(condition) => self.add_condition(condition, wanted),
            Temporal::Fires(ids) if wanted => {
                self.nodes.extend(ids.iter().copied().map(Node::Transition));
            }
            Temporal::Not(inner) => self.add_goal(inner, !wanted),
            Temporal::Implies(premise, conclusion) => {
                self.add_goal(premise, !wanted);
                self.add_goal(conclusion, wanted);
            }
            other => other.operands().into_iter().for_each(|part| self.add_goal(part, wanted)),
        }
    }

    fn add_condition(&mut self, condition: &Condition, wanted: bool) {
        match condition {
            Condition::Not(inner) => self.add_condition(inner, !wanted),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().for_each(|part| self.add_condition(part, wanted));
            }
            // These are about the whole net, and no one process.
            Condition::Exactly(_) | Condition::Deadlock => {}
            _ if self.truth(condition) == Some(wanted) => {}
            Condition::Compare(comparison) => {
                let terms = comparison.left.terms.iter().chain(&comparison.right.terms);
                self.nodes.extend(terms.map(|term| Node::Place(term.place)));
            }
            Condition::Covers(marking) => {
                for &(place, least) in marking.iter() {
                    if (self.tokens[place.index()] >= IBig::from(least)) != wanted {
                        self.nodes.insert(Node::Place(place));
                    }
                }
            }
            Condition::Enabled(id) => _ = self.nodes.insert(Node::Transition(*id)),
        }
    }

    fn truth(&self, condition: &Condition) -> Option<bool> {
        let count = |place: PlaceId| u64::try_from(&self.tokens[place.index()]).ok();
        condition.formula(self.net).ok()?.holds_throughout(count)
    }
}
