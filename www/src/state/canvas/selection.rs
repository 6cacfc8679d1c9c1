//! The one thing that the user has singled out, on the canvas or in a view.

use crate::state::document::{ArcKey, Edit};
use petricover::internal::net::{Marking, Node, PlaceId};
use petricover::internal::search::MarkingId;
use petricover::internal::search::prefix::EventId;
use std::collections::BTreeSet;

/// A pick on the canvas excludes an element of the search: the fields of a pick edit the initial
/// marking, so the net must show that one.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    /// At least one.
    Nodes(BTreeSet<Node>),
    Arc(ArcKey),
    Element(Marking),
    /// A node of the graph, by its number.
    Vertex(MarkingId),
    /// An event of the prefix.
    Event(EventId),
}

impl Selection {
    pub(in crate::state) fn of_nodes(nodes: BTreeSet<Node>) -> Self {
        if nodes.is_empty() { Self::Nothing } else { Self::Nodes(nodes) }
    }

    pub fn nodes(&self) -> &BTreeSet<Node> {
        static NONE: BTreeSet<Node> = BTreeSet::new();
        if let Self::Nodes(nodes) = self { nodes } else { &NONE }
    }

    pub fn arc(&self) -> Option<ArcKey> {
        if let Self::Arc(arc) = self { Some(*arc) } else { None }
    }

    pub fn element(&self) -> Option<&Marking> {
        if let Self::Element(marking) = self { Some(marking) } else { None }
    }

    /// The picked node, if there is just one.
    pub fn only_node(&self) -> Option<Node> {
        self.nodes().first().copied().filter(|_| self.nodes().len() == 1)
    }

    /// The edit that removes what is picked.
    pub fn deletion(&self) -> Option<Edit> {
        match self {
            Self::Nodes(nodes) => Some(Edit::Delete(nodes.clone())),
            Self::Arc(arc) => Some(Edit::Weigh(*arc, 0)),
            _ => None,
        }
    }

    /// The edit that makes a lane of the pick. Its transitions follow from its places.
    pub fn as_lane(&self) -> Option<Edit> {
        let place = |node: &Node| if let Node::Place(place) = *node { Some(place) } else { None };
        let places: BTreeSet<PlaceId> = self.nodes().iter().filter_map(place).collect();
        (places.len() > 1).then_some(Edit::Lane(places))
    }

    /// Drops what was singled out in a view. A pick on the canvas stays.
    pub(in crate::state) fn keep_only_pick(&mut self) {
        if !self.is_pick() {
            *self = Self::Nothing;
        }
    }

    /// Whether it is a part of the drawing.
    pub fn is_pick(&self) -> bool {
        matches!(self, Self::Nodes(_) | Self::Arc(_))
    }
}
