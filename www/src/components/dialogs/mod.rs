//! The menus, each in a modal dialog.

mod certificate;
mod copyable;
mod embed;
mod export;
mod help;
mod homework;
mod lesson;
mod nets;
mod share;

pub use lesson::add_scene;

use super::store::{Store, sign_button, sometimes};
use crate::state::{Action, Course, Dialog, ShellAction};
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[component]
pub fn Dialogs(store: &Store) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), store.shell.dialog.is_some()), |(node, is_open)| {
        if let Some(dialog) =
            node.cast::<HtmlDialogElement>().filter(|dialog| dialog.open() != *is_open)
        {
            // It fails only for a dialog that is open already.
            if *is_open { drop(dialog.show_modal()) } else { dialog.close() }
        }
    });
    let in_lesson = |view: fn(&Callback<Action>, &Course) -> Html| {
        store.course.iter().map(|it| view(&store.dispatch, it)).collect()
    };
    let close = store.on(|| ShellAction::OpenDialog(None));
    let (title, content) = match store.shell.dialog {
        Some(Dialog::Draft) => ("The scene is added", lesson::draft(store)),
        Some(Dialog::WhichLesson) => ("Add it to which lesson?", lesson::which_lesson(store)),
        Some(Dialog::Lesson) => ("The lesson", html! { <lesson::Teach ..store.clone() /> }),
        Some(Dialog::HandIn) => ("Hand in", in_lesson(homework::hand_in)),
        Some(Dialog::Marks) => ("Marks", in_lesson(homework::marks)),
        None => ("", Html::default()),
        Some(Dialog::Examples) => ("Examples", nets::examples(&close)),
        Some(Dialog::MyNets) => ("My nets", html! { <nets::MyNets close={close.clone()} /> }),
        Some(Dialog::Export) => ("Export", html! { <export::ExportMenu ..store.clone() /> }),
        Some(Dialog::Certificate) => ("The proof", certificate::certificate(store)),
        Some(Dialog::Share) => ("Share", html! { <share::Share ..store.clone() /> }),
        Some(Dialog::Help) => ("How it works", help::help(&store.dispatch)),
    };
    let own = node.clone();
    let on_backdrop = sometimes(&store.dispatch, move |event: MouseEvent| {
        (event.target() == own.get().map(Into::into))
            .then_some(Action::Shell(ShellAction::OpenDialog(None)))
    });
    html! {
        <dialog
            ref={node}
            aria-label={title}
            onclose={store.on(|| ShellAction::OpenDialog(None))}
            onmousedown={on_backdrop}
        >
            if store.shell.dialog.is_some() {
                <div class="dialog-head">
                    <h2>{ title }</h2>
                    { sign_button("✕", "Close", true, close) }
                </div>
                <div
                    class="dialog-body"
                    tabindex={(store.shell.dialog == Some(Dialog::Help)).then_some("0")}
                >
                    { content }
                </div>
            }
        </dialog>
    }
}
