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

use super::store::{Store, button, flag, sign_button};
use super::term::prose;
use crate::browser::host;
use crate::state::{CanvasAction, InputAction, Mode, State, Tool};
use petricover::internal::report::words;
use yew::prelude::*;

const ARC_HINT: &str =
    "Drag from a node to another, or to empty space. Or press Enter on one, then on the other.";

const TOOLS: [(Tool, &str, &str); 5] = [
    (Tool::Select, "Select", "V"),
    (Tool::Place, "Place", "P"),
    (Tool::Transition, "Transition", "T"),
    (Tool::Arc, "Arc", "A"),
    (Tool::Fire, "Fire", "F"),
];

fn hint(state: &State) -> String {
    let Some(model) = &state.input.model else {
        return if state.input.is_reading() {
            "Reading…"
        } else {
            "The net is drawn here once its text can be read."
        }
        .into();
    };
    let net = model.net();
    match (state.canvas.tool, state.selected_on_net()) {
        _ if state.canvas.is_arranging && !state.canvas.is_folded => "Laying out…".into(),
        _ if state.input.shows_error() => "This is the last picture before the error.".into(),
        _ if state.canvas.is_folded => {
            "Each node stands for a family, with its tokens in all. Click one to unfold.".into()
        }
        _ if model.is_large() => format!(
            "{} and {}: only the neighbourhood of the selection is drawn.",
            words::count(net.places().len(), "place"),
            words::count(net.transitions().len(), "transition")
        ),
        _ if state.spotted_marking().is_some() => "Showing a marking of the exercise.".into(),
        (Tool::Place, _) => "Click the canvas, or press Enter on it, to add a place.".into(),
        (Tool::Transition, _) => {
            "Click the canvas, or press Enter on it, to add a transition.".into()
        }
        (Tool::Arc, _) => ARC_HINT.into(),
        _ if state.node_on_net().is_some() => {
            "Showing the node that is selected in the graph.".into()
        }
        (_, Some(selected)) => {
            format!("Showing {}, not the initial marking.", state.spell(&selected.marking))
        }
        _ => "Showing the initial marking. Click a node or an arc to edit it.".into(),
    }
}

/// When nodes come or go, the focus would stay with whichever node takes another's place.
#[hook]
fn use_focus_on_pick(store: &Store) {
    let last_net = use_mut_ref(|| None);
    let net = store.input.model.as_ref().map(|model| (store.input.opened, model.size()));
    use_effect_with(net, move |net| {
        let opened = net.map(|(opened, _)| opened);
        if last_net.replace(opened) == opened && opened.is_some() {
            host::focus_pick();
        }
    });
}

/// Whether the hint only says which marking is shown, and can go where room is short.
fn is_routine(state: &State) -> bool {
    let is_drawn = state.current().is_some_and(|model| !model.is_large());
    is_drawn
        && !state.canvas.is_folded
        && state.canvas.tool == Tool::Select
        && !state.canvas.is_arranging
}

#[component]
pub fn NetPanel(store: &Store) -> Html {
    clipboard::use_clipboard(store);
    use_focus_on_pick(store);
    let can_edit = store.can_draw();
    let tool = |(tool, name, key): (Tool, &'static str, &'static str)| {
        (can_edit || !tool.edits()).then(|| {
            html! {
                <button
                    type="button"
                    aria-pressed={flag(tool == store.canvas.tool)}
                    aria-keyshortcuts={key}
                    onclick={store.on(move || CanvasAction::UseTool(tool))}
                >
                    { name }
                    <kbd aria-hidden="true">{ key }</kbd>
                </button>
            }
        })
    };
    let is_inspecting = can_edit && store.current().is_some() && store.selection.is_pick();
    let hint = hint(store);
    let hint_class = if is_routine(store) { "note routine" } else { "note" };
    html! {
        <section class="net-panel" aria-label="Net">
            <div class="toolbar">
                <div class="tools" role="group" aria-label="Tools">
                    { for TOOLS.into_iter().filter_map(tool) }
                </div>
                if (store.shell.mode == Mode::Full || can_edit) && !store.is_untouched() {
                    <div class="buttons">
                        { sign_button(
                            "↶",
                            "Undo",
                            store.input.history.can_undo(),
                            store.on(|| InputAction::Undo),
                        ) }
                        { sign_button(
                            "↷",
                            "Redo",
                            store.input.history.can_redo(),
                            store.on(|| InputAction::Redo),
                        ) }
                        { button(
                            "quiet wide-only",
                            "Lay out",
                            can_edit && store.current().is_some(),
                            store.on(|| CanvasAction::Arrange),
                        ) }
                    </div>
                }
            </div>
            { family::bar(store) }
            { family::surface(store) }
            <div class="canvas-foot">
                if store.canvas.waiting.is_some() {
                    { family::offer(&store.dispatch) }
                } else if let (Some(game), Some(model)) = (&store.canvas.game, &store.input.model) {
                    { game_bar::game_bar(game, model, &store.dispatch) }
                } else if is_inspecting {
                    <inspector::Inspector ..store.clone() />
                } else if let idle @ 1.. = store.canvas.idle.len() {
                    <p class="note">
                        { format!("{idle} empty places have no arcs, and are not drawn. ") }
                        { button("link", "Show them", true, store.on(|| CanvasAction::ShowIdle)) }
                    </p>
                } else {
                    { prose(hint_class, &hint) }
                }
            </div>
        </section>
    }
}
