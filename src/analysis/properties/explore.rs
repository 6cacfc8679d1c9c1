//! What can be read off the graph.
//!
//! A node with no ω is a reachable marking, and its path is a run. A node with an ω stands for
//! markings that may hold anything there, so it refutes nothing but boundedness.

use super::Property::{Bounded, DeadlockFree, Live, OneSafe, Reversible};
use super::components::Components;
use super::runs::{Growth, run};
use super::{Argument, Facts, Firability, Grounds, Inquiry, PlaceBound, SPENT, TURN};
use crate::explore::Graph;
use crate::limits::{Limits, Stop};
use crate::net::{Marking, TransitionId, covers};
use crate::upward::{OMEGA, minimal};

/// The first turn is long enough for a graph of some thousand nodes.
pub const FIRST_TURN: u64 = 10 * TURN;
/// Finding the least of more nodes than this would hold up the other inquiries.
const MOST_FLOORS: usize = 20_000;

pub struct Explorer {
    limits: Limits,
    graph: Option<Graph>,
    /// Once a graph with an ω is complete: its least markings that are still to be looked at.
    floors: Option<Vec<Marking>>,
}

/// The transitions on no edge from `nodes`.
pub fn unused(graph: &Graph, nodes: &mut dyn Iterator<Item = u32>) -> Vec<TransitionId> {
    let net = &graph.system().net;
    let mut is_used = vec![false; net.transitions().len()];
    for edge in nodes.flat_map(|node| graph.edges(node)) {
        is_used[edge.transition.index()] = true;
    }
    net.transition_ids().filter(|id| !is_used[id.index()]).collect()
}

/// Expands nodes for one turn, and shows each to `look`.
pub fn grow(
    graph: &mut Graph,
    limits: Limits,
    look: &mut dyn FnMut(&Graph, u32) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (mut work, allowed) = (0, if graph.expanded() == 0 { FIRST_TURN } else { TURN });
    while !graph.is_complete() && work < allowed {
        graph.expand()?;
        look(graph, graph.expanded() as u32 - 1)?;
        work += graph.take_work();
    }
    limits.check_memory(graph.bytes())
}

fn read_node(graph: &Graph, node: u32, facts: &mut Facts) -> Result<(), Stop> {
    let (system, mut has_omega, mut crowded) = (graph.system(), false, None);
    for (place, count) in graph.entries(node) {
        if count == OMEGA {
            (has_omega, facts.bounds[place.index()]) = (true, PlaceBound::Unbounded);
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
        facts.settle(OneSafe, false, Argument::Crowds(run(system, &graph.path(0, node))?, place));
    }
    if graph.edges(node).is_empty() && facts.answer(DeadlockFree) != Some(false) {
        facts.settle(DeadlockFree, false, Argument::Deadlock(run(system, &graph.path(0, node))?));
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
    let run_to = |node| run(graph.system(), &graph.path(0, node));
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
    let Components { leaders, bottoms } = Components::of(graph);
    match leaders.iter().position(|&leader| leader != leaders[0]) {
        None => facts.settle(Reversible, true, Argument::Never(Grounds::Graph)),
        Some(node) => {
            facts.settle(
                Reversible,
                false,
                Argument::NoReturn(run_to(node as u32)?, Grounds::Graph),
            );
        }
    }
    for nodes in bottoms {
        let starved = unused(graph, &mut nodes.iter().copied());
        if let Some(&nearest) = nodes.iter().min().filter(|_| !starved.is_empty()) {
            facts.settle(Live, false, Argument::Starves(run_to(nearest)?, starved, Grounds::Graph));
            return Ok(());
        }
    }
    facts.settle(Live, true, Argument::Never(Grounds::Graph));
    Ok(())
}

/// Each reachable marking lies above one of these, so it can do whatever that can.
fn floors(graph: &Graph) -> Vec<Marking> {
    let floor = |node| Marking::join(graph.entries(node).filter(|e| e.1 != OMEGA).collect());
    minimal((0..graph.node_count() as u32).map(floor).collect())
}

impl Explorer {
    pub fn new(limits: Limits) -> Self {
        Self { limits, graph: None, floors: None }
    }

    /// The net is live if no transition is dead from any floor.
    fn try_floors(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let Some(floors) = self.floors.as_mut().filter(|_| facts.is_open(Live)) else {
            return SPENT;
        };
        let Some(floor) = floors.last() else {
            facts.settle(Live, true, Argument::Floors);
            return SPENT;
        };
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(&facts.system.started_at(|p| floor.count(p)))?),
        };
        grow(graph, self.limits, &mut |_, _| Ok(()))?;
        if graph.is_complete() {
            if !unused(graph, &mut (0..graph.node_count() as u32)).is_empty() {
                return SPENT;
            }
            floors.pop();
            self.graph = None;
        }
        Ok(())
    }
}

impl Inquiry for Explorer {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        if self.floors.is_some() {
            return self.try_floors(facts);
        }
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(&facts.system)?),
        };
        let grown = grow(graph, self.limits, &mut |graph, node| read_node(graph, node, facts));
        for pump in &graph.other_pumps {
            facts.see_growth(Growth::new(graph.system(), pump.clone())?);
        }
        facts.markings_seen = graph.node_count();
        grown?;
        if !graph.is_complete() {
            return Ok(());
        }
        read_whole(graph, facts);
        if !graph.has_omega() {
            return read_reachability_graph(graph, facts).and(SPENT);
        }
        let has_inhibitors =
            graph.system().net.transitions().iter().any(|t| t.inhibitors().count() > 0);
        if graph.node_count() > MOST_FLOORS || has_inhibitors {
            return SPENT;
        }
        let (floors, transitions) = (floors(graph), graph.system().net.transitions());
        if floors.iter().all(|floor| transitions.iter().any(|t| covers(floor, t.pre()))) {
            facts.settle(DeadlockFree, true, Argument::Never(Grounds::Graph));
        }
        (self.floors, self.graph) = (Some(floors), None);
        Ok(())
    }
}
