//! The markings added with and without pruning, against a parameter.

use super::chart::{Chart, Legend, line, path, symbol};
use crate::components::size::use_size;
use crate::components::widgets::paragraph;
use crate::components::wiring::Wired;
use crate::state::{BackwardTab, InputAction, Sweep};
use yew::prelude::*;

const CURVES: [Legend; 2] = [("curve plain", "without pruning"), ("curve", "with pruning")];

fn caption(name: &str, sweep: &Sweep) -> String {
    let both =
        sweep.points.iter().rev().find_map(|it| Some((it.value, it.added[0]?, it.added[1]?)));
    let mut text = match both {
        Some((value, plain, pruned)) => format!(
            "At {name} = {value}, the search adds {plain} markings without pruning, \
             and {pruned} with it."
        ),
        None if sweep.next.is_some() => String::new(),
        None => "No value gave both searches a target that they could finish.".into(),
    };
    for (stop, (_, side)) in sweep.stops.iter().zip(CURVES) {
        if let Some(value) = stop {
            text += &format!(" The search {side} was stopped at {name} = {value}, after 2 s.");
        }
    }
    if sweep.next.is_some() { text + " Searching…" } else { text }
}

#[component]
pub fn SweepChart(tab: &Wired<BackwardTab>) -> Html {
    let (node, size) = use_size();
    let (Some(parameter), Some(sweep)) = (Sweep::parameter(&tab.search), tab.sweep()) else {
        return Html::default();
    };
    let [least, most] = tab.search.input.slider(parameter).range;
    let name = &parameter.name;
    let along = |value: i64| value as f64 - least as f64 + 0.5;
    let tallest = sweep.points.iter().flat_map(|point| point.added).flatten().fold(3, usize::max);
    let chart = Chart::new(tab.screen, size, [along(most) + 0.5, tallest as f64 * 1.1], &CURVES);
    let curve = |side: usize| {
        let points = sweep.points.iter().filter_map(|it| Some((it.value, it.added[side]?)));
        let at = |(value, added): (i64, usize)| chart.at([along(value), added as f64]);
        let vertex = |point @ (value, added): (i64, usize)| {
            let own = name.clone();
            let set = move || InputAction::SetParameter(own.clone(), value, js_sys::Date::now());
            html! {
                <g class="point" onclick={tab.on(set)}>
                    <title>{ format!("{name} = {value}: {added} {}", CURVES[side].1) }</title>
                    { symbol(["vertex plain", "vertex"][side], at(point)) }
                </g>
            }
        };
        html! { <>{ path(CURVES[side].0, points.clone().map(at)) }{ for points.map(vertex) }</> }
    };
    let ticks = chart.x.ticks(34.0).map(|offset| least.saturating_add_unsigned(offset));
    let ticks = ticks.filter(|&value| value <= most);
    let [now, range] = [[chart.x.at(along(parameter.value)); 2], chart.y.range];
    let content = html! {
        <>
            { chart.horizontal_grid() }
            { line("grid", [now[0], range[0]], [now[1], range[1]]) }
            { for ticks.map(|value| chart.tick_below(along(value), value)) }
            <g class="curves">{ for [0, 1].map(curve) }</g>
        </>
    };
    let (caption, titles) = (caption(name, &sweep), [name, "markings added"]);
    html! {
        <>
            <div class="plot-area" ref={node}>
                { chart.frame("growth", caption.clone(), titles, sweep.next.is_some(), content) }
            </div>
            <div class="plot-caption">{ paragraph("", caption) }</div>
        </>
    }
}
