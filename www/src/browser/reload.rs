//! A reload comes back to the iteration, the view and the selection that the tab showed.

use super::{host, window};
use crate::link::Shared;
use crate::state::{Action, InputAction, State};
use gloo_events::{EventListener, EventListenerOptions};
use std::cell::RefCell;
use std::rc::Rc;

/// Notes what is on show when the page is left.
///
/// It listens by itself, since a message to a component may come too late: after a slow frame Yew
/// goes on only in a later task, and a page that is being left has none.
pub struct Memory {
    latest: Rc<RefCell<Rc<State>>>,
    _listeners: [EventListener; 2],
}

impl Default for Memory {
    fn default() -> Self {
        let latest = Rc::<RefCell<Rc<State>>>::default();
        let listen = |name: &'static str| {
            let latest = Rc::clone(&latest);
            let options = EventListenerOptions::run_in_capture_phase();
            EventListener::new_with_options(&window(), name, options, move |_| {
                let shared = latest.borrow().shared();
                host::keep_for_reload(&serde_json::to_string(&shared).unwrap_or_default());
            })
        };
        let _listeners = ["pagehide", "visibilitychange"].map(listen);
        Self { latest, _listeners }
    }
}

impl Memory {
    pub fn follow(&self, state: &Rc<State>) {
        self.latest.replace(Rc::clone(state));
    }
}

/// Makes an action that opens a net open it as it was left, if it is still the same problem.
pub fn restore(action: &mut Action) {
    if let Action::Input(InputAction::Open { shared, .. }) = action
        && let Some(kept) = host::kept_for_reload()
        && let Ok(kept) = serde_json::from_str::<Shared>(&kept)
        && (&kept.text, &kept.target) == (&shared.text, &shared.target)
    {
        **shared = kept;
    }
}
