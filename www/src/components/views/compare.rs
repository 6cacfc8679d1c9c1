//! Algorithm 1 beside the pruned search, in lockstep and with the same minbottle.

use super::chart::{Chart, path, symbol};
use crate::components::list::basis_list;
use crate::components::store::{Store, paragraph, use_size};
use crate::components::term::{glossed, prose};
use crate::state::{Side, Trace};
use yew::prelude::*;

const MOST_POINTS: usize = 400;

fn side(store: &Store, side: &Side, title: &'static str) -> Html {
    let minbottle = store.has_deferred(side.trace).then_some(", minbottle");
    html! {
        <div class="side">
            <h2>{ glossed(title) }{ minbottle.map(glossed) }</h2>
            { paragraph("note", store.standing(side.trace)) }
            { basis_list(store, side.is_baseline, title) }
        </div>
    }
}

#[component]
pub fn Compare(store: &Store) -> Html {
    let (node, size) = use_size();
    let (run, iteration) = (&store.run, store.iteration());
    let [plain, pruned] = store.sides();
    let tallest = [&run.main, &run.baseline]
        .iter()
        .flat_map(|trace| trace.columns.iter())
        .map(|column| column.basis_size)
        .max()
        .unwrap_or(0);
    let legend = [("curve plain", "no pruning"), ("curve", "with pruning")];
    let chart = Chart::new(
        store,
        size,
        [store.last_iteration().max(3) as f64, tallest.max(3) as f64],
        &legend,
    );
    let curve = |class, trace: &Trace| {
        let columns = trace.up_to(iteration);
        let points = columns
            .iter()
            .enumerate()
            .map(|(number, column)| chart.at([number as f64, column.basis_size as f64]));
        let last = points.clone().next_back();
        html! {
            <>
                { path(
                    class,
                    points.step_by(columns.len().div_ceil(MOST_POINTS).max(1)).chain(last),
                ) }
                { last.map(|at| symbol("vertex", at)) }
            </>
        }
    };
    let content = html! {
        <>
            { chart.horizontal_grid() }
            { chart
                .x
                .ticks(44.0)
                .map(|number| chart.tick_below(number as f64, number))
                .collect::<Html>() }
            { curve(legend[0].0, plain.trace) }
            { curve(legend[1].0, pruned.trace) }
        </>
    };
    let saving = store.saving();
    html! {
        <div class="compare">
            <div class="plot-view">
                <div class="plot-area" ref={node}>
                    { chart.frame(
                        "compare",
                        saving.clone(),
                        ["iteration", "basis size"],
                        run.baseline.columns.is_empty(),
                        content,
                    ) }
                </div>
                <div class="plot-caption">
                    { prose("", &saving) }
                    { store.minbottle_note().map(|note| prose("minbottle", &note)) }
                </div>
            </div>
            { side(store, &plain, "Algorithm 1: no pruning") }
            { side(store, &pruned, "Algorithm 3: with pruning") }
        </div>
    }
}
