//! What a task asks, and what is said of an answer, as plain data.

use super::Wanted;
use petricover::internal::certificate::Witness;
use petricover::internal::format::Diagnostic;
use petricover::internal::net::{Count, Marking, Node, PlaceId, System, TransitionId};
use petricover::internal::report::properties::Account;
use petricover::internal::report::words;
use petricover::internal::search::prefix::{EventId, Prefix};
use serde::{Deserialize, Serialize};

/// More remarks at once would bury the first.
const MOST_REMARKS: usize = 4;

/// What the net shows while a remark is read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    /// In place of the start. It may hold ω.
    pub marking: Option<Marking>,
    /// What is lit, each with its badge unless that is empty.
    pub nodes: Vec<(Node, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FeedbackLine {
    pub text: String,
    /// A long proof, which is told only while the net shows this remark.
    pub proof: String,
    pub spot: Spot,
}

impl FeedbackLine {
    pub(super) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// The solver's reason for a property.
    pub(super) fn of(account: &Account) -> Self {
        let places = account.places.iter().map(|it| Node::Place(it.0));
        let nodes = places.chain(account.transitions.iter().copied().map(Node::Transition));
        Self::new(&account.text).lighting(nodes.map(|node| (node, String::new())))
    }

    /// At the end of a run, unless that cannot be drawn.
    pub(super) fn after(mut self, system: &System, run: &Witness) -> Self {
        let end = run.final_marking(system).ok().and_then(|end| {
            let counts = system.net.place_ids().zip(end);
            counts.map(|(place, count)| Some((place, Count::try_from(count).ok()?))).collect()
        });
        self.spot.marking = end.map(Marking::join);
        self
    }

    pub(super) fn at(mut self, marking: &Marking) -> Self {
        self.spot.marking = Some(marking.clone());
        self
    }

    pub(super) fn lighting(mut self, nodes: impl IntoIterator<Item = (Node, String)>) -> Self {
        self.spot.nodes.extend(nodes);
        self
    }

    pub(super) fn place(self, place: PlaceId, badge: impl Into<String>) -> Self {
        self.lighting([(Node::Place(place), badge.into())])
    }

    pub(super) fn transition(self, id: TransitionId, badge: impl Into<String>) -> Self {
        self.lighting([(Node::Transition(id), badge.into())])
    }
}

/// A row of markings or names that the task starts from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Given {
    pub label: String,
    pub items: Vec<FeedbackLine>,
    /// The answer is some of these.
    pub is_choice: bool,
}

/// The beginning of a prefix, and the events in it that are asked about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PrefixSoFar {
    pub prefix: Prefix,
    pub marked: Vec<EventId>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Task {
    /// From 0, among the `count` tasks of its exercise.
    pub number: usize,
    pub count: usize,
    pub title: String,
    /// With what the net shows at first.
    pub prompt: FeedbackLine,
    pub givens: Vec<Given>,
    pub prefix: Option<PrefixSoFar>,
    /// The algorithm that it follows, if it follows one.
    pub method: String,
    pub wanted: Wanted,
    /// How to write the answer.
    pub form: String,
    /// From the gentlest on.
    pub hints: Vec<FeedbackLine>,
    /// One right answer, as it would be typed. It is empty where none is known.
    pub solution: String,
}

/// It fails with what is said of an answer before it is even compared.
type Judge<'a> = dyn Fn(&str) -> Result<Feedback, Feedback> + 'a;

pub(super) struct PosedTask<'a> {
    pub task: Task,
    pub judge: Box<Judge<'a>>,
}

impl PosedTask<'_> {
    pub fn numbered(self, number: usize, count: usize) -> Self {
        Self { task: Task { number, count, ..self.task }, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Grade {
    Right,
    /// All that it says is right.
    Incomplete,
    Wrong,
    Unreadable,
    /// It has two readings, which are the remarks.
    Ambiguous,
    /// The solver cannot tell.
    Undecided,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feedback {
    pub grade: Grade,
    pub remarks: Vec<FeedbackLine>,
}

impl Feedback {
    pub(super) fn new(grade: Grade, mut remarks: Vec<FeedbackLine>) -> Self {
        if remarks.len() > MOST_REMARKS + 1 {
            let rest = words::count(remarks.len() - MOST_REMARKS, "more remark");
            remarks.truncate(MOST_REMARKS);
            remarks.push(FeedbackLine::new(format!("… and {rest} like these.")));
        }
        Self { grade, remarks }
    }

    pub(super) fn one(grade: Grade, remark: FeedbackLine) -> Self {
        Self::new(grade, vec![remark])
    }

    /// Of an answer that is a list: what is wrong in it, what it lacks, and else the praise.
    pub(super) fn of(
        mut faults: Vec<FeedbackLine>,
        missed: Vec<FeedbackLine>,
        praise: Vec<FeedbackLine>,
    ) -> Self {
        match (faults.is_empty(), missed.is_empty()) {
            (true, true) => Self::new(Grade::Right, praise),
            (true, false) => Self::new(Grade::Incomplete, missed),
            (false, _) => {
                faults.extend(missed);
                Self::new(Grade::Wrong, faults)
            }
        }
    }
}

impl From<Diagnostic> for Feedback {
    fn from(error: Diagnostic) -> Self {
        Self::one(Grade::Unreadable, FeedbackLine::new(error.to_string()))
    }
}
