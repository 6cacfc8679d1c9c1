//! The Forward tab: the node of the graph that is in focus, and the run to it.

mod count;
mod prefix;
mod prefix_story;
mod story;
mod watch;

pub use count::GraphCount;
pub use prefix::ShownPrefix;
pub use prefix_story::{NamedCandidate, PrefixStory};
pub use story::NodeStory;

use crate::state::canvas::{Canvas, Selection};
use crate::state::part::Part;
use crate::state::search::Search;
use petricover::internal::certificate::Witness;
use petricover::internal::net::{Count, Marking, TransitionId, covers};
use petricover::internal::search::MarkingId;

/// A run to an ω puts so many tokens there, which is enough to show its loop at work.
const MANY: Count = 3;

#[derive(Clone, PartialEq)]
pub struct ForwardTab {
    pub search: Search,
    pub selection: Selection,
    /// For its token game, which the focus follows.
    pub canvas: Part<Canvas>,
}

impl ForwardTab {
    /// Why the present net has no graph, if that is so.
    pub fn graph_refusal(&self) -> Option<String> {
        match (
            self.search.input.current()?.document.exact_system(),
            self.search.run.forward.failure(),
        ) {
            (Err(refusal), _) => Some(format!("There is no graph: {refusal}.")),
            (_, Some(stop)) => Some(format!("There is no graph: {stop}.")),
            _ => None,
        }
    }

    /// The node that the token game is in, or else the selected one.
    pub fn graph_focus(&self) -> Option<MarkingId> {
        let node = match (&self.canvas.game, &self.selection) {
            (Some(game), _) => self.search.run.forward.node_of(game)?,
            (None, Selection::Vertex(node)) => *node,
            _ => return None,
        };
        let found = self.search.run.forward.listing()?.found_by(self.search.run.forward.step());
        let scope = self.search.scope();
        (scope.is_forward && !scope.is_prefix && node.index() < found).then_some(node)
    }

    /// The marking of the selected node or event, and the transitions on the way there.
    pub fn node_on_net(&self) -> Option<(Marking, Vec<TransitionId>)> {
        if self.canvas.game.is_some() {
            return None;
        }
        if let Some(event) = self.prefix_focus() {
            return Some(self.search.shown_prefix()?.cut_on_net(event));
        }
        let node = self.graph_focus()?;
        let listing = self.search.run.forward.listing()?;
        let way = listing.way_to(node).into_iter().map(|edge| edge.transition);
        Some((listing.node(node).marking.clone(), way.collect()))
    }

    /// A real run to a node, which covers the target if the node does.
    pub(in crate::state) fn run_to(&self, node: MarkingId) -> Option<Witness> {
        let (model, listing) = (self.search.input.current()?, self.search.run.forward.listing()?);
        let marking = &listing.node(node).marking;
        // What is wanted counts only in the ω places.
        let mut wanted: Vec<_> = marking.places().map(|place| (place, MANY)).collect();
        let covered = model.targets().and_then(|all| all.iter().find(|it| covers(marking, it)));
        wanted.extend(covered.into_iter().flat_map(|target| target.iter()));
        listing.run_to(model.system(), node, &Marking::join(wanted))
    }
}
