//! `check` and `bound`, for one question or for a file of them.

use crate::arguments::{self, AlgorithmName, Budget, Pruning};
use crate::input::{Batch, Input};
use crate::supervisor::supervise;
use crate::trace::{backward, status};
use crate::watchdog::{Unknown, limited};
use crate::{Failure, Status, UNKNOWN, output, proof_file};
use petricover::internal::format::{Diagnostic, Locator, Question};
use petricover::internal::limits::Limits;
use petricover::internal::net::{PlaceId, Problem};
use petricover::internal::report::{json as results, words};
use petricover::internal::search::{
    self, Bound, BoundSearch, Engine, Outcome, Prune, SLICE, Search,
};
use petricover::{Algorithm, Verdict};
use serde_json::{Value, json};
use std::path::Path;
use std::sync::Arc;

/// The firings that a readable verdict names; JSON has them all.
const MOST_FIRINGS: usize = 2_000;

#[derive(Clone)]
enum Method {
    Plain(Algorithm),
    Pruned(Pruning),
}

impl Method {
    fn of(arguments: &arguments::Check) -> Result<Self, Failure> {
        let pruning = arguments.pruning.clone();
        let chooses_test = pruning.prune.is_some() || pruning.smt_solver.is_some();
        let is_tuned = chooses_test || pruning.minbottle.is_some();
        Ok(match arguments.algorithm {
            None | Some(AlgorithmName::Auto) if !is_tuned => Self::Plain(Algorithm::Auto),
            Some(AlgorithmName::Forward) if !is_tuned => Self::Plain(Algorithm::Forward),
            None | Some(AlgorithmName::Qcover) => Self::Pruned(pruning),
            Some(AlgorithmName::Backward) if !chooses_test => {
                Self::Pruned(Pruning { prune: Some(Prune::None), ..pruning })
            }
            _ => {
                return Err(Diagnostic::error(
                    "--prune, --minbottle and --smt-solver go with --algorithm qcover",
                )
                .into());
            }
        })
    }

    fn run(&self, problem: &Arc<Problem>, limits: Limits) -> Outcome {
        let (method, problem) = (self.clone(), Arc::clone(problem));
        let stopped = |stop| Outcome::stopped(Engine::Backward, stop);
        let outcome = supervise(limits, move |reporter| {
            let (mut search, has_child): (Box<dyn Search>, _) = match method {
                Method::Plain(algorithm) => (search::start(problem, algorithm, limits), false),
                Method::Pruned(pruning) => match backward(problem, &pruning, limits) {
                    Ok(search) => (Box::new(search), pruning.smt_solver.is_some()),
                    Err(stop) => return reporter.done(stopped(stop)),
                },
            };
            let outcome = loop {
                match search.advance(SLICE) {
                    Some(outcome) => break outcome,
                    None => reporter.progress(search.progress()),
                }
            };
            if has_child {
                drop(search);
            }
            reporter.done(outcome);
        });
        outcome.unwrap_or_else(stopped)
    }
}

pub fn check(arguments: &arguments::Check) -> Status {
    let (limits, method) = (arguments.budget.start(), Method::of(arguments)?);
    if arguments.certificate.as_deref() == Some(Path::new("-")) {
        return Err(Diagnostic::error(
            "--certificate takes a file, since the verdict goes to standard output",
        )
        .into());
    }
    let unknown = Unknown::result(arguments.json, json!({"verdict": "unknown"}));
    let (mut input, batch) = limited(limits, &unknown, || Input::with_batch(&arguments.source))?;
    if let Some(path) = &arguments.certificate {
        proof_file::spare_inputs(path, &input.files(&arguments.source))?;
    }
    let problem = Arc::new(std::mem::take(&mut input.document.problem));
    match batch {
        Some(batch) if arguments.certificate.is_some() => return Err(batch.too_many()),
        Some(batch) => {
            return answer_batch(
                &input,
                &problem,
                &batch,
                &method,
                &arguments.budget,
                arguments.json,
            );
        }
        None => input.require_target()?,
    }
    let outcome = method.run(&problem, limits);
    let status = status(&outcome)?;
    let report = || report(&input, &problem, &outcome, arguments.json);
    let report = if status == UNKNOWN { report() } else { limited(limits, &unknown, report) };
    let written = match (&arguments.certificate, outcome.certificate()) {
        (Some(path), Some(proof)) => proof_file::write(path, &problem.net, proof, limits, &unknown),
        (Some(path), None) => {
            let path = path.display();
            output::diagnose(&format!("warning: there is no proof, so {path} was not written"));
            Ok(())
        }
        (None, _) => Ok(()),
    };
    output::print(&report);
    // The process is about to end, which frees a large net and its proof faster.
    std::mem::forget((problem, outcome));
    written.map(|()| status)
}

fn report(input: &Input, problem: &Problem, outcome: &Outcome, as_json: bool) -> String {
    let holds =
        input.document.holds_if_covered.and_then(|if_covered| formula_holds(outcome, if_covered));
    if as_json {
        let mut result = results::outcome(problem, outcome);
        if let Some(holds) = holds {
            result["holds"] = json!(holds);
        }
        return format!("{}\n", input.annotate(result));
    }
    let formula = holds.map(|holds| format!("So the query is {holds}."));
    let lines =
        [Some(words::verdict(problem, outcome, MOST_FIRINGS)), formula, words::provenance(outcome)];
    lines.into_iter().flatten().map(|line| line + "\n").collect()
}

fn formula_holds(outcome: &Outcome, if_covered: bool) -> Option<bool> {
    (outcome.verdict() != Verdict::Unknown)
        .then(|| (outcome.verdict() == Verdict::Unsafe) == if_covered)
}

pub fn bound(arguments: &arguments::Bound) -> Status {
    let limits = arguments.budget.start();
    let unknown = Unknown::result(arguments.json, json!({"bound": "unknown"}));
    let read_sum = |input: &mut Input| input.take_places(&arguments.places);
    let (mut input, places) = limited(limits, &unknown, || Input::read(&arguments.net, read_sum))?;
    let batch =
        arguments.query.as_ref().map(|path| limited(limits, &unknown, || input.batch(path, None)));
    let problem = Arc::new(std::mem::take(&mut input.document.problem));
    if let Some(batch) = batch {
        let method = Method::Plain(Algorithm::Auto);
        return answer_batch(&input, &problem, &batch?, &method, &arguments.budget, arguments.json);
    }
    let (result, sentence, status) = find_bound(&problem, &places, limits);
    output::print(&format!(
        "{}\n",
        if arguments.json { input.annotate(result).to_string() } else { sentence }
    ));
    Ok(status)
}

/// The answer as JSON, in words, and as an exit status.
type Answer = (Value, String, u8);

fn find_bound(problem: &Arc<Problem>, places: &[PlaceId], limits: Limits) -> Answer {
    let (shared, summed) = (Arc::clone(problem), places.to_vec());
    let found = supervise(limits, move |reporter| {
        let mut search = match BoundSearch::new(&shared, &summed, limits) {
            Ok(search) => search,
            Err(overflow) => return reporter.done(Err(overflow.into())),
        };
        loop {
            if let Some(bound) = search.advance(SLICE / 10) {
                break reporter.done(Ok(bound));
            }
        }
    });
    let bound = found.flatten().unwrap_or_else(|stop| Bound::Unknown { at_least: 0, stop });
    let (result, status) = match &bound {
        Bound::Exactly(most) => (json!({"bound": most}), 0),
        Bound::Unbounded => (json!({"bound": "unbounded"}), 0),
        Bound::Unknown { at_least, stop } => {
            (json!({"bound": "unknown", "at_least": at_least, "reason": stop.to_string()}), UNKNOWN)
        }
    };
    (result, words::bound(&problem.net, places, &bound), status)
}

/// The exit status is the highest of the answers', or "unknown" if there is none.
fn answer_batch(
    input: &Input,
    problem: &Arc<Problem>,
    batch: &Batch,
    method: &Method,
    budget: &Budget,
    as_json: bool,
) -> Status {
    let (mut results, mut highest) = (Vec::new(), None);
    let mut locator = Locator::new(&batch.text.content);
    for claim in &batch.claims {
        let (limits, shared) = (budget.start(), Arc::clone(claim));
        let question = supervise(limits, move |reporter| reporter.done(shared.question()));
        let (mut result, sentence) = match question {
            Ok(Ok(question)) => {
                let (result, sentence, status) = answer(problem, question, method, limits)?;
                highest = highest.max(Some(status));
                (result, sentence)
            }
            Ok(Err(refusal)) => {
                let refusal = locator.describe(&Diagnostic { help: None, ..refusal });
                (json!({"refused": refusal}), format!("not answered, {refusal}"))
            }
            Err(stop) => {
                let outcome = Outcome::stopped(Engine::Reduction, stop);
                highest = Some(status(&outcome)?);
                (results::outcome(problem, &outcome), words::verdict(problem, &outcome, 0))
            }
        };
        result["id"] = json!(claim.id);
        results.push(result);
        if !as_json {
            output::stream(&format!("{}: {sentence}\n", claim.id.replace(char::is_control, " ")));
        }
    }
    if as_json {
        output::print(&format!("{}\n", input.annotate(json!({"queries": results}))));
    }
    Ok(highest.unwrap_or(UNKNOWN))
}

fn answer(
    problem: &Arc<Problem>,
    question: Question,
    method: &Method,
    limits: Limits,
) -> Result<Answer, Failure> {
    let (targets, if_covered) = match question {
        Question::Bound(places) => return Ok(find_bound(problem, &places, limits)),
        Question::Cover { targets, holds_if_covered } => (targets, holds_if_covered),
    };
    let problem = Arc::new(Problem { targets, ..Problem::clone(problem) });
    let outcome = method.run(&problem, limits);
    let mut result = results::outcome(&problem, &outcome);
    let mut sentence = words::verdict(&problem, &outcome, 8);
    if let Some(holds) = formula_holds(&outcome, if_covered) {
        result["holds"] = json!(holds);
        sentence = format!("{}. {sentence}", if holds { "TRUE" } else { "FALSE" });
    }
    Ok((result, sentence, status(&outcome)?))
}
