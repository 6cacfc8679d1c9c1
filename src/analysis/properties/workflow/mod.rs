//! The soundness of workflow nets, in van der Aalst's sense. It is about one case, however many the
//! net starts with.

mod faults;
mod free_choice;
mod reductions;

pub use faults::Faults;

use super::Property::Sound;
use super::components::Components;
use super::explore::{grow, unused};
use super::runs::{Growth, run};
use super::{Argument, Facts, Grounds, Inquiry, LONGEST_STEP, SPENT};
use crate::explore::Graph;
use crate::limits::{Limits, Stop};
use crate::net::{System, Workflow};
use crate::upward::OMEGA;

/// Reads soundness off the graph of one case.
pub struct CaseGraph {
    workflow: Workflow,
    limits: Limits,
    graph: Graph,
}

impl CaseGraph {
    pub fn new(workflow: Workflow, system: &System, limits: Limits) -> Result<Self, Stop> {
        Ok(Self { workflow, limits, graph: Graph::new(&workflow.one_case(system))? })
    }

    /// Once it is known: a fault, or else that the case completes.
    fn advance(&mut self) -> Result<Option<Argument>, Stop> {
        let (end, mut fault) = (ProperEnd(self.workflow), None);
        let grown = grow(&mut self.graph, self.limits, &mut |graph, node| {
            fault = end.fault_at(graph, node)?;
            if fault.is_some() { SPENT } else { Ok(()) }
        });
        if fault.is_some() {
            return Ok(fault);
        }
        grown?;
        let whole =
            self.graph.is_complete().then(|| end.fault_of_whole(&self.graph)).transpose()?;
        Ok(whole.map(|fault| fault.unwrap_or(Argument::Completes(self.graph.node_count()))))
    }
}

impl Inquiry for CaseGraph {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        if let Some(reason) = self.advance()? {
            facts.settle(Sound, matches!(reason, Argument::Completes(_)), reason);
        }
        Ok(())
    }
}

/// Proves soundness from the arcs. What it finds wrong has no run to show, so it leaves that to others.
pub struct StructuralProof {
    workflow: Workflow,
    limits: Limits,
    /// Of what the reductions leave.
    rest: Option<CaseGraph>,
}

impl StructuralProof {
    pub fn new(workflow: Workflow, limits: Limits) -> Self {
        Self { workflow, limits, rest: None }
    }
}

impl Inquiry for StructuralProof {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let Some(net) = facts.system.net.plain().filter(|net| net.is_ordinary()) else {
            return SPENT;
        };
        let is_first_turn = self.rest.is_none();
        let rest = match &mut self.rest {
            Some(rest) => rest,
            none => {
                let net = (*reductions::reduced(&net, self.workflow)).clone();
                none.insert(CaseGraph::new(
                    self.workflow,
                    &System { net, ..facts.system.clone() },
                    self.limits,
                )?)
            }
        };
        let (found, transitions) = (rest.advance()?, rest.graph.system().net.transitions().len());
        if is_first_turn && transitions > 1 && matches!(found, None | Some(Argument::Completes(_)))
        {
            let clusters =
                free_choice::sound_clusters(&net, self.workflow, &self.limits.within(LONGEST_STEP));
            clusters
                .ok()
                .flatten()
                .into_iter()
                .for_each(|count| facts.settle(Sound, true, Argument::RankTheorem(count)));
        }
        match found {
            Some(Argument::Completes(markings)) => {
                facts.settle(Sound, true, Argument::Reduces { transitions, markings })
            }
            Some(_) => return SPENT,
            None => {}
        }
        Ok(())
    }
}

/// Holds a graph to the end of a workflow.
struct ProperEnd(Workflow);

impl ProperEnd {
    fn is_end(&self, graph: &Graph, node: u32) -> bool {
        graph.entries(node).eq([(self.0.sink, 1)])
    }

    fn fault_at(&self, graph: &Graph, node: u32) -> Result<Option<Argument>, Stop> {
        let run_here = || run(graph.system(), &graph.path(0, node));
        // If the smaller marking of a loop could end, the larger would leave tokens behind.
        Ok(if graph.entries(node).any(|entry| entry.1 == OMEGA) {
            Some(Argument::Grows(Growth::new(graph.system(), graph.pump(node))?))
        } else if self.is_end(graph, node) {
            None
        } else if graph.entries(node).any(|entry| entry.0 == self.0.sink) {
            Some(Argument::LeavesBehind(run_here()?))
        } else if graph.edges(node).is_empty() {
            Some(Argument::CannotEnd(run_here()?))
        } else {
            None
        })
    }

    fn fault_of_whole(&self, graph: &Graph) -> Result<Option<Argument>, Stop> {
        let bottoms = Components::of(graph).bottoms.into_iter().flatten();
        if let Some(node) = bottoms.filter(|&node| !self.is_end(graph, node)).min() {
            return Ok(Some(Argument::CannotEnd(run(graph.system(), &graph.path(0, node))?)));
        }
        let dead = unused(graph, &mut (0..graph.node_count() as u32));
        Ok((!dead.is_empty()).then_some(Argument::Unused(dead, Grounds::Graph)))
    }
}
