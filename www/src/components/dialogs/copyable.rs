//! A text in a field, with a button that copies it.

use crate::browser::host;
use crate::components::widgets::button;
use crate::components::wiring::input_of;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

fn copy(text: String, report: UseStateSetter<(String, &'static str)>) {
    let copied = JsFuture::from(host::copy(&text));
    spawn_local(async move {
        let failure = "The browser would not copy it: select it and copy it yourself.";
        report.set((text, if copied.await.is_ok() { "Copied." } else { failure }))
    });
}

#[derive(Properties, PartialEq)]
pub struct CopyableProps {
    pub label: &'static str,
    pub action: &'static str,
    pub text: String,
    /// It is copied as soon as it is shown.
    #[prop_or_default]
    pub is_eager: bool,
}

#[component]
pub fn Copyable(props: &CopyableProps) -> Html {
    // With the text that it is about, since that may change.
    let report = use_state(|| (String::new(), ""));
    let (text, setter) = (props.text.clone(), report.setter());
    let copy = Callback::from(move |()| copy(text.clone(), setter.clone()));
    let first = props.is_eager.then(|| copy.clone());
    use_effect_with((), move |()| first.iter().for_each(|copy| copy.emit(())));
    html! {
        <div class="buttons copyable">
            <label class="field grow">
                <span>{ props.label }</span>
                <input
                    type="text"
                    readonly=true
                    value={props.text.clone()}
                    onfocus={|event: FocusEvent| input_of(&event).select()}
                />
            </label>
            { button("", props.action, true, copy.reform(drop)) }
            <p class="note" aria-live="polite">{ (report.0 == props.text).then_some(report.1) }</p>
        </div>
    }
}
