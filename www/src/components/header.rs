//! The bar at the top, or what is left of it in a presentation or an embedded page.

use super::settings::menu_item;
use super::store::{Store, button, input_of, sign_button};
use crate::browser::{files, window};
use crate::state::{Dialog, InputAction, Mode, ShellAction};
use web_sys::HtmlElement;
use yew::prelude::*;

#[component]
pub fn Header(store: &Store) -> Html {
    let picker = use_node_ref();
    let title = html! { <h1>{ store.name() }</h1> };
    match store.shell.mode {
        Mode::Full => {}
        Mode::Presentation => {
            return html! {
                <header>
                    { title }
                    { sign_button(
                        "✕",
                        "End the presentation",
                        true,
                        store.on(|| ShellAction::SetMode(Mode::Full)),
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
    let opens = |dialog| store.on(move || ShellAction::OpenDialog(Some(dialog)));
    let dispatch = store.dispatch.clone();
    let onchange = move |event: Event| files::open_chosen(&input_of(&event), dispatch.clone());
    let own = store.clone();
    let add = Callback::from(move |_| super::dialogs::add_scene(&own));
    let input = picker.clone();
    let browse = Callback::from(move |_| {
        if let Some(input) = input.cast::<HtmlElement>() {
            input.click();
        }
    });
    let blank = store.on(|| InputAction::Open { title: String::new(), shared: Box::default() });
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
                    { menu_item("nets", "Add this scene", add) }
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
                    store.on(|| ShellAction::SetMode(Mode::Presentation)),
                ) }
                { sign_button("?", "Help", true, opens(Dialog::Help)) }
            </div>
        </header>
    }
}
