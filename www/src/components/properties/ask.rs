//! Any marking, put to the three tests; and the bound of any places.

use crate::components::term::{glossed, prose};
use crate::components::why::proof;
use crate::components::widgets::{choice, message, paragraph};
use crate::components::wiring::{Dispatch, Wired};
use crate::state::{Action, PropertiesAction, PropertiesTab};
use crate::worker::{Answer, SideQuestion, TestResult};
use petricover::internal::format::petri::spell;
use petricover::internal::report::Role;
use yew::prelude::*;

const LATER_TRAP: &str = "\
    The second test sees only marked traps of the whole net. The third drops transitions, \
    which makes more traps.";
const MARKING_INVITATION: &str = "\
    Type any marking, with fractions if you like. Three tests judge it, each stronger than the \
    last.";
const BOUND_INVITATION: &str =
    "Name a place, or a sum such as a + b, to find the most tokens that it can ever hold.";

fn tests(tab: &Wired<PropertiesTab>, question: &SideQuestion, rulings: &[TestResult]) -> Html {
    let exact = tab.properties.ask_exactly;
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
            <h2>{ glossed("The test by fractions, round by round") }</h2>
            { proof(&tab.dispatch, tab.answers.proof(question)) }
            if has_later_trap { { prose("note", LATER_TRAP) } }
        </>
    }
}

fn result(tab: &Wired<PropertiesTab>, question: Option<SideQuestion>, invitation: &str) -> Html {
    let Some(question) = question else { return prose("note", invitation) };
    match tab.answers.to(&question) {
        Some(Answer::Tests(rulings)) => tests(tab, &question, rulings),
        Some(Answer::Text(text)) => paragraph("", text),
        Some(Answer::Failed(cause)) => message("text-error", cause),
        _ => paragraph("note", "Working…"),
    }
}

#[component]
pub fn Ask(tab: &Wired<PropertiesTab>) -> Html {
    let (text, exact) = (tab.properties.ask.clone(), tab.properties.ask_exactly);
    let place = tab
        .input
        .model
        .as_ref()
        .and_then(|model| model.net().places().last())
        .map_or("p".into(), |name| spell(name.shown()).into_owned());
    let choose = tab.dispatch.reform(move |index| {
        Action::Properties(PropertiesAction::Ask { text: text.clone(), exact: index == 1 })
    });
    html! {
        <div class="ask">
            <div class="buttons">
                <label class="field grow">
                    <span>{ "Marking" }</span>
                    <input
                        type="text"
                        spellcheck="false"
                        value={tab.properties.ask.clone()}
                        placeholder={format!("{place} = 1/2")}
                        oninput={tab.dispatch.on_value(move |text| {
                            Some(Action::Properties(PropertiesAction::Ask { text, exact }))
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
                { result(tab, tab.properties.ask_question(), MARKING_INVITATION) }
            </div>
            <label class="field grow bound">
                <span>{ "Bound of" }</span>
                <input
                    type="text"
                    spellcheck="false"
                    value={tab.properties.bound.clone()}
                    placeholder={place}
                    oninput={tab.dispatch.on_value(|text| {
                        Some(Action::Properties(PropertiesAction::AskBound(text)))
                    })}
                />
            </label>
            <div aria-live="polite">
                { result(tab, tab.properties.bound_question(), BOUND_INVITATION) }
            </div>
        </div>
    }
}
