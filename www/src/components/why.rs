//! Says what the selected element is and why, or else what this iteration did.

use super::store::{Store, button, flag, paragraph, then_focus};
use super::term::{glossed, prose};
use super::tour;
use crate::drawing::{role_name, role_term};
use crate::gallery;
use crate::state::{Selected, ShellAction, ViewAction, conclusion};
use crate::worker::Answer;
use petricover::internal::format::Format;
use petricover::internal::net::Net;
use petricover::internal::report::Sentence;
use yew::prelude::*;

const OTHER_METHODS: &str = "Run tries other methods on this target, and checks the proof of its \
                             answer. None of them always ends, so it may say unknown.";

/// The steps of a proof. If it is the one on the net and has several, each can be lit in turn.
pub fn proof(store: &Store, steps: &[Sentence]) -> Html {
    let shown = store.proof().filter(|proof| steps.len() > 1 && proof.steps == steps);
    let lit = shown.map(|proof| proof.lit);
    let item = |(index, step): (usize, &Sentence)| {
        let (role, is_lit) = (role_name(step.role), lit == Some(index));
        html! {
            <li
                class={is_lit.then_some("lit")}
                onclick={lit.map(|_| store.on(move || ShellAction::LightStep(index)))}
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

fn explanation(store: &Store, net: &Net, selected: &Selected) -> Html {
    let reason = store.reason(net, selected);
    let (claim, grounds) = match store.why_question().and_then(|question| store.answer(&question)) {
        Some(Answer::Why(ruling)) => {
            let end = conclusion(net, &ruling.sentences).unwrap_or_default();
            (format!("{} {end}", reason.claim), proof(store, &ruling.sentences))
        }
        Some(Answer::Failed(cause)) => (reason.claim, paragraph("note", cause)),
        _ => (reason.claim, paragraph("note", "Working out the proof…")),
    };
    html! {
        <>
            <div class="why-head">
                <h2 class={selected.status.class()}>{ glossed(reason.heading) }</h2>
                <strong>{ store.spell(&selected.marking) }</strong>
            </div>
            { prose("claim", &claim) }
            { grounds }
            if !reason.path.is_empty() { { prose("path", &reason.path) } }
        </>
    }
}

/// A short cut from an iteration that prunes to the reason.
fn why_pruned(store: &Store) -> Option<Html> {
    let is_done = store.solvable().is_some() && store.cursor() == store.iteration();
    let column = store.shown_trace().columns.get(store.iteration()).filter(|_| is_done)?;
    let marking = column.pruned.first()?.marking.clone();
    let select = store.on(move || ViewAction::Select(Some(marking.clone())));
    Some(button("link", "Why pruned?", true, then_focus(".why", select)))
}

fn story(store: &Store) -> Html {
    let is_petri =
        store.input.model.as_ref().is_some_and(|model| model.document.format == Format::Petri);
    let (title, description) = gallery::heading(&store.input.source.text)
        .filter(|heading| is_petri && !heading.1.is_empty())
        .unwrap_or(("What is happening", String::new()));
    // The text shows the description too, so once the search is under way it gives up its room.
    let is_described = store.iteration() == 0 && !description.is_empty();
    let missing =
        if store.input.shows_error() { "the text has no error" } else { "the net has a target" };
    let narration = store
        .narration()
        .or_else(|| store.why_not_backward().map(|_| OTHER_METHODS.into()))
        .unwrap_or(format!("Once {missing}, each step of the search is explained here."));
    let ending = store.asked().and(store.run.ending());
    let provenance = ending.and_then(|ending| ending.provenance.as_deref());
    html! {
        <>
            <div class="why-head">
                <h2>{ title.to_owned() }</h2>
                { tour::offer(&store.dispatch, store.tour(), store.shell.mode) }
            </div>
            if is_described {
                { prose("", &description) }
            } else {
                <p>{ glossed(&narration) }{ " " }{ why_pruned(store) }</p>
            }
            { provenance.map(|provenance| prose("note", provenance)) }
        </>
    }
}

#[component]
pub fn Why(store: &Store) -> Html {
    let content = match store.selected().zip(store.input.model.as_ref()) {
        Some((selected, model)) => explanation(store, model.net(), &selected),
        None => story(store),
    };
    html! {
        <section class="why" aria-label="Explanation" aria-live="polite" tabindex="0">
            { content }
        </section>
    }
}
