//! A reload comes back to the iteration, the view and the selection that the tab showed.

use super::host;
use crate::state::{Action, InputAction, State};
use petricover::internal::link::Shared;

pub fn remember(state: &State) {
    host::keep_for_reload(&serde_json::to_string(&state.shared()).unwrap_or_default());
}

/// Makes an action that opens a net open it as it was left, if it is still the same problem.
pub fn restore(action: &mut Action) {
    if let Action::Input(InputAction::Open { shared, .. }) = action
        && let Some(kept) = host::kept_for_reload()
        && let Ok(kept) = serde_json::from_slice::<Shared>(kept.as_bytes())
        && (&kept.text, &kept.target) == (&shared.text, &shared.target)
    {
        **shared = kept;
    }
}
