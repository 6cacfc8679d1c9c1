//! A net with everything else that its file held.

mod family;
mod picture;
mod start;

pub use family::Unfolded;

use super::diagnostic::quoted;
use super::read::petri;
use super::{Diagnostic, Format, Names, Parsed, Span, Topic};
use crate::logic::{Claim, Fairness, StatedTarget};
use crate::net::{Adjustments, Layout, Marking, PlaceId, Problem, System};
use crate::structure::StatedLane;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub format: Format,
    pub system: System,
    /// A place that may start with any count in an interval. `system` gives it the largest, which
    /// stands for the others only where more tokens never hurt.
    pub interval: Option<String>,
    pub target: Option<StatedTarget>,
    /// A target that the file hints at, in the .petri notation.
    pub suggested_target: Option<String>,
    /// For a target that a formula gave: whether reaching it makes the formula hold.
    pub holds_if_reached: Option<bool>,
    pub claims: Vec<Claim>,
    /// One for each claim, if they were read from a .petri text.
    pub claim_lines: Vec<ClaimLine>,
    pub fairness: Fairness,
    pub unfolded: Option<Unfolded>,
    pub layout: Layout,
    pub adjustments: Adjustments,
    pub lanes: Vec<StatedLane>,
    pub notes: Vec<Diagnostic>,
}

/// How a claim stands in the text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClaimLine {
    /// As it was typed, with the values of parameters and indices filled in.
    pub formula: String,
    /// The whole statement. Those that one line of a loop makes have the same.
    pub span: Span,
}

impl Document {
    /// The minimal markings of the target, if it is given by them.
    pub fn markings(&self) -> Option<&[Marking]> {
        self.target.as_ref()?.markings()
    }

    pub fn problem(&self) -> Option<Problem> {
        Some(Problem { system: self.system.clone(), targets: self.markings()?.to_vec() })
    }

    /// With the target as minimal markings wherever it has some, and not too many.
    pub fn expanded(&self) -> Cow<'_, Self> {
        match self
            .target
            .as_ref()
            .filter(|target| target.markings().is_none())
            .map(StatedTarget::listed)
        {
            Some(target) if target.markings().is_some() => {
                let mut document = Self { target: Some(target), ..self.clone() };
                document.notes.iter_mut().for_each(|note| note.fit_promise(true));
                Cow::Owned(document)
            }
            _ => Cow::Borrowed(self),
        }
    }

    /// The system, for a question in which more tokens can hurt.
    pub fn exact_system(&self) -> Parsed<&System> {
        let Some(place) = &self.interval else { return Ok(&self.system) };
        let message = format!(
            "{} starts with any count in an interval, which only a coverability question allows",
            quoted(place)
        );
        Err(Diagnostic::unsupported(message).help("give it one count, or replace the start"))
    }

    /// Takes back what the notes promise of "safe", for a question that is not about coverability.
    pub fn ask_more_than_coverability(&mut self) -> Parsed<&System> {
        self.notes.iter_mut().for_each(|note| note.fit_promise(false));
        self.exact_system()
    }

    pub fn aim_at(&mut self, target: StatedTarget) -> Parsed<()> {
        let is_coverability = target.is_plainly_upward_closed();
        if !is_coverability {
            self.exact_system()?;
        }
        (self.target, self.holds_if_reached) = (Some(target), None);
        self.notes.retain(|note| note.topic != Topic::Target);
        self.notes.iter_mut().for_each(|note| note.fit_promise(is_coverability));
        Ok(())
    }

    /// Replaces the target by one in the .petri notation. Errors point into `expression`.
    pub fn set_target(&mut self, expression: &str) -> Parsed<()> {
        let names = Names::new(&self.system.net);
        let (target, warnings) = self.with_values(
            expression,
            petri::LineKind::Target,
            &names,
            petri::read_target_with_warnings,
        )?;
        self.aim_at(target)?;
        self.notes.extend(warnings);
        Ok(())
    }

    /// Reads a claim in the .petri notation. Errors point into `formula`.
    pub fn read_claim(&self, formula: &str) -> Parsed<Claim> {
        self.with_values(
            formula,
            petri::LineKind::Target,
            &Names::new(&self.system.net),
            petri::read_claim,
        )
    }

    /// The places that `texts` name, each once: a text is one's very name, or else a sum. An error
    /// comes with the index of the text that it points into.
    pub fn read_places(&mut self, texts: &[&str]) -> Result<Vec<PlaceId>, (usize, Diagnostic)> {
        let (names, mut places) = (Names::new(&self.system.net), BTreeSet::new());
        for (index, text) in texts.iter().enumerate() {
            places.extend(
                self.with_values(text, petri::LineKind::Counts, &names, petri::read_places)
                    .map_err(|error| (index, error))?,
            );
        }
        self.notes.retain(|note| note.topic != Topic::Target);
        self.notes.extend(names.warnings(Topic::Target));
        Ok(Vec::from_iter(places))
    }

    /// The target as it was asked, in the .petri notation, and not as the markings that it stands for.
    pub fn target_as_asked(&self) -> Option<String> {
        let (net, target) = (&self.system.net, self.target.as_ref()?);
        let derived = || petri::spell_any_target(net, target, |place| &net.place(place).id);
        Some(petri::spell_condition(net, target.condition(), &[]).unwrap_or_else(derived))
    }
}
