//! What can be read off the graph.
//!
//! A node with no ω is a reachable marking, and its path is a run. A node with an ω stands for
//! markings that may hold anything there, so it refutes nothing but boundedness.

use super::Property::{Bounded, DeadlockFree, Live, OneSafe, Reversible};
use super::inquiry::{Inquiry, TURN};
use super::runs::{Growth, run};
use super::{Argument, Facts, Firability, Grounds, PlaceBound};
use crate::explore::{Components, Graph, MarkingId};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Marking, TransitionId, covers};
use crate::upward::{OMEGA, minimal};

/// A graph does not yield before it has had this much work, enough for some thousand nodes. So on a
/// net of classroom size it gives all the reasons.
const HEAD_START: u64 = 10 * TURN;
/// Finding the least of more nodes than this would hold up the other inquiries.
const MOST_NODES_TO_MINIMISE: usize = 20_000;

#[derive(Default)]
pub struct Explorer {
    graph: Option<Graph>,
    /// Once a graph with an ω is complete: its least markings that are still to be looked at.
    /// `graph` is then that of the last of them.
    least: Option<Vec<Marking>>,
}

/// The transitions on no edge from `nodes`.
pub fn unused(graph: &Graph, nodes: impl Iterator<Item = MarkingId>) -> Vec<TransitionId> {
    let net = &graph.system().net;
    let mut is_used = vec![false; net.transitions().len()];
    for edge in nodes.flat_map(|node| graph.edges(node)) {
        is_used[edge.transition.index()] = true;
    }
    net.transition_ids().filter(|id| !is_used[id.index()]).collect()
}

/// Expands nodes and shows each to `look`, until that finds something or the graph is complete.
pub fn grow<Found>(
    graph: &mut Graph,
    meter: &mut Meter,
    mut look: impl FnMut(&Graph, MarkingId) -> Result<Option<Found>, Stop>,
) -> Result<Option<Found>, Pause> {
    let is_first_turn = graph.expanded() == 0;
    let head_start_ends = meter.spent() + if is_first_turn { HEAD_START } else { 0 };
    while let Some(node) = graph.next_node() {
        if meter.spent() >= head_start_ends {
            meter.checkpoint()?;
        }
        meter.limits.check_memory(graph.bytes())?;
        graph.expand()?;
        meter.spend(graph.take_work());
        if let Some(found) = look(graph, node)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

fn read_node(graph: &Graph, node: MarkingId, facts: &mut Facts) -> Result<(), Stop> {
    let system = graph.system();
    let (mut has_omega, mut crowded) = (false, None);
    for (place, count) in graph.entries(node) {
        if count == OMEGA {
            has_omega = true;
            facts.bounds[place.index()] = PlaceBound::Unbounded;
        } else {
            facts.see_tokens(place, count);
            crowded =
                crowded.or((count > 1 && !facts.system.net.is_helper(place)).then_some(place));
        }
    }
    graph.edges(node).iter().for_each(|edge| facts.see_enabled(edge.transition));
    if !graph.is_exact(node) {
        if has_omega && facts.answer(Bounded) != Some(false) {
            facts.see_growth(Growth::new(system, graph.pump(node))?);
        }
        return Ok(());
    }
    if let Some(place) = crowded.filter(|_| facts.answer(OneSafe) != Some(false)) {
        facts.settle(OneSafe, false, Argument::Crowds(run(system, &graph.path_to(node))?, place));
    }
    if graph.edges(node).is_empty() && facts.answer(DeadlockFree) != Some(false) {
        facts.settle(DeadlockFree, false, Argument::Deadlock(run(system, &graph.path_to(node))?));
    }
    Ok(())
}

/// What a complete graph says, with an ω or without.
fn read_whole(graph: &Graph, facts: &mut Facts) {
    facts.graph_size = Some(graph.node_count());
    for bound in &mut facts.bounds {
        if let PlaceBound::AtLeast(most) = *bound {
            *bound = PlaceBound::Exactly(most);
        }
    }
    facts
        .with_fate(Firability::Open)
        .into_iter()
        .for_each(|id| facts.see_dead(id, &Grounds::Graph));
}

fn read_reachability_graph(graph: &Graph, facts: &mut Facts) -> Result<(), Stop> {
    let run_to = |node| run(graph.system(), &graph.path_to(node));
    facts.settle(Bounded, true, Argument::Never(Grounds::Graph));
    // A refutation by a deadlock or a dead transition is plainer than one by components.
    facts.conclude()?;
    for property in [OneSafe, DeadlockFree] {
        if facts.is_open(property) {
            facts.settle(property, true, Argument::Never(Grounds::Graph));
        }
    }
    if !facts.is_open(Live) && !facts.is_open(Reversible) {
        return Ok(());
    }
    let components = Components::of(graph);
    match graph.nodes().find(|&node| !components.are_joined(node, MarkingId::START)) {
        None => facts.settle(Reversible, true, Argument::Never(Grounds::Graph)),
        Some(node) => {
            facts.settle(Reversible, false, Argument::NoReturn(run_to(node)?, Grounds::Graph))
        }
    }
    for nodes in components.bottoms {
        let starved = unused(graph, nodes.iter().copied());
        if !starved.is_empty() {
            facts.settle(
                Live,
                false,
                Argument::Starves(run_to(nodes[0])?, starved, Grounds::Graph),
            );
            return Ok(());
        }
    }
    facts.settle(Live, true, Argument::Never(Grounds::Graph));
    Ok(())
}

/// The least nodes, with their ω's taken as 0. Each reachable marking lies above one of these, so it
/// can do whatever that can.
fn least_markings(graph: &Graph) -> Vec<Marking> {
    let finite = |node| Marking::join(graph.entries(node).filter(|it| it.1 != OMEGA).collect());
    minimal(graph.nodes().map(finite).collect())
}

impl Explorer {
    /// Reads the net's own graph. Returns its least markings, if they can tell more.
    fn read(
        &mut self,
        facts: &mut Facts,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Marking>>, Pause> {
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(&facts.system)?),
        };
        let grown =
            grow(graph, meter, |graph, node| read_node(graph, node, facts).map(|()| None::<()>));
        for pump in &graph.other_pumps {
            facts.see_growth(Growth::new(graph.system(), pump.clone())?);
        }
        facts.markings_seen = graph.node_count();
        grown?;
        read_whole(graph, facts);
        if !graph.has_omega() {
            read_reachability_graph(graph, facts)?;
            return Ok(None);
        }
        let transitions = graph.system().net.transitions();
        let has_inhibitors = transitions.iter().any(|it| it.inhibitors().next().is_some());
        if graph.node_count() > MOST_NODES_TO_MINIMISE || has_inhibitors {
            return Ok(None);
        }
        let least = least_markings(graph);
        if least.iter().all(|marking| transitions.iter().any(|it| covers(marking, it.pre()))) {
            facts.settle(DeadlockFree, true, Argument::Never(Grounds::Graph));
        }
        self.graph = None;
        Ok(Some(least))
    }
}

impl Inquiry for Explorer {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        if self.least.is_none() {
            self.least = self.read(facts, meter)?;
        }
        // The net is live if no transition is dead from any of the least markings.
        let Some(least) = self.least.as_mut().filter(|_| facts.is_open(Live)) else {
            return Ok(());
        };
        while let Some(start) = least.last() {
            let graph = match &mut self.graph {
                Some(graph) => graph,
                none => none.insert(Graph::new(&facts.system.started_at(|p| start.count(p)))?),
            };
            graph.resume(meter)?;
            if !unused(graph, graph.nodes()).is_empty() {
                return Ok(());
            }
            least.pop();
            self.graph = None;
        }
        facts.settle(Live, true, Argument::LeastMarkings);
        Ok(())
    }
}
