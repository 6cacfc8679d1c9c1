//! Ties the state to the address bar and to My nets.
//!
//! An example or a link is never saved until it is changed; then it gets an entry and an address
//! of its own. An entry that another tab has changed is left alone, and this tab's goes beside it.

use super::storage::{self, Saved};
use super::window;
use crate::state::{Action, Address, Source, State, open_fragment};
use petricover::internal::link::Settings;
use wasm_bindgen::JsValue;

/// Browsers give a site about five million characters.
const LARGEST_SAVED: usize = 2_000_000;

#[derive(Default)]
pub struct Persistence {
    /// The entry being worked on, with its text as this tab last saw it.
    entry: Option<(String, String)>,
    /// The number of the opened net, and what of it needs no saving.
    clean: Option<(u64, Source, Settings)>,
    is_navigating: bool,
    has_reported_failure: bool,
}

fn set_address(fragment: &str, is_new_entry: bool) {
    let Ok(history) = window().history() else { return };
    // A sandboxed frame may refuse; the page works without an address.
    let _ = match is_new_entry {
        true => history.push_state_with_url(&JsValue::NULL, "", Some(fragment)),
        false => history.replace_state_with_url(&JsValue::NULL, "", Some(fragment)),
    };
}

impl Persistence {
    /// The actions that show what the address names.
    pub fn navigate(&mut self, is_first: bool) -> Vec<Action> {
        let hash = window().location().hash().unwrap_or_default();
        let (action, problem) = match open_fragment(hash.trim_start_matches('#')) {
            Address::Open(action) => {
                self.entry = None;
                (Some(action), None)
            }
            Address::Saved(id) => match self.open_saved(&id) {
                Some(action) => (Some(action), None),
                None => (None, Some("This address names a net that is not saved in this browser. To pass a net on, use Share.".into())),
            },
            Address::Nothing => {
                let latest = storage::list().into_iter().next();
                set_address(&latest.map_or("#example=ferry".into(), |(id, _)| format!("#net={id}")), false);
                (self.open_default(), None)
            }
            Address::Broken(cause) => (None, Some(cause)),
        };
        let action = action.or_else(|| is_first.then(|| self.open_default()).flatten());
        self.is_navigating = action.is_some();
        action.into_iter().chain(problem.map(|cause| Action::Notify(Some(cause)))).collect()
    }

    fn open_default(&mut self) -> Option<Action> {
        self.entry = None;
        let ferry = || {
            if let Address::Open(action) = open_fragment("example=ferry") {
                Some(action)
            } else {
                None
            }
        };
        storage::list().first().and_then(|(id, _)| self.open_saved(id)).or_else(ferry)
    }

    fn open_saved(&mut self, id: &str) -> Option<Action> {
        let stored = storage::load(id)?;
        let saved = Saved::parse(&stored)?;
        self.entry = Some((id.to_owned(), stored));
        Some(Action::Open { title: saved.title, shared: Box::new(saved.work) })
    }

    /// Saves the state if it has changed. Returns what the user should be told.
    pub fn save(&mut self, state: &State) -> Option<String> {
        let present = (state.opened, state.source.clone(), state.settings);
        let before = self.clean.replace(present.clone());
        if before.as_ref().is_none_or(|before| before.0 != state.opened) {
            self.has_reported_failure = false;
            if std::mem::take(&mut self.is_navigating) || state.opened == 0 {
                return None;
            }
            self.entry = None;
        } else if before.is_some_and(|before| {
            before.1 == present.1 && (before.2 == present.2 || self.entry.is_none())
        }) {
            return None;
        }
        let has_conflict = self
            .entry
            .as_ref()
            .is_some_and(|(id, seen)| storage::load(id).is_some_and(|stored| stored != *seen));
        let known = self.entry.take().filter(|_| !has_conflict);
        let id = known.as_ref().map_or_else(storage::new_id, |entry| entry.0.clone());
        let fits = state.source.text.len() <= LARGEST_SAVED;
        let stored = fits
            .then(|| {
                storage::store(&id, &Saved::new(state.title.clone(), state.name(), state.work()))
            })
            .flatten();
        let Some(stored) = stored else {
            self.entry = known;
            let cause = match (fits, storage::is_available()) {
                (false, _) => "it is too large for the browser's storage",
                (_, true) => "the browser's storage is full",
                (_, false) => "the browser's storage is blocked",
            };
            let is_news = !std::mem::replace(&mut self.has_reported_failure, true);
            return is_news.then(|| {
                format!("This net is not saved, because {cause}. Use Export to keep it.")
            });
        };
        if known.is_none() {
            set_address(&format!("#net={id}"), true);
        }
        (self.entry, self.has_reported_failure) = (Some((id, stored)), false);
        has_conflict.then(|| {
            "This net was changed in another tab too. Both versions are kept in My nets.".into()
        })
    }
}
