//! The classic properties of a net, which need no target.

use super::{Certificate, Error, Most, Net, Options, Witness};
use crate::analysis::{self, Argument, Facts, Firability, PlaceBound, Property};
use crate::engines::SharedSystem;
use crate::limits::Stop;
use crate::report::properties::{self as report, Account};
use std::collections::BTreeMap;
use std::fmt;

/// The questions about a net's [properties](Property), ready to be answered.
#[derive(Clone, Debug)]
pub struct Survey(SharedSystem);

/// What is known of each [`Property`]. It displays as a line for each, with its reason.
///
/// Where a place starts with "at least", a property must hold from every start; but a transition is
/// dead only if it fires from none.
#[derive(Clone, Debug)]
pub struct Properties(Facts);

impl Net {
    /// Asks about every [`Property`]. This may change the net's [remarks](Self::remarks), and it is
    /// an error for a place to start with any count in an interval.
    pub fn survey(&mut self) -> Result<Survey, Error> {
        let asked = self.document.ask_more_than_coverability();
        asked.map_err(|error| Error::in_text(&error, ""))?;
        Ok(Survey(self.shared().clone()))
    }
}

impl Survey {
    /// Answers what it can within the limits of `options`, which all the questions share.
    pub fn properties(&self, options: &Options) -> Properties {
        self.watch(options, |_| {})
    }

    /// The same, and shows `report` what is known at first and after each new answer.
    pub fn watch(&self, options: &Options, mut report: impl FnMut(Properties)) -> Properties {
        let (limits, cancel) = options.start();
        let mut reported = None;
        let mut tell = options.reporter();
        let facts =
            analysis::Survey::new(&self.0).with_termination(&self.0).watch(limits, |facts| {
                tell(&|| {
                    let open: Vec<_> = facts
                        .properties()
                        .filter(|&it| facts.is_open(it))
                        .map(report::title)
                        .collect();
                    let open = if open.is_empty() { "the lists".into() } else { open.join(", ") };
                    format!("{} markings · open: {open}", facts.markings_seen)
                });
                let open = facts.open_count();
                if reported.replace(open) != Some(open) {
                    report(Properties(facts.clone()));
                }
                cancel.check()
            });
        Properties(facts)
    }
}

impl Properties {
    /// Whether it holds, if that is known. Soundness is asked of a workflow net alone.
    pub fn answer(&self, property: Property) -> Option<bool> {
        self.0.answer(property)
    }

    /// Why it holds, fails or is unknown. Nothing if it is not asked of this net.
    pub fn reason(&self, property: Property) -> Option<String> {
        let is_asked = self.0.properties().any(|asked| asked == property);
        is_asked.then(|| Account::of(&self.0, property).text)
    }

    /// The run that its reason speaks of.
    pub fn witness(&self, property: Property) -> Option<Witness> {
        Account::of(&self.0, property).run.map(|run| Witness::new(&self.0.system.net, &run))
    }

    /// Whether each property that is asked has its answer, but perhaps [`Property::Terminates`].
    pub fn is_complete(&self) -> bool {
        self.0.properties().all(|it| it == Property::Terminates || !self.0.is_open(it))
    }

    /// The bound of each place.
    pub fn bounds(&self) -> BTreeMap<String, Most> {
        let most = |bound: &PlaceBound| match *bound {
            PlaceBound::Exactly(most) => Most::Exactly(most.into()),
            PlaceBound::Unbounded => Most::Unbounded,
            PlaceBound::AtLeast(least) => Most::Unknown {
                at_least: least.into(),
                stop: self.0.stop.clone().unwrap_or(Stop::Timeout),
            },
        };
        let names = self.0.system.net.places().iter().map(|name| name.id.clone());
        names.zip(self.0.bounds.iter().map(most)).collect()
    }

    /// The transitions that are known never to fire.
    pub fn dead_transitions(&self) -> Vec<String> {
        let name = |id| self.0.system.net.transition(id).name.id.clone();
        self.0.with_fate(Firability::Dead).into_iter().map(name).collect()
    }

    /// The proof that the net is unbounded, for [`Net::verify`].
    pub fn certificate(&self) -> Option<Certificate> {
        let Argument::Grows(growth) = &self.0.finding(Property::Bounded)?.reason else {
            return None;
        };
        Some(Certificate::of_pump(&self.0.system.net, &growth.pump))
    }

    /// A report that is to be the last, with `stop` as the cause of what it leaves open.
    pub fn ended_by(mut self, stop: Stop) -> Self {
        self.0.note_stop(stop);
        self
    }

    /// A JSON object, as `petricover properties --json` prints it.
    pub fn to_json(&self) -> String {
        report::json(&self.0).to_string()
    }
}

impl fmt::Display for Properties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&report::text(&self.0))
    }
}
