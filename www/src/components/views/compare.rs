//! Algorithm 1 beside the pruned search, in lockstep and with the same minbottle.

use super::chart::{Chart, path, symbol};
use crate::components::list::basis_list;
use crate::components::store::{Store, paragraph, use_size};
use crate::state::Trace;

use yew::prelude::*;

const MOST_POINTS: usize = 400;

fn side(store: &Store, is_baseline: bool) -> Html {
    let (trace, title) = if is_baseline {
        (&store.run.baseline, "Algorithm 1: no pruning")
    } else {
        (&store.run.main, "Algorithm 3: with pruning")
    };
    let size = trace.up_to(store.iteration()).last().map_or(0, |column| column.basis_size);
    let progress = match &trace.ending {
        Some(ending) if store.iteration() >= trace.last() => {
            format!("{} after iteration {}", ending.verdict, trace.reached.saturating_sub(1))
        }
        _ if store.iteration() > trace.last() => format!("as of iteration {}", trace.last()),
        _ => "still searching".into(),
    };
    html! {
        <div class="side">
            <h2>{ title }</h2>
            { paragraph("note", format!("{size} in the basis · {progress}")) }
            if size == 0 { { paragraph("note", "Nothing is left to search.") } }
            { basis_list(store, is_baseline, title) }
        </div>
    }
}

#[component]
pub fn Compare(store: &Store) -> Html {
    let (node, size) = use_size();
    let (run, iteration) = (&store.run, store.iteration());
    let tallest = [&run.main, &run.baseline]
        .iter()
        .flat_map(|trace| trace.columns.iter())
        .map(|column| column.basis_size)
        .max()
        .unwrap_or(0);
    let legend = [("curve plain", "Algorithm 1"), ("curve", "Algorithm 3")];
    let chart =
        Chart::new(size, [store.last_iteration().max(3) as f64, tallest.max(3) as f64], &legend);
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
            { curve(legend[0].0, &run.baseline) }
            { curve(legend[1].0, &run.main) }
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
                <div class="plot-caption">{ paragraph("", saving) }</div>
            </div>
            { side(store, true) }
            { side(store, false) }
        </div>
    }
}
