//! Claims about what must happen in the end, in CTL or LTL.

use super::{Certificate, Chart, Error, Net, Options, Witness};
use crate::certificate::json;
use crate::limits::{Resumable, SLICE, Stop};
use crate::logic;
use crate::report::claims::ClaimReport;
use crate::temporal::{self, ClaimSearch, Decision, Methods};
use std::fmt;
use std::sync::Arc;

/// A formula of CTL or LTL about the fair runs of a net.
///
/// ```
/// use petricover::{Net, Options};
///
/// let mut net = Net::parse("work: busy -> busy\nstop: busy -> done\ninit: busy")?;
/// let answer = net.claim("eventually done")?.check(&Options::default());
/// assert_eq!(answer.holds(), Some(false));
/// assert_eq!(answer.cycle(), Some(vec!["work".to_owned()]));
/// assert_eq!(answer.would_hold_with().as_deref(), Some("fair: stop"));
/// # Ok::<(), petricover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claim {
    pub(super) net: Arc<Net>,
    pub(super) question: temporal::Question,
}

/// Whether a [`Claim`] holds, and why. It displays as "holds", "fails" or "unknown", and the reason.
#[derive(Clone, Debug)]
pub struct ClaimAnswer {
    report: ClaimReport,
    net: Arc<Net>,
}

impl Net {
    /// Whether its file makes a claim.
    pub fn has_claims(&self) -> bool {
        !self.document.claims.is_empty()
    }

    /// The claims of its file. As with [`Self::survey`], this may change the net's remarks.
    pub fn claims(&mut self) -> Result<Vec<Claim>, Error> {
        self.pose(self.document.claims.clone())
    }

    /// The file's claim of this name, or else a formula such as `"wait leads to crit"`. The file's
    /// fairness applies to either.
    pub fn claim(&mut self, text: &str) -> Result<Claim, Error> {
        let named = self.document.claims.iter().find(|claim| claim.name == text).cloned();
        let claim = named.map_or_else(|| self.document.read_claim(text), Ok);
        let claim = claim.map_err(|error| Error::in_text(&error, text).in_part("claim"))?;
        Ok(self.pose(vec![claim])?.remove(0))
    }

    pub(super) fn pose(&mut self, claims: Vec<logic::Claim>) -> Result<Vec<Claim>, Error> {
        if !claims.is_empty() {
            let asked = self.document.ask_more_than_coverability();
            asked.map_err(|error| Error::in_text(&error, ""))?;
        }
        let (net, fairness) = (Arc::new(self.clone()), Arc::new(self.document.fairness.clone()));
        let posed = |claim| {
            let (shared, fairness) = (self.shared().clone(), Arc::clone(&fairness));
            Claim {
                net: Arc::clone(&net),
                question: temporal::Question { shared, claim: Arc::new(claim), fairness },
            }
        };
        Ok(claims.into_iter().map(posed).collect())
    }
}

impl Claim {
    /// The name that the file gives it, or else its text.
    pub fn name(&self) -> &str {
        &self.question.claim.name
    }

    /// Decides it, and then spends up to a second or so on what explains the answer: a short run,
    /// the fairness that would help, or an empty reason.
    pub fn check(&self, options: &Options) -> ClaimAnswer {
        let (limits, _) = options.start();
        let ClaimAnswer { report, net } = self.decide(options);
        // A step that overran the time limit would cost the caller an answer that is already known.
        let limits = limits.time_left().map_or(limits, |left| limits.within(left / 2));
        ClaimAnswer { report: report.explained(limits), net }
    }

    /// Only decides it, within the limits of `options`.
    pub fn decide(&self, options: &Options) -> ClaimAnswer {
        let (limits, cancel) = options.start();
        let ending = ClaimSearch::new(&self.question, Methods::All).and_then(|mut search| {
            loop {
                cancel.check()?;
                if let Some(decision) = search.advance(SLICE, limits)? {
                    return Ok(decision);
                }
            }
        });
        self.answer(ending)
    }

    /// The answer "unknown", for a search that had to be left behind.
    pub fn ended_by(&self, stop: Stop) -> ClaimAnswer {
        self.answer(Err(stop))
    }

    fn answer(&self, ending: Result<Decision, Stop>) -> ClaimAnswer {
        let report = ClaimReport::new(self.question.clone(), ending);
        ClaimAnswer { report, net: Arc::clone(&self.net) }
    }
}

impl ClaimAnswer {
    /// Nothing if that is unknown.
    pub fn holds(&self) -> Option<bool> {
        self.report.holds()
    }

    /// What the answer rests on, or why there is none.
    pub fn reason(&self) -> String {
        self.report.reason()
    }

    /// Why it is unknown.
    pub fn stop(&self) -> Option<&Stop> {
        self.report.ending.as_ref().err()
    }

    /// The run that shows the answer, up to its [loop](Self::cycle).
    pub fn witness(&self) -> Option<Witness> {
        let net = &self.report.question.system().net;
        match self.report.lasso() {
            Some(lasso) => Some(Witness::new(net, &lasso.stem())),
            None => Some(Witness::new(net, self.report.witness()?)),
        }
    }

    /// That run as a chart, or as a table of its markings, with its loop.
    pub fn chart(&self) -> Option<Chart> {
        let processes = self.net.document.processes();
        let chart = self.report.chart(&processes)?;
        Some(Chart { shared: self.report.question.shared.clone(), processes, chart })
    }

    /// The transitions that the run then repeats for ever. The list is empty where it ends dead,
    /// and there is none where it does not matter how the run goes on.
    pub fn cycle(&self) -> Option<Vec<String>> {
        let (net, lasso) = (&self.report.question.system().net, self.report.lasso()?);
        Some(lasso.cycle.as_ref()?.iter().map(|&id| net.transition(id).name.id.clone()).collect())
    }

    /// A line of fairness, such as `fair: leave`, with which a claim that fails would hold.
    pub fn would_hold_with(&self) -> Option<String> {
        self.report.remedy_line()
    }

    /// Says so if the claim holds for an empty reason.
    pub fn warning(&self) -> Option<String> {
        self.report.warning()
    }

    /// The proof, if the answer has one, for [`Claim::verify`].
    pub fn certificate(&self) -> Option<Certificate> {
        Some(Certificate::from_json(json::to_text(
            &self.report.question.system().net,
            &self.report.certificate()?,
        )))
    }

    /// A JSON object, as `petricover check --json` prints one for each claim.
    pub fn to_json(&self) -> String {
        self.report.json().to_string()
    }
}

impl fmt::Display for ClaimAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}. {}", self.report.word(), self.report.reason())
    }
}
