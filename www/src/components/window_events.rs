//! What reaches the page as a whole: navigation, keys, drops, pastes and other tabs' saves.

use super::{catching_up, shortcuts};
use crate::browser::{files, window};
use crate::state::{Action, CanvasAction};
use gloo_events::EventListenerPhase::{self, Bubble, Capture};
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, FileList};
use yew::prelude::*;

pub enum AppMessage {
    SliderRests,
    Act(Action),
    Navigate,
    /// Another tab has written to the storage.
    StorageChanged,
    Key(KeyboardEvent),
    Leave,
}

pub fn listen(app: &Callback<AppMessage>) -> Vec<EventListener> {
    let on = |name: &'static str,
              phase: EventListenerPhase,
              handle: fn(&Callback<AppMessage>, &Event)| {
        let (app, options) = (app.clone(), EventListenerOptions { phase, passive: false });
        EventListener::new_with_options(&window(), name, options, move |event| handle(&app, event))
    };
    let mut listeners = vec![
        on("hashchange", Bubble, |app, _| app.emit(AppMessage::Navigate)),
        on("storage", Bubble, |app, _| app.emit(AppMessage::StorageChanged)),
        on("pagehide", Bubble, |app, _| app.emit(AppMessage::Leave)),
        // A phone may end a hidden page without another word.
        on("visibilitychange", Capture, |app, _| app.emit(AppMessage::Leave)),
        on("keydown", Bubble, press),
        // Before the editor, which would put a dropped file's text at the cursor.
        on("dragover", Capture, allow_drop),
        on("drop", Capture, open_dropped),
        on("paste", Bubble, paste),
    ];
    // Last, so that it follows the listeners above.
    listeners.extend(catching_up::listen());
    listeners
}

fn press(app: &Callback<AppMessage>, event: &Event) {
    if let Some(key) = event.dyn_ref::<KeyboardEvent>() {
        app.emit(AppMessage::Key(key.clone()));
    }
}

fn dragged_files(event: &Event) -> Option<DataTransfer> {
    let data = event.unchecked_ref::<DragEvent>().data_transfer()?;
    data.types().includes(&"Files".into(), 0).then_some(data)
}

fn allow_drop(_: &Callback<AppMessage>, event: &Event) {
    if dragged_files(event).is_some() {
        event.prevent_default();
    }
}

fn open_dropped(app: &Callback<AppMessage>, event: &Event) {
    if let Some(list) = dragged_files(event).and_then(|data| data.files()) {
        event.prevent_default();
        event.stop_propagation();
        files::open(&list, app.reform(AppMessage::Act));
    }
}

fn paste(app: &Callback<AppMessage>, event: &Event) {
    let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
    let is_for_page =
        !shortcuts::is_typing(event) || shortcuts::is_within(event, "dialog:has(.marks)");
    let Some(data) = data.filter(|_| is_for_page) else { return };
    // Word processors put a picture of the copied text beside it.
    let is_document =
        |list: &FileList| list.get(0).is_some_and(|f| !f.type_().starts_with("image/"));
    match (data.files().filter(is_document), data.get_data("text/plain")) {
        (Some(list), _) => files::open(&list, app.reform(AppMessage::Act)),
        (_, Ok(text)) if !text.trim().is_empty() => {
            app.emit(AppMessage::Act(CanvasAction::Paste(text, None).into()));
        }
        _ => {}
    }
}
