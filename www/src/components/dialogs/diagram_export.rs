//! Buttons that save a diagram as SVG, PNG or TikZ.

use crate::browser::{files, host};
use crate::components::store::{Store, button};
use crate::drawing::diagram::Diagram;
use crate::state::{ShellAction, State};
use petricover::internal::format::latex;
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

fn save(store: &Store, diagram: &Diagram, kind: Kind, file: String) {
    let notify = store.dispatch.reform(|notice| ShellAction::Notify(Some(notice)).into());
    store.dispatch.emit(ShellAction::OpenDialog(None).into());
    match kind {
        Kind::Svg => host::download(&file, &diagram.svg()),
        Kind::Png => {
            let saved = JsFuture::from(host::download_png(&diagram.svg(), &file));
            spawn_local(async move {
                if saved.await.is_err() {
                    notify.emit(format!("The browser could not draw {file}. Try SVG."));
                }
            })
        }
        Kind::Tikz => {
            host::download(&file, &diagram.tikz());
            for remark in store.current().iter().flat_map(|model| latex::remarks(model.net())) {
                notify.emit(format!("Exported. Note that {remark}."));
            }
        }
    }
}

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
            save(&store, &draw(&store), kind, file);
        });
        button("", &format!("{name} as {title}"), is_drawable, onclick)
    };
    html! { <div class="buttons">{ for KINDS.map(offer) }</div> }
}
