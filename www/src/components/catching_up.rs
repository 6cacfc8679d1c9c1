//! Lets each key and click meet the page that the one before it left.
//!
//! After 16 ms of work, Yew leaves the rest to a timer, and browsers put input before timers. On a
//! slow machine a listener would then act on an old state: T and Enter would add a place. So what
//! is left is done before each such event, and what the event asks for is done before it ends,
//! while its default can still be prevented. That also saves what was typed
//! before the page is left.

use crate::browser::{host, window};
use gloo_events::EventListenerPhase::{Bubble, Capture};
use gloo_events::{EventListener, EventListenerOptions};

/// None of these can be raised by drawing, as `blur` and `change` can. Yew must not be entered
/// twice.
const INPUTS: [&str; 12] = [
    "keydown",
    "beforeinput",
    "input",
    "pointerdown",
    "pointerup",
    "click",
    "dblclick",
    "cut",
    "copy",
    "paste",
    "pagehide",
    "visibilitychange",
];

fn catch_up() {
    // The first poll does all the work. The future then only waits for a timer with nothing to do.
    #[cfg(target_arch = "wasm32")]
    let _ = std::pin::pin!(yew::scheduler::flush())
        .poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
    host::move_focus();
}

pub fn listen() -> impl Iterator<Item = EventListener> {
    INPUTS.into_iter().flat_map(|name| {
        [Capture, Bubble].map(|phase| {
            let options = EventListenerOptions { phase, passive: false };
            EventListener::new_with_options(&window(), name, options, |event| {
                if event.is_trusted() {
                    catch_up();
                }
            })
        })
    })
}
