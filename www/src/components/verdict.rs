//! The question, and its answer or what stands between the user and one.

use super::run_chart::chart_link;
use super::term::{explained, glossed, term};
use super::widgets::{button, message};
use super::wiring::{Dispatch, Wired, then_focus};
use crate::glossary::Term;
use crate::state::{
    Action, CanvasAction, Dialog, PlainAnswer, PropertiesAction, RunAction, RunOrigin, Search,
    Sheet, ShellAction,
};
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

pub fn certificate_button(onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button
            type="button"
            class="link certificate"
            data-tip={Term::Certificate.meaning()}
            {onclick}
        >
            { "Certificate" }
        </button>
    }
}

fn evidence(dispatch: &Callback<Action>, ending: &Ending) -> Html {
    let certify = dispatch.on(|| ShellAction::OpenDialog(Some(Dialog::Certificate)));
    html! {
        <>
            if ending.witness.is_some() {
                { button("link", "Replay", true, dispatch.on(|| CanvasAction::Replay)) }
                { chart_link(dispatch, RunOrigin::Verdict) }
            }
            if ending.certificate.is_some() { { certificate_button(certify) } }
        </>
    }
}

#[component]
pub fn VerdictBar(search: &Wired<Search>) -> Html {
    let (question, response) = (search.question(), search.response());
    let notes =
        search.input.current().into_iter().flat_map(|model| &model.document.notes).map(|note| {
            let (class, kind) = if note.severity == Severity::Note {
                ("note", "Note")
            } else {
                ("note warning", "Warning")
            };
            message(class, &format!("{kind}: {note}"))
        });
    let reveal = then_focus(".why", search.on(|| RunAction::Reveal));
    let has_claims = search.input.current().is_some_and(|it| !it.document.claims.is_empty());
    let show_claims =
        then_focus(".findings", search.on(|| PropertiesAction::Show(Sheet::Overview)));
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
                    { response.as_ref().map_or_else(|| glossed(&search.waiting()), answer) }
                </p>
                if let Some(ending) = search.input.asked().and(search.run.ending()) {
                    { evidence(&search.dispatch, ending) }
                } else if search.input.asked().is_some() {
                    { button("link", "Just tell me", true, reveal) }
                }
                if has_claims { { button("link", "See the claims", true, show_claims) } }
            </div>
            { for notes }
        </div>
    }
}
