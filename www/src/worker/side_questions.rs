//! What the views ask beside the search, and the forms of the answers. `questions.rs` works them
//! out.

use super::{AskedClaim, BigCount, ClaimResult, Turn, WeightedSum};
use crate::link::Settings;
use crate::practice::{Exercise, Request, Response};
use petricover::internal::continuous::Test;
use petricover::internal::net::{Count, Marking, PlaceId};
use petricover::internal::report::Sentence;
use petricover::internal::structure::Structure;
use serde::{Deserialize, Serialize};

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
    Claim(AskedClaim, Turn),
    Structure,
    Practice(Request),
    /// How many markings the backward search adds on another net.
    Growth {
        text: String,
        target: String,
        settings: Settings,
    },
    /// How many markings another net can reach.
    Reachable {
        text: String,
    },
}

impl SideQuestion {
    /// Then its answer outlives an edit to the net on show.
    pub fn brings_its_net(&self) -> bool {
        match self {
            Self::Practice(Request::Pose(it) | Request::Check(it, _)) => {
                it.exercise == Exercise::Mend
            }
            other => matches!(other, Self::Growth { .. } | Self::Reachable { .. }),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Answer {
    Why(TestResult),
    Region(RegionOutline),
    /// By the three tests, weakest first.
    Tests(Vec<TestResult>),
    Text(String),
    Claim(Box<ClaimResult>),
    Structure(Structure),
    Practice(Response),
    /// Nothing if the work was stopped.
    Counted(Option<BigCount>),
    /// The reachable markings have no end.
    Unbounded,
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
    pub vertices: Vec<RegionVertex>,
    /// Whether each edge belongs to the region.
    pub edges: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegionVertex {
    pub at: [f64; 2],
    /// The same point, in fractions.
    pub exactly: String,
    pub is_included: bool,
}
