//! Ties the state to the address bar and to My nets.
//!
//! An example or a link is never saved until it is changed; then it gets an entry and an address
//! of its own. An entry that another tab has changed is left alone, and this tab's goes beside it.

use super::storage::{self, Saved};
use super::{host, window};
use crate::lesson::Lesson;
use crate::link::{self, SceneWork, Settings, Shared};
use crate::state::{
    Action, Address, Change, Dialog, Earlier, InputAction, LessonAction, NetOrigin, ShellAction,
    Source, State, Watch, open_fragment,
};
use wasm_bindgen::JsValue;

/// Browsers give a site about five million characters.
const LARGEST_SAVED: usize = 2_000_000;

const NOT_RESTORED: &str = "That version could not be restored. The net is as it was.";
const NOT_SAVED_HERE: &str =
    "This address names a net that is not saved in this browser. To pass a net on, use Share.";

/// The entry of My nets that this tab works on.
struct OpenEntry {
    id: String,
    /// Its stored text, as this tab last read or wrote it.
    seen: String,
    /// What My nets calls it.
    name: String,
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
    Net { source: Source, settings: Settings, moves: u64 },
    Lesson { revision: u64, work: Vec<SceneWork> },
}

/// What needs no saving.
struct Clean {
    /// The number of the opening that brought it.
    opened: u64,
    content: Content,
}

/// The net whose place a practice net has taken.
struct SetAside {
    entry: Option<OpenEntry>,
    address: String,
}

#[derive(Default)]
pub struct Persistence {
    entry: Option<OpenEntry>,
    clean: Option<Clean>,
    aside: Option<SetAside>,
    is_navigating: bool,
    has_reported_failure: bool,
    has_asked_to_be_kept: bool,
}

fn set_address(fragment: &str, is_new_entry: bool) {
    let Ok(history) = window().history() else { return };
    // A sandboxed frame may refuse; the page works without an address.
    let _ = match is_new_entry {
        true => history.push_state_with_url(&JsValue::NULL, "", Some(fragment)),
        false => history.replace_state_with_url(&JsValue::NULL, "", Some(fragment)),
    };
}

/// Opens what a link or a file holds. For a blank lesson, it offers the work done on it before.
fn open_foreign(action: Action) -> Vec<Action> {
    let earlier = match &action {
        Action::Input(InputAction::Open { shared, .. })
            if shared.progress.student.is_empty() && Lesson::read(&shared.text).is_some() =>
        {
            storage::earlier_work(shared)
        }
        _ => None,
    };
    let offer = earlier.map(|id| LessonAction::OfferEarlierWork(id).into());
    std::iter::once(action).chain(offer).collect()
}

impl Persistence {
    /// The actions that show what the address names.
    pub fn navigate(&mut self, is_first: bool) -> Vec<Action> {
        let hash = window().location().hash().unwrap_or_default();
        let mut problem = None;
        let opened = match open_fragment(hash.trim_start_matches('#')) {
            Address::Open(action) => {
                self.entry = None;
                Ok(open_foreign(action))
            }
            Address::Saved(id, version) => {
                if let Some(time) = version {
                    set_address(&format!("#net={id}"), false);
                    problem = storage::restore(&id, &time).is_none().then(|| NOT_RESTORED.into());
                }
                self.open_saved(&id).ok_or_else(|| NOT_SAVED_HERE.into())
            }
            Address::Nothing => match host::file_opening() {
                Some(opening) => self.open_own_file(&opening),
                None => {
                    let latest = storage::list().first().map(|entry| format!("#net={}", entry.id));
                    set_address(latest.as_deref().unwrap_or("#example=ferry"), false);
                    Ok(self.open_default())
                }
            },
            Address::Broken(cause) => Err(cause),
        };
        let mut actions = opened.unwrap_or_else(|cause| {
            problem = Some(cause);
            if is_first { self.open_default() } else { Vec::new() }
        });
        self.is_navigating = !actions.is_empty();
        actions.extend(problem.map(|cause| ShellAction::Warn(Some(cause)).into()));
        actions
    }

    /// What this page was saved with, if it is a single file.
    fn open_own_file(&mut self, opening: &str) -> Result<Vec<Action>, String> {
        self.entry = None;
        let shared = serde_json::from_str(opening)
            .map_err(|error| format!("The net in this file is damaged: {error}."))?;
        Ok(open_foreign(InputAction::Open { title: String::new(), shared }.into()))
    }

    fn open_default(&mut self) -> Vec<Action> {
        self.entry = None;
        let latest = storage::list().first().and_then(|entry| self.open_saved(&entry.id));
        latest.unwrap_or_else(|| match open_fragment("example=ferry") {
            Address::Open(action) => vec![action],
            _ => Vec::new(),
        })
    }

    fn open_saved(&mut self, id: &str) -> Option<Vec<Action>> {
        let seen = storage::load(id)?;
        let saved = Saved::parse(&seen)?;
        storage::end_draft(id);
        self.entry = Some(OpenEntry {
            id: id.to_owned(),
            seen,
            name: saved.name.clone(),
            based_on: Some(saved.time),
            last_written: None,
            watch: Watch::new(saved.as_earlier()),
        });
        Some(vec![
            InputAction::Open { title: saved.title, shared: Box::new(saved.work) }.into(),
            LessonAction::RestoreHandIns(saved.hand_ins).into(),
        ])
    }

    /// Saves the state if it has changed. Returns what the user should be told.
    pub fn save(&mut self, state: &State) -> Option<String> {
        let input = &state.input;
        let (opened, present) = match state.course() {
            Some(course) => {
                let (revision, work) = (course.revision, course.progress.work.clone());
                (course.opened, Content::Lesson { revision, work })
            }
            None => {
                let (source, settings) = (input.source.clone(), state.run.settings);
                (input.opened, Content::Net { source, settings, moves: input.moves })
            }
        };
        let before = self.clean.replace(Clean { opened, content: present.clone() });
        let Some(Clean { content: before, .. }) = before.filter(|before| before.opened == opened)
        else {
            self.has_reported_failure = false;
            let is_practice = self.follow_practice(state);
            if std::mem::take(&mut self.is_navigating) || is_practice || input.opened == 0 {
                return self.follow_name(state);
            }
            self.entry = None;
            return self.write(state, None);
        };
        match before {
            _ if before == present => self.follow_name(state),
            // Other settings alone do not make an example one's own.
            Content::Net { source, moves, .. }
                if self.entry.is_none() && source == input.source && moves == input.moves =>
            {
                None
            }
            Content::Net { source, .. } => self.write(state, Some(source)),
            Content::Lesson { .. } => self.write(state, None),
        }
    }

    /// A net with no title is named after its places, which are known only once it has been read.
    fn follow_name(&mut self, state: &State) -> Option<String> {
        let entry = self.entry.as_mut().filter(|_| state.input.current().is_some())?;
        let name = state.name();
        if entry.name == name {
            return None;
        }
        entry.name = name;
        self.write(state, None)
    }

    /// A practice net is like a link, and the net that it sets aside gets its entry back. Returns
    /// whether the net that has just been opened is one of the two.
    fn follow_practice(&mut self, state: &State) -> bool {
        match (&state.practice.origin, self.aside.take()) {
            (NetOrigin::Invented(_), aside) => {
                let address = window().location().hash().unwrap_or_default();
                let own = SetAside { entry: self.entry.take(), address };
                set_address(&link::encode(&state.shared()).unwrap_or_default(), aside.is_none());
                self.aside = aside.or(Some(own));
            }
            (NetOrigin::Resumed, Some(SetAside { entry, address })) => {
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
        let mut saved = Saved::new(state.input.title.clone(), state.name(), state.work(), based_on);
        let course = state.course();
        saved.hand_ins = course.as_ref().map_or(Vec::new(), |it| it.gradebook.submissions());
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
        let is_rewritten = course.is_some() && state.shell.dialog == Some(Dialog::Lesson);
        let change = if is_rewritten { Change::Typed } else { state.input.last_change() };
        let kept = watch.follow(saved.as_earlier(), change);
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
        if !std::mem::replace(&mut self.has_asked_to_be_kept, true) {
            storage::ask_to_be_kept();
        }
        let has_room = kept.is_none_or(|version| storage::keep_version(&id, version));
        let watch = self.entry.take().filter(|_| is_known).map_or(fresh, |entry| entry.watch);
        let Saved { name, time, .. } = saved;
        self.entry = Some(OpenEntry { id, seen, name, based_on, last_written: Some(time), watch });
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
