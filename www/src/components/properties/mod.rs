//! The Properties tab, which needs no target.

mod answers;
mod ask;
mod claim_field;
mod claims;
mod structure;

use super::term::prose;
use crate::components::widgets::{flag, paragraph, tab_button};
use crate::components::wiring::{Dispatch, Wired};
use crate::state::{Action, Pick, Properties, PropertiesAction, PropertiesTab, RunOrigin, Sheet};
use yew::prelude::*;

const NO_NET: &str = "Once the text has no error, the net's properties appear here.";
const OVERVIEW_INVITATION: &str = "\
    These are questions about the net as a whole. Pick one to read what it means and to see its \
    answer on the net, or type a claim of your own.";
const STRUCTURE_INVITATION: &str =
    "Pick a process, an invariant, a siphon or a trap to see it on the net.";
const ASK_INVITATION: &str = "\
    The tests are those by which the backward search prunes. A proof lights up on the net, one \
    part at a time.";

/// A button that lights `pick` on the net, or puts it out.
fn picker(dispatch: &Callback<Action>, properties: &Properties, pick: Pick, label: &str) -> Html {
    let is_picked = properties.pick == Some(pick);
    html! {
        <button
            type="button"
            class="pick"
            aria-pressed={flag(is_picked)}
            onclick={dispatch.on(move || PropertiesAction::Pick((!is_picked).then_some(pick)))}
        >
            { label.to_owned() }
        </button>
    }
}

/// `chart` takes the place of the sheet.
pub fn panel(tab: &Wired<PropertiesTab>, chart: Option<Html>) -> Html {
    let shown = tab.properties.sheet;
    let sheet_tab = |(sheet, title, purpose): (Sheet, &'static str, &'static str)| {
        let show = tab.on(move || PropertiesAction::Show(sheet));
        tab_button(title, purpose, sheet == shown, Some(show))
    };
    let sheets = [
        (
            Sheet::Overview,
            "Overview",
            "Your claims and the classic properties, each with its reason.",
        ),
        (Sheet::Structure, "Structure", "Processes, the matrix, invariants, siphons and traps."),
        (Sheet::Ask, "Ask", "Put any marking to the tests, or find the bound of any places."),
    ];
    let content = match (tab.input.current(), shown) {
        (None, _) if tab.input.is_reading() => paragraph("placeholder", "Reading the net…"),
        (None, _) => paragraph("placeholder", NO_NET),
        (Some(_), Sheet::Ask) => html! { <ask::Ask ..tab.clone() /> },
        (Some(model), Sheet::Overview) => answers::answers(tab, model),
        (Some(model), Sheet::Structure) => structure::structure(tab, model),
    };
    html! {
        <div class="properties">
            if let Some(chart) = chart {
                { chart }
            } else {
                <div class="findings" role="tabpanel" aria-label="Properties" tabindex="0">
                    { content }
                </div>
            }
            <div class="tabs" role="tablist" aria-label="View">{ for sheets.map(sheet_tab) }</div>
        </div>
    }
}

/// `charted` is the run whose chart hides the sheet.
pub fn explanation(tab: &Wired<PropertiesTab>, charted: Option<RunOrigin>) -> Html {
    let moral = match charted {
        Some(RunOrigin::Claim(id)) => claims::moral(tab, id),
        _ => None,
    };
    let highlight = tab.highlight();
    let class = classes!("why", (highlight.is_none() && moral.is_none()).then_some("invitation"));
    let (heading, subject, text) = match (highlight, tab.sheet()) {
        (Some(lit), _) => (lit.heading, lit.subject, lit.text),
        (None, Some(Sheet::Ask)) => ("Ask", String::new(), ASK_INVITATION.into()),
        (None, Some(Sheet::Structure)) => ("Structure", String::new(), STRUCTURE_INVITATION.into()),
        (None, _) => ("Properties", String::new(), OVERVIEW_INVITATION.into()),
    };
    html! {
        <section {class} aria-label="Explanation" aria-live="polite" tabindex="0">
            <div class="why-head"><h2>{ heading }</h2><strong>{ subject }</strong></div>
            { moral.unwrap_or_else(|| prose("", &text)) }
        </section>
    }
}
