//! What a gesture is made on, and what a click on a node means there.

use super::{Scene, Vector};
use crate::state::{Action, ArcKey, Board, CanvasAction, Edit, GameAction, Tool};
use petricover::internal::net::{Node, Point};

pub const GRID: i32 = 20;

pub struct CanvasContext<'a> {
    pub board: &'a Board,
    pub scene: &'a Scene,
    pub can_edit: bool,
    pub snaps: bool,
}

impl CanvasContext<'_> {
    pub(super) fn snapped(&self, at: Vector) -> Point {
        let step = if self.snaps { GRID } else { 1 };
        at.map(|value| (value.clamp(-9e7, 9e7) / f64::from(step)).round() as i32 * step)
    }

    /// A click on `node`, or Enter on it.
    pub fn activate(&self, node: Node, extends_pick: bool) -> Option<Action> {
        let board = self.board;
        let only_picked = board
            .selection
            .nodes()
            .first()
            .filter(|_| board.selection.nodes().len() == 1 && board.canvas.tool == Tool::Arc);
        match (board.canvas.tool, node, only_picked.and_then(|&from| ArcKey::between(from, node))) {
            (Tool::Fire, Node::Transition(id), _) => {
                Some(Action::Canvas(CanvasAction::Game(GameAction::Fire(id))))
            }
            _ if !self.can_edit => None,
            (_, _, Some(arc)) => self.raise(arc),
            _ if extends_pick => Some(Action::Canvas(CanvasAction::Pick(
                board.selection.nodes().symmetric_difference(&[node].into()).copied().collect(),
            ))),
            _ => Some(Action::Canvas(CanvasAction::Pick([node].into()))),
        }
    }

    pub(super) fn raise(&self, arc: ArcKey) -> Option<Action> {
        Some(Action::Canvas(CanvasAction::Draw(Edit::Weigh(
            arc,
            arc.weight(self.board.input.model.as_ref()?.net()).saturating_add(1),
        ))))
    }
}
