//! The question, and its answer or what stands between the user and one.

use super::store::{Dispatch, Store, button, message, then_focus};
use super::term::{explained, glossed, term};
use crate::glossary::Term;
use crate::state::{Action, CanvasAction, Dialog, PlainAnswer, RunAction, ShellAction};
use crate::worker::Ending;
use petricover::Verdict;
use petricover::internal::format::Severity;
use yew::prelude::*;

/// A longer line may scroll, and must then be within the keyboard's reach.
const LONGEST_UNSCROLLED: usize = 100;

fn answer(PlainAnswer { word, aside, reason, verdict }: &PlainAnswer) -> Html {
    let name = verdict.to_string();
    let verdict = match verdict {
        Verdict::Safe => term(Term::Safe, &name),
        Verdict::Unsafe => term(Term::Unsafe, &name),
        Verdict::Unknown => explained(&name, "The search stopped before it could tell."),
    };
    html! { <><strong>{ *word }</strong>{ format!("{aside}: {reason} (") }{ verdict }{ ")." }</> }
}

pub fn certificate_button(dispatch: &Callback<Action>) -> Html {
    html! {
        <button
            type="button"
            class="link certificate"
            data-tip={Term::Certificate.meaning()}
            onclick={dispatch.on(|| ShellAction::OpenDialog(Some(Dialog::Certificate)))}
        >
            { "Certificate" }
        </button>
    }
}

fn evidence(dispatch: &Callback<Action>, ending: &Ending) -> Html {
    html! {
        <>
            if ending.witness.is_some() {
                { button("link", "Replay", true, dispatch.on(|| CanvasAction::Replay)) }
            }
            if ending.certificate.is_some() { { certificate_button(dispatch) } }
        </>
    }
}

#[component]
pub fn VerdictBar(store: &Store) -> Html {
    let (question, response) = (store.question(), store.response());
    let notes = store.current().into_iter().flat_map(|model| &model.document.notes).map(|note| {
        let (class, kind) = if note.severity == Severity::Note {
            ("note", "Note")
        } else {
            ("note warning", "Warning")
        };
        message(class, &format!("{kind}: {note}"))
    });
    let reveal = then_focus(".why", store.on(|| RunAction::Reveal));
    let stop_if_long = |text: &str| (text.len() > LONGEST_UNSCROLLED).then_some("0");
    html! {
        <div class={classes!("verdict", response.as_ref().map(|known| known.verdict.to_string()))}>
            <h2 class="question" tabindex={question.as_deref().and_then(stop_if_long)}>
                { question.unwrap_or("No question yet".into()) }
            </h2>
            <div class="answer">
                <p
                    role="status"
                    tabindex={response.as_ref().and_then(|known| stop_if_long(&known.reason))}
                >
                    { response.as_ref().map_or_else(|| glossed(&store.waiting()), answer) }
                </p>
                if let Some(ending) = store.asked().and(store.run.ending()) {
                    { evidence(&store.dispatch, ending) }
                } else if store.asked().is_some() {
                    { button("link", "Just tell me", true, reveal) }
                }
            </div>
            { for notes }
        </div>
    }
}
