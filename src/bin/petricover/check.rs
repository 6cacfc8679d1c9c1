//! `check`: whether the target can be reached, and whether the claims hold.

use crate::arguments::{self, RunFormat};
use crate::batch::AnswerStyle;
use crate::claims::{Answers, FAILS};
use crate::diagnostics::{self, Failure};
use crate::input::{self, Asked, NamedNet};
use crate::method::{ChosenSearch, status};
use crate::status::{Exit, UNKNOWN};
use crate::watchdog::{Unknown, limited};
use crate::{batch, output, proof_file, reply, whole_file};
use petricover::{Answer, Chart, Claim};
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

/// The firings that a readable verdict names; JSON has them all.
const MOST_FIRINGS: usize = 2_000;

pub fn check(arguments: &arguments::Check) -> Exit {
    let limits = arguments.budget.start();
    let method = ChosenSearch::new(arguments.algorithm, &arguments.pruning)?;
    proof_file::refuse_standard_output(arguments.certificate.as_deref())?;
    let unknown = match arguments.to {
        Some(_) => Unknown::Aside,
        None => Unknown::result(arguments.json, json!({"verdict": "unknown"})),
    };
    let style =
        if arguments.contest { AnswerStyle::Contest } else { AnswerStyle::of(arguments.json) };
    let (input, asked) = limited(limits, &unknown, || match style {
        AnswerStyle::Contest => NamedNet::with_properties(&arguments.source),
        _ => NamedNet::with_questions(&arguments.source, arguments.claim.as_deref()),
    })?;
    if let Some(path) = &arguments.certificate {
        whole_file::spare_inputs(path, &input::files_read(), "--certificate")?;
    }
    let claims = match asked {
        Asked::Target => Vec::new(),
        Asked::TargetAndClaims(claims) => claims,
        Asked::Claims(claims) => return claims_alone(&input, claims, arguments, &unknown),
        Asked::Batch(batch) if arguments.to.is_some() => {
            let help = "give it a target, a claim, or a file with one query";
            let refusal = |_| Failure::new("--to draws the run of one question", Some(help));
            let claim = batch.only_claim().map_err(refusal)?;
            return claims_alone(&input, vec![claim], arguments, &unknown);
        }
        Asked::Batch(batch) if arguments.certificate.is_some() => {
            return claims_alone(&input, vec![batch.only_claim()?], arguments, &unknown);
        }
        Asked::Batch(batch) => {
            let input = std::mem::ManuallyDrop::new(input);
            return batch::answer(&input, batch, &method, &arguments.budget, style);
        }
    };
    let problem = limited(limits, &unknown, || method.problem(&input))?;
    let answer = match method.run(problem, limits, None) {
        Ok(answer) => answer,
        Err(stop) if claims.is_empty() => return unknown.conclude(&stop),
        Err(stop) => {
            let (target, claims) = (reply::unknown(&stop), Answers::to(claims, &arguments.budget));
            let report =
                if arguments.json { input.annotate(&target.json) } else { target.sentence + "\n" };
            if arguments.to.is_some() {
                diagnostics::note(report.trim_end());
            }
            output::print(&with_claims(report, &claims, arguments));
            return Ok(claims.status(UNKNOWN));
        }
    };
    let status = status(&answer)?;
    let report = || match arguments.to {
        Some(format) => match answer.chart() {
            Some(chart) => drawn(&chart, format),
            None => {
                let subject = if claims.is_empty() { "" } else { " for the target" };
                diagnostics::note(&format!("there is no run to draw{subject}. {answer}"));
                String::new()
            }
        },
        None => report(&input, &answer, arguments.json),
    };
    let report = if status == UNKNOWN { report() } else { limited(limits, &unknown, report) };
    let claims = Answers::to(claims, &arguments.budget);
    let limits = if claims.is_empty() { limits } else { arguments.budget.start() };
    let proof =
        answer.is_certified().then_some(|out: &mut dyn Write| answer.write_certificate(out));
    // The proof that is saved is that of the first thing which fails.
    let written = arguments.certificate.iter().try_for_each(|path| {
        match status != FAILS && claims.has_refutation() {
            true => claims.write_proof(path, limits, &unknown),
            false => proof_file::write(path, proof, limits, &unknown),
        }
    });
    output::print(&match arguments.to {
        // The run that is drawn, too, is that of the first thing which fails.
        Some(_) if claims.is_empty() || !report.is_empty() => {
            claims.note();
            report
        }
        _ => with_claims(report, &claims, arguments),
    });
    // The process is about to end, which frees a large net and its proof faster.
    std::mem::forget((input, answer));
    written.map(|()| claims.status(status))
}

fn claims_alone(
    input: &NamedNet,
    claims: Vec<Claim>,
    arguments: &arguments::Check,
    unknown: &Unknown,
) -> Exit {
    let answers = Answers::to(claims, &arguments.budget);
    let write = |path: &PathBuf| answers.write_proof(path, arguments.budget.start(), unknown);
    let written = arguments.certificate.iter().try_for_each(write);
    let report = if arguments.json { "{}".into() } else { String::new() };
    let report = with_claims(report, &answers, arguments);
    output::print(&if arguments.json { input.annotate(report.trim_end()) } else { report });
    written.map(|()| answers.status(0))
}

/// The target's report and the claims' answers; or with `--to`, the run of a claim alone.
fn with_claims(report: String, claims: &Answers, arguments: &arguments::Check) -> String {
    let Some(format) = arguments.to else { return claims.added_to(report, arguments.json) };
    claims.note();
    claims.chart().map(|chart| drawn(&chart, format)).unwrap_or_default()
}

fn drawn(chart: &Chart, format: RunFormat) -> String {
    let written = match format {
        RunFormat::Svg => chart.to_svg(),
        RunFormat::Tikz => chart.to_tikz(),
        RunFormat::Markdown => chart.to_markdown(),
    };
    written.remarks.iter().for_each(|remark| diagnostics::note(remark));
    written.text
}

fn report(input: &NamedNet, answer: &Answer, as_json: bool) -> String {
    if as_json {
        return input.annotate(&answer.to_json());
    }
    let formula = answer.holds().map(|holds| format!("So the query is {holds}."));
    let lines = [Some(format!("{answer:.MOST_FIRINGS$}")), formula, answer.provenance()];
    lines.into_iter().flatten().map(|line| line + "\n").collect()
}
