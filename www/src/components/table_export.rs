//! The table as LaTeX and as Markdown, to save or to copy.

use super::store::{Store, button};
use crate::browser::{files, host};
use crate::state::ShellAction;
use petricover::Markup;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

/// Each with its name and its extension.
const MARKUPS: [(Markup, &str, &str); 2] =
    [(Markup::Latex, "LaTeX", "tex"), (Markup::Markdown, "Markdown", "md")];

fn warn(store: &Store, notice: String) {
    store.dispatch.emit(ShellAction::Warn(Some(notice)).into());
}

fn with_remarks(done: &str, remarks: &[String]) -> String {
    if remarks.is_empty() {
        done.into()
    } else {
        format!("{done} Note that {}.", remarks.join("; "))
    }
}

pub fn save_table(store: &Store) -> Html {
    let save = |(markup, name, extension)| {
        let own = store.clone();
        let onclick = Callback::from(move |_| {
            own.dispatch.emit(ShellAction::OpenDialog(None).into());
            match own.written_table(markup) {
                Ok(written) => {
                    let file = files::file_name(&format!("{} table", own.name()), extension);
                    host::download(&file, &written.text);
                    if !written.remarks.is_empty() {
                        warn(&own, with_remarks("Exported.", &written.remarks));
                    }
                }
                Err(why) => warn(&own, format!("There is no table: {why}.")),
            }
        });
        button("", &format!("Table as {name}"), store.solvable().is_some(), onclick)
    };
    MARKUPS.into_iter().map(save).collect()
}

#[component]
pub fn CopyTable(store: &Store) -> Html {
    // A report is about the table as it was then.
    let subject = (store.run.epoch, store.notation());
    let report = use_state(|| (subject, String::new()));
    let copy = |(markup, name, _)| {
        let (own, report) = (store.clone(), report.clone());
        let onclick = Callback::from(move |_| {
            let written = match own.written_table(markup) {
                Ok(written) => written,
                Err(why) => return report.set((subject, format!("There is no table: {why}."))),
            };
            let (copied, report) = (JsFuture::from(host::copy(&written.text)), report.clone());
            spawn_local(async move {
                let sentence = match copied.await {
                    Ok(_) => with_remarks(&format!("Copied as {name}."), &written.remarks),
                    Err(_) => "The browser would not copy it. Export saves it as a file.".into(),
                };
                report.set((subject, sentence));
            });
        });
        button("copy", &format!("Copy {name}"), store.solvable().is_some(), onclick)
    };
    html! {
        <>
            { MARKUPS.into_iter().map(copy).collect::<Html>() }
            <p class="note" aria-live="polite">
                if report.0 == subject { { report.1.clone() } }
            </p>
        </>
    }
}
