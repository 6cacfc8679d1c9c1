//! The props of components that read many parts of the state, and the helpers that all share.

use crate::browser::host;
use crate::drawing::Vector;
use crate::state::{Action, State};
use std::ops::Deref;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

#[derive(Clone, Properties)]
pub struct Store {
    pub state: Rc<State>,
    pub dispatch: Callback<Action>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}

impl Store {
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

pub fn flag(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// One button, so that the page holds the code for one only once.
pub fn button(
    class: &'static str,
    label: &str,
    is_enabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <button type="button" {class} disabled={!is_enabled} {onclick}>{ label.to_owned() }</button>
    }
}

/// A button that shows a sign, and has its name for screen readers and as a tooltip.
pub fn sign_button(
    sign: &'static str,
    name: &'static str,
    is_enabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <button
            type="button"
            class="sign"
            aria-label={name}
            title={name}
            disabled={!is_enabled}
            {onclick}
        >
            { sign }
        </button>
    }
}

pub fn paragraph(class: &'static str, text: impl Into<String>) -> Html {
    html! { <p {class}>{ text.into() }</p> }
}

/// A message from the solver, which puts code between backticks.
pub fn marked_up(text: &str) -> Html {
    if text.matches('`').count() % 2 == 1 {
        return text.into();
    }
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{ part.to_owned() }</code> }
        } else {
            part.into()
        }
    };
    text.split('`').enumerate().map(part).collect()
}

/// A marking, whose line may break between terms, but not between a count and its place.
pub fn marking_text(spelled: &str) -> Html {
    // An element for each term of many long markings would hold the page up.
    const MOST_TERMS: usize = 5;
    if spelled.matches(" + ").count() >= MOST_TERMS {
        return html! { <span class="marking">{ spelled.to_owned() }</span> };
    }
    let term = |term: &str| html! { <><span>{ term.trim_end().to_owned() }</span>{ " " }</> };
    html! { <span class="marking">{ for spelled.split_inclusive(" + ").map(term) }</span> }
}

pub fn message(class: &'static str, text: &str) -> Html {
    html! { <p {class}>{ marked_up(text) }</p> }
}

/// A labelled choice among `options`, which reports the index chosen.
pub fn choice(
    label: &'static str,
    options: Vec<String>,
    chosen: Option<usize>,
    on_choose: Callback<usize>,
) -> Html {
    let onchange = sometimes(&on_choose, move |event: Event| {
        let select = input_of(&event);
        let index = select.value().parse().ok();
        // A choice that is taken comes back as `chosen`. One that is refused must not stay on show.
        if let Some(chosen) = chosen {
            select.set_value(&chosen.to_string());
        }
        index
    });
    // A select keeps the user's last choice whatever its options say, so a new one is made.
    let key = format!("{chosen:?}");
    html! {
        <label class="field">
            <span>{ label }</span>
            <select {onchange}>
                if chosen.is_none() { <option selected=true disabled=true>{ "Choose…" }</option> }
                { options.into_iter().enumerate().map(|(index, text)| html! {
                    <option
                        key={format!("{key}{index}")}
                        value={index.to_string()}
                        selected={Some(index) == chosen}
                    >
                        { text }
                    </option>
                }).collect::<Html>() }
            </select>
        </label>
    }
}

/// Watches the size of an element until it is dropped.
pub struct SizeWatch {
    stop: js_sys::Function,
    _on_resize: Closure<dyn Fn(f64, f64)>,
}

impl SizeWatch {
    pub fn new(node: &NodeRef, on_resize: Callback<Vector>) -> Option<Self> {
        let on_resize = Closure::new(move |width, height| on_resize.emit([width, height]));
        Some(Self {
            stop: host::watch_size(&node.cast::<Element>()?, &on_resize),
            _on_resize: on_resize,
        })
    }
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.stop.call0(&JsValue::NULL).unwrap_throw();
    }
}

/// What [`use_size`] gives until the element has been drawn.
pub const UNMEASURED: Vector = [480.5, 320.5];

#[hook]
pub fn use_size() -> (NodeRef, Vector) {
    let (node, size) = (use_node_ref(), use_state_eq(|| UNMEASURED));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let watch = SizeWatch::new(node, Callback::from(move |size| setter.set(size)));
        move || drop(watch)
    });
    (node, *size)
}
