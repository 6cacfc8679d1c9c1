//! The Forward tab: the graph as it grows, and what is said of it.

use super::controls::{buttons, timeline};
use super::store::{Store, button, message, paragraph};
use super::switches::vector_order;
use super::term::{glossed, prose};
use super::verdict::VerdictBar;
use super::viewer::{Scenery, use_viewer};
use crate::state::{NodeStory, ViewAction};
use petricover::internal::report::graph::Portrait;
use petricover::internal::search::MarkingId;
use yew::prelude::*;

#[component]
fn GraphView(store: &Store) -> Html {
    let portrait = store.portrait().expect("the view is made only for a graph");
    // Dragging a node of the net redraws the page in each frame, and must not lay out a graph.
    let revision = use_memo((store.run.epoch, portrait.steps, portrait.notation), |_| ());
    let (focus, is_playing) = (store.graph_focus(), store.canvas.game.is_some());
    let scenery = Scenery {
        label: "Graph",
        drawable: &portrait,
        revision,
        epoch: store.run.epoch,
        is_known_whole: true,
        shape_of_all: &|fit| fit(&Portrait { steps: portrait.listing.steps, ..portrait }),
        leads_back: false,
        selected: focus.map(MarkingId::index),
        is_selectable: &|_| true,
        newest: None,
        on_card: store.dispatch.reform(move |node: usize| match MarkingId(node as u32) {
            node if focus == Some(node) && !is_playing => ViewAction::Select(None).into(),
            node => ViewAction::SelectVertex(node).into(),
        }),
    };
    use_viewer(store, &scenery)
}

pub fn pane(store: &Store) -> Html {
    let (step, last) = (store.run.forward.step(), store.run.forward.last_step());
    let title = format!("{step} explored");
    let class = classes!("view", "forward", store.current().is_none().then_some("outdated"));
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
                { timeline(
                    &store.dispatch,
                    "Nodes explored",
                    &title,
                    store.graph_counts(),
                    [step, last],
                ) }
            </div>
            <div {class}>
                { vector_order(store) }
                { content }
            </div>
        </>
    }
}

pub fn reason(store: &Store) -> Html {
    let NodeStory { heading, marking, run, sentences } = store.graph_account();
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
