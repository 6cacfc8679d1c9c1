//! The bar at the top, or what is left of it in a presentation or an embedded page.

use super::store::{Store, button, input_of, sign_button};
use crate::browser::{files, host, window};
use crate::state::{Action, Dialog, Mode};
use web_sys::HtmlElement;
use yew::prelude::*;

#[component]
pub fn Header(store: &Store) -> Html {
    let picker = use_node_ref();
    let title = html! { <h1>{store.name()}</h1> };
    match store.mode {
        Mode::Full => {}
        Mode::Presentation => {
            return html! { <header>{title}{sign_button("✕", "End the presentation", true, store.on(|| Action::SetMode(Mode::Full)))}</header> };
        }
        Mode::Embedded => {
            let href = format!("./{}", window().location().hash().unwrap_or_default());
            return html! { <header>{title}<a {href} target="_blank" rel="noopener">{"Open in Petricover"}</a></header> };
        }
    }
    let opens = |dialog| store.on(move || Action::OpenDialog(Some(dialog)));
    let dispatch = store.dispatch.clone();
    let onchange = move |event: Event| {
        let input = input_of(&event);
        input
            .files()
            .filter(|list| list.length() > 0)
            .iter()
            .for_each(|list| files::open(list, dispatch.clone()));
        input.set_value("");
    };
    let input = picker.clone();
    let browse =
        Callback::from(move |_| input.cast::<HtmlElement>().iter().for_each(HtmlElement::click));
    html! {
        <header>
            <h1 class="brand">{"Petricover"}</h1>
            <nav aria-label="Nets">
                {button("quiet", "New", true, store.on(|| Action::Open { title: String::new(), shared: Box::default() }))}
                {button("quiet", "Examples", true, opens(Dialog::Examples))}
                {button("quiet", "My nets", true, opens(Dialog::MyNets))}
                {button("quiet", "Open", true, browse)}
                <input ref={picker} type="file" multiple=true hidden=true aria-label="Files to open" {onchange} />
                {button("quiet", "Export", true, opens(Dialog::Export))}
            </nav>
            <div class="header-end">
                {button("", "Share", true, opens(Dialog::Share))}
                {button("quiet wide-only", "Present", true, store.on(|| Action::SetMode(Mode::Presentation)))}
                {sign_button("◐", "Switch between light and dark", true, Callback::from(|_| host::toggle_theme()))}
                {sign_button("?", "Help", true, opens(Dialog::Help))}
            </div>
        </header>
    }
}
