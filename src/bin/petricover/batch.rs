//! Answers a file of questions, each within limits of its own.

use crate::arguments::Budget;
use crate::claims;
use crate::diagnostics;
use crate::input::{NamedNet, QueryBatch};
use crate::method::ChosenSearch;
use crate::output;
use crate::reply::{PrintedAnswer, bound_with_proof, decide, unknown};
use crate::status::{Exit, UNKNOWN};
use crate::supervisor::supervise;
use petricover::{Claim, Question};
use serde_json::json;

/// How the answers are printed.
#[derive(Clone, Copy, PartialEq)]
pub enum AnswerStyle {
    Sentences,
    Json,
    Contest,
}

impl AnswerStyle {
    pub fn of(as_json: bool) -> Self {
        if as_json { Self::Json } else { Self::Sentences }
    }
}

/// The exit status is the highest of the answers', or "unknown" if there is none.
pub fn answer(
    input: &NamedNet,
    batch: QueryBatch,
    method: &ChosenSearch,
    budget: &Budget,
    style: AnswerStyle,
) -> Exit {
    let (mut results, mut highest) = (Vec::new(), None);
    for query in batch.queries {
        let (limits, id) = (budget.start(), query.id().unwrap_or_default().to_owned());
        let reply = match supervise(limits, move |reporter| reporter.done(query.question())) {
            Ok(Ok(Question::Formula(problem))) => match method.objection(&problem) {
                Some(objection) => Err(objection.to_string()),
                None => Ok(decide(*problem, method, limits)?),
            },
            Ok(Ok(Question::Bound(sum))) => {
                let (reply, _proof) = bound_with_proof(sum, limits);
                Ok(reply)
            }
            Ok(Ok(Question::Claim(claim))) => {
                let ask = if style == AnswerStyle::Contest { Claim::decide } else { Claim::check };
                Ok(claims::printed(&claims::ask(&claim, ask, limits)))
            }
            Ok(Ok(_)) => Err("this kind of question is not known".into()),
            Ok(Err(refusal)) => Err(diagnostics::one_line(refusal.location(), refusal.message())),
            Err(stop) => Ok(unknown(&stop)),
        };
        highest = highest.max(reply.as_ref().ok().map(|reply| reply.status));
        let label = if id.is_empty() { String::new() } else { format!("{id}: ") };
        match (style, reply) {
            (AnswerStyle::Sentences, Ok(reply)) => {
                output::stream(&format!("{label}{}\n", reply.sentence))
            }
            (AnswerStyle::Sentences, Err(refusal)) => {
                output::stream(&format!("{label}not answered, {refusal}\n"))
            }
            (AnswerStyle::Json, reply) => {
                let result =
                    reply.map_or_else(|why| json!({"refused": why}).to_string(), |r| r.json);
                results.push(output::with_field(&result, "id", id));
            }
            (AnswerStyle::Contest, reply) => output::stream(&contest_line(&id, reply)),
        }
    }
    if style == AnswerStyle::Json {
        output::print(&input.annotate(&format!("{{\"queries\":[{}]}}", results.join(","))));
    }
    Ok(highest.unwrap_or(UNKNOWN))
}

/// The contest's words are split at spaces, so an id must not add any. A reason goes aside.
fn contest_line(id: &str, reply: Result<PrintedAnswer, String>) -> String {
    let id = id.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
    match reply {
        Ok(PrintedAnswer { contest: Some(result), .. }) => format!("FORMULA {id} {result}\n"),
        Ok(PrintedAnswer { sentence: reason, .. }) | Err(reason) => {
            diagnostics::note(&format!("{id}: {reason}"));
            format!("FORMULA {id} CANNOT_COMPUTE\n")
        }
    }
}
