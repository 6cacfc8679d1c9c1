//! A net's invariants, siphons and traps.

use super::{Marking, Net, Options, named};
use crate::net::{PlaceId, System, TransitionId};
use crate::report::structure as report;
use crate::structure::{Enumeration, Structure, Weighting};
use std::collections::BTreeMap;
use std::fmt;

/// No list is longer than this.
const MOST_LISTED: usize = 2_000;

/// What the arcs alone say of a net. It displays as four lists.
#[derive(Clone, Debug)]
pub struct Invariants {
    system: System,
    structure: Structure,
    starts_in_interval: bool,
}

impl Net {
    /// Lists them within the time and memory of `options`. A list that is too long is cut.
    pub fn invariants(&self, options: &Options) -> Invariants {
        let system = self.document.system.clone();
        Invariants {
            structure: Structure::of(&system.net, MOST_LISTED, options.start().0),
            system,
            starts_in_interval: self.document.interval.is_some(),
        }
    }
}

impl Invariants {
    /// The weighted sums of places that no firing changes: those with no negative weight, of
    /// minimal support and in lowest terms.
    pub fn places(&self) -> Vec<Marking> {
        self.structure.places.items.iter().map(|sum| named(&self.system.net, sum)).collect()
    }

    /// Likewise, the counts of firings that together change no place.
    pub fn transitions(&self) -> Vec<BTreeMap<String, u64>> {
        let name = |id| self.system.net.transition(id).name.id.clone();
        let counts =
            |sum: &Weighting<TransitionId>| sum.iter().map(|&(id, n)| (name(id), n)).collect();
        self.structure.transitions.items.iter().map(counts).collect()
    }

    /// The minimal sets of places that stay empty once they are.
    pub fn siphons(&self) -> Vec<Vec<String>> {
        self.sets(&self.structure.siphons)
    }

    /// The minimal sets of places that keep a token once they have one.
    pub fn traps(&self) -> Vec<Vec<String>> {
        self.sets(&self.structure.traps)
    }

    fn sets(&self, sets: &Enumeration<Vec<PlaceId>>) -> Vec<Vec<String>> {
        let name = |place: &PlaceId| self.system.net.place(*place).id.clone();
        sets.items.iter().map(|set| set.iter().map(name).collect()).collect()
    }

    /// Whether no list is cut.
    pub fn is_complete(&self) -> bool {
        self.structure.is_complete()
    }

    /// A JSON object, as `petricover invariants --json` prints it.
    pub fn to_json(&self) -> String {
        report::json(&self.system.net, &self.structure).to_string()
    }
}

impl fmt::Display for Invariants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&report::text(&self.system, &self.structure))?;
        if self.starts_in_interval {
            f.write_str("The sums are those of the largest start that the intervals allow.\n")?;
        }
        Ok(())
    }
}
