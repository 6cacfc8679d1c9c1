//! The claims that `check` answers, each within limits of its own.

use crate::arguments::Budget;
use crate::diagnostics::{self, Failure};
use crate::proof_file;
use crate::reply::PrintedAnswer;
use crate::status::UNKNOWN;
use crate::supervisor::supervise;
use crate::watchdog::{Allowance, Unknown};
use petricover::{Chart, Claim, ClaimAnswer, Options, Stop};
use std::io::Write;
use std::path::Path;

pub const FAILS: u8 = 1;

/// [`Claim::check`] or [`Claim::decide`].
pub type Ask = fn(&Claim, &Options) -> ClaimAnswer;

pub fn ask(claim: &Claim, ask: Ask, limits: Allowance) -> ClaimAnswer {
    let own = claim.clone();
    let answer =
        supervise(limits, move |reporter| reporter.done(ask(&own, &reporter.options(limits))));
    let answer = answer.unwrap_or_else(|stop| claim.ended_by(stop));
    if let Some(bug @ Stop::Internal(_)) = answer.stop() {
        diagnostics::diagnose(&format!("error: {bug}"));
    }
    if let Some(warning) = answer.warning() {
        diagnostics::diagnose(&format!("warning: {}: {warning}", title(claim)));
    }
    answer
}

fn title(claim: &Claim) -> String {
    format!("Claim {}", claim.name().replace(char::is_control, " "))
}

fn status(answer: &ClaimAnswer) -> u8 {
    answer.holds().map_or(UNKNOWN, |holds| if holds { 0 } else { FAILS })
}

/// As one of a file of queries.
pub fn printed(answer: &ClaimAnswer) -> PrintedAnswer {
    let truth = answer.holds().map(|holds| if holds { "TRUE" } else { "FALSE" });
    PrintedAnswer {
        json: answer.to_json(),
        sentence: format!("{}. {}", truth.unwrap_or("Unknown"), answer.reason()),
        contest: truth.map(|truth| format!("{truth} TECHNIQUES EXPLICIT DECISION_DIAGRAMS")),
        status: status(answer),
    }
}

pub struct Answers(Vec<(Claim, ClaimAnswer)>);

impl Answers {
    pub fn to(claims: Vec<Claim>, budget: &Budget) -> Self {
        let answered = |claim| {
            let answer = ask(&claim, Claim::check, budget.start());
            (claim, answer)
        };
        Self(claims.into_iter().map(answered).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_refutation(&self) -> bool {
        self.refutation().is_some()
    }

    fn refutation(&self) -> Option<&(Claim, ClaimAnswer)> {
        self.0
            .iter()
            .find(|(_, answer)| answer.holds() == Some(false) && answer.witness().is_some())
    }

    /// Says them aside, where a picture is what is printed.
    pub fn note(&self) {
        self.added_to(String::new(), false).lines().for_each(diagnostics::note);
    }

    /// The run of the first claim that one refutes, or else of the first that has one.
    pub fn chart(&self) -> Option<Chart> {
        let mut candidates = self.refutation().into_iter().chain(&self.0);
        let chosen = candidates.find_map(|(claim, answer)| Some((claim, answer.chart()?)));
        diagnostics::note(&match &chosen {
            Some((claim, _)) => format!("{}: the run is about this", title(claim)),
            None => "there is no run to draw".into(),
        });
        chosen.map(|(_, chart)| chart)
    }

    /// Together with the status of the target: a failure counts before an unknown.
    pub fn status(&self, of_target: u8) -> u8 {
        let all: Vec<u8> =
            self.0.iter().map(|(_, answer)| status(answer)).chain([of_target]).collect();
        [FAILS, UNKNOWN].into_iter().find(|status| all.contains(status)).unwrap_or(0)
    }

    /// Adds them to what is printed of the target: its lines, or its JSON object.
    pub fn added_to(&self, report: String, as_json: bool) -> String {
        let object = report.trim_end().strip_suffix('}').filter(|_| as_json && !self.is_empty());
        let Some(fields) = object else {
            let lines =
                self.0.iter().map(|(claim, answer)| format!("{}: {answer}\n", title(claim)));
            return report + &lines.collect::<String>();
        };
        let claims: Vec<_> = self.0.iter().map(|(_, answer)| answer.to_json()).collect();
        format!(
            "{fields}{}\"claims\":[{}]}}\n",
            if fields == "{" { "" } else { "," },
            claims.join(",")
        )
    }

    /// Writes the proof of the first claim that a run refutes, or else of the first that has one.
    pub fn write_proof(
        &self,
        path: &Path,
        limits: Allowance,
        unknown: &Unknown,
    ) -> Result<(), Failure> {
        let mut candidates = self.refutation().into_iter().chain(&self.0);
        let chosen =
            candidates.find_map(|(claim, answer)| Some((claim, answer.certificate()?.to_json())));
        chosen.iter().for_each(|(claim, _)| {
            diagnostics::note(&format!("{}: the certificate is about this", title(claim)))
        });
        let proof =
            chosen.as_ref().map(|(_, text)| |out: &mut dyn Write| out.write_all(text.as_bytes()));
        proof_file::write(path, proof, limits, unknown)
    }
}
