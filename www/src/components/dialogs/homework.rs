//! Handing a sheet in, and the table of the hand-ins that have been marked.

use super::copyable::Copyable;
use super::share::site_for_others;
use crate::browser::files;
use crate::components::lesson::name_field;
use crate::components::widgets::{button, paragraph};
use crate::components::wiring::{Dispatch, input_of};
use crate::lesson::{self, MarkedHandIn, OpenTask, Score};
use crate::link;
use crate::state::{Action, Course, LessonAction};
use petricover::internal::report::words;
use std::rc::Rc;
use yew::prelude::*;

pub const NO_EXAM: &str = "\
    This is no exam: the solver is a tab away. Nothing is sent anywhere.";
const HOW_TO_MARK: &str = "\
    Drop hand-ins here, or paste their links. Each answer is checked afresh, and each task is \
    worth one point. They are saved with the lesson in My nets, and no link holds them.";

/// "scene 2", or "scene 2 (parts 3 and 4)".
fn open_task(OpenTask { scene, parts }: &OpenTask) -> String {
    let numbers: Vec<String> = parts.iter().map(usize::to_string).collect();
    let list = words::list(numbers.iter().map(String::as_str));
    match parts.len() {
        0 => format!("scene {}", scene + 1),
        1 => format!("scene {} (part {list})", scene + 1),
        _ => format!("scene {} (parts {list})", scene + 1),
    }
}

pub fn hand_in(dispatch: &Callback<Action>, course: &Course) -> Html {
    let count = course.lesson.tasks().count();
    let open = lesson::open_tasks(&course.lesson, &course.progress);
    let open: Vec<String> = open.iter().map(open_task).collect();
    let mut state = format!("You have answered {} of {count}.", count - open.len());
    if !open.is_empty() {
        state += &format!(" Still open: {}.", words::list(open.iter().map(String::as_str)));
    }
    let site = site_for_others();
    state += match site {
        Some(_) => " Give your teacher the file or the link.",
        None => " Give your teacher the file.",
    };
    let download = dispatch.on(|| LessonAction::HandIn);
    let has_name = !course.progress.student.trim().is_empty();
    let url =
        site.filter(|_| has_name).and_then(|site| Some(site + &link::encode(&course.shared())?));
    let go_back = course.former_name().map(str::to_owned).map(|name| {
        let label = format!("Go back to “{name}”");
        button("", &label, true, dispatch.on(move || LessonAction::Name(name.clone())))
    });
    html! {
        <>
            { paragraph("", state) }
            <div class="buttons">
                { name_field(dispatch, course) }
                { button("primary", "Download the file", has_name, download) }
                { go_back }
            </div>
            if !has_name { { paragraph("note warning", "Type your name, and press Enter.") } }
            <div aria-live="polite">
                { course.name_warning().map(|warning| paragraph("note warning", warning)) }
            </div>
            if let Some(text) = url { <Copyable label="Link" action="Copy link" {text} /> }
            { paragraph("note", NO_EXAM) }
        </>
    }
}

fn cell(score: Option<&Result<Score, String>>) -> Html {
    let (class, text) = match score {
        None => ("", String::new()),
        Some(Err(_)) => ("removed", "?".into()),
        Some(Ok(it)) if it.answered == 0 => ("removed", "–".into()),
        Some(Ok(it)) if it.right == it.parts => ("added", "✓".into()),
        Some(Ok(it)) if it.right > 0 => ("deferred", format!("{}/{}", it.right, it.parts)),
        Some(Ok(it)) if it.undecided > 0 => ("deferred", "?".into()),
        Some(Ok(_)) => ("pruned", "✕".into()),
    };
    html! { <td class={classes!("score", class)}>{ text }</td> }
}

#[derive(Properties, PartialEq)]
struct LineProps {
    row: MarkedHandIn,
    tasks: usize,
    dispatch: Callback<Action>,
}

/// A component, so that a row is drawn again only when it changes.
#[component]
fn Line(LineProps { row, tasks, dispatch }: &LineProps) -> Html {
    let submission = Rc::clone(&row.submission);
    let source = submission.source.clone();
    let name = if row.name().is_empty() { source.clone() } else { row.name().to_owned() };
    let label = format!("Remove {name}");
    let onclick = dispatch.on(move || LessonAction::RemoveHandIn(Rc::clone(&submission)));
    html! {
        <tr>
            <th scope="row" title={source}>{ name }</th>
            { for (0..*tasks).map(|task| cell(row.scores.get(task))) }
            <td class="score">{ row.total() }</td>
            <td>{ row.remark() }</td>
            <td>
                <button
                    type="button"
                    class="sign remove"
                    title={label.clone()}
                    aria-label={label}
                    {onclick}
                />
            </td>
        </tr>
    }
}

pub fn marks(dispatch: &Callback<Action>, course: &Course) -> Html {
    let (rows, tasks) = (course.gradebook.rows(), course.lesson.tasks().count());
    let waiting = rows.iter().filter(|it| it.is_waiting()).count();
    let refused = rows.iter().filter(|it| it.hand_in.is_err()).count();
    let done = rows.len() - waiting;
    let state = match (waiting, refused) {
        (0, 0) => format!("Marked {}.", words::count(done, "hand-in")),
        (0, _) => format!("Marked {} of {done}. The rest say why not.", done - refused),
        _ => format!("Marking… {done} of {}", rows.len()),
    };
    let own = dispatch.clone();
    let onchange = move |event: Event| files::open_chosen(&input_of(&event), own.clone());

    let lines = rows
        .iter()
        .map(|it| html! { <Line row={it.clone()} {tasks} dispatch={dispatch.clone()} /> });
    let head = course.lesson.tasks().zip(1..).map(|((_, scene), task): (_, usize)| {
        html! { <th scope="col" title={scene.title.clone()}>{ task }</th> }
    });
    html! {
        <div class="marks" tabindex="0">
            { paragraph("", HOW_TO_MARK) }
            <div class="buttons">
                <input type="file" multiple=true aria-label="Hand-ins" {onchange} />
                { button(
                    "primary",
                    "Download CSV",
                    done > 0 && waiting == 0,
                    dispatch.on(|| LessonAction::ExportMarks),
                ) }
                if waiting > 0 {
                    <progress max={rows.len().to_string()} value={done.to_string()} />
                }
                if !rows.is_empty() { { paragraph("note marking-state", state) } }
            </div>
            if !rows.is_empty() {
                <table>
                    <thead>
                        <tr>
                            <th scope="col">{ "Name" }</th>
                            { for head }
                            <th scope="col">{ "Total" }</th>
                            <th scope="col">{ "Remark" }</th>
                            <td />
                        </tr>
                    </thead>
                    <tbody>{ for lines }</tbody>
                </table>
            }
            { paragraph("note", NO_EXAM) }
        </div>
    }
}
