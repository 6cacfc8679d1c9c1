//! Ctrl+A, C, X and D on nodes. They work wherever no text is being typed or selected.

use crate::browser::{host, window};
use crate::components::shortcuts::is_typing;
use crate::components::wiring::Wired;
use crate::state::{Action, Board, CanvasAction};
use gloo_events::{EventListener, EventListenerOptions};
use petricover::internal::net::Point;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

pub fn copy(board: &Wired<Board>, event: Option<&Event>) {
    if let Some(text) = board.copied() {
        host::write_clipboard(&text, event);
    }
}

pub fn cut(board: &Wired<Board>, event: Option<&Event>) {
    copy(board, event);
    if let Some(deletion) =
        board.selection.deletion().filter(|_| !board.selection.nodes().is_empty())
    {
        board.dispatch.emit(CanvasAction::Draw(deletion).into());
    }
}

pub fn paste(dispatch: &Callback<Action>, at: Point) {
    let dispatch = dispatch.clone();
    spawn_local(async move {
        let text = JsFuture::from(host::read_clipboard()).await.ok().and_then(|v| v.as_string());
        dispatch.emit(CanvasAction::Paste(text.unwrap_or_default(), Some(at)).into());
    });
}

fn press(board: &Wired<Board>, event: &KeyboardEvent) {
    let action = match &*event.key().to_ascii_lowercase() {
        _ if !(event.ctrl_key() || event.meta_key()) || event.alt_key() || event.shift_key() => {
            return;
        }
        "a" => CanvasAction::PickAll,
        "d" if !board.selection.nodes().is_empty() => CanvasAction::Duplicate,
        _ => return,
    };
    event.prevent_default();
    host::unselect_text();
    board.dispatch.emit(action.into());
    host::focus_pick();
}

fn handle(board: &Wired<Board>, event: &Event) {
    match &*event.type_() {
        _ if !board.can_draw || is_typing(event) => {}
        "keydown" => {
            if let Some(event) = event.dyn_ref() {
                press(board, event);
            }
        }
        _ if host::has_selected_text() => {}
        "cut" => cut(board, Some(event)),
        _ => copy(board, Some(event)),
    }
}

#[hook]
pub fn use_clipboard(board: &Wired<Board>, has_dialog: bool) {
    // Behind a dialog the keys are not the canvas's.
    let latest = use_mut_ref(|| None);
    *latest.borrow_mut() = (!has_dialog).then(|| board.clone());
    use_effect_with((), move |()| {
        let listeners = ["keydown", "cut", "copy"].map(|name| {
            let latest = latest.clone();
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&window(), name, options, move |event| {
                let board: Option<Wired<Board>> = latest.borrow().clone();
                if let Some(board) = board {
                    handle(&board, event);
                }
            })
        });
        move || drop(listeners)
    });
}
