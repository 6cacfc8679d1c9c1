//! Answers what the views ask beside the search.

use super::{
    Answer, AskedClaim, RegionOutline, RegionVertex, SideQuestion, Subject, TestResult, WeightedSum,
};
use crate::practice;
use petricover::internal::analysis::BoundSearch;
use petricover::internal::certificate::{Frame, Step, check_refutation};
use petricover::internal::continuous::{Test, decide, empty_siphon, region, shrink};
use petricover::internal::format::{self, Diagnostic, Document, Names, petri};
use petricover::internal::limits::{Limits, Resumable, Stop};
use petricover::internal::net::{Goal, Marking, PlaceId, PlainSystem};
use petricover::internal::portfolio::SharedSystem;
use petricover::internal::report::{explain_evidence, explain_steps, words};
use petricover::internal::structure::Structure;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(15);
/// Of each kind of invariant, of siphons and of traps. Nobody reads more.
const MOST_LISTED: usize = 60;
/// For each point of the chart against a parameter.
const SWEEP_PATIENCE: Duration = Duration::from_secs(2);
const LISTING_PATIENCE: Duration = Duration::from_secs(4);

struct Unanswered(String);

impl From<Stop> for Unanswered {
    fn from(stop: Stop) -> Self {
        Self(format!("No answer: {stop}."))
    }
}

impl From<Diagnostic> for Unanswered {
    fn from(error: Diagnostic) -> Self {
        Self(error.to_string())
    }
}

pub fn answer(subject: Subject, question: &SideQuestion) -> Answer {
    try_answer(&subject.into_document(), question, &Limits::default().within(PATIENCE))
        .unwrap_or_else(|failure| Answer::Failed(failure.0))
}

fn try_answer(
    subject: &Document,
    question: &SideQuestion,
    limits: &Limits,
) -> Result<Answer, Unanswered> {
    let (own, system) = (&subject.system, &subject.system.relaxed());
    let names = || Names::new(&system.net);
    let read = |text: &str, exact| petri::read_goal(text, &names(), exact);
    Ok(match question {
        SideQuestion::Why(marking, test, sum) => {
            let goal = Goal::cover(marking);
            Answer::Why(match sum.as_ref().and_then(|sum| refuted_by(system, &goal, sum)) {
                Some(refuted) => refuted,
                None => ruling(system, &goal, *test, false, limits)?,
            })
        }
        SideQuestion::Ask { text, exact } => {
            if own.net.plain().is_none() {
                return Err(Unanswered(
                    "Firing by fractions has no meaning with special arcs.".into(),
                ));
            }
            let goal = read(text, *exact)?;
            let supplied = exact.then(|| system.with_hidden_supplies());
            let rule = |test| {
                ruling(
                    supplied.as_ref().unwrap_or(system),
                    &goal,
                    test,
                    test == Test::Continuous,
                    limits,
                )
            };
            Answer::Tests(
                [Test::Inequation, Test::Traps, Test::Continuous]
                    .into_iter()
                    .map(rule)
                    .collect::<Result<_, _>>()?,
            )
        }
        SideQuestion::Region { axes, extent } => {
            // The region is closed downward, so its projection is its slice through 0.
            let found = region(system, &Marking::default(), *axes, *extent, limits)?;
            let vertices = found.vertices.iter().map(|([x, y], is_in)| RegionVertex {
                at: [x.to_f64_fast(), y.to_f64_fast()],
                exactly: format!("({x}, {y})"),
                is_included: *is_in,
            });
            Answer::Region(RegionOutline { vertices: vertices.collect(), edges: found.edges })
        }
        SideQuestion::Growth { text, target, settings } => {
            let document = super::ReadNet::new(format::read(text, None)?, target).document;
            let Document { system, target, .. } = document;
            let target = target.filter(|target| target.is_plainly_upward_closed());
            let target = target.ok_or(Unanswered("There is no marking to cover.".into()))?;
            Answer::Counted(super::tracing::added(&system, target, *settings, SWEEP_PATIENCE))
        }
        SideQuestion::Reachable { text } => {
            super::exploring::reachable(format::read(text, None)?.exact_system()?, SWEEP_PATIENCE)
        }
        SideQuestion::Claim(asked, turn) => {
            let claim = match asked {
                AskedClaim::Stated(index) => subject.claims.get(*index).cloned(),
                AskedClaim::Queried(formula) => Some(subject.read_claim(formula)?),
            };
            let claim = claim.ok_or(Unanswered("The net has no such claim.".into()))?;
            Answer::Claim(Box::new(super::claims::decide(subject, claim, *turn)))
        }
        SideQuestion::Structure => {
            Answer::Structure(Structure::of(&own.net, MOST_LISTED, limits.within(LISTING_PATIENCE)))
        }
        SideQuestion::Practice(request) => {
            let response = practice::respond(subject, request);
            Answer::Practice(response.map_err(|refusal| Unanswered(refusal.0))?)
        }
        SideQuestion::Bound(text) => {
            let sum = read(text, false)?;
            let places: Vec<PlaceId> = sum.places().collect();
            if places.iter().any(|&place| !sum.count(place).is_one()) {
                return Err(Unanswered(
                    "Name the places to add up with no numbers, as in a + b.".into(),
                ));
            }
            let mut search =
                BoundSearch::new(&SharedSystem::new(own), &places).map_err(Stop::from)?;
            let bound = search.finish(*limits).unwrap_or_else(|stop| search.give_up(stop));
            Answer::Text(
                words::bound(&system.net, &places, &bound) + " This counts whole firings only.",
            )
        }
    })
}

/// The proof by `sum`, if that checks. A fresh test might find another, as true but not the one
/// that the marking is listed under.
fn refuted_by(system: &PlainSystem, goal: &Goal, sum: &WeightedSum) -> Option<TestResult> {
    let weights = sum.iter().map(|&(place, weight)| (place, weight.into())).collect();
    let steps = [Step::Siphon(empty_siphon(system).0), Step::Weights(weights)];
    check_refutation(&Frame::new(system), goal, &steps).ok()?;
    let sentences = explain_steps(system, goal, &shrink(system, goal, &steps));
    Some(TestResult { passes: false, sentences })
}

/// With `all_rounds`, every round of Algorithm 2 that drops a transition is told, needed or not.
fn ruling(
    system: &PlainSystem,
    goal: &Goal,
    test: Test,
    all_rounds: bool,
    limits: &Limits,
) -> Result<TestResult, Stop> {
    let answer = decide(system, goal, test, limits)?;
    let mut sentences = match &answer.evidence {
        None if all_rounds && answer.steps.len() <= 8 => explain_steps(system, goal, &answer.steps),
        None => explain_steps(system, goal, &shrink(system, goal, &answer.steps)),
        Some(_) if all_rounds => explain_steps(system, goal, &answer.steps),
        Some(_) => Vec::new(),
    };
    if let Some(evidence) = answer.evidence.as_ref().filter(|_| test == Test::Continuous) {
        sentences.retain(|sentence| !sentence.transitions.is_empty());
        sentences.push(explain_evidence(system, goal, evidence, limits));
    }
    Ok(TestResult { passes: answer.evidence.is_some(), sentences })
}
