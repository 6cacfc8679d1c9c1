//! The views of the search, which share one iteration and one selection.

mod algorithm;
mod basis_list;
mod causes;
mod chart;
mod growth;
mod matrix;
mod plane;
pub mod roving;
mod sharing_tree;
mod sweep;
mod table;
mod tree;
mod tree_bands;

use super::switches::vector_order;
use super::term::prose;
use crate::components::size::use_size;
use crate::components::widgets::{button, paragraph, tab_button};
use crate::components::wiring::{Dispatch, Wired, then_focus};
use crate::drawing::Vector;
use crate::drawing::diagram::MOST_PLACED;
use crate::state::{
    Action, BackwardTab, BasisForm, ChartAction, RunOrigin, Sweep, Tab, View, ViewAction,
};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

const INVITATION: &str = "\
    The backward search appears here: the markings from which the target can be covered, \
    iteration by iteration.";
const NO_CARDS: &str = "\
    This view shows markings one by one, and here they are too many to list. The search holds them \
    in a sharing tree instead.";
const SPARED: &str = "Pruning spared all of this: the search that is needed without it.";

/// The basis's type in pixels, at a desk and in a presentation.
const BASIS_TYPE: [f64; 2] = [12.5, 16.0];
/// In em of that: its widths beside a picture, and the narrowest view that has it there.
const BASIS_WIDTHS: [f64; 2] = [15.0, 21.0];
const NARROWEST_BESIDE: f64 = 48.0;
/// In em: its height below a picture, and what its title and the views' names take.
const BASIS_BELOW: f64 = 6.2;
const TITLES: f64 = 6.0;

fn title(view: View) -> &'static str {
    match view {
        View::Tree => "Tree",
        View::Basis => "Basis",
        View::Table => "Table",
        View::Plane => "Plane",
        View::Growth => "Growth",
    }
}

fn purpose(view: View) -> &'static str {
    match view {
        View::Tree => "Where each marking came from, and what became of it.",
        View::Basis => "Every marking that is kept, and the reasons for pruning the others.",
        View::Table => "The search as it is done by hand.",
        View::Plane => "The search as a picture, with two places as axes.",
        View::Growth => "How the basis grows, with pruning and without.",
    }
}

fn offer_forward(tab: &Wired<BackwardTab>) -> Html {
    html! {
        <div class="placeholder detour">
            { tab.search.why_not_backward().map(|why| prose("", why)) }
            { button("primary", "Go forward", true, tab.on(|| ViewAction::Open(Tab::Forward))) }
        </div>
    }
}

fn offer_sharing_tree(tab: &Wired<BackwardTab>) -> Html {
    let show = then_focus(sharing_tree::TREE_STOP, tab.on(|| ViewAction::Show(View::Basis)));
    html! {
        <div class="placeholder detour">
            { prose("", NO_CARDS) }
            if !tab.screen.is_single_picture { { button("", "Show the sharing tree", true, show) } }
        </div>
    }
}

/// The basis, and its width in em if it stands beside the picture.
fn basis(tab: &Wired<BackwardTab>, size: Vector) -> (Option<f64>, Html) {
    let em = BASIS_TYPE[usize::from(tab.screen.has_large_type)];
    let [width, height] = size.map(|pixels| pixels / em);
    if width < NARROWEST_BESIDE || tab.search.scope().is_line_by_line {
        return (None, basis_list::basis_list(tab, &[[width - 2.0, BASIS_BELOW]]).1);
    }
    let rooms = BASIS_WIDTHS.map(|width| [width - 1.2, height - TITLES]);
    let (room, list) = basis_list::basis_list(tab, &rooms);
    (room.map(|room| BASIS_WIDTHS[room]), list)
}

/// A click ends with a layout of the page, so a large view is built in a task of its own.
fn show(dispatch: &Callback<Action>, view: View, is_large: bool) -> Callback<MouseEvent> {
    let now = dispatch.on(move || ViewAction::Show(view));
    if !is_large {
        return now;
    }
    Callback::from(move |event| {
        let now = now.clone();
        Timeout::new(0, move || now.emit(event)).forget();
    })
}

#[derive(PartialEq, Properties)]
pub struct ViewsProps {
    pub tab: Wired<BackwardTab>,
    /// It takes the place of the view.
    pub chart: Option<Html>,
}

#[component]
pub fn Views(ViewsProps { tab, chart }: &ViewsProps) -> Html {
    let search = &tab.search;
    let is_large = search.run.shown_trace().added_up_to(search.iteration()) > MOST_PLACED;
    let (node, size) = use_size();
    let view = search.view();
    let view_tab = |other: View| {
        let onclick = show(&tab.dispatch, other, is_large);
        tab_button(title(other), purpose(other), other == view && chart.is_none(), Some(onclick))
    };
    let chart_tab = (chart.is_some() || search.witness().is_some()).then(|| {
        let open = tab.on(|| ViewAction::Chart(ChartAction::Open(RunOrigin::Verdict)));
        let tip = "The run, with a column for each process.";
        tab_button("Chart", tip, chart.is_some(), chart.is_none().then_some(open))
    });
    let has_search =
        chart.is_none() && search.input.model.is_some() && !search.run.main.columns.is_empty();
    let content = match view {
        _ if chart.is_some() => chart.clone().unwrap_or_default(),
        _ if Sweep::parameter(search).is_some() => html! { <growth::Growth ..tab.clone() /> },
        _ if search.why_not_backward().is_some() => offer_forward(tab),
        _ if !has_search && search.run.main.ending.is_some() => search
            .run
            .main
            .ending
            .iter()
            .map(|it| paragraph("placeholder", &*it.sentence))
            .collect(),
        _ if !has_search && search.can_run() && !search.run.is_stopped() => {
            paragraph("placeholder", "Checking the target…")
        }
        _ if !has_search => paragraph("placeholder", INVITATION),
        View::Basis if search.basis_form() == BasisForm::SharingTree => {
            html! { <sharing_tree::SharingTreeView ..tab.clone() /> }
        }
        _ if search.is_on_sharing_tree() => offer_sharing_tree(tab),
        View::Tree => html! { <tree::TreeView ..tab.clone() /> },
        View::Basis => html! { <matrix::MatrixView ..tab.clone() /> },
        View::Table => html! { <table::TableView ..tab.clone() /> },
        View::Plane => html! { <plane::Plane ..tab.clone() /> },
        View::Growth => html! { <growth::Growth ..tab.clone() /> },
    };
    let has_lists = has_search && !search.is_on_sharing_tree();
    let has_basis =
        has_lists && !tab.screen.is_single_picture && matches!(view, View::Tree | View::Plane);
    let (beside, basis) = if has_basis { basis(tab, size) } else { Default::default() };
    let has_algorithm = has_lists && search.scope().is_line_by_line;
    let is_spared = chart.is_none() && search.run.is_refuted_up_front() && view != View::Growth;
    let class = classes!(
        "views",
        beside.map(|_| "beside"),
        search.input.current().is_none().then_some("outdated")
    );
    html! {
        <div {class} ref={node} style={beside.map(|width| format!("--beside:{width}em"))}>
            <div
                class={classes!("view", is_spared.then_some("spared"))}
                role="tabpanel"
                aria-label="View"
            >
                if chart.is_none() { { vector_order(&tab.with(search.clone())) } }
                if is_spared && search.cursor() > 0 { { prose("spared-note", SPARED) } }
                { content }
            </div>
            if has_algorithm { { algorithm::algorithm(search) } }
            { basis }
            <div class="tabs" role="tablist" aria-label="View">
                { for View::ALL.map(view_tab) }
                { chart_tab.unwrap_or_default() }
            </div>
        </div>
    }
}
