//! The Forward tab: the graph of the present net, and how far into it the user has gone.

mod story;

pub use story::NodeStory;

use super::motion::{Disclosure, Motion};
use crate::state::{CanvasGame, RunAction, Selection, State, Tab};
use crate::worker::{Exploration, GraphSize, JobKind, Until};
use petricover::Stop;
use petricover::internal::certificate::Witness;
use petricover::internal::net::{Count, Marking, TransitionId, covers};
use petricover::internal::report::graph::{Listing, Portrait};
use petricover::internal::search::MarkingId;
use petricover::internal::upward::OMEGA;
use std::rc::Rc;

/// A run to an ω puts so many tokens there, which is enough to show its loop at work.
const MANY: Count = 3;

#[derive(Clone, Default)]
pub struct ForwardState {
    graph: Option<Result<Rc<Listing>, Stop>>,
    /// Of the listing, or of as much more as has been counted.
    size: GraphSize,
    /// How many nodes are to be shown expanded. The end of a large graph is only counted.
    pub(in crate::state) goal: Until,
}

impl ForwardState {
    pub(in crate::state) fn take_graph(&mut self, graph: Result<Exploration, Stop>) {
        self.graph = Some(graph.map(|Exploration { listing, size }| {
            self.size = size;
            Rc::new(listing)
        }));
    }

    /// A count that starts again is of no interest until it has caught up.
    pub(in crate::state) fn take_size(&mut self, size: GraphSize) {
        if size.census.expanded >= self.size.census.expanded || size.stop.is_some() {
            self.size = size;
        }
    }

    pub(in crate::state) fn fail(&mut self) {
        self.graph.get_or_insert(Err(Stop::Memory));
        self.size.stop = Some(Stop::Memory);
    }

    fn listing(&self) -> Option<&Listing> {
        self.graph.as_ref()?.as_deref().ok()
    }

    fn is_open(&self) -> bool {
        !self.size.census.is_complete() && self.size.stop.is_none()
    }

    pub fn last_step(&self) -> usize {
        self.listing().map_or(0, |listing| listing.steps)
    }

    pub fn step(&self) -> usize {
        match self.goal {
            Until::Iteration(wanted) => wanted.min(self.last_step()),
            Until::End => self.last_step(),
        }
    }

    pub(in crate::state) fn can_step(&self) -> bool {
        self.graph.is_none() || self.step() < self.last_step()
    }
}

impl State {
    pub fn is_forward(&self) -> bool {
        self.tab() == Tab::Forward
    }

    /// Why the present net has no graph, if that is so.
    pub fn graph_refusal(&self) -> Option<String> {
        match (self.current()?.document.exact_system(), &self.run.forward.graph) {
            (Err(refusal), _) => Some(format!("There is no graph: {refusal}.")),
            (_, Some(Err(stop))) => Some(format!("There is no graph: {stop}.")),
            _ => None,
        }
    }

    pub(in crate::state) fn can_explore(&self) -> bool {
        self.current().is_some_and(|model| model.size() > 0) && self.graph_refusal().is_none()
    }

    pub(in crate::state) fn graph_task(&self) -> Option<JobKind> {
        let forward = Some(&self.run.forward).filter(|_| self.can_explore())?;
        match forward.graph {
            None => Some(JobKind::ListGraph),
            _ => (forward.goal == Until::End && forward.is_open()).then_some(JobKind::CountGraph),
        }
    }

    /// The graph as far as the user has gone.
    pub fn portrait(&self) -> Option<Portrait<'_>> {
        let (listing, steps) = (self.run.forward.listing()?, self.run.forward.step());
        let net = self.input.model.as_ref().filter(|it| it.document.interval.is_none())?.net();
        Some(Portrait { net, listing, steps, notation: self.notation() })
    }

    /// The node that the token game is in, or else the selected one.
    pub fn graph_focus(&self) -> Option<MarkingId> {
        let node = match (&self.canvas.game, &self.selection) {
            (Some(game), _) => self.node_of(game)?,
            (None, Selection::Vertex(node)) => *node,
            _ => return None,
        };
        let found = self.run.forward.listing()?.found_by(self.run.forward.step());
        (self.is_forward() && node.index() < found).then_some(node)
    }

    /// The marking of the selected node, and the transitions on the way there.
    pub fn node_on_net(&self) -> Option<(&Marking, Vec<TransitionId>)> {
        let node = self.canvas.game.is_none().then(|| self.graph_focus())??;
        let listing = self.run.forward.listing()?;
        let way = listing.way_to(node).into_iter().map(|edge| edge.transition);
        Some((&listing.node(node).marking, way.collect()))
    }

    /// Where its moves lead along the edges; or, after a move that is no edge, any node that fits.
    fn node_of(&self, game: &CanvasGame) -> Option<MarkingId> {
        let listing = self.run.forward.listing().filter(|_| !game.has_used_fractions())?;
        let held = game.whole_tokens()?;
        let fits = |&node: &MarkingId| {
            let marking = &listing.node(node).marking;
            covers(marking, &held) && marking.iter().all(|&(p, n)| n == OMEGA || n == held.count(p))
        };
        let followed =
            game.moves[..game.position].iter().try_fold(MarkingId::START, |node, made| {
                let mut edges = listing.node(node).edges.iter();
                Some(edges.find(|edge| Some(edge.transition) == made.transition)?.to)
            });
        followed.filter(fits).or_else(|| MarkingId::first(listing.nodes.len()).find(fits))
    }

    /// Grows the graph as far as the token game has gone.
    pub(in crate::state) fn follow_game(&mut self) {
        let game = self.canvas.game.as_ref().filter(|_| self.is_forward());
        let node = game.and_then(|game| self.node_of(game));
        if let Some((node, listing)) = node.zip(self.run.forward.listing()) {
            let found_at = Until::Iteration(listing.found_at(node));
            self.run.forward.goal = self.run.forward.goal.max(found_at);
        }
    }

    /// A real run to a node, which covers the target if the node does.
    fn run_to(&self, node: MarkingId) -> Option<Witness> {
        let (model, listing) = (self.current()?, self.run.forward.listing()?);
        let marking = &listing.node(node).marking;
        let mut wanted: Vec<_> = marking.places().map(|place| (place, MANY)).collect();
        let covered = model.targets().and_then(|all| all.iter().find(|it| covers(marking, it)));
        wanted.extend(covered.into_iter().flat_map(|target| target.iter()));
        listing.run_to(model.system(), node, &Marking::join(wanted))
    }

    pub(in crate::state) fn replay_to_node(&mut self) {
        let run = self.graph_focus().and_then(|node| self.run_to(node));
        if let Some((model, run)) = self.current().zip(run) {
            self.play(CanvasGame::replay(model.system(), &run));
        }
    }

    /// Does for the graph what the buttons do for the backward search. Returns any other action.
    pub(in crate::state) fn drive_graph(&mut self, action: RunAction) -> Option<RunAction> {
        let run = &mut self.run;
        let (here, goal) = (run.forward.step(), run.forward.goal);
        run.forward.goal = match action {
            RunAction::Step => goal.later_by(1),
            RunAction::Back => Until::Iteration(here.saturating_sub(1)),
            RunAction::GoTo(step) => Until::Iteration(step),
            RunAction::Run => {
                (run.motion, run.auto_verdict) = (Motion::Manual, Disclosure::Revealed);
                Until::End
            }
            RunAction::TogglePlay if run.is_playing() => {
                run.pause();
                Until::Iteration(here)
            }
            RunAction::TogglePlay => {
                run.motion = Motion::Playing;
                Until::Iteration(if run.forward.can_step() { here } else { 0 })
            }
            RunAction::Stop => {
                run.forward.goal = Until::Iteration(here);
                return Some(action);
            }
            RunAction::Reveal | RunAction::Configure(_) => return Some(action),
        };
        run.resume();
        if run.forward.size.census.is_complete() && !run.forward.can_step() {
            run.auto_verdict = Disclosure::Revealed;
        }
        // The step's own story takes the place of the node's.
        if !self.selection.is_pick() {
            self.selection = Selection::Nothing;
        }
        None
    }

    /// Brings the cursor in line with what is known.
    pub(in crate::state) fn settle_graph(&mut self) {
        let is_counting = self.is_forward() && self.graph_task().is_some();
        let forward = &mut self.run.forward;
        if forward.graph.is_some() && !(is_counting && forward.goal == Until::End) {
            forward.goal = Until::Iteration(forward.step());
        }
    }
}
