//! A problem with everything else that its file held.

mod start;

use super::{Diagnostic, Names, Parsed, Topic, petri};
use crate::net::{Count, Marking, Name, Net, PlaceId, Problem, TransitionId};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    #[default]
    Petri,
    Spec,
    Pnml,
    Tina,
    Lola,
    Tts,
    Ndr,
    Apt,
}

impl Format {
    pub fn title(self) -> &'static str {
        match self {
            Self::Petri => ".petri",
            Self::Spec => "MIST .spec",
            Self::Pnml => "PNML",
            Self::Tina => "TINA .net",
            Self::Lola => "LoLA",
            Self::Tts => "BFC .tts",
            Self::Ndr => "TINA .ndr",
            Self::Apt => "APT",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

impl Node {
    /// Places first.
    pub fn all(net: &Net) -> impl Iterator<Item = Self> + use<> {
        net.place_ids().map(Self::Place).chain(net.transition_ids().map(Self::Transition))
    }

    pub fn name(self, net: &Net) -> &Name {
        match self {
            Self::Place(place) => net.place(place),
            Self::Transition(transition) => &net.transition(transition).name,
        }
    }
}

/// Pixels to the right, and down.
pub type Point = [i32; 2];

pub type Layout = BTreeMap<Node, Point>;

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
    pub problem: Problem,
    /// Without one, the problem's empty list of targets means nothing.
    pub has_target: bool,
    /// A target that the file hints at, in the .petri notation.
    pub suggested_target: Option<String>,
    /// For a target that a formula gave: whether covering it makes the formula hold.
    pub holds_if_covered: Option<bool>,
    pub capacities: Vec<Capacity>,
    pub layout: Layout,
    pub notes: Vec<Diagnostic>,
}

impl Document {
    /// Takes markings that are pairwise incomparable.
    pub fn set_targets(&mut self, targets: Vec<Marking>) {
        self.problem.targets = targets;
        (self.has_target, self.holds_if_covered) = (true, None);
        self.notes.retain(|note| note.topic != Topic::Target);
    }

    /// Replaces the target by one in the .petri notation. Errors point into `expression`.
    pub fn set_target(&mut self, expression: &str) -> Parsed<()> {
        let (targets, warnings) =
            petri::read_target_with_warnings(expression, &Names::new(&self.problem.net))?;
        self.set_targets(targets);
        self.notes.extend(warnings);
        Ok(())
    }

    /// The places that `text` names: one by its very name, or else a sum. Errors point into `text`.
    pub fn read_places(&mut self, text: &str) -> Parsed<Vec<PlaceId>> {
        let names = Names::new(&self.problem.net);
        let places = petri::read_places(text, &names)?;
        for warning in names.warnings(Topic::Target) {
            if !self.notes.contains(&warning) {
                self.notes.push(warning);
            }
        }
        Ok(places)
    }
}
