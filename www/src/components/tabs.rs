//! The right pane's row of tabs.

use super::controls::controls;
use super::settings::settings;
use super::verdict::VerdictBar;
use super::views::Views;
use super::widgets::flag;
use super::wiring::{Dispatch, Wired};
use crate::state::{Action, Arrangement, BackwardTab, Search, Tab, ViewAction};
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

pub fn backward(tab: &Wired<BackwardTab>, chart: Option<Html>) -> Html {
    let search = tab.with(tab.search.clone());
    html! {
        <>
            <VerdictBar ..search.clone() />
            { controls(&search) }
            <Views tab={tab.clone()} {chart} />
        </>
    }
}

/// `content` is what the open tab shows.
pub fn search_pane(search: &Wired<Search>, arrangement: &Arrangement, content: Html) -> Html {
    html! {
        <section class="search-panel" aria-label="Search">
            <div class="top-row">
                <div class="top-tabs" role="tablist" aria-label="Method">
                    { for Tab::ALL.map(|it| tab(&search.dispatch, search.views.tab(), it)) }
                </div>
                { settings(search, arrangement) }
            </div>
            { content }
        </section>
    }
}
