//! How a search first reached each marking, and Karp and Miller's rule for ω ("Parallel program
//! schemata", 1969): if a marking is strictly above an ancestor, the way between them can be fired
//! again and again, so each place that has grown can hold as many tokens as wanted.

use super::MarkingId;
use crate::certificate::Leg;
use crate::net::{Count, Entry, Marking, PlaceId, TransitionId};
use crate::upward::{OMEGA, signature};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// A firing from a marking of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Arrival {
    pub parent: MarkingId,
    pub transition: TransitionId,
}

/// The way from `ancestor` ends above it, so it can be repeated, and `places` become ω.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Acceleration {
    pub ancestor: MarkingId,
    pub places: Vec<PlaceId>,
    /// What each of `places` held before it became ω.
    pub counts: Vec<Count>,
}

/// What a search says of an ancestor that may be below a new marking.
pub enum Ancestor {
    /// It is below, with these tokens, and the way from it may be repeated.
    Below(Marking),
    Unrelated,
    /// No more ancestors are worth a look.
    Enough,
}

struct TreeNode {
    arrival: Option<Arrival>,
    depth: u32,
    size: u64,
    /// The least size on the path from the root to here.
    least_size: u64,
    signature: u64,
}

/// Its nodes are numbered in the order in which they are added, as a store numbers its markings.
#[derive(Default)]
pub struct SearchTree {
    nodes: Vec<TreeNode>,
    accelerations: FxHashMap<Arrival, Vec<Acceleration>>,
    work: u64,
}

/// The sum of the counts. A marking is strictly above only those of smaller size.
pub fn size(marking: &[Entry]) -> u64 {
    marking.iter().map(|entry| u64::from(entry.1)).sum()
}

impl SearchTree {
    /// The root alone has no arrival.
    pub fn add(&mut self, marking: &[Entry], arrival: Option<Arrival>) -> MarkingId {
        let size = size(marking);
        let parent = arrival.map(|arrival| &self.nodes[arrival.parent.index()]);
        self.nodes.push(TreeNode {
            arrival,
            depth: parent.map_or(0, |parent| parent.depth + 1),
            size,
            least_size: parent.map_or(size, |parent| parent.least_size.min(size)),
            signature: signature(marking),
        });
        MarkingId(self.nodes.len() as u32 - 1)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn arrival(&self, node: MarkingId) -> Option<Arrival> {
        self.nodes[node.index()].arrival
    }

    pub fn depth(&self, node: MarkingId) -> usize {
        self.nodes[node.index()].depth as usize
    }

    /// The firings from `ancestor` down to `node`.
    pub fn arrivals(&self, ancestor: MarkingId, node: MarkingId) -> Vec<Arrival> {
        let upward = std::iter::successors(self.arrival(node), |it| self.arrival(it.parent));
        let mut arrivals: Vec<_> = upward.take(self.depth(node) - self.depth(ancestor)).collect();
        arrivals.reverse();
        arrivals
    }

    /// The transitions from `ancestor` down to `node`.
    pub fn path(&self, ancestor: MarkingId, node: MarkingId) -> Vec<TransitionId> {
        self.arrivals(ancestor, node).into_iter().map(|arrival| arrival.transition).collect()
    }

    /// The loop that leads from `ancestor` to a marking above it, and ends with `last`.
    pub fn loop_body(&self, ancestor: MarkingId, last: Arrival) -> Vec<TransitionId> {
        let mut body = self.path(ancestor, last.parent);
        body.push(last.transition);
        body
    }

    /// The way from the root to `node`, with the loops that made its ω's.
    pub fn legs(&self, node: MarkingId) -> Vec<Leg> {
        let mut legs = Vec::new();
        for arrival in self.arrivals(MarkingId::START, node) {
            legs.push(Leg::Fire(arrival.transition));
            let loops = self.accelerations(arrival).iter();
            legs.extend(loops.map(|it| Leg::Loop(self.loop_body(it.ancestor, arrival))));
        }
        legs
    }

    /// Puts ω into a successor of `parent`, by comparing it with up to `most` ancestors, the nearest
    /// first. The tree holds no markings, so it asks `compare` about those that it cannot rule out
    /// by their sizes and signatures.
    pub fn accelerate(
        &mut self,
        marking: &mut [Entry],
        parent: MarkingId,
        most: usize,
        mut compare: impl FnMut(MarkingId, &[Entry]) -> Ancestor,
    ) -> Vec<Acceleration> {
        let own_signature = signature(marking);
        let mut own_size = size(marking);
        let mut found = Vec::new();
        let above = |id: &MarkingId| Some(self.nodes[id.index()].arrival?.parent);
        for ancestor in std::iter::successors(Some(parent), above).take(most) {
            let node = &self.nodes[ancestor.index()];
            if node.least_size >= own_size {
                break;
            }
            self.work += 1;
            if node.size >= own_size || node.signature & !own_signature != 0 {
                continue;
            }
            match compare(ancestor, marking) {
                Ancestor::Below(earlier) => {
                    found.extend(raise(marking, ancestor, &earlier));
                    own_size = size(marking);
                }
                Ancestor::Unrelated => {}
                Ancestor::Enough => break,
            }
        }
        found
    }

    /// Keeps what [`Self::accelerate`] found for a firing.
    pub fn record(&mut self, arrival: Arrival, accelerations: Vec<Acceleration>) {
        if !accelerations.is_empty() {
            self.accelerations.insert(arrival, accelerations);
        }
    }

    /// What made places ω after a firing, in order.
    pub fn accelerations(&self, arrival: Arrival) -> &[Acceleration] {
        self.accelerations.get(&arrival).map_or(&[], Vec::as_slice)
    }

    pub fn has_accelerations(&self) -> bool {
        !self.accelerations.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.accelerations.len() * 3 * size_of::<Acceleration>()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

/// Makes ω of each finite count that has grown since `earlier`.
fn raise(marking: &mut [Entry], ancestor: MarkingId, earlier: &Marking) -> Option<Acceleration> {
    let mut raised = Acceleration { ancestor, places: Vec::new(), counts: Vec::new() };
    for (place, count) in marking {
        if *count != OMEGA && *count > earlier.count(*place) {
            raised.places.push(*place);
            raised.counts.push(*count);
            *count = OMEGA;
        }
    }
    (!raised.places.is_empty()).then_some(raised)
}
