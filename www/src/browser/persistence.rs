//! Ties the state to the address bar and to My nets.
//!
//! An example or a link is never saved until it is changed; then it gets an entry and an address
//! of its own. An entry that another tab has changed is left alone, and this tab's goes beside it.

use super::storage::{self, Saved};
use super::{host, window};
use crate::state::{
    Action, Address, Earlier, InputAction, NetOrigin, ShellAction, Source, State, Watch,
    open_fragment,
};
use petricover::internal::link::{self, Settings, Shared};
use wasm_bindgen::JsValue;

/// Browsers give a site about five million characters.
const LARGEST_SAVED: usize = 2_000_000;

/// The entry of My nets that this tab works on.
struct OpenEntry {
    id: String,
    /// Its stored text, as this tab last read or wrote it.
    seen: String,
    based_on: Option<f64>,
    /// The time of this tab's last save, until another tab takes the entry over.
    last_written: Option<f64>,
    watch: Watch,
}

impl OpenEntry {
    /// What another tab has stored in its place.
    fn replacement(&self) -> Option<String> {
        storage::load(&self.id).filter(|stored| *stored != self.seen)
    }
}

/// What tells one version from the next.
#[derive(Clone, PartialEq)]
enum Content {
    Net(Source, Settings),
    /// By its revision.
    Lesson(u64),
}

#[derive(Default)]
pub struct Persistence {
    entry: Option<OpenEntry>,
    /// The number of the opened net, and what of it needs no saving.
    clean: Option<(u64, Content)>,
    /// The entry and the address of the net that a practice net has set aside.
    aside: Option<(Option<OpenEntry>, String)>,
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
            Address::Saved(id, Some(time)) => {
    set_address(&format!("#net={id}"), false);
    let failure = "That version could not be restored. The net is as it was.";
    let problem = storage::restore(&id, &time).is_none().then(|| failure.into());
    (self.open_saved(&id), problem)
}
Address::Saved(id, None) => match self.open_saved(&id) {
                Some(action) => (Some(action), None),
                None => (None, Some("This address names a net that is not saved in this browser. To pass a net on, use Share.".into())),
            },
            Address::Nothing if host::file_opening().is_some() => {
                self.entry = None;
                match serde_json::from_slice(host::file_opening().unwrap_or_default().as_bytes()) {
                    Ok(shared) => (Some(InputAction::Open { title: String::new(), shared: Box::new(shared) }.into()), None),
                    Err(error) => (None, Some(format!("The net in this file is damaged: {error}."))),
                }
            }
            Address::Nothing => {
                let latest = storage::list().into_iter().next();
                set_address(&latest.map_or("#example=ferry".into(), |(id, _)| format!("#net={id}")), false);
                (self.open_default(), None)
            }
            Address::Broken(cause) => (None, Some(cause)),
        };
        let action = action.or_else(|| is_first.then(|| self.open_default()).flatten());
        self.is_navigating = action.is_some();
        action
            .into_iter()
            .chain(problem.map(|cause| Action::Shell(ShellAction::Warn(Some(cause)))))
            .collect()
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
        let seen = storage::load(id)?;
        let saved = Saved::parse(&seen)?;
        let (based_on, watch) = (Some(saved.time), Watch::new(saved.as_earlier()));
        self.entry =
            Some(OpenEntry { id: id.to_owned(), seen, based_on, last_written: None, watch });
        Some(Action::Input(InputAction::Open { title: saved.title, shared: Box::new(saved.work) }))
    }

    /// Saves the state if it has changed. Returns what the user should be told.
    pub fn save(&mut self, state: &State) -> Option<String> {
        let present = match &state.course {
            Some(course) => (course.opened, Content::Lesson(course.revision)),
            None => (state.input.opened, Content::Net(state.input.source.clone(), state.settings)),
        };
        let before = self.clean.replace(present.clone());
        if before.as_ref().is_none_or(|before| before.0 != present.0) {
            self.has_reported_failure = false;
            let is_practice = self.follow_practice(state);
            if std::mem::take(&mut self.is_navigating) || is_practice || state.input.opened == 0 {
                return None;
            }
            self.entry = None;
            return self.write(state, None);
        }
        match (before?.1, present.1) {
            (before, present) if before == present => None,
            (Content::Net(old, _), Content::Net(new, _)) if old == new && self.entry.is_none() => {
                None
            }
            (Content::Net(old, _), _) => self.write(state, Some(old)),
            (Content::Lesson(_), _) => self.write(state, None),
        }
    }

    /// A practice net is like a link, and the net that it sets aside gets its entry back. Returns
    /// whether the net that has just been opened is one of the two.
    fn follow_practice(&mut self, state: &State) -> bool {
        match (&state.practice.origin, self.aside.take()) {
            (NetOrigin::Invented(_), aside) => {
                let own = (self.entry.take(), window().location().hash().unwrap_or_default());
                set_address(&link::encode(&state.shared()).unwrap_or_default(), aside.is_none());
                self.aside = aside.or(Some(own));
            }
            (NetOrigin::Resumed, Some((entry, address))) => {
                self.entry = entry;
                set_address(&address, false);
            }
            _ => return false,
        }
        true
    }

    /// Saves the state again if another tab has written over it unawares. A tab learns of another's
    /// write only a moment later, so the check before writing cannot catch two that cross.
    pub fn rescue(&mut self, state: &State) -> Option<String> {
        let entry = self.entry.as_mut()?;
        let replacement = Saved::parse(&entry.replacement()?)?;
        let own_time = entry.last_written.take()?;
        if replacement.based_on == Some(own_time) { None } else { self.write(state, None) }
    }

    /// `replaced` is the text before this change, which a net from a link has saved nowhere.
    fn write(&mut self, state: &State, replaced: Option<Source>) -> Option<String> {
        let has_conflict = self.entry.as_ref().and_then(OpenEntry::replacement).is_some();
        let known = self.entry.as_ref().filter(|_| !has_conflict);
        let id = known.map_or_else(storage::new_id, |entry| entry.id.clone());
        let based_on = known.and_then(|entry| entry.based_on);
        if state.input.source.text.len() > LARGEST_SAVED {
            return self.failure("it is too large for the browser's storage");
        }
        let saved = Saved::new(state.input.title.clone(), state.name(), state.work(), based_on);
        let is_known = known.is_some();
        let mut fresh = Watch::new(Earlier {
            time: saved.time - 1.0,
            work: replaced.filter(|_| !is_known).map_or_else(
                Shared::default,
                |Source { text, target }| Shared {
                    text: text.to_string(),
                    target,
                    ..Shared::default()
                },
            ),
        });
        let watch = self.entry.as_mut().filter(|_| is_known).map_or(&mut fresh, |it| &mut it.watch);
        let kept = watch.follow(saved.as_earlier());
        // The present text matters more than a version, so it is stored first.
        let Some(seen) = storage::store(&id, &saved) else {
            return self.failure(match storage::is_available() {
                true => "the browser's storage is full",
                false => "the browser's storage is blocked",
            });
        };
        if !is_known {
            set_address(&format!("#net={id}"), true);
        }
        let has_room = kept.is_empty() || storage::keep_versions(&id, kept);
        let watch = self.entry.take().filter(|_| is_known).map_or(fresh, |entry| entry.watch);
        self.entry = Some(OpenEntry { id, seen, based_on, last_written: Some(saved.time), watch });
        self.has_reported_failure = false;
        if !has_room {
            return Some(
                "The browser's storage has no room for this net's earlier version. \
                 Undo still brings it back."
                    .into(),
            );
        }
        has_conflict.then(|| {
            "This net was changed in another tab too. Both versions are kept in My nets.".into()
        })
    }

    fn failure(&mut self, cause: &str) -> Option<String> {
        let is_news = !std::mem::replace(&mut self.has_reported_failure, true);
        is_news.then(|| format!("This net is not saved, because {cause}. Use Export to keep it."))
    }
}
