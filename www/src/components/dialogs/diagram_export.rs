//! Buttons that save a diagram as SVG, PNG or TikZ.

use crate::browser::{files, host};
use crate::components::store::{Store, button};
use crate::drawing::diagram::Diagram;
use crate::state::{ShellAction, State};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

#[derive(Clone, Copy)]
enum Kind {
    Svg,
    Png,
    Tikz,
}

const KINDS: [(Kind, &str, &str); 3] =
    [(Kind::Svg, "SVG", "svg"), (Kind::Png, "PNG", "png"), (Kind::Tikz, "TikZ", "tex")];

/// `draw` is called only on a click.
pub fn buttons(
    store: &Store,
    name: &'static str,
    is_drawable: bool,
    draw: fn(&State) -> Diagram,
) -> Html {
    let offer = |(kind, title, extension): (Kind, &str, &'static str)| {
        let store = store.clone();
        let onclick = Callback::from(move |_| {
            let file = files::file_name(&format!("{} {name}", store.name()), extension);
            let (diagram, dispatch) = (draw(&store), store.dispatch.clone());
            dispatch.emit(ShellAction::OpenDialog(None).into());
            match kind {
                Kind::Svg => host::download(&file, &diagram.svg()),
                Kind::Tikz => host::download(&file, &diagram.tikz()),
                Kind::Png => spawn_local(async move {
                    if JsFuture::from(host::download_png(&diagram.svg(), &file)).await.is_err() {
                        let notice = format!("The {name} picture could not be exported.");
                        dispatch.emit(ShellAction::Notify(Some(notice)).into());
                    }
                }),
            }
        });
        button("", &format!("{name} as {title}"), is_drawable, onclick)
    };
    html! { <div class="buttons">{ for KINDS.map(offer) }</div> }
}
