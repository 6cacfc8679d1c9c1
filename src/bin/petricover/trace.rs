//! `trace`: the backward search, printed as it runs.

use crate::arguments::{self, AlgorithmName, MarkupName};
use crate::diagnostics::{self, Failure};
use crate::input::NamedNet;
use crate::method::{ChosenSearch, IterationStyle, status};
use crate::output;
use crate::status::{Exit, UNKNOWN};
use crate::watchdog::{Allowance, Unknown, limited};
use petricover::{Converted, Detail, Iteration, Markup, Notation, Stop, Tree};
use serde_json::json;

pub fn trace(arguments: &arguments::TraceArguments) -> Exit {
    let limits = arguments.budget.start();
    let mut method = ChosenSearch::new(Some(AlgorithmName::Qcover), &arguments.pruning)?;
    if let Some(last) = arguments.max_iterations {
        method.options = method.options.max_iterations(last);
    }
    if let Some(name) = arguments.to {
        if arguments.pruning.sharing {
            return Err(Failure::new(
                "--to shows the search on lists, and does not go with --sharing",
                None,
            ));
        }
        return figure(arguments, name, &method, limits);
    }
    let unknown = Unknown::result(arguments.json, json!({"verdict": "unknown"}));
    let input = limited(limits, &unknown, || NamedNet::open(&arguments.source))?;
    let problem = method.problem(&input)?;
    let (detail, list) = if arguments.counts {
        (Detail::Counts, "counts")
    } else {
        (Detail::Markings, "iterations")
    };
    if !arguments.json {
        let listing = IterationStyle { detail, spell: |iteration| format!("{iteration}\n") };
        let answer = match method.run(problem, limits, Some(listing)) {
            Ok(answer) => answer,
            Err(stop) => return unknown.conclude(&stop),
        };
        if !matches!(answer.stop(), Some(Stop::Solver(_))) {
            output::print(&format!(
                "{answer}\n{}",
                answer.provenance().map_or(String::new(), |line| line + "\n")
            ));
        }
        return status(&answer);
    }
    // One iteration on each line, and then the fields of the answer.
    output::stream(&format!("{{\"{list}\":["));
    let answer = method.run(problem, limits, Some(IterationStyle { detail, spell: list_item }));
    let fields = match &answer {
        Ok(answer) => answer.to_json(),
        Err(stop) => json!({"verdict": "unknown", "reason": stop.to_string()}).to_string(),
    };
    output::print(&format!("\n],{}", &input.annotate(&fields)[1..]));
    answer.map_or(Ok(UNKNOWN), |answer| status(&answer))
}

/// The whole search as a table or a picture.
fn figure(
    arguments: &arguments::TraceArguments,
    name: MarkupName,
    method: &ChosenSearch,
    limits: Allowance,
) -> Exit {
    if arguments.hide_pruned && matches!(name, MarkupName::Latex | MarkupName::Markdown) {
        return Err(Failure::new(
            "--hide-pruned is for the tree",
            Some("use --to svg or --to tikz"),
        ));
    }
    let notation = if arguments.vectors { Notation::Vectors } else { Notation::Sums };
    let (written, answer) = limited(limits, &Unknown::Aside, || {
        let problem = method.problem(&NamedNet::open(&arguments.source)?)?;
        let options = limits.on(method.options.clone());
        let table = |markup| {
            problem.table(&options).map(|it| (it.write(markup, notation), it.answer().clone()))
        };
        let tree = |draw: fn(&Tree, Notation) -> Converted| {
            let whole = problem.tree(&options);
            let shown = if arguments.hide_pruned { whole.map(Tree::without_pruned) } else { whole };
            shown.map(|it| (draw(&it, notation), it.answer().clone()))
        };
        let figure = match name {
            MarkupName::Latex => table(Markup::Latex),
            MarkupName::Markdown => table(Markup::Markdown),
            MarkupName::Svg => tree(Tree::to_svg),
            MarkupName::Tikz => tree(Tree::to_tikz),
        };
        let help = Some("without --to, trace lists the search of any net");
        figure.map_err(|error| Failure::new(error.message(), help))
    })?;
    let status = status(&answer)?;
    written.remarks.iter().for_each(|remark| diagnostics::note(remark));
    if let Some(stop) = answer.stop() {
        diagnostics::note(&stop.to_string());
    }
    output::print(&written.text);
    Ok(status)
}

fn list_item(iteration: &Iteration) -> String {
    format!("{}\n{}", if iteration.number() == 0 { "" } else { "," }, iteration.to_json())
}
