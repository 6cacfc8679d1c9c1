//! Pruning on a sharing tree. One marking is put to the test, and all that its refutation rules out
//! goes in one pass over the tree.
//!
//! A marking that passes tells nothing about the others. So where the candidates are too many to
//! test each, a sample is tested. That prunes less, which costs time but never soundness.

use super::{Cut, MOST_LISTED, Portion, Recording, Tree};
use crate::certificate::Step;
use crate::continuous::Reason;
use crate::diagram::Node;
use crate::limits::{Random, Stop};
use crate::net::{Marking, PlaceId};
use crate::search::Pruner;
use crate::search::pruner::Ruling;

/// Up to so many candidates are all tested. Of more, markings are drawn until so many have passed.
const MOST_TESTED_ALL: u32 = 10_000;
const SAMPLE: u32 = 100;

/// A weighted sum that no reachable marking brings to `excess`, since no firing raises it.
#[derive(Clone, PartialEq)]
pub struct SumLimit {
    pub terms: Vec<(PlaceId, i64)>,
    pub excess: i128,
}

pub struct Exclusions {
    /// Those that have pruned something. They are inductive together.
    pub limits: Vec<SumLimit>,
    /// The markings that were pruned by a refutation that speaks of them alone.
    pub singles: Node,
    pub allows_singles: bool,
}

impl Default for Exclusions {
    fn default() -> Self {
        Self { limits: Vec::new(), singles: Node::EMPTY, allows_singles: true }
    }
}

/// What became of an iteration's candidates.
pub struct Pruning {
    pub kept: Node,
    pub cuts: Vec<Cut>,
    /// The markings of each cut.
    pub cut_sets: Vec<Node>,
}

impl Tree {
    pub(super) async fn prune(&mut self, candidates: Node) -> Result<Pruning, Stop> {
        if matches!(self.pruner, Pruner::None) {
            return Ok(Pruning { kept: candidates, cuts: Vec::new(), cut_sets: Vec::new() });
        }
        let is_few = self.forest.count(candidates).await <= MOST_TESTED_ALL.into();
        let mut passes_left = if is_few { MOST_TESTED_ALL } else { SAMPLE };
        let mut known_limits = self.exclusions.limits.clone();
        let mut random = Random::with_seed(0);
        // The cuts share one list, or each of a hundred would fill its own.
        let mut room = MOST_LISTED;
        let (mut kept, mut untested) = (candidates, candidates);
        let (mut cuts, mut cut_sets) = (Vec::new(), Vec::new());
        while passes_left > 0 && !untested.is_empty() {
            // A limit that has pruned before is likely to prune again, and a sample might miss that.
            let suspects = match known_limits.pop() {
                Some(limit) => self.forest.at_least(untested, &limit.terms, limit.excess).await,
                None => untested,
            };
            let Some(tested) = self.forest.pick(suspects, |edges| random.usize(..edges.len()))
            else {
                continue;
            };
            let (ruling, work) = self.pruner.rule(&tested, self.layers.is_empty(), &self.limits)?;
            self.forest.spend(work).await;
            let itself = self.forest.singleton(&tested);
            let ruled_out = match ruling {
                Ruling::Keep => Node::EMPTY,
                Ruling::Prune(reason) => self.ruled_out(kept, itself, reason).await,
            };
            untested = self.forest.difference(untested, itself).await;
            if ruled_out.is_empty() {
                passes_left -= 1;
            } else if let Ruling::Prune(reason) = ruling {
                untested = self.forest.difference(untested, ruled_out).await;
                kept = self.forest.difference(kept, ruled_out).await;
                self.pruned = self.forest.union(self.pruned, ruled_out).await;
                let pruned = self.portion(ruled_out, room).await;
                room -= pruned.listed.len();
                cuts.push(self.cut(tested, reason, pruned));
                cut_sets.push(ruled_out);
            }
        }
        Ok(Pruning { kept, cuts, cut_sets })
    }

    /// The candidates that the reason against one of them rules out.
    async fn ruled_out(&mut self, candidates: Node, tested: Node, reason: Option<Reason>) -> Node {
        let Some(limits) = reason.and_then(|reason| self.limits_of(reason)) else {
            if !self.exclusions.allows_singles {
                return Node::EMPTY;
            }
            self.exclusions.singles = self.forest.union(self.exclusions.singles, tested).await;
            return tested;
        };
        let SumLimit { terms, excess } = &limits[limits.len() - 1];
        let ruled_out = self.forest.at_least(candidates, terms, *excess).await;
        for limit in limits {
            if !self.exclusions.limits.contains(&limit) {
                self.exclusions.limits.push(limit);
            }
        }
        ruled_out
    }

    /// The limits that a refutation rests on, if it holds of whatever passes the last of them. An
    /// empty siphon is one too: its places hold no token together.
    fn limits_of(&self, reason: Reason) -> Option<Vec<SumLimit>> {
        if matches!(reason, Reason::Steps(_)) {
            return None;
        }
        let limit = |step: Step| {
            let terms: Vec<(PlaceId, i64)> = match step {
                Step::Siphon(places) => places.into_iter().map(|place| (place, 1)).collect(),
                Step::Weights(weights) => weights
                    .iter()
                    .map(|(place, n)| Some((*place, n.try_into().ok()?)))
                    .collect::<Option<_>>()?,
                _ => return None,
            };
            let held = |&(place, n): &(PlaceId, i64)| {
                i128::from(n) * i128::from(self.system.start(place).tokens)
            };
            Some(SumLimit { excess: terms.iter().map(held).sum::<i128>() + 1, terms })
        };
        self.pruner.refutation(reason).into_iter().map(limit).collect()
    }

    fn cut(&mut self, tested: Marking, reason: Option<Reason>, pruned: Portion) -> Cut {
        // Making a refutation short fits it to the one marking, so that of several stays whole.
        let is_shortened = self.recording == Recording::Markings && pruned.count.is_one();
        let refutation = reason.map(|reason| match is_shortened {
            true => self.pruner.short_refutation(&tested, reason),
            false => self.pruner.refutation(reason),
        });
        Cut { tested, refutation, pruned }
    }
}
