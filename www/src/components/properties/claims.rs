//! A row for each claim: its answer, what that rests on, and the fairness that would change it.

use super::answers::{evidence, is_withheld, shows_reason};
use super::picker;
use crate::components::term::{glossed, prose};
use crate::components::widgets::{button, message, paragraph, sign_button};
use crate::components::wiring::{Wired, then_focus};
use crate::link::Watched;
use crate::state::{
    ClaimEdit, ClaimId, ClaimRow, InputAction, Mode, Pick, PropertiesTab, RunOrigin, Standing,
    ViewAction,
};
use crate::worker::{AskedClaim, ClaimResult};
use petricover::internal::logic::Logic;
use petricover::internal::report::words;
use petricover::internal::temporal::FairnessLine;
use yew::prelude::*;

/// Where the focus goes when a button has changed the list.
const LIST: &str = ".findings";

fn starving(tab: &PropertiesTab, result: &ClaimResult) -> Option<Html> {
    tab.who_starves(result).map(|sentence| html! { <><b>{ glossed(&sentence) }</b>{ " " }</> })
}

fn remedy_button(tab: &Wired<PropertiesTab>, result: &ClaimResult) -> Option<Html> {
    let FairnessLine { transitions, strength } = result.remedy.clone()?;
    let subject = match (&transitions[..], tab.input.net()) {
        (&[only], Some(net)) => net.transition(only).name.shown(),
        _ => "them",
    };
    let label = format!("Make {subject} {}", strength.keyword());
    let edit = ClaimEdit::MakeFair(transitions, strength);
    let add = then_focus(LIST, tab.on(move || InputAction::EditClaims(edit.clone())));
    Some(button("remedy", &label, true, add))
}

fn reason(tab: &Wired<PropertiesTab>, id: ClaimId, result: &ClaimResult) -> Html {
    let has_run = result.run.as_ref().is_some_and(|run| !run.steps.is_empty());
    html! {
        <>
            <p>
                { starving(tab, result) }
                { glossed(&result.reason) }
                { " " }
                { evidence(tab, RunOrigin::Claim(id), has_run, result.certificate.is_some()) }
            </p>
            if let Some(warning) = &result.warning {
                { message("note warning", &format!("Warning: {warning}.")) }
            }
            { remedy_button(tab, result) }
        </>
    }
}

fn remove_button(tab: &Wired<PropertiesTab>, row: &ClaimRow) -> Option<Html> {
    let AskedClaim::Stated(index) = row.asked else { return None };
    let lines = &tab.input.current()?.document.claim_lines;
    let own = lines.get(index).filter(|_| tab.screen.mode == Mode::Full)?;
    let name = match lines.iter().filter(|line| line.span == own.span).count() {
        1 => "Remove the claim",
        _ => "Remove the line that makes this claim and others",
    };
    let remove = tab.on(move || InputAction::EditClaims(ClaimEdit::Remove(index)));
    Some(sign_button("✕", name, true, then_focus(LIST, remove)))
}

fn watch_button(tab: &Wired<PropertiesTab>, row: &ClaimRow) -> Option<Html> {
    let AskedClaim::Stated(index) = row.asked else { return None };
    let claim = tab.input.current()?.document.claims.get(index)?;
    let is_offered = claim.logic() == Logic::Ctl && !tab.screen.is_single_picture;
    let watched = is_offered.then(|| Watched::whole(&claim.name))?;
    let watch = tab.on(move || ViewAction::Watch(Some(watched.clone())));
    Some(button("link", "Watch", true, then_focus("[data-tab='forward']", watch)))
}

fn row(tab: &Wired<PropertiesTab>, row: &ClaimRow) -> Html {
    let pick = Pick::Claim(row.id);
    let (class, word) = match (row.standing, row.result().and_then(|result| result.holds)) {
        _ if is_withheld(tab, row.id.0) => ("open", "?"),
        (_, Some(true)) => ("yes", "✓ holds"),
        (_, Some(false)) => ("no", "✕ fails"),
        (Standing::Open(_), None) => ("open", "…"),
        (_, None) => ("open", "? unknown"),
    };
    let reason = shows_reason(tab, pick).then(|| match row.standing {
        Standing::Open(_) => paragraph("", "Working…"),
        Standing::Answered(result) => reason(tab, row.id, result),
        Standing::Failed(cause) => message("text-error", cause),
    });
    html! {
        <li {class}>
            <h3>{ picker(&tab.dispatch, &tab.properties, pick, &row.name) }</h3>
            <strong>{ word }</strong>
            <div>
                <div class="formula">
                    <code>{ row.formula.to_owned() }</code>
                    { watch_button(tab, row) }
                    { remove_button(tab, row) }
                </div>
                { reason.unwrap_or_default() }
            </div>
        </li>
    }
}

pub fn claims(tab: &Wired<PropertiesTab>) -> Html {
    let rows = tab.claims();
    if rows.is_empty() {
        return Html::default();
    }
    let more = tab.claim_count() - rows.len();
    let further = (more > 0).then(|| words::count(more, "further claim"));
    html! {
        <>
            <ul class="answers claimed" aria-label="Claims" aria-live="polite">
                { for rows.iter().map(|it| row(tab, it)) }
            </ul>
            if let Some(further) = further {
                { paragraph("note", format!("“petricover check” answers {further} too.")) }
            }
            if let Some(sentence) = tab.fairness() { { prose("note", &sentence) } }
        </>
    }
}

/// What stands beside the chart of a claim's run.
pub fn moral(tab: &Wired<PropertiesTab>, id: ClaimId) -> Option<Html> {
    let result = tab.claim(id)?.result()?;
    let (starving, advice) = (starving(tab, result), result.advice.as_deref().map(glossed));
    if starving.is_none() && advice.is_none() {
        // The chart hides the row with the reason. A loop is explained by what it lights.
        let cycle = result.lasso.as_ref().and_then(|lasso| lasso.cycle.as_ref());
        return cycle.is_none_or(Vec::is_empty).then(|| prose("", &result.reason));
    }
    let remedy = remedy_button(tab, result);
    Some(html! { <div class="moral"><p>{ starving }{ advice }</p>{ remedy }</div> })
}
