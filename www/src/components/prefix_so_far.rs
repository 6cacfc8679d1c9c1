//! The prefix that a task is about. It has no candidates and no selection, which would be answers.

use super::run_chart::{Pen, fitting_type, reveal};
use super::size::use_size;
use crate::practice::PrefixSoFar;
use crate::state::Model;
use petricover::internal::layout::Area;
use petricover::internal::report::chart::{Chart, ColumnState, Flow, Step};
use petricover::internal::report::prefix::{candidate_name, event_name};
use petricover::internal::search::prefix::EventId;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// In pixels. Its type shrinks to keep it so low, so that the answer stays in view.
const WANTED_HEIGHT: f64 = 260.0;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub model: Rc<Model>,
    pub shown: PrefixSoFar,
    pub has_large_type: bool,
}

/// For those who cannot see it.
fn description(model: &Model, PrefixSoFar { prefix, .. }: &PrefixSoFar) -> String {
    let told = |event| {
        let name = candidate_name(model.net(), prefix, &prefix.as_candidate(event));
        let end = if prefix.event(event).companion.is_some() { ", a cut-off" } else { "" };
        format!(" {} is {name}{end}.", event_name(event))
    };
    format!("The prefix so far.{}", prefix.event_ids().map(told).collect::<String>())
}

fn draw(chart: &Chart, pen: Pen, marked: &[EventId]) -> Html {
    let flow = |flow: &Flow| {
        let class = flow.is_crossing.then_some("crossing");
        html! { <path {class} d={pen.arrow(&flow.line)} /> }
    };
    let condition =
        |ColumnState { text, .. }: &ColumnState| pen.words("blank", text.area, &text.lines, &[]);
    let event = |step: &Step| {
        let is_marked = marked.contains(&EventId(step.index as u32));
        let class =
            classes!("event", step.is_cutoff.then_some("cutoff"), is_marked.then_some("asked"));
        let words = pen.words("framed", step.title.area, &step.title.lines, &step.notes);
        html! { <g {class}>{ words }</g> }
    };
    let content = html! {
        <>
            <g class="flows">{ for chart.flows.iter().map(flow) }</g>
            <g>{ for chart.states.iter().map(condition) }</g>
            <g>{ for chart.steps.iter().map(event) }</g>
        </>
    };
    pen.picture(chart, content)
}

#[component]
pub fn PrefixPicture(Props { model, shown, has_large_type }: &Props) -> Html {
    let chart = use_memo((model.clone(), shown.prefix.clone()), |(model, prefix)| {
        Chart::of_prefix(model.net(), model.processes(), prefix, prefix.events().len(), &[])
    });
    let (scroller, room) = use_size();
    let pen = Pen { em: fitting_type(&chart, [room[0], WANTED_HEIGHT], *has_large_type) };
    let marked = shown.marked.iter().map(|event| chart.steps[event.index()].title.area);
    let frame = marked.reduce(Area::joined).map(|area| area.corners().map(|it| pen.pixels(it)));
    use_effect_with((scroller.clone(), frame), |(scroller, frame)| {
        if let Some((scroller, frame)) = scroller.cast::<Element>().zip(*frame) {
            reveal(&scroller, frame);
        }
    });
    let label = description(model, shown);
    html! {
        <div class="prefix so-far" role="img" aria-label={label} tabindex="0" ref={scroller}>
            { draw(&chart, pen, &shown.marked) }
        </div>
    }
}
