//! A target from outside the text: typed, suggested by the file, or picked from a file of queries.

use super::completer::use_completer;
use super::entry::Entry;
use super::store::{Store, button, choice, input_of, message};
use crate::browser::host;
use crate::state::{Action, InputAction};
use crate::worker::{QueryItem, QueryKind};
use petricover::internal::format::{Format, Names, Topic, petri};
use petricover::internal::net::Net;
use web_sys::Element;
use yew::prelude::*;

fn caption(query: &QueryItem) -> String {
    let kind = match &query.kind {
        QueryKind::Target { holds_if_reached: true, .. } => "holds if unsafe",
        QueryKind::Target { holds_if_reached: false, .. } => "holds if safe",
        QueryKind::Bound(_) => "a bound",
        QueryKind::Refused(_) => "cannot be answered",
    };
    format!("{} ({kind})", if query.id.is_empty() { "From the query file" } else { &query.id })
}

/// What to say of a target that is still being typed.
fn feedback(net: &Net, draft: &str) -> Html {
    match petri::read_target(draft, &Names::new(net)).err() {
        _ if draft.trim().is_empty() => message("note", "Press Enter to drop this target."),
        None => message("note", "✓ Press Enter to ask this."),
        // It is not wrong to be unfinished.
        Some(error)
            if error.topic == Topic::Syntax
                && error.span.as_ref().is_some_and(|span| span.start == draft.len()) =>
        {
            message("note", &error.to_string())
        }
        Some(error) => message("text-error", &error.to_string()),
    }
}

#[component]
fn TargetField(store: &Store) -> Html {
    let (parent, draft) = (use_node_ref(), use_state(|| None::<String>));
    let complete = use_completer(store.input.model.clone(), "target: ");
    use_effect_with(parent.clone(), move |parent| {
        if let Some(parent) = parent.cast::<Element>() {
            host::complete_input(&parent, &complete);
        }
    });
    let model = store.input.model.as_ref();
    let said = use_memo((*draft).clone(), |draft| Some(feedback(model?.net(), draft.as_ref()?)));
    let error = || Some(message("text-error", &store.input.target_error.as_ref()?.to_string()));
    let placeholder = match model.and_then(|model| model.document.target.as_ref()) {
        Some(_) => "the file's own; type another here",
        None => "such as p >= 1, q >= 2",
    };
    let (typed, left, committed) = (draft.setter(), draft.setter(), draft.setter());
    let onchange = store.on_value(move |text| {
        committed.set(None);
        Some(Action::Input(InputAction::SetTarget(text)))
    });
    html! {
        <>
            <div class="feedback" aria-live="polite">{ (*said).clone().or_else(error) }</div>
            <div
                class="field grow"
                ref={parent}
                oninput={move |event: InputEvent| typed.set(Some(input_of(&event).value()))}
                onfocusout={move |_| left.set(None)}
            >
                <label class="field grow">
                    <span>{ "Target" }</span>
                    <Entry value={store.input.source.target.clone()} {placeholder} {onchange} />
                </label>
            </div>
        </>
    }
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
    html! {
        <div class="target-bar">
            <TargetField ..store.clone() />
            { suggestion }
            if !store.input.queries.is_empty() {
                { choice(
                    "Query",
                    store.input.queries.iter().map(caption).collect(),
                    store.input.queries.iter().position(is_chosen),
                    store.dispatch.reform(|index| Action::Input(InputAction::PickQuery(index))),
                ) }
            }
        </div>
    }
}
