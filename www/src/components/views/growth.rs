//! The candidates kept and pruned in each iteration, and the size of the basis with pruning and
//! without. The two searches go in lockstep, and have the same minbottle.

use super::chart::{Chart, Legend, path, rectangle, symbol, text};
use super::sweep::{SweepChart, measure_name};
use crate::components::size::use_size;
use crate::components::term::prose;
use crate::components::widgets::choice;
use crate::components::wiring::{Dispatch, Wired};
use crate::drawing::{Bar, Bars};
use crate::state::{Action, BackwardTab, Comparison, Measure, RunAction, Sweep, Trace, ViewAction};
use crate::worker::FateCounts;
use yew::prelude::*;

const PARTS: [Legend; 3] =
    [("bar added", "added"), ("bar deferred", "deferred"), ("bar pruned", "pruned")];
const CURVES: [Legend; 2] = [("curve plain", "basis without pruning"), ("curve", "with pruning")];

fn bar(dispatch: &Callback<Action>, chart: &Chart, bar: &Bar, has_share: bool) -> Html {
    let [left, right] = [bar.iterations.start, bar.iterations.end].map(|at| at as f64);
    let gap = 0.16 * (right - left);
    let mut top = 0.0;
    let mut parts = Vec::new();
    for ((class, _), height) in PARTS.into_iter().zip(bar.heights()).filter(|it| it.1 > 0.0) {
        let corners = [[left + gap, top], [right - gap, top + height]].map(|at| chart.at(at));
        parts.push(rectangle(class, corners[0], corners[1]));
        top += height;
    }
    let FateCounts { added, deferred, pruned } = bar.counts;
    let share = bar.pruned_share();
    let (first, last) = (bar.iterations.start, bar.iterations.end - 1);
    let name = if first == last { format!(" {last}") } else { format!("s {first} to {last}") };
    let title =
        format!("Iteration{name}: {added} added, {deferred} deferred, {pruned} pruned ({share}%)");
    let [x, y] = chart.at([(left + right) / 2.0, top]);
    html! {
        <g class="point" onclick={dispatch.on(move || RunAction::GoTo(last))}>
            <title>{ title }</title>
            { for parts }
            if pruned > 0 && has_share { { text("share", [x, y - 12.0], format!("{share}%")) } }
        </g>
    }
}

fn curve(
    chart: &Chart,
    class: &'static str,
    trace: &Trace,
    iteration: usize,
    stride: usize,
) -> Html {
    let sizes = trace.up_to(iteration).iter().map(|column| column.basis_size);
    let all = sizes.enumerate().map(|(number, size)| chart.at([number as f64 + 0.5, size as f64]));
    let last = all.clone().next_back();
    html! {
        <>
            { path(class, all.step_by(stride).chain(last)) }
            { last.map(|at| symbol(if class == "curve" { "vertex" } else { "vertex plain" }, at)) }
        </>
    }
}

/// What the chart is drawn against.
fn abscissa_choice(tab: &Wired<BackwardTab>) -> Html {
    let search = &tab.search;
    let parameters = search.input.parameters();
    let names = parameters.iter().map(|it| Some(it.name.clone()));
    let offered: Vec<_> =
        Sweep::has_alternative(search).then_some(None).into_iter().chain(names).collect();
    let shown = Sweep::parameter(search).map(|it| &it.name);
    let chosen = offered.iter().position(|name| name.as_ref() == shown);
    let options: Vec<String> =
        offered.iter().map(|name| name.as_deref().unwrap_or("the iterations").into()).collect();
    let choose =
        tab.dispatch.reform(move |index: usize| ViewAction::Against(offered[index].clone()).into());
    html! { if options.len() > 1 { { choice("Against", options, chosen, choose) } } }
}

fn measure_choice(tab: &Wired<BackwardTab>) -> Html {
    const ALL: [Measure; 2] = [Measure::Added, Measure::Reachable];
    let chosen = ALL.iter().position(|&it| it == Measure::of(&tab.search));
    let choose = tab.dispatch.reform(|index: usize| ViewAction::Measure(ALL[index]).into());
    choice("Count", ALL.map(|it| measure_name(it).into()).into(), chosen, choose)
}

#[component]
pub fn Growth(tab: &Wired<BackwardTab>) -> Html {
    let is_sweep = Sweep::parameter(&tab.search).is_some();
    html! {
        <div class="plot-view">
            <div class="plot-choices">
                if is_sweep && tab.search.input.searchable().is_some() { { measure_choice(tab) } }
                { abscissa_choice(tab) }
            </div>
            if is_sweep {
                <SweepChart ..tab.clone() />
            } else {
                <IterationChart ..tab.clone() />
            }
        </div>
    }
}

#[component]
fn IterationChart(tab: &Wired<BackwardTab>) -> Html {
    let search = &tab.search;
    let (node, size) = use_size();
    let iteration = search.iteration();
    let Bars { shown, slots, stride, tallest } =
        Bars::new(&search.run.main, &search.run.baseline, iteration);
    let comparison = Comparison::new(search);
    let mut legend = [&PARTS[..], &CURVES].concat();
    legend.retain(|entry| entry.0 != PARTS[1].0 || comparison.has_deferred(&search.run.main));
    let slots = slots.max(5) as f64;
    let chart = Chart::new(tab.screen, size, [slots, tallest as f64 * 1.1], &legend);
    let has_share = chart.x.at(stride as f64) - chart.x.at(0.0) >= 30.0;
    let ticks = chart.x.ticks(34.0).filter(|&number| (number as f64) < slots);
    let [left, right] = chart.x.range;
    let [bottom, top] = chart.y.range;
    let curves = CURVES.iter().zip(comparison.sides());
    let content = html! {
        <>
            <clipPath id="growth-area">
                { rectangle("", [left, top], [right, bottom + 6.0]) }
            </clipPath>
            { chart.horizontal_grid() }
            { for ticks.map(|number| chart.tick_below(number as f64 + 0.5, number)) }
            { for shown.iter().map(|it| bar(&tab.dispatch, &chart, it, has_share)) }
            <g class="curves" clip-path="url(#growth-area)">
                { for curves.map(|(it, trace)| curve(&chart, it.0, trace, iteration, stride)) }
            </g>
        </>
    };
    let summary = comparison.pruning_summary();
    let is_busy = search.run.baseline.columns.is_empty();
    let titles = ["iteration", "markings"];
    html! {
        <>
            <div class="plot-area" ref={node}>
                { chart.frame("growth", summary.clone(), titles, is_busy, content) }
            </div>
            <div class="plot-caption">
                { prose("", &format!("{summary} {}", comparison.saving())) }
                { comparison.minbottle_note().map(|note| prose("minbottle", &note)) }
            </div>
        </>
    }
}
