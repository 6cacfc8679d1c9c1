//! A target from outside the text: typed, suggested by the file, or picked from a file of queries.

use super::entry::Entry;
use super::store::{Store, button, choice, message};
use crate::state::{Action, InputAction};
use crate::worker::{QueryItem, QueryKind};
use petricover::internal::format::Format;
use yew::prelude::*;

fn caption(query: &QueryItem) -> String {
    let kind = match &query.kind {
        QueryKind::Target { holds_if_covered: true, .. } => "holds if unsafe",
        QueryKind::Target { holds_if_covered: false, .. } => "holds if safe",
        QueryKind::Bound(_) => "a bound",
        QueryKind::Refused(_) => "not coverability",
    };
    format!("{} ({kind})", if query.id.is_empty() { "From the query file" } else { &query.id })
}

#[component]
pub fn TargetBar(store: &Store) -> Html {
    let Some(document) = store.input.model.as_ref().map(|model| &model.document) else {
        return Html::default();
    };
    let target = &store.input.source.target;
    if document.format == Format::Petri && target.is_empty() && store.input.queries.is_empty() {
        return Html::default();
    }
    let is_chosen = |query: &QueryItem| match &query.kind {
        QueryKind::Target { expression, .. } => expression == target,
        QueryKind::Bound(places) => *places == store.views.bound,
        QueryKind::Refused(_) => false,
    };
    let suggestion =
        document.suggested_target.clone().filter(|_| target.is_empty()).map(|suggestion| {
            button(
                "",
                "Use the final marking",
                true,
                store.on(move || InputAction::SetTarget(suggestion.clone())),
            )
        });
    let placeholder = if document.targets.is_some() {
        "the file's own; type another here"
    } else {
        "such as p >= 1, q >= 2"
    };
    html! {
        <div class="target-bar">
            <label class="field grow">
                <span>{ "Target" }</span>
                <Entry
                    value={target.clone()}
                    {placeholder}
                    onchange={store.on_value(|text| {
                        Some(Action::Input(InputAction::SetTarget(text)))
                    })}
                />
            </label>
            { suggestion }
            if !store.input.queries.is_empty() {
                { choice(
                    "Query",
                    store.input.queries.iter().map(caption).collect(),
                    store.input.queries.iter().position(is_chosen),
                    store.dispatch.reform(|index| Action::Input(InputAction::PickQuery(index))),
                ) }
            }
            if let Some(error) = &store.input.target_error {
                { message("text-error", &error.to_string()) }
            }
        </div>
    }
}
