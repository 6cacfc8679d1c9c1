//! The Forward tab: the graph or the prefix as it grows, and what is said of it.

use super::controls::{buttons, timeline};
use super::graph_count::graph_count;
use super::prefix;
use super::run_chart::chart_link;
use super::switches::vector_order;
use super::term::{glossed, prose};
use super::verdict::VerdictBar;
use super::viewer::{Scenery, use_viewer};
use super::watch;
use super::widgets::{button, message, paragraph, tab_button};
use super::wiring::Wired;
use crate::drawing::diagram::Drawable;
use crate::state::{ForwardTab, ForwardView, NodeStory, RunOrigin, ViewAction};
use petricover::internal::report::graph::{LabelledPortrait, Portrait};
use petricover::internal::search::MarkingId;
use yew::prelude::*;

#[component]
fn GraphView(tab: &Wired<ForwardTab>) -> Html {
    let search = &tab.search;
    let portrait = search.portrait().expect("the view is made only for a graph");
    let run = tab.why().map(|why| why.run).unwrap_or_default();
    let labelled =
        tab.watching().map(|watching| LabelledPortrait { portrait, watching, run: &run });
    let watched = labelled.as_ref().map(|_| (search.run.forward.watched().cloned(), run.clone()));
    // Dragging a node of the net redraws the page in each frame, and must not lay out a graph.
    let revision = use_memo((search.run.epoch, portrait.steps, portrait.notation, watched), |_| ());
    let (focus, is_playing) = (tab.graph_focus(), tab.canvas.game.is_some());
    let scenery = Scenery {
        label: "Graph",
        drawable: labelled.as_ref().map_or(&portrait as &dyn Drawable, |it| it),
        revision,
        epoch: search.run.epoch,
        is_known_whole: true,
        shape_of_all: &|fit| fit(&Portrait { steps: portrait.listing.steps, ..portrait }),
        leads_back: false,
        selected: focus.map(MarkingId::index),
        is_selectable: &|_| true,
        newest: None,
        on_card: tab.dispatch.reform(move |node: usize| match MarkingId(node as u32) {
            node if focus == Some(node) && !is_playing => ViewAction::Select(None).into(),
            node => ViewAction::SelectVertex(node).into(),
        }),
    };
    use_viewer(&tab.with(search.clone()), &scenery)
}

fn graph(tab: &Wired<ForwardTab>) -> Html {
    match (tab.graph_refusal(), tab.search.portrait()) {
        (Some(refusal), _) => message("placeholder refusal", &refusal),
        (_, Some(_)) => match tab.graph_count() {
            Some(count) => graph_count(tab, &count),
            None => html! { <GraphView ..tab.clone() /> },
        },
        _ if tab.search.can_walk() => paragraph("placeholder", "Working out the graph…"),
        _ => paragraph("placeholder", "The graph of all that the start can get to appears here."),
    }
}

fn view_tab(tab: &Wired<ForwardTab>, view: ForwardView) -> Html {
    let (title, purpose) = match view {
        ForwardView::Graph => ("Graph", "Every marking that the start can get to."),
        ForwardView::Prefix => ("Prefix", "All runs in one picture, with no needless order."),
    };
    let show = tab.on(move || ViewAction::ShowForward(view));
    tab_button(title, purpose, view == tab.search.views.forward(), Some(show))
}

/// `chart` takes the place of the view.
pub fn pane(tab: &Wired<ForwardTab>, chart: Option<Html>) -> Html {
    let (search, cursor) = (tab.with(tab.search.clone()), tab.search.forward_cursor());
    let is_prefix = search.scope().is_prefix;
    let watching = tab.watching().filter(|_| !is_prefix);
    let progress = match &watching {
        Some(watching) => watch::rounds(&tab.dispatch, watching, cursor),
        None if is_prefix => prefix::progress(tab, cursor),
        None => {
            let title = format!("{} explored", cursor.step);
            timeline(&tab.dispatch, "Nodes explored", &title, tab.graph_counts(), cursor)
        }
    };
    let content = if is_prefix { prefix::view(tab) } else { graph(tab) };
    let view_class = classes!("view", "forward", watching.is_some().then_some("watched"));
    let class = classes!("views", search.input.current().is_none().then_some("outdated"));
    html! {
        <>
            if let Some(watching) = &watching {
                { watch::question(watching) }
            } else {
                <VerdictBar ..search.clone() />
            }
            if !is_prefix { { watch::choices(tab) } }
            <div class="controls">{ buttons(&search) }{ progress }</div>
            <div {class}>
                <div class={view_class} role="tabpanel" aria-label="View">
                    { vector_order(&search) }
                    { chart.unwrap_or(content) }
                </div>
                <div class="tabs" role="tablist" aria-label="View">
                    { for [ForwardView::Graph, ForwardView::Prefix].map(|it| view_tab(tab, it)) }
                </div>
            </div>
        </>
    }
}

pub fn reason(tab: &Wired<ForwardTab>) -> Html {
    if tab.search.scope().is_prefix {
        return prefix::reason(tab);
    }
    html! {
        <section class="why" aria-label="Explanation" aria-live="polite" tabindex="0">
            { tab.watching().map_or_else(|| account(tab), |it| watch::account(tab, &it)) }
        </section>
    }
}

fn account(tab: &Wired<ForwardTab>) -> Html {
    let NodeStory { heading, marking, run, sentences } = tab.graph_account();
    let replay = || button("link", "Replay this run", true, tab.on(|| ViewAction::ReplayToVertex));
    html! {
        <>
            <div class="why-head"><h2>{ heading }</h2><strong>{ marking }</strong></div>
            if let Some(run) = run {
                <p>
                    { glossed(&run) }{ " " }{ replay() }{ " " }
                    { chart_link(&tab.dispatch, RunOrigin::Node) }
                </p>
            }
            { for sentences.iter().map(|sentence| prose("", sentence)) }
        </>
    }
}
