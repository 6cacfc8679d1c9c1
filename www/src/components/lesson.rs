//! The strip above the panes with a lesson's present scene, and the way through its scenes.

use super::entry::Entry;
use super::widgets::{button, paragraph, sign_button};
use super::wiring::Dispatch;
use crate::lesson::{self, LessonScene, Piece};
use crate::state::{Action, Course, Dialog, LessonAction, Mode, ShellAction};
use yew::prelude::*;

fn pieces(all: &[Piece]) -> Html {
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => text.into(),
        Piece::Element(name, inside) => html! { <@{*name}>{ pieces(inside) }</@> },
        Piece::Numbered(first, items) => {
            html! { <ol start={first.to_string()}>{ pieces(items) }</ol> }
        }
        Piece::LineBreak => html! { <br /> },
        // In a tab of its own, so that the lesson stays where it is.
        Piece::Link(href, inside) => html! {
            <a href={href.clone()} target="_blank" rel="noopener noreferrer">{ pieces(inside) }</a>
        },
    };
    all.iter().map(piece).collect()
}

pub fn name_field(dispatch: &Callback<Action>, course: &Course) -> Html {
    let onchange = dispatch.on_value(|name| Some(LessonAction::Name(name).into()));
    let value = course.progress.student.clone();
    html! { <Entry name="Your name" placeholder="Your name" {value} {onchange} /> }
}

fn scenes(dispatch: &Callback<Action>, course: &Course) -> Html {
    let open = lesson::open_tasks(&course.lesson, &course.progress);
    let tasks: Vec<usize> = course.lesson.tasks().map(|it| it.0).collect();
    let scene = |(index, scene): (usize, &LessonScene)| {
        let is_answered = open.iter().all(|task| task.scene != index);
        let (class, state) = match (tasks.contains(&index), is_answered) {
            (false, _) => ("", ""),
            (true, false) => ("is-task", ", a task"),
            (true, true) => ("is-task answered", ", answered"),
        };
        html! {
            <button
                type="button"
                {class}
                aria-label={format!("Scene {}: {}{state}", index + 1, scene.title)}
                aria-current={(index == course.progress.scene).then_some("step")}
                title={scene.title.clone()}
                onclick={dispatch.on(move || LessonAction::GoTo(index))}
            >
                { index + 1 }
            </button>
        }
    };
    html! { <div class="scenes">{ for course.lesson.scenes.iter().enumerate().map(scene) }</div> }
}

pub fn strip(dispatch: &Callback<Action>, course: Option<&Course>, mode: Mode) -> Html {
    let Some(course) = course else { return Html::default() };
    let (at, count) = (course.progress.scene, course.lesson.scenes.len());
    let go = |to: usize| dispatch.on(move || LessonAction::GoTo(to));
    let opens = |dialog| dispatch.on(move || ShellAction::OpenDialog(Some(dialog)));
    let is_full = mode == Mode::Full;
    let asks_name = course.has_tasks() && (is_full || course.lesson.is_personal(course.scene()));
    let leads = if course.needs_name() { "note warning" } else { "text-error" };
    html! {
        <section class="lesson" aria-label="Lesson">
            <div class="scene" key={at} tabindex="0" aria-live="polite">
                if let Some(id) = course.earlier_entry.as_ref().filter(|_| is_full) {
                    <p class="note warning">
                        { "You have worked on this lesson before. " }
                        <a href={format!("#net={id}")}>{ "Continue where you left off" }</a>
                    </p>
                }
                <h2>{ course.scene().title.clone() }</h2>
                if at == 0 { { pieces(&course.lesson.introduction) } }
                { pieces(&course.scene().text) }
                if let Err(cause) = &course.set { { paragraph(leads, cause) } }
            </div>
            <div class="lesson-tools" key="tools">
                <div class="buttons">
                    if is_full { <strong>{ course.lesson.title.clone() }</strong> }
                    { sign_button("‹", "Previous scene", at > 0, go(at.saturating_sub(1))) }
                    { paragraph("note place-in-lesson", format!("{} of {count}", at + 1)) }
                    { sign_button("›", "Next scene", at + 1 < count, go(at + 1)) }
                </div>
                if is_full { { scenes(dispatch, course) } }
                <div class="buttons">
                    if asks_name { { name_field(dispatch, course) } }
                    if course.has_tasks() && is_full {
                        { button("", "Hand in", true, opens(Dialog::HandIn)) }
                    }
                    if is_full { { button("quiet", "Teach", true, opens(Dialog::Lesson)) } }
                </div>
            </div>
        </section>
    }
}
