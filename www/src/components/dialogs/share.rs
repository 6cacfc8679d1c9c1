//! A link to what the user sees, as text, as a QR code and as an iframe.

use crate::browser::{host, storage, window};
use crate::components::store::{Store, button, input_of, paragraph};
use crate::state::ShellAction;
use crate::worker::Export;
use petricover::Format;
use petricover::internal::link;
use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

const TOO_LARGE: &str = "\
    This net is too large for a link. Send it as a file, which opens with Open or by dropping it \
    on the page.";
const CONTENTS: &str = "\
    The link holds the net, its layout, the settings, the view, the iteration and the selection, \
    and any exercise with your answer. Nothing is uploaded.";
const ON_LOCALHOST: &str = "\
    This page is on localhost, so others cannot open a link to it. Give the address of a \
    published Petricover instead.";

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

fn copy(text: &str, report: UseStateHandle<&'static str>) {
    let copied = JsFuture::from(host::copy(text));
    spawn_local(async move {
        report.set(if copied.await.is_ok() {
            "Copied."
        } else {
            "The browser would not copy it: select it and copy it yourself."
        })
    });
}

#[component]
pub fn Share(store: &Store) -> Html {
    let (base, report) = (use_state(storage::base_url), use_state(|| ""));
    let fragment = use_memo((), |()| link::encode(&store.shared()));
    let location = window().location();
    let host_name = location.hostname().unwrap_or_default();
    let is_local = ["localhost", "[::1]", "0.0.0.0", ""].contains(&&*host_name)
        || host_name.starts_with("127.")
        || host_name.ends_with(".localhost");
    let here = location.href().unwrap_or_default();
    let site = if is_local && !base.trim().is_empty() { base.trim() } else { &here }
        .split(['#', '?'])
        .next()
        .unwrap_or_default()
        .to_owned();
    let url = fragment.as_deref().map(|fragment| format!("{site}{fragment}"));
    let (first, first_report) = (url.clone(), report.clone());
    use_effect_with((), move |()| {
        if let Some(url) = first {
            copy(&url, first_report);
        }
    });

    let Some((url, fragment)) = url.zip(fragment.as_deref()) else {
        // The text alone would arrive without a target that was given beside it.
        let download = match store.input.source.target.is_empty() || !store.can_run() {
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
            </>
        };
    };
    let row = |label: &'static str, action: &'static str, text: String| {
        let (copied, report) = (text.clone(), report.clone());
        html! {
            <div class="buttons">
                <label class="field grow">
                    <span>{ label }</span>
                    <input
                        type="text"
                        readonly=true
                        value={text}
                        onfocus={|event: FocusEvent| input_of(&event).select()}
                    />
                </label>
                { button("", action, true, Callback::from(move |_| copy(&copied, report.clone()))) }
            </div>
        }
    };
    let (typed, outdated) = (base.clone(), report.clone());
    let oninput = move |event: InputEvent| {
        storage::set_base_url(&input_of(&event).value());
        typed.set(input_of(&event).value());
        outdated.set("");
    };
    let frame = format!(
        r#"<iframe src="{}?embed{fragment}" width="960" height="600" title="Petricover"></iframe>"#,
        site.replace('&', "&amp;").replace('"', "%22")
    );
    html! {
        <div class="share">
            <div>
                { paragraph("", CONTENTS) }
                if is_local {
                    { paragraph("note warning", ON_LOCALHOST) }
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
                { row("Link", "Copy link", url.clone()) }
                { row("Embed", "Copy code", frame) }
                <p
                    class="note"
                    aria-live="polite"
                >
                    { *report }
                </p>
            </div>
            { qr_code(&url) }
        </div>
    }
}
