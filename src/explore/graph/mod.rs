//! The reachability graph, or Karp and Miller's coverability graph where that would be infinite.
//!
//! Breadth first, transitions in file order, ω by comparison with the ancestors on the path from
//! the root, and equal nodes merged. Node 0 is the start; nodes are expanded in their order.
//!
//! Invariant: each successor of a marking that an expanded node stands for, by equalling it in its
//! finite places, is one that a neighbour stands for. And for each node and each n, some reachable
//! marking equals it in its finite places and holds n tokens or more in the others.
//!
//! So no loop gives ω to a place that a special arc counts. If that is unbounded, so is the graph.

mod census;
mod components;

pub use census::{Census, Truth};
pub use components::Components;

use super::space::{
    Acceleration, Ancestor, Arrival, MarkingId, MarkingStore, SearchTree, StateSpace, certified,
};
use crate::certificate::{Leg, OmegaMarking, Pump};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Entry, Marking, PlaceId, System, TransitionId};
use crate::upward::OMEGA;
use serde::{Deserialize, Serialize};

/// In a graph too large to be drawn, a successor that is a node already is not compared with the
/// ancestors first. That is much faster, and gives a coverability graph all the same.
const MOST_TEXTBOOK_NODES: usize = 20_000;
/// A successor is compared with no more ancestors once special arcs have spoilt this many loops.
const MOST_REFUSED_LOOPS: usize = 16;
/// Past this many nodes, such loops are not tried as proofs either.
const MOST_NODES_FOR_PUMPS: usize = 200;
/// A graph that is known to be infinite is given up past this size.
const MOST_NODES_OF_AN_ENDLESS_GRAPH: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    pub transition: TransitionId,
    pub to: MarkingId,
}

/// A way from `ancestor` to a marking above it, which raises a place that a special arc counts.
struct RefusedLoop {
    ancestor: MarkingId,
    grown: Vec<PlaceId>,
}

pub struct Graph {
    space: StateSpace,
    markings: MarkingStore,
    tree: SearchTree,
    /// By node: there is no ω on the way to it.
    is_exact: Vec<bool>,
    edges: Vec<Edge>,
    /// Where the edges of each expanded node end.
    edge_ends: Vec<usize>,
    /// By place: whether a special arc counts its tokens.
    is_counted: Vec<bool>,
    has_refused_omega: bool,
    /// Checked proofs that such places are unbounded.
    pub other_pumps: Vec<Pump>,
    /// How many expanded nodes are deadlocks, and how many may stand for one.
    deadlocks: usize,
    doubts: usize,
    most_nodes: usize,
    /// Of checking those proofs.
    work: u64,
}

impl Graph {
    /// A place that starts with "at least" is ω from the start.
    pub fn new(system: &System) -> Result<Self, Stop> {
        let mut graph = Self {
            space: StateSpace::new(system),
            markings: MarkingStore::default(),
            tree: SearchTree::default(),
            is_exact: Vec::new(),
            edges: Vec::new(),
            edge_ends: Vec::new(),
            is_counted: system.net.counted_places(),
            has_refused_omega: false,
            other_pumps: Vec::new(),
            deadlocks: 0,
            doubts: 0,
            most_nodes: u32::MAX as usize,
            work: 0,
        };
        graph.add(&graph.space.start()?, None);
        Ok(graph)
    }

    /// From now on, [`Self::expand`] stops where it would need one more node than this.
    pub fn limit_nodes(&mut self, most: usize) {
        self.most_nodes = most.min(u32::MAX as usize);
    }

    pub fn system(&self) -> &System {
        self.space.system()
    }

    pub fn node_count(&self) -> usize {
        self.markings.count()
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = MarkingId> + Clone + use<> {
        MarkingId::first(self.node_count())
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The nodes below this number have all their edges.
    pub fn expanded(&self) -> usize {
        self.edge_ends.len()
    }

    /// The node that [`Self::expand`] takes next.
    pub fn next_node(&self) -> Option<MarkingId> {
        (!self.is_complete()).then(|| MarkingId(self.expanded() as u32))
    }

    pub fn is_complete(&self) -> bool {
        self.expanded() == self.node_count()
    }

    /// Whether some node has an ω. If none of a complete graph has, it is the reachability graph.
    pub fn has_omega(&self) -> bool {
        self.tree.has_accelerations() || !self.is_exact(MarkingId::START)
    }

    /// Whether there is no ω on the way to a node, so that its path is a run. A reset can end an ω.
    pub fn is_exact(&self, node: MarkingId) -> bool {
        self.is_exact[node.index()]
    }

    /// The marked places of a node, in order. The count [`OMEGA`] is ω.
    pub fn entries(&self, node: MarkingId) -> impl Iterator<Item = Entry> {
        self.markings.entries(node)
    }

    pub fn marking(&self, node: MarkingId) -> Marking {
        self.markings.marking(node)
    }

    /// In file order. A node that is not expanded has none, or those from before an error.
    pub fn edges(&self, node: MarkingId) -> &[Edge] {
        if node.index() > self.expanded() {
            return &[];
        }
        let start = node.index().checked_sub(1).map_or(0, |before| self.edge_ends[before]);
        let end = self.edge_ends.get(node.index()).copied().unwrap_or(self.edges.len());
        &self.edges[start..end]
    }

    /// How each node was first found.
    pub fn tree(&self) -> &SearchTree {
        &self.tree
    }

    /// What made places ω on the edge that leaves `from` by `transition`, in order.
    pub fn accelerations(&self, from: MarkingId, transition: TransitionId) -> &[Acceleration] {
        self.tree.accelerations(Arrival { parent: from, transition })
    }

    /// The transitions from the start to `node`. With no ω on the way, they are a shortest run.
    pub fn path_to(&self, node: MarkingId) -> Vec<TransitionId> {
        self.tree.path(MarkingId::START, node)
    }

    /// The proof that the places which are ω in `node` are unbounded.
    pub fn pump(&self, node: MarkingId) -> Pump {
        let omegas = self.entries(node).filter(|entry| entry.1 == OMEGA);
        Pump { places: omegas.map(|entry| entry.0).collect(), path: self.tree.legs(node) }
    }

    /// Every node, as certificates have them.
    pub fn omega_markings(&self) -> Vec<OmegaMarking> {
        self.nodes().map(|node| certified(self.entries(node))).collect()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.space.take_work() + self.tree.take_work()
    }

    /// Gives the first node that is not expanded its edges, if there is one. After an error the
    /// graph stays as far as it got, and the next call goes on from there.
    pub fn expand(&mut self) -> Result<(), Stop> {
        let Some(node) = self.next_node() else { return Ok(()) };
        if !self.other_pumps.is_empty() && self.node_count() > MOST_NODES_OF_AN_ENDLESS_GRAPH {
            return Err(Stop::Endless);
        }
        let marking: Vec<Entry> = self.entries(node).collect();
        let mut enabled = self.space.enabled(&marking);
        enabled.sort_unstable();
        let mut next = Vec::with_capacity(marking.len() + 2);
        for &transition in &enabled[self.edges(node).len()..] {
            if self.may_be_blocked(transition, &marking) {
                return Err(Stop::InhibitedOmega);
            }
            self.space.fire(&marking, transition, &mut next)?;
            let to = self.find_or_add(&mut next, Arrival { parent: node, transition })?;
            self.edges.push(Edge { transition, to });
        }
        self.edge_ends.push(self.edges.len());
        match self.is_dead(node, &marking) {
            Truth::Yes => self.deadlocks += 1,
            Truth::Perhaps => self.doubts += 1,
            Truth::No => {}
        }
        Ok(())
    }

    /// Whether one of its inhibitors counts an ω.
    fn may_be_blocked(&self, transition: TransitionId, marking: &[Entry]) -> bool {
        let mut inhibitors = self.system().net.transition(transition).inhibitors();
        inhibitors.any(|(place, _)| marking.contains(&(place, OMEGA)))
    }

    fn find_or_add(&mut self, marking: &mut [Entry], arrival: Arrival) -> Result<MarkingId, Stop> {
        let is_large = self.node_count() > MOST_TEXTBOOK_NODES;
        if is_large && let Some(known) = self.markings.find(marking) {
            return Ok(known);
        }
        let accelerations = self.accelerate(marking, arrival);
        let is_surely_new = is_large && accelerations.is_empty();
        let known = if is_surely_new { None } else { self.markings.find(marking) };
        let to = match known {
            Some(known) => known,
            None if self.node_count() >= self.most_nodes => return Err(Stop::Nodes),
            None => self.add(marking, Some(arrival)),
        };
        self.tree.record(arrival, accelerations);
        Ok(to)
    }

    fn accelerate(&mut self, marking: &mut [Entry], arrival: Arrival) -> Vec<Acceleration> {
        let mut refused = Vec::new();
        let compare = |ancestor, marking: &[Entry]| {
            if !self.markings.is_below(ancestor, marking) {
                return Ancestor::Unrelated;
            }
            let earlier = self.markings.marking(ancestor);
            let grown = marking.iter().filter(|it| it.1 > earlier.count(it.0)).map(|it| it.0);
            if !grown.clone().any(|place| self.is_counted[place.index()]) {
                return Ancestor::Below(earlier);
            }
            refused.push(RefusedLoop { ancestor, grown: grown.collect() });
            if refused.len() < MOST_REFUSED_LOOPS { Ancestor::Unrelated } else { Ancestor::Enough }
        };
        let accelerations = self.tree.accelerate(marking, arrival.parent, usize::MAX, compare);
        for refused in refused {
            self.has_refused_omega = true;
            self.note_pump(refused, arrival);
        }
        accelerations
    }

    /// Keeps a loop that gives no ω, if the checker finds that it pumps some new place all the same.
    fn note_pump(&mut self, RefusedLoop { ancestor, grown }: RefusedLoop, last: Arrival) {
        let is_known = |place| self.other_pumps.iter().any(|pump| pump.places.contains(place));
        if self.node_count() > MOST_NODES_FOR_PUMPS || grown.iter().all(is_known) {
            return;
        }
        let mut legs = self.tree.legs(ancestor);
        legs.push(Leg::Loop(self.tree.loop_body(ancestor, last)));
        self.work += 10 * u64::from(last.parent.0);
        self.other_pumps.extend(Pump::among(self.space.system(), &grown, legs));
    }

    fn add(&mut self, marking: &[Entry], arrival: Option<Arrival>) -> MarkingId {
        let is_finite = marking.iter().all(|entry| entry.1 != OMEGA);
        self.is_exact.push(is_finite && arrival.is_none_or(|it| self.is_exact(it.parent)));
        self.tree.add(marking, arrival);
        self.markings.insert(marking)
    }
}

/// It ends when the graph is complete.
impl Resumable for Graph {
    type Output = ();

    fn resume(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        while !self.is_complete() {
            meter.checkpoint()?;
            meter.limits.check_memory(self.bytes())?;
            self.expand()?;
            meter.spend(self.take_work());
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.markings.bytes()
            + self.tree.bytes()
            + self.node_count() * size_of::<usize>()
            + size_of_val(&self.edges[..])
    }
}
