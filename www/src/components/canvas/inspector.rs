//! The fields of what is picked on the canvas.

use super::shapes::node_key;
use crate::browser::host;
use crate::components::entry::Entry;
use crate::components::widgets::{button, choice, paragraph};
use crate::components::wiring::{Dispatch, Wired, then_focus};
use crate::state::{Action, ArcKey, Board, CanvasAction, Edit, Model, ShellAction, read_count};
use petricover::internal::net::{ArcKind, Count, Initial, Node, System};
use petricover::internal::report::words;
use yew::prelude::*;

fn number(
    board: &Wired<Board>,
    label: &'static str,
    value: Count,
    edit: impl Fn(Count) -> Edit + 'static,
) -> Html {
    let onchange = board.dispatch.on_value(move |text| {
        Some(match read_count(&text) {
            Ok(count) => CanvasAction::Draw(edit(count)).into(),
            Err(cause) => ShellAction::Notify(Some(cause)).into(),
        })
    });
    html! {
        <label class="field">
            <span>{ label }</span>
            <Entry min="0" value={value.to_string()} {onchange} />
        </label>
    }
}

fn arc_name(system: &System, arc: ArcKey) -> String {
    arc.ends().map(|end| end.name(&system.net).shown()).join(match arc.kind {
        ArcKind::Ordinary => " → ",
        ArcKind::Inhibitor => " ⊸ ",
        ArcKind::Reset => " ↠ ",
        ArcKind::Move => " ⇒ ",
    })
}

fn arc_fields(board: &Wired<Board>, system: &System, arc: ArcKey) -> Html {
    let (names, edits): (Vec<_>, Vec<_>) = board.kinds_of(arc).into_iter().unzip();
    let (chosen, dispatch) = (edits.iter().position(Option::is_none), board.dispatch.clone());
    let recast = Callback::from(move |index: usize| {
        if let Some(edit) = edits[index].clone() {
            dispatch.emit(CanvasAction::Draw(edit).into());
        }
    });
    let weigh = move |weight| Edit::Weigh(arc, weight);
    html! {
        <>
            { paragraph("", arc_name(system, arc)) }
            if arc.kind.has_weight() { { number(board, "Weight", arc.weight(&system.net), weigh) } }
            if !names.is_empty() { { choice("Kind", names, chosen, recast) } }
        </>
    }
}

fn node_fields(board: &Wired<Board>, model: &Model, node: Node) -> Html {
    let system = model.system();
    let rename = board
        .dispatch
        .on_value(move |name| Some(Action::Canvas(CanvasAction::Draw(Edit::Rename(node, name)))));
    let own = match node {
        Node::Place(place) => {
            let start = system.start(place);
            let wanted = match model.targets() {
                Some([only]) => only.count(place),
                _ => 0,
            };
            let toggle = board.on(move || {
                CanvasAction::Draw(Edit::Start(
                    place,
                    Initial { at_least: !start.at_least, ..start },
                ))
            });
            let capacity = model.document.system.net.capacity(place);
            let limit = move |most| Edit::Capacity(place, most);
            html! {
                <>
                    { capacity.map(|it| number(board, "Capacity", it.tokens, limit)) }
                    <div class="group" role="group" aria-label="Start">
                        { number(board, "Tokens", start.tokens, move |tokens| {
                            Edit::Start(place, Initial { tokens, ..start })
                        }) }
                        <label class="field any-start">
                            <input type="checkbox" checked={start.at_least} onchange={toggle} />
                            <span>
                                { "starts with any number" }
                                <small>{ format!(" from {} up", start.tokens) }</small>
                            </span>
                        </label>
                    </div>
                    <div class="group">
                        { number(board, "Target ≥", wanted, move |n| Edit::Target(place, n)) }
                    </div>
                </>
            }
        }
        Node::Transition(id) => {
            let mut arcs: Vec<ArcKey> = ArcKey::all_of(&model.drawn, id).collect();
            arcs.sort_by_key(|arc| (arc.place, !arc.is_input, arc.kind));
            let names: Vec<String> = arcs.iter().map(|&arc| arc_name(system, arc)).collect();
            let pick = board.dispatch.reform(move |index: usize| {
                host::focus(".inspector input");
                Action::Canvas(CanvasAction::PickArc(arcs[index]))
            });
            let fire = then_focus("svg.net", board.on(move || CanvasAction::Fire(id)));
            html! {
                <>
                    if !names.is_empty() { { choice("Edit an arc", names, None, pick) } }
                    if board.ready().contains(&id) { { button("", "Fire it", true, fire) } }
                </>
            }
        }
    };
    html! {
        <>
            <label class="field">
                <span>{ "Name" }</span>
                <Entry value={node.name(&system.net).shown().to_owned()} onchange={rename} />
            </label>
            { own }
        </>
    }
}

#[component]
pub fn Inspector(board: &Wired<Board>) -> Html {
    let Some(model) = &board.input.model else { return Html::default() };
    let system = model.system();
    let (only, Some(delete)) = (board.selection.only_node(), board.selection.deletion()) else {
        return Html::default();
    };
    let fields = match (board.selection.arc(), only) {
        (Some(arc), _) => arc_fields(board, system, arc),
        (_, Some(node)) => node_fields(board, model, node),
        _ => {
            let count = words::count(board.selection.nodes().len(), "node");
            paragraph("", format!("{count} picked"))
        }
    };
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            event.prevent_default();
            host::focus(
                &only.map_or("svg.net".into(), |node| format!("[data-node={}]", node_key(node))),
            );
        }
    };
    html! {
        <div class="inspector" role="group" aria-label="Picked" {onkeydown}>
            { fields }
            if let Some(lane) = board.selection.as_lane() {
                { button(
                    "",
                    "Make them a lane",
                    true,
                    board.on(move || CanvasAction::Draw(lane.clone())),
                ) }
            }
            if let Some(line) = only.and_then(|node| board.input.line_of(node)) {
                { paragraph("note", format!("Made by line {line}")) }
            }
            { button(
                "quiet",
                "Delete",
                true,
                board.on(move || CanvasAction::Draw(delete.clone())),
            ) }
        </div>
    }
}
