//! What the context menu offers for the pick.

use super::Board;
use crate::state::canvas::{CanvasAction, Popup, Selection};
use crate::state::document::{ArcKey, Edit};
use petricover::internal::net::{Adjustment, ArcKind, Initial, Node, Point, SpecialArc};
use std::collections::BTreeSet;

pub enum MenuCommand {
    Act(CanvasAction),
    Cut,
    Copy,
    Paste(Point),
}

pub struct MenuItem {
    pub name: String,
    /// The key that does the same, if any.
    pub key: &'static str,
    pub command: MenuCommand,
}

impl Board {
    /// What an input arc can be, by name, with the edit that makes it so unless it is that already.
    /// It can move tokens to each output of its transition.
    pub fn kinds_of(&self, arc: ArcKey) -> Vec<(String, Option<Edit>)> {
        let Some(net) = self.input.current().filter(|_| arc.is_input).map(|model| &model.drawn)
        else {
            return Vec::new();
        };
        let (place, transition) = (arc.place, net.transition(arc.transition));
        let mut kinds = vec![
            ("an ordinary arc".into(), ArcKind::Ordinary, None),
            (
                "an inhibitor".into(),
                ArcKind::Inhibitor,
                Some(SpecialArc::Inhibitor(place, arc.weight(net))),
            ),
            ("a reset".into(), ArcKind::Reset, Some(SpecialArc::Reset(place))),
        ];
        let outputs =
            transition.arcs(arc.transition).filter(|it| !it.is_input && it.place != place);
        for to in outputs.map(|it| it.place).collect::<BTreeSet<_>>() {
            let name = format!("a move to {}", net.place(to).shown());
            kinds.push((name, ArcKind::Move, Some(SpecialArc::Move(place, to))));
        }
        let is_so = |kind, new: Option<SpecialArc>| {
            kind == arc.kind && new.is_none_or(|it| transition.special().contains(&it))
        };
        kinds
            .into_iter()
            .map(|(name, kind, new)| (name, (!is_so(kind, new)).then_some(Edit::Recast(arc, new))))
            .collect()
    }

    pub fn menu(&self) -> Vec<MenuItem> {
        let (Some(Popup::Menu(at)), Some(model)) = (self.canvas.popup, self.input.current()) else {
            return Vec::new();
        };
        let mut items = Vec::new();
        let mut offer =
            |name: &str, key, command| items.push(MenuItem { name: name.into(), key, command });
        let draw = |edit| MenuCommand::Act(CanvasAction::Draw(edit));
        let open = |popup| MenuCommand::Act(CanvasAction::Open(Some(popup)));
        if let Some(node) = self.selection.only_node() {
            offer("Rename", "F2", open(Popup::Name(node)));
            if model.document.adjustments.labels.contains_key(&node) {
                offer("Put the name back", "", draw(Edit::Adjust(Adjustment::Label(node, None))));
            }
        }
        if let Some(Node::Place(place)) = self.selection.only_node() {
            let start = model.system().start(place);
            let with = |tokens| draw(Edit::Start(place, Initial { tokens, ..start }));
            offer("Add a token", "", with(start.tokens.saturating_add(1)));
            if start.tokens > 0 {
                offer("Remove a token", "", with(start.tokens - 1));
            }
            if !start.at_least && model.document.system.net.capacity(place).is_none() {
                offer("Give it a capacity", "", draw(Edit::Capacity(place, start.tokens.max(1))));
            }
        }
        if let Some(lane) = self.selection.as_lane() {
            offer("Make them a lane", "", draw(lane));
        }
        match self.selection {
            Selection::Nodes(_) => {
                offer("Cut", "Ctrl+X", MenuCommand::Cut);
                offer("Copy", "Ctrl+C", MenuCommand::Copy);
                offer("Duplicate", "Ctrl+D", MenuCommand::Act(CanvasAction::Duplicate));
            }
            Selection::Arc(arc) => {
                if arc.kind.has_weight() {
                    offer("Set the weight", "F2", open(Popup::Weight(arc)));
                }
                if arc.kind == ArcKind::Ordinary {
                    offer("Reverse", "", draw(Edit::Reverse(arc)));
                }
                for (kind, edit) in
                    self.kinds_of(arc).into_iter().filter_map(|it| Some((it.0, it.1?)))
                {
                    offer(&format!("Make it {kind}"), "", draw(edit));
                }
                if model.document.adjustments.bends.contains_key(&arc.line()) {
                    offer("Straighten", "", draw(Edit::Adjust(Adjustment::Bend(arc, Vec::new()))));
                }
            }
            _ => {
                offer("Add a place", "", draw(Edit::Add { is_place: true, at, from: None }));
                offer("Add a transition", "", draw(Edit::Add { is_place: false, at, from: None }));
                offer("Paste", "Ctrl+V", MenuCommand::Paste(at));
                offer("Select all", "Ctrl+A", MenuCommand::Act(CanvasAction::PickAll));
                offer("Lay out", "", MenuCommand::Act(CanvasAction::Arrange));
                if model.has_lanes() {
                    offer("Lay out by lanes", "", MenuCommand::Act(CanvasAction::ArrangeByLanes));
                }
            }
        }
        if let Some(deletion) = self.selection.deletion() {
            offer("Delete", "Del", draw(deletion));
        }
        items
    }
}
