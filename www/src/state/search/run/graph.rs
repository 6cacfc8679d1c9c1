//! The graph of the present net, and how far into it the user has gone. While a claim is watched
//! the graph is whole, and the steps are the rounds of a fixpoint.

use super::Cursor;
use crate::link::Watched;
use crate::state::canvas::CanvasGame;
use crate::worker::{Exploration, GraphSize};
use petricover::Stop;
use petricover::internal::net::covers;
use petricover::internal::report::graph::Listing;
use petricover::internal::search::MarkingId;
use petricover::internal::temporal::labelling::Labelling;
use petricover::internal::upward::OMEGA;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct ForwardState {
    graph: Option<Result<Rc<Listing>, Stop>>,
    /// Of the listing, or of as much more as has been counted.
    pub size: GraphSize,
    /// How many nodes are to be shown expanded. There may be fewer, or the graph may not be there
    /// yet.
    pub(super) wanted: usize,
    labellings: Rc<[Labelling]>,
    /// What is asked for. The claim may be gone, and there may be fewer parts or steps.
    pub(super) watched: Option<Watched>,
}

impl ForwardState {
    /// The watch outlasts an edit, so that it shows what the edit has changed.
    pub(super) fn successor(&self) -> Self {
        let watched = self.watched.clone().map(|watched| Watched { step: 0, ..watched });
        Self { watched, ..Self::default() }
    }

    pub(super) fn take_graph(&mut self, graph: Result<Exploration, Stop>) {
        self.graph = Some(graph.map(|Exploration { listing, labellings, size }| {
            self.labellings = labellings.into();
            self.size = size;
            Rc::new(listing)
        }));
    }

    /// A count that starts again is of no interest until it has caught up.
    pub(super) fn take_size(&mut self, size: GraphSize) {
        let is_last = size.stop.is_some() || size.whole.is_some();
        if is_last || size.census.expanded >= self.size.census.expanded {
            self.size = size;
        }
    }

    pub(super) fn fail(&mut self) {
        self.graph.get_or_insert(Err(Stop::Memory));
        self.size.stop = Some(Stop::Memory);
    }

    pub fn listing(&self) -> Option<&Listing> {
        self.graph.as_ref()?.as_deref().ok()
    }

    /// Why the worker could not list it.
    pub fn failure(&self) -> Option<&Stop> {
        self.graph.as_ref()?.as_ref().err()
    }

    /// Whether more of it could be counted.
    pub fn is_open(&self) -> bool {
        !self.size.census.is_complete() && self.size.stop.is_none() && self.size.whole.is_none()
    }

    /// Whether Run has asked for all of a graph of which only the beginning can be drawn.
    pub fn is_beyond_drawing(&self) -> bool {
        self.wanted == usize::MAX && self.listing().is_some_and(|it| it.steps < it.nodes.len())
    }

    pub fn last_step(&self) -> usize {
        self.listing().map_or(0, |listing| listing.steps)
    }

    pub fn can_step(&self) -> bool {
        let Cursor { step, last } = self.cursor();
        self.graph.is_none() || step < last
    }

    pub fn step(&self) -> usize {
        let wanted = if self.labelled().is_some() { usize::MAX } else { self.wanted };
        wanted.min(self.last_step())
    }

    pub fn watched(&self) -> Option<&Watched> {
        self.watched.as_ref()
    }

    /// The claim that is watched, with the number of its part, if that can be shown.
    pub fn labelled(&self) -> Option<(&Labelling, usize)> {
        let Watched { claim, part, .. } = self.watched.as_ref()?;
        let labelling = self.labellings.iter().find(|it| it.claim == *claim)?;
        Some((labelling, if *part < labelling.parts.len() { *part } else { 0 }))
    }

    /// Of the watch, or else of the graph.
    pub fn cursor(&self) -> Cursor {
        let Some(((labelling, part), watched)) = self.labelled().zip(self.watched()) else {
            return Cursor { step: self.step(), last: self.last_step() };
        };
        // After the result come the first set, the rounds that change it, and one that does not.
        let last = labelling.parts[part].fixpoint.as_ref().map_or(0, |it| it.last_round + 2);
        Cursor { step: watched.step.min(last), last }
    }

    /// Where the cursor is to be. A watch that is waiting for the graph has it already.
    pub(super) fn wanted_cursor(&mut self) -> &mut usize {
        let may_watch = self.graph.is_none() || self.labelled().is_some();
        self.watched.as_mut().filter(|_| may_watch).map_or(&mut self.wanted, |it| &mut it.step)
    }

    /// The graph stays as far as it was shown.
    pub(super) fn watch(&mut self, watched: Option<Watched>) {
        self.wanted = self.wanted.max(self.step());
        self.watched = watched;
    }

    pub(super) fn is_begun(&self) -> bool {
        self.wanted > 0
    }

    /// Grows the graph as far as the token game has gone.
    pub(in crate::state) fn follow_game(&mut self, game: &CanvasGame) {
        if let Some((node, listing)) = self.node_of(game).zip(self.listing()) {
            self.wanted = self.wanted.max(listing.found_at(node));
        }
    }

    /// Where its moves lead along the edges; or, after a move that is no edge, any node that fits.
    pub fn node_of(&self, game: &CanvasGame) -> Option<MarkingId> {
        let listing = self.listing().filter(|_| !game.has_used_fractions())?;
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
}
