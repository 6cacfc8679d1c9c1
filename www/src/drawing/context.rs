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
        let Board { canvas, selection, .. } = self.board;
        // With the Arc tool, the one node that is picked is where the arc starts.
        let from = selection.only_node().filter(|_| canvas.tool == Tool::Arc);
        let action = match (canvas.tool, node, from.and_then(|from| ArcKey::between(from, node))) {
            (Tool::Fire, Node::Transition(id), _) => CanvasAction::Game(GameAction::Fire(id)),
            (_, Node::Transition(id), _) if !self.can_edit && self.board.ready().contains(&id) => {
                CanvasAction::Fire(id)
            }
            _ if !self.can_edit => return None,
            (_, _, Some(arc)) => return self.raise(arc),
            _ if extends_pick => CanvasAction::Pick(
                selection.nodes().symmetric_difference(&[node].into()).copied().collect(),
            ),
            _ => CanvasAction::Pick([node].into()),
        };
        Some(action.into())
    }

    /// Draws an arc, or adds one to the weight of the arc that is there.
    pub(super) fn raise(&self, arc: ArcKey) -> Option<Action> {
        let weight = arc.weight(self.board.input.net()?).saturating_add(1);
        Some(CanvasAction::Draw(Edit::Weigh(arc, weight)).into())
    }
}
