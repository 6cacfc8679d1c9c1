//! What a double-click or a call for the menu is aimed at, and where its popup opens.

use super::{CanvasContext, Vector};
use crate::state::{ArcKey, CanvasAction, Popup};
use petricover::internal::layout::point;
use petricover::internal::net::{Node, Point};

/// How far beside a node a click or a finger still means it.
const SLACK: f64 = 6.0;

enum Aim {
    Node(Node),
    Arc(ArcKey),
}

impl CanvasContext<'_> {
    fn aim(&self, at: Vector) -> Option<Aim> {
        let node = self.scene.node_at(at, SLACK).or_else(|| self.scene.label_at(at));
        node.map(Aim::Node).or_else(|| self.scene.arc_at(at).map(Aim::Arc))
    }

    pub fn double_click(&self, at: Vector) -> Vec<CanvasAction> {
        let (pick, popup) = match self.aim(at).filter(|_| self.can_edit) {
            Some(Aim::Node(node)) => (CanvasAction::Pick([node].into()), Popup::Name(node)),
            Some(Aim::Arc(arc)) => (CanvasAction::PickArc(arc), Popup::Weight(arc)),
            None => return Vec::new(),
        };
        vec![pick, CanvasAction::Open(Some(popup))]
    }

    /// A menu on one of several picked nodes is about them all.
    pub fn call_menu(&self, at: Vector) -> Vec<CanvasAction> {
        let picked = self.board.selection.nodes();
        let pick = match self.aim(at) {
            _ if !self.can_edit => return Vec::new(),
            Some(Aim::Node(node)) if picked.contains(&node) => CanvasAction::Pick(picked.clone()),
            Some(Aim::Node(node)) => CanvasAction::Pick([node].into()),
            Some(Aim::Arc(arc)) => CanvasAction::PickArc(arc),
            None => CanvasAction::Pick(Default::default()),
        };
        vec![pick, CanvasAction::Open(Some(Popup::Menu(self.snapped(at))))]
    }

    /// The point of the net at which a popup stands.
    pub fn anchor(&self, popup: Popup) -> Option<Point> {
        match popup {
            Popup::Name(node) => {
                let shape = self.scene.nodes.iter().find(|shape| shape.node == node)?;
                Some(point(shape.label.area.centre))
            }
            Popup::Weight(arc) => {
                let shape = self.scene.arcs.iter().find(|shape| shape.key == arc)?;
                Some(point(shape.weight.as_ref().map_or(shape.route.at(0.5), |w| w.area.centre)))
            }
            Popup::Menu(at) => Some(at),
        }
    }
}
