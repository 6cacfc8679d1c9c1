//! What the open tab shows on the net. It is plain data, so the canvas needs to know no tab.

use crate::practice::Spot;
use crate::state::search::{Highlight, Proof, Selected};
use petricover::internal::net::{Marking, TransitionId};
use petricover::internal::report::tree::Status;
use petricover::internal::report::{Role, Sentence};

/// A marking whose tokens stand in for those of the start.
pub enum ShownMarking {
    /// An element of the backward search.
    Element { marking: Marking, spelled: String },
    /// A node of the graph, in which a count may be ω; or the cut of an event.
    Node(Marking),
}

#[derive(Default)]
pub struct Overlay {
    pub shown: Option<ShownMarking>,
    /// The firings from the element to the target, or from the start to the node.
    pub path: Vec<TransitionId>,
    /// The steps of a proof, as far as the one that is lit.
    pub proof: Vec<Sentence>,
    pub highlight: Option<Highlight>,
    /// What a task of "Your turn" points at.
    pub spot: Option<Spot>,
}

impl Overlay {
    pub fn marking(&self) -> Option<&Marking> {
        let (ShownMarking::Element { marking, .. } | ShownMarking::Node(marking)) =
            self.shown.as_ref()?;
        Some(marking)
    }

    pub fn is_empty(&self) -> bool {
        self.shown.is_none()
            && self.proof.is_empty()
            && self.highlight.is_none()
            && self.spot.is_none()
    }

    pub fn shows_node(&self) -> bool {
        matches!(self.shown, Some(ShownMarking::Node(_)))
    }

    /// The marking that a task shows in place of the start.
    pub fn spotted_marking(&self) -> Option<&Marking> {
        self.spot.as_ref()?.marking.as_ref()
    }

    pub(in crate::state) fn show_proof(&mut self, proof: &Proof) {
        self.proof = proof.steps[..=proof.lit].to_vec();
    }

    /// Comes after the proof. `is_asking` says that the proof is about a marking typed in Ask.
    pub(in crate::state) fn show_element(
        &mut self,
        selected: Selected,
        spelled: String,
        is_asking: bool,
    ) {
        // One thing at a time: a way onward is of no interest where the start never gets.
        let is_refuted = self.proof.last().is_some_and(|step| step.role != Role::Firing);
        if !is_asking && !is_refuted && selected.status != Status::Pruned {
            self.path = selected.path;
        }
        self.shown = Some(ShownMarking::Element { marking: selected.marking, spelled });
    }

    pub(in crate::state) fn show_node(&mut self, marking: Marking, way: Vec<TransitionId>) {
        self.shown = Some(ShownMarking::Node(marking));
        self.path = way;
    }
}
