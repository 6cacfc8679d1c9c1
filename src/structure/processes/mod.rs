//! The processes that a net is made of.
//!
//! A process is a set of places whose tokens no firing changes in number: mostly one token, which
//! says where the process is. Peterson's algorithm has five: two control loops, two flags and the
//! turn. A net may have very many such sets, so `candidates` lists some, and `cover` chooses among
//! them. Names only break ties. No verdict rests on any of this.

mod candidates;
mod cover;
mod naming;
mod order;

use crate::net::{ArcKey, Net, Node, PlaceId, System, TransitionId};
use candidates::Tokens;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// In a net with more nodes, no process is looked for.
const MOST_NODES: usize = 5_000;
/// The arcs that may be looked at for listing sets, and again for choosing among them. Each is
/// some tens of milliseconds.
const MOST_WORK: usize = 4_000_000;

/// Places that a file says belong together: a `lane` line, or a unit of a NUPN.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatedLane {
    /// A unit has none that would mean anything to a reader.
    pub name: Option<String>,
    pub places: Vec<PlaceId>,
}

/// Lanes are numbered from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct LaneId(pub usize);

/// A process or a variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    pub name: String,
    /// Where it starts comes first.
    pub places: Vec<PlaceId>,
    /// The steps that it makes itself.
    pub transitions: Vec<TransitionId>,
}

impl Lane {
    /// It never moves by itself, as a flag does not.
    pub fn is_variable(&self) -> bool {
        self.transitions.is_empty()
    }

    /// Places first.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        let transitions = self.transitions.iter().copied().map(Node::Transition);
        self.places.iter().copied().map(Node::Place).chain(transitions)
    }
}

/// Lanes that share no node. A place outside all of them is a channel or a resource.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Processes {
    lanes: Vec<Lane>,
    lane_of_place: Vec<Option<LaneId>>,
    lane_of_transition: Vec<Option<LaneId>>,
}

/// The work that is left. It is counted, so a net has the same processes on every machine.
#[derive(Clone)]
struct Budget(usize);

impl Budget {
    fn spend(&mut self, work: usize) {
        self.0 = self.0.saturating_sub(work);
    }

    fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

impl Processes {
    /// The lanes that a user has named, as they are, and the processes that the other places form.
    /// Units are mostly a tool's guess, so they give way to processes that explain the net better.
    pub fn find(system: &System, stated: &[StatedLane]) -> Self {
        let with_all = Self::beside(system, stated);
        if stated.iter().all(|lane| lane.name.is_some()) {
            return with_all;
        }
        let named: Vec<_> = stated.iter().filter(|lane| lane.name.is_some()).cloned().collect();
        let without_units = Self::beside(system, &named);
        std::cmp::max_by_key(without_units, with_all, |found| found.steps_made_alone(&system.net))
    }

    /// How many transitions move one process and no other. With a single process, that says nothing.
    fn steps_made_alone(&self, net: &Net) -> usize {
        let is_made_alone = |&id: &TransitionId| {
            let moved = self.lanes_at(net, id, |arc| arc.changes(net));
            moved.into_iter().filter(|&lane| !self.lane(lane).is_variable()).count() == 1
        };
        let has_several = self.acting().nth(1).is_some();
        if has_several { net.transition_ids().filter(is_made_alone).count() } else { 0 }
    }

    fn beside(system: &System, stated: &[StatedLane]) -> Self {
        let net = &system.net;
        let mut sets = stated.to_vec();
        if net.places().len() + net.transitions().len() <= MOST_NODES {
            let plain = net.relaxed();
            for tokens in [Tokens::InOnePlace, Tokens::Spread] {
                let mut is_taken: Vec<bool> = net.place_ids().map(|p| net.is_helper(p)).collect();
                for place in sets.iter().flat_map(|set| &set.places) {
                    is_taken[place.index()] = true;
                }
                let listed = candidates::list(system, &plain, &is_taken, tokens);
                let chosen = cover::choose(system, &plain, &listed);
                sets.extend(chosen.into_iter().map(|places| StatedLane { name: None, places }));
            }
        }
        let lane = |set: StatedLane| {
            let mut places = set.places;
            places.sort_by_key(|&place| (!system.start(place).is_marked(), place));
            Lane { name: set.name.unwrap_or_default(), places, transitions: Vec::new() }
        };
        let mut unordered = Self::of_lanes(net, sets.into_iter().map(lane).collect());
        unordered.share_out_transitions(net);
        let mut lanes = order::left_to_right(net, &unordered);
        naming::name_the_unnamed(net, &mut lanes);
        Self::of_lanes(net, lanes)
    }

    fn of_lanes(net: &Net, lanes: Vec<Lane>) -> Self {
        let mut lane_of_place = vec![None; net.places().len()];
        let mut lane_of_transition = vec![None; net.transitions().len()];
        for (index, lane) in lanes.iter().enumerate() {
            for node in lane.nodes() {
                match node {
                    Node::Place(place) => lane_of_place[place.index()] = Some(LaneId(index)),
                    Node::Transition(id) => lane_of_transition[id.index()] = Some(LaneId(index)),
                }
            }
        }
        Self { lanes, lane_of_place, lane_of_transition }
    }

    /// A transition goes to the largest lane that it moves, among those that also move alone if
    /// there are any. Of processes that are level in that, it goes to one whose name it shares. One
    /// that moves no lane goes to a process that it tests.
    fn share_out_transitions(&mut self, net: &Net) {
        let moved: Vec<BTreeSet<LaneId>> =
            net.transition_ids().map(|id| self.lanes_at(net, id, |arc| arc.changes(net))).collect();
        let moves_alone: BTreeSet<LaneId> =
            moved.iter().filter(|lanes| lanes.len() == 1).flatten().copied().collect();
        let standings: Vec<_> =
            self.iter().map(|(id, lane)| (moves_alone.contains(&id), lane.places.len())).collect();
        let starts: Vec<PlaceId> = self.lanes.iter().map(|lane| lane.places[0]).collect();
        let strongest = |lanes: &BTreeSet<LaneId>, is_namesake: &dyn Fn(LaneId) -> bool| {
            let claim = |&it: &LaneId| (standings[it.0], is_namesake(it), Reverse(starts[it.0]));
            lanes.iter().copied().max_by_key(claim)
        };
        let acting: BTreeSet<LaneId> =
            moved.iter().filter_map(|lanes| strongest(lanes, &|_| false)).collect();
        for (id, moved) in net.transition_ids().zip(&moved) {
            let name = net.transition(id).name.shown();
            let is_namesake = |lane: LaneId| {
                acting.contains(&lane) && naming::are_akin(name, net.place(starts[lane.0]).shown())
            };
            let tested = || strongest(&(&self.lanes_at(net, id, |_| true) & &acting), &is_namesake);
            if let Some(owner) = strongest(moved, &is_namesake).or_else(tested) {
                self.lanes[owner.0].transitions.push(id);
                self.lane_of_transition[id.index()] = Some(owner);
            }
        }
    }

    /// The lanes at the other ends of some of a transition's arcs.
    fn lanes_at(
        &self,
        net: &Net,
        transition: TransitionId,
        counts: impl Fn(ArcKey) -> bool,
    ) -> BTreeSet<LaneId> {
        let arcs = ArcKey::all_of(net, transition).filter(|&arc| counts(arc));
        arcs.filter_map(|arc| self.lane_of(Node::Place(arc.place))).collect()
    }

    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    pub fn iter(&self) -> impl Iterator<Item = (LaneId, &Lane)> {
        self.lanes.iter().enumerate().map(|(index, lane)| (LaneId(index), lane))
    }

    pub fn lane(&self, id: LaneId) -> &Lane {
        &self.lanes[id.0]
    }

    pub fn lane_of(&self, node: Node) -> Option<LaneId> {
        match node {
            Node::Place(place) => *self.lane_of_place.get(place.index())?,
            Node::Transition(id) => *self.lane_of_transition.get(id.index())?,
        }
    }

    /// The lanes that are no variables.
    pub fn acting(&self) -> impl Iterator<Item = (LaneId, &Lane)> {
        self.iter().filter(|(_, lane)| !lane.is_variable())
    }

    /// Sorts the terms of a marking from the left lane to the right one, with channels last.
    pub fn sort_for_reading<T>(&self, terms: &mut [(PlaceId, T)]) {
        if self.acting().nth(1).is_some() {
            let last = LaneId(self.lanes.len());
            terms.sort_by_key(|&(place, _)| self.lane_of(Node::Place(place)).unwrap_or(last));
        }
    }
}
