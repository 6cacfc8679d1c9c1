//! The soundness of workflow nets, in van der Aalst's sense. It is about one case, however many the
//! net starts with.

mod faults;
mod free_choice;
mod reductions;

pub use faults::Faults;

use super::Property::Sound;
use super::explore::{grow, unused};
use super::inquiry::{Inquiry, LongStep};
use super::runs::{Growth, run};
use super::{Argument, Facts, Grounds};
use crate::continuous::work_of_program;
use crate::explore::{Components, Graph, MarkingId};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{System, Workflow};
use crate::upward::OMEGA;

/// Reads soundness off the graph of one case.
pub struct CaseGraph {
    workflow: Workflow,
    graph: Graph,
}

impl CaseGraph {
    pub fn new(workflow: Workflow, system: &System) -> Result<Self, Stop> {
        Ok(Self { workflow, graph: Graph::new(&workflow.one_case(system))? })
    }
}

impl Resumable for CaseGraph {
    /// A fault, or else that the case completes.
    type Output = Argument;

    fn resume(&mut self, meter: &mut Meter) -> Result<Argument, Pause> {
        let end = ProperEnd(self.workflow);
        if let Some(fault) = grow(&mut self.graph, meter, |graph, node| end.fault_at(graph, node))?
        {
            return Ok(fault);
        }
        let completes = Argument::Completes(self.graph.node_count());
        Ok(end.fault_of_whole(&self.graph)?.unwrap_or(completes))
    }
}

impl Inquiry for CaseGraph {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        let reason = Resumable::resume(self, meter)?;
        facts.settle(Sound, matches!(reason, Argument::Completes(_)), reason);
        Ok(())
    }
}

/// Proves soundness from the arcs. What it finds wrong has no run to show, so it leaves that to others.
pub struct StructuralProof {
    workflow: Workflow,
    /// Of what the reductions leave.
    rest: Option<CaseGraph>,
    /// What that graph has shown, while the rank theorem is still to be tried.
    completes: Option<usize>,
    rank_theorem: Option<LongStep>,
}

impl StructuralProof {
    pub fn new(workflow: Workflow) -> Self {
        Self { workflow, rest: None, completes: None, rank_theorem: Some(LongStep::default()) }
    }
}

impl Inquiry for StructuralProof {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        let Some(net) = facts.system.net.plain().filter(|net| net.is_ordinary()) else {
            return Ok(());
        };
        let rest = match &mut self.rest {
            Some(rest) => rest,
            none => {
                let net = (*reductions::reduced(&net, self.workflow)).clone();
                let system = System { net, ..facts.system.clone() };
                none.insert(CaseGraph::new(self.workflow, &system)?)
            }
        };
        let transitions = rest.graph.system().net.transitions().len();
        if self.completes.is_none() {
            match Resumable::resume(rest, meter) {
                Ok(Argument::Completes(markings)) => self.completes = Some(markings),
                Ok(_) => return Ok(()),
                Err(Pause::Yield) => {}
                Err(stop) => return Err(stop),
            }
        }
        // The theorem is the plainer reason, unless the rules have left a single step.
        if let Some(step) = self.rank_theorem.as_mut().filter(|_| transitions > 1) {
            step.pay(work_of_program(facts.pass_work), meter)?;
            self.rank_theorem = None;
            if let Some(count) = free_choice::sound_clusters(&net, self.workflow, &meter.limits)? {
                facts.settle(Sound, true, Argument::RankTheorem(count));
                return Ok(());
            }
        }
        let markings = self.completes.ok_or(Pause::Yield)?;
        facts.settle(Sound, true, Argument::Reduces { transitions, markings });
        Ok(())
    }
}

/// Holds a graph to the end of a workflow.
struct ProperEnd(Workflow);

impl ProperEnd {
    fn is_end(&self, graph: &Graph, node: MarkingId) -> bool {
        graph.entries(node).eq([(self.0.sink, 1)])
    }

    fn fault_at(&self, graph: &Graph, node: MarkingId) -> Result<Option<Argument>, Stop> {
        let run_here = || run(graph.system(), &graph.path_to(node));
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
            return Ok(Some(Argument::CannotEnd(run(graph.system(), &graph.path_to(node))?)));
        }
        let dead = unused(graph, graph.nodes());
        Ok((!dead.is_empty()).then_some(Argument::Unused(dead, Grounds::Graph)))
    }
}
