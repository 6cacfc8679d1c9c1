//! A link to what the user sees, as text, as a QR code and as an iframe.

use super::copyable::Copyable;
use crate::browser::{storage, window};
use crate::components::store::{Store, button, input_of, paragraph};
use crate::state::ShellAction;
use crate::worker::Export;
use petricover::Format;
use petricover::internal::link::{self, Shared};
use qrcodegen::{QrCode, QrCodeEcc};
use yew::prelude::*;

const TOO_LARGE: &str = "\
    This net is too large for a link. Send it as a file, which opens with Open or by dropping it \
    on the page.";
const CONTENTS: &str = "\
    The link holds the net, its layout, the settings, the view, the iteration and the selection, \
    and any exercise with your answer. Nothing is uploaded.";
const LESSON_CONTENTS: &str = "\
    The link holds the lesson, the present scene, and any name and answers. The one for a class \
    has the lesson alone. Nothing is uploaded.";
const ON_LOCALHOST: &str = "\
    A link to this page works on this computer alone, so others cannot open it. Send the page \
    itself, or give the address of a published Petricover.";

/// The light border that scanners need, in modules.
const QUIET_ZONE: i32 = 4;

fn qr_code(url: &str) -> Html {
    let Ok(code) = QrCode::encode_binary(url.as_bytes(), QrCodeEcc::Low) else {
        return paragraph("note", "This link is too long for a QR code.");
    };
    let modules = (0..code.size())
        .flat_map(|y| (0..code.size()).map(move |x| (x, y)))
        .filter(|&(x, y)| code.get_module(x, y));
    let d: String =
        modules.map(|(x, y)| format!("M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE)).collect();
    html! {
        <svg
            class="qr"
            role="img"
            aria-label="QR code of the link"
            viewBox={format!("0 0 {0} {0}", code.size() + 2 * QUIET_ZONE)}
        >
            <path {d} />
        </svg>
    }
}

/// Whether a link to this page would work on this computer alone.
fn is_local() -> bool {
    let host = window().location().hostname().unwrap_or_default();
    ["localhost", "[::1]", "0.0.0.0", ""].contains(&&*host)
        || host.starts_with("127.")
        || host.ends_with(".localhost")
}

fn site_or(base: &str) -> String {
    let here = window().location().href().unwrap_or_default();
    let site = if is_local() && !base.trim().is_empty() { base.trim() } else { &here };
    site.split(['#', '?']).next().unwrap_or_default().into()
}

/// What a link begins with.
pub fn site() -> String {
    site_or(&storage::base_url())
}

#[component]
pub fn Share(store: &Store) -> Html {
    let base = use_state(storage::base_url);
    let fragment = use_memo((), |()| link::encode(&store.shared()));
    let (site, is_local) = (site_or(&base), is_local());
    let url = fragment.as_deref().map(|fragment| format!("{site}{fragment}"));
    let Some((url, fragment)) = url.zip(fragment.as_deref()) else {
        // The text alone would arrive without a target that was given beside it.
        let download = match store.input.source.target.is_empty()
            || !store.can_run()
            || store.course.is_some()
        {
            true => {
                let store = store.clone();
                Callback::from(move |_| super::export::download_text(&store))
            }
            false => store.on(|| ShellAction::Export(Export::Net(Format::Petri))),
        };
        return html! {
            <>
                { paragraph("", TOO_LARGE) }
                { button("primary", "Download the file", true, download) }
                { super::export::save_page(store) }
            </>
        };
    };
    let typed = base.clone();
    let oninput = move |event: InputEvent| {
        storage::set_base_url(&input_of(&event).value());
        typed.set(input_of(&event).value());
    };
    let worked = store.course.as_ref().filter(|it| *it.progress != Default::default());
    let blank =
        worked.and_then(|it| link::encode(&Shared { progress: Default::default(), ..it.shared() }));
    let contents = if store.course.is_some() { LESSON_CONTENTS } else { CONTENTS };
    html! {
        <div class="share">
            <div>
                { paragraph("", contents) }
                if is_local {
                    { paragraph("note warning", ON_LOCALHOST) }
                    { super::export::save_page(store) }
                    <label class="field grow">
                        <span>{ "Base URL" }</span>
                        <input
                            type="url"
                            value={(*base).clone()}
                            placeholder="https://example.org/petricover/"
                            {oninput}
                        />
                    </label>
                }
                <Copyable label="Link" action="Copy link" text={url.clone()} is_eager=true />
                if let Some(text) = blank.map(|fragment| site.clone() + &fragment) {
                    <Copyable label="For class" action="Copy for class" {text} />
                }
                <super::embed::Embed {site} fragment={fragment.to_owned()} />
            </div>
            { qr_code(&url) }
        </div>
    }
}
