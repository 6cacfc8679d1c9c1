//! What a press, a drag and a release mean with each tool. Mouse, pen and touch are alike.

use super::adjusting::Handle;
use super::context::CanvasContext;
use super::{Camera, Vector, distance};
use crate::state::{Action, ArcKey, CanvasAction, Edit, ShellAction, Tool};
use petricover::internal::net::{Adjustment, Layout, Node, Point};
use std::collections::BTreeSet;

/// A pointer that moves fewer pixels than this has clicked.
const CLICK_SLACK: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Drag {
    Pan,
    Move,
    Box,
    Arc(Node),
    Adjust(Handle),
}

#[derive(Clone, Copy)]
pub struct Gesture {
    pub drag: Drag,
    pub pressed: Option<Node>,
    /// Points of the net.
    pub from: Vector,
    pub to: Vector,
    pub has_moved: bool,
    pub extends_pick: bool,
    is_touch: bool,
}

impl Gesture {
    pub fn begin(
        context: &CanvasContext,
        at: Vector,
        wants_pan: bool,
        is_touch: bool,
        extends_pick: bool,
    ) -> Self {
        let pressed = context.scene.node_at(at, if is_touch { 12.0 } else { 3.0 });
        let drag = match (context.board.canvas.tool, pressed) {
            _ if wants_pan || !context.can_edit => Drag::Pan,
            (Tool::Select, Some(_)) => Drag::Move,
            (Tool::Select, None) => Handle::at(context, at).map_or(Drag::Box, Drag::Adjust),
            (_, Some(node)) => Drag::Arc(node),
            (_, None) => Drag::Pan,
        };
        Self { drag, pressed, from: at, to: at, has_moved: false, extends_pick, is_touch }
    }

    /// The same press, on a net that has changed under it.
    pub fn again(self, context: &CanvasContext) -> Self {
        Self::begin(context, self.from, false, self.is_touch, self.extends_pick)
    }

    /// Follows the pointer to `offset` pixels from the middle of the canvas.
    pub fn follow(&mut self, camera: &mut Camera, offset: Vector) {
        self.to = camera.point_at(offset);
        self.has_moved |= distance(self.from, self.to) * camera.zoom > CLICK_SLACK;
        if self.drag == Drag::Pan && self.has_moved {
            *camera = Camera::pinning(self.from, offset, camera.zoom);
        }
    }

    /// The nodes being dragged, where they are now.
    pub fn moved(&self, context: &CanvasContext) -> Option<Layout> {
        let board = context.board;
        let pressed = self.pressed.filter(|_| self.drag == Drag::Move && self.has_moved)?;
        let origin = *board.canvas.layout.get(&pressed)?;
        let lands = context
            .snapped([0, 1].map(|axis| f64::from(origin[axis]) + self.to[axis] - self.from[axis]));
        let moves = |node: &Node| {
            *node == pressed
                || (board.selection.nodes().contains(&pressed)
                    && board.selection.nodes().contains(node))
        };
        let shifted = |at: &Point| [0, 1].map(|axis| at[axis] + lands[axis] - origin[axis]);
        Some(
            board
                .canvas
                .layout
                .iter()
                .filter(|entry| moves(entry.0))
                .map(|(&node, at)| (node, shifted(at)))
                .collect(),
        )
    }

    /// The arc being bent or the name being moved, as it is now.
    pub fn adjusted(&self, context: &CanvasContext) -> Option<Adjustment> {
        let Drag::Adjust(handle) = self.drag else { return None };
        handle.dragged(context, self.from, self.to).filter(|_| self.has_moved)
    }

    pub fn end(self, context: &CanvasContext) -> Option<Action> {
        let (board, scene) = (context.board, context.scene);
        let add = |is_place, from| {
            Some(Action::Canvas(CanvasAction::Draw(Edit::Add {
                is_place,
                at: context.snapped(self.to),
                from,
            })))
        };
        // A click on a name is one on its node, with any tool.
        let pressed = self.pressed.or_else(|| scene.label_at(self.from));
        match (self.has_moved, self.drag, pressed) {
            (false, _, Some(node)) => context.activate(node, self.extends_pick),
            _ if !context.can_edit => None,
            (false, _, None) if matches!(board.canvas.tool, Tool::Place | Tool::Transition) => {
                add(board.canvas.tool == Tool::Place, None)
            }
            (false, _, None) => Some(
                scene
                    .arc_at(self.to)
                    .map_or(Action::Canvas(CanvasAction::Pick(BTreeSet::new())), |arc| {
                        Action::Canvas(CanvasAction::PickArc(arc))
                    }),
            ),
            (true, Drag::Pan, _) => None,
            (true, Drag::Move, _) => self
                .moved(context)
                .map(|moved| Action::Canvas(CanvasAction::Draw(Edit::Move(moved)))),
            (true, Drag::Adjust(_), _) => {
                Some(CanvasAction::Draw(Edit::Adjust(self.adjusted(context)?)).into())
            }
            (true, Drag::Box, _) => {
                let is_inside = |at: &Point| {
                    (0..2).all(|axis| {
                        (f64::from(at[axis]) - self.from[axis])
                            * (f64::from(at[axis]) - self.to[axis])
                            <= 0.0
                    })
                };
                let inside = board
                    .canvas
                    .layout
                    .iter()
                    .filter(|entry| is_inside(entry.1))
                    .map(|entry| *entry.0);
                Some(Action::Canvas(CanvasAction::Pick(
                    inside
                        .chain(
                            board.selection.nodes().iter().copied().filter(|_| self.extends_pick),
                        )
                        .collect(),
                )))
            }
            (true, Drag::Arc(from), _) => match scene.node_at(self.to, 10.0) {
                None => add(!matches!(from, Node::Place(_)), Some(from)),
                Some(to) if to == from => None,
                Some(to) => match ArcKey::between(from, to) {
                    Some(arc) => context.raise(arc),
                    None => Some(Action::Shell(ShellAction::Notify(Some(
                        "An arc joins a place and a transition, never two of a kind.".into(),
                    )))),
                },
            },
        }
    }
}

/// A mouse button, a pen or a finger that is down.
pub struct Pointer {
    pub id: i32,
    /// In pixels.
    pub at: Vector,
}
