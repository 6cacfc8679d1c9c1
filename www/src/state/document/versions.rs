//! Which earlier versions of a saved net are worth keeping.
//!
//! Typing can destroy any text with one key, so the text from before each overtyping is kept.
//! Drawing changes a little at each of many steps, so it leaves a version only now and then.

use super::source::statements;
use crate::link::Shared;
use petricover::internal::report::words;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::ops::Range;

const FORMAT: u32 = 1;
/// In milliseconds. While one works on a net, a version is kept this often.
const BETWEEN_VERSIONS: f64 = 5.0 * 60_000.0;
const MOST_VERSIONS: usize = 20;
/// Of text, for one net, beside its longest version. Browsers give a site about five million.
const MOST_BYTES: usize = 400_000;
/// So many of the newest stay when there are too many, however little they hold.
const ALWAYS_KEPT: usize = 5;
/// Taking back so many bytes that were just typed only corrects a slip.
const LONGEST_SLIP: usize = 8;
/// In bytes. A drawn edit that loses less is made again sooner than it is looked up.
const LEAST_DRAWN_LOSS: usize = 40;
const LONGEST_CAPTION: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Earlier {
    /// When it was saved, in milliseconds since 1970.
    pub time: f64,
    pub work: Shared,
}

/// All that the user can type over: the text, the target, and the nets edited in a lesson.
fn written(work: &Shared) -> String {
    let edits = work.progress.work.iter().filter_map(|scene| scene.source.as_ref());
    let mut parts = vec![&*work.text];
    parts.extend(Some(&*work.target).filter(|target| !target.is_empty()));
    parts.extend(edits.flat_map(|(text, target)| [&**text, &**target]));
    parts.join("\n")
}

/// The statements of `old` that `new` lacks.
fn lost_statements<'a>(old: &'a str, new: &str) -> Vec<&'a str> {
    let remaining: HashSet<&str> = statements(new).collect();
    statements(old).filter(|line| !remaining.contains(line)).collect()
}

/// Its size and its last statements. Before a `newer` version, those that it alone has.
pub fn caption(work: &Shared, newer: Option<&Shared>) -> String {
    let text = written(work);
    let mut telling = newer.map_or(Vec::new(), |newer| lost_statements(&text, &written(newer)));
    if telling.is_empty() {
        telling = statements(&text).filter(|line| !line.starts_with('<')).collect();
    }
    let size = words::count(work.text.lines().count(), "line");
    let last = &telling[telling.len().saturating_sub(2)..];
    [&[&*size], last].concat().join(" · ").chars().take(LONGEST_CAPTION).collect()
}

/// What is stored beside a saved net.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Versions {
    version: u32,
    /// Newest first.
    pub earlier: Vec<Earlier>,
}

impl Default for Versions {
    fn default() -> Self {
        Self { version: FORMAT, earlier: Vec::new() }
    }
}

/// How much of a version's text is in no newer one, in bytes.
struct Worth {
    own: usize,
    length: usize,
}

impl Versions {
    pub fn parse(stored: &str) -> Option<Self> {
        serde_json::from_str::<Self>(stored).ok().filter(|it| it.version == FORMAT)
    }

    pub fn add(&mut self, version: Earlier) {
        self.earlier.retain(|it| it.work != version.work);
        self.earlier.insert(self.earlier.partition_point(|it| it.time > version.time), version);
        while self.earlier.len() > MOST_VERSIONS {
            self.drop_least(ALWAYS_KEPT, |worth| worth.own as f64);
        }
        while self.bytes_beside_longest() > MOST_BYTES && self.make_room() {}
    }

    /// Drops the version that holds the least for its size. Returns false if only the newest is
    /// left.
    pub fn make_room(&mut self) -> bool {
        self.drop_least(1, |worth| worth.own as f64 / worth.length.max(1) as f64)
    }

    fn bytes_beside_longest(&self) -> usize {
        let lengths = self.earlier.iter().map(|it| it.work.text.len());
        lengths.clone().sum::<usize>() - lengths.max().unwrap_or(0)
    }

    /// Spares the newest few. Among equals the oldest goes.
    fn drop_least(&mut self, spared: usize, measure: fn(Worth) -> f64) -> bool {
        let texts: Vec<String> = self.earlier.iter().map(|it| written(&it.work)).collect();
        let mut seen = HashSet::new();
        let mut measures = Vec::new();
        for text in &texts {
            let own = text.lines().filter(|line| seen.insert(*line)).map(|line| line.len() + 1);
            measures.push(measure(Worth { own: own.sum(), length: text.len() }));
        }
        let least =
            (spared..texts.len()).rev().min_by(|&a, &b| measures[a].total_cmp(&measures[b]));
        least.map(|at| self.earlier.remove(at)).is_some()
    }
}

/// How a change was made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Typed,
    /// On the canvas, by a slider, or by Undo.
    Other,
}

/// The one stretch in which two texts differ, in bytes.
struct Difference {
    /// Of the old text.
    removed: Range<usize>,
    inserted: usize,
}

impl Difference {
    fn between(old: &str, new: &str) -> Self {
        let start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        let [old_rest, new_rest] = [old, new].map(|text| text.as_bytes()[start..].iter().rev());
        let end = old_rest.zip(new_rest).take_while(|(a, b)| a == b).count();
        Self { removed: start..old.len() - end, inserted: new.len() - end - start }
    }

    /// Whether Backspace or Delete could have made it.
    fn erases_one_character(&self, old: &str) -> bool {
        let bytes = &old.as_bytes()[self.removed.clone()];
        self.inserted == 0 && String::from_utf8_lossy(bytes).chars().count() == 1
    }
}

/// Where the user is in a row of keystrokes.
enum Keys {
    /// This stretch has just been typed.
    Typing(Range<usize>),
    /// What was just typed is being taken back, and may yet turn out to be more than a slip.
    Correcting { typed: Range<usize>, before: Box<Earlier> },
    /// The text from before the erasing is kept.
    Erasing,
}

/// Watches the saves of one net.
pub struct Watch {
    last: Earlier,
    keys: Keys,
    last_kept: f64,
}

impl Watch {
    pub fn new(opened: Earlier) -> Self {
        Self { last: opened, keys: Keys::Typing(0..0), last_kept: 0.0 }
    }

    /// The version to keep now that `next` is saved.
    pub fn follow(&mut self, next: Earlier, change: Change) -> Option<Earlier> {
        if next.work == self.last.work {
            return None;
        }
        let old = written(&self.last.work);
        let new = written(&next.work);
        let now = next.time;
        let last = std::mem::replace(&mut self.last, next);
        let endangered = match change {
            _ if old == new => None,
            Change::Typed => self.follow_key(&last, &old, &new),
            Change::Other => {
                self.keys = Keys::Typing(0..0);
                loses_much(&old, &new).then(|| last.clone())
            }
        };
        let kept = endangered.or((now - self.last_kept > BETWEEN_VERSIONS).then_some(last))?;
        self.last_kept = now;
        Some(kept).filter(|it| !it.work.text.trim().is_empty())
    }

    /// The version from before an overtyping or a row of erasures, the first time that it is one.
    fn follow_key(&mut self, last: &Earlier, old: &str, new: &str) -> Option<Earlier> {
        let difference = Difference::between(old, new);
        let Range { start, end } = difference.removed;
        let inserted = start..start + difference.inserted;
        let keys = std::mem::replace(&mut self.keys, Keys::Typing(inserted.clone()));
        if old.as_bytes()[start..end].trim_ascii().is_empty() && difference.inserted > 0 {
            if let Keys::Typing(typed) | Keys::Correcting { typed, .. } = keys
                && (typed.start..=typed.end).contains(&start)
            {
                self.keys = Keys::Typing(typed.start..inserted.end);
            }
            return None;
        }
        if !difference.erases_one_character(old) {
            return Some(last.clone());
        }
        self.keys = Keys::Erasing;
        let (typed, before) = match keys {
            Keys::Erasing => return None,
            Keys::Typing(typed) => (typed, Box::new(last.clone())),
            Keys::Correcting { typed, before } => (typed, before),
        };
        if !typed.contains(&start) || typed.end - start > LONGEST_SLIP {
            return Some(*before);
        }
        self.keys = Keys::Correcting { typed, before };
        None
    }
}

/// Whether a quarter of the statements is gone.
fn loses_much(old: &str, new: &str) -> bool {
    let lost: usize = lost_statements(old, new).into_iter().map(str::len).sum();
    lost >= LEAST_DRAWN_LOSS && 4 * lost > statements(old).map(str::len).sum()
}
