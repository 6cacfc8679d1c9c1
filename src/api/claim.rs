//! Claims about what must happen in the end, in CTL or LTL.

use super::{Certificate, Error, Net, Options, Witness};
use crate::certificate::{self, json};
use crate::limits::{Resumable, SLICE, Stop};
use crate::logic;
use crate::report::claims::ClaimReport;
use crate::temporal::{self, Advice, Basis, ClaimSearch, Methods};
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
pub struct ClaimAnswer(ClaimReport);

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
        let ClaimAnswer(mut report) = self.decide(options);
        // A step that overran the time limit would cost the caller an answer that is already known.
        let limits = limits.time_left().map_or(limits, |left| limits.within(left / 2));
        report.ending = report.ending.map(|decision| decision.with_lasso(&self.question, limits));
        if let Ok(decision) = &report.ending {
            report.advice = Advice::on(&self.question, decision, limits);
        }
        ClaimAnswer(report)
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
        ClaimAnswer(ClaimReport {
            question: self.question.clone(),
            ending,
            advice: Advice::default(),
        })
    }

    /// The answer "unknown", for a search that had to be left behind.
    pub fn ended_by(&self, stop: Stop) -> ClaimAnswer {
        ClaimAnswer(ClaimReport {
            question: self.question.clone(),
            ending: Err(stop),
            advice: Advice::default(),
        })
    }
}

impl ClaimAnswer {
    /// Nothing if that is unknown.
    pub fn holds(&self) -> Option<bool> {
        self.0.holds()
    }

    /// What the answer rests on, or why there is none.
    pub fn reason(&self) -> String {
        self.0.reason()
    }

    /// Why it is unknown.
    pub fn stop(&self) -> Option<&Stop> {
        self.0.ending.as_ref().err()
    }

    /// The run that shows the answer, up to its [loop](Self::cycle).
    pub fn witness(&self) -> Option<Witness> {
        let net = &self.0.question.system().net;
        match &self.0.ending.as_ref().ok()?.basis {
            Basis::Lasso(lasso) => Some(Witness::new(net, &lasso.stem())),
            Basis::Proof(proof) => match &proof.certificate {
                certificate::Certificate::Unsafe(run) => Some(Witness::new(net, run)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The transitions that the run then repeats for ever. The list is empty where it ends dead,
    /// and there is none where it does not matter how the run goes on.
    pub fn cycle(&self) -> Option<Vec<String>> {
        let (net, lasso) = (&self.0.question.system().net, self.0.ending.as_ref().ok()?.lasso()?);
        Some(lasso.cycle.as_ref()?.iter().map(|&id| net.transition(id).name.id.clone()).collect())
    }

    /// A line of fairness, such as `fair: leave`, with which a claim that fails would hold.
    pub fn would_hold_with(&self) -> Option<String> {
        self.0.remedy_line()
    }

    /// Says so if the claim holds for an empty reason.
    pub fn warning(&self) -> Option<String> {
        self.0.warning()
    }

    /// The proof, if the answer has one, for [`Claim::verify`].
    pub fn certificate(&self) -> Option<Certificate> {
        Some(Certificate::from_json(json::to_text(
            &self.0.question.system().net,
            &self.0.certificate()?,
        )))
    }

    /// A JSON object, as `petricover check --json` prints one for each claim.
    pub fn to_json(&self) -> String {
        self.0.json().to_string()
    }
}

impl fmt::Display for ClaimAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}. {}", self.0.word(), self.0.reason())
    }
}
