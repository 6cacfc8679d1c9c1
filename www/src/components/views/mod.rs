//! The views of the search, which share one iteration and one selection.

mod algorithm;
mod chart;
mod compare;
mod growth;
mod plane;
mod table;
mod tree;

use super::list::basis_list;
use super::store::{Store, button, flag, paragraph};
use super::switches::{switches, vector_order};
use super::term::{glossed, prose};
use crate::state::{Mode, Tab, View, ViewAction};
use yew::prelude::*;

const INVITATION: &str = "\
    The backward search appears here: the markings from which the target can be covered, \
    iteration by iteration.";

fn title(view: View) -> &'static str {
    match view {
        View::Basis => "Tree",
        View::Table => "Table",
        View::Plane => "Plane",
        View::Growth => "Growth",
        View::Compare => "Compare",
    }
}

fn purpose(view: View) -> &'static str {
    match view {
        View::Basis => "Where each marking came from, and what became of it.",
        View::Table => "The search as it is done by hand.",
        View::Plane => "The search as a picture, with two places as axes.",
        View::Growth => "How many markings each iteration keeps and drops.",
        View::Compare => "The search with and without pruning, side by side.",
    }
}

fn offer_forward(store: &Store) -> Html {
    html! {
        <div class="placeholder detour">
            { store.why_not_backward().map(|why| prose("", why)) }
            { button("primary", "Go forward", true, store.on(|| ViewAction::Open(Tab::Forward))) }
        </div>
    }
}

#[component]
pub fn Views(store: &Store) -> Html {
    let (view, is_spared) = (store.view(), store.run.is_refuted_up_front());
    let tab = |tab: View| {
        let name = title(tab);
        html! {
            <button
                type="button"
                role="tab"
                data-tip={purpose(tab)}
                aria-selected={flag(tab == view)}
                onclick={store.on(move || ViewAction::Show(tab))}
            >
                { name }
            </button>
        }
    };
    let has_search = store.input.model.is_some() && !store.run.main.columns.is_empty();
    let content = match view {
        _ if store.why_not_backward().is_some() => offer_forward(store),
        _ if !has_search && store.can_run() && !store.run.is_stopped() => {
            paragraph("placeholder", "Checking the target…")
        }
        _ if !has_search => paragraph("placeholder", INVITATION),
        View::Basis => html! { <tree::TreeView ..store.clone() /> },
        View::Table => html! { <table::TableView ..store.clone() /> },
        View::Plane => html! { <plane::Plane ..store.clone() /> },
        View::Growth => html! { <growth::Growth ..store.clone() /> },
        View::Compare => html! { <compare::Compare ..store.clone() /> },
    };
    let basis_title = if is_spared { "Algorithm 1's basis" } else { "The basis now" };
    let is_dimmed = is_spared && view != View::Compare;
    html! {
        <div class={classes!("views", store.current().is_none().then_some("outdated"))}>
            <div class="views-head">
                <div class="tabs" role="tablist" aria-label="View">{ for View::ALL.map(tab) }</div>
                if store.shell.mode == Mode::Full { { switches(store) } }
            </div>
            { vector_order(store) }
            <div
                class={classes!("view", is_dimmed.then_some("spared"))}
                role="tabpanel"
                aria-label="View"
            >
                if is_dimmed {
                    { prose(
                        "spared-note",
                        "What pruning spared: the search that Algorithm 1 needs.",
                    ) }
                }
                { content }
            </div>
            if has_search && view != View::Compare && view != View::Table {
                <div class={classes!("basis-now", is_spared.then_some("spared"))}>
                    <h2>{ glossed(basis_title) }</h2>
                    { basis_list(store, is_spared, "Current basis") }
                </div>
            }
        </div>
    }
}
