//! Messages between the page and a worker. They are packed with postcard, which reads a large
//! net many times faster than a tree of JavaScript objects.

use super::{Answer, Batch, BigCount, Certified, Ending, Folded, PrefixSize, SideQuestion};
use crate::lesson::{HandIn, Score};
use crate::link::Settings;
use petricover::internal::analysis::PlaceBound;
use petricover::internal::format::{Diagnostic, Document};
use petricover::internal::logic::{Claim, Fairness, StatedTarget};
use petricover::internal::net::{Adjustments, Layout, Problem, System};
use petricover::internal::report::graph::Listing;
use petricover::internal::report::prefix::PrefixListing;
use petricover::internal::report::properties::Account;
use petricover::internal::search::Census;
use petricover::internal::search::prefix::Refusal;
use petricover::internal::structure::StatedLane;
use petricover::internal::temporal::labelling::Labelling;
use petricover::{Format, PrefixOrder, Stop};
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
        /// Lists that have grown long may go on as a sharing tree.
        may_hand_over: bool,
        have: usize,
        until: Until,
    },
    Auto,
    ListGraph,
    CountGraph,
    ListPrefix(PrefixOrder),
    CountPrefix(PrefixOrder),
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
    lanes: Vec<StatedLane>,
    pub claims: Vec<Claim>,
    pub fairness: Fairness,
    /// Of the text, if it has claims. Any other net stays the same subject when it is converted.
    format: Option<Format>,
}

impl Subject {
    pub fn pack(document: &Document) -> Vec<u8> {
        let system = document.system.clone();
        let target = document.target.clone();
        let suggested_target = document.suggested_target.clone();
        let lanes = document.lanes.clone();
        let (claims, fairness) = (document.claims.clone(), document.fairness.clone());
        let format = (!claims.is_empty()).then_some(document.format);
        encode(&Self { system, target, suggested_target, lanes, claims, fairness, format })
    }

    pub fn into_document(self) -> Document {
        let Self { system, target, suggested_target, lanes, claims, fairness, format } = self;
        Document {
            format: format.unwrap_or_default(),
            system,
            target,
            suggested_target,
            lanes,
            claims,
            fairness,
            ..Document::default()
        }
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
    Prefix(PrefixOrder, Result<PrefixListing, Refusal>),
    PrefixSize(PrefixOrder, PrefixSize),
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
    Target {
        expression: String,
        holds_if_reached: bool,
    },
    Bound(String),
    /// A formula in the .petri notation.
    Claim(Rc<str>),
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
    /// Of the CTL claims, if it is the whole reachability graph.
    pub labellings: Vec<Labelling>,
    pub size: GraphSize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct GraphSize {
    pub census: Census,
    /// Why it cannot go on, though it is not complete.
    pub stop: Option<Stop>,
    /// Once all of it has been counted. A diagram can do that long before the census does.
    pub whole: Option<WholeGraph>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WholeGraph {
    pub nodes: BigCount,
    pub edges: BigCount,
    pub deadlocks: BigCount,
    /// The nodes of the decision diagram that it was counted on, if it was not built.
    pub diagram_nodes: Option<usize>,
}
