//! Files to take away: the net, its pictures, and the search.

use super::diagram_export;
use crate::browser::{files, host};
use crate::components::store::{Store, button};
use crate::components::table_export::{CopyTable, save_table};
use crate::drawing::TreeDrawing;
use crate::state::{Action, ShellAction, State, View, ViewAction};
use crate::worker::Export;
use petricover::Format;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

const PICTURES: [(Option<View>, &str); 4] = [
    (None, "Net"),
    (Some(View::Plane), "Plane"),
    (Some(View::Growth), "Growth"),
    (Some(View::Compare), "Compare"),
];

/// A plot is exported as it is drawn, so its view is shown first.
fn picture(store: &Store, view: Option<View>, name: &'static str, kind: &'static str) -> Html {
    let (dispatch, plot) = (store.dispatch.clone(), name.to_ascii_lowercase());
    let file = files::file_name(&format!("{} {plot}", store.name()), kind);
    let selector =
        view.map_or("svg.net".into(), |_| format!("svg[data-plot={plot}]:not([aria-busy])"));
    let onclick = Callback::from(move |_| {
        if let Some(view) = view {
            dispatch.emit(Action::View(ViewAction::Show(view)));
        }
        dispatch.emit(Action::Shell(ShellAction::OpenDialog(None)));
        let (saved, dispatch) =
            (JsFuture::from(host::download_picture(&selector, &file, kind)), dispatch.clone());
        spawn_local(async move {
            if saved.await.is_err() {
                dispatch.emit(Action::Shell(ShellAction::Notify(Some(format!(
                    "The {name} picture could not be exported."
                )))));
            }
        });
    });
    let is_drawable = view.map_or(store.input.model.is_some(), |view| {
        store.solvable().is_some() && (view != View::Plane || store.projection().is_some())
    });
    button("", &format!("{name} as {}", kind.to_ascii_uppercase()), is_drawable, onclick)
}

pub(super) fn download_text(store: &Store) -> Callback<MouseEvent> {
    let (name, text) = (files::file_name(&store.name(), "txt"), store.input.source.text.clone());
    Callback::from(move |_| host::download(&name, &text))
}

/// It is there once Forward has been opened.
fn graph(store: &Store) -> Html {
    let (is_there, own) = (store.portrait().is_some(), store.clone());
    let draw = |state: &State| state.portrait().map(|it| it.file()).unwrap_or_default();
    let save_dot = Callback::from(move |_| {
        let file = files::file_name(&format!("{} Graph", own.name()), "dot");
        host::download(&file, &own.portrait().map(|it| it.dot()).unwrap_or_default());
        own.dispatch.emit(ShellAction::OpenDialog(None).into());
    });
    html! {
        <>
            <h3>{ "The graph, as far as Forward shows it" }</h3>
            <div class="buttons">
                { diagram_export::buttons(store, "Graph", is_there, draw) }
                { button("", "Graph as DOT", is_there, save_dot) }
            </div>
        </>
    }
}

pub fn menu(store: &Store) -> Html {
    let file = |label: &str, is_possible: bool, kind: Export| {
        button("", label, is_possible, store.on(move || ShellAction::Export(kind)))
    };
    let (is_read, has_target) = (store.current().is_some(), store.solvable().is_some());
    let has_tree = has_target && !store.shown_trace().columns.is_empty();
    let trace =
        Export::Trace { settings: store.settings, iterations: store.run.main.columns.len() };
    html! {
        <>
            <h3>{ "The net" }</h3>
            <div class="buttons">
                { for Format::all()
                    .filter(|format| format.is_written())
                    .map(|format| file(format.title(), is_read, Export::Net(format))) }
                { button("", "The text as it is", true, download_text(store)) }
            </div>
            <h3>{ "Pictures" }</h3>
            { for ["svg", "png"].map(|kind| html! {
                <div class="buttons">
                    { for PICTURES.map(|(view, name)| picture(store, view, name, kind)) }
                </div>
            }) }
            { diagram_export::buttons(store, "Tree", has_tree, TreeDrawing::file) }
            { graph(store) }
            <h3>{ "The table of the search" }</h3>
            <div class="buttons">{ save_table(store) }<CopyTable ..store.clone() /></div>
            <h3>{ "The search" }</h3>
            <div class="buttons">
                { file("Trace as JSON", has_target, trace) }
                { file("Formula as SMT-LIB", has_target, Export::Smt) }
            </div>
        </>
    }
}
