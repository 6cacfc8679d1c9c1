//! The verdict, or what stands between the user and one.

use super::store::{Store, button, message};
use crate::browser::{files, host};
use crate::state::{CanvasAction, RunAction};
use petricover::internal::format::Severity;

use yew::prelude::*;

#[component]
pub fn VerdictBar(store: &Store) -> Html {
    let ending = store.solvable().and(store.run.ending());
    let (word, rest) = ending.map_or((String::new(), store.waiting()), |ending| {
        let (word, rest) = ending.sentence.split_at(ending.sentence.find(':').unwrap_or(0));
        (word.to_owned(), rest.to_owned())
    });
    let certificate = ending.and_then(|ending| ending.certificate.clone()).map(|text| {
        let name = files::file_name(&store.name(), "certificate.json");
        button(
            "link certificate",
            "Certificate",
            true,
            Callback::from(move |_| host::download(&name, &text)),
        )
    });
    let notes = store.current().into_iter().flat_map(|model| &model.document.notes).map(|note| {
        let (class, kind) = if note.severity == Severity::Note {
            ("note", "Note")
        } else {
            ("note warning", "Warning")
        };
        message(class, &format!("{kind}: {note}"))
    });
    html! {
        <div class={classes!("verdict", ending.map(|ending| ending.verdict.to_string()))}>
            <p role="status" tabindex={(rest.len() > 160).then_some("0")}>
                <strong>{ word }</strong>
                { rest }
            </p>
            <div class="verdict-details">
                if let Some(ending) = ending {
                    <span>{ ending.provenance.clone() }</span>
                    if ending.witness.is_some() {
                        { button("link", "Replay", true, store.on(|| CanvasAction::Replay)) }
                    }
                    { certificate }
                } else if store.solvable().is_some() {
                    <span>{ "Step backward from the target to find out." }</span>
                    { button("link", "Just tell me", true, store.on(|| RunAction::Reveal)) }
                }
            </div>
            { for notes }
        </div>
    }
}
