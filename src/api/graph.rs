//! The reachability graph, or the coverability graph where that would be infinite.

use super::{Converted, Error, ErrorKind, Marking, Net, Options};
use crate::analysis::Counting;
use crate::diagram::GraphCounts;
use crate::explore;
use crate::format::latex;
use crate::limits::{Resumable, Stop, TURN};
use crate::net::{Notation, Target};
use crate::report::diagram::{self, MOST_PLACED, ON_PAPER};
use crate::report::graph::{Listing, Portrait, conclusion, spell};
use crate::report::{sizes, words};
use crate::structure::{Processes, StatedLane};
use crate::upward::OMEGA;
use serde_json::{Value, json};
use std::fmt;

/// Graphviz is of no use long before this, and the text takes memory.
const MOST_IN_DOT: usize = 100_000;
/// Of a graph that ran out of time or memory, only so many nodes are listed: the rest would take
/// longer to write than the limit allowed for all.
const MOST_AFTER_LIMIT: usize = 1_000;

/// The markings that a net can reach, joined by its firings; or, with ω for the places that grow
/// beyond any number, Karp and Miller's coverability graph. It is built breadth first, with the
/// transitions in the file's order, and node 0 is the start.
///
/// It displays as its nodes with their edges, and a summary. A precision limits the nodes that are
/// listed, so `{:.0}` is the summary alone.
pub struct Graph {
    inner: explore::Graph,
    target: Option<Target>,
    lanes: Vec<StatedLane>,
    stop: Option<Stop>,
    /// Of the whole graph, where a diagram has counted it.
    counts: Option<GraphCounts>,
}

/// A node of a [`Graph`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphNode {
    /// The tokens of the places that are not ω.
    pub marking: Marking,
    /// The places that can hold more than any number here.
    pub omega: Vec<String>,
    /// The name of each transition that fires here, and the number of the node that it leads to.
    pub edges: Vec<(String, usize)>,
}

impl Net {
    /// The net's graph, with only the start in it until it is [explored](Graph::explore). A place
    /// that may start with any number of tokens is ω.
    ///
    /// More tokens can hurt here. So it is an error if the file gave a place an interval to start
    /// in, and the net's [remarks](Self::remarks) no longer promise what holds for coverability.
    pub fn graph(&mut self) -> Result<Graph, Error> {
        let (target, lanes) =
            (self.document.target.as_deref().cloned(), self.document.lanes.clone());
        let system =
            self.document.ask_more_than_coverability().map_err(|e| Error::in_text(&e, ""))?;
        let too_large = |stop: Stop| Error::new(ErrorKind::Limit, stop.to_string());
        Ok(Graph {
            inner: explore::Graph::new(system).map_err(too_large)?,
            target,
            lanes,
            stop: None,
            counts: None,
        })
    }
}

impl Graph {
    /// Goes on until the graph is complete, would need more than `max_nodes`, or is at a limit of
    /// `options`. It can be called again, with other limits.
    pub fn explore(&mut self, options: &Options, max_nodes: Option<usize>) -> Result<(), Stop> {
        let (limits, cancel) = options.start();
        let graph = &mut self.inner;
        graph.limit_nodes(max_nodes.unwrap_or(usize::MAX));
        let mut report = options.reporter();
        let mut expand = || {
            while !graph.is_complete() {
                cancel.check()?;
                graph.advance(TURN, limits)?;
                let (nodes, edges) = (graph.node_count(), graph.edge_count());
                let open = nodes - graph.expanded();
                report(&|| format!("{nodes} nodes · {edges} edges · {open} still open"));
            }
            Ok(())
        };
        self.stop = expand().err();
        self.stop.clone().map_or(Ok(()), Err)
    }

    /// Finds how many nodes and edges the whole graph has, and returns the number of nodes in
    /// decimal digits. A large graph is counted on a decision diagram and not built, so it stays
    /// incomplete; but its summary and [JSON](Self::write_json) with no nodes have the exact counts.
    pub fn count(&mut self, options: &Options) -> Result<String, Stop> {
        let (limits, cancel) = options.start();
        let mut report = options.reporter();
        self.inner.limit_nodes(usize::MAX);
        let mut counting = Counting::new(&mut self.inner);
        let counted = loop {
            match cancel.check().and_then(|()| counting.advance(TURN, limits)).transpose() {
                Some(ending) => break ending,
                None => report(&|| format!("{} nodes so far", counting.graph().node_count())),
            }
        };
        self.stop = counted.as_ref().err().cloned();
        self.counts = counted?;
        Ok(match &self.counts {
            Some(counts) => counts.size.markings.to_string(),
            None => self.inner.node_count().to_string(),
        })
    }

    /// Whether every node has all its edges.
    pub fn is_complete(&self) -> bool {
        self.inner.is_complete()
    }

    /// The nodes, in the order of their numbers.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = GraphNode> {
        let net = &self.inner.system().net;
        self.inner.nodes().map(move |node| {
            let (omega, finite): (Vec<_>, Vec<_>) =
                self.inner.entries(node).partition(|it| it.1 == OMEGA);
            let edges = self.inner.edges(node).iter();
            GraphNode {
                marking: super::named(net, &finite),
                omega: omega.iter().map(|entry| net.place(entry.0).id.clone()).collect(),
                edges: edges
                    .map(|it| (net.transition(it.transition).name.id.clone(), it.to.index()))
                    .collect(),
            }
        })
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.inner.edge_count()
    }

    /// How many nodes to list: all, or at most 1,000 if time or memory ran out.
    pub fn worth_listing(&self) -> usize {
        match self.stop {
            Some(Stop::Timeout | Stop::Memory) => self.inner.node_count().min(MOST_AFTER_LIMIT),
            _ => self.inner.node_count(),
        }
    }

    /// Writes a JSON object, as `petricover graph --json` prints it, with the first `most` nodes
    /// and the edges among them. With 0 it has the counts alone.
    pub fn write_json(&self, out: &mut impl fmt::Write, most: usize) -> fmt::Result {
        if let Some(GraphCounts { size, edges, .. }) = self.counts.as_ref().filter(|_| most == 0) {
            let counts = json!({"nodes": sizes::json(&size.markings), "edges": sizes::json(edges)});
            return write!(out, "{}", json!({"counts": counts, "complete": true}));
        }
        out.write_str("{")?;
        if most > 0 {
            self.write_lists(out, most)?;
        }
        let mut fields = json!({});
        if most < self.inner.node_count() {
            fields["counts"] =
                json!({"nodes": self.inner.node_count(), "edges": self.edge_count()});
        }
        fields["complete"] = self.is_complete().into();
        if let Some(stop) = &self.stop {
            fields["reason"] = stop.to_string().into();
        }
        out.write_str(&fields.to_string()[1..])
    }

    /// The fields `nodes` and `edges`, with one item to a line.
    fn write_lists(&self, out: &mut impl fmt::Write, most: usize) -> fmt::Result {
        out.write_str("\"nodes\":[")?;
        for (number, GraphNode { marking, omega, .. }) in self.nodes().take(most).enumerate() {
            let finite = marking.into_iter().map(|(place, count)| (place, Value::from(count)));
            let node: Value =
                finite.chain(omega.into_iter().map(|p| (p, "omega".into()))).collect();
            write!(out, "{}\n{node}", if number == 0 { "" } else { "," })?;
        }
        out.write_str("\n],\"edges\":[")?;
        let mut comma = "";
        for (from, node) in self.nodes().take(most).enumerate() {
            for (transition, to) in node.edges.into_iter().filter(|edge| edge.1 < most) {
                let edge = json!({"from": from, "to": to, "transition": transition});
                write!(out, "{comma}\n{edge}")?;
                comma = ",";
            }
        }
        out.write_str("\n],")
    }

    /// The graph for Graphviz. It is an error if it has more than 100,000 nodes.
    pub fn to_dot(&self, notation: Notation) -> Result<Converted, Error> {
        let text = self.portray(notation, MOST_IN_DOT, |portrait| portrait.dot())?;
        Ok(Converted { text, remarks: Vec::new() })
    }

    /// The graph as an SVG file. It is an error if it has more than 300 nodes.
    pub fn to_svg(&self, notation: Notation) -> Result<Converted, Error> {
        let text = self.portray(notation, MOST_PLACED, |it| {
            diagram::file(&it, diagram::ON_SCREEN, None).svg()
        })?;
        Ok(Converted { text, remarks: Vec::new() })
    }

    /// The graph as a TikZ picture. It is an error if it has more than 300 nodes.
    pub fn to_tikz(&self, notation: Notation) -> Result<Converted, Error> {
        let drawn = self.portray(notation, MOST_PLACED, |it| diagram::file(&it, ON_PAPER, None))?;
        let mut remarks = latex::remarks(&self.inner.system().net);
        remarks.extend(drawn.tikz_remark());
        Ok(Converted { text: drawn.tikz(), remarks })
    }

    fn portray<T>(
        &self,
        notation: Notation,
        most: usize,
        draw: fn(Portrait) -> T,
    ) -> Result<T, Error> {
        if self.inner.node_count() > most {
            let message = format!("the graph has more than the {most} nodes that can be drawn");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let (net, listing) =
            (&self.inner.system().net, &Listing::new(&self.inner, self.target.as_ref()));
        let lanes = Some(&Processes::find(self.inner.system(), &self.lanes));
        // Beyond the last step, a node that a limit interrupted has its edges, and none is new.
        Ok(draw(Portrait { net, listing, steps: listing.steps + 2, notation, lanes }))
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Graph").field(&self.inner.census()).finish()
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (graph, net) = (&self.inner, &self.inner.system().net);
        for node in graph.nodes().take(f.precision().unwrap_or(usize::MAX)) {
            let is_dead = node.index() < graph.expanded() && graph.edges(node).is_empty();
            let marking = spell(net, &graph.marking(node), Notation::Sums);
            writeln!(f, "{node}: {marking}{}", if is_dead { " (deadlock)" } else { "" })?;
            for edge in graph.edges(node) {
                let name = net.transition(edge.transition).name.shown();
                write!(f, "  {name} -> {}", edge.to)?;
                for acceleration in graph.accelerations(node, edge.transition) {
                    let explore::Acceleration { places, ancestor, .. } = acceleration;
                    write!(
                        f,
                        "; ω in {}, by the loop from {ancestor}",
                        words::places(net, places)
                    )?;
                }
                writeln!(f)?;
            }
        }
        f.write_str(&match &self.counts {
            Some(counts) => sizes::conclusion(counts),
            None => conclusion(&graph.census(), self.stop.as_ref()),
        })
    }
}
