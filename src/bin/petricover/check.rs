//! `check`: whether the target can be reached.

use crate::arguments::{self, RunFormat};
use crate::batch::AnswerStyle;
use crate::diagnostics::{self, Failure};
use crate::input::{self, NamedNet};
use crate::method::{ChosenSearch, status};
use crate::status::{Exit, UNKNOWN};
use crate::watchdog::{Unknown, limited};
use crate::{batch, output, proof_file, whole_file};
use petricover::Answer;
use serde_json::json;
use std::io::Write;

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
    let (input, batch) = limited(limits, &unknown, || match style {
        AnswerStyle::Contest => NamedNet::with_properties(&arguments.source),
        _ => NamedNet::with_batch(&arguments.source),
    })?;
    if let Some(path) = &arguments.certificate {
        whole_file::spare_inputs(path, &input::files_read(), "--certificate")?;
    }
    match batch {
        Some(batch) if arguments.certificate.is_some() => return Err(batch.too_many()),
        Some(_) if arguments.to.is_some() => {
            let help = "give it a target, or a file with one query";
            return Err(Failure::new(
                "--to draws one run, but there are several questions",
                Some(help),
            ));
        }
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
    let report = || match arguments.to {
        Some(format) => drawn_run(&answer, format),
        None => report(&input, &answer, arguments.json),
    };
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

/// Nothing if there is no run. The verdict is then a note.
fn drawn_run(answer: &Answer, format: RunFormat) -> String {
    let Some(chart) = answer.chart() else {
        diagnostics::note(&format!("there is no run to draw. {answer}"));
        return String::new();
    };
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
