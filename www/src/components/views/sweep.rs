//! The markings added with and without pruning, or those that can be reached, against a parameter.

use super::chart::{Chart, Legend, line, path, symbol};
use crate::components::size::use_size;
use crate::components::widgets::paragraph;
use crate::components::wiring::Wired;
use crate::state::{BackwardTab, InputAction, Measure, Series, Sweep, SweepEnd, SweepPoint};
use crate::worker::BigCount;
use yew::prelude::*;

/// With a larger count the scale is logarithmic, or the small ones would all lie on the axis.
const MOST_ON_A_LINEAR_SCALE: usize = 10_000;

pub fn measure_name(measure: Measure) -> &'static str {
    match measure {
        Measure::Added => "markings added",
        Measure::Reachable => "reachable markings",
    }
}

/// One for each series.
fn curves(measure: Measure) -> &'static [Legend] {
    match measure {
        Measure::Added => &[("curve plain", "without pruning"), ("curve", "with pruning")],
        Measure::Reachable => &[("curve", "reachable")],
    }
}

/// At the largest value that each series has a count for.
fn finding(name: &str, sweep: &Sweep) -> Option<String> {
    let (first, last) = (sweep.series.first()?, sweep.series.last()?);
    let (value, count, other) = first
        .points
        .iter()
        .rev()
        .find_map(|it| Some((it.value, it.count.of("marking"), last.at(it.value)?)))?;
    Some(match sweep.measure {
        Measure::Added => format!(
            "At {name} = {value}, the search adds {count} without pruning, and {other} with it."
        ),
        Measure::Reachable => format!("At {name} = {value}, the net can reach {count}."),
    })
}

fn caption(name: &str, sweep: &Sweep) -> String {
    let mut sentences = Vec::from_iter(finding(name, sweep));
    for (series, (_, side)) in sweep.series.iter().zip(curves(sweep.measure)) {
        sentences.extend(series.end.map(|end| match (end, sweep.measure) {
            (SweepEnd::Unbounded(value), _) => {
                format!("At {name} = {value} the net is unbounded, so its markings have no end.")
            }
            (SweepEnd::Stopped(value), Measure::Added) => {
                format!("At {name} = {value}, the search {side} gave no answer within 2 s.")
            }
            (SweepEnd::Stopped(value), Measure::Reachable) => {
                format!("At {name} = {value}, counting gave no answer within 2 s.")
            }
        }));
    }
    if sweep.next.is_some() {
        sentences.push("Searching…".into());
    } else if sentences.is_empty() {
        sentences.push("No value gave a count to draw.".into());
    }
    sentences.join(" ")
}

#[component]
pub fn SweepChart(tab: &Wired<BackwardTab>) -> Html {
    let (node, size) = use_size();
    let (Some(parameter), Some(sweep)) = (Sweep::parameter(&tab.search), tab.sweep()) else {
        return Html::default();
    };
    let [least, most] = tab.search.input.slider(parameter).range;
    let (name, legend) = (&parameter.name, curves(sweep.measure));
    let along = |value: i64| value as f64 - least as f64 + 0.5;
    let counts = sweep.series.iter().flat_map(|series| &series.points).map(|point| &point.count);
    let is_logarithmic = counts.clone().any(|count| *count > MOST_ON_A_LINEAR_SCALE.into());
    let height =
        |count: &BigCount| if is_logarithmic { count.log10() } else { count.0.to_f64().value() };
    let extent = [along(most) + 0.5, counts.map(height).fold(3.0, f64::max) * 1.1];
    // The title of the axis names a single curve.
    let chart = Chart::new(tab.screen, size, extent, if legend.len() > 1 { legend } else { &[] });
    let chart = if is_logarithmic { chart.in_powers_of_ten() } else { chart };
    let curve = |(series, &(class, side)): (&Series, &Legend)| {
        let at = |point: &SweepPoint| chart.at([along(point.value), height(&point.count)]);
        let vertex = |point: &SweepPoint| {
            let (own, value) = (name.clone(), point.value);
            let set = move || InputAction::SetParameter(own.clone(), value, js_sys::Date::now());
            html! {
                <g class="point" onclick={tab.on(set)}>
                    <title>{ format!("{name} = {value}: {} {side}", point.count) }</title>
                    { symbol(if class == "curve" { "vertex" } else { "vertex plain" }, at(point)) }
                </g>
            }
        };
        let points = series.points.iter();
        html! { <>{ path(class, points.clone().map(at)) }{ for points.map(vertex) }</> }
    };
    let ticks = chart.x.ticks(34.0).map(|offset| least.saturating_add_unsigned(offset));
    let ticks = ticks.filter(|&value| value <= most);
    let [now, range] = [[chart.x.at(along(parameter.value)); 2], chart.y.range];
    let content = html! {
        <>
            { chart.horizontal_grid() }
            { line("grid", [now[0], range[0]], [now[1], range[1]]) }
            { for ticks.map(|value| chart.tick_below(along(value), value)) }
            <g class="curves">{ for sweep.series.iter().zip(legend).map(curve) }</g>
        </>
    };
    let (caption, titles) = (caption(name, &sweep), [name, measure_name(sweep.measure)]);
    html! {
        <>
            <div class="plot-area" ref={node}>
                { chart.frame("growth", caption.clone(), titles, sweep.next.is_some(), content) }
            </div>
            <div class="plot-caption">{ paragraph("", caption) }</div>
        </>
    }
}
