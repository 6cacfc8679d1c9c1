//! My nets, in `localStorage`: one key for each net, so that tabs never rewrite a shared list.

use crate::lesson::{Lesson, Submission};
use crate::link::Shared;
use crate::state::{Earlier, Versions};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Storage;

const PREFIX: &str = "petricover.net.";
const VERSIONS_PREFIX: &str = "petricover.versions.";
const VERSION: u32 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    version: u32,
    /// The file that it came from, if any.
    pub title: String,
    pub name: String,
    /// Milliseconds since 1970.
    pub time: f64,
    /// The `time` of the version that the writing tab opened, if it opened one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub based_on: Option<f64>,
    pub work: Shared,
    /// What a teacher has collected for this lesson. It is kept out of `work`, which links hold.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hand_ins: Vec<Submission>,
}

impl Saved {
    pub fn new(title: String, name: String, work: Shared, based_on: Option<f64>) -> Self {
        let time = js_sys::Date::now();
        Self { version: VERSION, title, name, time, based_on, work, hand_ins: Vec::new() }
    }

    /// The same entry with other work in it.
    fn with_work(self, work: Shared) -> Self {
        Self { time: js_sys::Date::now(), based_on: None, work, ..self }
    }

    pub fn as_earlier(&self) -> Earlier {
        Earlier { time: self.time, work: self.work.clone() }
    }

    pub fn parse(stored: &str) -> Option<Self> {
        serde_json::from_str::<Self>(stored).ok().filter(|saved| saved.version == VERSION)
    }
}

/// An entry of My nets, with the id that its address has.
#[derive(Clone)]
pub struct SavedEntry {
    pub id: String,
    pub saved: Saved,
}

fn storage() -> Option<Storage> {
    super::window().local_storage().ok()?
}

pub fn is_available() -> bool {
    storage().is_some()
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "storage"])]
    fn persist() -> Result<js_sys::Promise, JsValue>;
}

/// Without this, Safari clears the storage of a site that has not been visited for a week.
pub fn ask_to_be_kept() {
    // A browser may lack the call or refuse it, and the work is saved all the same.
    if let Ok(answer) = persist() {
        spawn_local(async { drop(JsFuture::from(answer).await) });
    }
}

pub fn new_id() -> String {
    format!("{:x}{:06x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 16e6) as u32)
}

pub fn load(id: &str) -> Option<String> {
    storage()?.get_item(&format!("{PREFIX}{id}")).ok()?
}

/// Returns the text as stored, or nothing if the storage is full or blocked.
pub fn store(id: &str, saved: &Saved) -> Option<String> {
    let text = serde_json::to_string(saved).ok()?;
    storage()?.set_item(&format!("{PREFIX}{id}"), &text).ok().map(|()| text)
}

pub fn delete(id: &str) -> bool {
    let remove = |prefix| storage()?.remove_item(&format!("{prefix}{id}")).ok();
    remove(VERSIONS_PREFIX).and_then(|()| remove(PREFIX)).is_some()
}

pub fn versions(id: &str) -> Versions {
    let stored = storage().and_then(|it| it.get_item(&format!("{VERSIONS_PREFIX}{id}")).ok()?);
    stored.as_deref().and_then(Versions::parse).unwrap_or_default()
}

/// Returns whether there was room for it, if need be in the place of older ones.
pub fn keep_version(id: &str, version: Earlier) -> bool {
    let mut versions = versions(id);
    versions.add(version);
    let store = |versions: &Versions| {
        let text = serde_json::to_string(versions).ok()?;
        storage()?.set_item(&format!("{VERSIONS_PREFIX}{id}"), &text).ok()
    };
    while store(&versions).is_none() {
        if !versions.make_room() {
            return false;
        }
    }
    true
}

/// Makes the version of this time the present one, and keeps the present one as a version.
pub fn restore(id: &str, time: &str) -> Option<()> {
    let present = Saved::parse(&load(id)?)?;
    let wanted = versions(id).earlier.into_iter().find(|it| it.time.to_string() == time)?;
    keep_version(id, present.as_earlier()).then_some(())?;
    store(id, &present.with_work(wanted.work)).map(drop)
}

/// Newest first.
pub fn list() -> Vec<SavedEntry> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let entry = |key: String| {
        let id = key.strip_prefix(PREFIX)?;
        Some(SavedEntry { id: id.to_owned(), saved: Saved::parse(&load(id)?)? })
    };
    let mut all: Vec<SavedEntry> = keys.filter_map(entry).collect();
    all.sort_by(|a, b| b.saved.time.total_cmp(&a.saved.time));
    all
}

/// The newest entry with work on this lesson that `opened` does not have.
pub fn earlier_work(opened: &Shared) -> Option<String> {
    let is_further = |saved: &Saved| {
        let progress = &saved.work.progress;
        progress.work != opened.progress.work
            || !progress.student.is_empty()
            || !saved.hand_ins.is_empty()
    };
    let mut same = list().into_iter().filter(|entry| entry.saved.work.text == opened.text);
    same.find(|entry| is_further(&entry.saved)).map(|entry| entry.id)
}

const DRAFT: &str = "petricover.draft";
/// In milliseconds. After such a pause, the next scene may well be for another lesson.
const LONGEST_PAUSE: f64 = 60.0 * 60_000.0;

/// The entry with the lesson that scenes are being added to, one after another.
pub fn draft() -> Option<SavedEntry> {
    let id = storage()?.get_item(DRAFT).ok()??;
    let saved = Saved::parse(&load(&id)?)?;
    (js_sys::Date::now() - saved.time < LONGEST_PAUSE).then_some(SavedEntry { id, saved })
}

/// Once it has been opened it may have been shared, so no scene goes into it unasked.
pub fn end_draft(id: &str) {
    if let Some(storage) = storage().filter(|_| draft().is_some_and(|draft| draft.id == id)) {
        // At worst the dialog that follows an added scene names the wrong lesson.
        let _ = storage.remove_item(DRAFT);
    }
}

/// Without an entry, it starts one. Returns whether it is stored.
pub fn store_draft(entry: Option<SavedEntry>, text: &str) -> bool {
    let Some(Ok(lesson)) = Lesson::read(text) else { return false };
    let SavedEntry { id, saved: before } = entry.unwrap_or_else(|| SavedEntry {
        id: new_id(),
        saved: Saved::new(String::new(), lesson.title, Shared::default(), None),
    });
    let work = Shared { text: text.into(), ..before.work.clone() };
    ask_to_be_kept();
    store(&id, &before.with_work(work))
        .and(storage())
        .is_some_and(|it| it.set_item(DRAFT, &id).is_ok())
}

const BASE_URL: &str = "petricover.base-url";

pub fn base_url() -> String {
    storage().and_then(|storage| storage.get_item(BASE_URL).ok()?).unwrap_or_default()
}

pub fn set_base_url(url: &str) {
    // It is only a convenience, and the field keeps what was typed.
    let _ = storage().map(|storage| storage.set_item(BASE_URL, url));
}

const TOUR: &str = "petricover.tour";

/// Whether the tour was taken or declined in this browser.
pub fn has_met_tour() -> bool {
    storage().and_then(|storage| storage.get_item(TOUR).ok()?).is_some()
}

pub fn remember_tour() {
    // At worst it is offered again.
    let _ = storage().map(|storage| storage.set_item(TOUR, "met"));
}
