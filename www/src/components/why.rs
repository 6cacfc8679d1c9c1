//! Says what the selected element is and why, or else what this iteration did.

use super::store::{Store, paragraph};
use super::term::prose;
use crate::drawing::role_name;
use crate::gallery;
use crate::state::{Mode, Selected, State, Status};
use crate::worker::Answer;
use petricover::internal::format::Format;
use petricover::internal::net::Net;
use petricover::internal::report::{Sentence, words};
use yew::prelude::*;

const LONGEST_PATH: usize = 12;

pub fn proof(sentences: &[Sentence]) -> Html {
    let item = |sentence: &Sentence| {
        let role = role_name(sentence.role);
        html! {
            <li>
                <span class={classes!("tag", role)}>{ role }</span>
                <span>{ sentence.text.clone() }</span>
            </li>
        }
    };
    html! { <ol class="proof">{ for sentences.iter().map(item) }</ol> }
}

fn path(net: &Net, selected: &Selected) -> String {
    let mut names: Vec<&str> = selected
        .path
        .iter()
        .take(LONGEST_PATH)
        .map(|step| net.transition(step.0).name.shown())
        .collect();
    let more = words::count(selected.path.len().saturating_sub(LONGEST_PATH), "more step");
    names.extend((selected.path.len() > LONGEST_PATH).then_some(&*more));
    if names.is_empty() {
        "It is the target itself.".into()
    } else {
        format!("From here, {} covers the target.", names.join(" then "))
    }
}

fn explanation(state: &State, net: &Net, selected: &Selected) -> Html {
    let (marking, at) = (state.spell(&selected.marking), selected.iteration);
    let ruling = state.why_question().and_then(|question| state.answer(&question).cloned());
    let passes = matches!(&ruling, Some(Answer::Why(ruling)) if ruling.passes);
    let (heading, story) = match selected.status {
        Status::Pruned if at == 0 && state.run.is_refuted_up_front() => (
            "Why safe",
            "is the target, and the up-front check refutes it: it is not even Q-coverable.".into(),
        ),
        Status::Pruned => {
            ("Why pruned", format!("is not Q-coverable, so iteration {at} drops it."))
        }
        _ if ruling.is_some() && !passes => (
            "Why it is no use",
            format!(
                "is kept {}, but it is not Q-coverable.",
                if selected.is_baseline { "by Algorithm 1" } else { "by this weaker test" }
            ),
        ),
        Status::Deferred => (
            "Why deferred",
            "is Q-coverable, but minbottle lets markings with fewer tokens go first.".into(),
        ),
        Status::Removed => (
            "Why removed",
            format!("left the basis in iteration {at}, when a smaller marking came."),
        ),
        Status::Added | Status::InBasis => {
            ("Why kept", format!("entered the basis in iteration {at}. It is Q-coverable."))
        }
    };
    html! {
        <>
            <h2 class={if heading == "Why safe" { "added" } else { selected.status.class() }}>
                { heading }
            </h2>
            <p>
                <strong>{ marking }</strong>
                { format!(" {story} ") }
                if !selected.path.is_empty() { <span class="path">{ path(net, selected) }</span> }
            </p>
            { match ruling {
                Some(Answer::Why(ruling)) => proof(&ruling.sentences),
                Some(Answer::Failed(cause)) => paragraph("note", cause),
                _ => paragraph("note", "Working out the proof…"),
            } }
        </>
    }
}

#[component]
pub fn Why(store: &Store) -> Html {
    let is_petri =
        store.input.model.as_ref().is_some_and(|model| model.document.format == Format::Petri);
    let has_room = store.shell.mode == Mode::Full || store.iteration() == 0;
    let heading = gallery::heading(&store.input.source.text)
        .filter(|heading| is_petri && has_room && !heading.1.is_empty());
    let missing =
        if store.input.shows_error() { "the text has no error" } else { "the net has a target" };
    let content = match store.selected().zip(store.input.model.as_ref()) {
        Some((selected, model)) => explanation(store, model.net(), &selected),
        None => html! {
            <>
                <h2>
                    { heading.as_ref().map_or("What is happening", |heading| heading.0).to_owned() }
                </h2>
                if let Some((_, description)) = heading { { paragraph("", description) } }
                { prose(
                    "narration",
                    &store.narration().unwrap_or(format!(
                        "Once {missing}, each step of the search is explained here."
                    )),
                ) }
            </>
        },
    };
    html! {
        <section class="why" aria-label="Explanation" aria-live="polite" tabindex="0">
            { content }
        </section>
    }
}
