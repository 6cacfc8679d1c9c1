//! Checks a decision diagram as an inductive invariant: a set of markings that holds the start,
//! that no firing leaves, and in which the target never holds.
//!
//! No marking is ever listed. Each test walks the diagram once, and visits a node again only if
//! something that it has to remember about the path there is different.

mod closure;
mod target;

use super::firing::OMEGA;
use super::invalid::{Invalid, require};
use crate::net::{Formula, PlaceId, System};

/// A marking is in the set if it can follow edges from the root, which is the last node, to the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagram {
    /// The place that the root asks about, then the one that its children ask about, and so on.
    pub places: Vec<PlaceId>,
    /// The edges of each node, by rising counts. Nodes are numbered from 1, and 0 is the end.
    pub nodes: Vec<Vec<DiagramEdge>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DiagramEdge {
    pub counts: Interval,
    /// An earlier node.
    pub child: usize,
}

/// The counts from `least` to `most`, where `u64::MAX` is ω: there is no most.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub least: u64,
    pub most: u64,
}

impl Interval {
    fn is_empty(self) -> bool {
        self.least > self.most
    }

    fn meet(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }
}

/// A diagram that has been found well formed.
struct Levels<'a> {
    diagram: &'a Diagram,
    /// By place.
    level_of: Vec<usize>,
    /// By level: the nodes there that the root leads to, and the counts that their edges span.
    nodes: Vec<Vec<usize>>,
    counts: Vec<Interval>,
}

impl Diagram {
    pub(crate) fn check(&self, system: &System, target: &Formula) -> Result<(), Invalid> {
        let levels = Levels::new(self, system.initial.len())?;
        closure::check_start(&levels, system)?;
        target::check_missed(&levels, target)?;
        closure::check_firings(&levels, &system.net)
    }
}

impl<'a> Levels<'a> {
    fn new(diagram: &'a Diagram, place_count: usize) -> Result<Self, Invalid> {
        let mut sorted = diagram.places.clone();
        sorted.sort_unstable();
        let is_each_once = sorted.iter().map(|place| place.index()).eq(0..place_count);
        require!(is_each_once, "the diagram does not list each place once");
        let mut level_of = vec![0; place_count];
        diagram.places.iter().enumerate().for_each(|(at, place)| level_of[place.index()] = at);

        // By node, the number of edges on each path from there to the end.
        let mut heights = vec![0];
        for (edges, number) in diagram.nodes.iter().zip(1..) {
            require!(!edges.is_empty(), "node {number} of the diagram has no edge");
            let is_sound = |edge: &DiagramEdge| {
                let Interval { least, most } = edge.counts;
                least <= most
                    && least <= u32::MAX.into()
                    && (most <= u32::MAX.into() || most == OMEGA)
            };
            let rises = edges.is_sorted_by(|a, b| a.counts.most < b.counts.least);
            require!(
                rises && edges.iter().all(is_sound),
                "the counts of node {number} do not rise"
            );
            let below = heights.get(edges[0].child).copied();
            let is_even = edges.iter().all(|edge| heights.get(edge.child).copied() == below);
            let Some(below) = below.filter(|_| is_even) else {
                return Err(Invalid(format!(
                    "node {number} does not lead to earlier nodes of one level"
                )));
            };
            heights.push(below + 1);
        }
        require!(
            heights.last() == Some(&place_count),
            "the diagram has not one level for each place"
        );

        let mut levels = Self { diagram, level_of, nodes: Vec::new(), counts: Vec::new() };
        let mut nodes = vec![levels.root()];
        for _ in 0..place_count {
            let mut counts = Interval { least: OMEGA, most: 0 };
            let mut children = Vec::new();
            for edge in nodes.iter().flat_map(|&node| levels.edges(node)) {
                counts.least = counts.least.min(edge.counts.least);
                counts.most = counts.most.max(edge.counts.most);
                children.push(edge.child);
            }
            children.sort_unstable();
            children.dedup();
            levels.counts.push(counts);
            levels.nodes.push(std::mem::replace(&mut nodes, children));
        }
        Ok(levels)
    }

    fn root(&self) -> usize {
        self.diagram.nodes.len()
    }

    fn count(&self) -> usize {
        self.level_of.len()
    }

    /// Of a node other than the end.
    fn edges(&self, node: usize) -> &'a [DiagramEdge] {
        &self.diagram.nodes[node - 1]
    }
}
