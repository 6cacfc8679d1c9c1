//! The keys that work anywhere on the page.

use crate::browser::host;
use crate::state::{
    Action, CanvasAction, Dialog, Edit, InputAction, Mode, ShellAction, State, Tool,
};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent};

pub fn is_within(event: &Event, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.closest(selector).is_ok_and(|found| found.is_some()))
}

pub fn is_typing(event: &Event) -> bool {
    is_within(event, "input:not([type=checkbox], [type=range]), select, .cm-editor, dialog")
}

pub fn action(state: &State, event: &KeyboardEvent) -> Option<Action> {
    let key = event.key().to_ascii_lowercase();
    // A clicker goes on even from the field of an answer.
    let is_clicker = state.shell.mode != Mode::Full && matches!(&*key, "pagedown" | "pageup");
    let action = if event.default_prevented() || event.alt_key() || state.shell.dialog.is_some() {
        None
    } else if event.ctrl_key() || event.meta_key() {
        match key.as_str() {
            _ if is_within(event, "input:not([type=checkbox], [type=range])") => None,
            "z" if !event.shift_key() => Some(Action::Input(InputAction::Undo)),
            "z" | "y" => Some(Action::Input(InputAction::Redo)),
            _ => None,
        }
    } else if is_typing(event) && !is_clicker
        || state.canvas.popup.is_some()
        || host::has_open_menu()
    {
        None
    } else {
        plain_key(state, &key, event)
    };
    if state.shell.mode == Mode::Embedded && is_for_host(state, &key, event, action.is_some()) {
        host::pass_key(event);
    }
    action.inspect(|_| event.prevent_default())
}

fn is_for_host(state: &State, key: &str, event: &KeyboardEvent, is_used: bool) -> bool {
    let is_for_control = match key {
        "pagedown" | "pageup" => false,
        "tab" | "enter" | "shift" => true,
        " " => is_within(event, "button, a, summary, input"),
        _ => is_typing(event) || is_within(event, "[type=range]"),
    };
    let is_plain =
        !(event.default_prevented() || event.alt_key() || event.ctrl_key() || event.meta_key());
    let is_free = !is_used && !is_for_control && is_plain && !state.awaits_step();
    state.shell.dialog.is_none() && !host::has_open_menu() && (key == "escape" || is_free)
}

fn plain_key(state: &State, key: &str, event: &KeyboardEvent) -> Option<Action> {
    let is_full = state.shell.mode == Mode::Full;
    let (is_on_slider, is_on_control) =
        (is_within(event, "[type=range]"), is_within(event, "button, a, summary, input"));
    Some(match key {
        "arrowright" if !is_on_slider => state.on_next()?,
        "arrowleft" if !is_on_slider => state.on_back()?,
        // What presentation clickers send.
        "pagedown" if !is_full => state.on_next()?,
        "pageup" if !is_full => state.on_back()?,
        "arrowdown" if !is_full && !is_on_slider => state.on_next()?,
        "arrowup" if !is_full && !is_on_slider => state.on_back()?,
        " " if !is_full && !is_on_control => state.on_next()?,
        "home" | "end" if !is_full => state.on_leap(key == "end")?,
        "escape" => state.on_escape()?,
        "v" => Action::Canvas(CanvasAction::UseTool(Tool::Select)),
        "f" => Action::Canvas(CanvasAction::UseTool(Tool::Fire)),
        _ if !is_full && !state.can_draw() => return None,
        "p" => Action::Canvas(CanvasAction::UseTool(Tool::Place)),
        "t" => Action::Canvas(CanvasAction::UseTool(Tool::Transition)),
        "a" => Action::Canvas(CanvasAction::UseTool(Tool::Arc)),
        "?" if is_full => Action::Shell(ShellAction::OpenDialog(Some(Dialog::Help))),
        "delete" | "backspace" if !state.selection.nodes().is_empty() => {
            Action::Canvas(CanvasAction::Draw(Edit::Delete(state.selection.nodes().clone())))
        }
        "delete" | "backspace" => {
            Action::Canvas(CanvasAction::Draw(Edit::Weigh(state.selection.arc()?, 0)))
        }
        _ => return None,
    })
}
