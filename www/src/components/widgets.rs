//! Buttons, choices and paragraphs.

use super::wiring::{input_of, sometimes};
use yew::prelude::*;

pub fn flag(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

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

/// One of a row of tabs, with its purpose as a tip.
pub fn tab_button(
    title: &'static str,
    purpose: &'static str,
    is_selected: bool,
    onclick: Option<Callback<MouseEvent>>,
) -> Html {
    html! {
        <button
            type="button"
            role="tab"
            data-tip={purpose}
            aria-selected={flag(is_selected)}
            {onclick}
        >
            { title }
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

pub fn check(
    name: &str,
    tip: Option<&'static str>,
    checked: bool,
    onchange: Callback<Event>,
) -> Html {
    html! {
        <label class="field check" data-tip={tip}>
            <input type="checkbox" {checked} {onchange} />
            { name }
        </label>
    }
}

/// A button that closes its menu.
pub fn menu_item(menu: &'static str, name: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" popovertarget={menu} popovertargetaction="hide" {onclick}>
            { name }
        </button>
    }
}
