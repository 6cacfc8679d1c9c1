//! Into a sharing tree and out of it: the basis of a target, and what a basis leaves out. All of
//! this takes a sparse forest.

use super::{Edge, Forest, Level, Node};
use crate::certificate::{Diagram, DiagramEdge, Interval};
use crate::limits::Stop;
use crate::net::{Circuit, Count, Gate, Literal, Marking, PlaceId, Target};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// A sum of several places has an edge for each way to split its bound between two of them.
const LARGEST_SHARED_BOUND: u64 = 1 << 20;

impl Forest {
    pub async fn set_of(&mut self, markings: &[Marking]) -> Node {
        let mut sets = Vec::new();
        for marking in markings {
            sets.push(self.singleton(marking));
            self.spend(marking.len() as u64).await;
        }
        // In pairs, so that no marking is carried through more than a few unions.
        while sets.len() > 1 {
            let mut merged = Vec::new();
            for pair in sets.chunks(2) {
                merged.push(self.union(pair[0], pair[pair.len() - 1]).await);
            }
            sets = merged;
        }
        sets.pop().unwrap_or(Node::EMPTY)
    }

    /// The minimal markings of a target whose form shows it to be closed upward.
    pub async fn basis_of(&mut self, target: &Target) -> Result<Node, Stop> {
        match target {
            Target::Cover(markings) => Ok(self.set_of(markings).await),
            Target::Linear(formula) => self.basis_of_literal(&formula.circuit, formula.root).await,
            Target::Exactly(_) | Target::Deadlock => Err(Stop::NotCoverability),
        }
    }

    /// It recurses as deep as the formula is nested, which the readers limit.
    async fn basis_of_literal(
        &mut self,
        circuit: &Circuit,
        literal: Literal,
    ) -> Result<Node, Stop> {
        let parts = match circuit.gate(literal) {
            Gate::All(parts) => parts,
            Gate::AtLeast(terms, _) if literal.is_negated() || terms.iter().any(|it| it.1 < 0) => {
                return Err(Stop::NotCoverability);
            }
            Gate::AtLeast(terms, bound) => return self.basis_of_sum(terms, (*bound).into()).await,
        };
        let is_any = literal.is_negated();
        let mut basis = if is_any { Node::EMPTY } else { Node::END };
        for part in parts {
            let own = Box::pin(self.basis_of_literal(circuit, part.negated_if(is_any))).await?;
            let both =
                if is_any { self.union(basis, own).await } else { self.join(basis, own).await };
            basis = self.minimal(both).await;
        }
        Ok(basis)
    }

    /// The minimal markings in which a sum with positive weights is at least `bound`.
    pub async fn basis_of_sum(
        &mut self,
        terms: &[(PlaceId, i64)],
        bound: i128,
    ) -> Result<Node, Stop> {
        let bound = u64::try_from(bound.max(0)).map_err(|_| Stop::Overflow)?;
        let weights: BTreeMap<Level, u64> = terms
            .iter()
            .map(|&(place, weight)| (self.order().level(place), weight.unsigned_abs()))
            .collect();
        if weights.len() > 1
            && weights.values().any(|&weight| bound / weight > LARGEST_SHARED_BOUND)
        {
            return Err(Stop::Memory);
        }
        // The counts worth giving a place while so much is still needed. The last must give it all.
        let last = weights.keys().last().copied();
        let counts = |level, weight: u64, needed: u64| {
            let enough = needed.div_ceil(weight);
            (if Some(level) == last { enough } else { 0 })..=enough
        };
        // From the top down: what may still be needed at each level.
        let mut needs = vec![BTreeSet::from([bound])];
        for (&level, &weight) in &weights {
            let mut below = BTreeSet::new();
            for &needed in &needs[needs.len() - 1] {
                below.extend(
                    counts(level, weight, needed).map(|n| needed.saturating_sub(n * weight)),
                );
                self.spend(1 + if Some(level) == last { 0 } else { needed / weight }).await;
            }
            needs.push(below);
        }
        // From the bottom up: the node for each of those needs.
        let mut nodes = BTreeMap::from([(0, Node::END)]);
        for ((&level, &weight), needs) in weights.iter().zip(&needs).rev() {
            let mut above = BTreeMap::new();
            for &needed in needs {
                let edge = |count: u64| {
                    let tokens = Count::try_from(count).map_err(|_| Stop::Overflow)?;
                    Ok(Edge { tokens, child: nodes[&needed.saturating_sub(count * weight)] })
                };
                let edges: Vec<Edge> =
                    counts(level, weight, needed).map(edge).collect::<Result<_, Stop>>()?;
                self.spend(edges.len() as u64).await;
                above.insert(needed, self.node(level, edges));
            }
            nodes = above;
        }
        Ok(self.minimal(nodes.get(&bound).copied().unwrap_or(Node::EMPTY)).await)
    }

    /// A marking of `set` that `marking` covers.
    pub fn find_below(&mut self, set: Node, marking: &Marking) -> Option<Marking> {
        // Each node that has been reached, with the node and the count that it was reached by.
        let mut arrivals = FxHashMap::<Node, (Node, Count)>::default();
        let mut open = vec![set];
        while let Some(node) = open.pop() {
            if node == Node::END {
                let way = std::iter::successors(arrivals.get(&node), |it| arrivals.get(&it.0));
                let entry = |&(node, tokens): &(Node, Count)| {
                    (self.order().place(self.level(node)), tokens)
                };
                return Some(Marking::join(way.map(entry).collect()));
            }
            for edge in self.edges(node) {
                let fits = edge.tokens <= marking.count(self.order().place(self.level(node)));
                if fits && !arrivals.contains_key(&edge.child) {
                    arrivals.insert(edge.child, (node, edge.tokens));
                    open.push(edge.child);
                }
            }
            self.charge(2);
        }
        None
    }

    /// The markings that cover none of `basis`, as certificates have them. There must be some.
    ///
    /// A node of the result stands for what is left of the basis: the lower parts of those of its
    /// markings whose upper parts the path so far covers.
    pub async fn certified_complement(&mut self, basis: Node) -> Diagram {
        // By level: each such rest, with the rests that its counts lead to.
        let mut levels = Vec::new();
        let mut rests = FxHashSet::from_iter([basis]);
        for level in self.order().levels() {
            let mut here = Vec::new();
            for rest in std::mem::take(&mut rests) {
                let edges = self.complement_edges(rest, level).await;
                rests.extend(edges.iter().map(|edge| edge.1));
                here.push((rest, edges));
            }
            levels.push(here);
        }
        let mut nodes = Vec::new();
        let mut numbers = FxHashMap::from_iter([(Node::EMPTY, 0)]);
        for level in levels.into_iter().rev() {
            let mut above = FxHashMap::default();
            for (rest, edges) in level {
                let edge = |(counts, rest)| DiagramEdge { counts, child: numbers[&rest] };
                nodes.push(edges.into_iter().map(edge).collect());
                above.insert(rest, nodes.len());
            }
            numbers = above;
        }
        Diagram { places: self.order().places().to_vec(), nodes }
    }

    /// More tokens at a level cover more of the rest, until one of its markings is covered whole.
    async fn complement_edges(&mut self, rest: Node, level: Level) -> Vec<(Interval, Node)> {
        let mut edges = Vec::new();
        let (mut least, mut covered) = (0, Node::EMPTY);
        for Edge { tokens, child } in self.edges_at(rest, level).collect::<Vec<_>>() {
            if u64::from(tokens) > least {
                edges.push((Interval { least, most: u64::from(tokens) - 1 }, covered));
            }
            let more = self.union(covered, child).await;
            covered = self.minimal(more).await;
            least = tokens.into();
            if covered == Node::END {
                return edges;
            }
        }
        self.spend(8).await;
        edges.push((Interval { least, most: u64::MAX }, covered));
        edges
    }
}
