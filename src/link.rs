//! Share links: `#v1.` and then, in URL-safe base64, three bytes of length and zlib-packed JSON.
//!
//! The length tells a cut-off link from a corrupt one. Fields may be added to that JSON, with
//! defaults; none may change its name or meaning.

use crate::search::{Minbottle, Prune};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, general_purpose::NO_PAD};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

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

/// The part of a link that the library writes. The playground's links have further fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LinkedNet {
    pub text: String,
    /// Replaces the text's own target.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub target: String,
    pub settings: Settings,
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

/// The fragment for `fields`, with its `#`; nothing if they are too large for a link. `text` is their
/// net's, by which a large one is refused before any time goes into packing it.
pub fn encode(text: &str, fields: &impl Serialize) -> Option<String> {
    if text.len() > MOST_UNPACKED / 4 {
        return None;
    }
    let json = serde_json::to_vec(fields).ok().filter(|json| json.len() <= MOST_UNPACKED)?;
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
pub fn decode<T: DeserializeOwned>(fragment: &str) -> Result<T, LinkError> {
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
