//! Share links: `#v1.` and then, in URL-safe base64, three bytes of length and zlib-packed JSON.
//!
//! The length tells a cut-off link from a corrupt one. Fields may be added to [`Shared`], with
//! defaults; none may change its name or meaning.

use crate::net::Notation;
use crate::search::{Minbottle, Prune};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, general_purpose::NO_PAD};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// Longer links do not survive mail and chat programs.
pub const LONGEST_LINK: usize = 32_000;
const MOST_UNPACKED: usize = 4 << 20;
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::URL_SAFE,
    NO_PAD
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub prune: Prune,
    pub minbottle: Option<Minbottle>,
}

impl Settings {
    /// Algorithm 1, as it is taught.
    pub const TEXTBOOK: Self = Self { prune: Prune::None, minbottle: None };
}

impl Default for Settings {
    fn default() -> Self {
        Self { prune: Prune::Continuous, minbottle: Some(Minbottle::PAPER) }
    }
}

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
    /// A name that only the page understands. It ignores one that it does not know.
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
    /// The exercise of "Your turn", by a name that only the page understands.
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkError {
    CutOff,
    Corrupt,
    Oversized,
    Newer,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CutOff => "This link is cut off: its end is missing. Copy it again in full.",
            Self::Corrupt => "This link is corrupt: it was changed on its way. Ask for it again.",
            Self::Oversized => {
                "This link is oversized: it holds more than a link may. Ask for the net as a file."
            }
            Self::Newer => {
                "This link is from a newer Petricover. Reload the page to update, then try again."
            }
        })
    }
}

/// The fragment, with its `#`; nothing if the net is too large for a link.
pub fn encode(shared: &Shared) -> Option<String> {
    if shared.text.len() > MOST_UNPACKED / 4 {
        return None;
    }
    let json = serde_json::to_vec(shared).ok().filter(|json| json.len() <= MOST_UNPACKED)?;
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&json, 7);
    let framed = [&(packed.len() as u32).to_be_bytes()[1..], &packed].concat();
    Some(format!("#v1.{}", BASE64.encode(framed))).filter(|link| link.len() <= LONGEST_LINK)
}

/// Whether a fragment, without its `#`, claims to be a share link of some version.
pub fn is_link(fragment: &str) -> bool {
    let version = fragment.strip_prefix('v').map(|rest| rest.split('.').next().unwrap_or_default());
    version.is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
}

/// Reads a fragment, without its `#`.
pub fn decode(fragment: &str) -> Result<Shared, LinkError> {
    let (version, payload) = fragment.split_once('.').unwrap_or((fragment, ""));
    if version != "v1" {
        return Err(if is_link(fragment) && version != "v0" {
            LinkError::Newer
        } else {
            LinkError::Corrupt
        });
    }
    if payload.len() > MOST_UNPACKED {
        return Err(LinkError::Oversized);
    }
    // A link in a sentence picks up the punctuation after it.
    let payload = payload.trim_end_matches(['.', ',', ')', ';', '=']).as_bytes();
    let whole = &payload[..payload.len() - usize::from(payload.len() % 4 == 1)];
    let framed = BASE64.decode(whole).map_err(|_| LinkError::Corrupt)?;
    let [high, middle, low, packed @ ..] = &framed[..] else { return Err(LinkError::CutOff) };
    let length = u32::from_be_bytes([0, *high, *middle, *low]) as usize;
    let json =
        decompress_to_vec_zlib_with_limit(packed, MOST_UNPACKED).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => LinkError::Oversized,
                _ if packed.len() < length => LinkError::CutOff,
                _ => LinkError::Corrupt,
            }
        })?;
    serde_json::from_slice(&json).map_err(|_| LinkError::Corrupt)
}
