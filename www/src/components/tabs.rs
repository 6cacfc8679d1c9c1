//! The right pane's row of tabs, and what each of them puts in the two panes below it.

use super::controls::controls;
use super::forward;
use super::practice::YourTurn;
use super::properties;
use super::settings::settings;
use super::store::{Dispatch, Store, flag};
use super::verdict::VerdictBar;
use super::views::Views;
use super::why::Why;
use crate::state::{Action, Tab, ViewAction};
use yew::prelude::*;

fn tab(dispatch: &Callback<Action>, shown: Tab, tab: Tab) -> Html {
    let (title, purpose) = match tab {
        Tab::Backward => ("Backward", "Search from the target back to the start."),
        Tab::Forward => ("Forward", "Draw the graph of all that the start can get to."),
        Tab::Properties => ("Properties", "Is the net bounded, or live? Can it get stuck?"),
        Tab::YourTurn => ("Your turn", "Take the next step yourself, and have it checked."),
    };
    html! {
        <button
            type="button"
            role="tab"
            data-tab={tab.name()}
            data-tip={purpose}
            aria-selected={flag(tab == shown)}
            onclick={dispatch.on(move || ViewAction::Open(tab))}
        >
            { title }
        </button>
    }
}

fn backward(store: &Store) -> Html {
    html! {
        <>
            <VerdictBar ..store.clone() />
            { controls(store) }
            <Views ..store.clone() />
        </>
    }
}

pub fn search_pane(store: &Store) -> Html {
    let content = match store.tab() {
        Tab::Backward => backward(store),
        Tab::Forward => forward::pane(store),
        Tab::Properties => properties::panel(store),
        Tab::YourTurn => html! { <YourTurn ..store.clone() /> },
    };
    html! {
        <section class="search-panel" aria-label="Search">
            <div class="top-row">
                <div class="top-tabs" role="tablist" aria-label="Method">
                    { for Tab::ALL.map(|it| tab(&store.dispatch, store.tab(), it)) }
                </div>
                { settings(store) }
            </div>
            { content }
        </section>
    }
}

pub fn reason_pane(store: &Store) -> Html {
    match store.tab() {
        Tab::Backward => html! { <Why ..store.clone() /> },
        Tab::Forward => forward::reason(store),
        Tab::Properties => properties::explanation(store),
        Tab::YourTurn => Html::default(),
    }
}
