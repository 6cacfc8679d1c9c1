//! A row for each property: its answer, the reason, and a way to replay that.

use super::picker;
use crate::components::run_chart::chart_link;
use crate::components::term::{glossed, term};
use crate::components::verdict::certificate_button;
use crate::components::widgets::{button, message, paragraph};
use crate::components::wiring::Wired;
use crate::glossary::Term;
use crate::state::{
    Mode, Pick, Properties, PropertiesAction, PropertiesTab, RunOrigin, definition,
};
use petricover::Property;
use petricover::internal::net::Net;
use petricover::internal::report::properties::{Account, bound, title};
use petricover::internal::report::words;
use yew::prelude::*;

/// More would bury the rows below.
const MOST_BOUNDS: usize = 24;

fn bounds(properties: &Properties, net: &Net) -> Html {
    let places = net.places().iter().zip(&properties.findings.bounds);
    let more = places.len().saturating_sub(MOST_BOUNDS);
    html! {
        <p class="bounds">
            { term(Term::Bound, "Bounds") }
            for (name, &most) in places.take(MOST_BOUNDS) {
                <span>{ format!(" {}: ", name.shown()) }<b>{ bound(most) }</b></span>
            }
            if more > 0 { { format!(" and {}", words::count(more, "more place")) } }
        </p>
    }
}

fn row(tab: &Wired<PropertiesTab>, net: &Net, (index, account): (usize, &Account)) -> Html {
    let (property, properties) = (account.property, &tab.properties);
    // A presentation gives one answer after another, and has room for one reason at a time.
    let is_presented = tab.screen.mode == Mode::Presentation;
    let has_reason = !is_presented || properties.pick == Some(Pick::Property(property));
    let is_waiting = account.answer.is_none() && !properties.findings.is_final;
    let (class, word) = match account.answer {
        _ if is_presented && index >= properties.revealed => ("open", "?"),
        Some(true) => ("yes", "✓ yes"),
        Some(false) => ("no", "✕ no"),
        None if is_waiting => ("open", "…"),
        None => ("open", "? unknown"),
    };
    let replay = account.run.as_ref().filter(|run| !run.steps.is_empty()).map(|_| {
        let replay =
            button("link", "Replay", true, tab.on(move || PropertiesAction::Replay(property)));
        html! { <>{ replay }{ chart_link(&tab.dispatch, RunOrigin::Property(property)) }</> }
    });
    let is_about_bounds = property == Property::Bounded;
    html! {
        <li {class}>
            <h3 data-tip={definition(property).meaning()}>
                { picker(&tab.dispatch, properties, Pick::Property(property), title(property)) }
            </h3>
            <strong>{ word }</strong>
            if has_reason {
                <div>
                    <p>
                        { glossed(if is_waiting { "Working…" } else { &account.text }) }
                        { " " }
                        { replay }
                        if is_about_bounds && properties.findings.certificate.is_some() {
                            { certificate_button(&tab.dispatch) }
                        }
                    </p>
                    { is_about_bounds.then(|| bounds(properties, net)) }
                </div>
            }
        </li>
    }
}

pub fn answers(tab: &Wired<PropertiesTab>, net: &Net) -> Html {
    let findings = &tab.properties.findings;
    let warnings = match tab.caveats() {
        Ok(warnings) => warnings,
        Err(cause) => return message("text-error", &cause),
    };
    html! {
        <>
            { for warnings.iter().map(|it| message("note warning", &format!("Warning: {it}"))) }
            if findings.accounts.is_empty() && !findings.is_final {
                { paragraph("note", "Working…") }
            }
            <ul class="answers" aria-label="Answers" aria-live="polite">
                { for findings.accounts.iter().enumerate().map(|account| row(tab, net, account)) }
            </ul>
            if !findings.classes.is_empty() && tab.screen.mode != Mode::Presentation {
                <p class="note classes">{ "Class: " }{ glossed(&findings.classes) }</p>
            }
        </>
    }
}
