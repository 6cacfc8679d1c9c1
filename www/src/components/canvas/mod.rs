//! The drawing of the net, with its tools.

mod clipboard;
mod family;
mod game_bar;
mod inspector;
mod keys;
mod menu_call;
mod popups;
mod shapes;
mod surface;
mod viewport;

use super::term::prose;
use crate::browser::host;
use crate::components::widgets::{button, flag, sign_button};
use crate::components::wiring::Wired;
use crate::state::{Board, CanvasAction, InputAction, Mode, ShownMarking, Tool};
use petricover::internal::report::words;
use yew::prelude::*;

const ARC_HINT: &str =
    "Drag from a node to another, or to empty space. Or press Enter on one, then on the other.";

const AT_START: &str = "Showing the initial marking. Click a node or an arc to edit it.";
const WITH_TRIGGERS: &str = "Click a ▶ to fire a transition, or a node or an arc to edit it.";

const TOOLS: [(Tool, &str, &str); 5] = [
    (Tool::Select, "Select", "V"),
    (Tool::Place, "Place", "P"),
    (Tool::Transition, "Transition", "T"),
    (Tool::Arc, "Arc", "A"),
    (Tool::Fire, "Fire", "F"),
];

fn hint(board: &Board) -> String {
    let Some(model) = &board.input.model else {
        return if board.input.is_reading() {
            "Reading…"
        } else {
            "The net is drawn here once its text can be read."
        }
        .into();
    };
    let net = model.net();
    match (board.canvas.tool, &board.overlay.shown) {
        _ if board.canvas.is_arranging && !board.canvas.is_folded => "Laying out…".into(),
        _ if board.input.shows_error() => "This is the last picture before the error.".into(),
        _ if board.canvas.is_folded => {
            "Each node stands for a family, with its tokens in all. Click one to unfold.".into()
        }
        _ if model.is_large() => format!(
            "{} and {}: only the neighbourhood of the selection is drawn.",
            words::count(net.places().len(), "place"),
            words::count(net.transitions().len(), "transition")
        ),
        _ if board.overlay.spotted_marking().is_some() => {
            "Showing a marking of the exercise.".into()
        }
        (Tool::Place, _) => "Click the canvas, or press Enter on it, to add a place.".into(),
        (Tool::Transition, _) => {
            "Click the canvas, or press Enter on it, to add a transition.".into()
        }
        (Tool::Arc, _) => ARC_HINT.into(),
        (_, Some(ShownMarking::Node(_))) => {
            "Showing the marking of what is selected, not the start.".into()
        }
        (_, Some(ShownMarking::Element { spelled, .. })) => {
            format!("Showing {spelled}, not the initial marking.")
        }
        _ => AT_START.into(),
    }
}

/// When nodes come or go, the focus would stay with whichever node takes another's place.
#[hook]
fn use_focus_on_pick(board: &Wired<Board>) {
    let last_net = use_mut_ref(|| None);
    let net = board.input.model.as_ref().map(|model| (board.input.opened, model.size()));
    use_effect_with(net, move |net| {
        let opened = net.map(|(opened, _)| opened);
        if last_net.replace(opened) == opened && opened.is_some() {
            host::focus_pick();
        }
    });
}

/// Whether the hint only says which marking is shown, and can go where room is short.
fn is_routine(board: &Board) -> bool {
    let is_drawn = board.input.current().is_some_and(|model| !model.is_large());
    is_drawn
        && !board.canvas.is_folded
        && board.canvas.tool == Tool::Select
        && !board.canvas.is_arranging
}

#[derive(PartialEq, Properties)]
pub struct NetPanelProps {
    pub board: Wired<Board>,
    pub has_dialog: bool,
}

#[component]
pub fn NetPanel(NetPanelProps { board, has_dialog }: &NetPanelProps) -> Html {
    clipboard::use_clipboard(board, *has_dialog);
    use_focus_on_pick(board);
    let can_edit = board.can_draw;
    let tool = |(tool, name, key): (Tool, &'static str, &'static str)| {
        (can_edit || !tool.edits()).then(|| {
            html! {
                <button
                    type="button"
                    aria-pressed={flag(tool == board.canvas.tool)}
                    aria-keyshortcuts={key}
                    onclick={board.on(move || CanvasAction::UseTool(tool))}
                >
                    { name }
                    <kbd aria-hidden="true">{ key }</kbd>
                </button>
            }
        })
    };
    let is_inspecting = can_edit && board.input.current().is_some() && board.selection.is_pick();
    let hint = hint(board);
    let hint_class = if is_routine(board) { "note routine" } else { "note" };
    html! {
        <section class="net-panel" aria-label="Net">
            <div class="toolbar">
                <div class="tools" role="group" aria-label="Tools">
                    { for TOOLS.into_iter().filter_map(tool) }
                </div>
                if (board.screen.mode == Mode::Full || can_edit) && !board.is_untouched {
                    <div class="buttons">
                        { sign_button(
                            "↶",
                            "Undo",
                            board.input.history.can_undo(),
                            board.on(|| InputAction::Undo),
                        ) }
                        { sign_button(
                            "↷",
                            "Redo",
                            board.input.history.can_redo(),
                            board.on(|| InputAction::Redo),
                        ) }
                        { button(
                            "quiet wide-only",
                            "Lay out",
                            can_edit && board.input.current().is_some(),
                            board.on(|| CanvasAction::Arrange),
                        ) }
                        if board.input.current().is_some_and(|model| model.has_lanes()) {
                            { button(
                                "quiet wide-only by-lanes",
                                "By lanes",
                                can_edit,
                                board.on(|| CanvasAction::ArrangeByLanes),
                            ) }
                        }
                    </div>
                }
            </div>
            { family::bar(board).unwrap_or_default() }
            { family::surface(board) }
            <div class="canvas-foot">
                if board.canvas.waiting.is_some() {
                    { family::offer(&board.dispatch) }
                } else if board.canvas.game.is_some() {
                    <game_bar::GameBar ..board.clone() />
                } else if is_inspecting {
                    <inspector::Inspector ..board.clone() />
                } else if let idle @ 1.. = board.canvas.idle.len() {
                    <p class="note">
                        { format!("{idle} empty places have no arcs, and are not drawn. ") }
                        { button("link", "Show them", true, board.on(|| CanvasAction::ShowIdle)) }
                    </p>
                } else if hint == AT_START && is_routine(board) {
                    // Only the drawing knows whether it has room for a ▶, so the styles choose.
                    { prose("note routine with-triggers", WITH_TRIGGERS) }
                    { prose("note routine without-triggers", AT_START) }
                } else {
                    { prose(hint_class, &hint) }
                }
            </div>
        </section>
    }
}
