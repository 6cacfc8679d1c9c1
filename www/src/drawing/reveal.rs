//! An edit leaves the camera alone, unless a new node would be out of view.

use super::{Camera, NODE_RADIUS, Scene, Vector};
use crate::state::Board;
use petricover::internal::net::{Net, Node, Point};

/// Room around a node that is brought into view, for its name.
const SURROUNDINGS: f64 = 3.0 * NODE_RADIUS;

fn shows(camera: Camera, size: Vector, at: Point, margin: f64) -> bool {
    let reach = |axis: usize| (f64::from(at[axis]) - camera.centre[axis]).abs() + margin;
    (0..2).all(|axis| reach(axis) * camera.zoom <= size[axis] / 2.0)
}

pub fn shows_all(camera: Camera, size: Vector, board: &Board) -> bool {
    board.canvas.layout.values().all(|&at| shows(camera, size, at, 0.0))
}

/// The camera after an edit that turned `old` into `board`, whose picture is `scene`.
pub fn after_edit(
    camera: Camera,
    size: Vector,
    scene: &Scene,
    board: &Board,
    old: &Board,
) -> Camera {
    let Some((model, old_model)) = board.input.model.as_ref().zip(old.input.model.as_ref()) else {
        return camera;
    };
    let (net, old_net): (&Net, &Net) = (model.net(), old_model.net());
    let is_new = |node: Node| {
        let name = node.name(net).shown();
        Node::all(old_net).all(|other| other.name(old_net).shown() != name)
    };
    let new: Vec<_> = scene.nodes.iter().filter(|shape| is_new(shape.node)).collect();
    // A node that the user has put at the edge must not move away from under the pointer.
    let margin = |node| if model.document.layout.contains_key(&node) { 0.0 } else { SURROUNDINGS };
    if new.iter().all(|shape| shows(camera, size, shape.at, margin(shape.node))) {
        return camera;
    }
    if shows_all(camera, size, old) {
        return Camera::fit(scene.bounds, size, camera.zoom);
    }
    // The user has zoomed in on a part, and keeps that scale if the new nodes fit it.
    let ends = |sign: f64, extreme: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| {
            let values = new.iter().map(|shape| f64::from(shape.at[axis]));
            values.reduce(extreme).unwrap_or_default() + sign * SURROUNDINGS
        })
    };
    Camera::fit([ends(-1.0, f64::min), ends(1.0, f64::max)], size, camera.zoom)
}
