//! "Your turn": the student gives the next step, and the real algorithm checks it.
//!
//! An exercise is a series of tasks about one net. Nothing is kept between requests: each poses
//! its task anew. This runs in a worker, and knows nothing of the browser.

mod answer;
mod backward;
mod claims;
mod graph;
mod invariants;
mod invent;
mod mend;
mod prefix;
mod property;
mod pruning;
mod reading;
mod run;
mod sets;
mod setting;
mod task;

pub use answer::{Over, Wanted};
pub use invent::{INVENTED_TITLE, invent};
pub use prefix::suits as suits_prefix_exercises;
pub use task::{Feedback, FeedbackLine, Given, Grade, PrefixSoFar, Spot, Task};

use crate::link::{Brief, Settings};
use petricover::internal::format::{Diagnostic, Document};
use petricover::internal::limits::Stop;
use petricover::{Notation, Prune};
use serde::{Deserialize, Serialize};
use setting::Setting;
use task::PosedTask;

/// With more places or more transitions, nothing can be worked out by hand.
const MOST_NODES: usize = 100;
/// Of one exercise. Later tasks would be more of the same.
const MOST_TASKS: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Exercise {
    #[default]
    Backward,
    Pruning,
    Graph,
    Run,
    PlaceInvariant,
    TransitionInvariant,
    Siphon,
    Trap,
    Property,
    Mend,
    Extensions,
    Cutoff,
    Concurrent,
}

impl Exercise {
    pub const ALL: [Self; 13] = [
        Self::Backward,
        Self::Pruning,
        Self::Graph,
        Self::Run,
        Self::PlaceInvariant,
        Self::TransitionInvariant,
        Self::Siphon,
        Self::Trap,
        Self::Property,
        Self::Mend,
        Self::Extensions,
        Self::Cutoff,
        Self::Concurrent,
    ];

    /// What links call it, so it must never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Backward => "backward",
            Self::Pruning => "pruning",
            Self::Graph => "graph",
            Self::Run => "run",
            Self::PlaceInvariant => "invariant",
            Self::TransitionInvariant => "transition-invariant",
            Self::Siphon => "siphon",
            Self::Trap => "trap",
            Self::Property => "property",
            Self::Mend => "mend",
            Self::Extensions => "extensions",
            Self::Cutoff => "cutoff",
            Self::Concurrent => "concurrent",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|exercise| exercise.name() == name)
    }

    /// What its answers are kept under. Those for one algorithm are not those for another.
    pub fn key(self, settings: Settings) -> String {
        match (self, settings.prune) {
            (Self::Pruning, Prune::None | Prune::Continuous) => self.name().into(),
            (Self::Backward | Self::Pruning, prune) => {
                format!("{}/{}", self.name(), prune_name(prune))
            }
            _ => self.name().into(),
        }
    }
}

/// What links call it.
pub fn prune_name(prune: Prune) -> &'static str {
    match prune {
        Prune::None => "none",
        Prune::Inequation => "inequation",
        Prune::Traps => "traps",
        _ => "continuous",
    }
}

impl Choice {
    /// The task with this number, or the first if there are not so many.
    fn pose<'a>(&self, setting: &'a Setting) -> Result<PosedTask<'a>, Refusal> {
        let (net, number) = (setting.net(), self.number);
        if self.exercise == Exercise::Mend {
            return mend::pose(&self.brief);
        }
        let sizes = [net.places().len(), net.transitions().len()];
        if sizes.contains(&0) {
            return Err("The net needs a place and a transition first.".into());
        }
        if sizes.iter().any(|&size| size > MOST_NODES) {
            return Err(Refusal(format!(
                "With over {MOST_NODES} places or transitions, this net is too large to do by hand."
            )));
        }
        match self.exercise {
            Exercise::Backward => backward::pose(setting, number),
            Exercise::Pruning => pruning::pose(setting, number),
            Exercise::Run => run::pose(setting, number),
            Exercise::Property => property::pose(setting, number),
            Exercise::Extensions => prefix::extensions::pose(setting, number),
            Exercise::Cutoff => prefix::cutoffs::pose(setting, number),
            Exercise::Concurrent => prefix::relations::pose(setting, number),
            _ if net.plain().is_none() => Err(Refusal::from(
                "This exercise needs each transition to have one fixed effect, whatever the \
                 marking. That is not so with inhibitor, reset or transfer arcs.",
            )),
            Exercise::Graph => graph::pose(setting, number),
            Exercise::PlaceInvariant => invariants::pose(setting, Over::Places),
            Exercise::TransitionInvariant => invariants::pose(setting, Over::Transitions),
            Exercise::Siphon => sets::pose(setting, sets::SetKind::Siphon),
            _ => sets::pose(setting, sets::SetKind::Trap),
        }
    }
}

/// Which task, of which algorithm, and how it writes markings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub exercise: Exercise,
    pub number: usize,
    pub notation: Notation,
    pub settings: Settings,
    pub brief: Brief,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    Pose(Choice),
    Check(Choice, String),
    /// A net on which the exercise is worth doing, from a seed.
    Invent(Exercise, u32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Response {
    Task(Box<Task>),
    Feedback(Feedback),
    /// As `.petri` text.
    Net(String),
}

/// Why an exercise does not apply, as a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal(pub String);

impl From<&str> for Refusal {
    fn from(sentence: &str) -> Self {
        Self(sentence.into())
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self(format!("This net is too hard for the exercise: {stop}."))
    }
}

pub fn respond(document: &Document, request: &Request) -> Result<Response, Refusal> {
    let (choice, answer) = match request {
        Request::Invent(exercise, seed) => return invent(*exercise, *seed).map(Response::Net),
        Request::Pose(choice) => (choice, None),
        Request::Check(choice, answer) => (choice, Some(answer)),
    };
    let mut setting = Setting::of(document, choice.notation);
    setting.method = choice.settings;
    let posed = choice.pose(&setting)?;
    let Some(answer) = answer else { return Ok(Response::Task(Box::new(posed.task))) };
    let mut feedback = (posed.judge)(answer).unwrap_or_else(|early| early);
    let readings = reading::readings(&setting, posed.task.wanted, answer).unwrap_or_default();
    if feedback.grade != Grade::Right && readings.len() > 1 {
        feedback =
            Feedback::new(Grade::Ambiguous, readings.into_iter().map(FeedbackLine::new).collect());
    } else if feedback.grade == Grade::Incomplete && answer::is_nothing(answer, &setting.names) {
        feedback.grade = Grade::Wrong;
    }
    Ok(Response::Feedback(feedback))
}

/// How an answer is read, and the other way if there are two. It is quick enough for each key.
pub fn readings(
    document: &Document,
    wanted: Wanted,
    text: &str,
) -> Result<Vec<String>, Diagnostic> {
    reading::readings(&Setting::of(document, Notation::Sums), wanted, text)
}
