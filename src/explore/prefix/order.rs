//! The orders of local configurations, which say what is added next and what is a cut-off.
//!
//! A prefix is complete if its order is *adequate*: where two configurations have one marking, the
//! smaller stays smaller when both go on in the same way. Size is adequate in any net, and so is
//! size followed by the Parikh vector, since both just add up. The Foata normal form settles all
//! remaining ties, but is adequate only in a 1-safe net.

use super::{Candidate, ConditionId, Configuration, EventId, Prefix};
use crate::net::TransitionId;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Which of two events with the same marking counts as earlier, so that the other is a cut-off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
        let foata = foata(prefix, &Configuration::before(prefix, &candidate.takes), candidate);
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

/// The Foata normal form of a candidate's local configuration. `past` is all that is before it.
pub(super) fn foata(prefix: &Prefix, past: &Configuration, candidate: &Candidate) -> Vec<Level> {
    let mut events = past.events().to_vec();
    events.sort_unstable();
    let mut depths = FxHashMap::<EventId, usize>::default();
    let mut levels: Vec<Vec<TransitionId>> = Vec::new();
    let mut file = |transition, inputs: &[ConditionId], depths: &FxHashMap<EventId, usize>| {
        let causes = inputs.iter().filter_map(|&input| prefix.condition(input).giver);
        let depth = causes.map(|cause| depths[&cause] + 1).max().unwrap_or(0);
        if depth == levels.len() {
            levels.push(Vec::new());
        }
        levels[depth].push(transition);
        depth
    };
    for event in events {
        let depth = file(prefix.event(event).transition, prefix.takes(event), &depths);
        depths.insert(event, depth);
    }
    file(candidate.transition, &candidate.takes, &depths);
    let level = |mut transitions: Vec<TransitionId>| {
        transitions.sort_unstable();
        Level { size: transitions.len(), transitions }
    };
    levels.into_iter().map(level).collect()
}
