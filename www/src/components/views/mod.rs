//! The views of the search, which share one iteration and one selection.

mod ask;
mod basis;
mod chart;
mod compare;
mod growth;
mod plane;

use super::list::basis_list;
use super::store::{Store, flag, paragraph};
use crate::state::Action;
use petricover::internal::link::View;
use yew::prelude::*;

const TABS: [(View, &str); 5] = [
    (View::Basis, "Basis"),
    (View::Plane, "Plane"),
    (View::Growth, "Growth"),
    (View::Compare, "Compare"),
    (View::Ask, "Ask"),
];

#[component]
pub fn Views(store: &Store) -> Html {
    let (view, is_spared) = (store.view(), store.run.is_refuted_up_front());
    let tab = |(tab, name): (View, &'static str)| {
        html! {
            <button type="button" role="tab" aria-selected={flag(tab == view)} onclick={store.on(move || Action::Show(tab))}>{name}</button>
        }
    };
    let has_search = store.model.is_some() && !store.run.main.columns.is_empty();
    let content = match view {
        View::Ask if store.model.is_some() => html! { <ask::Ask ..store.clone() /> },
        _ if !has_search && store.can_run() && !store.is_stopped() => {
            paragraph("placeholder", "Checking the target…")
        }
        _ if !has_search => paragraph(
            "placeholder",
            "The backward search appears here: the markings from which the target can be covered, iteration by iteration.",
        ),
        View::Basis | View::Ask => html! { <basis::Columns ..store.clone() /> },
        View::Plane => html! { <plane::Plane ..store.clone() /> },
        View::Growth => html! { <growth::Growth ..store.clone() /> },
        View::Compare => html! { <compare::Compare ..store.clone() /> },
    };
    let is_dimmed = is_spared && view != View::Ask && view != View::Compare;
    html! {
        <div class={classes!("views", store.current().is_none().then_some("outdated"))}>
            <div class="tabs" role="tablist" aria-label="View">{for TABS.map(tab)}</div>
            <div class={classes!("view", is_dimmed.then_some("spared"))} role="tabpanel" aria-label="View">
                if is_dimmed { {paragraph("spared-note", "What pruning spared: the search that Algorithm 1 needs.")} }
                {content}
            </div>
            if has_search && view != View::Compare {
                <div class={classes!("basis-now", is_spared.then_some("spared"))}>
                    <h2>{if is_spared { "Algorithm 1's basis" } else { "The basis now" }}</h2>
                    {basis_list(store, is_spared, "Current basis")}
                </div>
            }
        </div>
    }
}
