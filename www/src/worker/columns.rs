//! What a search sends to the page: its iterations, and how it ended.

use super::TreeColumn;
use petricover::Verdict;
use petricover::internal::certificate::{Certificate, Witness, json};
use petricover::internal::net::{Marking, PlaceId, System};
use petricover::internal::report::certificate::{Paragraph, explain};
use petricover::internal::report::tree::Status;
use petricover::internal::search::Element;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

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
    /// If the iteration was on a sharing tree. Its lists are then empty, and `basis_size` is 0.
    pub tree: Option<Rc<TreeColumn>>,
}

impl Column {
    /// The minimal new predecessors, and those that were deferred to this iteration.
    pub fn candidates(&self) -> impl Iterator<Item = &Element> {
        self.added.iter().chain(&self.deferred).chain(&self.pruned)
    }

    /// The first of the markings that it pruned.
    pub fn first_pruned(&self) -> Option<&Marking> {
        let on_tree = || Some(&self.tree.as_ref()?.cuts.first()?.example);
        self.pruned.first().map(|element| &element.marking).or_else(on_tree)
    }

    pub fn counts(&self) -> FateCounts {
        FateCounts {
            added: self.added.len(),
            deferred: self.deferred.len() + self.still_deferred.len(),
            pruned: self.pruned.len(),
        }
    }

    pub fn candidates_count(&self) -> usize {
        self.counts().total()
    }

    pub fn groups(&self) -> [(Status, &[Element]); 4] {
        [
            (Status::Added, &self.added),
            (Status::Deferred, &self.deferred),
            (Status::Pruned, &self.pruned),
            (Status::Removed, &self.removed),
        ]
    }
}

/// What became of the candidates of an iteration, or of several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FateCounts {
    pub added: usize,
    pub deferred: usize,
    pub pruned: usize,
}

impl FateCounts {
    pub fn total(self) -> usize {
        self.added + self.deferred + self.pruned
    }

    /// In the order in which sentences and bars give them.
    pub fn to_array(self) -> [usize; 3] {
        [self.added, self.deferred, self.pruned]
    }
}

impl std::iter::Sum for FateCounts {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, next| Self {
            added: sum.added + next.added,
            deferred: sum.deferred + next.deferred,
            pruned: sum.pruned + next.pruned,
        })
    }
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
        match tested + untested {
            0 => write!(out, "iteration {iteration} is under way"),
            found => write!(out, "iteration {iteration} has tested {tested} of {found}"),
        }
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
    pub counted: Vec<(usize, FateCounts)>,
    /// The search has taken more work, or more iterations, than one of classroom size does.
    pub is_long: bool,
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
