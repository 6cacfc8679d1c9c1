//! Ctrl+A, C, X and D on nodes. They work wherever no text is being typed or selected.

use crate::browser::{host, window};
use crate::components::shortcuts::is_typing;
use crate::components::store::Store;
use crate::state::{Action, CanvasAction};
use gloo_events::{EventListener, EventListenerOptions};
use petricover::internal::net::Point;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

pub fn copy(store: &Store, event: Option<&Event>) {
    if let Some(text) = store.copied() {
        host::write_clipboard(&text, event);
    }
}

pub fn cut(store: &Store, event: Option<&Event>) {
    copy(store, event);
    if let Some(deletion) = store.deletion().filter(|_| !store.selection.nodes().is_empty()) {
        store.dispatch.emit(CanvasAction::Draw(deletion).into());
    }
}

pub fn paste(dispatch: &Callback<Action>, at: Point) {
    let dispatch = dispatch.clone();
    spawn_local(async move {
        let text = JsFuture::from(host::read_clipboard()).await.ok().and_then(|v| v.as_string());
        dispatch.emit(CanvasAction::Paste(text.unwrap_or_default(), Some(at)).into());
    });
}

fn press(store: &Store, event: &KeyboardEvent) {
    let action = match &*event.key().to_ascii_lowercase() {
        _ if !(event.ctrl_key() || event.meta_key()) || event.alt_key() || event.shift_key() => {
            return;
        }
        "a" => CanvasAction::PickAll,
        "d" if !store.selection.nodes().is_empty() => CanvasAction::Duplicate,
        _ => return,
    };
    event.prevent_default();
    host::unselect_text();
    store.dispatch.emit(action.into());
    host::focus_pick();
}

fn handle(store: &Store, event: &Event) {
    match &*event.type_() {
        _ if !store.can_draw() || store.shell.dialog.is_some() || is_typing(event) => {}
        "keydown" => {
            if let Some(event) = event.dyn_ref() {
                press(store, event);
            }
        }
        _ if host::has_selected_text() => {}
        "cut" => cut(store, Some(event)),
        _ => copy(store, Some(event)),
    }
}

#[hook]
pub fn use_clipboard(store: &Store) {
    let latest = use_mut_ref(|| store.clone());
    *latest.borrow_mut() = store.clone();
    use_effect_with((), move |()| {
        let listeners = ["keydown", "cut", "copy"].map(|name| {
            let (latest, options) =
                (latest.clone(), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(&window(), name, options, move |event| {
                let store = latest.borrow().clone();
                handle(&store, event);
            })
        });
        move || drop(listeners)
    });
}
