//! Tells a call for the context menu from a drag: a right click, or a long press.

use crate::drawing::{Vector, distance};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

/// Milliseconds, as on Android and iOS.
const LONG_PRESS: u32 = 500;
/// Pixels that a resting finger or a clicking hand may stray.
const STRAY: f64 = 8.0;
const RIGHT_BUTTON: i16 = 2;

/// A press that has not moved yet. The browser's own `contextmenu` will not do: some systems send
/// it before a drag with the right button can begin, and iOS sends none.
pub struct MenuCall {
    from: Vector,
    _wait: Option<Timeout>,
}

fn position(event: &MouseEvent) -> Vector {
    [event.client_x(), event.client_y()].map(f64::from)
}

impl MenuCall {
    pub fn begin(event: &PointerEvent, on_long_press: Callback<MouseEvent>) -> Option<Self> {
        let press = MouseEvent::clone(event);
        let is_held = event.pointer_type() != "mouse" && event.button() == 0;
        let wait = is_held.then(|| Timeout::new(LONG_PRESS, move || on_long_press.emit(press)));
        event.is_primary().then(|| Self { from: position(event), _wait: wait })
    }

    pub fn is_left_by(&self, event: &PointerEvent) -> bool {
        distance(self.from, position(event)) > STRAY
    }

    pub fn is_completed_by(&self, release: &PointerEvent) -> bool {
        release.button() == RIGHT_BUTTON && !self.is_left_by(release)
    }
}
