//! What stands in for a graph that is too large to draw: its size.

use crate::state::search::ForwardTab;
use crate::worker::{BigCount, WholeGraph};
use petricover::internal::report::graph::on_deadlocks;

#[derive(Debug, PartialEq)]
pub enum GraphCount<'a> {
    /// So many nodes have been found one by one.
    UnderWay(BigCount),
    Whole(&'a WholeGraph),
}

impl ForwardTab {
    /// Nothing where the picture says more: if a node is in focus, or no count is coming.
    pub fn graph_count(&self) -> Option<GraphCount<'_>> {
        let forward = &self.search.run.forward;
        if !forward.is_beyond_drawing() || self.graph_focus().is_some() {
            return None;
        }
        let is_counting = self.search.run.forward_task(self.search.scope()).is_some();
        let under_way = || GraphCount::UnderWay(forward.size.census.nodes.into());
        forward.size.whole.as_ref().map(GraphCount::Whole).or_else(|| is_counting.then(under_way))
    }
}

/// What a diagram has found. The census tells of a graph that was built.
pub(super) fn conclusion_by_diagram(whole: &WholeGraph) -> Option<String> {
    whole.diagram_nodes?;
    let deadlocks = on_deadlocks((!whole.deadlocks.is_zero()).then(|| whole.deadlocks.of("node")));
    let (nodes, edges) = (whole.nodes.of("node"), whole.edges.of("edge"));
    Some(format!("The reachability graph has {nodes} and {edges}. {deadlocks}"))
}
