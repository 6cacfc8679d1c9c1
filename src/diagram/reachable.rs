//! All reachable markings of a bounded net as one diagram, and what can be read off it.

use super::call::Call;
use super::firing_net::FiringNet;
use super::saturation::Saturation;
use super::{Forest, Node, Rule, Size};
use crate::certificate::{Diagram, DiagramEdge, Interval};
use crate::limits::{Random, Stop};
use crate::net::{Marking, System, TransitionId};
use dashu_int::UBig;
use rustc_hash::FxHashMap;

/// Each set that its methods take must be a part of [`Self::all`].
#[derive(Clone)]
pub struct Reachable {
    pub forest: Forest,
    pub all: Node,
    pub start: Marking,
    firing: FiringNet,
    /// Of all transitions.
    rule: Rule,
}

/// What the reachability graph would have, if it were built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphCounts {
    pub size: Size,
    pub edges: UBig,
    pub deadlocks: UBig,
}

impl Reachable {
    /// Whether saturation can be put to a system: it needs one start, and no move.
    pub fn suits(system: &System) -> bool {
        system.has_one_start() && Forest::can_fire(&system.net)
    }

    /// Takes a saturation that has ended with `all`.
    pub(super) async fn of(
        firing: FiringNet,
        start: Marking,
        Saturation { mut forest, rule, .. }: Saturation,
        mut all: Node,
    ) -> Result<Self, Stop> {
        forest.check_overflow()?;
        forest.keep_only(vec![&mut all]).await;
        Ok(Self { forest, all, start, firing, rule })
    }

    pub async fn size(&mut self) -> Size {
        self.forest.size(self.all).await
    }

    pub async fn graph_counts(&mut self) -> GraphCounts {
        let deadlocks = self.deadlocks().await;
        GraphCounts {
            size: self.size().await,
            edges: self.count_enabling(self.all).await.into_iter().sum(),
            deadlocks: self.forest.count(deadlocks).await,
        }
    }

    /// The markings of `within` from which one firing leads into `goal`.
    pub async fn predecessors(&mut self, goal: Node, within: Node) -> Node {
        self.forest.preimage(self.rule, goal, within).await
    }

    /// The markings of `within` from which some run leads into `goal` without leaving `within`.
    pub async fn ancestors(&mut self, goal: Node, within: Node) -> Node {
        self.forest.apply(Call::SaturateBack { goal, within }).await
    }

    /// The markings that some run from `set` leads to.
    pub async fn descendants(&mut self, set: Node) -> Node {
        self.forest.apply(Call::Saturate(set)).await
    }

    pub async fn deadlocks(&mut self) -> Node {
        self.forest.disabling(self.rule, self.all).await
    }

    /// The transitions that no marking of `set` enables.
    pub async fn unused(&mut self, set: Node) -> Vec<TransitionId> {
        let counts = self.firing.net.transition_ids().zip(self.count_enabling(set).await);
        counts.filter(|(_, count)| count.is_zero()).map(|(id, _)| id).collect()
    }

    /// By transition, how many markings of `set` enable it.
    async fn count_enabling(&mut self, set: Node) -> Vec<UBig> {
        let FiringNet { net, may_fire } = &self.firing;
        let transitions: Vec<_> = may_fire.iter().map(|&id| net.transition(id)).collect();
        let mut all = vec![UBig::ZERO; net.transitions().len()];
        for (id, count) in may_fire.iter().zip(self.forest.count_enabling(set, &transitions).await)
        {
            all[id.index()] = count;
        }
        all
    }

    /// A part of `set` whose markings can all reach each other, and nothing else. No firing may leave
    /// `set`, and it must not be empty.
    ///
    /// If some descendant of a marking cannot lead back to it, the descendants of that one are fewer.
    /// So going on from there ends (Xie and Beerel, 2000).
    pub async fn bottom_component(&mut self, mut set: Node) -> Node {
        let mut random = Random::with_seed(0);
        loop {
            let marking =
                self.forest.pick(set, |edges| random.usize(..edges.len())).unwrap_or_default();
            let here = self.forest.singleton(&marking);
            let ahead = self.descendants(here).await;
            let returning = self.ancestors(here, ahead).await;
            set = self.forest.difference(ahead, returning).await;
            if set.is_empty() {
                return ahead;
            }
        }
    }

    /// A shortest run from the start into `goal`, if that is not empty.
    pub async fn run_to(&mut self, goal: Node) -> Option<Vec<TransitionId>> {
        self.run_within(&self.start.clone(), goal, self.all).await
    }

    /// A shortest run from a marking into `goal` that does not leave `within` before, if there is one.
    pub async fn run_within(
        &mut self,
        from: &Marking,
        goal: Node,
        within: Node,
    ) -> Option<Vec<TransitionId>> {
        // Layer n has the markings that are at most n firings from the goal.
        let mut layers = vec![goal];
        let mut widest = goal;
        while !self.forest.contains(widest, from) {
            let before = self.predecessors(widest, within).await;
            let wider = self.forest.union(widest, before).await;
            if wider == widest {
                return None;
            }
            widest = wider;
            layers.push(wider);
            self.forest.spend(self.forest.order().level_count() as u64 / 4).await;
        }
        let mut marking = from.clone();
        let mut run = Vec::new();
        for &nearer in layers.iter().rev().skip(1) {
            let step = |&id: &TransitionId| {
                let next = self.fire(&marking, id)?;
                self.forest.contains(nearer, &next).then_some((id, next))
            };
            let (id, next) = self.firing.may_fire.iter().find_map(step)?;
            run.push(id);
            marking = next;
            self.forest.spend(self.firing.may_fire.len() as u64).await;
        }
        Some(run)
    }

    /// Nothing if the transition is not enabled.
    fn fire(&self, marking: &Marking, id: TransitionId) -> Option<Marking> {
        let transition = self.firing.net.transition(id);
        if !transition.is_enabled(|place| marking.count(place)) {
            return None;
        }
        let mut next = marking.clone();
        for &(place, by) in transition.effect_at(|place| marking.count(place).into()).iter() {
            next = next.with(place, (i64::from(marking.count(place)) + by).try_into().ok()?);
        }
        Some(next)
    }
}

impl Forest {
    /// A set as certificates have it. The forest must have every level.
    pub fn certified(&self, set: Node) -> Diagram {
        let mut numbers = FxHashMap::from_iter([(Node::END, 0)]);
        let mut nodes = Vec::new();
        for node in self.nodes_of(&[set]) {
            let runs =
                self.edges(node).chunk_by(|a, b| a.tokens + 1 == b.tokens && a.child == b.child);
            let edge = |run: &[super::Edge]| DiagramEdge {
                counts: Interval {
                    least: run[0].tokens.into(),
                    most: run[run.len() - 1].tokens.into(),
                },
                child: numbers[&run[0].child],
            };
            nodes.push(runs.map(edge).collect());
            numbers.insert(node, nodes.len());
        }
        Diagram { places: self.order().places().to_vec(), nodes }
    }
}
