//! The small ▶ on each transition that can fire, by which it fires while Select is in hand.

use super::{CanvasContext, Vector, distance};
use petricover::internal::layout::{Area, plus, vector};
use petricover::internal::net::{Node, TransitionId};

/// In em of the names, so that it keeps its size on the screen as they do.
const RADIUS: f64 = 0.62;
const CORNERS: [Vector; 4] = [[1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

impl CanvasContext<'_> {
    /// Each sits on a corner of its transition, off the names, and leaves the middle for a pick.
    pub fn triggers(&self) -> Vec<(TransitionId, Area)> {
        let (ready, radius) = (self.board.ready(), RADIUS * self.scene.lettering.size());
        let is_clear =
            |spot: &Area| self.scene.nodes.iter().all(|it| !it.label.area.overlaps(*spot));
        let mut triggers = Vec::new();
        for shape in &self.scene.nodes {
            let Node::Transition(id) = shape.node else { continue };
            let [across, down] = shape.silhouette.half();
            if ready.contains(&id) && radius < down {
                let spots = CORNERS.map(|[x, y]| {
                    let offset = [x * (across + radius / 4.0), y * (down + radius / 4.0)];
                    Area::square(plus(vector(shape.at), offset), radius)
                });
                triggers.push((id, spots.into_iter().find(is_clear).unwrap_or(spots[0])));
            }
        }
        triggers
    }

    pub(super) fn trigger_at(&self, at: Vector) -> Option<TransitionId> {
        let is_hit = |(_, area): &(_, Area)| distance(area.centre, at) <= area.half[0];
        self.triggers().into_iter().find(is_hit).map(|(id, _)| id)
    }
}
