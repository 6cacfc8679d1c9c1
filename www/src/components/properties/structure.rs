//! The processes, the incidence matrix, and the lists of invariants, siphons and traps.

use super::picker;
use crate::components::term::{explained, term};
use crate::components::widgets::paragraph;
use crate::components::wiring::Wired;
use crate::glossary::Term;
use crate::state::{Action, Model, Pick, Properties, PropertiesTab, StructureList};
use crate::worker::{Answer, SideQuestion};
use petricover::internal::net::{Net, Node, PlaceId, System};
use petricover::internal::report::words;
use petricover::internal::structure::Lane;
use petricover::internal::structure::Structure;
use yew::prelude::*;

/// Of places, and of transitions. A larger matrix cannot be read.
const MOST_LINES: usize = 30;

const MOST_PROCESSES: usize = 60;
const PROCESS: &str = "Places among which the same tokens move for ever, mostly one. It is a \
                       variable if only the steps of other processes move it.";

fn processes(dispatch: &Callback<Action>, properties: &Properties, model: &Model) -> Html {
    let processes = model.processes();
    let item = |(id, lane): (_, &Lane)| {
        let kind = if lane.is_variable() { " (variable)" } else { "" };
        picker(dispatch, properties, Pick::Process(id), &format!("{}{kind}", lane.name))
    };
    let note = match processes.lanes().len() {
        0 => Some("None was found.".into()),
        1..=MOST_PROCESSES => None,
        all => Some(format!("These are the first {MOST_PROCESSES} of {all}.")),
    };
    html! {
        <div class="listing" role="group" aria-label="Processes">
            <h3>{ explained("Processes", PROCESS) }</h3>
            <div>
                { note.map(|note| paragraph("note", note)) }
                { for processes.iter().take(MOST_PROCESSES).map(item) }
            </div>
        </div>
    }
}

fn matrix(dispatch: &Callback<Action>, properties: &Properties, net: &Net) -> Html {
    if net.places().len().max(net.transitions().len()) > MOST_LINES {
        let note = format!("It is shown for up to {MOST_LINES} places and transitions.");
        return paragraph("note", note);
    }
    if net.transitions().iter().any(|transition| transition.constant_effect().is_none()) {
        return paragraph("note", "A reset or a move has no fixed effect, so there is none.");
    }
    let net = &net.relaxed();
    let head = |node: Node, scope: &'static str| {
        let name = node.name(net).shown();
        html! { <th {scope}>{ picker(dispatch, properties, Pick::Line(node), name) }</th> }
    };
    let row = |place: PlaceId| {
        let cell = |id| {
            let change = net.changers(place).iter().find(|change| change.0 == id);
            let text = change.map_or("0".into(), |change| words::signed(change.1));
            html! { <td class={change.is_none().then_some("zero")}>{ text }</td> }
        };
        html! {
            <tr>{ head(Node::Place(place), "row") }{ for net.transition_ids().map(cell) }</tr>
        }
    };
    html! {
        <div class="matrix">
            <table aria-label="Incidence matrix">
                <tr>
                    <td />
                    { for net.transition_ids().map(|id| head(Node::Transition(id), "col")) }
                </tr>
                { for net.vector_order().places.into_iter().map(row) }
            </table>
        </div>
    }
}

fn list(
    dispatch: &Callback<Action>,
    properties: &Properties,
    system: &System,
    found: &Structure,
    list: StructureList,
) -> Html {
    let title = match list {
        StructureList::Places => "Place invariants",
        StructureList::Transitions => "Transition invariants",
        StructureList::Siphons => "Minimal siphons",
        StructureList::Traps => "Minimal traps",
    };
    let (count, is_complete) = list.extent(found);
    let item = |index| {
        let label = list.item(system, found, index)?.subject;
        Some(picker(dispatch, properties, Pick::Item(list, index), &label))
    };
    let note = match (is_complete, count) {
        (false, _) => Some(format!("The list is cut after {count}; there may be more.")),
        (true, 0) => Some("None.".into()),
        (true, _) => None,
    };
    html! {
        <div class="listing" role="group" aria-label={title}>
            <h3>{ term(list.term(), title) }</h3>
            <div>
                { note.map(|note| paragraph("note", note)) }
                { for (0..count).filter_map(item) }
            </div>
        </div>
    }
}

pub fn structure(tab: &Wired<PropertiesTab>, model: &Model) -> Html {
    let system = model.system();
    let lists = match tab.answers.to(&SideQuestion::Structure) {
        Some(Answer::Structure(found)) => StructureList::ALL
            .into_iter()
            .map(|it| list(&tab.dispatch, &tab.properties, system, found, it))
            .collect(),
        Some(Answer::Failed(cause)) => paragraph("text-error", cause),
        _ => paragraph("note", "Listing invariants, siphons and traps…"),
    };
    html! {
        <div class="structure">
            { processes(&tab.dispatch, &tab.properties, model) }
            <div class="listing">
                <h3>{ term(Term::IncidenceMatrix, "Incidence matrix") }</h3>
                { matrix(&tab.dispatch, &tab.properties, &system.net) }
            </div>
            { lists }
        </div>
    }
}
