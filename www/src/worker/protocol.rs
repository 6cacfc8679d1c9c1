//! Messages between the page and a worker. They are packed with postcard, which reads a large
//! net many times faster than a tree of JavaScript objects.

use super::Folded;
use crate::lesson::{HandIn, Score};
use crate::practice::{Exercise, Request, Response};
use petricover::internal::analysis::{PlaceBound, Structure};
use petricover::internal::certificate::{Certificate, Witness, json};
use petricover::internal::continuous::Test;
use petricover::internal::format::{Diagnostic, Document};
use petricover::internal::link::Settings;
use petricover::internal::logic::StatedTarget;
use petricover::internal::net::{Adjustments, Count, Layout, Marking, PlaceId, Problem, System};
use petricover::internal::report::Sentence;
use petricover::internal::report::certificate::{Paragraph, explain};
use petricover::internal::report::graph::Listing;
use petricover::internal::report::properties::Account;
use petricover::internal::search::{Census, Element};
use petricover::{Format, Stop, Verdict};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What is known so far.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SurveyReport {
    pub accounts: Vec<Account>,
    /// By place.
    pub bounds: Vec<PlaceBound>,
    /// The proof that the net is unbounded.
    pub certificate: Option<Certified>,
    pub classes: String,
    pub is_final: bool,
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("postcard packs any value whose lists know their length")
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// Each lane has a worker of its own, so that one can be stopped without the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Lane {
    Files,
    Search,
    /// Algorithm 1, for comparison.
    Baseline,
    Auto,
    Questions,
    Properties,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// Tells a reply to an older edit from a current one.
    pub stamp: u64,
    pub task: JobKind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum JobKind {
    /// Reads a text and runs `auto` on it, for a caller that has no page. `target` may be a file
    /// with one query. It and its reply come first, so that their numbers never change.
    Decide {
        text: Rc<str>,
        target: String,
    },
    Read {
        text: Rc<str>,
        target: String,
    },
    Arrange,
    Queries(Rc<str>),
    Export {
        kind: Export,
        layout: Layout,
        adjustments: Adjustments,
    },
    /// Sends the iterations from `have` on, at least as far as `until`.
    Search {
        settings: Settings,
        have: usize,
        until: Until,
    },
    Auto,
    ListGraph,
    CountGraph,
    Answer(SideQuestion),
    /// Sends the properties, again with each new answer.
    Survey,
    Mark {
        lesson: Rc<str>,
        hand_in: Rc<HandIn>,
    },
}

/// How far a search is wanted. The end is later than any iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Until {
    Iteration(usize),
    End,
}

impl Until {
    pub const START: Self = Self::Iteration(0);

    pub fn later_by(self, iterations: usize) -> Self {
        match self {
            Self::Iteration(number) => Self::Iteration(number.saturating_add(iterations)),
            Self::End => Self::End,
        }
    }

    /// Whether it is among the first `count` iterations.
    pub fn is_within(self, count: usize) -> bool {
        self < Self::Iteration(count)
    }
}

impl Default for Until {
    fn default() -> Self {
        Self::START
    }
}

/// What a job is about. It travels beside the job, and is packed once for all of them.
#[derive(Serialize, Deserialize)]
pub struct Subject {
    pub system: System,
    pub target: Option<StatedTarget>,
    /// What only an export needs.
    suggested_target: Option<String>,
}

impl Subject {
    pub fn pack(document: &Document) -> Vec<u8> {
        let system = document.system.clone();
        let (target, suggested_target) =
            (document.target.clone(), document.suggested_target.clone());
        encode(&Self { system, target, suggested_target })
    }

    pub fn into_document(self) -> Document {
        let Self { system, target, suggested_target } = self;
        Document { system, target, suggested_target, ..Document::default() }
    }

    pub fn into_problem(self) -> Option<Problem> {
        let targets = self.target?.markings()?.to_vec();
        Some(Problem { system: self.system, targets })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    Net(Format),
    Smt,
    Trace { settings: Settings, iterations: usize },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SideQuestion {
    /// With the sum that the search pruned the marking by, if there is one.
    Why(Marking, Test, Option<WeightedSum>),
    Region {
        axes: [PlaceId; 2],
        extent: [Count; 2],
    },
    Ask {
        text: String,
        exact: bool,
    },
    Bound(String),
    Structure,
    Practice(Request),
    /// How many markings the backward search adds on another net.
    Growth {
        text: String,
        target: String,
        settings: Settings,
    },
}

impl SideQuestion {
    /// Then its answer outlives an edit to the net on show.
    pub fn brings_its_net(&self) -> bool {
        match self {
            Self::Practice(Request::Pose(it) | Request::Check(it, _)) => {
                it.exercise == Exercise::Mend
            }
            other => matches!(other, Self::Growth { .. }),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Message {
    pub stamp: u64,
    pub reply: Reply,
    /// The worker is free again.
    pub is_last: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Decided(Ending),
    Read(Box<Result<ReadNet, Diagnostic>>),
    Arranged(Layout),
    Queries(Result<Vec<QueryItem>, String>),
    /// Or why the format cannot hold the net.
    File(Result<Download, String>),
    Columns(Batch),
    Graph(Result<Exploration, Stop>),
    GraphSize(GraphSize),
    Answer(SideQuestion, Answer),
    Surveyed(SurveyReport),
    /// The seal of a hand-in, and its score in each task.
    Marked(String, Vec<Result<Score, String>>),
    /// What the task needs did not arrive whole, so nothing can be said of it.
    Unreadable,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ReadNet {
    pub document: Document,
    /// What is wrong with the target that was to replace the text's own.
    pub target_error: Option<Diagnostic>,
    pub folded: Option<Folded>,
}

impl ReadNet {
    pub fn new(mut document: Document, target: &str) -> Self {
        let target_error =
            (!target.trim().is_empty()).then(|| document.set_target(target).err()).flatten();
        if target_error.is_some() {
            document.target = None;
        }
        Self { folded: Folded::of(&document), document, target_error }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QueryItem {
    pub id: String,
    pub kind: QueryKind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum QueryKind {
    Target { expression: String, holds_if_reached: bool },
    Bound(String),
    Refused(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Download {
    pub extension: String,
    pub content: String,
    pub remarks: Vec<String>,
}

/// The beginning of the graph, which is all of a small one.
#[derive(Debug, Serialize, Deserialize)]
pub struct Exploration {
    pub listing: Listing,
    pub size: GraphSize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct GraphSize {
    pub census: Census,
    /// Why it cannot go on, though it is not complete.
    pub stop: Option<Stop>,
}

/// One iteration.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub added: Vec<Element>,
    pub pruned: Vec<Element>,
    pub deferred: Vec<Element>,
    /// Where very many wait, those that waited before are left out of `deferred`, and have only
    /// their ids here. They would be most of a large history.
    pub still_deferred: Vec<u32>,
    pub removed: Vec<Element>,
    /// For each pruned marking, the number of its reason. Reasons are numbered as they turn up.
    pub causes: Vec<u32>,
    /// The reasons that turned up in this iteration.
    pub new_causes: Vec<PruningReason>,
    pub basis_size: usize,
}

pub type WeightedSum = Vec<(PlaceId, i64)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PruningReason {
    pub text: String,
    /// The sum that never grows, if the reason is one that many markings can share.
    pub sum: Option<WeightedSum>,
}

/// An iteration that has not ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnderWay {
    pub iteration: usize,
    /// Its candidates that have had the pruning test, and those found so far that await it.
    pub tested: usize,
    pub untested: usize,
}

impl std::fmt::Display for UnderWay {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { iteration, tested, untested } = self;
        write!(out, "iteration {iteration} has tested {tested} of {}", tested + untested)
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Batch {
    /// The number of the first column.
    pub first: usize,
    pub columns: Vec<Column>,
    /// No later iteration will be recorded.
    pub is_capped: bool,
    /// Of those, the number, and how many were added, deferred and pruned.
    pub counted: Vec<(usize, [usize; 3])>,
    /// The iterations done, recorded or not.
    pub reached: usize,
    pub under_way: Option<UnderWay>,
    pub ending: Option<Ending>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ending {
    pub verdict: Verdict,
    pub sentence: String,
    pub provenance: Option<String>,
    pub witness: Option<Witness>,
    pub certificate: Option<Certified>,
}

/// A checked proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certified {
    pub words: Vec<Paragraph>,
    /// Unless it is too large for the page.
    pub file: Option<Rc<str>>,
}

impl Certified {
    pub fn new(system: &System, proof: &Certificate) -> Self {
        const LARGEST_FILE: usize = 32 << 20;
        let file = Some(json::to_text(&system.net, proof)).filter(|it| it.len() <= LARGEST_FILE);
        Self { words: explain(system, proof), file: file.map(Into::into) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Answer {
    Why(TestResult),
    Region(RegionOutline),
    /// By the three tests, weakest first.
    Tests(Vec<TestResult>),
    Text(String),
    Structure(Structure),
    Practice(Response),
    /// Nothing if the search was stopped.
    Added(Option<usize>),
    Failed(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TestResult {
    pub passes: bool,
    pub sentences: Vec<Sentence>,
}

/// The upper right boundary of the Q-coverable region.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RegionOutline {
    /// Each vertex, exactly as text too, and whether it belongs to the region.
    pub vertices: Vec<([f64; 2], String, bool)>,
    pub edges: Vec<bool>,
}
