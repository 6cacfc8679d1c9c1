//! Puts the page together, and hands each component the parts of the state that it draws.

use super::canvas::NetPanel;
use super::dialogs::{self, DialogFrame, certificate, export, help, homework, nets, share};
use super::editor::Editor;
use super::header::Header;
use super::notices::Notices;
use super::panes::{panes, turns};
use super::practice::YourTurn;
use super::run_chart::RunChart;
use super::target::target_bar;
use super::why::Why;
use super::wiring::Wired;
use super::{forward, lesson, properties, tabs, tour};
use crate::state::{
    Action, Arrangement, Course, Dialog, LessonAction, Mode, Pane, Part, ShellAction, State, Tab,
};
use std::rc::Rc;
use yew::prelude::*;

pub fn page(state: &Rc<State>, dispatch: &Callback<Action>) -> Html {
    let shell = &state.shell;
    let screen = shell.screen();
    let frame = Wired { drawn: state.arrangement(), screen, dispatch: dispatch.clone() };
    let mode = match screen.mode {
        Mode::Full => "full",
        Mode::Presentation => "presentation",
        Mode::Embedded if screen.has_large_type => "embedded presentation",
        Mode::Embedded => "embedded",
    };
    // A scene holds the whole text, so it is made only when it is asked for.
    let add_scene = {
        let (state, dispatch) = (Rc::clone(state), dispatch.clone());
        Callback::from(move |_| match state.course() {
            Some(_) => dispatch.emit(LessonAction::AddScene.into()),
            None => dialogs::lesson::add_scene(&dispatch, &state.new_scene()),
        })
    };
    let name = state.name();
    let course = state.course();
    let (title, content) = dialog(state, course.as_ref(), &frame);
    html! {
        <div class={classes!("app", mode, screen.is_single_picture.then_some("only"))}>
            <Header {name} mode={screen.mode} {add_scene} dispatch={dispatch.clone()} />
            <Notices
                notice={shell.notice.clone()}
                offers_undo={state.canvas.has_remarked(shell.notice.as_deref())}
                warning={shell.warning.clone()}
                dispatch={dispatch.clone()}
            />
            { lesson::strip(dispatch, course.as_ref(), screen.mode) }
            { panes(&frame, &|pane| inside(state, &frame, pane)) }
            { turns(&frame) }
            <DialogFrame open={shell.dialog} {title} {content} dispatch={dispatch.clone()} />
        </div>
    }
}

fn inside(state: &State, frame: &Wired<Arrangement>, pane: Pane) -> Html {
    let (input, dispatch) = (&state.input, &frame.dispatch);
    match pane {
        Pane::Net => {
            let has_dialog = state.shell.dialog.is_some();
            html! { <NetPanel board={frame.with(state.board())} {has_dialog} /> }
        }
        Pane::Text => html! {
            <section class="text-panel" aria-label="Text">
                <Editor
                    revision={input.revision}
                    text={Rc::clone(&input.source.text)}
                    model={input.model.clone()}
                    is_current={input.current().is_some()}
                    error={input.error().cloned()}
                    dispatch={dispatch.clone()}
                />
                { target_bar(input, &state.properties.bound, dispatch) }
            </section>
        },
        Pane::Search => tabs::search_pane(&frame.with(state.search()), frame, tab(state, frame)),
        Pane::Reason => reason(state, frame),
        Pane::Tour => tour::card(dispatch, state.tour()),
    }
}

fn tab(state: &State, frame: &Wired<Arrangement>) -> Html {
    let chart = state.charted().map(|run| html! { <RunChart ..frame.with(run) /> });
    match state.views.tab() {
        Tab::Backward => tabs::backward(&frame.with(state.backward()), chart),
        Tab::Forward => forward::pane(&frame.with(state.forward()), chart),
        Tab::Properties => properties::panel(&frame.with(state.properties_tab()), chart),
        Tab::YourTurn => html! { <YourTurn ..frame.with(state.practice_tab()) /> },
    }
}

fn reason(state: &State, frame: &Wired<Arrangement>) -> Html {
    match state.views.tab() {
        Tab::Backward => html! { <Why tab={frame.with(state.backward())} tour={state.tour()} /> },
        Tab::Forward => forward::reason(&frame.with(state.forward())),
        Tab::Properties => {
            let charted = state.charted().map(|run| run.origin);
            properties::explanation(&frame.with(state.properties_tab()), charted)
        }
        Tab::YourTurn => Html::default(),
    }
}

/// The title and the content of the dialog that is open.
fn dialog(
    state: &State,
    course: Option<&Course>,
    frame: &Wired<Arrangement>,
) -> (&'static str, Html) {
    let Some(dialog) = state.shell.dialog else { return ("", Html::default()) };
    let dispatch = &frame.dispatch;
    let close = frame.on(|| ShellAction::OpenDialog(None));
    let in_lesson = |view: fn(&Callback<Action>, &Course) -> Html| {
        course.map(|course| view(dispatch, course)).unwrap_or_default()
    };
    match dialog {
        Dialog::Draft => {
            ("The scene is added", dialogs::lesson::draft(&frame.with(state.new_scene())))
        }
        Dialog::WhichLesson => (
            "Add it to which lesson?",
            dialogs::lesson::which_lesson(&frame.with(state.new_scene())),
        ),
        Dialog::Lesson => {
            let teach = |course: &Course| {
                html! { <dialogs::lesson::Teach ..frame.with(Part::from(course.clone())) /> }
            };
            ("The lesson", course.map(teach).unwrap_or_default())
        }
        Dialog::HandIn => ("Hand in", in_lesson(homework::hand_in)),
        Dialog::Marks => ("Marks", in_lesson(homework::marks)),
        Dialog::Examples => ("Examples", nets::examples(&close)),
        Dialog::MyNets => ("My nets", html! { <nets::MyNets {close} /> }),
        Dialog::Export => {
            let (search, board) = (state.search(), state.board());
            let (run, shows_run) = (state.run_to_export(), state.charted().is_some());
            let outgoing = state.outgoing();
            let subjects = export::Exportable { search, board, run, shows_run, outgoing };
            ("Export", html! { <export::ExportMenu ..frame.with(subjects) /> })
        }
        Dialog::Certificate => {
            let proof =
                state.certified().map(|proof| certificate::certificate(&state.name(), &proof));
            ("The proof", proof.unwrap_or_default())
        }
        Dialog::Share => ("Share", html! { <share::Share ..frame.with(state.outgoing()) /> }),
        Dialog::Help => ("How it works", help::help(dispatch)),
    }
}
