//! Says what the selected element is and why, or else what this iteration did.

use super::term::{glossed, prose};
use super::tour;
use super::widgets::{button, flag, paragraph};
use super::wiring::{Dispatch, Wired, then_focus};
use crate::drawing::{role_name, role_term};
use crate::gallery;
use crate::state::{Action, BackwardTab, Proof, Selected, Tour, ViewAction, conclusion};
use crate::worker::Answer;
use petricover::internal::format::Format;
use petricover::internal::net::Net;
use petricover::internal::report::Sentence;
use yew::prelude::*;

const OTHER_METHODS: &str = "Run tries other methods on this target, and checks the proof of its \
                             answer. None of them always ends, so it may say unknown.";

/// The steps of a proof. If it has several, each can be lit on the net in turn.
pub fn proof(dispatch: &Callback<Action>, proof: Option<Proof>) -> Html {
    let steps = proof.as_ref().map_or(&[][..], |proof| proof.steps);
    let lit = proof.map(|proof| proof.lit).filter(|_| steps.len() > 1);
    let item = |(index, step): (usize, &Sentence)| {
        let (role, is_lit) = (role_name(step.role), lit == Some(index));
        html! {
            <li
                class={is_lit.then_some("lit")}
                onclick={lit.map(|_| dispatch.on(move || ViewAction::LightStep(index)))}
            >
                if lit.is_some() {
                    <button
                        type="button"
                        class="step-number"
                        aria-label={format!("Show part {} of the proof on the net", index + 1)}
                        aria-pressed={flag(is_lit)}
                    >
                        { index + 1 }
                    </button>
                }
                <p>
                    <span
                        class={classes!("tag", role)}
                        tabindex="0"
                        data-tip={role_term(step.role).meaning()}
                    >
                        { role }
                    </span>
                    { glossed(&step.text) }
                </p>
            </li>
        }
    };
    html! {
        <ol class={classes!("proof", lit.map(|_| "stepped"))}>
            { for steps.iter().enumerate().map(item) }
        </ol>
    }
}

fn explanation(tab: &Wired<BackwardTab>, net: &Net, selected: &Selected) -> Html {
    let reason = tab.reason(net, selected);
    let question = tab.why_question();
    let (claim, grounds) = match question.as_ref().and_then(|question| tab.answers.to(question)) {
        Some(Answer::Why(ruling)) => {
            let end = conclusion(net, &ruling.sentences).unwrap_or_default();
            let steps = question.as_ref().and_then(|question| tab.answers.proof(question));
            (format!("{} {end}", reason.claim), proof(&tab.dispatch, steps))
        }
        Some(Answer::Failed(cause)) => (reason.claim, paragraph("note", cause)),
        _ => (reason.claim, paragraph("note", "Working out the proof…")),
    };
    html! {
        <>
            <div class="why-head">
                <h2 class={selected.status.class()}>{ glossed(reason.heading) }</h2>
                <strong>{ tab.search.spell(&selected.marking) }</strong>
            </div>
            { prose("claim", &claim) }
            { grounds }
            if !reason.path.is_empty() { { prose("path", &reason.path) } }
        </>
    }
}

/// A short cut from an iteration that prunes to the reason.
fn why_pruned(tab: &Wired<BackwardTab>) -> Option<Html> {
    let search = &tab.search;
    let is_done = search.input.searchable().is_some() && search.cursor() == search.iteration();
    let column = search.run.shown_trace().columns.get(search.iteration()).filter(|_| is_done)?;
    let marking = column.first_pruned()?.clone();
    let select = tab.on(move || ViewAction::Select(Some(marking.clone())));
    Some(button("link", "Why pruned?", true, then_focus(".why", select)))
}

fn story(tab: &Wired<BackwardTab>, tour: Tour) -> Html {
    let search = &tab.search;
    let is_petri =
        search.input.model.as_ref().is_some_and(|model| model.document.format == Format::Petri);
    let (title, description) = gallery::heading(&search.input.source.text)
        .filter(|heading| is_petri && !heading.1.is_empty())
        .unwrap_or(("What is happening", String::new()));
    // The text shows the description too, so once the search is under way it gives up its room.
    let is_described = search.iteration() == 0 && !description.is_empty();
    let missing =
        if search.input.shows_error() { "the text has no error" } else { "the net has a target" };
    let narration = search
        .narration()
        .or_else(|| search.why_not_backward().map(|_| OTHER_METHODS.into()))
        .unwrap_or(format!("Once {missing}, each step of the search is explained here."));
    let ending = search.input.asked().and(search.run.ending());
    let provenance = ending.and_then(|ending| ending.provenance.as_deref());
    html! {
        <>
            <div class="why-head">
                <h2>{ title.to_owned() }</h2>
                { tour::offer(&tab.dispatch, tour, tab.screen.mode) }
            </div>
            if is_described {
                { prose("", &description) }
            } else {
                <p>{ glossed(&narration) }{ " " }{ why_pruned(tab).unwrap_or_default() }</p>
            }
            if let Some(provenance) = provenance { { prose("note", provenance) } }
        </>
    }
}

#[derive(PartialEq, Properties)]
pub struct WhyProps {
    pub tab: Wired<BackwardTab>,
    pub tour: Tour,
}

#[component]
pub fn Why(WhyProps { tab, tour }: &WhyProps) -> Html {
    let content = match tab.selected().zip(tab.search.input.model.as_ref()) {
        Some((selected, model)) => explanation(tab, model.net(), &selected),
        None => story(tab, *tour),
    };
    html! {
        <section class="why" aria-label="Explanation" aria-live="polite" tabindex="0">
            { content }
        </section>
    }
}
