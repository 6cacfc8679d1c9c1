//! Stepping, playing and running.

use super::settings::SettingsPanel;
use super::store::{Store, button, flag, paragraph, sign_button};
use super::term::glossed;
use crate::state::{Action, RunAction};
use yew::prelude::*;

fn cap_note(last: usize) -> String {
    format!(
        "The history reached its memory cap after iteration {last}. \
         Run goes on to the verdict without recording."
    )
}

pub fn buttons(store: &Store) -> Html {
    let (can_walk, can_run) = (store.can_walk(), store.can_run());
    let first = if store.is_forward() { "Only the start" } else { "First iteration" };
    // Step stays enabled at the end, since disabling it would take the keyboard focus away.
    let step_class = if store.can_step() { "primary" } else { "spent" };
    html! {
        <div class="buttons">
            { sign_button("⇤", first, can_walk, store.on(|| RunAction::GoTo(0))) }
            { button("", "Back", can_walk, store.on(|| RunAction::Back)) }
            { button(step_class, "Step", can_walk, store.on(|| RunAction::Step)) }
            { button(
                "fixed",
                if store.run.is_playing() { "Pause" } else { "Play" },
                can_walk,
                store.on(|| RunAction::TogglePlay),
            ) }
            { match store.is_busy() {
                true => button("fixed stop", "Stop", true, store.on(|| RunAction::Stop)),
                false => button("fixed", "Run", can_run, store.on(|| RunAction::Run)),
            } }
        </div>
    }
}

pub fn timeline(
    store: &Store,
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
                oninput={store.on_value(|value| {
                    value.parse().ok().map(|number| Action::Run(RunAction::GoTo(number)))
                })}
            />
        </div>
    }
}

#[component]
pub fn Controls(store: &Store) -> Html {
    let are_settings_open = use_state(|| false);
    let toggle = are_settings_open.clone();
    let (iteration, last) = (store.cursor(), store.last_iteration());
    let trace = store.shown_trace();
    let column = trace.columns.get(iteration.min(trace.last()));
    let pruned = trace.pruned_up_to(iteration);
    let counts = column.map(|column| match store.run.is_refuted_up_front() {
        _ if store.iteration() < iteration => " · under way".into(),
        true => format!(" of Algorithm 1 · {} in its basis", column.basis_size),
        false => format!(" · {} in the basis · {pruned} pruned", column.basis_size),
    });
    let title = format!("Iteration {iteration}");
    html! {
        <div class="controls">
            { buttons(store) }
            { timeline(store, "Iteration", &title, counts, [iteration, last]) }
            <button
                type="button"
                class="quiet settings-toggle"
                aria-expanded={flag(*are_settings_open)}
                onclick={move |_| toggle.set(!*toggle)}
            >
                { "Settings" }
            </button>
            if *are_settings_open { <SettingsPanel ..store.clone() /> }
            if trace.is_capped && iteration >= trace.last() {
                { paragraph("note", cap_note(trace.last())) }
            }
        </div>
    }
}
