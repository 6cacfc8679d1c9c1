//! The fields of what is picked on the canvas.

use super::shapes::node_key;
use crate::browser::host;
use crate::components::entry::Entry;
use crate::components::store::{Store, button, choice, paragraph};
use crate::state::{Action, ArcKey, Edit};
use petricover::internal::layout::neighbours;
use petricover::internal::net::Node;
use petricover::internal::net::{Count, Initial, Problem};
use petricover::internal::report::words;
use yew::prelude::*;

fn number(
    store: &Store,
    label: &'static str,
    value: Count,
    edit: impl Fn(Count) -> Edit + 'static,
) -> Html {
    let onchange = store.on_value(move |text| {
        let count = if text.is_empty() { Ok(0) } else { text.parse() };
        let refusal = || {
            Action::Notify(Some(format!("{label} takes a whole number from 0 to {}.", Count::MAX)))
        };
        Some(count.map_or_else(|_| refusal(), |count| Action::Draw(edit(count))))
    });
    html! { <label class="field"><span>{label}</span><Entry min="0" value={value.to_string()} {onchange} /></label> }
}

fn arc_name(problem: &Problem, arc: ArcKey) -> String {
    arc.ends().map(|end| end.name(&problem.net).shown()).join(" → ")
}

fn node_fields(store: &Store, problem: &Problem, node: Node) -> Html {
    let rename = store.on_value(move |name| Some(Action::Draw(Edit::Rename(node, name))));
    let own = match node {
        Node::Place(place) => {
            let (start, wanted) = (
                problem.start(place),
                problem
                    .targets
                    .first()
                    .filter(|_| problem.targets.len() == 1)
                    .map_or(0, |target| target.count(place)),
            );
            let toggle = store.on(move || {
                Action::Draw(Edit::Start(place, Initial { at_least: !start.at_least, ..start }))
            });
            html! {
                <>
                    {number(store, "Tokens", start.tokens, move |tokens| Edit::Start(place, Initial { tokens, ..start }))}
                    <label class="field"><input type="checkbox" checked={start.at_least} onchange={toggle} /><span>{"at least"}</span></label>
                    {number(store, "Target ≥", wanted, move |count| Edit::Target(place, count))}
                </>
            }
        }
        Node::Transition(_) => {
            let both_ways = neighbours(&problem.net, node)
                .into_iter()
                .flat_map(|other| [ArcKey::between(other, node), ArcKey::between(node, other)]);
            let arcs: Vec<ArcKey> =
                both_ways.flatten().filter(|arc| arc.weight(&problem.net) > 0).collect();
            let names: Vec<String> = arcs.iter().map(|&arc| arc_name(problem, arc)).collect();
            let pick = store.dispatch.reform(move |index: usize| {
                host::focus(".inspector input");
                Action::PickArc(arcs[index])
            });
            html! { if !names.is_empty() { {choice("Edit an arc", names, None, pick)} } }
        }
    };
    html! {
        <>
            <label class="field"><span>{"Name"}</span><Entry value={node.name(&problem.net).shown().to_owned()} onchange={rename} /></label>
            {own}
        </>
    }
}

#[component]
pub fn Inspector(store: &Store) -> Html {
    let Some(problem) = store.model.as_ref().map(|model| model.problem()) else {
        return Html::default();
    };
    let only = store.picked.first().copied().filter(|_| store.picked.len() == 1);
    let (fields, delete) = match (store.picked_arc, only) {
        (Some(arc), _) => {
            let weight = number(store, "Weight", arc.weight(&problem.net), move |weight| {
                Edit::Weigh(arc, weight)
            });
            (html! { <>{paragraph("", arc_name(problem, arc))}{weight}</> }, Edit::Weigh(arc, 0))
        }
        (_, Some(node)) => (node_fields(store, problem, node), Edit::Delete(store.picked.clone())),
        _ => (
            paragraph("", format!("{} picked", words::count(store.picked.len(), "node"))),
            Edit::Delete(store.picked.clone()),
        ),
    };
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            event.prevent_default();
            host::focus(
                &only.map_or("svg.net".into(), |node| format!("[data-node={}]", node_key(node))),
            );
        }
    };
    html! { <div class="inspector" role="group" aria-label="Picked" {onkeydown}>{fields}{button("quiet", "Delete", true, store.on(move || Action::Draw(delete.clone())))}</div> }
}
