//! Answers one question, in each of the forms in which an answer is printed.

use crate::diagnostics::Failure;
use crate::method::{ChosenSearch, status};
use crate::status::UNKNOWN;
use crate::supervisor::supervise;
use crate::watchdog::Allowance;
use petricover::{Certificate, Engine, Most, Problem, Stop, Sum};
use serde_json::json;

/// The firings that the one line of a query names.
const MOST_FIRINGS: usize = 8;

/// An answer in each form that a command may need.
pub struct PrintedAnswer {
    pub json: String,
    pub sentence: String,
    /// What follows the id in the contest's result line, if there is an answer.
    pub contest: Option<String>,
    pub status: u8,
}

pub fn bound_with_proof(sum: Sum, limits: Allowance) -> (PrintedAnswer, Option<Certificate>) {
    match supervise(limits, move |reporter| reporter.done(sum.bound(&reporter.options(limits)))) {
        Ok(bound) => {
            let most = match bound.most() {
                Most::Exactly(most) => Some(most.to_string()),
                Most::Unbounded => Some("+inf".into()),
                _ => None,
            };
            let status = if most.is_some() { 0 } else { UNKNOWN };
            let contest = most.map(|most| format!("{most} TECHNIQUES LINEAR_PROGRAMMING EXPLICIT"));
            let reply = PrintedAnswer {
                json: bound.to_json(),
                sentence: bound.to_string(),
                contest,
                status,
            };
            (reply, bound.certificate())
        }
        Err(stop) => {
            let json = json!({"bound": "unknown", "at_least": 0, "reason": stop.to_string()});
            let sentence = format!("Unknown: {stop}.");
            (
                PrintedAnswer { json: json.to_string(), sentence, contest: None, status: UNKNOWN },
                None,
            )
        }
    }
}

/// The contest's words for how an engine works.
fn techniques(engine: Engine) -> &'static str {
    match engine {
        Engine::Cases | Engine::UpFront => "LINEAR_PROGRAMMING TOPOLOGICAL",
        Engine::Reduction | Engine::Pairs => "TOPOLOGICAL",
        Engine::Walk | Engine::Chase => "RANDOM_WALK",
        _ => "EXPLICIT",
    }
}

pub fn decide(
    problem: Problem,
    method: &ChosenSearch,
    limits: Allowance,
) -> Result<PrintedAnswer, Failure> {
    let answer = match method.run(problem, limits, None) {
        Ok(answer) => answer,
        Err(stop) => return Ok(unknown(&stop)),
    };
    let truth = answer.holds().map(|holds| if holds { "TRUE" } else { "FALSE" });
    let contest = truth.zip(answer.engine());
    let contest =
        contest.map(|(truth, engine)| format!("{truth} TECHNIQUES {}", techniques(engine)));
    let sentence =
        format!("{}{answer:.MOST_FIRINGS$}", truth.map_or(String::new(), |t| format!("{t}. ")));
    Ok(PrintedAnswer { json: answer.to_json(), sentence, contest, status: status(&answer)? })
}

pub fn unknown(stop: &Stop) -> PrintedAnswer {
    let json = json!({"verdict": "unknown", "reason": stop.to_string()}).to_string();
    PrintedAnswer { json, sentence: format!("Unknown: {stop}."), contest: None, status: UNKNOWN }
}
