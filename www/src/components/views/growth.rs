//! The size of the basis, and the candidates kept and pruned, in each iteration.

use super::chart::{Chart, Legend, path, rectangle, symbol, text};
use crate::components::store::{Store, use_size};
use crate::components::term::prose;
use crate::drawing::{Bars, candidates, pruned_share};
use crate::state::RunAction;
use crate::worker::Column;
use std::rc::Rc;
use yew::prelude::*;

const LEGEND: [Legend; 4] = [
    ("bar added", "added"),
    ("bar deferred", "deferred"),
    ("bar pruned", "pruned, with its share"),
    ("curve", "basis size"),
];

#[component]
pub fn Growth(store: &Store) -> Html {
    let (node, size) = use_size();
    let Bars { first, shown, slots, tallest } = Bars::new(store.shown_trace(), store.iteration());
    let mut legend = LEGEND.to_vec();
    if !store.has_deferred(store.shown_trace()) {
        legend.retain(|entry| entry.0 != LEGEND[1].0);
    }
    let chart = Chart::new(store, size, [slots.max(5) as f64, tallest as f64 * 1.08], &legend);
    let pitch = chart.x.at(1.0) - chart.x.at(0.0);
    let label_every = (34.0 / pitch).ceil() as usize;
    let bar = |(slot, column): (usize, &Rc<Column>)| {
        let (number, x, mut base) = (first + slot, slot as f64, 0.0);
        let parts = [
            (LEGEND[0].0, &column.added),
            (LEGEND[1].0, &column.deferred),
            (LEGEND[2].0, &column.pruned),
        ]
        .map(|(class, elements)| {
            base += elements.len() as f64;
            (!elements.is_empty()).then(|| {
                rectangle(
                    class,
                    chart.at([x + 0.16, base - elements.len() as f64]),
                    chart.at([x + 0.84, base]),
                )
            })
        });
        let share = pruned_share(column);
        let title = format!(
            "Iteration {number}: {} added, {} deferred, {} pruned ({share}%), \
             {} in the basis",
            column.added.len(),
            column.deferred.len(),
            column.pruned.len(),
            column.basis_size
        );
        html! {
            <g class="point" onclick={store.on(move || RunAction::GoTo(number))}>
                <title>{ title }</title>
                { for parts.into_iter().flatten() }
            </g>
        }
    };
    let share = |(slot, column): (usize, &Rc<Column>)| {
        let [middle, top] = chart.at([slot as f64 + 0.5, candidates(column) as f64]);
        // It steps over the curve's point where that would lie under it.
        let curve = chart.y.at(column.basis_size as f64);
        let row = if (top - 11.0 - curve).abs() < 11.0 { curve.min(top) } else { top } - 12.0;
        let label = format!("{}%", pruned_share(column));
        (!column.pruned.is_empty() && pitch >= 30.0).then(|| text("share", [middle, row], label))
    };
    let sizes = || {
        shown
            .iter()
            .enumerate()
            .map(|(slot, column)| chart.at([slot as f64 + 0.5, column.basis_size as f64]))
    };
    let content = html! {
        <>
            { chart.horizontal_grid() }
            { (0..slots)
                .step_by(label_every)
                .map(|slot| chart.tick_below(slot as f64 + 0.5, first + slot))
                .collect::<Html>() }
            { shown.iter().enumerate().map(bar).collect::<Html>() }
            { path("curve", sizes()) }
            { sizes().filter(|_| pitch >= 12.0).map(|at| symbol("vertex", at)).collect::<Html>() }
            { shown.iter().enumerate().filter_map(share).collect::<Html>() }
        </>
    };
    let summary = store.pruning_summary();
    html! {
        <div class="plot-view">
            <div class="plot-area" ref={node}>
                { chart.frame(
                    "growth",
                    summary.clone(),
                    ["iteration", "markings"],
                    false,
                    content,
                ) }
            </div>
            <div class="plot-caption">{ prose("", &summary) }</div>
        </div>
    }
}
