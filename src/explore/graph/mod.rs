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
mod store;

pub use census::{Census, Truth};

use crate::certificate::{Leg, OmegaMarking, Pump};
use crate::limits::Stop;
use crate::net::{Count, Entry, Marking, PlaceId, System, TransitionId};
use crate::upward::{OMEGA, fire, signature};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use store::MarkingStore;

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
    pub to: u32,
}

/// The way from `ancestor` ends above it, so it can be repeated, and `places` become ω.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Acceleration {
    pub ancestor: u32,
    pub places: Vec<PlaceId>,
}

#[derive(Clone, Copy)]
struct GraphEntry {
    /// The root is its own parent.
    parent: u32,
    transition: TransitionId,
    /// The sum of the counts. A marking is strictly above only those of smaller size.
    size: u64,
    /// The least size on the path from the root to here.
    least_size: u64,
    signature: u64,
    is_exact: bool,
}

pub struct Graph {
    system: System,
    /// By place: whether a special arc counts its tokens.
    is_counted: Vec<bool>,
    has_refused_omega: bool,
    is_approximate: bool,
    /// Checked proofs that such places are unbounded.
    pub other_pumps: Vec<Pump>,
    markings: MarkingStore,
    nodes: Vec<GraphEntry>,
    edges: Vec<Edge>,
    /// Where the edges of each expanded node end.
    edge_ends: Vec<usize>,
    /// By the node that an edge leaves, and its transition.
    accelerations: FxHashMap<(u32, TransitionId), Vec<Acceleration>>,
    /// Each transition, under one place that it needs, or last if it needs none.
    waiting: Vec<Vec<TransitionId>>,
    /// The counts of the node being expanded, and else zeros.
    counts: Vec<Count>,
    /// How many expanded nodes are deadlocks, and how many may stand for one.
    deadlocks: usize,
    doubts: usize,
    most_nodes: usize,
    work: u64,
}

impl Graph {
    /// A place that starts with "at least" is ω from the start.
    pub fn new(system: &System) -> Result<Self, Stop> {
        let (net, places) = (&system.net, system.initial.len());
        if system.initial.iter().any(|start| !start.at_least && start.tokens == OMEGA) {
            return Err(Stop::Overflow);
        }
        let mut graph = Self {
            system: system.clone(),
            is_counted: net.counted_places(),
            has_refused_omega: false,
            is_approximate: false,
            other_pumps: Vec::new(),
            markings: MarkingStore::default(),
            nodes: Vec::new(),
            edges: Vec::new(),
            edge_ends: Vec::new(),
            accelerations: FxHashMap::default(),
            waiting: net.by_rarest_input(),
            counts: vec![0; places],
            deadlocks: 0,
            doubts: 0,
            most_nodes: u32::MAX as usize,
            work: 0,
        };
        let count =
            |p: PlaceId| if system.start(p).at_least { OMEGA } else { system.start(p).tokens };
        graph.add(
            &Marking::join(net.place_ids().map(|p| (p, count(p))).collect()),
            0,
            TransitionId(0),
        );
        Ok(graph)
    }

    /// Gives ω wherever a marking is above an ancestor, and lets an ω pass each inhibitor. The nodes
    /// then still stand for all that is reachable, but perhaps for more.
    pub(crate) fn approximate(self) -> Self {
        Self { is_approximate: true, ..self }
    }

    /// From now on, [`Self::expand`] stops where it would need one more node than this.
    pub fn limit_nodes(&mut self, most: usize) {
        self.most_nodes = most.min(u32::MAX as usize);
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The nodes below this number have all their edges.
    pub fn expanded(&self) -> usize {
        self.edge_ends.len()
    }

    pub fn is_complete(&self) -> bool {
        self.expanded() == self.node_count()
    }

    /// Whether some node has an ω. If none of a complete graph has, it is the reachability graph.
    pub fn has_omega(&self) -> bool {
        !self.accelerations.is_empty() || self.system.initial.iter().any(|start| start.at_least)
    }

    /// Whether there is no ω on the way to a node, so that its path is a run. A reset can end an ω.
    pub fn is_exact(&self, node: u32) -> bool {
        self.nodes[node as usize].is_exact
    }

    /// The marked places of a node, in order. The count [`OMEGA`] is ω.
    pub fn entries(&self, node: u32) -> impl Iterator<Item = Entry> {
        self.markings.entries(node)
    }

    pub fn marking(&self, node: u32) -> Marking {
        Marking::join(self.entries(node).collect())
    }

    /// In file order. A node that is not expanded has none, or those from before an error.
    pub fn edges(&self, node: u32) -> &[Edge] {
        let node = node as usize;
        if node > self.expanded() {
            return &[];
        }
        let end = self.edge_ends.get(node).copied().unwrap_or(self.edges.len());
        &self.edges[node.checked_sub(1).map_or(0, |before| self.edge_ends[before])..end]
    }

    /// The node and the transition by which `node` was first found; nothing for the root.
    pub fn parent(&self, node: u32) -> Option<(u32, TransitionId)> {
        let GraphEntry { parent, transition, .. } = self.nodes[node as usize];
        (node > 0).then_some((parent, transition))
    }

    /// What made places ω on the edge that leaves `from` by `transition`, in order.
    pub fn accelerations(&self, from: u32, transition: TransitionId) -> &[Acceleration] {
        self.accelerations.get(&(from, transition)).map_or(&[], Vec::as_slice)
    }

    /// The transitions from `ancestor` down to `node`. From the root, and with no ω, a shortest run.
    pub fn path(&self, ancestor: u32, mut node: u32) -> Vec<TransitionId> {
        let mut path = Vec::new();
        while let Some((parent, transition)) = self.parent(node).filter(|_| node != ancestor) {
            path.push(transition);
            node = parent;
        }
        path.reverse();
        path
    }

    /// The proof that the places which are ω in `node` are unbounded.
    pub fn pump(&self, mut node: u32) -> Pump {
        let places =
            self.entries(node).filter(|entry| entry.1 == OMEGA).map(|entry| entry.0).collect();
        let mut path = Vec::new();
        while let Some((parent, transition)) = self.parent(node) {
            let loops = self.accelerations(parent, transition).iter().rev();
            path.extend(
                loops.map(|acceleration| Leg::Loop(self.path(acceleration.ancestor, node))),
            );
            path.push(Leg::Fire(transition));
            node = parent;
        }
        path.reverse();
        Pump { places, path }
    }

    /// Every node, as certificates have them.
    pub fn omega_markings(&self) -> Vec<OmegaMarking> {
        let widen =
            |(place, count): Entry| (place, if count == OMEGA { u64::MAX } else { count.into() });
        (0..self.node_count() as u32).map(|node| self.entries(node).map(widen).collect()).collect()
    }

    pub fn bytes(&self) -> usize {
        self.markings.bytes()
            + self.nodes.len() * (size_of::<GraphEntry>() + size_of::<usize>())
            + self.edges.len() * size_of::<Edge>()
            + self.accelerations.len() * 4 * size_of::<Acceleration>()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Gives the first node that is not expanded its edges, if there is one. After an error the
    /// graph stays as far as it got, and the next call goes on from there.
    pub fn expand(&mut self) -> Result<(), Stop> {
        if self.is_complete() {
            return Ok(());
        }
        if !self.other_pumps.is_empty() && self.node_count() > MOST_NODES_OF_AN_ENDLESS_GRAPH {
            return Err(Stop::Endless);
        }
        let node = self.expanded() as u32;
        let marking: Vec<Entry> = self.entries(node).collect();
        let mut next = Vec::with_capacity(marking.len() + 2);
        let done = self.edges(node).len();
        for transition in self.enabled(&marking).into_iter().skip(done) {
            let arcs = self.system.net.transition(transition);
            if !self.is_approximate && arcs.inhibitors().any(|it| marking.contains(&(it.0, OMEGA)))
            {
                return Err(Stop::InhibitedOmega);
            }
            if fire(&marking, arcs, &mut next) {
                return Err(Stop::Overflow);
            }
            let to = self.find_or_add(&mut next, node, transition)?;
            self.edges.push(Edge { transition, to });
            self.work += 6 + next.len() as u64 / 3;
        }
        self.edge_ends.push(self.edges.len());
        match self.is_dead(node, &marking) {
            Truth::Yes => self.deadlocks += 1,
            Truth::Perhaps => self.doubts += 1,
            Truth::No => {}
        }
        Ok(())
    }

    fn enabled(&mut self, marking: &[Entry]) -> Vec<TransitionId> {
        marking.iter().for_each(|&(place, count)| self.counts[place.index()] = count);
        let files = marking.iter().map(|entry| entry.0.index()).chain([self.counts.len()]);
        let (net, mut enabled, mut tried) = (&self.system.net, Vec::new(), 0);
        for &id in files.flat_map(|file| &self.waiting[file]) {
            tried += 1;
            // What an ω may block is listed, so that firing it stops the graph.
            let is_inhibiting =
                |place: PlaceId| Some(self.counts[place.index()]).filter(|&n| n != OMEGA);
            let (transition, has) =
                (net.transition(id), |&(p, n): &Entry| self.counts[p.index()] >= n);
            if transition.pre().iter().all(has)
                && !transition.is_blocked(|p| is_inhibiting(p).unwrap_or(0))
            {
                enabled.push(id);
            }
        }
        marking.iter().for_each(|entry| self.counts[entry.0.index()] = 0);
        self.work += 10 + tried / 3;
        enabled.sort_unstable();
        enabled
    }

    fn find_or_add(
        &mut self,
        marking: &mut [Entry],
        from: u32,
        by: TransitionId,
    ) -> Result<u32, Stop> {
        let is_large = self.node_count() > MOST_TEXTBOOK_NODES;
        if is_large && let Some(known) = self.markings.find(marking) {
            return Ok(known);
        }
        let accelerations = self.accelerate(marking, from, by);
        let is_surely_new = is_large && accelerations.is_empty();
        let to = match (!is_surely_new).then(|| self.markings.find(marking)).flatten() {
            Some(known) => known,
            None if self.node_count() >= self.most_nodes => return Err(Stop::Nodes),
            None => self.add(marking, from, by),
        };
        if !accelerations.is_empty() {
            self.accelerations.insert((from, by), accelerations);
        }
        Ok(to)
    }

    /// Compares a successor of `from` with `from` and its ancestors, nearest first.
    fn accelerate(
        &mut self,
        marking: &mut [Entry],
        from: u32,
        by: TransitionId,
    ) -> Vec<Acceleration> {
        let (bits, mut own_size) = (signature(marking), size(marking));
        let (mut found, mut next, mut misses) = (Vec::new(), Some(from), 0);
        while let Some(ancestor) = next.filter(|&at| self.nodes[at as usize].least_size < own_size)
        {
            let node = self.nodes[ancestor as usize];
            next = (ancestor > 0).then_some(node.parent);
            self.work += 1;
            if node.size >= own_size
                || node.signature & !bits != 0
                || !self.is_below(ancestor, marking)
            {
                continue;
            }
            let earlier = self.marking(ancestor);
            let grown = marking.iter().filter(|e| e.1 > earlier.count(e.0)).map(|entry| entry.0);
            if !self.is_approximate && grown.clone().any(|place| self.is_counted[place.index()]) {
                self.note_pump(grown.collect(), [ancestor, from], by);
                (misses, self.has_refused_omega) = (misses + 1, true);
                next = next.filter(|_| misses < MOST_REFUSED_LOOPS);
                continue;
            }
            let raised = marking.iter_mut().filter(|e| e.1 != OMEGA && e.1 > earlier.count(e.0));
            let places: Vec<PlaceId> =
                raised.map(|entry| std::mem::replace(entry, (entry.0, OMEGA)).0).collect();
            if !places.is_empty() {
                found.push(Acceleration { ancestor, places });
                own_size = size(marking);
            }
        }
        found
    }

    /// Keeps a loop that gives no ω, if the checker finds that it pumps some new place all the same.
    fn note_pump(&mut self, places: Vec<PlaceId>, [ancestor, from]: [u32; 2], by: TransitionId) {
        let is_known = |place| self.other_pumps.iter().any(|pump| pump.places.contains(place));
        if self.node_count() > MOST_NODES_FOR_PUMPS || places.iter().all(is_known) {
            return;
        }
        let body = [self.path(ancestor, from), vec![by]].concat();
        let path = [self.pump(ancestor).path, vec![Leg::Loop(body)]].concat();
        self.work += 10 * u64::from(from);
        self.other_pumps.extend(Pump::among(&self.system, &places, path));
    }

    fn is_below(&self, node: u32, marking: &[Entry]) -> bool {
        let mut rest = marking.iter();
        self.entries(node).all(|(place, count)| {
            rest.find(|entry| entry.0 >= place).is_some_and(|e| e.0 == place && e.1 >= count)
        })
    }

    fn add(&mut self, marking: &[Entry], parent: u32, transition: TransitionId) -> u32 {
        let size = size(marking);
        let least_size =
            self.nodes.get(parent as usize).map_or(size, |above| above.least_size.min(size));
        self.nodes.push(GraphEntry {
            parent,
            transition,
            size,
            least_size,
            signature: signature(marking),
            is_exact: marking.iter().all(|entry| entry.1 != OMEGA)
                && self.nodes.get(parent as usize).is_none_or(|above| above.is_exact),
        });
        self.markings.insert(marking)
    }
}

fn size(marking: &[Entry]) -> u64 {
    marking.iter().map(|entry| u64::from(entry.1)).sum()
}
