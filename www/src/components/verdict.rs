//! The verdict, or what stands between the user and one.

use super::store::{Store, button, message};
use crate::browser::{files, host};
use crate::state::{Action, State};
use petricover::internal::format::Severity;
use petricover::internal::report::words;
use yew::prelude::*;

fn waiting(state: &State) -> String {
    let Some(model) = state.current() else {
        return if state.is_reading {
            "Reading the net…"
        } else {
            "No verdict: the text has an error."
        }
        .into();
    };
    let (problem, document) = (model.problem(), &model.document);
    match &problem.targets[..] {
        _ if model.size() == 0 => "Draw a net, type one, or paste or drop a file.".into(),
        _ if document.targets.is_none() && document.format == Default::default() => {
            "What should be covered? Add a line such as “target: p >= 2”, or pick a place and set its target.".into()
        }
        _ if document.targets.is_none() => "What should be covered? This file has no target: type one under the text.".into(),
        _ if state.is_busy() => format!("Searching: {} done…", words::count(state.run.main.reached, "iteration")),
        [only] => format!("Can {} be covered?", words::short_sum(&problem.net, only)),
        all => format!("Can any of the {} target markings be covered?", all.len()),
    }
}

#[component]
pub fn VerdictBar(store: &Store) -> Html {
    let ending = store.solvable().and(store.run.ending());
    let (word, rest) = ending.map_or((String::new(), waiting(store)), |ending| {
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
            <p role="status" tabindex={(rest.len() > 160).then_some("0")}><strong>{word}</strong>{rest}</p>
            <div class="verdict-details">
                if let Some(ending) = ending {
                    <span>{ending.provenance.clone()}</span>
                    if ending.witness.is_some() { {button("link", "Replay", true, store.on(|| Action::Replay))} }
                    {certificate}
                } else if store.solvable().is_some() {
                    <span>{"Step backward from the target to find out."}</span>
                    {button("link", "Just tell me", true, store.on(|| Action::Reveal))}
                }
            </div>
            {for notes}
        </div>
    }
}
