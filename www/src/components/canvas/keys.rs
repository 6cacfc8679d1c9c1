//! Drawing by keyboard. Tab moves among the nodes.

use crate::browser::host;
use crate::drawing::{Camera, GRID, Setting};
use crate::state::{Action, CanvasAction, Edit, Tool};
use petricover::internal::layout::{CELL, free_spot};
use petricover::internal::net::Node;

/// Returns nothing if the key is not the canvas's; else the actions, and it may move the camera.
pub fn press(
    setting: &Setting,
    camera: &mut Camera,
    focused: Option<Node>,
    key: &str,
    has_shift: bool,
) -> Option<Vec<Action>> {
    let state = setting.state;
    let direction = [
        ("ArrowLeft", [-1, 0]),
        ("ArrowRight", [1, 0]),
        ("ArrowUp", [0, -1]),
        ("ArrowDown", [0, 1]),
    ]
    .into_iter()
    .find(|d| d.0 == key);
    let is_adding = setting.can_edit && matches!(state.canvas.tool, Tool::Place | Tool::Transition);
    let action = match (key, focused, direction) {
        ("Enter" | " ", _, _) if is_adding => {
            let beside = focused
                .or(state.selection.nodes().first().copied())
                .and_then(|node| state.canvas.layout.get(&node));
            let wanted = beside
                .map_or(camera.centre.map(|value| value as i32 / GRID * GRID), |at| {
                    [at[0] + CELL[0], at[1]]
                });
            Some(Action::Canvas(CanvasAction::Draw(Edit::Add {
                is_place: state.canvas.tool == Tool::Place,
                at: free_spot(wanted, &state.canvas.layout),
                from: None,
            })))
        }
        ("Enter" | " " | "F2", Some(node), _) => {
            if key != " " && state.canvas.tool == Tool::Select && setting.can_edit {
                host::focus(".inspector input");
            }
            setting.activate(node, has_shift)
        }
        ("Delete" | "Backspace", Some(node), _)
            if setting.can_edit && !state.selection.nodes().contains(&node) =>
        {
            Some(Action::Canvas(CanvasAction::Draw(Edit::Delete([node].into()))))
        }
        (_, _, Some((_, [x, y]))) if has_shift => {
            *camera = Camera {
                centre: camera.point_at([x, y].map(|sign| f64::from(sign) * 60.0)),
                ..*camera
            };
            None
        }
        (_, Some(node), Some((_, [x, y]))) if setting.can_edit => {
            let moves = |other: &Node| {
                *other == node
                    || (state.selection.nodes().contains(&node)
                        && state.selection.nodes().contains(other))
            };
            let moved = state
                .canvas
                .layout
                .iter()
                .filter(|entry| moves(entry.0))
                .map(|(&node, at)| (node, [at[0] + x * GRID, at[1] + y * GRID]));
            Some(Action::Canvas(CanvasAction::Draw(Edit::Move(moved.collect()))))
        }
        ("+" | "=" | "-", _, _) => {
            *camera = camera.zoomed(if key == "-" { 0.8 } else { 1.25 }, [0.0; 2]);
            None
        }
        _ => return None,
    };
    Some(action.into_iter().collect())
}
