//! A link to what the user sees, as text, as a QR code and as an iframe.

use super::copyable::Copyable;
use crate::browser::{storage, window};
use crate::components::widgets::{button, check, paragraph};
use crate::components::wiring::{Wired, input_of};
use crate::lesson;
use crate::link;
use crate::state::{Outgoing, ShellAction};
use crate::worker::Export;
use petricover::Format;
use qrcodegen::{QrCode, QrCodeEcc};
use yew::prelude::*;

const TOO_LARGE: &str = "\
    This net is too large for a link. Send it as a file, which opens with Open or by dropping it \
    on the page.";
const CONTENTS: &str = "\
    The link holds the net, its layout, the settings, the view, the iteration and the selection, \
    and any exercise. Nothing is uploaded.";
const LESSON_CONTENTS: &str = "\
    The link is for a class: it holds the lesson with your edits, and no name or answers. Nothing \
    is uploaded.";
const WORK_CONTENTS: &str = "\
    The link holds the lesson, the present scene, and your name and answers. Nothing is uploaded.";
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

/// What a link begins with, unless that would be the path of a file on this computer.
pub fn site_for_others() -> Option<String> {
    Some(site_or(&storage::base_url())).filter(|site| site.starts_with("http"))
}

#[component]
pub fn Share(outgoing: &Wired<Outgoing>) -> Html {
    let base = use_state(storage::base_url);
    let whole = use_memo((), |()| outgoing.shared.clone());
    let blank = use_memo((), |()| lesson::without_answers(outgoing.shared.clone()));
    // A lesson is mostly shared with a class, and an exercise to show where one is stuck.
    let has_answers = use_state(|| !outgoing.is_lesson);
    let fragment = use_memo(*has_answers, |&has| link::encode(if has { &whole } else { &blank }));
    let (site, is_local) = (site_or(&base), is_local());
    let url = fragment.as_deref().map(|fragment| format!("{site}{fragment}"));
    let Some((url, fragment)) = url.zip(fragment.as_deref()) else {
        let download = if outgoing.has_outside_target {
            outgoing.on(|| ShellAction::Export(Export::Net(Format::Petri)))
        } else {
            let Outgoing { name, shared, is_lesson, .. } = outgoing.drawn.clone();
            Callback::from(move |_| super::export::download_text(&name, &shared.text, is_lesson))
        };
        return html! {
            <>
                { paragraph("", TOO_LARGE) }
                { button("primary", "Download the file", true, download) }
                { super::export::save_page(outgoing) }
            </>
        };
    };
    let typed = base.clone();
    let oninput = move |event: InputEvent| {
        storage::set_base_url(&input_of(&event).value());
        typed.set(input_of(&event).value());
    };
    let had_answers = *has_answers;
    let toggle = has_answers.setter().to_callback().reform(move |_| !had_answers);
    let (contents, option) = match (outgoing.is_lesson, had_answers) {
        (false, _) => (CONTENTS, "Include my answers"),
        (true, false) => (LESSON_CONTENTS, "Include my answers and the present scene"),
        (true, true) => (WORK_CONTENTS, "Include my answers and the present scene"),
    };
    html! {
        <div class="share">
            <div>
                { paragraph("", contents) }
                if is_local {
                    { paragraph("note warning", ON_LOCALHOST) }
                    { super::export::save_page(outgoing) }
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
                if whole != blank { { check(option, None, had_answers, toggle) } }
                <super::embed::Embed {site} fragment={fragment.to_owned()} />
            </div>
            { qr_code(&url) }
        </div>
    }
}
