//! The gallery, and the nets saved in this browser. Both are links, so Back and Forward work.

use crate::browser::storage;
use crate::components::widgets::{button, paragraph};
use crate::drawing::Thumbnail;
use crate::gallery;
use crate::lesson::Lesson;
use crate::link::Shared;
use crate::state::{Earlier, Wording, caption};
use petricover::internal::format::petri;
use petricover::internal::report::words;
use wasm_bindgen::JsValue;
use yew::prelude::*;

const BLOCKED: &str =
    "This browser's storage is blocked, so nothing can be saved here. Use Export to keep a net.";
const NOTHING_SAVED: &str =
    "Nothing yet. Whatever you draw, type or open is saved here as you go, in this browser only.";
const HOW_SAVED: &str = "\
    Saved as you go, in this browser only. A net is named after its file, or by a first line \
    such as “# My net”.";

/// Closes the dialog, when a link in it is followed.
type Close = Callback<MouseEvent>;

fn card(close: &Close, href: String, picture: Option<Html>, title: &str, detail: String) -> Html {
    html! {
        <a class="card" {href} onclick={close.clone()}>
            { picture }
            <strong>{ title.to_owned() }</strong>
            <span>{ detail }</span>
        </a>
    }
}

fn picture(Thumbnail { view_box, arcs, places, transitions, tokens }: Thumbnail) -> Html {
    let layers =
        [("arcs", arcs), ("places", places), ("transitions", transitions), ("tokens", tokens)];
    html! {
        <svg class="thumbnail" viewBox={view_box} aria-hidden="true">
            { for layers.into_iter().map(|(class, d)| html! { <path {class} {d} /> }) }
        </svg>
    }
}

pub fn examples(close: &Close) -> Html {
    let example = |(name, text): &(&str, &str)| {
        let (title, _) = gallery::heading(text)?;
        let document = petri::read(text).ok()?;
        let question = Wording::of(&document, document.target.as_ref()?).question;
        let picture = Some(picture(Thumbnail::of(&document)));
        Some(html! {
            <>
                if let Some(level) = gallery::level_opened_by(name) { <h3>{ level }</h3> }
                { card(close, format!("#example={name}"), picture, title, question) }
            </>
        })
    };
    let lesson = |(name, text): &(&str, &str)| {
        let title = text.lines().find_map(|line| line.strip_prefix("# "))?.to_owned();
        let onclick = close.clone();
        Some(html! { <a href={format!("#lesson={name}")} {onclick}>{ title }</a> })
    };
    html! {
        <>
            <nav class="lesson-links" aria-label="Lessons">
                <strong>{ "Lessons" }</strong>
                { for gallery::LESSONS.iter().filter_map(lesson) }
            </nav>
            <div class="cards">{ for gallery::EXAMPLES.iter().filter_map(example) }</div>
        </>
    }
}

/// When it was saved, and what tells it from the `newer` version or from other nets.
fn detail(time: f64, work: &Shared, newer: Option<&Shared>) -> String {
    let when = js_sys::Date::new(&time.into()).to_locale_string("default", &JsValue::UNDEFINED);
    let content = match Lesson::read(&work.text) {
        Some(Ok(lesson)) if newer.is_none() => {
            let scenes = words::count(lesson.scenes.len(), "scene");
            match &*work.progress.student {
                "" => format!("a lesson of {scenes}"),
                student => format!("a lesson of {scenes} · {student}"),
            }
        }
        _ => caption(work, newer),
    };
    format!("{} · {content}", String::from(when))
}

fn versions(close: &Close, id: &str, present: &Shared) -> Html {
    let all = storage::versions(id).earlier;
    let newer = std::iter::once(present).chain(all.iter().map(|it| &it.work));
    let version = |(Earlier { time, work }, newer): (&Earlier, &Shared)| {
        let href = format!("#net={id}&restore={time}");
        card(close, href, None, "Restore", detail(*time, work, Some(newer)))
    };
    html! {
        if !all.is_empty() {
            <details>
                <summary>{ words::count(all.len(), "earlier version") }</summary>
                { for all.iter().zip(newer).map(version) }
            </details>
        }
    }
}

#[derive(PartialEq, Properties)]
pub struct MyNetsProps {
    pub close: Close,
}

#[component]
pub fn MyNets(MyNetsProps { close }: &MyNetsProps) -> Html {
    let doomed = use_state(|| None::<String>);
    let nets = storage::list();
    let row = |storage::SavedEntry { id, saved }: &storage::SavedEntry| {
        let is_doomed = doomed.as_ref() == Some(id);
        let own = id.clone();
        let doomed = doomed.clone();
        let delete = Callback::from(move |_| {
            doomed.set((!is_doomed || !storage::delete(&own)).then(|| own.clone()))
        });
        html! {
            <li key={id.clone()}>
                { card(
                    close,
                    format!("#net={id}"),
                    None,
                    &saved.name,
                    detail(saved.time, &saved.work, None),
                ) }
                { button(
                    if is_doomed { "stop" } else { "quiet" },
                    if is_doomed { "Delete for good" } else { "Delete" },
                    true,
                    delete,
                ) }
                { versions(close, id, &saved.work) }
            </li>
        }
    };
    let note = match (storage::is_available(), nets.is_empty()) {
        (false, _) => BLOCKED,
        (true, true) => NOTHING_SAVED,
        (true, false) => HOW_SAVED,
    };
    html! { <>{ paragraph("note", note) }<ul class="saved">{ for nets.iter().map(row) }</ul></> }
}
