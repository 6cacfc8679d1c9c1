//! The end of a search, and its proof.

use super::posed::Posed;
use super::{Chart, Marking, named};
use crate::certificate::{self, json};
use crate::limits::Stop;
use crate::net;
use crate::report::{self, chart, words};
use crate::search::{Engine, Finding, Outcome, Verdict, put_in_file_order};
use std::sync::Arc;
use std::{fmt, io};

/// The end of a search. It displays as one sentence, with the firing sequence if there is one.
/// A precision, as in `{:.8}`, is the most firings that the sentence names.
#[derive(Clone, Debug)]
pub struct Answer {
    posed: Arc<Posed>,
    outcome: Arc<Outcome>,
}

/// A run that ends in the target.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The whole initial marking, with the counts chosen for "at least" places.
    pub initial: Marking,
    /// What fires, in order.
    pub steps: Vec<Firing>,
}

/// A step of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Firing {
    /// The transition with this name fires.
    Once(String),
    /// These steps are taken so many times over.
    Repeat(u64, Vec<Firing>),
}

impl Witness {
    pub(super) fn new(net: &net::Net, witness: &certificate::Witness) -> Self {
        Self { initial: named(net, &witness.initial), steps: firings(net, &witness.steps) }
    }
}

fn firings(net: &net::Net, steps: &[certificate::Firing]) -> Vec<Firing> {
    let firing = |step: &certificate::Firing| match step {
        certificate::Firing::Once(id) => Firing::Once(net.transition(*id).name.id.clone()),
        certificate::Firing::Repeat(times, body) => Firing::Repeat(*times, firings(net, body)),
    };
    steps.iter().map(firing).collect()
}

/// An answer in its inner form.
pub fn outcome_of(answer: &Answer) -> &Outcome {
    &answer.outcome
}

impl Answer {
    pub(super) fn new(posed: Arc<Posed>, mut outcome: Outcome) -> Self {
        if let Finding::Proved(certificate::Certificate::Unsafe(run)) = &mut outcome.finding {
            put_in_file_order(posed.system(), run);
        }
        Self { posed, outcome: Arc::new(outcome) }
    }

    /// Safe or unsafe only if the proof passed its check, or an SMT solver was asked to prune.
    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict()
    }

    /// Whether the formula holds, if the target came from one and the verdict is known.
    pub fn holds(&self) -> Option<bool> {
        let if_reached =
            self.posed.holds_if_reached.filter(|_| self.verdict() != Verdict::Unknown)?;
        Some((self.verdict() == Verdict::Unsafe) == if_reached)
    }

    /// The run that shows "unsafe".
    pub fn witness(&self) -> Option<Witness> {
        self.outcome.witness().map(|witness| Witness::new(&self.posed.system().net, witness))
    }

    /// That run as a chart, or as a table of its markings.
    pub fn chart(&self) -> Option<Chart> {
        let (run, posed) = (self.outcome.witness()?, &self.posed);
        let (processes, target) = (posed.processes(), posed.target.expanded());
        let chart = chart::Chart::new(&posed.system().net, &processes, run, Some(&*target));
        Some(Chart { shared: posed.shared.clone(), processes, chart })
    }

    /// What found the verdict, unless it is unknown.
    pub fn engine(&self) -> Option<Engine> {
        self.outcome.engine()
    }

    /// Why the verdict is unknown.
    pub fn stop(&self) -> Option<&Stop> {
        if let Finding::Stopped(stop) = &self.outcome.finding { Some(stop) } else { None }
    }

    /// A sentence on what found the verdict and what it rests on, unless it is unknown.
    pub fn provenance(&self) -> Option<String> {
        words::provenance(&self.outcome)
    }

    /// The proof, unless the verdict is unknown or rests on an SMT solver's word.
    pub fn certificate(&self) -> Option<Certificate> {
        let proof = self.outcome.certificate()?;
        Some(Certificate(json::to_text(&self.posed.system().net, proof)))
    }

    /// Whether there is a certificate.
    pub fn is_certified(&self) -> bool {
        self.outcome.certificate().is_some()
    }

    /// Writes the certificate without holding its text, which can be very large. It is an error
    /// to have none.
    pub fn write_certificate(&self, out: impl io::Write) -> io::Result<()> {
        let proof =
            self.outcome.certificate().ok_or_else(|| io::Error::other("there is no proof"))?;
        json::write_to(&self.posed.system().net, proof, out)
    }

    /// A JSON object, as `petricover check --json` prints it.
    pub fn to_json(&self) -> String {
        let mut result = report::json::outcome(self.posed.system(), &self.outcome);
        if let Some(holds) = self.holds() {
            result["holds"] = holds.into();
        }
        result.to_string()
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&words::verdict(
            self.posed.system(),
            &self.posed.target,
            &self.outcome,
            f.precision().unwrap_or(usize::MAX),
        ))
    }
}

/// A proof of a verdict, as versioned JSON. [`Problem::verify`](super::Problem::verify) checks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate(String);

impl Certificate {
    /// Takes stored text. Nothing is checked until it is verified.
    pub fn from_json(json: impl Into<String>) -> Self {
        Self(json.into())
    }

    /// The text to store, as `petricover check --certificate` writes it.
    pub fn to_json(&self) -> String {
        self.0.clone()
    }

    pub(super) fn of_pump(net: &net::Net, pump: &certificate::Pump) -> Self {
        Self(json::to_text(net, &certificate::Certificate::Unbounded(pump.clone())))
    }

    pub(super) fn text(&self) -> &str {
        &self.0
    }
}
