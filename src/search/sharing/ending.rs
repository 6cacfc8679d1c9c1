//! How the search on a sharing tree ends, and its proofs.

use super::Tree;
use crate::certificate::{Certificate, Firing, Invariant, Safety, Witness};
use crate::diagram::Node;
use crate::explore::StateSpace;
use crate::limits::Stop;
use crate::net::{Count, Marking};
use crate::search::{Finding, Method, Outcome, Proof, Pruner, fold};

/// A basis of up to so many markings is certified as a list, as the search on lists does it.
const MOST_IN_A_LISTED_PROOF: u32 = 20_000;

impl Tree {
    /// Nothing if the loop goes on.
    pub(super) async fn ending(&mut self) -> Result<Option<Outcome>, Stop> {
        let added = self.layers[self.layers.len() - 1];
        let most = |place| match self.system.start(place) {
            start if start.at_least => (place, Count::MAX),
            start => (place, start.tokens),
        };
        let greatest_start = Marking::join(self.system.net.place_ids().map(most).collect());
        let certificate = match self.forest.find_below(added, &greatest_start) {
            Some(element) => Certificate::Unsafe(self.run_from(&element).await?),
            None if !added.is_empty() => return Ok(None),
            None if self.pruner.safety(Vec::new()).is_none() => {
                return Ok(Some(Outcome {
                    method: Some(self.method()),
                    finding: Finding::SafeUncertified,
                }));
            }
            None => match self.safety().await? {
                Some(safety) => Certificate::Safe(safety),
                None => return Ok(None),
            },
        };
        let check = |proof: &Certificate| proof.check_target(&self.system, self.target.condition());
        Ok(Some(Proof::checked(self.method(), certificate, check)?.into()))
    }

    fn method(&self) -> Method {
        match self.pruner {
            Pruner::None => Method::SHARING,
            _ => Method::PRUNED_SHARING,
        }
    }

    /// From the least start that covers an element of the last layer, down through the layers.
    async fn run_from(&mut self, element: &Marking) -> Result<Witness, Stop> {
        let start = Marking::join([&self.system.least_start()[..], element].concat());
        let mut space = StateSpace::new(&self.system);
        let mut marking = start.clone();
        let mut steps = Vec::new();
        for &nearer in self.layers.iter().rev().skip(1) {
            let mut enabled = space.enabled(&marking);
            enabled.sort_unstable();
            let mut next = Vec::new();
            let leads_nearer = |&id: &_| {
                space.fire(&marking, id, &mut next).is_ok()
                    && self.forest.find_below(nearer, &Marking::from_sorted(&next)).is_some()
            };
            // More tokens than the element has can only hurt by an inhibitor.
            steps.push(Firing::Once(enabled.into_iter().find(leads_nearer).ok_or(Stop::Blocked)?));
            marking = Marking::from_sorted(&next);
            self.forest.spend(space.take_work()).await;
        }
        if let Some(lists) = &self.lists {
            steps.extend(lists.steps_from(&marking).ok_or(Stop::Blocked)?);
        }
        let initial = start.iter().map(|&(place, count)| (place, count.into())).collect();
        let run = Witness { initial, steps: fold(steps) };
        match run.final_marking(&self.system) {
            Err(_) if self.system.net.plain().is_none() => Err(Stop::Blocked),
            _ => Ok(run),
        }
    }

    /// The proof that goes with a basis that is closed, or nothing if more iterations are needed.
    ///
    /// A large basis is certified by what it leaves out: the markings that are above none of it and
    /// within every limit. No firing leaves that set, since a predecessor of what is above the basis
    /// is above it too, or was pruned. That fails for a marking that was pruned by a reason of its
    /// own, so those become candidates again.
    async fn safety(&mut self) -> Result<Option<Safety>, Stop> {
        let is_small = self.forest.count(self.basis).await <= MOST_IN_A_LISTED_PROOF.into();
        if is_small && self.target.markings().is_some() {
            return Ok(self.pruner.safety(self.forest.markings(self.basis).collect()));
        }
        if !self.exclusions.singles.is_empty() {
            self.waiting = std::mem::replace(&mut self.exclusions.singles, Node::EMPTY);
            self.exclusions.allows_singles = false;
            self.pruned = self.forest.difference(self.pruned, self.waiting).await;
            return Ok(None);
        }
        let mut outside = self.basis;
        for limit in &self.exclusions.limits {
            let beyond = self.forest.basis_of_sum(&limit.terms, limit.excess).await?;
            let both = self.forest.union(outside, beyond).await;
            outside = self.forest.minimal(both).await;
        }
        Ok(Some(Safety::of(Invariant::Diagram(self.forest.certified_complement(outside).await))))
    }
}
