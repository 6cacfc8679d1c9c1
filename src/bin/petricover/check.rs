//! `check` and `bound`, for one question or for a file of them.

use crate::arguments::{self, AlgorithmName, Budget, Pruning};
use crate::input::{Batch, Input, Text};
use crate::supervisor::{read_in_time, supervise};
use crate::trace::{backward, status};
use crate::{Failure, Status, UNKNOWN, output};
use petricover::internal::certificate::json as proofs;
use petricover::internal::format::{Diagnostic, Names, Question};
use petricover::internal::limits::Limits;
use petricover::internal::net::{PlaceId, Problem};
use petricover::internal::report::{json as results, words};
use petricover::internal::search::{
    self, Bound, BoundSearch, Engine, Outcome, Prune, SLICE, Search,
};
use petricover::{Algorithm, Verdict};
use serde_json::{Value, json};
use std::collections::BTreeSet;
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
    let source = arguments.source.clone();
    let (mut input, batch) =
        read_in_time(limits, arguments.json.then_some("verdict"), move || {
            Input::with_batch(&source)
        })?;
    match batch {
        Some(batch) if arguments.certificate.is_some() => return Err(batch.too_many()),
        Some(batch) => {
            return answer_batch(&input, &batch, &method, &arguments.budget, arguments.json);
        }
        None => input.require_target()?,
    }
    let problem = Arc::new(std::mem::take(&mut input.document.problem));
    let outcome = method.run(&problem, limits);
    let status = status(&outcome)?;
    let holds = input.holds_if_covered.and_then(|if_covered| formula_holds(&outcome, if_covered));
    if arguments.json {
        let mut result = results::outcome(&problem, &outcome);
        holds.into_iter().for_each(|holds| result["holds"] = json!(holds));
        output::print(&format!("{}\n", input.annotate(result)));
    } else {
        let formula = holds.map(|holds| format!("So the query is {holds}."));
        let lines = [
            Some(words::verdict(&problem, &outcome, MOST_FIRINGS)),
            formula,
            words::provenance(&outcome),
        ];
        output::print(&lines.into_iter().flatten().map(|line| line + "\n").collect::<String>());
    }
    if let Some(path) = &arguments.certificate {
        write_certificate(path, &problem, &outcome, &arguments.source.net.file)?;
    }
    // The process is about to end, which frees a large net faster.
    std::mem::forget(problem);
    Ok(status)
}

fn write_certificate(
    path: &Path,
    problem: &Problem,
    outcome: &Outcome,
    net_file: &Path,
) -> Result<(), Failure> {
    let Some(certificate) = outcome.certificate() else {
        output::diagnose(&format!(
            "warning: there is no proof, so {} was not written",
            path.display()
        ));
        return Ok(());
    };
    let failure = |cause: String| {
        Diagnostic::error(format!("cannot write {}: {cause}", path.display())).into()
    };
    if path.canonicalize().is_ok_and(|path| net_file.canonicalize().is_ok_and(|net| net == path)) {
        return Err(failure("it is the net itself".into()));
    }
    std::fs::write(path, format!("{}\n", proofs::write(&problem.net, certificate)))
        .map_err(|e| failure(e.to_string()))
}

fn formula_holds(outcome: &Outcome, if_covered: bool) -> Option<bool> {
    (outcome.verdict() != Verdict::Unknown)
        .then(|| (outcome.verdict() == Verdict::Unsafe) == if_covered)
}

pub fn bound(arguments: &arguments::Bound) -> Status {
    let limits = arguments.budget.start();
    let file = arguments.net.clone();
    let input = read_in_time(limits, arguments.json.then_some("bound"), move || Input::net(&file))?;
    if let Some(path) = &arguments.query {
        return answer_batch(
            &input,
            &input.batch(path)?,
            &Method::Plain(Algorithm::Auto),
            &arguments.budget,
            arguments.json,
        );
    }
    let problem = &input.document.problem;
    let names = Names::new(&problem.net);
    let find = |name: &String| {
        names.place(name, &(0..name.len())).map_err(|error| {
            let error = if name.contains([',', '+']) {
                error.help("give each place of a sum as an argument of its own")
            } else {
                error
            };
            Text::from_flag("PLACE", name).fail(&error)
        })
    };
    let places =
        Vec::from_iter(arguments.places.iter().map(find).collect::<Result<BTreeSet<_>, _>>()?);
    let (result, sentence, status) = find_bound(problem, &places, limits);
    output::print(&format!(
        "{}\n",
        if arguments.json { input.annotate(result).to_string() } else { sentence }
    ));
    Ok(status)
}

/// The answer as JSON, in words, and as an exit status.
type Answer = (Value, String, u8);

fn find_bound(problem: &Problem, places: &[PlaceId], limits: Limits) -> Answer {
    let found =
        BoundSearch::new(problem, places, limits).map_err(Into::into).and_then(|mut search| {
            supervise(limits, move |reporter| {
                loop {
                    if let Some(bound) = search.advance(SLICE / 10) {
                        break reporter.done(bound);
                    }
                }
            })
        });
    let bound = found.unwrap_or_else(|stop| Bound::Unknown { at_least: 0, stop });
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
    batch: &Batch,
    method: &Method,
    budget: &Budget,
    as_json: bool,
) -> Status {
    let (mut results, mut highest) = (Vec::new(), None);
    for query in &batch.queries {
        let (mut result, sentence) = match &query.question {
            Ok(question) => {
                let (result, sentence, status) =
                    answer(&input.document.problem, question, method, budget.start())?;
                highest = highest.max(Some(status));
                (result, sentence)
            }
            Err(refusal) => {
                let refusal =
                    Diagnostic { help: None, ..refusal.clone() }.located(&batch.text.content);
                (json!({"refused": refusal}), format!("not answered, {refusal}"))
            }
        };
        result["id"] = json!(query.id);
        results.push(result);
        if !as_json {
            output::stream(&format!("{}: {sentence}\n", query.id.replace(char::is_control, " ")));
        }
    }
    if as_json {
        output::print(&format!("{}\n", input.annotate(json!({"queries": results}))));
    }
    Ok(highest.unwrap_or(UNKNOWN))
}

fn answer(
    problem: &Problem,
    question: &Question,
    method: &Method,
    limits: Limits,
) -> Result<Answer, Failure> {
    let (targets, if_covered) = match question {
        Question::Bound(places) => return Ok(find_bound(problem, places, limits)),
        Question::Cover { targets, holds_if_covered } => (targets.clone(), *holds_if_covered),
    };
    let problem = Arc::new(Problem { targets, ..problem.clone() });
    let outcome = method.run(&problem, limits);
    let mut result = results::outcome(&problem, &outcome);
    let mut sentence = words::verdict(&problem, &outcome, 8);
    if let Some(holds) = formula_holds(&outcome, if_covered) {
        result["holds"] = json!(holds);
        sentence = format!("{}. {sentence}", if holds { "TRUE" } else { "FALSE" });
    }
    Ok((result, sentence, status(&outcome)?))
}
