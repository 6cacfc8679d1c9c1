//! `continuous`: Algorithm 2 on its own.

use crate::input::{Input, Text};
use crate::supervisor::supervise;
use crate::watchdog::{Unknown, limited};
use crate::{Failure, Status, UNKNOWN, arguments, output};
use petricover::internal::certificate::json as proofs;
use petricover::internal::continuous::{Test, decide, shrink};
use petricover::internal::format::{Diagnostic, Names, petri};
use petricover::internal::limits::{Limits, Stop};
use petricover::internal::net::{Goal, Net, Problem, TransitionId};
use petricover::internal::report::{explain_evidence, explain_steps, words};
use serde_json::{Value, json};

pub fn read_goal(flag: &str, text: &str, net: &Net, exact: bool) -> Result<Goal, Failure> {
    petri::read_goal(text, &Names::new(net), exact)
        .map_err(|error| Text::from_flag(flag, text).fail(&error))
}

pub fn continuous(arguments: &arguments::Continuous) -> Status {
    let limits = arguments.budget.start();
    let test = arguments
        .prune
        .test()
        .ok_or_else(|| Diagnostic::error("`--prune none` is no test to run"))?;
    let unknown = Unknown::result(arguments.json, json!({"answer": null}));
    let (input, problem, goals) = limited(limits, &unknown, || read(arguments))?;
    let found =
        supervise(limits, move |reporter| reporter.done(answer(&problem, &goals, test, &limits)));
    let (result, text, status) = match found.and_then(|found| found) {
        Ok((result, text)) => (result, text, 0),
        Err(stop) => (
            json!({"answer": null, "reason": stop.to_string()}),
            format!("Unknown: {stop}.\n"),
            UNKNOWN,
        ),
    };
    output::print(&if arguments.json { format!("{}\n", input.annotate(result)) } else { text });
    Ok(status)
}

fn read(arguments: &arguments::Continuous) -> Result<(Input, Problem, Vec<Goal>), Failure> {
    let source = &arguments.source;
    let has_own_marking = arguments.cover.is_some() || arguments.reach.is_some();
    let input = if has_own_marking { Input::net(&source.net) } else { Input::open(source) }?;
    let problem = &input.document.problem;
    let (problem, goals) = match (&arguments.cover, &arguments.reach) {
        (Some(text), _) => {
            (problem.clone(), vec![read_goal("--cover", text, &problem.net, false)?])
        }
        (_, Some(text)) => {
            (problem.with_hidden_supplies(), vec![read_goal("--reach", text, &problem.net, true)?])
        }
        _ => {
            input.require_target()?;
            (problem.clone(), problem.targets.iter().map(|target| Goal::cover(target)).collect())
        }
    };
    Ok((input, problem, goals))
}

/// The answer is yes if it is for any of the goals.
fn answer(
    problem: &Problem,
    goals: &[Goal],
    test: Test,
    limits: &Limits,
) -> Result<(Value, String), Stop> {
    let net = &problem.net;
    let (mut refutations, mut text) = (Vec::new(), String::new());
    for goal in goals {
        let marking = words::short_sum(
            net,
            &goal.places().map(|place| (place, goal.count(place))).collect::<Vec<_>>(),
        );
        let property = if goal.exact { "Q-reachable" } else { "Q-coverable" };
        let answer = decide(problem, goal, test, limits)?;
        let Some(evidence) = answer.evidence else {
            let steps = shrink(problem, goal, &answer.steps);
            text += &format!("No: {marking} is not {property}.\n");
            text.extend(
                explain_steps(problem, goal, &steps).iter().map(|why| format!("  {}\n", why.text)),
            );
            refutations.push(proofs::refutation(net, &steps));
            continue;
        };
        let name = |id: &TransitionId| net.transition(*id).name.id.clone();
        let counts: Value =
            evidence.counts.iter().map(|(id, count)| (name(id), count.to_string())).collect();
        let mut result = json!({"answer": true, "counts": counts});
        if test != Test::Continuous {
            return Ok((
                result,
                format!("Yes: {marking} passes this test, though it need not be {property}.\n"),
            ));
        }
        result["forward"] = evidence.forward.iter().map(name).collect();
        result["backward"] = evidence.backward.iter().map(name).collect();
        let why = explain_evidence(problem, goal, &evidence, limits).text;
        return Ok((result, format!("Yes: {marking} is {property}.\n  {why}\n")));
    }
    if goals.is_empty() {
        text += "No: no marking meets the target.\n";
    }
    Ok((json!({"answer": false, "refutations": refutations}), text))
}
