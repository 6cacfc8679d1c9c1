//! The size of the basis, and the candidates kept and pruned, in each iteration.

use super::chart::{Chart, path, rectangle, symbol, text};
use crate::components::store::{Store, paragraph, use_size};
use crate::state::Action;
use crate::worker::Column;
use std::rc::Rc;
use yew::prelude::*;

const MOST_BARS: usize = 80;
const LEGEND: [(&str, &str); 4] = [
    ("bar added", "added"),
    ("bar deferred", "deferred"),
    ("bar pruned", "pruned, with its share"),
    ("curve", "basis size"),
];

fn candidates(column: &Column) -> usize {
    column.added.len() + column.deferred.len() + column.pruned.len()
}

fn percent(part: usize, whole: usize) -> usize {
    (200 * part + whole) / (2 * whole).max(1)
}

#[component]
pub fn Growth(store: &Store) -> Html {
    let (node, size) = use_size();
    let (trace, iteration) = (store.shown_trace(), store.iteration());
    let shown = trace.up_to(iteration);
    let first = shown.len().saturating_sub(MOST_BARS);
    // Iterations that are known but not yet shown set the scales, so that those hold still.
    let span: &[Rc<Column>] = &trace.columns[first..trace.columns.len().min(first + MOST_BARS)];
    let tallest = span
        .iter()
        .map(|column| candidates(column).max(column.basis_size))
        .max()
        .unwrap_or(0)
        .max(3);
    let chart = Chart::new(size, [span.len().max(5) as f64, tallest as f64 * 1.08], &LEGEND);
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
        let share = percent(column.pruned.len(), candidates(column));
        html! {
            <g class="point" onclick={store.on(move || Action::GoTo(number))}>
                <title>{format!("Iteration {number}: {} added, {} deferred, {} pruned ({share}%), {} in the basis", column.added.len(), column.deferred.len(), column.pruned.len(), column.basis_size)}</title>
                {for parts.into_iter().flatten()}
            </g>
        }
    };
    let share = |(slot, column): (usize, &Rc<Column>)| {
        let [middle, top] = chart.at([slot as f64 + 0.5, candidates(column) as f64]);
        // It steps over the curve's point where that would lie under it.
        let curve = chart.y.at(column.basis_size as f64);
        let row = if (top - 11.0 - curve).abs() < 11.0 { curve.min(top) } else { top } - 12.0;
        let label = format!("{}%", percent(column.pruned.len(), candidates(column)));
        (!column.pruned.is_empty() && pitch >= 30.0).then(|| text("share", [middle, row], label))
    };
    let sizes = || {
        shown[first..]
            .iter()
            .enumerate()
            .map(|(slot, column)| chart.at([slot as f64 + 0.5, column.basis_size as f64]))
    };
    let content = html! {
        <>
            {chart.horizontal_grid()}
            {(0..span.len()).step_by(label_every).map(|slot| chart.tick_below(slot as f64 + 0.5, first + slot)).collect::<Html>()}
            {shown[first..].iter().enumerate().map(bar).collect::<Html>()}
            {path("curve", sizes())}
            {sizes().filter(|_| pitch >= 12.0).map(|at| symbol("vertex", at)).collect::<Html>()}
            {shown[first..].iter().enumerate().filter_map(share).collect::<Html>()}
        </>
    };
    let pruned = trace.pruned_up_to(iteration);
    let met = pruned
        + trace.added_up_to(iteration)
        + shown.last().map_or(0, |column| column.deferred.len());
    let summary =
        format!("So far {pruned} of {met} candidates were pruned: {}%.", percent(pruned, met));
    html! {
        <div class="plot-view">
            <div class="plot-area" ref={node}>{chart.frame("growth", summary.clone(), ["iteration", "markings"], false, content)}</div>
            <div class="plot-caption">{paragraph("", summary)}</div>
        </div>
    }
}
