//! Bending an arc and moving a name with the pointer.

use super::{CanvasContext, Vector};
use petricover::internal::layout::{distance, gap_to_line, minus, plus, point, vector};
use petricover::internal::net::{Adjustment, ArcKey, Node};

/// A bend that is dropped this near to the straight line is gone.
const STRAIGHT_ENOUGH: f64 = 6.0;
/// Keeps offsets to the eight digits that the notation reads.
const FURTHEST: f64 = 9e7;

#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    Arc(ArcKey),
    /// With where the middle of the name was when it was taken.
    Label(Node, Vector),
}

impl Handle {
    pub fn at(context: &CanvasContext, at: Vector) -> Option<Self> {
        let (scene, named) = (context.scene, context.scene.label_at(at));
        match scene.nodes.iter().find(|shape| Some(shape.node) == named) {
            Some(shape) => Some(Self::Label(shape.node, shape.label.area.centre)),
            None => scene.arc_at(at).map(Self::Arc),
        }
    }

    /// What a drag from one point to another asks for. A name that is dropped on its node, and an
    /// arc that is pulled straight, are placed automatically again.
    pub fn dragged(self, context: &CanvasContext, from: Vector, to: Vector) -> Option<Adjustment> {
        let layout = &context.board.canvas.layout;
        let offset = |at, origin| point(minus(at, origin).map(|v| v.clamp(-FURTHEST, FURTHEST)));
        match self {
            Self::Label(node, centre) => {
                let offset = offset(plus(centre, minus(to, from)), vector(*layout.get(&node)?));
                let is_home = context.scene.node_at(to, 0.0) == Some(node);
                Some(Adjustment::Label(node, (!is_home).then_some(offset)))
            }
            Self::Arc(arc) => {
                let old = context.board.input.model.as_ref()?.document.adjustments.bends.get(&arc);
                let mut bends = old.cloned().unwrap_or_else(|| vec![[0, 0]]);
                let middle = vector(arc.middle(layout)?);
                let mut path = arc.ends().map(|end| vector(layout[&end])).to_vec();
                path.splice(1..1, bends.iter().map(|&bend| plus(middle, vector(bend))));
                let gap = |index: &usize| distance(path[index + 1], from) as u64;
                let held = (0..bends.len()).min_by_key(gap)?;
                if gap_to_line(to, [path[held], path[held + 2]]) < STRAIGHT_ENOUGH {
                    bends.remove(held);
                } else {
                    bends[held] = offset(to, middle);
                }
                Some(Adjustment::Bend(arc, bends))
            }
        }
    }
}
