//! A row for each property: its answer, the reason, and a way to replay that.

use super::claim_field::ClaimField;
use super::claims::claims;
use super::picker;
use crate::components::run_chart::chart_link;
use crate::components::term::{glossed, term};
use crate::components::verdict::certificate_button;
use crate::components::widgets::{button, message, paragraph};
use crate::components::wiring::Wired;
use crate::glossary::Term;
use crate::state::{
    Mode, Model, Pick, Properties, PropertiesAction, PropertiesTab, RunOrigin, definition,
};
use petricover::Property;
use petricover::internal::net::Net;
use petricover::internal::report::properties::{Account, bound, title};
use petricover::internal::report::words;
use std::rc::Rc;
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

/// A presentation gives one answer after another. `index` counts the rows from the top.
pub fn is_withheld(tab: &Wired<PropertiesTab>, index: usize) -> bool {
    tab.screen.mode == Mode::Presentation && index >= tab.properties.revealed
}

/// A presentation has room for one reason at a time.
pub fn shows_reason(tab: &Wired<PropertiesTab>, pick: Pick) -> bool {
    tab.screen.mode != Mode::Presentation || tab.properties.pick == Some(pick)
}

/// The links to an answer's run and to its certificate.
pub fn evidence(
    tab: &Wired<PropertiesTab>,
    origin: RunOrigin,
    has_run: bool,
    has_proof: bool,
) -> Html {
    let certify = |pick| certificate_button(tab.on(move || PropertiesAction::Certify(pick)));
    html! {
        <>
            if has_run {
                { button("link", "Replay", true, tab.on(move || PropertiesAction::Replay(origin))) }
                { chart_link(&tab.dispatch, origin) }
            }
            { origin.pick().filter(|_| has_proof).map(certify).unwrap_or_default() }
        </>
    }
}

fn row(tab: &Wired<PropertiesTab>, net: &Net, (index, account): (usize, &Account)) -> Html {
    let (property, properties) = (account.property, &tab.properties);
    let has_reason = shows_reason(tab, Pick::Property(property));
    let is_waiting = account.answer.is_none() && !properties.findings.is_final;
    let (class, word) = match account.answer {
        _ if is_withheld(tab, index) => ("open", "?"),
        Some(true) => ("yes", "✓ yes"),
        Some(false) => ("no", "✕ no"),
        None if is_waiting => ("open", "…"),
        None => ("open", "? unknown"),
    };
    let has_run = account.lasso.is_some() || account.run.iter().any(|run| !run.steps.is_empty());
    let is_about_bounds = property == Property::Bounded;
    let has_proof = is_about_bounds && properties.findings.certificate.is_some();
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
                        { evidence(tab, RunOrigin::Property(property), has_run, has_proof) }
                    </p>
                    { is_about_bounds.then(|| bounds(properties, net)) }
                </div>
            }
        </li>
    }
}

pub fn answers(tab: &Wired<PropertiesTab>, model: &Rc<Model>) -> Html {
    let (findings, net) = (&tab.properties.findings, model.net());
    let accounts = (tab.claims().len()..).zip(&findings.accounts);
    let warnings = match tab.caveats() {
        Ok(warnings) => warnings,
        Err(cause) => return message("text-error", &cause),
    };
    html! {
        <>
            { for warnings.iter().map(|it| message("note warning", &format!("Warning: {it}"))) }
            { claims(tab) }
            if tab.screen.mode == Mode::Full {
                <ClaimField
                    model={Rc::clone(model)}
                    typed={tab.properties.claim.clone()}
                    dispatch={tab.dispatch.clone()}
                />
            }
            if findings.accounts.is_empty() && !findings.is_final {
                { paragraph("note", "Working…") }
            }
            <ul class="answers" aria-label="Answers" aria-live="polite">
                { for accounts.map(|account| row(tab, net, account)) }
            </ul>
            if !findings.classes.is_empty() && tab.screen.mode != Mode::Presentation {
                <p class="note classes">{ "Class: " }{ glossed(&findings.classes) }</p>
            }
        </>
    }
}
