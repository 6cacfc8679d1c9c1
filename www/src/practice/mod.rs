//! "Your turn": the student gives the next step, and the real algorithm checks it.
//!
//! An exercise is a series of tasks about one net. Nothing is kept between requests: each poses
//! its task anew. This runs in a worker, and knows nothing of the browser.

mod backward;
mod graph;
mod invariants;
mod invent;
mod pruning;
mod run;
mod sets;
mod setting;
mod task;

pub use task::{Feedback, Given, Grade, Remark, Spot, Task};

use petricover::Notation;
use petricover::internal::format::petri::Over;
use petricover::internal::limits::Stop;
use petricover::internal::net::{System, Target};
use serde::{Deserialize, Serialize};
use setting::Setting;
use task::Posed;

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
}

impl Exercise {
    pub const ALL: [Self; 8] = [
        Self::Backward,
        Self::Pruning,
        Self::Graph,
        Self::Run,
        Self::PlaceInvariant,
        Self::TransitionInvariant,
        Self::Siphon,
        Self::Trap,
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
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|exercise| exercise.name() == name)
    }

    /// The task with this number, or the first if there are not so many.
    fn pose<'a>(self, setting: &'a Setting, number: usize) -> Result<Posed<'a>, Refusal> {
        let net = setting.net();
        let sizes = [net.places().len(), net.transitions().len()];
        if sizes.contains(&0) {
            return Err("The net needs a place and a transition first.".into());
        }
        if sizes.iter().any(|&size| size > MOST_NODES) {
            return Err(Refusal(format!(
                "With over {MOST_NODES} places or transitions, this net is too large to do by hand."
            )));
        }
        match self {
            Self::Backward => backward::pose(setting, number),
            Self::Pruning => pruning::pose(setting, number),
            Self::Run => run::pose(setting),
            _ if net.plain().is_none() => Err(Refusal::from(
                "This exercise needs each transition to have one fixed effect, whatever the \
                 marking. That is not so with inhibitor, reset or transfer arcs.",
            )),
            Self::Graph => graph::pose(setting, number),
            Self::PlaceInvariant => invariants::pose(setting, Over::Places),
            Self::TransitionInvariant => invariants::pose(setting, Over::Transitions),
            Self::Siphon => sets::pose(setting, sets::Kind::Siphon),
            Self::Trap => sets::pose(setting, sets::Kind::Trap),
        }
    }
}

/// Which task, and how it writes markings.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub exercise: Exercise,
    pub number: usize,
    pub notation: Notation,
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
    Task(Task),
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

pub fn respond(
    system: &System,
    target: Option<&Target>,
    request: &Request,
) -> Result<Response, Refusal> {
    let (choice, answer) = match request {
        Request::Invent(exercise, seed) => return invent::net(*exercise, *seed).map(Response::Net),
        Request::Pose(choice) => (choice, None),
        Request::Check(choice, answer) => (choice, Some(answer)),
    };
    let setting = Setting::new(system, target, choice.notation);
    let posed = choice.exercise.pose(&setting, choice.number)?;
    Ok(match answer {
        None => Response::Task(posed.task),
        Some(answer) => Response::Feedback((posed.judge)(answer).unwrap_or_else(Feedback::from)),
    })
}
