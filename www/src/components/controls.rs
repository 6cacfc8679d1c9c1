//! Stepping and running.

use super::term::glossed;
use super::widgets::{button, paragraph};
use super::wiring::{Dispatch, Wired};
use crate::state::{Action, Cursor, RunAction, Search, Trace};
use petricover::Prune;
use yew::prelude::*;

fn cap_note(trace: &Trace) -> String {
    let rest = if trace.tree_at(trace.last()).is_none() { " Growth counts the rest." } else { "" };
    format!("The history reached its memory cap after iteration {}.{rest}", trace.last())
}

pub fn buttons(search: &Wired<Search>) -> Html {
    let (can_walk, can_run) = (search.can_walk(), search.can_run());
    // Step stays enabled at the end, since disabling it would take the keyboard focus away.
    let step_class = if search.can_step() { "primary" } else { "spent" };
    html! {
        <div class="buttons">
            { button("", "Back", can_walk, search.on(|| RunAction::Back)) }
            { button(step_class, "Step", can_walk, search.on(|| RunAction::Step)) }
            { match (search.run.is_playing(), search.is_busy()) {
                (true, _) => button("fixed", "Pause", true, search.on(|| RunAction::TogglePlay)),
                (_, true) => button("fixed stop", "Stop", true, search.on(|| RunAction::Stop)),
                _ => button("fixed", "Run", can_run, search.on(|| RunAction::Run)),
            } }
        </div>
    }
}

pub fn timeline(
    dispatch: &Callback<Action>,
    label: &'static str,
    title: &str,
    counts: Option<String>,
    Cursor { step, last }: Cursor,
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
                value={step.to_string()}
                disabled={last == 0}
                oninput={dispatch.on_value(|value| {
                    value.parse().ok().map(|number| Action::Run(RunAction::GoTo(number)))
                })}
            />
        </div>
    }
}

pub fn controls(search: &Wired<Search>) -> Html {
    let iteration = search.cursor();
    let last = search.last_iteration();
    let cursor = Cursor { step: iteration, last };
    let trace = search.run.shown_trace();
    let column = trace.columns.get(iteration.min(trace.last()));
    let is_plain = search.run.is_refuted_up_front() || search.run.settings.prune == Prune::None;
    let sizes = column.map(|column| match &column.tree {
        Some(tree) => {
            (tree.basis.markings.to_string(), trace.all_pruned_up_to(iteration).to_string())
        }
        None => (column.basis_size.to_string(), trace.pruned_up_to(iteration).to_string()),
    });
    let counts = sizes.map(|(basis, pruned)| match is_plain {
        _ if search.iteration() < iteration => " · under way".into(),
        true => format!(" without pruning · {basis} in the basis"),
        false => format!(" · {basis} in the basis · {pruned} pruned"),
    });
    // Once faster methods have given the verdict, its line no longer tells how the search stands.
    let is_behind = search.is_busy() && search.run.ending().is_some() && trace.ending.is_none();
    let counts = is_behind
        .then(|| format!("{} · {}", counts.as_deref().unwrap_or_default(), trace.progress()))
        .or(counts);
    let title = format!("Iteration {iteration}");
    html! {
        <div class="controls">
            { buttons(search) }
            { timeline(&search.dispatch, "Iteration", &title, counts, cursor) }
            if trace.is_capped && iteration >= trace.last() {
                { paragraph("note", cap_note(trace)) }
            }
        </div>
    }
}
