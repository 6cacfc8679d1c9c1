//! Builds the graph for the page: the beginning node by node, and of the rest only its size.

use super::{Answer, BigCount, Exploration, GraphSize, Subject, WholeGraph};
use petricover::internal::analysis::Counting;
use petricover::internal::diagram::GraphCounts;
use petricover::internal::limits::{Limits, Resumable, SLICE, Stop};
use petricover::internal::logic::{Claim, Fairness, Logic};
use petricover::internal::net::System;
use petricover::internal::report::graph::Listing;
use petricover::internal::search::Graph;
use petricover::internal::temporal::labelling::Labelling;
use std::sync::Arc;
use std::time::Duration;
use web_time::Instant;

/// Nobody steps further than this, and the page unpacks so many at once without a pause.
const MOST_LISTED_NODES: usize = 5_000;
const MOST_LISTED_BYTES: usize = 1 << 20;
/// Subformulas times nodes, over all claims. The labels are unpacked with the nodes.
const MOST_LABELS: usize = 500_000;
const LABELLING_PATIENCE: Duration = Duration::from_secs(5);
/// A graph with no end gets this many times the steps that proved it so: enough to see it repeat.
const ENDLESS_FACTOR: usize = 5;
/// A list that grows is copied, and the worker must have room for both.
const COUNTING_LIMITS: Limits = Limits { memory: 512 << 20, deadline: None };
const BETWEEN_COUNTS: Duration = Duration::from_millis(250);

pub fn list(
    Subject { system, target, claims, fairness, .. }: &Subject,
) -> Result<Exploration, Stop> {
    let (mut graph, mut stop) = (Graph::new(system)?, None);
    let has_room =
        |it: &Graph| it.node_count() < MOST_LISTED_NODES && it.bytes() < MOST_LISTED_BYTES;
    let mut enough = usize::MAX;
    while !graph.is_complete() && stop.is_none() && has_room(&graph) {
        stop = graph.expand().err();
        if !graph.other_pumps.is_empty() {
            enough = enough.min(ENDLESS_FACTOR * graph.expanded());
        }
        stop = stop.or((graph.expanded() >= enough).then_some(Stop::Endless));
    }
    let size = GraphSize { census: graph.census(), stop, whole: None };
    let listing = Listing::new(&graph, target.as_deref());
    Ok(Exploration { listing, labellings: labellings(&Arc::new(graph), claims, fairness), size })
}

/// Of as many CTL claims as there is room and time for.
fn labellings(graph: &Arc<Graph>, claims: &[Claim], fairness: &Fairness) -> Vec<Labelling> {
    let (mut room, limits) = (MOST_LABELS, Limits::default().within(LABELLING_PATIENCE));
    let label = |claim: &Claim| {
        room = room.checked_sub(claim.written().subformulas().count() * graph.node_count())?;
        Labelling::new(graph, claim, fairness, limits).ok()
    };
    claims.iter().filter(|claim| claim.logic() == Logic::Ctl).filter_map(label).collect()
}

/// Posts the size as it grows, and returns the last.
pub fn count(system: &System, post: &mut dyn FnMut(GraphSize)) -> Option<GraphSize> {
    count_within(system, COUNTING_LIMITS, post)
}

/// How many markings a net can reach, for the chart against a parameter.
pub fn reachable(system: &System, patience: Duration) -> Answer {
    match count_within(system, COUNTING_LIMITS.within(patience), &mut |_| {}) {
        Some(size) if size.census.has_omega || size.stop == Some(Stop::Endless) => {
            Answer::Unbounded
        }
        size => Answer::Counted(size.and_then(|it| it.whole).map(|whole| whole.nodes)),
    }
}

fn count_within(
    system: &System,
    limits: Limits,
    post: &mut dyn FnMut(GraphSize),
) -> Option<GraphSize> {
    let mut graph = Graph::new(system).ok()?;
    let mut counting = Counting::new(&mut graph);
    let mut posted = Instant::now();
    let ending = loop {
        if let Some(ending) = counting.advance(SLICE, limits).transpose() {
            break ending;
        }
        if posted.elapsed() > BETWEEN_COUNTS {
            post(GraphSize { census: counting.graph().census(), ..GraphSize::default() });
            posted = Instant::now();
        }
    };
    let census = counting.graph().census();
    let whole = match ending {
        Err(stop) => return Some(GraphSize { census, stop: Some(stop), whole: None }),
        Ok(Some(GraphCounts { size, edges, deadlocks })) => WholeGraph {
            nodes: BigCount(size.markings),
            edges: BigCount(edges),
            deadlocks: BigCount(deadlocks),
            diagram_nodes: Some(size.nodes),
        },
        Ok(None) => WholeGraph {
            nodes: census.nodes.into(),
            edges: census.edges.into(),
            deadlocks: census.deadlocks.into(),
            diagram_nodes: None,
        },
    };
    Some(GraphSize { census, stop: None, whole: Some(whole) })
}
