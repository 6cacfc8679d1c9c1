//! Building a lesson scene by scene, and changing the one that is open.

use super::export::download_text;
use super::homework::NO_EXAM;
use crate::browser::storage::{self, Saved};
use crate::components::settings::check;
use crate::components::store::{Store, button, input_of, paragraph};
use crate::lesson::{self, Lesson, LessonOptions};
use crate::state::{Dialog, InputAction, LessonAction, ShellAction};
use petricover::internal::link::Shared;
use petricover::internal::report::words;
use yew::prelude::*;

const NO_LESSON: &str = "\
    A lesson needs a ## heading, and below it a link to a net or a petri block.";
const HOW_TO_GO_ON: &str = "\
    Open the next net, view or exercise, and choose Add this scene again. The lesson is saved in \
    My nets.";
const VARYING: &str = "For the tasks on a practice net, which Another one opens.";
const WHICH_LESSON: &str = "\
    If you have shared one of these already, your class has it without this scene.";

fn saved_lessons() -> Vec<(String, Saved, Lesson)> {
    let read = |(id, saved): (String, Saved)| {
        let lesson = Lesson::read(&saved.work.text)?.ok()?;
        Some((id, saved, lesson))
    };
    storage::list().into_iter().filter_map(read).collect()
}

/// Adds what is on show to the open lesson, or to the one that is being built. Else it asks.
pub fn add_scene(store: &Store) {
    match storage::draft() {
        _ if store.course.is_some() => store.dispatch.emit(LessonAction::AddScene.into()),
        None if !saved_lessons().is_empty() => {
            store.dispatch.emit(ShellAction::OpenDialog(Some(Dialog::WhichLesson)).into())
        }
        draft => add_scene_to(store, draft),
    }
}

pub fn which_lesson(store: &Store) -> Html {
    let choice = |class, label: &str, entry: Option<(String, Saved)>| {
        let store = store.clone();
        button(class, label, true, Callback::from(move |_| add_scene_to(&store, entry.clone())))
    };
    let existing = |(id, saved, lesson): (String, Saved, Lesson)| {
        let scenes = words::count(lesson.scenes.len(), "scene");
        choice("", &format!("“{}”, which has {scenes}", lesson.title), Some((id, saved)))
    };
    html! {
        <>
            <div class="buttons">{ choice("primary", "A new lesson", None) }</div>
            { paragraph("note", WHICH_LESSON) }
            <div class="buttons">{ for saved_lessons().into_iter().map(existing) }</div>
        </>
    }
}

/// Without an entry of My nets, it starts a lesson.
fn add_scene_to(store: &Store, draft: Option<(String, Saved)>) {
    let before = draft.as_ref().map_or(lesson::NEW_LESSON, |it| &it.1.work.text);
    store.dispatch.emit(match store.added_to(before) {
        Ok(text) if storage::store_draft(draft, &text) => {
            ShellAction::OpenDialog(Some(Dialog::Draft)).into()
        }
        // With nowhere to keep it, the page itself holds it.
        Ok(text) => InputAction::Open {
            title: String::new(),
            shared: Box::new(Shared { text, ..Shared::default() }),
        }
        .into(),
        Err(cause) => ShellAction::Notify(Some(cause)).into(),
    });
}

pub fn draft(store: &Store) -> Html {
    let read = |(id, saved): (String, Saved)| Some((id, Lesson::read(&saved.work.text)?.ok()?));
    let Some((id, lesson)) = storage::draft().and_then(read) else { return Html::default() };
    let (close, own) = (store.on(|| ShellAction::OpenDialog(None)), store.clone());
    let count = words::count(lesson.scenes.len(), "scene");
    html! {
        <>
            { paragraph("", format!("“{}” now has {count}.", lesson.title)) }
            <ol>{ for lesson.scenes.iter().map(|it| html! { <li>{ it.title.clone() }</li> }) }</ol>
            { paragraph("note", HOW_TO_GO_ON) }
            <div class="buttons">
                { button("primary", "Go on", true, close.clone()) }
                <a href={format!("#net={id}")} onclick={close}>{ "Open the lesson" }</a>
                if lesson.scenes.len() > 1 {
                    { button(
                        "quiet",
                        "Start a new lesson with this scene",
                        true,
                        Callback::from(move |_| move_last_scene(&own)),
                    ) }
                }
            </div>
        </>
    }
}

fn move_last_scene(store: &Store) {
    if let Some((id, saved)) = storage::draft()
        && let Some((before, _)) = saved.work.text.clone().rsplit_once("\n## ")
    {
        storage::store_draft(Some((id, saved)), before);
    }
    add_scene_to(store, None);
}

#[component]
pub fn Teach(store: &Store) -> Html {
    // What is typed stays here for as long as it is no lesson.
    let faulty = use_state(|| None::<(String, String)>);
    let is_clearing = use_state(|| false);
    let Some(course) = &store.course else { return Html::default() };
    let (text, options) = (&course.lesson.text, course.lesson.options);
    let (dispatch, kept) = (store.dispatch.clone(), faulty.setter());
    let oninput = move |event: InputEvent| {
        let text = input_of(&event).value();
        match Lesson::read(&text).unwrap_or(Err(NO_LESSON.into())) {
            Ok(_) => {
                kept.set(None);
                dispatch.emit(LessonAction::Rewrite(text).into());
            }
            Err(cause) => kept.set(Some((text, cause))),
        }
    };
    let set = |options: LessonOptions| {
        let text = text.clone();
        store.on(move || LessonAction::Rewrite(lesson::with_options(&text, options)))
    };
    let hide = set(LessonOptions { hides_solutions: !options.hides_solutions, ..options });
    let vary = set(LessonOptions { varies: !options.varies, ..options });
    let broken = course.lesson.scenes.iter().find_map(|it| it.opening.clone().err());
    let (value, fault) = match (*faulty).clone() {
        Some((text, cause)) => (text, Some(cause)),
        None => (text.to_string(), broken),
    };
    let (own, marks) = (store.clone(), store.on(|| ShellAction::OpenDialog(Some(Dialog::Marks))));
    let clear = match *is_clearing {
        true => {
            button("stop", "Clear them for good", true, store.on(|| LessonAction::ClearAnswers))
        }
        false => {
            let ask = is_clearing.setter().to_callback().reform(|_| true);
            button("", "Clear my answers", course.has_answers(), ask)
        }
    };
    let download = Callback::from(move |_| download_text(&own));
    html! {
        <>
            <div class="buttons">
                { button("", "Mark hand-ins", course.has_tasks(), marks) }
                { button("", "Add this scene", true, store.on(|| LessonAction::AddScene)) }
                { button("", "Download the lesson", true, download) }
                { clear }
            </div>
            { check("Hide “Show me”", Some(NO_EXAM), options.hides_solutions, hide) }
            { check("Practice nets vary with the name", Some(VARYING), options.varies, vary) }
            <textarea aria-label="The lesson's text" rows="14" {value} {oninput} />
            if let Some(cause) = fault { { paragraph("text-error", cause) } }
        </>
    }
}
