//! Stepping and running.

use super::store::{Dispatch, Store, button, paragraph};
use super::term::glossed;
use crate::state::{Action, RunAction};
use petricover::Prune;
use yew::prelude::*;

fn cap_note(last: usize) -> String {
    format!(
        "The history reached its memory cap after iteration {last}. \
         Growth counts the rest."
    )
}

pub fn buttons(store: &Store) -> Html {
    let (can_walk, can_run) = (store.can_walk(), store.can_run());
    // Step stays enabled at the end, since disabling it would take the keyboard focus away.
    let step_class = if store.can_step() { "primary" } else { "spent" };
    html! {
        <div class="buttons">
            { button("", "Back", can_walk, store.on(|| RunAction::Back)) }
            { button(step_class, "Step", can_walk, store.on(|| RunAction::Step)) }
            { match (store.run.is_playing(), store.is_busy()) {
                (true, _) => button("fixed", "Pause", true, store.on(|| RunAction::TogglePlay)),
                (_, true) => button("fixed stop", "Stop", true, store.on(|| RunAction::Stop)),
                _ => button("fixed", "Run", can_run, store.on(|| RunAction::Run)),
            } }
        </div>
    }
}

pub fn timeline(
    dispatch: &Callback<Action>,
    label: &'static str,
    title: &str,
    counts: Option<String>,
    [position, last]: [usize; 2],
) -> Html {
    html! {
        <div class="timeline">
            <p class="counter">
                <strong>{ glossed(title) }</strong>
                <span class="counts">{ counts.as_deref().map(glossed) }</span>
            </p>
            <input
                type="range"
                aria-label={label}
                min="0"
                max={last.to_string()}
                value={position.to_string()}
                disabled={last == 0}
                oninput={dispatch.on_value(|value| {
                    value.parse().ok().map(|number| Action::Run(RunAction::GoTo(number)))
                })}
            />
        </div>
    }
}

pub fn controls(store: &Store) -> Html {
    let (iteration, last, trace) = (store.cursor(), store.last_iteration(), store.shown_trace());
    let column = trace.columns.get(iteration.min(trace.last()));
    let pruned = trace.pruned_up_to(iteration);
    let is_plain = store.run.is_refuted_up_front() || store.settings.prune == Prune::None;
    let counts = column.map(|column| match is_plain {
        _ if store.iteration() < iteration => " · under way".into(),
        true => format!(" of Algorithm 1 · {} in its basis", column.basis_size),
        false => format!(" · {} in the basis · {pruned} pruned", column.basis_size),
    });
    // Once faster methods have given the verdict, its line no longer tells how the search stands.
    let is_behind = store.is_busy() && store.run.ending().is_some() && trace.ending.is_none();
    let counts = is_behind
        .then(|| format!("{} · {}", counts.as_deref().unwrap_or_default(), trace.progress()))
        .or(counts);
    let title = format!("Iteration {iteration}");
    html! {
        <div class="controls">
            { buttons(store) }
            { timeline(&store.dispatch, "Iteration", &title, counts, [iteration, last]) }
            if trace.is_capped && iteration >= trace.last() {
                { paragraph("note", cap_note(trace.last())) }
            }
        </div>
    }
}
