//! Drawing by keyboard. Tab moves among the nodes.

use crate::browser::host;
use crate::drawing::{Camera, CanvasContext, GRID};
use crate::state::{Action, CanvasAction, Edit, Popup, Tool, leap};
use petricover::internal::layout::{CELL, free_spot};
use petricover::internal::net::Node;

/// Returns nothing if the key is not the canvas's; else the actions, and it may move the camera.
pub fn press(
    context: &CanvasContext,
    camera: &mut Camera,
    focused: Option<Node>,
    key: &str,
    has_shift: bool,
) -> Option<Vec<Action>> {
    let board = context.board;
    let direction = [
        ("ArrowLeft", [-1, 0]),
        ("ArrowRight", [1, 0]),
        ("ArrowUp", [0, -1]),
        ("ArrowDown", [0, 1]),
    ]
    .into_iter()
    .find(|d| d.0 == key);
    let is_adding = context.can_edit && matches!(board.canvas.tool, Tool::Place | Tool::Transition);
    let picked = board.selection.nodes();
    // The nodes that a key acts on: the focused one, with the pick if it is part of that.
    let subjects = match focused {
        Some(node) if !picked.contains(&node) => [node].into(),
        _ => picked.clone(),
    };
    let arc = board.selection.arc().filter(|_| focused.is_none());
    let field = focused.or(picked.first().copied()).map(Popup::Name).or(arc.map(Popup::Weight));
    let action = match (key, focused, direction) {
        ("Enter" | " ", _, _) if is_adding => {
            let beside = focused
                .or(board.selection.nodes().first().copied())
                .and_then(|node| board.canvas.layout.get(&node));
            let wanted = beside
                .map_or(camera.centre.map(|value| value as i32 / GRID * GRID), |at| {
                    [at[0] + CELL[0], at[1]]
                });
            Some(Action::Canvas(CanvasAction::Draw(Edit::Add {
                is_place: board.canvas.tool == Tool::Place,
                at: free_spot(wanted, &board.canvas.layout),
                from: None,
            })))
        }
        ("F2", _, _) if context.can_edit => Some(CanvasAction::Open(field).into()),
        ("ContextMenu" | "F10", _, _) if context.can_edit && (has_shift || key != "F10") => {
            let at = match field {
                Some(Popup::Name(node)) => board.canvas.layout.get(&node).copied(),
                _ => field.and_then(|field| context.anchor(field)),
            };
            let at = at.unwrap_or(camera.centre.map(|value| value as i32 / GRID * GRID));
            let pick = arc.map_or(CanvasAction::Pick(subjects), CanvasAction::PickArc);
            return Some(vec![pick.into(), CanvasAction::Open(Some(Popup::Menu(at))).into()]);
        }
        ("Enter" | " ", Some(node), _) => {
            if key != " " && board.canvas.tool == Tool::Select && context.can_edit {
                host::focus(".inspector input");
            }
            context.activate(node, has_shift)
        }
        ("Delete" | "Backspace", _, _) if context.can_edit && !subjects.is_empty() => {
            Some(CanvasAction::Draw(Edit::Delete(subjects)).into())
        }
        (_, _, Some((_, [x, y]))) if has_shift => {
            *camera = Camera {
                centre: camera.point_at([x, y].map(|sign| f64::from(sign) * 60.0)),
                ..*camera
            };
            None
        }
        (_, _, Some((_, [x, y]))) if context.can_edit && !subjects.is_empty() => {
            let layout = &board.canvas.layout;
            let moved = layout.iter().filter(|entry| subjects.contains(entry.0));
            let moved = moved.map(|(&node, at)| (node, [at[0] + x * GRID, at[1] + y * GRID]));
            Some(CanvasAction::Draw(Edit::Move(leap(&moved.collect(), layout, [x, y]))).into())
        }
        ("+" | "=" | "-", _, _) => {
            *camera = camera.zoomed(if key == "-" { 0.8 } else { 1.25 }, [0.0; 2]);
            None
        }
        _ => return None,
    };
    Some(action.into_iter().collect())
}
