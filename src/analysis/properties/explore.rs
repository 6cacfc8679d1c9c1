//! What can be read off the graph.
//!
//! A node with no ω is a reachable marking, and its path is a run. A node with an ω stands for
//! markings that may hold anything there, so it refutes nothing but boundedness.

use super::Property::{Bounded, DeadlockFree, Live, OneSafe, Reversible};
use super::components::Components;
use super::runs::{Growth, run, started_at};
use super::{Basis, Facts, Fate, Inquiry, PlaceBound, Reason, SPENT, TURN};
use crate::limits::{Limits, Stop};
use crate::net::{Marking, TransitionId, covers};
use crate::search::Graph;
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
            crowded = crowded.or((count > 1 && facts.is_own[place.index()]).then_some(place));
        }
    }
    graph.edges(node).iter().for_each(|edge| facts.see_enabled(edge.transition));
    if has_omega {
        if facts.answer(Bounded) != Some(false) {
            facts.see_growth(Growth::new(system, graph.pump(node))?);
        }
        return Ok(());
    }
    if let Some(place) = crowded.filter(|_| facts.answer(OneSafe) != Some(false)) {
        facts.settle(OneSafe, false, Reason::Crowds(run(system, &graph.path(0, node))?, place));
    }
    if graph.edges(node).is_empty() && facts.answer(DeadlockFree) != Some(false) {
        facts.settle(DeadlockFree, false, Reason::Deadlock(run(system, &graph.path(0, node))?));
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
    facts.with_fate(Fate::Open).into_iter().for_each(|id| facts.see_dead(id, &Basis::Graph));
}

fn read_reachability_graph(graph: &Graph, facts: &mut Facts) -> Result<(), Stop> {
    let run_to = |node| run(graph.system(), &graph.path(0, node));
    // A refutation by a deadlock or a dead transition is plainer than one by components.
    facts.conclude()?;
    facts.settle(Bounded, true, Reason::Never(Basis::Graph));
    for property in [OneSafe, DeadlockFree] {
        if facts.is_open(property) {
            facts.settle(property, true, Reason::Never(Basis::Graph));
        }
    }
    if !facts.is_open(Live) && !facts.is_open(Reversible) {
        return Ok(());
    }
    let Components { leaders, bottoms } = Components::of(graph);
    match leaders.iter().position(|&leader| leader != leaders[0]) {
        None => facts.settle(Reversible, true, Reason::Never(Basis::Graph)),
        Some(node) => {
            facts.settle(Reversible, false, Reason::NoReturn(run_to(node as u32)?, Basis::Graph));
        }
    }
    for nodes in bottoms {
        let starved = unused(graph, &mut nodes.iter().copied());
        if let Some(&nearest) = nodes.iter().min().filter(|_| !starved.is_empty()) {
            facts.settle(Live, false, Reason::Starves(run_to(nearest)?, starved, Basis::Graph));
            return Ok(());
        }
    }
    facts.settle(Live, true, Reason::Never(Basis::Graph));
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
            facts.settle(Live, true, Reason::Floors);
            return SPENT;
        };
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(&started_at(&facts.system, &|p| floor.count(p)))?),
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
        grow(graph, self.limits, &mut |graph, node| read_node(graph, node, facts))?;
        if !graph.is_complete() {
            return Ok(());
        }
        read_whole(graph, facts);
        if !graph.has_omega() {
            return read_reachability_graph(graph, facts).and(SPENT);
        }
        if graph.node_count() > MOST_FLOORS {
            return SPENT;
        }
        let (floors, transitions) = (floors(graph), graph.system().net.transitions());
        if floors.iter().all(|floor| transitions.iter().any(|t| covers(floor, t.pre()))) {
            facts.settle(DeadlockFree, true, Reason::Never(Basis::Graph));
        }
        (self.floors, self.graph) = (Some(floors), None);
        Ok(())
    }
}
