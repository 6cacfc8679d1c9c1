//! `continuous`: Algorithm 2 on its own.

use crate::arguments::{self, ProblemSource, TestName};
use crate::diagnostics::Failure;
use crate::input::{NamedNet, within};
use crate::output;
use crate::status::{Exit, UNKNOWN};
use crate::supervisor::supervise;
use crate::watchdog::{Unknown, limited};
use petricover::{Goal, Options};
use serde_json::json;

pub fn continuous(arguments: &arguments::Continuous) -> Exit {
    let limits = arguments.budget.start();
    if arguments.prune == TestName::None {
        return Err(Failure::new("`--prune none` is no test to run", None));
    }
    let unknown = Unknown::result(arguments.json, json!({"answer": null}));
    let read =
        || read_goal(&arguments.source, arguments.cover.as_deref(), arguments.reach.as_deref());
    let (input, goal) = limited(limits, &unknown, read)?;
    let options = limits.on(Options::default().prune(arguments.prune.into()));
    let ruling = match supervise(limits, move |reporter| reporter.done(goal.decide(&options))) {
        Ok(ruling) => ruling,
        Err(stop) => return unknown.conclude(&stop),
    };
    output::print(&if arguments.json {
        input.annotate(&ruling.to_json())
    } else {
        format!("{ruling}\n")
    });
    Ok(if ruling.answer().is_ok() { 0 } else { UNKNOWN })
}

/// The marking to cover, or else the one to reach, or else the target.
pub fn read_goal(
    source: &ProblemSource,
    cover: Option<&str>,
    reach: Option<&str>,
) -> Result<(NamedNet, Goal), Failure> {
    match (cover, reach) {
        (Some(text), _) => {
            NamedNet::read(&source.net, |input| input.net.cover(text).map_err(within("--cover")))
        }
        (_, Some(text)) => {
            NamedNet::read(&source.net, |input| input.net.reach(text).map_err(within("--reach")))
        }
        (None, None) => {
            let input = NamedNet::open(source)?;
            let goal = input.problem()?.goal().map_err(within(&input.origin))?;
            Ok((input, goal))
        }
    }
}
