//! A net with its initial markings.

use super::{Count, Entry, Marking, Name, Net, PlaceId, Transition};
use serde::{Deserialize, Serialize};

/// What one place starts with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Initial {
    pub tokens: Count,
    /// The place may start with any number from `tokens` up.
    pub at_least: bool,
}

impl Initial {
    pub fn allows(self, count: Count) -> bool {
        self.at_least || count <= self.tokens
    }

    pub fn is_marked(self) -> bool {
        self.allows(1)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct System {
    pub net: Net,
    /// One entry for each place.
    pub initial: Vec<Initial>,
}

impl System {
    pub fn start(&self, place: PlaceId) -> Initial {
        self.initial[place.index()]
    }

    /// Whether no place starts with "at least".
    pub fn has_one_start(&self) -> bool {
        self.initial.iter().all(|start| !start.at_least)
    }

    /// Whether some initial marking covers `marking`.
    pub fn starts_above(&self, marking: &[Entry]) -> bool {
        marking.iter().all(|&(place, count)| self.start(place).allows(count))
    }

    pub fn least_start(&self) -> Marking {
        Marking::join(self.net.place_ids().map(|p| (p, self.start(p).tokens)).collect())
    }

    /// The same net, with one start.
    pub fn started_at(&self, tokens: impl Fn(PlaceId) -> Count) -> Self {
        let start = |place| Initial { tokens: tokens(place), at_least: false };
        Self { net: self.net.clone(), initial: self.net.place_ids().map(start).collect() }
    }

    /// The system in which a transition, appended and named by `name`, feeds each "at least" place in
    /// place of its open-ended start. With special arcs, these must fire first to mean the same.
    pub fn supplied(&self, mut name: impl FnMut(PlaceId) -> String) -> Self {
        if self.has_one_start() {
            return self.clone();
        }
        let supplies =
            self.net.place_ids().filter(|&place| self.start(place).at_least).map(|place| {
                let token = Marking::from_sorted(&[(place, 1)]);
                Transition::new(Name::new(name(place)), Marking::default(), token)
            });
        let initial = self.initial.iter().map(|&start| Initial { at_least: false, ..start });
        Self { net: self.net.with_supplies(supplies), initial: initial.collect() }
    }
}
