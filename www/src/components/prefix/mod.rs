//! Forward's second view: the prefix as it grows, and what is said of it.

mod picture;

use super::controls::timeline;
use super::run_chart::{Pen, fitting_type, reveal};
use super::size::use_size;
use super::term::{glossed, prose, term};
use super::views::roving::use_roving;
use super::widgets::{message, paragraph};
use super::wiring::Wired;
use crate::glossary::Term;
use crate::state::{Cursor, ForwardTab, NamedCandidate, PrefixStory, ViewAction};
use petricover::internal::report::words;
use picture::{EVENT_ATTRIBUTE, PrefixPainter, RELATIONS};
use web_sys::Element;
use yew::prelude::*;

const TOO_LARGE: &str = "There are too many tokens to draw.";

fn key(has_selection: bool) -> Html {
    let entry = |class: &'static str, sign: &'static str, words: &'static str| {
        html! { <li {class}><span class="sample">{ sign }</span>{ words }</li> }
    };
    html! {
        <ul class="prefix-key" aria-label="Key">
            if has_selection {
                { for RELATIONS.iter().map(|it| entry(it.class, it.sign, it.words)) }
                { entry("cut", "", "its cut") }
            } else {
                { entry("event", "", "event") }
                { entry("cutoff", "", "cut-off") }
                { entry("candidate", "", "candidate") }
                { entry("next", "", "next") }
            }
        </ul>
    }
}

pub fn progress(tab: &Wired<ForwardTab>, cursor: Cursor) -> Html {
    let counts = tab.search.shown_prefix().map(|shown| shown.counts());
    timeline(&tab.dispatch, "Events added", &words::count(cursor.step, "event"), counts, cursor)
}

pub fn view(tab: &Wired<ForwardTab>) -> Html {
    match (tab.search.prefix_refusal(), tab.search.shown_prefix()) {
        (Some(refusal), _) => message("placeholder refusal", &refusal),
        (_, Some(_)) => html! { <PrefixView ..tab.clone() /> },
        _ if tab.search.can_walk() => paragraph("placeholder", "Working out the prefix…"),
        _ => paragraph("placeholder", "All runs of the net appear here, in one picture."),
    }
}

#[component]
fn PrefixView(tab: &Wired<ForwardTab>) -> Html {
    let shown = tab.search.shown_prefix().expect("the view is made only for a prefix");
    let run = &tab.search.run;
    let subject = (shown.model.clone(), run.epoch, run.prefix.order, shown.added);
    let chart = use_memo(subject, |_| shown.chart());
    let (scroller, room) = use_size();
    let roving = use_roving(EVENT_ATTRIBUTE, shown.added, tab.screen.has_large_type);
    let selected = tab.prefix_focus();
    let select = tab.dispatch.reform(move |event| match event {
        event if selected == Some(event) => ViewAction::Select(None).into(),
        event => ViewAction::SelectEvent(event).into(),
    });
    let painter = Option::as_ref(&chart).map(|chart| {
        let pen = Pen { em: fitting_type(chart, room, tab.screen.has_large_type) };
        PrefixPainter::new(chart, pen, &shown, selected, &select, &roving)
    });
    let (followed, current) =
        (scroller.clone(), painter.as_ref().and_then(|it| it.current_frame()));
    use_effect_with((shown.added, selected, room), move |_| {
        if let Some((scroller, frame)) = followed.cast::<Element>().zip(current) {
            reveal(&scroller, frame);
        }
    });
    html! {
        <div class="run-chart prefix" role="group" aria-label="Prefix">
            <div class="run-head"><h3>{ tab.search.prefix_headline() }</h3></div>
            <div
                class="run-scroll"
                tabindex="0"
                ref={scroller}
                onfocusin={roving.onfocusin.clone()}
                onkeydown={roving.onkeydown.clone()}
            >
                { painter.map_or_else(|| paragraph("placeholder", TOO_LARGE), |it| it.draw()) }
            </div>
            { key(selected.is_some()) }
        </div>
    }
}

pub fn reason(tab: &Wired<ForwardTab>) -> Html {
    let PrefixStory { heading, subject, sentences, candidates, more_candidates, why_next } =
        tab.prefix_account();
    let candidate = |NamedCandidate { name, size }: &NamedCandidate| {
        html! { <li>{ name.clone() }<span>{ format!(" · size {size}") }</span></li> }
    };
    html! {
        <section class="why" aria-label="Explanation" aria-live="polite" tabindex="0">
            <div class="why-head"><h2>{ heading }</h2><strong>{ subject }</strong></div>
            { for sentences.iter().map(|sentence| prose("", sentence)) }
            if let Some(why_next) = why_next {
                <p>{ glossed(&why_next) }</p>
                <div class="candidates">
                    { term(Term::Extension, "Candidates") }
                    <ol aria-label="Candidates">{ for candidates.iter().map(candidate) }</ol>
                    if more_candidates > 0 { { format!("and {more_candidates} more") } }
                </div>
            }
        </section>
    }
}
