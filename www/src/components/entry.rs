//! An input whose text counts once it is committed, by Enter or by leaving it.

use super::wiring::input_of;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct EntryProps {
    pub value: String,
    pub onchange: Callback<Event>,
    /// Makes it an input of numbers, from this one up.
    #[prop_or_default]
    pub min: Option<&'static str>,
    #[prop_or_default]
    pub placeholder: Option<&'static str>,
    /// For an input that no label surrounds.
    #[prop_or_default]
    pub name: Option<&'static str>,
    #[prop_or_default]
    pub disabled: bool,
}

#[component]
pub fn Entry(props: &EntryProps) -> Html {
    // Each redraw resets an input to its `value`, and a playing search redraws all the time.
    let draft = use_state(|| None);
    let typed = draft.setter();
    let left = draft.setter();
    let committed = draft.setter();
    let onchange = props.onchange.reform(move |event| {
        committed.set(None);
        event
    });
    html! {
        <input
            type={if props.min.is_some() { "number" } else { "text" }}
            min={props.min}
            spellcheck="false"
            value={draft.as_ref().unwrap_or(&props.value).clone()}
            placeholder={props.placeholder}
            aria-label={props.name}
            disabled={props.disabled}
            oninput={move |event: InputEvent| typed.set(Some(input_of(&event).value()))}
            onblur={move |_| left.set(None)}
            {onchange}
        />
    }
}
