//! A CTL claim, watched on the graph.

use crate::link::Watched;
use crate::state::search::ForwardTab;
use petricover::internal::logic::Logic;
use petricover::internal::report::graph::{Watching, Why};

impl ForwardTab {
    /// The names of the claims that can be watched.
    pub fn ctl_claims(&self) -> Vec<&str> {
        let all = self.search.input.model.iter().flat_map(|model| &model.document.claims);
        all.filter(|claim| claim.logic() == Logic::Ctl).map(|claim| &*claim.name).collect()
    }

    /// Which of those has been chosen.
    pub fn watched_claim(&self) -> Option<usize> {
        let watched = self.search.run.forward.watched()?;
        self.ctl_claims().iter().position(|&name| name == watched.claim)
    }

    pub(in crate::state) fn watch_for_link(&self) -> Option<Watched> {
        let forward = &self.search.run.forward;
        let watched = self.watched_claim().and(forward.watched())?.clone();
        let step = if forward.labelled().is_some() { forward.cursor().step } else { watched.step };
        Some(Watched { step, ..watched })
    }

    pub fn watching(&self) -> Option<Watching<'_>> {
        let (forward, model) = (&self.search.run.forward, self.search.input.model.as_ref()?);
        let (listing, (labelling, part)) = (self.search.portrait()?.listing, forward.labelled()?);
        let (net, fairness) = (model.net(), &model.document.fairness);
        let round = forward.cursor().step.checked_sub(1);
        Some(Watching { net, fairness, listing, labelling, part, round })
    }

    /// Why the claim that has been chosen is not shown.
    pub fn watch_refusal(&self) -> Option<&'static str> {
        let forward = &self.search.run.forward;
        self.watched_claim().filter(|_| forward.labelled().is_none())?;
        let (listing, model) = (forward.listing()?, self.search.input.model.as_ref()?);
        Some(if !model.system().has_one_start() {
            "Watching needs the whole graph of one start, and this net has many starts."
        } else if forward.size.census.has_omega {
            "Watching needs the whole graph, and this net is unbounded: an ω hides what holds."
        } else if listing.steps < listing.nodes.len() {
            "Watching needs the whole graph, and this one is too large to draw."
        } else {
            "On a graph of this size, the net's claims are too many or too long to watch them all."
        })
    }

    /// Why the watched part holds in the node that is in focus, or does not.
    pub fn why(&self) -> Option<Why> {
        Some(self.watching()?.why(self.graph_focus()?))
    }
}
