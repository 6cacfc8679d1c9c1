//! The Forward tab: the graph as it grows, and what is said of it.

use super::controls::{buttons, timeline};
use super::diagram::{Click, Scenery, key_entry, use_diagram, use_room};
use super::store::{Store, button, message, paragraph};
use super::switches::{notation_switch, vector_order};
use super::term::{glossed, prose};
use super::verdict::VerdictBar;
use crate::drawing::diagram::Card;
use crate::state::{Account, Mode, ViewAction};
use petricover::internal::report::graph::{Picture, Portrait, spell};
use yew::prelude::*;

/// The smallest type of a graph that shrinks to fit: on a desk, and in a presentation.
const LEAST_PIXELS: [f64; 2] = [11.1, 16.1];

/// What the picture leaves out.
fn omissions(portrait: &Portrait, picture: &Picture) -> String {
    let (drawn, found) = (picture.nodes.len(), portrait.listing.found_by(portrait.steps));
    let mut text = String::new();
    if drawn < found {
        text +=
            &format!("{drawn} of {found} nodes are drawn. Select one to see what is around it. ");
    }
    if !picture.common.is_empty() {
        text += &format!("“…” is {}.", spell(portrait.net, &picture.common, portrait.notation));
    }
    text
}

#[component]
fn GraphView(store: &Store) -> Html {
    let (room, portrait, focus) = (use_room(), store.portrait(), store.graph_focus());
    // Dragging a node of the net redraws the page in each frame, and must not lay out a graph.
    let wishes = (store.run.epoch, portrait.map(|it| (it.steps, it.notation)), focus);
    let picture = use_memo(wishes, |_| portrait.map(|it| it.page(focus)).unwrap_or_default());
    let (cards, nodes) = (&picture.diagram.cards, picture.nodes.clone());
    let card_of = |node: u32| picture.nodes.iter().position(|&it| it == node);
    let newest = portrait.and_then(|it| {
        let last = it.listing.found_by(it.steps) as u32 - 1;
        card_of(last).filter(|_| it.listing.found_at(last) == it.steps).or(card_of(it.centre))
    });
    let is_presented = store.shell.mode == Mode::Presentation;
    let room = room.widened_to(picture.diagram.size[0], LEAST_PIXELS[usize::from(is_presented)]);
    let is_playing = store.canvas.game.is_some();
    let diagram = use_diagram(&Scenery {
        diagram: &picture.diagram,
        label: "Graph",
        room: &room,
        selected: focus.and_then(card_of),
        followed: newest
            .map(|at| &cards[at])
            .map_or_else(Default::default, |it: &Card| [it.at, it.end()]),
        openings: 0,
        click: &|_| Click::Selects,
        has_arrow_keys: !is_presented,
        on_card: store.dispatch.reform(move |card: usize| match nodes[card] {
            node if focus == Some(node) && !is_playing => ViewAction::Select(None).into(),
            node => ViewAction::SelectVertex(node).into(),
        }),
        on_heading: Callback::noop(),
    });
    let note = portrait.map(|it| omissions(&it, &picture)).filter(|text| !text.is_empty());
    html! {
        <div class={classes!("tree", "graph", store.current().is_none().then_some("outdated"))}>
            <div class="graph-bar">
                <ul class="tree-key" aria-label="Key">{ for picture.paints().map(key_entry) }</ul>
                { vector_order(store) }
                { notation_switch(store) }
            </div>
            <div class="tree-picture">{ diagram }{ note.map(|it| paragraph("note", it)) }</div>
        </div>
    }
}

pub fn pane(store: &Store) -> Html {
    let (step, last) = (store.run.forward.step(), store.run.forward.last_step());
    let title = format!("{step} explored");
    let content = match (store.graph_refusal(), store.portrait()) {
        (Some(refusal), _) => message("placeholder refusal", &refusal),
        (_, Some(_)) => html! { <GraphView ..store.clone() /> },
        _ if store.can_walk() => paragraph("placeholder", "Working out the graph…"),
        _ => paragraph("placeholder", "The graph of all that the start can get to appears here."),
    };
    html! {
        <>
            <VerdictBar ..store.clone() />
            <div class="controls">
                { buttons(store) }
                { timeline(store, "Nodes explored", &title, store.graph_counts(), [step, last]) }
            </div>
            <div class="view forward">{ content }</div>
        </>
    }
}

pub fn reason(store: &Store) -> Html {
    let Account { heading, marking, run, sentences } = store.graph_account();
    let replay =
        || button("link", "Replay this run", true, store.on(|| ViewAction::ReplayToVertex));
    html! {
        <section class="why" aria-label="Explanation" aria-live="polite" tabindex="0">
            <div class="why-head"><h2>{ heading }</h2><strong>{ marking }</strong></div>
            if let Some(run) = run { <p>{ glossed(&run) }{ " " }{ replay() }</p> }
            { for sentences.iter().map(|sentence| prose("", sentence)) }
        </section>
    }
}
