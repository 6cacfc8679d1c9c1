//! The keys that work anywhere on the page.

use crate::browser::host;
use crate::state::{
    Action, Board, CanvasAction, Clicker, Dialog, InputAction, Mode, ShellAction, Tool,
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

pub fn action(
    clicker: &Clicker,
    board: &Board,
    has_dialog: bool,
    event: &KeyboardEvent,
) -> Option<Action> {
    let key = event.key().to_ascii_lowercase();
    // A clicker goes on even from the field of an answer.
    let is_clicker = clicker.mode != Mode::Full && matches!(&*key, "pagedown" | "pageup");
    let action = if event.default_prevented() || event.alt_key() || has_dialog {
        None
    } else if event.ctrl_key() || event.meta_key() {
        match key.as_str() {
            _ if is_within(event, "input:not([type=checkbox], [type=range])") => None,
            "z" if !event.shift_key() => Some(Action::Input(InputAction::Undo)),
            "z" | "y" => Some(Action::Input(InputAction::Redo)),
            _ => None,
        }
    } else if is_typing(event) && !is_clicker
        || board.canvas.popup.is_some()
        || host::has_open_menu()
    {
        None
    } else {
        plain_key(clicker, board, &key, event)
    };
    if clicker.mode == Mode::Embedded
        && !has_dialog
        && is_for_host(clicker, &key, event, action.is_some())
    {
        host::pass_key(event);
    }
    action.inspect(|_| event.prevent_default())
}

fn is_for_host(clicker: &Clicker, key: &str, event: &KeyboardEvent, is_used: bool) -> bool {
    let is_for_control = match key {
        "pagedown" | "pageup" => false,
        "tab" | "enter" | "shift" => true,
        " " => is_within(event, "button, a, summary, input"),
        _ => is_typing(event) || is_within(event, "[type=range]"),
    };
    let is_plain =
        !(event.default_prevented() || event.alt_key() || event.ctrl_key() || event.meta_key());
    let is_free = !is_used && !is_for_control && is_plain && !clicker.awaits_step();
    !host::has_open_menu() && (key == "escape" || is_free)
}

fn plain_key(clicker: &Clicker, board: &Board, key: &str, event: &KeyboardEvent) -> Option<Action> {
    let is_full = clicker.mode == Mode::Full;
    let is_on_slider = is_within(event, "[type=range]");
    let is_on_control = is_within(event, "button, a, summary, input");
    Some(match key {
        "arrowright" if !is_on_slider => clicker.on_next()?,
        "arrowleft" if !is_on_slider => clicker.on_back()?,
        // What presentation clickers send.
        "pagedown" if !is_full => clicker.on_next()?,
        "pageup" if !is_full => clicker.on_back()?,
        "arrowdown" if !is_full && !is_on_slider => clicker.on_next()?,
        "arrowup" if !is_full && !is_on_slider => clicker.on_back()?,
        " " if !is_full && !is_on_control => clicker.on_next()?,
        "home" | "end" if !is_full => clicker.on_leap(key == "end")?,
        "escape" => clicker.on_escape()?,
        "v" => Action::Canvas(CanvasAction::UseTool(Tool::Select)),
        "f" => Action::Canvas(CanvasAction::UseTool(Tool::Fire)),
        _ if !is_full && !board.can_draw => return None,
        "p" => Action::Canvas(CanvasAction::UseTool(Tool::Place)),
        "t" => Action::Canvas(CanvasAction::UseTool(Tool::Transition)),
        "a" => Action::Canvas(CanvasAction::UseTool(Tool::Arc)),
        "?" if is_full => Action::Shell(ShellAction::OpenDialog(Some(Dialog::Help))),
        "delete" | "backspace" => Action::Canvas(CanvasAction::Draw(board.selection.deletion()?)),
        _ => return None,
    })
}
