//! The bar at the top, or what is left of it in a presentation or an embedded page.

use super::widgets::{button, menu_item, sign_button};
use super::wiring::{Dispatch, input_of};
use crate::browser::{files, window};
use crate::state::{Action, Dialog, InputAction, Mode, ShellAction};
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct HeaderProps {
    /// Of the net or the lesson.
    pub name: String,
    pub mode: Mode,
    pub add_scene: Callback<MouseEvent>,
    pub dispatch: Callback<Action>,
}

#[component]
pub fn Header(HeaderProps { name, mode, add_scene, dispatch }: &HeaderProps) -> Html {
    let picker = use_node_ref();
    let title = html! { <h1>{ name.clone() }</h1> };
    match mode {
        Mode::Full => {}
        Mode::Presentation => {
            return html! {
                <header>
                    { title }
                    { sign_button(
                        "✕",
                        "End the presentation",
                        true,
                        dispatch.on(|| ShellAction::SetMode(Mode::Full)),
                    ) }
                </header>
            };
        }
        Mode::Embedded => {
            let parts = [window().location().pathname(), window().location().hash()];
            let [path, fragment] = parts.map(Result::unwrap_or_default);
            let href = format!("./{}{fragment}", path.rsplit('/').next().unwrap_or_default());
            return html! {
                <header>
                    { title }
                    <a {href} target="_blank" rel="noopener">{ "Open in Petricover" }</a>
                </header>
            };
        }
    }
    let opens = |dialog| dispatch.on(move || ShellAction::OpenDialog(Some(dialog)));
    let own = dispatch.clone();
    let onchange = move |event: Event| files::open_chosen(&input_of(&event), own.clone());

    let input = picker.clone();
    let browse = Callback::from(move |_| {
        if let Some(input) = input.cast::<HtmlElement>() {
            input.click();
        }
    });
    let blank = dispatch.on(|| InputAction::Open { title: String::new(), shared: Box::default() });
    html! {
        <header>
            <h1 class="brand"><span>{ "Petricover" }</span></h1>
            <nav aria-label="Files">
                <button type="button" class="quiet opens-menu" popovertarget="nets">
                    { "Nets" }
                </button>
                <div id="nets" class="menu nets" popover="auto">
                    { menu_item("nets", "Examples", opens(Dialog::Examples)) }
                    { menu_item("nets", "My nets", opens(Dialog::MyNets)) }
                    { menu_item("nets", "New", blank) }
                    { menu_item("nets", "Open", browse) }
                    { menu_item("nets", "Add this scene", add_scene.clone()) }
                </div>
                <input
                    ref={picker}
                    type="file"
                    multiple=true
                    hidden=true
                    aria-label="Files to open"
                    {onchange}
                />
                { button("quiet", "Export", true, opens(Dialog::Export)) }
            </nav>
            <div class="header-end">
                { button("", "Share", true, opens(Dialog::Share)) }
                { button(
                    "quiet wide-only",
                    "Present",
                    true,
                    dispatch.on(|| ShellAction::SetMode(Mode::Presentation)),
                ) }
                { sign_button("?", "Help", true, opens(Dialog::Help)) }
            </div>
        </header>
    }
}
