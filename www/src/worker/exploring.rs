//! Builds the graph for the page: the beginning node by node, and of the rest only its size.

use super::{Exploration, GraphSize, Subject};
use petricover::internal::limits::{Limits, Resumable, SLICE, Stop};
use petricover::internal::net::System;
use petricover::internal::report::graph::Listing;
use petricover::internal::search::Graph;
use std::time::Duration;
use web_time::Instant;

/// Nobody steps further than this, and the page unpacks so many at once without a pause.
const MOST_LISTED_NODES: usize = 5_000;
const MOST_LISTED_BYTES: usize = 1 << 20;
/// A graph with no end gets this many times the steps that proved it so: enough to see it repeat.
const ENDLESS_FACTOR: usize = 5;
/// A list that grows is copied, and the worker must have room for both.
const MOST_COUNTED_BYTES: usize = 512 << 20;
const BETWEEN_COUNTS: Duration = Duration::from_millis(250);

pub fn list(Subject { system, target, .. }: &Subject) -> Result<Exploration, Stop> {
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
    let size = GraphSize { census: graph.census(), stop };
    Ok(Exploration { listing: Listing::new(&graph, target.as_deref()), size })
}

/// Posts the size as it grows, and returns the last.
pub fn count(system: &System, post: &mut dyn FnMut(GraphSize)) -> Option<GraphSize> {
    let limits = Limits { memory: MOST_COUNTED_BYTES, deadline: None };
    let mut graph = Graph::new(system).ok()?;
    let mut stop = None;
    let mut posted = Instant::now();
    while !graph.is_complete() && stop.is_none() {
        stop = graph.advance(SLICE, limits).err();
        if posted.elapsed() > BETWEEN_COUNTS {
            post(GraphSize { census: graph.census(), stop: None });
            posted = Instant::now();
        }
    }
    Some(GraphSize { census: graph.census(), stop })
}
