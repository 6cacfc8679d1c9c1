//! What a press, a drag and a release mean with each tool. Mouse, pen and touch are alike.

use super::adjusting::Handle;
use super::context::CanvasContext;
use super::{Camera, Vector, distance};
use crate::state::{Action, ArcKey, CanvasAction, Edit, ShellAction, Tool};
use petricover::internal::net::{Adjustment, Layout, Node, Point};
use std::collections::BTreeSet;

/// A pointer that moves fewer pixels than this has clicked.
const CLICK_SLACK: f64 = 5.0;
/// How far beside a node an arc may be dropped, in the net's units.
const ARC_SLACK: f64 = 10.0;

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
        let pressed = self.pressed.filter(|_| self.drag == Drag::Move && self.has_moved)?;
        let (layout, picked) = (&context.board.canvas.layout, context.board.selection.nodes());
        let origin = *layout.get(&pressed)?;
        let lands = context
            .snapped([0, 1].map(|axis| f64::from(origin[axis]) + self.to[axis] - self.from[axis]));
        // A picked node takes the rest of the pick along.
        let moves =
            |node: Node| node == pressed || (picked.contains(&pressed) && picked.contains(&node));
        let shifted = |at: Point| [0, 1].map(|axis| at[axis] + lands[axis] - origin[axis]);
        let moved = layout.iter().filter(|&(&node, _)| moves(node));
        Some(moved.map(|(&node, &at)| (node, shifted(at))).collect())
    }

    /// The arc being bent or the name being moved, as it is now.
    pub fn adjusted(&self, context: &CanvasContext) -> Option<Adjustment> {
        let Drag::Adjust(handle) = self.drag else { return None };
        handle.dragged(context, self.from, self.to).filter(|_| self.has_moved)
    }

    pub fn end(self, context: &CanvasContext) -> Option<Action> {
        if !self.has_moved {
            return self.click(context);
        }
        let action = match self.drag {
            _ if !context.can_edit => return None,
            Drag::Pan => return None,
            Drag::Arc(from) => return self.join(context, from),
            Drag::Move => CanvasAction::Draw(Edit::Move(self.moved(context)?)),
            Drag::Adjust(_) => CanvasAction::Draw(Edit::Adjust(self.adjusted(context)?)),
            Drag::Box => CanvasAction::Pick(self.boxed(context)),
        };
        Some(action.into())
    }

    fn click(self, context: &CanvasContext) -> Option<Action> {
        if let Some(transition) = context.trigger_at(self.from) {
            return Some(CanvasAction::Fire(transition).into());
        }
        // A click on a name is one on its node, with any tool.
        if let Some(node) = self.pressed.or_else(|| context.scene.label_at(self.from)) {
            return context.activate(node, self.extends_pick);
        }
        let action = match context.board.canvas.tool {
            _ if !context.can_edit => return None,
            tool @ (Tool::Place | Tool::Transition) => self.add(context, tool == Tool::Place, None),
            _ => match context.scene.arc_at(self.to) {
                Some(arc) => CanvasAction::PickArc(arc),
                None => CanvasAction::Pick(BTreeSet::new()),
            },
        };
        Some(action.into())
    }

    fn add(self, context: &CanvasContext, is_place: bool, from: Option<Node>) -> CanvasAction {
        CanvasAction::Draw(Edit::Add { is_place, at: context.snapped(self.to), from })
    }

    /// The pick that a box makes.
    fn boxed(self, context: &CanvasContext) -> BTreeSet<Node> {
        let is_inside = |at: Point| {
            (0..2).all(|axis| {
                let (from, to) = (self.from[axis], self.to[axis]);
                (from.min(to)..=from.max(to)).contains(&f64::from(at[axis]))
            })
        };
        let inside = context.board.canvas.layout.iter().filter(|&(_, &at)| is_inside(at));
        let mut nodes: BTreeSet<Node> = inside.map(|(&node, _)| node).collect();
        if self.extends_pick {
            nodes.extend(context.board.selection.nodes());
        }
        nodes
    }

    /// An arc that ends in empty space gets a new node of the other kind.
    fn join(self, context: &CanvasContext, from: Node) -> Option<Action> {
        let Some(to) = context.scene.node_at(self.to, ARC_SLACK) else {
            let is_place = matches!(from, Node::Transition(_));
            return Some(self.add(context, is_place, Some(from)).into());
        };
        match ArcKey::between(from, to) {
            Some(arc) => context.raise(arc),
            None if to == from => None,
            None => {
                let refusal = "An arc joins a place and a transition, never two of a kind.";
                Some(ShellAction::Notify(Some(refusal.into())).into())
            }
        }
    }
}

/// A mouse button, a pen or a finger that is down.
pub struct Pointer {
    pub id: i32,
    /// In pixels.
    pub at: Vector,
}
