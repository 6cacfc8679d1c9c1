//! A long list of buttons that is one stop for Tab, with the arrow keys inside.

use crate::browser::host;
use web_sys::Element;
use yew::prelude::*;

/// Each button of the list has its index in an attribute.
pub struct Roving {
    /// The button that Tab stops at. It must be drawn, wherever the list is scrolled to.
    pub stop: usize,
    pub onfocusin: Callback<FocusEvent>,
    pub onkeydown: Option<Callback<KeyboardEvent>>,
}

impl Roving {
    pub fn tabindex(&self, index: usize) -> &'static str {
        if index == self.stop || self.onkeydown.is_none() { "0" } else { "-1" }
    }
}

fn index_of(event: &Event, attribute: &str) -> Option<usize> {
    event.target_dyn_into::<Element>()?.get_attribute(attribute)?.parse().ok()
}

/// In a presentation the arrow keys belong to the clicker, and Tab visits each button.
#[hook]
pub fn use_roving(attribute: &'static str, count: usize, is_presented: bool) -> Roving {
    let (visited, last) = (use_state_eq(|| 0), count.saturating_sub(1));
    let (focused, moved) = (visited.setter(), visited.setter());
    let onfocusin = Callback::from(move |event: FocusEvent| {
        if let Some(index) = index_of(&event, attribute) {
            focused.set(index);
        }
    });
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        let Some(from) = index_of(&event, attribute) else { return };
        let next = match event.key().as_str() {
            "ArrowDown" => (from + 1).min(last),
            "ArrowUp" => from.saturating_sub(1),
            "Home" => 0,
            "End" => last,
            _ => return,
        };
        event.prevent_default();
        moved.set(next);
        host::focus(&format!("[{attribute}='{next}']"));
    });
    Roving { stop: last.min(*visited), onfocusin, onkeydown: (!is_presented).then_some(onkeydown) }
}
