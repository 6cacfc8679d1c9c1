//! The keys that work anywhere on the page.

use crate::state::{Action, Dialog, Edit, Mode, State, Tool};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent};

fn is_within(event: &Event, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.closest(selector).is_ok_and(|found| found.is_some()))
}

pub fn is_typing(event: &Event) -> bool {
    is_within(event, "input:not([type=checkbox], [type=range]), select, .cm-editor, dialog")
}

pub fn action(state: &State, event: &KeyboardEvent) -> Option<Action> {
    let key = event.key().to_lowercase();
    let action = if event.default_prevented() || event.alt_key() || state.dialog.is_some() {
        None
    } else if event.ctrl_key() || event.meta_key() {
        match key.as_str() {
            _ if is_within(event, "input:not([type=checkbox], [type=range])") => None,
            "z" if !event.shift_key() => Some(Action::Undo),
            "z" | "y" => Some(Action::Redo),
            _ => None,
        }
    } else if is_typing(event) {
        None
    } else {
        plain_key(state, &key, event)
    };
    action.inspect(|_| event.prevent_default())
}

fn plain_key(state: &State, key: &str, event: &KeyboardEvent) -> Option<Action> {
    let is_full = state.mode == Mode::Full;
    let (is_on_slider, is_on_control) =
        (is_within(event, "[type=range]"), is_within(event, "button, a, summary, input"));
    Some(match key {
        "arrowright" if !is_on_slider => Action::Step,
        "arrowleft" if !is_on_slider => Action::Back,
        // What presentation clickers send.
        "pagedown" | "arrowdown" if !is_full && !is_on_slider => Action::Step,
        "pageup" | "arrowup" if !is_full && !is_on_slider => Action::Back,
        " " if !is_full && !is_on_control => Action::Step,
        "home" if !is_full => Action::GoTo(0),
        "end" if !is_full => Action::Run,
        "escape" if state.mode == Mode::Presentation => Action::SetMode(Mode::Full),
        "escape" if !state.picked.is_empty() || state.picked_arc.is_some() => {
            Action::Pick(Default::default())
        }
        "escape" if state.tool != Tool::Select => Action::UseTool(Tool::Select),
        "escape" => Action::Select(None),
        "v" => Action::UseTool(Tool::Select),
        "f" => Action::UseTool(Tool::Fire),
        _ if !is_full => return None,
        "p" => Action::UseTool(Tool::Place),
        "t" => Action::UseTool(Tool::Transition),
        "a" => Action::UseTool(Tool::Arc),
        "?" => Action::OpenDialog(Some(Dialog::Help)),
        "delete" | "backspace" if !state.picked.is_empty() => {
            Action::Draw(Edit::Delete(state.picked.clone()))
        }
        "delete" | "backspace" => Action::Draw(Edit::Weigh(state.picked_arc?, 0)),
        _ => return None,
    })
}
