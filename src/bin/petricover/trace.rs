//! `trace`: the backward search, printed as it runs.

use crate::arguments::{self, Pruning};
use crate::input::Input;
use crate::supervisor::supervise;
use crate::watchdog::{Unknown, limited};
use crate::{Status, UNKNOWN, output};
use petricover::Verdict;
use petricover::internal::continuous::shrink;
use petricover::internal::format::Diagnostic;
use petricover::internal::limits::{Limits, Stop};
use petricover::internal::net::{Goal, Problem};
use petricover::internal::report::{explain_steps, json as results, words};
use petricover::internal::search::{
    Backward, Element, Engine, Finding, Iteration, Minbottle, Outcome, Prune, Pruner, SLICE,
    Search, Tally,
};
use petricover::internal::smt::{Counts, Solver};
use serde_json::json;
use std::sync::Arc;

pub fn backward(
    problem: Arc<Problem>,
    pruning: &Pruning,
    limits: Limits,
) -> Result<Backward, Stop> {
    let prune = pruning.prune.unwrap_or_default();
    let minbottle = pruning
        .minbottle
        .map_or((prune != Prune::None).then_some(Minbottle::PAPER), |given| given.0);
    let pruner = match &pruning.smt_solver {
        None => Pruner::new(&problem, prune),
        Some(command) => {
            let words = shlex::split(command)
                .ok_or_else(|| Stop::Solver("the SMT solver's command has an open quote".into()))?;
            let counts = if pruning.integer { Counts::Integer } else { Counts::Rational };
            Pruner::with_solver(&problem, Solver::start(&words, &problem, counts, &limits)?)
        }
    };
    Ok(Backward::new(problem, pruner, minbottle, limits))
}

pub fn status(outcome: &Outcome) -> Status {
    match (&outcome.finding, outcome.verdict()) {
        (Finding::Stopped(Stop::Solver(cause)), _) => Err(Diagnostic::error(cause).into()),
        (Finding::Stopped(bug @ Stop::Internal(_)), _) => {
            output::diagnose(&format!("error: {bug}"));
            Ok(UNKNOWN)
        }
        (_, Verdict::Safe) => Ok(0),
        (_, Verdict::Unsafe) => Ok(1),
        (_, Verdict::Unknown) => Ok(UNKNOWN),
    }
}

pub fn trace(arguments: &arguments::Trace) -> Status {
    let limits = arguments.budget.start();
    let unknown = Unknown::result(arguments.json, json!({"verdict": "unknown"}));
    let mut input = limited(limits, &unknown, || Input::open(&arguments.source))?;
    input.require_target()?;
    let problem = Arc::new(std::mem::take(&mut input.document.problem));
    let (pruning, last) = (arguments.pruning.clone(), arguments.max_iterations);
    let mut printer = Printer {
        problem: Arc::clone(&problem),
        as_json: arguments.json,
        counts_only: arguments.counts,
        printed: 0,
        basis: 0,
        writer: Default::default(),
    };
    let stopped = |stop| Outcome::stopped(Engine::Backward, stop);
    if arguments.json {
        output::stream(&results::trace_start(if arguments.counts {
            "counts"
        } else {
            "iterations"
        }));
    }
    let outcome = supervise(limits, move |reporter| {
        let mut search = match backward(Arc::clone(&printer.problem), &pruning, limits) {
            Ok(search) => search,
            Err(stop) => return reporter.done(stopped(stop)),
        };
        search.set_recording(!printer.counts_only);
        search.set_max_iterations(last);
        let outcome = loop {
            let outcome = search.advance(SLICE);
            reporter.text(printer.news(&mut search));
            match outcome {
                Some(outcome) => break outcome,
                None => reporter.progress(search.progress()),
            }
        };
        if pruning.smt_solver.is_some() {
            drop(search);
        }
        reporter.done(outcome);
    });
    let outcome = outcome.unwrap_or_else(stopped);
    if arguments.json {
        output::print(&results::trace_end(&input.annotate(results::outcome(&problem, &outcome))));
    } else if !matches!(outcome.finding, Finding::Stopped(Stop::Solver(_))) {
        let provenance = words::provenance(&outcome).map_or(String::new(), |line| line + "\n");
        output::print(&format!("{}\n{provenance}", words::verdict(&problem, &outcome, usize::MAX)));
    }
    status(&outcome)
}

struct Printer {
    problem: Arc<Problem>,
    as_json: bool,
    counts_only: bool,
    printed: usize,
    basis: usize,
    writer: results::TraceWriter,
}

impl Printer {
    /// The text of the iterations that have ended since the last call.
    fn news(&mut self, search: &mut Backward) -> String {
        let mut iterations = search.take_iterations().into_iter();
        let mut text = String::new();
        for &Tally { added, deferred, pruned } in &search.tallies()[self.printed..] {
            text += &match (iterations.next(), self.as_json) {
                (Some(iteration), true) => {
                    let item = self.writer.iteration(&self.problem, search.pruner(), &iteration);
                    results::trace_item(self.printed, &item)
                }
                (Some(iteration), false) => self.in_words(&iteration, search.pruner()),
                (None, true) => {
                    let item = json!({"added": added, "deferred": deferred, "pruned": pruned});
                    results::trace_item(self.printed, &item)
                }
                (None, false) => format!(
                    "Iteration {}: {added} added, {deferred} deferred, {pruned} pruned\n",
                    self.printed
                ),
            };
            self.printed += 1;
        }
        text
    }

    fn in_words(&mut self, iteration: &Iteration, pruner: &Pruner) -> String {
        let problem = &*self.problem;
        self.basis = self.basis + iteration.added.len() - iteration.removed.len();
        let line = |status: &str, element: &Element| {
            format!("  {status:<9}{}\n", words::marking(&problem.net, &element.marking))
        };
        let mut text = format!("Iteration {} ({} in the basis)\n", self.printed, self.basis);
        for (status, elements) in [
            ("added", &iteration.added),
            ("removed", &iteration.removed),
            ("deferred", &iteration.deferred),
        ] {
            text.extend(elements.iter().map(|element| line(status, element)));
        }
        for (element, reason) in &iteration.pruned {
            text += &line("pruned", element);
            let goal = Goal::cover(&element.marking);
            let steps = reason
                .map_or(Vec::new(), |reason| shrink(problem, &goal, &pruner.refutation(reason)));
            text.extend(
                explain_steps(problem, &goal, &steps)
                    .iter()
                    .map(|why| format!("{:13}{}\n", "", why.text)),
            );
        }
        text
    }
}
