//! The code that puts the page into another, and the choices that go into it.

use super::copyable::Copyable;
use crate::components::widgets::{check, choice};
use crate::state::PICTURES;
use yew::prelude::*;

const SHOWN: [&str; 5] = ["Everything", "The net", "The Tree", "The Plane", "The graph"];
const THEMES: [(&str, &str); 3] =
    [("The reader's", ""), ("Light", "&amp;theme=light"), ("Dark", "&amp;theme=dark")];
/// Gives the host the keys that the frame has no use for, and in reveal.js the frame the keys.
const SCRIPT: &str = "{\
    const frame=document.currentScript.previousElementSibling;\
    addEventListener('message',({source,data})=>{\
        if(source!==frame.contentWindow||data?.type!=='petricover:key')return;\
        frame.blur();focus();\
        document.body.dispatchEvent(new KeyboardEvent('keydown',{...data,bubbles:true}))});\
    for(const name of['ready','slidechanged'])\
        addEventListener(name,event=>event.currentSlide?.contains(frame)&&frame.focus())}";

#[derive(Properties, PartialEq)]
pub struct EmbedProps {
    pub site: String,
    pub fragment: String,
}

#[component]
pub fn Embed(EmbedProps { site, fragment }: &EmbedProps) -> Html {
    let shown = use_state(|| 0_usize);
    let theme = use_state(|| 0);
    let is_large = use_state(|| false);
    let only =
        shown.checked_sub(1).map_or(String::new(), |it| format!("&amp;only={}", PICTURES[it].1));
    let query =
        format!("?embed{only}{}{}", THEMES[*theme].1, if *is_large { "&amp;present" } else { "" });
    let site = site.replace('&', "&amp;").replace('"', "%22");
    let text = format!(
        "<iframe src=\"{site}{query}{fragment}\" width=\"960\" height=\"600\" \
         title=\"Petricover\"></iframe><script>{SCRIPT}</script>"
    );
    let [show, tint] = [&shown, &theme].map(|state| state.setter().to_callback());
    let (was_large, themes) = (*is_large, THEMES.map(|it| it.0.into()).into());
    let enlarge = is_large.setter().to_callback().reform(move |_| !was_large);
    html! {
        <>
            <Copyable label="Embed" action="Copy code" {text} />
            <div class="buttons embed-options">
                { choice("Show", SHOWN.map(Into::into).into(), Some(*shown), show) }
                { choice("Theme", themes, Some(*theme), tint) }
                { check("Large type", None, was_large, enlarge) }
            </div>
        </>
    }
}
