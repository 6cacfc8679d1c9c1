//! Files to take away. The user chooses what, and then as what.

use crate::browser::{files, host};
use crate::components::widgets::{button, flag, paragraph};
use crate::components::wiring::Wired;
use crate::drawing::diagram::{self, ON_PAPER, ON_SCREEN};
use crate::state::{
    BasisForm, Board, ChartedRun, Outgoing, Projection, Redundancy, Search, SearchTable,
    ShellAction, Sweep, Tab, Trees, View, ViewAction,
};
use crate::worker::Export;
use js_sys::Promise;
use petricover::internal::format::{Written, latex};
use petricover::internal::report::prefix::is_drawable;
use petricover::internal::report::sheet::Sheet;
use petricover::{Format, Markup};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Exportable {
    pub search: Search,
    pub board: Board,
    pub run: Option<ChartedRun>,
    pub shows_run: bool,
    pub outgoing: Outgoing,
}

#[derive(Clone, Copy, PartialEq)]
enum What {
    Net,
    Tree,
    Basis,
    Table,
    Plane,
    Growth,
    Graph,
    Prefix,
    Chart,
    Search,
}

impl What {
    const ALL: [Self; 10] = [
        Self::Net,
        Self::Tree,
        Self::Basis,
        Self::Table,
        Self::Plane,
        Self::Growth,
        Self::Graph,
        Self::Prefix,
        Self::Chart,
        Self::Search,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Net => "Net",
            Self::Tree => "Tree",
            Self::Basis => "Basis",
            Self::Table => "Table",
            Self::Plane => "Plane",
            Self::Growth => "Growth",
            Self::Graph => "Graph",
            Self::Prefix => "Prefix",
            Self::Chart => "Chart",
            Self::Search => "Search",
        }
    }
}

#[derive(Clone, Copy)]
enum How {
    /// A worker writes it.
    File(Export),
    Text,
    Svg,
    Png,
    Tikz,
    Dot,
    /// The markings of a run, in Markdown.
    Markings,
    Table(Markup),
    Copy(Markup),
}

fn offers(search: &Search, what: What) -> Vec<(&'static str, How)> {
    let pictures = [("SVG", How::Svg), ("PNG", How::Png), ("TikZ", How::Tikz), ("DOT", How::Dot)];
    let listed = search.run.main.columns.iter().take_while(|column| column.tree.is_none());
    let trace = Export::Trace { settings: search.run.settings, iterations: listed.count() };
    match what {
        What::Net if search.input.current().is_none() => vec![("The text as it is", How::Text)],
        What::Net => {
            // The page's own SVG has what is lit and selected, too.
            let formats =
                Format::all().filter(|&format| format.is_written() && format != Format::Svg);
            let files = formats.map(|format| (format.title(), How::File(Export::Net(format))));
            files.chain([("The text as it is", How::Text), pictures[0], pictures[1]]).collect()
        }
        What::Basis | What::Plane | What::Growth => pictures[..2].into(),
        What::Tree => pictures[..3].into(),
        What::Graph | What::Prefix => pictures.into(),
        What::Chart => [&pictures[..3], &[("Markdown", How::Markings)]].concat(),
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
fn obstacle(Exportable { search, run, .. }: &Exportable, what: What) -> Option<&'static str> {
    Some(match what {
        What::Chart => return run.is_none().then_some("There is no run yet: find one, or fire."),
        What::Net => return None,
        What::Graph => {
            return search.portrait().is_none().then_some("Draw it under Forward first.");
        }
        What::Prefix => match search.shown_prefix() {
            Some(shown) if is_drawable(shown.prefix(), shown.added) => return None,
            Some(_) => "The prefix is too large to draw.",
            None => "Draw it under Forward first.",
        },
        What::Growth if Sweep::parameter(search).is_some() => return None,
        _ if search.input.searchable().is_none() => {
            "This needs a target that the backward search can take."
        }
        _ if what != What::Basis && search.is_on_sharing_tree() => {
            "The markings are too many to list. Basis has their sharing tree."
        }
        What::Basis if search.run.main.columns.is_empty() => "The search has not started.",
        What::Tree if search.run.shown_trace().columns.is_empty() => "The search has not started.",
        What::Plane if Projection::new(search, None).is_none() => {
            "The Plane needs two places or more."
        }
        _ => return None,
    })
}

/// The pictures that are written from data, and not copied from the page.
fn sheet(Exportable { search, run, .. }: &Exportable, what: What, how: How) -> Option<Sheet> {
    let room = if let How::Tikz = how { ON_PAPER } else { ON_SCREEN };
    let direction = search.views.direction;
    Some(match what {
        What::Tree => {
            let trees = Trees { search };
            diagram::file(&trees.drawing_of(trees.tree(Redundancy::Hidden))?, room, direction)
                .sheet()
        }
        What::Graph => diagram::file(&search.portrait()?, room, direction).sheet(),
        What::Prefix => search.shown_prefix()?.chart_for_file()?.sheet(),
        What::Chart => run.as_ref()?.chart().sheet(),
        _ => return None,
    })
}

fn save(subjects: &Wired<Exportable>, what: What, how: How) {
    let name = what.name();
    let notify = subjects.dispatch.reform(|notice| ShellAction::Notify(Some(notice)).into());
    let file =
        |extension| files::file_name(&format!("{} {name}", subjects.outgoing.name), extension);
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
        let notify = notify.clone();
        let failure = format!("The browser would not export the {name}.");
        spawn_local(async move {
            if let Some(notice) = JsFuture::from(promise).await.map_or(Some(failure), |_| done) {
                notify.emit(notice);
            }
        });
    };
    subjects.dispatch.emit(ShellAction::OpenDialog(None).into());
    match (how, sheet(subjects, what, how)) {
        (How::File(kind), _) => subjects.dispatch.emit(ShellAction::Export(kind).into()),
        (How::Text, _) => host::download(
            &files::file_name(&subjects.outgoing.name, "txt"),
            &subjects.search.input.source.text,
        ),
        (How::Dot, _) => {
            let dot = match what {
                What::Prefix => subjects.search.shown_prefix().map(|it| it.dot()),
                _ => subjects.search.portrait().map(|it| it.dot()),
            };
            download("dot", plain(dot.unwrap_or_default()));
        }
        (How::Table(markup) | How::Copy(markup), _) => {
            match (SearchTable::written(&subjects.search, markup), how) {
                (Err(why), _) => notify.emit(format!("There is no table: {why}.")),
                (Ok(it), How::Copy(_)) => {
                    report(host::copy(&it.text), Some(remark("Copied.", &it.remarks)))
                }
                (Ok(it), _) => download(if markup == Markup::Latex { "tex" } else { "md" }, it),
            }
        }
        (How::Markings, _) => {
            if let Some(run) = &subjects.run {
                download("md", plain(run.table(&run.chart().timeline).markdown()));
            }
        }
        (How::Svg, Some(drawn)) => download("svg", plain(drawn.svg())),
        (How::Png, Some(drawn)) => report(host::download_png(&drawn.svg(), &file("png")), None),
        (_, Some(drawn)) => {
            let names = subjects
                .search
                .input
                .current()
                .into_iter()
                .flat_map(|model| latex::remarks(model.net()));
            let remarks = names.chain(drawn.tikz_remark()).collect();
            download("tex", Written { text: drawn.tikz(), remarks });
        }
        // The net and the plots are exported as they are drawn, so their view is shown first.
        (_, None) => {
            let (view, selector) = match what {
                What::Basis => {
                    subjects.dispatch.emit(ViewAction::BasisForm(BasisForm::SharingTree).into());
                    (Some(View::Basis), "svg[data-plot=sharing]")
                }
                What::Plane => (Some(View::Plane), "svg[data-plot=plane]:not([aria-busy])"),
                What::Growth => (Some(View::Growth), "svg[data-plot=growth]:not([aria-busy])"),
                _ => (None, "svg.net"),
            };
            if let Some(view) = view {
                subjects.dispatch.emit(ViewAction::Show(view).into());
            }
            let kind = if let How::Png = how { "png" } else { "svg" };
            let shown = subjects.board.folded().unwrap_or_else(|| subjects.board.clone());
            let done = shown.remark_on_picture().filter(|_| what == What::Net);
            let done = done.map(|it| remark("Exported.", &[it]));
            report(host::download_picture(selector, &file(kind), kind), done);
        }
    }
}

/// It goes without the name and the answers, since the page is for others.
pub(super) fn save_page(outgoing: &Wired<Outgoing>) -> Html {
    let outgoing = outgoing.clone();
    let onclick = Callback::from(move |_| {
        let shared = crate::lesson::without_answers(outgoing.shared.clone());
        let name = &outgoing.name;
        let opening = serde_json::to_string(&shared).expect("a link's fields are JSON");
        let saved =
            JsFuture::from(host::save_page(&files::file_name(name, "html"), name, &opening));
        let dispatch = outgoing.dispatch.clone();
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

/// Of a lesson, or else of a net.
pub(super) fn download_text(name: &str, text: &str, is_lesson: bool) {
    host::download(&files::file_name(name, if is_lesson { "md" } else { "txt" }), text);
}

#[component]
pub fn ExportMenu(subjects: &Wired<Exportable>) -> Html {
    let chosen = use_state(|| match subjects.search.views.tab() {
        _ if subjects.shows_run => What::Chart,
        _ if subjects.search.scope().is_prefix => What::Prefix,
        Tab::Forward => What::Graph,
        _ => What::Net,
    });
    let what = *chosen;
    let subject = |other: What| {
        let onclick = chosen.setter().to_callback().reform(move |_| other);
        let (name, is_on) = (other.name(), flag(other == what));
        html! { <button type="button" aria-pressed={is_on} {onclick}>{ name }</button> }
    };
    let offer = |(title, how)| {
        let subjects = subjects.clone();
        button("", title, true, Callback::from(move |_| save(&subjects, what, how)))
    };
    html! {
        <>
            <h3>{ "What" }</h3>
            <div class="switch" role="group" aria-label="What">
                { for What::ALL.map(subject) }
            </div>
            <h3>{ "As what" }</h3>
            <div class="buttons formats" role="group" aria-label="As what">
                { match obstacle(subjects, what) {
                    Some(why) => paragraph("note", why),
                    None => offers(&subjects.search, what).into_iter().map(offer).collect(),
                } }
            </div>
            { save_page(&subjects.with(subjects.outgoing.clone())) }
        </>
    }
}
