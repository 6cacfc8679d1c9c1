//! Words that explain themselves on hover, focus or tap.
//!
//! `www/js/tips.js` shows the `data-tip` of any element, in HTML or SVG. So a button or a sign
//! needs only `data-tip={Term::Pruned.meaning()}`, and no markup from here.

use crate::glossary::{self, Term};
use yew::prelude::*;

/// `text`, with a tip of its own.
pub fn explained(text: &str, tip: impl Into<AttrValue>) -> Html {
    html! { <span class="term" tabindex="0" data-tip={tip.into()}>{ text.to_owned() }</span> }
}

/// `text`, explained as `term`. Not for use inside a button.
pub fn term(term: Term, text: &str) -> Html {
    explained(text, term.meaning())
}

/// A sentence in which the first mention of each word of the glossary is explained.
pub fn glossed(text: &str) -> Html {
    let part = |(text, found): (&str, Option<Term>)| match found {
        Some(found) => term(found, text),
        None => text.into(),
    };
    glossary::split(text).into_iter().map(part).collect()
}

/// A paragraph of [`glossed`] text.
pub fn prose(class: &'static str, text: &str) -> Html {
    html! { <p {class}>{ glossed(text) }</p> }
}
