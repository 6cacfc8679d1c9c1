//! What the page's share links and saved nets hold. The library packs it, and knows only the net.
//!
//! Fields may be added, with defaults; none may change its name or meaning.

use petricover::internal::link::{self, LinkError};
use petricover::{Notation, PrefixOrder};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub use link::{Settings, is_link};

/// What a person saw. Nodes go by name, so that it outlives any change in numbering.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Shared {
    pub text: String,
    /// Replaces the text's own target.
    #[serde(skip_serializing_if = "is_default")]
    pub target: String,
    /// Positions that are neither in the text nor what automatic layout gives.
    #[serde(skip_serializing_if = "is_default")]
    pub places: BTreeMap<String, [i32; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub transitions: BTreeMap<String, [i32; 2]>,
    pub settings: Settings,
    /// A name that is not known is ignored.
    #[serde(skip_serializing_if = "is_default")]
    pub view: Option<String>,
    /// Likewise.
    #[serde(skip_serializing_if = "is_default")]
    pub tab: Option<String>,
    /// How many nodes of the graph are explored, and the one that is selected.
    #[serde(skip_serializing_if = "is_default")]
    pub graph_step: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub graph_node: Option<u32>,
    /// How many events of the prefix are added, the one that is selected, and their order.
    #[serde(skip_serializing_if = "is_default")]
    pub prefix_step: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub prefix_event: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub order: PrefixOrder,
    #[serde(skip_serializing_if = "is_default")]
    pub watch: Option<Watched>,
    #[serde(skip_serializing_if = "is_default")]
    pub iteration: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub selection: Option<BTreeMap<String, u32>>,
    #[serde(skip_serializing_if = "is_default")]
    pub axes: Option<[String; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub ask: String,
    #[serde(skip_serializing_if = "is_default")]
    pub is_ask_exact: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub notation: Notation,
    /// The name of the exercise of "Your turn".
    #[serde(skip_serializing_if = "is_default")]
    pub exercise: Option<String>,
    /// By the name of their exercise.
    #[serde(skip_serializing_if = "is_default")]
    pub attempts: Vec<(String, Attempt)>,
    /// The one task of the exercise that is set, from 0. Without it they all are.
    #[serde(skip_serializing_if = "is_default")]
    pub task: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub brief: Option<Brief>,
    /// If the text is a lesson.
    #[serde(skip_serializing_if = "is_default")]
    pub progress: LessonProgress,
}

/// The subformula of a CTL claim that the graph shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Watched {
    /// The claim's name.
    pub claim: String,
    /// In the order of writing, with each operator before its operands. The whole claim is 0.
    pub part: usize,
    /// 0 shows where it holds, and each later step a round of its fixpoint.
    pub step: usize,
}

impl Watched {
    pub fn whole(claim: &str) -> Self {
        Self { claim: claim.into(), ..Self::default() }
    }
}

/// What is asked of a net that is to be mended or built.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Brief {
    /// The text of the net as it was set.
    pub given: String,
    pub goal: String,
    pub locked: String,
}

/// How far someone has got with a lesson.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LessonProgress {
    /// From 0.
    pub scene: usize,
    pub student: String,
    /// The case of no letter in the name matters. Without this, that holds for A to Z alone.
    #[serde(skip_serializing_if = "is_default")]
    pub is_name_caseless: bool,
    pub work: Vec<SceneWork>,
}

/// What someone has changed or answered in one scene of a lesson.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SceneWork {
    pub scene: usize,
    /// The net's text and target, if they are no longer the scene's.
    pub source: Option<(String, String)>,
    pub attempts: Vec<(String, Attempt)>,
    /// How many parts its task has, or 0 if only one is set or their number is not known.
    #[serde(skip_serializing_if = "is_default")]
    pub parts: usize,
}

/// How far someone has got with an exercise.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Attempt {
    /// The number of the present task, from 0.
    pub task: usize,
    pub answer: String,
    /// The answer as it was last checked.
    pub checked: Option<String>,
    /// How many have been given.
    pub hints: usize,
    /// The solution has been shown, so the task no longer counts as solved by its answer.
    pub is_shown: bool,
    pub solved: Vec<usize>,
    /// The other tasks that have been begun.
    #[serde(skip_serializing_if = "is_default")]
    pub others: Vec<Attempt>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The fragment, with its `#`; nothing if the net is too large for a link.
pub fn encode(shared: &Shared) -> Option<String> {
    link::encode(&shared.text, shared)
}

/// Reads a fragment, without its `#`.
pub fn decode(fragment: &str) -> Result<Shared, LinkError> {
    link::decode(fragment)
}
