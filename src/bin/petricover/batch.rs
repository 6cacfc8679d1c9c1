//! Answers a file of questions, each within limits of its own.

use crate::arguments::Budget;
use crate::check::{Reply, find_bound};
use crate::input::{Batch, Input};
use crate::method::{Method, status};
use crate::supervisor::supervise;
use crate::watchdog::Limits;
use crate::{Failure, Status, UNKNOWN, output};
use petricover::{Problem, Question, Stop};
use serde_json::json;

/// The firings that the one line of a query names.
const MOST_FIRINGS: usize = 8;

/// The exit status is the highest of the answers', or "unknown" if there is none.
pub fn answer(
    input: &Input,
    batch: Batch,
    method: &Method,
    budget: &Budget,
    as_json: bool,
) -> Status {
    let (mut results, mut highest) = (Vec::new(), None);
    for query in batch.queries {
        let (limits, id) = (budget.start(), query.id().unwrap_or_default().to_owned());
        let reply = match supervise(limits, move |reporter| reporter.done(query.question())) {
            Ok(Ok(Question::Formula(problem))) => match method.objection(&problem) {
                Some(objection) => Err(objection.to_string()),
                None => Ok(decide(*problem, method, limits)?),
            },
            Ok(Ok(Question::Bound(sum))) => Ok(find_bound(sum, limits)),
            Ok(Ok(_)) => Err("this kind of question is not known".into()),
            Ok(Err(refusal)) => Err(output::one_line(refusal.location(), refusal.message())),
            Err(stop) => Ok(unknown(&stop)),
        };
        highest = highest.max(reply.as_ref().ok().map(|reply| reply.status));
        let (result, sentence) = match reply {
            Ok(reply) => (reply.json, reply.sentence),
            Err(refusal) => {
                (json!({"refused": refusal}).to_string(), format!("not answered, {refusal}"))
            }
        };
        if as_json {
            results.push(output::with_field(&result, "id", id));
        } else {
            output::stream(&format!("{id}: {sentence}\n"));
        }
    }
    if as_json {
        output::print(&input.annotate(&format!("{{\"queries\":[{}]}}", results.join(","))));
    }
    Ok(highest.unwrap_or(UNKNOWN))
}

fn decide(problem: Problem, method: &Method, limits: Limits) -> Result<Reply, Failure> {
    let answer = match method.run(problem, limits, None) {
        Ok(answer) => answer,
        Err(stop) => return Ok(unknown(&stop)),
    };
    let truth = answer.holds().map_or("", |holds| if holds { "TRUE. " } else { "FALSE. " });
    let sentence = format!("{truth}{answer:.MOST_FIRINGS$}");
    Ok(Reply { json: answer.to_json(), sentence, status: status(&answer)? })
}

fn unknown(stop: &Stop) -> Reply {
    let json = json!({"verdict": "unknown", "reason": stop.to_string()}).to_string();
    Reply { json, sentence: format!("Unknown: {stop}."), status: UNKNOWN }
}
