//! `properties` and `invariants`, which need no target.

use crate::arguments::Whole;
use crate::input::{NamedNet, within};
use crate::output;
use crate::status::{Exit, UNKNOWN};
use crate::supervisor::supervise;
use crate::watchdog::{Unknown, limited};
use petricover::Options;
use serde_json::{Value, json};
use std::sync::mpsc::channel;

const ALWAYS_ASKED: [&str; 7] =
    ["bounded", "one_safe", "deadlock_free", "quasi_live", "live", "reversible", "terminates"];

pub fn properties(arguments: &Whole) -> Exit {
    let limits = arguments.budget.start();
    let none: Value = ALWAYS_ASKED.iter().map(|&key| (key, json!({"answer": null}))).collect();
    let unknown = Unknown::result(arguments.json, none);
    let ask = |input: &mut NamedNet| input.net.survey().map_err(within(&input.origin));
    let (input, survey) = limited(limits, &unknown, || NamedNet::read(&arguments.net, ask))?;
    // If the survey has to be left behind, the answers that it has reported still stand.
    let (sender, reports) = channel();
    let ended = supervise(limits, move |reporter| {
        let options = reporter.options(limits);
        reporter.done(survey.watch(&options, |known| drop(sender.send(known))));
    });
    let properties = match (ended, reports.try_iter().last()) {
        (Ok(properties), _) => properties,
        (Err(stop), Some(known)) => known.ended_by(stop),
        (Err(stop), None) => return unknown.conclude(&stop),
    };
    let report =
        if arguments.json { input.annotate(&properties.to_json()) } else { properties.to_string() };
    output::print(&report);
    Ok(if properties.is_complete() { 0 } else { UNKNOWN })
}

pub fn invariants(arguments: &Whole) -> Exit {
    let limits = arguments.budget.start();
    let none =
        json!({"places": [], "transitions": [], "siphons": [], "traps": [], "complete": false});
    let unknown = Unknown::result(arguments.json, none);
    let (input, invariants) = limited(limits, &unknown, || {
        let input = NamedNet::net(&arguments.net)?;
        let invariants = input.net.invariants(&limits.with_time_to_spare().on(Options::default()));
        Ok((input, invariants))
    })?;
    let report =
        if arguments.json { input.annotate(&invariants.to_json()) } else { invariants.to_string() };
    output::print(&report);
    Ok(if invariants.is_complete() { 0 } else { UNKNOWN })
}
