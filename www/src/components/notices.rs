//! A notice stands beside what caused it, and goes away. A warning stays in the corner.

use super::widgets::{button, message, sign_button};
use super::wiring::Dispatch;
use crate::browser::{host, window};
use crate::state::{Action, InputAction, ShellAction};
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use yew::prelude::*;

/// Milliseconds to notice a notice, and for a slow reader to read one character of it.
const NOTICING: u32 = 4_000;
const READING: u32 = 70;

fn card(
    text: &str,
    style: Option<String>,
    offer: Option<Html>,
    dismiss: Callback<MouseEvent>,
) -> Html {
    let class = if style.is_some() { "notice floating" } else { "notice" };
    html! {
        <div {class} {style}>
            { message("", text) }
            { offer }
            { sign_button("✕", "Dismiss", true, dismiss) }
        </div>
    }
}

fn undo_offer(dispatch: &Callback<Action>) -> Html {
    // A press that reached the window would dismiss the notice before the click.
    html! {
        <span onpointerdown={|event: PointerEvent| event.stop_propagation()}>
            { button("", "Undo that", true, dispatch.on(|| InputAction::Undo)) }
        </span>
    }
}

#[derive(PartialEq, Properties)]
pub struct NoticesProps {
    pub notice: Option<String>,
    /// The notice is about an edit that the user may want to take back.
    pub offers_undo: bool,
    pub warning: Option<String>,
    pub dispatch: Callback<Action>,
}

#[component]
pub fn Notices(props: &NoticesProps) -> Html {
    let NoticesProps { notice, offers_undo, warning, dispatch } = props;
    let dismiss = dispatch.on(|| ShellAction::Notify(None));
    let style = use_memo(notice.clone(), |_| host::beside_cause());
    use_effect_with(notice.clone(), move |notice| {
        let watches = notice.as_ref().map(|text| {
            let (on_press, time) = (dismiss.clone(), NOTICING + READING * text.len() as u32);
            let press = EventListener::new(&window(), "pointerdown", move |_| on_press.emit(()));
            (press, Timeout::new(time, move || dismiss.emit(())))
        });
        move || drop(watches)
    });
    let offer = offers_undo.then(|| undo_offer(dispatch));
    html! {
        <div role="alert">
            if let Some(text) = warning {
                { card(text, None, None, dispatch.on(|| ShellAction::Warn(None))) }
            }
            if let Some(text) = notice {
                { card(text, (*style).clone(), offer, dispatch.on(|| ShellAction::Notify(None))) }
            }
        </div>
    }
}
