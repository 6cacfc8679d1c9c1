//! My nets, in `localStorage`: one key for each net, so that tabs never rewrite a shared list.

use crate::lesson::Lesson;
use crate::state::{Earlier, Versions};
use petricover::internal::link::Shared;
use serde::{Deserialize, Serialize};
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
}

impl Saved {
    pub fn new(title: String, name: String, work: Shared, based_on: Option<f64>) -> Self {
        Self { version: VERSION, title, name, time: js_sys::Date::now(), based_on, work }
    }

    pub fn as_earlier(&self) -> Earlier {
        Earlier { time: self.time, work: self.work.clone() }
    }

    pub fn parse(stored: &str) -> Option<Self> {
        serde_json::from_slice::<Self>(stored.as_bytes())
            .ok()
            .filter(|saved| saved.version == VERSION)
    }
}

fn storage() -> Option<Storage> {
    super::window().local_storage().ok()?
}

pub fn is_available() -> bool {
    storage().is_some()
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

/// Returns whether there was room for them.
pub fn keep_versions(id: &str, kept: Vec<Earlier>) -> bool {
    let mut versions = versions(id);
    for version in kept {
        versions.add(version);
    }
    let text = serde_json::to_string(&versions).ok().zip(storage());
    text.is_some_and(|(text, it)| it.set_item(&format!("{VERSIONS_PREFIX}{id}"), &text).is_ok())
}

/// Makes the version of this time the present one, and keeps the present one as a version.
pub fn restore(id: &str, time: &str) -> Option<()> {
    let present = Saved::parse(&load(id)?)?;
    let wanted = versions(id).earlier.into_iter().find(|it| it.time.to_string() == time)?;
    keep_versions(id, vec![present.as_earlier()]).then_some(())?;
    let name = crate::gallery::heading(&wanted.work.text).map_or(present.name, |it| it.0.into());
    store(id, &Saved::new(present.title, name, wanted.work, None)).map(drop)
}

/// Newest first.
pub fn list() -> Vec<(String, Saved)> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let entry = |key: String| {
        let id = key.strip_prefix(PREFIX)?;
        Some((id.to_owned(), Saved::parse(&load(id)?)?))
    };
    let mut all: Vec<(String, Saved)> = keys.filter_map(entry).collect();
    all.sort_by(|a, b| b.1.time.total_cmp(&a.1.time));
    all
}

const DRAFT: &str = "petricover.draft";

/// The entry with the lesson that scenes are being added to.
pub fn draft() -> Option<(String, Saved)> {
    let id = storage()?.get_item(DRAFT).ok()??;
    Some((id.clone(), Saved::parse(&load(&id)?)?))
}

/// Without an entry, it starts one. Returns whether it is stored.
pub fn store_draft(entry: Option<(String, Saved)>, text: &str) -> bool {
    let (id, work) = entry.map_or_else(|| (new_id(), Shared::default()), |it| (it.0, it.1.work));
    let Some(Ok(lesson)) = Lesson::read(text) else { return false };
    let saved = Saved::new(String::new(), lesson.title, Shared { text: text.into(), ..work }, None);
    store(&id, &saved).and(storage()).is_some_and(|it| it.set_item(DRAFT, &id).is_ok())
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
