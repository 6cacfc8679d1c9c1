//! A CTL claim on the graph: the choice of what is watched, and what is said of it.

use super::controls::timeline;
use super::widgets::{choice, message, paragraph};
use super::wiring::Wired;
use crate::link::Watched;
use crate::state::{Action, Cursor, ForwardTab, ViewAction};
use petricover::internal::report::graph::Watching;
use yew::prelude::*;

/// In place of the target's question.
pub fn question(watching: &Watching) -> Html {
    let answer = watching.result().unwrap_or_else(|| "Step on, until nothing changes.".into());
    html! {
        <div class="verdict">
            <h2 class="question" tabindex="0">
                { "Where does " }<code>{ watching.wording(watching.part) }</code>{ " hold?" }
            </h2>
            <div class="answer"><p aria-live="polite">{ answer }</p></div>
        </div>
    }
}

fn part_choice(dispatch: &Callback<Action>, watching: &Watching) -> Html {
    let (claim, count) = (watching.labelling.claim.clone(), watching.labelling.parts.len());
    let choose = dispatch.reform(move |part| {
        ViewAction::Watch(Some(Watched { part, ..Watched::whole(&claim) })).into()
    });
    let parts = (0..count).map(|part| watching.wording(part)).collect();
    choice("Part", parts, Some(watching.part), choose)
}

/// Nothing for a net with no CTL claim.
pub fn choices(tab: &Wired<ForwardTab>) -> Html {
    let claims: Vec<String> = tab.ctl_claims().into_iter().map(Into::into).collect();
    if claims.is_empty() {
        return Html::default();
    }
    let options = ["No claim".to_owned()].into_iter().chain(claims.iter().cloned()).collect();
    let choose = tab.dispatch.reform(move |option: usize| {
        ViewAction::Watch(option.checked_sub(1).map(|it| Watched::whole(&claims[it]))).into()
    });
    html! {
        <div class="watch">
            { choice("Watch", options, Some(tab.watched_claim().map_or(0, |it| it + 1)), choose) }
            if let Some(watching) = tab.watching() { { part_choice(&tab.dispatch, &watching) } }
            if let Some(refusal) = tab.watch_refusal() {
                <p class="note" role="note">{ refusal }</p>
            }
        </div>
    }
}

pub fn rounds(dispatch: &Callback<Action>, watching: &Watching, cursor: Cursor) -> Html {
    let title = watching.round.map_or("The result".into(), |round| format!("Round {round}"));
    timeline(dispatch, "Round", &title, Some(format!(" · {}", watching.extent())), cursor)
}

/// What the explanation says: why, of the node in focus, and else what the step shows.
pub fn account(tab: &ForwardTab, watching: &Watching) -> Html {
    if let Some(why) = tab.why() {
        let heading = if why.holds { "Why it holds in" } else { "Why it does not hold in" };
        return html! {
            <>
                <div class="why-head">
                    <h2>{ heading }</h2><strong>{ tab.graph_account().marking }</strong>
                </div>
                { for why.sentences.iter().map(|sentence| message("", sentence)) }
            </>
        };
    }
    let (heading, next) = match (watching.round, tab.search.can_step()) {
        (None, true) => {
            ("What it means", "Step works that out in rounds. Select a marking to ask why.")
        }
        (None, false) => ("What it means", "Select a marking to ask why."),
        (Some(_), true) => ("This round", ""),
        (Some(_), false) => ("The fixpoint", "Select a marking to ask why."),
    };
    html! {
        <>
            <div class="why-head"><h2>{ heading }</h2></div>
            { message("", &watching.story()) }
            if !next.is_empty() { { paragraph("path", next) } }
        </>
    }
}
