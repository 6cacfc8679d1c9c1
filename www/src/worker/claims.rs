//! Decides a claim, and sends the page what it shows of the answer.

use super::Certified;
use petricover::internal::certificate::{Lasso, Witness};
use petricover::internal::format::Document;
use petricover::internal::limits::{Limits, Resumable, Stop};
use petricover::internal::logic::Claim;
use petricover::internal::net::{Node, TransitionId};
use petricover::internal::report::claims::ClaimReport;
use petricover::internal::report::starvation::awaited_in_vain;
use petricover::internal::temporal::{ClaimSearch, FairnessLine, Methods, Question, Remedy};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use std::time::Duration;

/// For a short run and the fairness that would help, once the answer is known.
const TIME_TO_EXPLAIN: Duration = Duration::from_secs(5);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum AskedClaim {
    /// Its place among the claims of the text.
    Stated(usize),
    /// A formula from a file of queries. It is text, so that it outlives a change in numbering.
    Queried(Rc<str>),
}

/// Each claim gets a short turn first, so that a hard one keeps no easy one waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Turn {
    Short,
    Long,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClaimResult {
    pub holds: Option<bool>,
    pub is_out_of_time: bool,
    /// What the answer rests on, and what fairness would change.
    pub reason: String,
    /// The second part of that alone.
    pub advice: Option<String>,
    /// It holds for an empty reason.
    pub warning: Option<String>,
    /// The run that shows the answer. Of a lasso, that is the way in and one round.
    pub run: Option<Rc<Witness>>,
    pub lasso: Option<Rc<Lasso>>,
    /// What the claim waits for, and the loop never brings.
    pub awaited: Vec<Node>,
    /// What the loop enables and never fires.
    pub passed_over: Vec<TransitionId>,
    /// The claim would hold if these were so fair.
    pub remedy: Option<FairnessLine>,
    pub certificate: Option<Certified>,
}

impl Turn {
    fn time(self) -> Duration {
        Duration::from_secs(match self {
            Self::Short => 2,
            Self::Long => 20,
        })
    }
}

pub(super) fn decide(document: &Document, claim: Claim, turn: Turn) -> ClaimResult {
    let question = Question::new(&document.system, claim, document.fairness.clone());
    let limits = Limits::default().within(turn.time());
    let ending = ClaimSearch::new(&question, Methods::All).and_then(|mut it| it.finish(limits));
    let limits = Limits::default().within(TIME_TO_EXPLAIN);
    result(&ClaimReport::new(question, ending).explained(limits))
}

fn result(report: &ClaimReport) -> ClaimResult {
    let (question, lasso) = (&report.question, report.lasso());
    let remedy = match &report.advice.remedy {
        Some(Remedy::Fairness(line)) => Some(line.clone()),
        Some(Remedy::None) | None => None,
    };
    let certificate = report.certificate().map(|proof| {
        let mut certified = Certified::new(question.system(), &proof);
        certified.words.insert(0, (subject(report), Vec::new()));
        certified
    });
    ClaimResult {
        holds: report.holds(),
        is_out_of_time: matches!(report.ending, Err(Stop::Timeout)),
        reason: report.reason(),
        advice: report.remedy(),
        warning: report.warning(),
        run: lasso.map(Lasso::once_round).or_else(|| report.witness().cloned()).map(Rc::new),
        lasso: lasso.cloned().map(Rc::new),
        awaited: lasso.map(|lasso| awaited_in_vain(question, lasso)).unwrap_or_default(),
        passed_over: report.advice.starved.clone(),
        remedy,
        certificate,
    }
}

/// What a certificate is about. Any but a lasso speaks of a target.
fn subject(report: &ClaimReport) -> String {
    let answer = format!("The claim “{}” {}.", report.question.claim.name, report.word());
    match report.lasso() {
        Some(_) => answer,
        None => answer + " Below, the target is the markings that would decide it.",
    }
}
