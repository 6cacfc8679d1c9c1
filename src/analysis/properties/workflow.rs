//! Workflow nets and their soundness, in van der Aalst's sense.

use super::Property::Sound;
use super::components::Components;
use super::explore::{grow, unused};
use super::runs::{Growth, run};
use super::{Argument, Facts, Inquiry, SPENT};
use crate::explore::Graph;
use crate::limits::{Limits, Stop};
use crate::net::{Marking, Net, PlaceId, System, Transition, TransitionId};
use crate::upward::OMEGA;

/// One place has no arc in, another has no arc out, and each node is on a path between them.
/// No place but the first starts with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Workflow {
    pub source: PlaceId,
    pub sink: PlaceId,
}

type Adjacent = for<'a> fn(&'a Net, PlaceId) -> &'a [TransitionId];

/// The one place with nothing `behind` it, if every node can be got to from there.
fn origin(
    net: &Net,
    [behind, ahead]: [Adjacent; 2],
    beyond: fn(&Transition) -> &Marking,
) -> Option<PlaceId> {
    let origin = net.place_ids().find(|&place| behind(net, place).is_empty())?;
    let (mut is_met, mut is_passed) =
        (vec![false; net.places().len()], vec![false; net.transitions().len()]);
    let mut open = vec![origin];
    while let Some(place) = open.pop() {
        if std::mem::replace(&mut is_met[place.index()], true) {
            continue;
        }
        for &id in ahead(net, place) {
            if !std::mem::replace(&mut is_passed[id.index()], true) {
                open.extend(beyond(net.transition(id)).places());
            }
        }
    }
    (!is_met.contains(&false) && !is_passed.contains(&false)).then_some(origin)
}

impl Workflow {
    pub fn of(system: &System) -> Option<Self> {
        let net = &system.net;
        let source = origin(net, [Net::givers, Net::takers], Transition::post)?;
        let sink = origin(net, [Net::takers, Net::givers], Transition::pre)?;
        let is_idle = net.place_ids().all(|p| p == source || !system.start(p).is_marked());
        (source != sink && is_idle).then_some(Self { source, sink })
    }

    fn is_end(self, graph: &Graph, node: u32) -> bool {
        graph.entries(node).eq([(self.sink, 1)])
    }

    fn fault_at(self, graph: &Graph, node: u32) -> Result<Option<Argument>, Stop> {
        let run_here = || run(graph.system(), &graph.path(0, node));
        // If the smaller marking of a loop could end, the larger would leave tokens behind.
        Ok(if graph.entries(node).any(|entry| entry.1 == OMEGA) {
            Some(Argument::Grows(Growth::new(graph.system(), graph.pump(node))?))
        } else if self.is_end(graph, node) {
            None
        } else if graph.entries(node).any(|entry| entry.0 == self.sink) {
            Some(Argument::LeavesBehind(run_here()?))
        } else if graph.edges(node).is_empty() {
            Some(Argument::CannotEnd(run_here()?))
        } else {
            None
        })
    }

    fn fault_of_whole(self, graph: &Graph) -> Result<Option<Argument>, Stop> {
        let bottoms = Components::of(graph).bottoms.into_iter().flatten();
        if let Some(node) = bottoms.filter(|&node| !self.is_end(graph, node)).min() {
            return Ok(Some(Argument::CannotEnd(run(graph.system(), &graph.path(0, node))?)));
        }
        let dead = unused(graph, &mut (0..graph.node_count() as u32));
        Ok((!dead.is_empty()).then_some(Argument::Unused(dead)))
    }
}

/// Follows one case, however many the net starts with.
pub struct Soundness {
    limits: Limits,
    graph: Option<Graph>,
}

impl Soundness {
    pub fn new(limits: Limits) -> Self {
        Self { limits, graph: None }
    }
}

impl Inquiry for Soundness {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let Some(workflow) = facts.workflow else { return SPENT };
        let one_case = || facts.system.started_at(|place| (place == workflow.source).into());
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(&one_case())?),
        };
        grow(graph, self.limits, &mut |graph, node| {
            let Some(fault) = workflow.fault_at(graph, node)? else { return Ok(()) };
            facts.settle(Sound, false, fault);
            SPENT
        })?;
        if graph.is_complete() {
            match workflow.fault_of_whole(graph)? {
                Some(fault) => facts.settle(Sound, false, fault),
                None => facts.settle(Sound, true, Argument::Completes(graph.node_count())),
            }
        }
        Ok(())
    }
}
