//! A target from outside the text: typed, suggested by the file, or picked from a file of queries.

use super::completer::use_completer;
use super::entry::Entry;
use super::widgets::{button, choice, message};
use super::wiring::{Dispatch, input_of};
use crate::browser::host;
use crate::state::{Action, Input, InputAction, Model};
use crate::worker::{QueryItem, QueryKind};
use petricover::internal::format::{Diagnostic, Format, Names, Topic, petri};
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

fn caption(query: &QueryItem) -> String {
    let kind = match &query.kind {
        QueryKind::Target { holds_if_reached: true, .. } => "holds if unsafe",
        QueryKind::Target { holds_if_reached: false, .. } => "holds if safe",
        QueryKind::Bound(_) => "a bound",
        QueryKind::Claim(_) => "a claim",
        QueryKind::Refused(_) => "cannot be answered",
    };
    format!("{} ({kind})", if query.id.is_empty() { "From the query file" } else { &query.id })
}

/// What to say of a target that is still being typed.
fn feedback(model: &Model, draft: &str) -> Html {
    match petri::read_target(draft, &Names::new(model.net())).err() {
        _ if draft.trim().is_empty() => message("note", "Press Enter to drop this target."),
        None => message("note", "✓ Press Enter to ask this."),
        Some(_) if model.is_claim(draft) => message(
            "note",
            "This is a claim about whole runs. Press Enter to take it to Properties.",
        ),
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

#[derive(PartialEq, Properties)]
struct FieldProps {
    model: Option<Rc<Model>>,
    target: String,
    error: Option<Diagnostic>,
    dispatch: Callback<Action>,
}

#[component]
fn TargetField(FieldProps { model, target, error, dispatch }: &FieldProps) -> Html {
    let (parent, draft) = (use_node_ref(), use_state(|| None::<String>));
    let complete = use_completer(model.clone(), "target: ");
    use_effect_with(parent.clone(), move |parent| {
        if let Some(parent) = parent.cast::<Element>() {
            host::complete_input(&parent, &complete);
        }
    });
    let model = model.as_ref();
    let said = use_memo((*draft).clone(), |draft| Some(feedback(model?, draft.as_ref()?)));
    let error = || Some(message("text-error", &error.as_ref()?.to_string()));
    let placeholder = match model.and_then(|model| model.document.target.as_ref()) {
        Some(_) => "the file's own; type another here",
        None => "such as p >= 1, q >= 2",
    };
    let typed = draft.setter();
    let left = draft.setter();
    let committed = draft.setter();
    let onchange = dispatch.on_value(move |text| {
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
                    <Entry value={target.clone()} {placeholder} {onchange} />
                </label>
            </div>
        </>
    }
}

/// `bound` names the places whose bound was last asked for.
pub fn target_bar(input: &Input, bound: &str, dispatch: &Callback<Action>) -> Html {
    let Some(document) = input.model.as_ref().map(|model| &model.document) else {
        return Html::default();
    };
    let target = &input.source.target;
    if document.format == Format::Petri && target.is_empty() && input.queries.is_empty() {
        return Html::default();
    }
    let is_chosen = |query: &QueryItem| match &query.kind {
        QueryKind::Target { expression, .. } => expression == target,
        QueryKind::Bound(places) => places == bound,
        QueryKind::Claim(_) | QueryKind::Refused(_) => false,
    };
    let suggestion =
        document.suggested_target.clone().filter(|_| target.is_empty()).map(|suggestion| {
            button(
                "",
                "Use the final marking",
                true,
                dispatch.on(move || InputAction::SetTarget(suggestion.clone())),
            )
        });
    html! {
        <div class="target-bar">
            <TargetField
                model={input.model.clone()}
                target={target.clone()}
                error={input.target_error.clone()}
                dispatch={dispatch.clone()}
            />
            { suggestion.unwrap_or_default() }
            if !input.queries.is_empty() {
                { choice(
                    "Query",
                    input.queries.iter().map(caption).collect(),
                    input.queries.iter().position(is_chosen),
                    dispatch.reform(|index| Action::Input(InputAction::PickQuery(index))),
                ) }
            }
        </div>
    }
}
