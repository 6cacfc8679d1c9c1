//! The field that adds a claim. Until it is used, it is one quiet line.

use crate::browser::host;
use crate::components::completer::use_completer;
use crate::components::widgets::message;
use crate::components::wiring::{Dispatch, then_focus};
use crate::state::{Action, ClaimEdit, ClaimForm, InputAction, Model, PropertiesAction};
use petricover::internal::format::{Diagnostic, Topic};
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

const FIELD: &str = ".claim-field input";

#[derive(PartialEq, Properties)]
pub struct ClaimFieldProps {
    pub model: Rc<Model>,
    pub typed: String,
    pub dispatch: Callback<Action>,
}

fn feedback(model: &Model, typed: &str, objection: Option<&Diagnostic>) -> Html {
    let at = objection.and_then(|error| error.span.as_ref()).map(|span| span.start);
    match (objection, at.and_then(|at| typed.get(..at))) {
        _ if typed.trim().is_empty() => message("note", "Type a claim, or start from a form."),
        (None, _) if model.is_condition(typed) => {
            message("note", "So far this is about the start alone. Pick a form to speak of runs.")
        }
        (None, _) => message("note", "✓ Press Enter to add it to the text."),
        // It is not wrong to be unfinished.
        (Some(error), Some(before)) if error.topic == Topic::Syntax && before == typed => {
            message("note", &error.to_string())
        }
        (Some(error), Some(before)) => {
            message("text-error", &format!("column {}: {error}", before.chars().count() + 1))
        }
        (Some(error), None) => message("text-error", &error.to_string()),
    }
}

#[component]
pub fn ClaimField(ClaimFieldProps { model, typed, dispatch }: &ClaimFieldProps) -> Html {
    // It stays open, or the rows below would move under the click that leaves it.
    let (parent, was_entered) = (use_node_ref(), use_state_eq(|| false));
    let complete = use_completer(Some(Rc::clone(model)), "claim: ");
    use_effect_with(parent.clone(), move |parent| {
        if let Some(parent) = parent.cast::<Element>() {
            host::complete_input(&parent, &complete);
        }
    });
    let objection = use_memo((Rc::clone(model), typed.clone()), |(model, typed)| {
        Some(typed).filter(|it| !it.is_empty()).and_then(|it| model.objection_to_claim(it))
    });
    let is_ready = !typed.trim().is_empty() && objection.is_none();
    let onsubmit = {
        let (dispatch, typed) = (dispatch.clone(), typed.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            if is_ready {
                dispatch.emit(InputAction::EditClaims(ClaimEdit::Add(typed.clone())).into());
            }
        }
    };
    let form = |form: ClaimForm| {
        let (model, typed) = (Rc::clone(model), typed.clone());
        let fill = dispatch.on(move || PropertiesAction::TypeClaim(form.filled_in(&model, &typed)));
        let onclick = then_focus(FIELD, fill);
        html! {
            <button type="button" class="pick" data-tip={form.meaning()} {onclick}>
                { form.name() }
            </button>
        }
    };
    let oninput = dispatch.on_value(|text| Some(PropertiesAction::TypeClaim(text).into()));
    let is_open = *was_entered || !typed.is_empty();
    html! {
        <form class="claim-field" {onsubmit} onfocusin={move |_| was_entered.set(true)}>
            <div class="field" ref={parent}>
                <label class="field grow">
                    <span>{ "Claim" }</span>
                    <input
                        type="text"
                        class="continued"
                        spellcheck="false"
                        autocapitalize="off"
                        value={typed.clone()}
                        placeholder="what must happen in the end?"
                        {oninput}
                    />
                </label>
            </div>
            if is_open {
                <button type="submit" disabled={!is_ready}>{ "Add" }</button>
                <div class="buttons" role="group" aria-label="Common forms">
                    { for ClaimForm::ALL.map(form) }
                </div>
                <div class="remark" aria-live="polite">
                    { feedback(model, typed, Option::as_ref(&objection)) }
                </div>
            }
        </form>
    }
}
