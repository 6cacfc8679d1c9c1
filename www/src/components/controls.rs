//! Stepping, playing and running.

use super::settings::SettingsPanel;
use super::store::{Store, button, flag, paragraph, sign_button};
use crate::state::Action;
use yew::prelude::*;

#[component]
pub fn Controls(store: &Store) -> Html {
    let are_settings_open = use_state(|| false);
    let toggle = are_settings_open.clone();
    let (iteration, last) = (store.iteration(), store.last_iteration());
    let (can_run, trace) = (store.can_run(), store.shown_trace());
    let column = trace.columns.get(iteration.min(trace.last()));
    let pruned = trace.pruned_up_to(iteration);
    let counts = column.map(|column| match store.run.is_refuted_up_front() {
        true => format!(" of Algorithm 1 · {} in its basis", column.basis_size),
        false => format!(" · {} in the basis · {pruned} pruned", column.basis_size),
    });
    // Step stays enabled at the end, since disabling it would take the keyboard focus away.
    let step_class = if store.can_step() { "primary" } else { "spent" };
    html! {
        <div class="controls">
            <div class="buttons">
                {sign_button("⇤", "First iteration", can_run, store.on(|| Action::GoTo(0)))}
                {button("", "Back", can_run, store.on(|| Action::Back))}
                {button(step_class, "Step", can_run, store.on(|| Action::Step))}
                {button("fixed", if store.run.is_playing { "Pause" } else { "Play" }, can_run, store.on(|| Action::TogglePlay))}
                { match store.is_busy() {
                    true => button("fixed stop", "Stop", true, store.on(|| Action::Stop)),
                    false => button("fixed", "Run", can_run, store.on(|| Action::Run)),
                } }
            </div>
            <div class="timeline">
                <p class="counter"><strong>{format!("Iteration {iteration}")}</strong>{counts}</p>
                <input type="range" aria-label="Iteration" min="0" max={last.to_string()} value={iteration.to_string()} disabled={last == 0}
                    oninput={store.on_value(|value| value.parse().ok().map(Action::GoTo))} />
            </div>
            <button type="button" class="quiet settings-toggle" aria-expanded={flag(*are_settings_open)} onclick={move |_| toggle.set(!*toggle)}>{"Settings"}</button>
            if *are_settings_open { <SettingsPanel ..store.clone() /> }
            if trace.is_capped && iteration >= trace.last() {
                {paragraph("note", format!("The history reached its memory cap after iteration {}. Run goes on to the verdict without recording.", trace.last()))}
            }
        </div>
    }
}
