//! Files to take away. The user chooses what, and then as what.

use crate::browser::{files, host};
use crate::components::store::{Store, button, flag, paragraph};

use crate::drawing::diagram::{self, Diagram, ON_PAPER, ON_SCREEN};
use crate::drawing::remark_on_picture;
use crate::state::{Redundancy, ShellAction, State, Tab, View, ViewAction};
use crate::worker::Export;
use js_sys::Promise;
use petricover::internal::format::{Written, latex};
use petricover::{Format, Markup};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum What {
    Net,
    Tree,
    Table,
    Plane,
    Growth,
    Graph,
    Search,
}

const WHATS: [(What, &str); 7] = [
    (What::Net, "Net"),
    (What::Tree, "Tree"),
    (What::Table, "Table"),
    (What::Plane, "Plane"),
    (What::Growth, "Growth"),
    (What::Graph, "Graph"),
    (What::Search, "Search"),
];

#[derive(Clone, Copy)]
enum How {
    /// A worker writes it.
    File(Export),
    Text,
    Svg,
    Png,
    Tikz,
    Dot,
    Table(Markup),
    Copy(Markup),
}

fn offers(state: &State, what: What) -> Vec<(&'static str, How)> {
    let pictures = [("SVG", How::Svg), ("PNG", How::Png), ("TikZ", How::Tikz), ("DOT", How::Dot)];
    let trace =
        Export::Trace { settings: state.settings, iterations: state.run.main.columns.len() };
    match what {
        What::Net if state.current().is_none() => vec![("The text as it is", How::Text)],
        What::Net => {
            // The page's own SVG has what is lit and selected, too.
            let formats =
                Format::all().filter(|&format| format.is_written() && format != Format::Svg);
            let files = formats.map(|format| (format.title(), How::File(Export::Net(format))));
            files.chain([("The text as it is", How::Text), pictures[0], pictures[1]]).collect()
        }
        What::Plane | What::Growth => pictures[..2].into(),
        What::Tree => pictures[..3].into(),
        What::Graph => pictures.into(),
        What::Table => vec![
            ("LaTeX", How::Table(Markup::Latex)),
            ("Markdown", How::Table(Markup::Markdown)),
            ("Copy LaTeX", How::Copy(Markup::Latex)),
            ("Copy Markdown", How::Copy(Markup::Markdown)),
        ],
        What::Search => {
            vec![("JSON trace", How::File(trace)), ("SMT-LIB formula", How::File(Export::Smt))]
        }
    }
}

/// Why it cannot be exported now.
fn obstacle(state: &State, what: What) -> Option<&'static str> {
    Some(match what {
        What::Net => return None,
        What::Graph => return state.portrait().is_none().then_some("Draw it under Forward first."),
        _ if state.solvable().is_none() => "This needs a target that the backward search can take.",
        What::Tree if state.shown_trace().columns.is_empty() => "The search has not started.",
        What::Plane if state.projection().is_none() => "The Plane needs two places or more.",
        _ => return None,
    })
}

fn diagram(state: &State, what: What, how: How) -> Option<Diagram> {
    let (room, direction) =
        (if let How::Tikz = how { ON_PAPER } else { ON_SCREEN }, state.views.direction);
    Some(match what {
        What::Tree => {
            diagram::file(&state.drawing_of(state.tree(Redundancy::Hidden))?, room, direction)
        }
        What::Graph => diagram::file(&state.portrait()?, room, direction),
        _ => return None,
    })
}

fn save(store: &Store, what: What, name: &str, how: How) {
    let notify = store.dispatch.reform(|notice| ShellAction::Notify(Some(notice)).into());
    let file = |extension| files::file_name(&format!("{} {name}", store.name()), extension);
    let remark = |done: &str, remarks: &[String]| match remarks {
        [] => done.to_owned(),
        _ => format!("{done} Note that {}.", remarks.join("; ")),
    };
    let download = |extension, Written { text, remarks }| {
        host::download(&file(extension), &text);
        if !remarks.is_empty() {
            notify.emit(remark("Exported.", &remarks));
        }
    };
    let plain = |text| Written { text, remarks: Vec::new() };
    let report = |promise: Promise, done: Option<String>| {
        let (notify, failure) =
            (notify.clone(), format!("The browser would not export the {name}."));
        spawn_local(async move {
            if let Some(notice) = JsFuture::from(promise).await.map_or(Some(failure), |_| done) {
                notify.emit(notice);
            }
        });
    };
    store.dispatch.emit(ShellAction::OpenDialog(None).into());
    match (how, diagram(store, what, how)) {
        (How::File(kind), _) => store.dispatch.emit(ShellAction::Export(kind).into()),
        (How::Text, _) => {
            host::download(&files::file_name(&store.name(), "txt"), &store.input.source.text)
        }
        (How::Dot, _) => {
            download("dot", plain(store.portrait().map(|it| it.dot()).unwrap_or_default()))
        }
        (How::Table(markup) | How::Copy(markup), _) => match (store.written_table(markup), how) {
            (Err(why), _) => notify.emit(format!("There is no table: {why}.")),
            (Ok(it), How::Copy(_)) => {
                report(host::copy(&it.text), Some(remark("Copied.", &it.remarks)))
            }
            (Ok(it), _) => download(if markup == Markup::Latex { "tex" } else { "md" }, it),
        },
        (How::Svg, Some(drawn)) => download("svg", plain(drawn.svg())),
        (How::Png, Some(drawn)) => report(host::download_png(&drawn.svg(), &file("png")), None),
        (_, Some(drawn)) => {
            let names = store.current().into_iter().flat_map(|model| latex::remarks(model.net()));
            let remarks = names.chain(drawn.tikz_remark()).collect();
            download("tex", Written { text: drawn.tikz(), remarks });
        }
        // The net and the plots are exported as they are drawn, so their view is shown first.
        (_, None) => {
            let (view, selector) = match what {
                What::Plane => (Some(View::Plane), "svg[data-plot=plane]:not([aria-busy])"),
                What::Growth => (Some(View::Growth), "svg[data-plot=growth]:not([aria-busy])"),
                _ => (None, "svg.net"),
            };
            if let Some(view) = view {
                store.dispatch.emit(ViewAction::Show(view).into());
            }
            let kind = if let How::Png = how { "png" } else { "svg" };
            let folded = store.folded();
            let shown = folded.as_ref().unwrap_or(store);
            let model = shown.input.model.as_ref().filter(|_| what == What::Net);
            let done = model.and_then(|model| remark_on_picture(model, &shown.canvas));
            let done = done.map(|it| remark("Exported.", &[it]));
            report(host::download_picture(selector, &file(kind), kind), done);
        }
    }
}

/// It goes without the name and the answers, since the page is for others.
pub(super) fn save_page(store: &Store) -> Html {
    let store = store.clone();
    let onclick = Callback::from(move |_| {
        let (shared, name) = (crate::lesson::without_answers(store.shared()), store.name());
        let opening = serde_json::to_string(&shared).expect("a link's fields are JSON");
        let saved =
            JsFuture::from(host::save_page(&files::file_name(&name, "html"), &name, &opening));
        let dispatch = store.dispatch.clone();
        dispatch.emit(ShellAction::OpenDialog(None).into());
        spawn_local(async move {
            if saved.await.is_err() {
                let failure = "The page was not saved, since its parts could not be loaded.";
                dispatch.emit(ShellAction::Notify(Some(failure.into())).into());
            }
        });
    });
    html! {
        <div class="buttons save-page">
            { button("", "Save as a page", true, onclick) }
            { paragraph("note", "One file with the whole playground. It needs no network.") }
        </div>
    }
}

/// Of the lesson, or else of the net.
pub(super) fn download_text(state: &State) {
    let extension = if state.course.is_some() { "md" } else { "txt" };
    host::download(&files::file_name(&state.name(), extension), &state.work().text);
}

#[component]
pub fn ExportMenu(store: &Store) -> Html {
    let chosen = use_state(|| if store.tab() == Tab::Forward { 5 } else { 0 });
    let (what, name) = WHATS[*chosen];
    let subject = |(index, (_, name)): (usize, (What, &'static str))| {
        let onclick = chosen.setter().to_callback().reform(move |_| index);
        let is_on = flag(index == *chosen);
        html! { <button type="button" aria-pressed={is_on} {onclick}>{ name }</button> }
    };
    let offer = |(title, how)| {
        let store = store.clone();
        button("", title, true, Callback::from(move |_| save(&store, what, name, how)))
    };
    html! {
        <>
            <h3>{ "What" }</h3>
            <div class="switch" role="group" aria-label="What">
                { for WHATS.into_iter().enumerate().map(subject) }
            </div>
            <h3>{ "As what" }</h3>
            <div class="buttons formats" role="group" aria-label="As what">
                { match obstacle(store, what) {
                    Some(why) => paragraph("note", why),
                    None => offers(store, what).into_iter().map(offer).collect(),
                } }
            </div>
            { save_page(store) }
        </>
    }
}
