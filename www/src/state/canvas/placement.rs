//! A position for each node: kept from the net before, given by the text or a link, or found.

use super::{Canvas, Selection};
use crate::link::Shared;
use crate::state::document::{Model, Succession};
use petricover::internal::format::Format;
use petricover::internal::layout;
use petricover::internal::net::{Layout, Node};
use std::rc::Rc;

/// Up to this many nodes the page lays out sooner than a worker could answer.
const MOST_ARRANGED_IN_PAGE: usize = 12;
/// However small the net, an edit may replace so many nodes and leave it the same net.
const FEW_NODES: usize = 4;
/// The notation reads positions of eight digits.
const FURTHEST: i32 = 99_999_999;

/// Whether at least half of the nodes of `layout` stand where `other` has them.
fn agrees(layout: &Layout, other: &Layout) -> bool {
    2 * layout.iter().filter(|&(node, at)| other.get(node) == Some(at)).count() >= layout.len()
}

impl Canvas {
    /// Carries the picture and the pick over to a model that has just been read, by the nodes'
    /// names.
    pub(in crate::state) fn follow(&mut self, succession: &Succession, selection: &mut Selection) {
        let model = &*succession.model;
        let opens_folded = model.document.format != Format::Petri || model.is_large();
        self.is_folded = model.folded.is_some()
            && (self.is_folded || succession.before.is_none() && opens_folded);

        let before = succession.before.as_deref().filter(|it| !it.is_large() && !model.is_large());
        let index = before.map(|_| model.index());
        let successor = |node: Node| index.as_ref()?.counterpart(before?.net(), node);
        if let Selection::Nodes(nodes) = selection {
            *selection =
                Selection::of_nodes(nodes.iter().filter_map(|&it| successor(it)).collect());
        }
        let had_lanes = before.is_some_and(|before| self.shows_lanes(before));
        let kept: Layout =
            self.layout.iter().filter_map(|(&node, &at)| Some((successor(node)?, at))).collect();
        self.place(before, model, kept.clone());
        if let Some(layout) = &succession.restored {
            self.layout = Rc::clone(layout);
        }
        self.keeps_lanes = had_lanes && !self.layout.is_empty() && agrees(&self.layout, &kept);
    }

    /// Lanes are drawn where the text names them, or the nodes stand much as lanes would put them.
    pub fn shows_lanes(&self, model: &Model) -> bool {
        let is_named = !model.is_large() && model.document.has_lane_lines();
        let stands_as = |other: Option<&Layout>| other.is_some_and(|it| agrees(&self.layout, it));
        // A ring is asked about first, or each move of its slider would wait for a layout in lanes.
        is_named
            || (self.keeps_lanes && model.has_lanes())
            || (!stands_as(model.ring_layout()) && stands_as(model.lane_layout()))
    }

    /// `known` has the positions of the nodes that `before` had too.
    fn place(&mut self, before: Option<&Model>, model: &Model, mut known: Layout) {
        let old_size = before.map_or(0, Model::size);
        let size = old_size.max(model.size());
        // Where over a quarter of the nodes differ, the old positions would only be in the way.
        let is_another_net = 4 * known.len() < 3 * size && size - known.len() > FEW_NODES;
        if is_another_net {
            known.clear();
        }
        if before.is_none() || is_another_net {
            self.refit();
        }
        self.is_layout_automatic &=
            known.len() == model.size() && before.is_some_and(|before| before.net() == model.net());
        if !model.is_large() {
            known.extend(&model.document.layout);
        }
        if let Some(own) = model.family_layout() {
            if old_size != model.size() {
                self.refit();
            }
            known = own;
            known.extend(&model.document.layout);
        }
        self.layout = Rc::new(known);
    }

    /// Takes the positions that a link holds beside its text.
    pub(in crate::state) fn restore(&mut self, model: &Model, shared: &Shared) {
        if model.is_large() || (shared.places.is_empty() && shared.transitions.is_empty()) {
            return;
        }
        let index = model.index();
        let places = shared
            .places
            .iter()
            .filter_map(|(id, at)| Some((Node::Place(*index.places.get(id.as_str())?), at)));
        let transitions = shared.transitions.iter().filter_map(|(id, at)| {
            Some((Node::Transition(*index.transitions.get(id.as_str())?), at))
        });
        for (node, at) in places.chain(transitions) {
            let at = at.map(|value| value.clamp(-FURTHEST, FURTHEST));
            Rc::make_mut(&mut self.layout).insert(node, at);
        }
    }

    /// Writes down the positions that neither the text nor the automatic layout would give.
    pub(in crate::state) fn share(&self, model: &Model, shared: &mut Shared) {
        for (&node, &at) in self.layout.iter() {
            if self.is_layout_automatic || model.document.layout.contains_key(&node) {
                continue;
            }
            let positions = match node {
                Node::Place(_) => &mut shared.places,
                Node::Transition(_) => &mut shared.transitions,
            };
            positions.insert(node.name(model.net()).id.clone(), at);
        }
    }

    /// Places the nodes that still have no position, or leaves that to a worker.
    pub(in crate::state) fn complete_layout(&mut self, model: &Model) {
        let is_unplaced = self.layout.is_empty();
        self.is_layout_automatic |= is_unplaced;
        let is_automatic = self.is_layout_automatic && !model.is_large();
        self.idle = Rc::new(if is_automatic { model.idle_places() } else { Vec::new() });
        if is_unplaced && let Some(by_lanes) = model.lane_layout() {
            self.layout = Rc::new(by_lanes.clone());
        }
        self.is_arranging =
            self.layout.is_empty() && model.size() > MOST_ARRANGED_IN_PAGE && !model.is_large();
        if !self.is_arranging && !model.is_large() && self.layout.len() < model.size() {
            self.layout = Rc::new(layout::complete(&model.drawn, &self.layout));
        }
    }

    /// Takes positions that the user chose and that the text cannot hold.
    pub(in crate::state) fn move_nodes(&mut self, moved: &Layout) {
        self.keeps_lanes &= 2 * moved.len() <= self.layout.len();
        let mut layout = Layout::clone(&self.layout);
        layout.extend(moved);
        self.layout = Rc::new(layout);
        self.is_layout_automatic = false;
    }
}
