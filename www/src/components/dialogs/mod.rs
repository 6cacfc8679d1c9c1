//! The menus, each in a modal dialog.

pub mod certificate;
mod copyable;
mod embed;
pub mod export;
pub mod help;
pub mod homework;
pub mod lesson;
pub mod nets;
pub mod share;

use crate::components::widgets::sign_button;
use crate::components::wiring::{Dispatch, sometimes};
use crate::state::{Action, Dialog, ShellAction};
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct DialogProps {
    pub open: Option<Dialog>,
    pub title: &'static str,
    pub content: Html,
    pub dispatch: Callback<Action>,
}

#[component]
pub fn DialogFrame(DialogProps { open, title, content, dispatch }: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), open.is_some()), |(node, is_open)| {
        if let Some(dialog) =
            node.cast::<HtmlDialogElement>().filter(|dialog| dialog.open() != *is_open)
        {
            // It fails only for a dialog that is open already.
            if *is_open { drop(dialog.show_modal()) } else { dialog.close() }
        }
    });
    let close = dispatch.on(|| ShellAction::OpenDialog(None));
    let own = node.clone();
    let on_backdrop = sometimes(dispatch, move |event: MouseEvent| {
        (event.target() == own.get().map(Into::into))
            .then_some(Action::Shell(ShellAction::OpenDialog(None)))
    });
    html! {
        <dialog
            ref={node}
            aria-label={*title}
            onclose={dispatch.on(|| ShellAction::OpenDialog(None))}
            onmousedown={on_backdrop}
        >
            if open.is_some() {
                <div class="dialog-head">
                    <h2>{ *title }</h2>
                    { sign_button("✕", "Close", true, close) }
                </div>
                <div
                    class="dialog-body"
                    tabindex={(*open == Some(Dialog::Help)).then_some("0")}
                >
                    { content.clone() }
                </div>
            }
        </dialog>
    }
}
