//! The net that was read from a text.

use crate::worker::{Folded, MOST_DRAWN, Subject};
use petricover::internal::format::Document;
use petricover::internal::layout;
use petricover::internal::net::{
    Layout, Marking, Net, Node, PlaceId, System, Target, TransitionId,
};
use petricover::internal::search::SharingSearch;
use petricover::internal::structure::Processes;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

/// More idle places than this are left out of an automatic layout.
const MOST_IDLE: usize = 5;

pub struct Model {
    pub document: Document,
    /// The net without the complements of its capacities.
    pub drawn: Net,
    /// The [`Subject`], packed for the workers.
    pub packed: Vec<u8>,
    pub folded: Option<Folded>,
    /// The target has too many minimal markings for a list, and a sharing tree can hold them.
    pub needs_sharing_tree: bool,
    /// Worked out when it is first drawn.
    pub(super) folded_layout: OnceCell<Rc<Layout>>,
    pub(super) ring_layout: OnceCell<Option<Layout>>,
    processes: OnceCell<Rc<Processes>>,
    lane_layout: OnceCell<Option<Layout>>,
}

/// A model never changes, so one is told from another by where it lies, at no cost.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::borrow::Borrow<System> for Model {
    fn borrow(&self) -> &System {
        self.system()
    }
}

impl Model {
    pub(super) fn new(document: Document, folded: Option<Folded>) -> Self {
        let needs_tree = |target: &Target| {
            target.markings().is_none() && SharingSearch::suits(&document.system, target)
        };
        Self {
            needs_sharing_tree: document.target.as_deref().is_some_and(needs_tree),
            packed: Subject::pack(&document),
            drawn: document.drawn_net(),
            document,
            folded,
            folded_layout: OnceCell::new(),
            ring_layout: OnceCell::new(),
            processes: OnceCell::new(),
            lane_layout: OnceCell::new(),
        }
    }

    pub fn system(&self) -> &System {
        &self.document.system
    }

    /// The minimal markings of the target, if it is one that is to be covered.
    pub fn targets(&self) -> Option<&[Marking]> {
        self.document.markings()
    }

    /// Whether the backward search can start from its target, on lists or on a sharing tree.
    pub fn is_searched_backward(&self) -> bool {
        self.targets().is_some() || self.needs_sharing_tree
    }

    pub fn net(&self) -> &Net {
        &self.document.system.net
    }

    pub fn size(&self) -> usize {
        self.drawn.places().len() + self.drawn.transitions().len()
    }

    pub fn is_large(&self) -> bool {
        self.size() > MOST_DRAWN
    }

    pub fn processes(&self) -> &Rc<Processes> {
        self.processes.get_or_init(|| Rc::new(self.document.processes()))
    }

    /// Whether it can be laid out by its processes.
    pub fn has_lanes(&self) -> bool {
        !self.is_large() && layout::has_lanes(&self.drawn, self.processes())
    }

    pub fn lane_layout(&self) -> Option<&Layout> {
        let find = || self.has_lanes().then(|| layout::by_lanes(&self.drawn, self.processes()))?;
        self.lane_layout.get_or_init(find).as_ref()
    }

    /// The lanes in whose order a card lists its marking.
    pub fn reading_order(&self) -> Option<&Rc<Processes>> {
        self.has_lanes().then(|| self.processes())
    }

    /// The places with no arc, token or part in the target, if they would crowd the others out.
    pub(in crate::state) fn idle_places(&self) -> Vec<Node> {
        let (net, targets) = (&self.drawn, self.targets().unwrap_or_default());
        let is_idle = |&place: &PlaceId| {
            net.attached(place).next().is_none()
                && !self.system().start(place).is_marked()
                && targets.iter().all(|target| target.count(place) == 0)
        };
        let idle: Vec<Node> = net.place_ids().filter(is_idle).map(Node::Place).collect();
        if idle.len() > MOST_IDLE && !net.transitions().is_empty() { idle } else { Vec::new() }
    }

    pub(in crate::state) fn index(&self) -> NodeIndex<'_> {
        let net = &self.drawn;
        NodeIndex {
            places: net.place_ids().map(|id| (net.place(id).id.as_str(), id)).collect(),
            transitions: net
                .transition_ids()
                .map(|id| (net.transition(id).name.id.as_str(), id))
                .collect(),
        }
    }
}

/// Finds the nodes of a net by their ids, which outlive any change in numbering.
pub struct NodeIndex<'a> {
    pub places: HashMap<&'a str, PlaceId>,
    pub transitions: HashMap<&'a str, TransitionId>,
}

impl NodeIndex<'_> {
    /// The node with the kind and the id that `node` has in another net.
    pub fn counterpart(&self, other: &Net, node: Node) -> Option<Node> {
        let id = node.name(other).id.as_str();
        match node {
            Node::Place(_) => self.places.get(id).copied().map(Node::Place),
            Node::Transition(_) => self.transitions.get(id).copied().map(Node::Transition),
        }
    }
}
