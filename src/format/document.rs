//! A net with everything else that its file held.

mod picture;
mod start;

use super::{Diagnostic, Format, Names, Parsed, Topic, petri};
use crate::net::{Adjustments, Count, Layout, Marking, PlaceId, Problem, System};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// `place` and the `complement` that was added for it always hold `tokens` together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Capacity {
    pub place: PlaceId,
    pub complement: PlaceId,
    pub tokens: Count,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub format: Format,
    pub system: System,
    /// The minimal markings of the target, if there is one.
    pub targets: Option<Vec<Marking>>,
    /// A target that the file hints at, in the .petri notation.
    pub suggested_target: Option<String>,
    /// For a target that a formula gave: whether covering it makes the formula hold.
    pub holds_if_covered: Option<bool>,
    pub capacities: Vec<Capacity>,
    pub layout: Layout,
    pub adjustments: Adjustments,
    pub notes: Vec<Diagnostic>,
}

impl Document {
    pub fn problem(&self) -> Option<Problem> {
        Some(Problem { system: self.system.clone(), targets: self.targets.clone()? })
    }

    /// Takes markings that are pairwise incomparable.
    pub fn set_targets(&mut self, targets: Vec<Marking>) {
        (self.targets, self.holds_if_covered) = (Some(targets), None);
        self.notes.retain(|note| note.topic != Topic::Target);
    }

    /// Replaces the target by one in the .petri notation. Errors point into `expression`.
    pub fn set_target(&mut self, expression: &str) -> Parsed<()> {
        let (targets, warnings) =
            petri::read_target_with_warnings(expression, &Names::new(&self.system.net))?;
        self.set_targets(targets);
        self.notes.extend(warnings);
        Ok(())
    }

    /// The places that `texts` name, each once: a text is one's very name, or else a sum. An error
    /// comes with the index of the text that it points into.
    pub fn read_places(&mut self, texts: &[&str]) -> Result<Vec<PlaceId>, (usize, Diagnostic)> {
        let (names, mut places) = (Names::new(&self.system.net), BTreeSet::new());
        for (index, text) in texts.iter().enumerate() {
            places.extend(petri::read_places(text, &names).map_err(|error| (index, error))?);
        }
        self.notes.retain(|note| note.topic != Topic::Target);
        self.notes.extend(names.warnings(Topic::Target));
        Ok(Vec::from_iter(places))
    }
}
