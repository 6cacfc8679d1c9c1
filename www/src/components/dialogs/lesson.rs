//! Building a lesson scene by scene, and changing the one that is open.

use super::export::download_text;
use super::homework::NO_EXAM;
use crate::browser::storage::{self, SavedEntry};
use crate::components::widgets::{button, check, paragraph};
use crate::components::wiring::{Wired, input_of};
use crate::lesson::{self, Lesson, LessonOptions};
use crate::link::Shared;
use crate::state::{
    Action, Course, Dialog, InputAction, LONGEST_TITLE, LessonAction, NewScene, Part, ShellAction,
};
use petricover::internal::report::words;
use std::rc::Rc;
use yew::prelude::*;

const NO_LESSON: &str = "\
    A lesson needs a ## heading, and below it a link to a net or a petri block.";
const HOW_TO_GO_ON: &str = "\
    Open the next net, view or exercise, and choose Add this scene again. The lesson is saved in \
    My nets.";
const VARYING: &str = "For the tasks on a practice net, which Another one opens.";
const WHICH_LESSON: &str = "\
    If you have shared one of these already, your class has it without this scene.";

fn saved_lessons() -> Vec<(SavedEntry, Lesson)> {
    let read = |entry: SavedEntry| {
        let lesson = Lesson::read(&entry.saved.work.text)?.ok()?;
        Some((entry, lesson))
    };
    storage::list().into_iter().filter_map(read).collect()
}

/// Adds a scene to the lesson that is being built. Else it asks to which.
pub fn add_scene(dispatch: &Callback<Action>, scene: &NewScene) {
    match storage::draft() {
        None if !saved_lessons().is_empty() => {
            dispatch.emit(ShellAction::OpenDialog(Some(Dialog::WhichLesson)).into())
        }
        draft => add_scene_to(dispatch, scene, draft),
    }
}

pub fn which_lesson(scene: &Wired<NewScene>) -> Html {
    let choice = |class, label: &str, entry: Option<SavedEntry>| {
        let scene = scene.clone();
        button(
            class,
            label,
            true,
            Callback::from(move |_| add_scene_to(&scene.dispatch, &scene, entry.clone())),
        )
    };
    let existing = |(entry, lesson): (SavedEntry, Lesson)| {
        let scenes = words::count(lesson.scenes.len(), "scene");
        choice("", &format!("“{}”, which has {scenes}", lesson.title), Some(entry))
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
fn add_scene_to(dispatch: &Callback<Action>, scene: &NewScene, draft: Option<SavedEntry>) {
    let before = draft.as_ref().map_or(lesson::NEW_LESSON, |it| &it.saved.work.text);
    dispatch.emit(match scene.added_to(before) {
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

pub fn draft(scene: &Wired<NewScene>) -> Html {
    let read = |SavedEntry { id, saved }| Some((id, Lesson::read(&saved.work.text)?.ok()?));
    let Some((id, lesson)) = storage::draft().and_then(read) else { return Html::default() };
    let (close, own) = (scene.on(|| ShellAction::OpenDialog(None)), scene.clone());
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

fn move_last_scene(scene: &Wired<NewScene>) {
    if let Some(SavedEntry { id, saved }) = storage::draft()
        && let Some((before, _)) = saved.work.text.clone().rsplit_once("\n## ")
    {
        storage::store_draft(Some(SavedEntry { id, saved }), before);
    }
    add_scene_to(&scene.dispatch, scene, None);
}

#[component]
pub fn Teach(course: &Wired<Part<Course>>) -> Html {
    // What is typed stays here for as long as it is no lesson.
    let faulty = use_state(|| None::<(String, String)>);
    let is_clearing = use_state(|| false);

    let (text, options) = (&course.lesson.text, course.lesson.options);
    let (dispatch, kept) = (course.dispatch.clone(), faulty.setter());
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
        course.on(move || LessonAction::Rewrite(lesson::with_options(&text, options)))
    };
    let hide = set(LessonOptions { hides_solutions: !options.hides_solutions, ..options });
    let vary = set(LessonOptions { varies: !options.varies, ..options });
    let broken = course.lesson.scenes.iter().find_map(|it| it.opening.clone().err());
    let (value, fault) = match (*faulty).clone() {
        Some((text, cause)) => (text, Some(cause)),
        None => (text.to_string(), broken),
    };
    let marks = course.on(|| ShellAction::OpenDialog(Some(Dialog::Marks)));
    let clear = match *is_clearing {
        true => {
            button("stop", "Clear them for good", true, course.on(|| LessonAction::ClearAnswers))
        }
        false => {
            let ask = is_clearing.setter().to_callback().reform(|_| true);
            button("", "Clear my answers", course.has_answers(), ask)
        }
    };
    let lesson = Rc::clone(&course.lesson);
    let download = Callback::from(move |_| {
        let name: String = lesson.title.chars().take(LONGEST_TITLE).collect();
        download_text(&name, &lesson.text, true)
    });
    html! {
        <>
            <div class="buttons">
                { button("", "Mark hand-ins", course.has_tasks(), marks) }
                { button("", "Add this scene", true, course.on(|| LessonAction::AddScene)) }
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
