//! Any marking, put to the three tests; and the bound of any places.

use crate::components::store::{Dispatch, Store, choice, message, paragraph};
use crate::components::term::{glossed, prose};
use crate::components::why::proof;
use crate::state::{Action, ViewAction};
use crate::worker::{Answer, SideQuestion, TestResult};
use petricover::internal::format::petri::spell;
use petricover::internal::report::Role;
use yew::prelude::*;

const LATER_TRAP: &str = "\
    The second test sees only marked traps of the whole net. Algorithm 2 drops transitions, \
    which makes more traps.";
const MARKING_INVITATION: &str = "\
    Type any marking, with fractions if you like. Three tests judge it, each stronger than the \
    last.";
const BOUND_INVITATION: &str =
    "Name a place, or a sum such as a + b, to find the most tokens that it can ever hold.";

fn tests(store: &Store, rulings: &[TestResult]) -> Html {
    let exact = store.views.ask_exactly;
    let property = if exact { "Q-reachable" } else { "Q-coverable" };
    let names = [if exact { "State equation" } else { "State inequation" }, "With traps", property];
    let card = |(name, ruling): (&'static str, &TestResult)| {
        let word = match (name == property, ruling.passes) {
            (true, true) => "✓ yes",
            (true, false) => "✕ no",
            (false, true) => "✓ passes",
            (false, false) => "✕ refutes",
        };
        html! {
            <li class={if ruling.passes { "added" } else { "pruned" }}>
                <span>{ glossed(name) }</span>
                <strong>{ word }</strong>
            </li>
        }
    };
    let has_trap =
        |ruling: &TestResult| ruling.sentences.iter().any(|sentence| sentence.role == Role::Trap);
    let has_later_trap =
        matches!(rulings, [_, traps, full] if traps.passes && !full.passes && has_trap(full));
    html! {
        <>
            <ul class="tests" aria-label="The three tests, weakest first">
                { for names.into_iter().zip(rulings).map(card) }
            </ul>
            <h2>{ glossed("Algorithm 2, round by round") }</h2>
            { rulings.last().map(|ruling| proof(store, &ruling.sentences)) }
            if has_later_trap { { prose("note", LATER_TRAP) } }
        </>
    }
}

fn result(store: &Store, question: Option<SideQuestion>, invitation: &str) -> Html {
    let Some(question) = question else { return prose("note", invitation) };
    match store.answer(&question) {
        Some(Answer::Tests(rulings)) => tests(store, rulings),
        Some(Answer::Text(text)) => paragraph("", text),
        Some(Answer::Failed(cause)) => message("text-error", cause),
        _ => paragraph("note", "Working…"),
    }
}

#[component]
pub fn Ask(store: &Store) -> Html {
    let (text, exact) = (store.views.ask.clone(), store.views.ask_exactly);
    let place = store
        .input
        .model
        .as_ref()
        .and_then(|model| model.net().places().last())
        .map_or("p".into(), |name| spell(name.shown()).into_owned());
    let choose = store.dispatch.reform(move |index| {
        Action::View(ViewAction::Ask { text: text.clone(), exact: index == 1 })
    });
    html! {
        <div class="ask">
            <div class="buttons">
                <label class="field grow">
                    <span>{ "Marking" }</span>
                    <input
                        type="text"
                        spellcheck="false"
                        value={store.views.ask.clone()}
                        placeholder={format!("{place} = 1/2")}
                        oninput={store.dispatch.on_value(move |text| {
                            Some(Action::View(ViewAction::Ask { text, exact }))
                        })}
                    />
                </label>
                { choice(
                    "Is it",
                    vec!["Q-coverable?".into(), "Q-reachable?".into()],
                    Some(exact.into()),
                    choose,
                ) }
            </div>
            <div aria-live="polite">
                { result(store, store.ask_question(), MARKING_INVITATION) }
            </div>
            <label class="field grow bound">
                <span>{ "Bound of" }</span>
                <input
                    type="text"
                    spellcheck="false"
                    value={store.views.bound.clone()}
                    placeholder={place}
                    oninput={store.dispatch.on_value(|text| {
                        Some(Action::View(ViewAction::AskBound(text)))
                    })}
                />
            </label>
            <div aria-live="polite">
                { result(store, store.bound_question(), BOUND_INVITATION) }
            </div>
        </div>
    }
}
