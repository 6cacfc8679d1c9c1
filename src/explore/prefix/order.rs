//! The orders of local configurations, which say what is added next and what is a cut-off.
//!
//! A prefix is complete if its order is *adequate*: where two configurations have one marking, the
//! smaller stays smaller when both go on in the same way. Size is adequate in any net, and so is
//! size followed by the Parikh vector, since both just add up. The Foata normal form settles all
//! remaining ties, but is adequate only in a 1-safe net.

use super::past::Past;
use super::{Candidate, Prefix};
use crate::net::TransitionId;
use serde::{Deserialize, Serialize};

/// Which of two events with the same marking counts as earlier, so that the other is a cut-off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Order {
    /// Esparza, Römer and Vogler's: the one with fewer events before it, then by the transitions of
    /// those, and in a 1-safe net last by their Foata normal form, which leaves no tie.
    #[default]
    Erv,
    /// McMillan's: the one with fewer events before it. A tie makes no cut-off.
    McMillan,
}

/// What tells two local configurations apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Criterion {
    Size,
    Parikh,
    Foata,
}

impl Order {
    /// The last criterion that it may use.
    pub(super) fn finest(self, is_safe: bool) -> Criterion {
        match self {
            Self::McMillan => Criterion::Size,
            Self::Erv if is_safe => Criterion::Foata,
            Self::Erv => Criterion::Parikh,
        }
    }
}

/// The events of a configuration that can fire together, once all earlier levels have. Levels
/// compare by their size first: as mere words, `a` < `a b` would turn into `a c` > `a b c`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    size: usize,
    /// In the file's order.
    pub transitions: Vec<TransitionId>,
}

/// A local configuration as the orders see it, spelled out for explanations. The search itself
/// works out only as much of this as it needs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub size: usize,
    /// The transitions of its events, in the file's order: its Parikh vector as a word.
    pub word: Vec<TransitionId>,
    pub foata: Vec<Level>,
}

impl Rank {
    pub fn of(prefix: &Prefix, candidate: &Candidate) -> Self {
        let level = |events: &[Placed]| Level {
            size: events.len(),
            transitions: events.iter().map(|event| event.transition).collect(),
        };
        let Foata(events) = Foata::of(prefix, candidate, &mut Past::default());
        let foata: Vec<Level> = events.chunk_by(|a, b| a.depth == b.depth).map(level).collect();
        let mut word: Vec<_> = foata.iter().flat_map(|level| &level.transitions).copied().collect();
        word.sort_unstable();
        Self { size: word.len(), word, foata }
    }

    /// The first criterion, up to `finest`, by which the two differ.
    pub fn differs_by(&self, other: &Self, finest: Criterion) -> Option<Criterion> {
        let differences = [
            (Criterion::Size, self.size != other.size),
            (Criterion::Parikh, self.word != other.word),
            (Criterion::Foata, self.foata != other.foata),
        ];
        let first = differences.into_iter().find_map(|(by, differs)| differs.then_some(by));
        first.filter(|&criterion| criterion <= finest)
    }
}

/// An event in a Foata normal form. The fields are in the order in which they are compared.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Placed {
    depth: u32,
    level_size: u32,
    transition: TransitionId,
}

/// A Foata normal form in one list, level after level. It compares as its [`Level`]s do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Foata(Vec<Placed>);

impl Foata {
    /// Of a candidate's local configuration. `past` is scratch space.
    pub fn of(prefix: &Prefix, candidate: &Candidate, past: &mut Past) -> Self {
        past.become_past_of(prefix, prefix.causes_of(candidate));
        let place = |depth, transition| Placed { depth, level_size: 0, transition };
        let before = past.events().iter().rev().map(|&event| prefix.event(event));
        let before = before.map(|event| place(event.depth, event.transition));
        let last = place(prefix.depth_of(candidate), candidate.transition);
        let mut events: Vec<Placed> = before.chain([last]).collect();
        events.sort_unstable_by_key(|event| (event.depth, event.transition));
        for level in events.chunk_by_mut(|a, b| a.depth == b.depth) {
            let size = level.len() as u32;
            level.iter_mut().for_each(|event| event.level_size = size);
        }
        Self(events)
    }
}
