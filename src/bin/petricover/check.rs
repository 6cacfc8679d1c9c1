//! `check` and `bound`, for one question.

use crate::arguments::{self, AlgorithmName};
use crate::batch::AnswerStyle;
use crate::input::{NamedNet, within};
use crate::method::{ChosenSearch, status};
use crate::supervisor::supervise;
use crate::watchdog::{Allowance, Unknown, limited};
use crate::{Exit, UNKNOWN, batch, output, proof_file};
use petricover::{Answer, Certificate, Most, Sum};
use serde_json::json;
use std::io::Write;

/// The firings that a readable verdict names; JSON has them all.
const MOST_FIRINGS: usize = 2_000;

pub fn check(arguments: &arguments::Check) -> Exit {
    let limits = arguments.budget.start();
    let method = ChosenSearch::new(arguments.algorithm, &arguments.pruning)?;
    proof_file::refuse_standard_output(arguments.certificate.as_deref())?;
    let unknown = Unknown::result(arguments.json, json!({"verdict": "unknown"}));
    let style =
        if arguments.contest { AnswerStyle::Contest } else { AnswerStyle::of(arguments.json) };
    let (input, batch) = limited(limits, &unknown, || match style {
        AnswerStyle::Contest => NamedNet::with_properties(&arguments.source),
        _ => NamedNet::with_batch(&arguments.source),
    })?;
    if let Some(path) = &arguments.certificate {
        proof_file::spare_inputs(path, &crate::input::files_read(), "--certificate")?;
    }
    match batch {
        Some(batch) if arguments.certificate.is_some() => return Err(batch.too_many()),
        Some(batch) => {
            let input = std::mem::ManuallyDrop::new(input);
            return batch::answer(&input, batch, &method, &arguments.budget, style);
        }
        None => {}
    }
    let problem = limited(limits, &unknown, || method.problem(&input))?;
    let answer = match method.run(problem, limits, None) {
        Ok(answer) => answer,
        Err(stop) => return unknown.conclude(&stop),
    };
    let status = status(&answer)?;
    let report = || report(&input, &answer, arguments.json);
    let report = if status == UNKNOWN { report() } else { limited(limits, &unknown, report) };
    let proof =
        answer.is_certified().then_some(|out: &mut dyn Write| answer.write_certificate(out));
    let written = arguments
        .certificate
        .iter()
        .try_for_each(|path| proof_file::write(path, proof, limits, &unknown));
    output::print(&report);
    // The process is about to end, which frees a large net and its proof faster.
    std::mem::forget((input, answer));
    written.map(|()| status)
}

fn report(input: &NamedNet, answer: &Answer, as_json: bool) -> String {
    if as_json {
        return input.annotate(&answer.to_json());
    }
    let formula = answer.holds().map(|holds| format!("So the query is {holds}."));
    let lines = [Some(format!("{answer:.MOST_FIRINGS$}")), formula, answer.provenance()];
    lines.into_iter().flatten().map(|line| line + "\n").collect()
}

pub fn bound(arguments: &arguments::BoundArguments) -> Exit {
    let limits = arguments.budget.start();
    let unknown = Unknown::result(arguments.json, json!({"bound": "unknown", "at_least": 0}));
    proof_file::refuse_standard_output(arguments.certificate.as_deref())?;
    if let Some(path) = &arguments.certificate {
        proof_file::spare_inputs(path, std::slice::from_ref(&arguments.net.file), "--certificate")?;
    }
    let places: Vec<&str> = arguments.places.iter().map(String::as_str).collect();
    let read_sum = |input: &mut NamedNet| input.net.sum(&places).map_err(within("PLACE"));
    let (input, sum) = limited(limits, &unknown, || NamedNet::read(&arguments.net, read_sum))?;
    if let Some(path) = &arguments.query {
        let batch = limited(limits, &unknown, || input.batch(path, None))?;
        let method = ChosenSearch::new(Some(AlgorithmName::Auto), &Default::default())?;
        return batch::answer(
            &input,
            batch,
            &method,
            &arguments.budget,
            AnswerStyle::of(arguments.json),
        );
    }
    let (reply, certificate) = bound_with_proof(sum, limits);
    let text = certificate.map(|certificate| certificate.to_json());
    let proof = text.as_ref().map(|text| |out: &mut dyn Write| out.write_all(text.as_bytes()));
    let written = arguments
        .certificate
        .iter()
        .try_for_each(|path| proof_file::write(path, proof, limits, &unknown));
    output::print(&if arguments.json {
        input.annotate(&reply.json)
    } else {
        reply.sentence + "\n"
    });
    written.map(|()| reply.status)
}

/// An answer in each form that a command may need.
pub struct PrintedAnswer {
    pub json: String,
    pub sentence: String,
    /// What follows the id in the contest's result line, if there is an answer.
    pub contest: Option<String>,
    pub status: u8,
}

pub fn find_bound(sum: Sum, limits: Allowance) -> PrintedAnswer {
    bound_with_proof(sum, limits).0
}

fn bound_with_proof(sum: Sum, limits: Allowance) -> (PrintedAnswer, Option<Certificate>) {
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
