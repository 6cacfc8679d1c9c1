//! The size of a graph that is too large to draw.

use super::term::prose;
use super::widgets::{button, paragraph};
use super::wiring::{Wired, then_focus};
use crate::state::{ForwardTab, GraphCount, Measure, RunAction, View, ViewAction};
use crate::worker::{BigCount, WholeGraph};
use yew::prelude::*;

fn figure(count: &BigCount, noun: &str) -> Html {
    let plural = if count.0.is_one() { "" } else { "s" };
    html! {
        <li title={count.in_full()}>
            <strong>{ count.to_string() }</strong>{ format!(" {noun}{plural}") }
        </li>
    }
}

fn figures(whole: &WholeGraph, has_omega: bool) -> Html {
    let method = match whole.diagram_nodes {
        Some(nodes) => format!(
            "Too many to draw. They were counted exactly, on a decision diagram of {}.",
            BigCount::from(nodes).of("node")
        ),
        None => "Too many to draw. They were counted one by one.".into(),
    };
    // A node with ω stands for many markings, and some of those may be deadlocks.
    let noun = if has_omega { "node" } else { "reachable marking" };
    html! {
        <>
            <ul class="figures">
                { figure(&whole.nodes, noun) }
                { figure(&whole.edges, "edge") }
                if !has_omega { { figure(&whole.deadlocks, "deadlock") } }
            </ul>
            { prose("note", &method) }
            if let Some(digits) = whole.nodes.in_full() {
                <p class="digits" tabindex="0">{ format!("In full: {digits} {noun}s.") }</p>
            }
        </>
    }
}

/// Opens Growth on this count.
fn chart_link(tab: &Wired<ForwardTab>) -> Option<Html> {
    let name = tab.search.input.parameters().first()?.name.clone();
    let (label, dispatch) = (format!("Chart it against {name}"), tab.dispatch.clone());
    let open = Callback::from(move |_| {
        dispatch.emit(ViewAction::Against(Some(name.clone())).into());
        dispatch.emit(ViewAction::Measure(Measure::Reachable).into());
        dispatch.emit(ViewAction::Show(View::Growth).into());
    });
    let link = button("link", &label, true, then_focus(".tabs [aria-selected='true']", open));
    (!tab.screen.is_single_picture).then_some(link)
}

pub fn graph_count(tab: &Wired<ForwardTab>, count: &GraphCount) -> Html {
    let forward = &tab.search.run.forward;
    let content = match count {
        GraphCount::UnderWay(found) => {
            return paragraph("placeholder", format!("Counting: at least {}…", found.of("node")));
        }
        GraphCount::Whole(whole) => figures(whole, forward.size.census.has_omega),
    };
    let last = forward.last_step();
    let draw = then_focus(".timeline input", tab.on(move || RunAction::GoTo(last)));
    html! {
        <div class="graph-count" role="group" aria-label="Size of the graph">
            { content }
            <div class="buttons">
                { button("link", "Draw its beginning", true, draw) }
                { chart_link(tab) }
            </div>
        </div>
    }
}
