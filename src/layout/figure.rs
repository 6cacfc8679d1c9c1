//! What is to be drawn, and which way each of its arcs takes.

use super::MOST_ARRANGED;
use super::arcs::Route;
use super::geometry::{Body, Silhouette, Vector, plus, vector};
use super::lanes::elbow;
use crate::net::{Adjustments, ArcKey, Layout, Marking, Net, Node};
use crate::structure::Processes;

/// Among more arcs than this nothing finds a free spot, and looking for one is slow.
pub const MOST_AVOIDED_ARCS: usize = 1500;

/// The nodes that `layout` places, and the arcs among them.
#[derive(Clone)]
pub struct Figure<'a> {
    pub net: &'a Net,
    pub layout: &'a Layout,
    pub adjustments: &'a Adjustments,
    /// The tokens that the target asks for, if it is one marking.
    pub wanted: Option<&'a Marking>,
    /// With these, lanes get their grounds, a test is one line, and long arcs in a lane turn corners.
    pub lanes: Option<&'a Processes>,
}

/// What an arc should keep clear of: the middles of the nodes, and the lines between them.
#[derive(Default)]
pub(super) struct Obstacles {
    nodes: Vec<Vector>,
    lines: Vec<[Vector; 2]>,
}

impl Figure<'_> {
    /// Of a node that the layout places.
    pub(super) fn body(&self, node: Node) -> Body {
        Body { silhouette: Silhouette::of(self.net, node), centre: vector(self.layout[&node]) }
    }

    /// Of the two arcs of a test that is one line, only the input is listed.
    pub(super) fn arcs(&self) -> Vec<ArcKey> {
        let mut arcs = Vec::new();
        for node in self.layout.keys() {
            let Node::Transition(transition) = *node else { continue };
            arcs.extend(ArcKey::all_of(self.net, transition).filter(|&arc| {
                self.layout.contains_key(&Node::Place(arc.place))
                    && (arc.is_input || !self.is_one_line(arc))
            }));
        }
        arcs
    }

    pub(super) fn is_one_line(&self, arc: ArcKey) -> bool {
        self.lanes.is_some() && arc.is_test(self.net)
    }

    pub(super) fn is_between_lanes(&self, arc: ArcKey) -> bool {
        self.lanes.is_some_and(|lanes| {
            let [from, to] = arc.ends().map(|end| lanes.lane_of(end));
            from != to || from.is_none()
        })
    }

    /// Nothing if the figure is too large for its arcs and names to avoid each other.
    pub(super) fn obstacles(&self, arcs: &[ArcKey]) -> Option<Obstacles> {
        let line = |arc: &ArcKey| arc.ends().map(|end| vector(self.layout[&end]));
        (arcs.len() <= MOST_AVOIDED_ARCS && self.layout.len() <= MOST_ARRANGED).then(|| Obstacles {
            nodes: self.layout.values().map(|&at| vector(at)).collect(),
            lines: arcs.iter().map(line).collect(),
        })
    }

    pub(super) fn route(&self, arc: ArcKey, obstacles: &Obstacles) -> Route {
        let (ends, rank) = (arc.ends().map(|end| self.body(end)), self.rank(arc));
        let bends = self.adjustments.bends.get(&arc.line()).filter(|_| rank.unwrap_or(0) == 0);
        // A faint line may cross any number of others, but would mislead if it met a node.
        let lines = if self.is_between_lanes(arc) { &[] } else { &obstacles.lines[..] };
        let route = match bends.zip(arc.middle(self.layout)) {
            Some((bends, middle)) => {
                let via = bends.iter().map(|&bend| plus(vector(middle), vector(bend)));
                Route::through(ends, &via.collect::<Vec<_>>())
            }
            None => self
                .round_a_corner(arc, obstacles)
                .filter(|_| rank.is_none())
                .unwrap_or_else(|| Route::automatic(ends, rank, &obstacles.nodes, lines)),
        };
        if self.is_one_line(arc) { route.without_head() } else { route }
    }

    /// If other arcs join the same nodes: how many of those that run its way come before it.
    fn rank(&self, arc: ArcKey) -> Option<usize> {
        let transition = self.net.transition(arc.transition);
        if transition.special().is_empty() {
            return (transition.has_line(arc.opposite()) && !self.is_one_line(arc)).then_some(0);
        }
        let twins = || transition.arcs(arc.transition).filter(|it| it.line() == arc.line());
        let is_shared = twins().count() > 1 || transition.has_line(arc.opposite());
        is_shared.then(|| twins().take_while(|&it| it != arc).count())
    }

    /// For a long arc within a lane, if no node is in the way.
    fn round_a_corner(&self, arc: ArcKey, obstacles: &Obstacles) -> Option<Route> {
        if self.lanes.is_none() || self.is_between_lanes(arc) {
            return None;
        }
        let own = [Node::Place(arc.place), Node::Transition(arc.transition)];
        let own @ [place, transition] = own.map(|node| self.body(node).centre);
        let route =
            Route::cornered(arc.ends().map(|end| self.body(end)), &[elbow(place, transition)?]);
        let others: Vec<Vector> =
            obstacles.nodes.iter().copied().filter(|at| !own.contains(at)).collect();
        (route.hits(&others) == 0).then_some(route)
    }
}
