//! Handing a sheet in, and the table of the hand-ins that have been marked.

use super::copyable::Copyable;
use super::share::site;
use crate::browser::files;
use crate::components::lesson::name_field;
use crate::components::store::{Dispatch, button, input_of, paragraph};
use crate::lesson::{MarkedHandIn, Score};
use crate::state::{Action, Course, LessonAction};
use petricover::internal::link;
use petricover::internal::report::words;
use yew::prelude::*;

pub const NO_EXAM: &str = "\
    This is no exam: the solver is a tab away. Nothing is sent anywhere.";
const HOW_TO_MARK: &str = "\
    Drop hand-ins here, or paste their links. Each answer is checked afresh, and each task is \
    worth one point.";

pub fn hand_in(dispatch: &Callback<Action>, course: &Course) -> Html {
    let hand_in = course.hand_in();
    let is_open = |task: &usize| hand_in.answers.iter().all(|it| it.task != *task);
    let count = course.lesson.tasks().count();
    let open = course.lesson.tasks().zip(1..).filter(|it| is_open(&it.1));
    let open: Vec<String> = open.map(|((index, _), _)| (index + 1).to_string()).collect();
    let mut state = format!("You have answered {} of {count}.", count - open.len());
    if !open.is_empty() {
        state += &format!(" Still open: scene {}.", words::list(open.iter().map(String::as_str)));
    }
    let download = dispatch.on(|| LessonAction::HandIn);
    let has_name = !hand_in.name.is_empty();
    let url = link::encode(&course.shared()).filter(|_| has_name).map(|it| site() + &it);
    html! {
        <>
            { paragraph("", state + " Give your teacher the file or the link.") }
            <div class="buttons">
                { name_field(dispatch, course) }
                { button("primary", "Download the file", has_name, download) }
            </div>
            if !has_name { { paragraph("note warning", "Type your name, and press Enter.") } }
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
}

/// A component, so that a row is drawn again only when it changes.
#[component]
fn Line(LineProps { row, tasks }: &LineProps) -> Html {
    let name = if row.name.is_empty() { &row.source } else { &row.name };
    html! {
        <tr>
            <th scope="row" title={row.source.clone()}>{ name.clone() }</th>
            { for (0..*tasks).map(|task| cell(row.scores.get(task))) }
            <td class="score">{ row.total() }</td>
            <td>{ row.remark() }</td>
        </tr>
    }
}

pub fn marks(dispatch: &Callback<Action>, course: &Course) -> Html {
    let (rows, tasks) = (&course.rows, course.lesson.tasks().count());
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

    let lines = rows.iter().map(|it| html! { <Line row={it.clone()} {tasks} /> });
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
                        </tr>
                    </thead>
                    <tbody>{ for lines }</tbody>
                </table>
            }
            { paragraph("note", NO_EXAM) }
        </div>
    }
}
