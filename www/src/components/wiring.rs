//! How a component is joined to the state: it is handed what it draws, and emits actions.

use crate::browser::host;
use crate::state::{Action, Screen};
use std::ops::Deref;
use wasm_bindgen::prelude::*;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The props of a component that draws a `T`, such as a tab or the board.
#[derive(Clone, PartialEq, Properties)]
pub struct Wired<T: PartialEq> {
    pub drawn: T,
    pub screen: Screen,
    pub dispatch: Callback<Action>,
}

impl<T: PartialEq> Deref for Wired<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.drawn
    }
}

impl<T: PartialEq> Wired<T> {
    /// The props of a component that draws something else on the same screen.
    pub fn with<U: PartialEq>(&self, drawn: U) -> Wired<U> {
        Wired { drawn, screen: self.screen, dispatch: self.dispatch.clone() }
    }

    pub fn on<E, A: Into<Action>>(&self, action: impl Fn() -> A + 'static) -> Callback<E> {
        self.dispatch.on(action)
    }
}

pub trait Dispatch {
    /// A listener that emits an action, whatever its event.
    fn on<E, A: Into<Action>>(&self, action: impl Fn() -> A + 'static) -> Callback<E>;

    /// A listener that makes an action of the value of an input or a select.
    fn on_value<E: AsRef<Event>>(
        &self,
        action: impl Fn(String) -> Option<Action> + 'static,
    ) -> Callback<E>;
}

impl Dispatch for Callback<Action> {
    fn on<E, A: Into<Action>>(&self, action: impl Fn() -> A + 'static) -> Callback<E> {
        self.reform(move |_| action().into())
    }

    fn on_value<E: AsRef<Event>>(
        &self,
        action: impl Fn(String) -> Option<Action> + 'static,
    ) -> Callback<E> {
        sometimes(self, move |event: E| action(input_of(&event).value()))
    }
}

/// A listener that passes on only what `convert` makes something of.
pub fn sometimes<E, T: 'static>(
    callback: &Callback<T>,
    convert: impl Fn(E) -> Option<T> + 'static,
) -> Callback<E> {
    let callback = callback.clone();
    Callback::from(move |event| {
        if let Some(value) = convert(event) {
            callback.emit(value);
        }
    })
}

/// For a button that goes away when it is pressed: the focus goes on to what `selector` finds.
pub fn then_focus<E: 'static>(selector: &'static str, listener: Callback<E>) -> Callback<E> {
    listener.reform(move |event| {
        host::focus(selector);
        event
    })
}

pub fn input_of(event: &impl AsRef<Event>) -> HtmlInputElement {
    event.as_ref().target().unwrap_throw().unchecked_into()
}
