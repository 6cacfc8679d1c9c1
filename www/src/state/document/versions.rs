//! Which earlier versions of a saved net are worth keeping.

use petricover::internal::link::Shared;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const FORMAT: u32 = 1;
/// In milliseconds. While one works on a net, a version is kept this often.
const BETWEEN_VERSIONS: f64 = 5.0 * 60_000.0;
const MOST_VERSIONS: usize = 20;
/// Of text, for one net. Browsers give a site about five million characters.
const MOST_BYTES: usize = 400_000;
/// So many of the newest stay, however short they are.
const ALWAYS_KEPT: usize = 5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Earlier {
    /// When it was saved, in milliseconds since 1970.
    pub time: f64,
    pub work: Shared,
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

impl Versions {
    pub fn parse(stored: &str) -> Option<Self> {
        serde_json::from_slice::<Self>(stored.as_bytes()).ok().filter(|it| it.version == FORMAT)
    }

    /// The shortest make way, since what was typed over a net is shorter than the net.
    pub fn add(&mut self, version: Earlier) {
        self.earlier.retain(|it| it.work != version.work);
        self.earlier.insert(self.earlier.partition_point(|it| it.time > version.time), version);
        loop {
            let lengths = self.earlier.iter().map(|it| it.work.text.len()).enumerate();
            let (count, bytes) = (lengths.len(), lengths.clone().map(|it| it.1).sum::<usize>());
            let spared = if count > MOST_VERSIONS { ALWAYS_KEPT } else { 0 };
            match lengths.skip(spared).rev().min_by_key(|it| it.1) {
                Some((at, _)) if count > MOST_VERSIONS || (count > 1 && bytes > MOST_BYTES) => {
                    self.earlier.remove(at)
                }
                _ => return,
            };
        }
    }
}

/// Watches the saves of one net.
pub struct Watch {
    last: Earlier,
    /// The longest since a version was last kept. Holding Backspace loses little at each save.
    longest: Earlier,
    last_kept: f64,
}

impl Watch {
    pub fn new(opened: Earlier) -> Self {
        Self { last: opened.clone(), longest: opened, last_kept: 0.0 }
    }

    /// The versions to keep now that `next` is saved.
    pub fn follow(&mut self, next: Earlier) -> Vec<Earlier> {
        let last = std::mem::replace(&mut self.last, next.clone());
        let (mut kept, text) = (Vec::new(), &next.work.text);
        if loses_much(&self.longest.work.text, text) {
            kept.push(self.longest.clone());
        }
        if loses_much(&last.work.text, text) || next.time - self.last_kept > BETWEEN_VERSIONS {
            kept.push(last);
        }
        if !kept.is_empty() {
            self.last_kept = next.time;
        }
        if !kept.is_empty() || text.len() >= self.longest.work.text.len() {
            self.longest = next;
        }
        kept.retain(|it| !it.work.text.trim().is_empty());
        kept
    }
}

/// Whether a quarter of `old` is neither at an end of `new` nor among its lines.
fn loses_much(old: &str, new: &str) -> bool {
    let start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let end = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    let is_much = |lost: usize| 4 * lost > old.len();
    is_much(old.len().saturating_sub(start + end)) && {
        let lines: BTreeSet<&str> = new.lines().collect();
        is_much(old.lines().filter(|line| !lines.contains(line)).map(str::len).sum())
    }
}
