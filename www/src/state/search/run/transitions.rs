//! How a run goes from one phase to another: by a button, by a worker's reply, or because the text
//! or the view has changed. Each of these may let the cursor arrive where it was going.

use super::{Asked, Disclosure, NoPrefix, Phase, Position, PrefixState, Run, Scope};
use crate::link::{Settings, Shared, Watched};
use crate::state::search::{Beat, Trace};
use crate::worker::{Batch, Ending, Exploration, GraphSize, Lane, PrefixSize, Until};
use petricover::internal::report::prefix::PrefixListing;
use petricover::internal::search::prefix::Refusal;
use petricover::{PrefixOrder, Stop};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum RunAction {
    Step,
    Back,
    GoTo(usize),
    Run,
    Stop,
    TogglePlay,
    /// Show what `auto` finds.
    Reveal,
    Configure(Settings),
    /// Of the prefix.
    SetOrder(PrefixOrder),
}

impl RunAction {
    pub fn moves_cursor(self) -> bool {
        !matches!(self, Self::Stop | Self::Reveal | Self::Configure(_))
    }
}

impl Run {
    pub(in crate::state) fn act(&mut self, action: RunAction, scope: Scope) {
        match action {
            RunAction::Configure(settings) if settings == self.settings => {}
            RunAction::Configure(settings) => *self = self.successor(settings),
            RunAction::SetOrder(order) if order == self.prefix.order => {}
            RunAction::SetOrder(order) => self.prefix = self.prefix.successor(order),
            RunAction::Reveal => {
                self.auto_verdict = Disclosure::Revealed;
                self.leave(Phase::Stopped);
            }
            RunAction::Stop => {
                if scope.is_forward {
                    *self.wanted_forward(scope) = self.forward_cursor(scope).step;
                }
                self.halt();
                self.phase = Phase::Stopped;
            }
            RunAction::Step if scope.is_forward => self.step_forward(scope),
            RunAction::Back if scope.is_forward => {
                self.show_forward(self.forward_cursor(scope).step.saturating_sub(1), scope)
            }
            RunAction::GoTo(step) if scope.is_forward => self.show_forward(step, scope),
            RunAction::Run if scope.is_forward => self.run_forward(scope),
            RunAction::TogglePlay if scope.is_forward => self.toggle_forward_play(scope),
            RunAction::Step => self.step(scope),
            RunAction::Back => self.back(scope),
            RunAction::GoTo(iteration) => self.go_to(Position::after(iteration)),
            RunAction::Run => self.run_to_end(),
            RunAction::TogglePlay => self.toggle_play(scope),
        }
        // A whole graph gives the answer away, so the verdict need wait no longer.
        let shows_whole_graph = self.forward.size.census.is_complete() && !self.forward.can_step();
        if scope.is_forward && action.moves_cursor() && shows_whole_graph {
            self.auto_verdict = Disclosure::Revealed;
        }
        self.arrive(scope);
    }

    /// A run that knows nothing, and takes no reply that was meant for this one.
    pub(in crate::state) fn successor(&self, settings: Settings) -> Self {
        Self {
            settings,
            epoch: self.epoch + 1,
            forward: self.forward.successor(),
            prefix: self.prefix.successor(self.prefix.order),
            ..Self::default()
        }
    }

    /// The problem is another. `keeps_running` hands a Run on to it.
    pub(in crate::state) fn restart(&mut self, keeps_running: bool) {
        *self = self.successor(self.settings);
        if keeps_running {
            self.run_to_end();
        }
    }

    /// Goes to where a link was made, unless Run has been pressed meanwhile.
    pub(in crate::state) fn restore(&mut self, shared: &Shared) {
        if !self.is_running() {
            self.go_to(Position::after(shared.iteration));
        }
        self.prefix = PrefixState::wanting(shared.order, shared.prefix_step);
        self.forward.wanted = shared.graph_step;
        self.forward.watched = shared.watch.clone();
    }

    pub(in crate::state) fn watch(&mut self, watched: Option<Watched>, scope: Scope) {
        self.forward.watch(watched);
        self.follow_tab(scope);
    }

    /// The text has been read, and it may ask something else.
    pub(in crate::state) fn follow_text(&mut self, scope: Scope) {
        self.arrive(scope);
    }

    /// What was set in motion, or stopped, in one tab means nothing in another.
    pub(in crate::state) fn follow_tab(&mut self, scope: Scope) {
        self.leave(Phase::Playing);
        self.follow_view(scope);
    }

    /// Another view may need another search, which a Stop from before must not hold up.
    pub(in crate::state) fn follow_view(&mut self, scope: Scope) {
        self.leave(Phase::Stopped);
        self.arrive(scope);
    }

    /// Line by line has been turned on or off, and the iteration is shown whole.
    pub(in crate::state) fn finish_iteration(&mut self, scope: Scope) {
        self.wanted.beat = Beat::Minimise;
        self.arrive(scope);
    }

    /// Once the user has seen the end of their search, the other one is run to its end too.
    pub(in crate::state) fn run_on_with_baseline(&mut self, scope: Scope) {
        if self.main.ending.is_some() && self.iteration(scope) >= self.main.last().max(1) {
            self.run_to_end();
            self.arrive(scope);
        }
    }

    pub(in crate::state) fn take_columns(&mut self, lane: Lane, batch: Batch, scope: Scope) {
        self.trace_mut(lane).extend(batch);
        self.arrive(scope);
    }

    /// Ends a search whose worker has failed.
    pub(in crate::state) fn give_up(&mut self, lane: Lane, ending: Ending, scope: Scope) {
        self.trace_mut(lane).ending = Some(Rc::new(ending));
        self.arrive(scope);
    }

    pub(in crate::state) fn take_graph(&mut self, graph: Result<Exploration, Stop>, scope: Scope) {
        self.forward.take_graph(graph);
        self.arrive(scope);
    }

    pub(in crate::state) fn take_graph_size(&mut self, size: GraphSize, scope: Scope) {
        self.forward.take_size(size);
        self.arrive(scope);
    }

    pub(in crate::state) fn give_up_graph(&mut self, scope: Scope) {
        self.forward.fail();
        self.arrive(scope);
    }

    /// A reply for another order comes too late.
    pub(in crate::state) fn take_prefix(
        &mut self,
        order: PrefixOrder,
        listing: Result<PrefixListing, Refusal>,
        scope: Scope,
    ) {
        if order == self.prefix.order {
            self.prefix.take_listing(listing.map_err(NoPrefix::Refused));
            self.arrive(scope);
        }
    }

    pub(in crate::state) fn take_prefix_size(&mut self, order: PrefixOrder, size: PrefixSize) {
        if order == self.prefix.order {
            self.prefix.size = Some(size);
        }
    }

    pub(in crate::state) fn give_up_prefix(&mut self, scope: Scope) {
        self.prefix.fail();
        self.arrive(scope);
    }

    /// Wants nothing more than is known, as when the text has an error or is being read.
    pub(in crate::state) fn halt(&mut self) {
        let known = self.main.last().max(self.baseline.last());
        if self.goal() > Until::Iteration(known) {
            self.wanted = Position::after(known);
        }
        if !self.is_stopped() {
            self.phase = Phase::Resting;
        }
        if self.auto.is_none() {
            self.auto_verdict = Disclosure::Withheld;
        }
    }

    fn trace_mut(&mut self, lane: Lane) -> &mut Trace {
        if lane == Lane::Baseline { &mut self.baseline } else { &mut self.main }
    }

    /// Comes to rest, if it is in this phase.
    fn leave(&mut self, phase: Phase) {
        if self.phase == phase {
            self.phase = Phase::Resting;
        }
    }

    fn rest_at(&mut self, position: Position) {
        self.wanted = position;
        self.leave(Phase::Running);
    }

    /// Playing goes on from there.
    fn go_to(&mut self, position: Position) {
        self.rest_at(position);
        self.leave(Phase::Stopped);
    }

    fn run_to_end(&mut self) {
        self.phase = Phase::Running;
    }

    /// The beats of an iteration at which Step and Back stop.
    fn stops(&self, scope: Scope) -> impl DoubleEndedIterator<Item = Beat> + use<> {
        self.algorithm()
            .beats()
            .filter(move |&beat| beat == Beat::Minimise || scope.is_line_by_line)
    }

    /// Steps add up while a worker is still busy with an earlier one.
    fn step(&mut self, scope: Scope) {
        if self.is_running() {
            return;
        }
        let Position { iteration, beat } = self.wanted;
        let next = match self.stops(scope).find(|&stop| stop > beat) {
            Some(beat) => Position { iteration, beat },
            None if self.can_step(scope) => Position {
                iteration: iteration.saturating_add(1),
                beat: self.stops(scope).next().unwrap_or_default(),
            },
            None => self.wanted,
        };
        self.go_to(next);
    }

    fn back(&mut self, scope: Scope) {
        let Position { iteration, beat } = self.position(scope);
        // A step that the worker has yet to deliver is taken back like any other.
        if !self.is_running() && self.wanted.iteration > iteration {
            return self.go_to(Position::after(self.wanted.iteration - 1));
        }
        let has_beats = (1..=self.shown_trace().last()).contains(&iteration);
        self.go_to(match self.stops(scope).rfind(|&stop| has_beats && stop < beat) {
            Some(beat) => Position { iteration, beat },
            None => Position::after(iteration.saturating_sub(1)),
        });
    }

    /// At the end, Play starts again from the beginning.
    fn toggle_play(&mut self, scope: Scope) {
        let goes_on = self.is_playing() || self.can_step(scope);
        self.wanted = if goes_on { self.position(scope) } else { Position::default() };
        self.phase = if self.is_playing() { Phase::Resting } else { Phase::Playing };
    }

    /// Steps add up while the worker is still listing them.
    fn step_forward(&mut self, scope: Scope) {
        let wanted = self.wanted_forward(scope);
        *wanted = wanted.saturating_add(1);
        self.leave(Phase::Stopped);
    }

    fn show_forward(&mut self, step: usize, scope: Scope) {
        *self.wanted_forward(scope) = step;
        self.leave(Phase::Counting);
        self.leave(Phase::Stopped);
    }

    fn run_forward(&mut self, scope: Scope) {
        *self.wanted_forward(scope) = usize::MAX;
        self.phase = if scope.is_prefix { Phase::Resting } else { Phase::Counting };
        self.auto_verdict = Disclosure::Revealed;
    }

    fn toggle_forward_play(&mut self, scope: Scope) {
        let goes_on = self.is_playing() || self.has_forward_step(scope);
        *self.wanted_forward(scope) = if goes_on { self.forward_cursor(scope).step } else { 0 };
        self.phase = if self.is_playing() { Phase::Resting } else { Phase::Playing };
    }

    /// Ends the present phase if it has got where it was going, or can go no further.
    fn arrive(&mut self, scope: Scope) {
        let is_known = scope.asked != Asked::NotYetKnown;
        let has_arrived = is_known && !self.lacks(self.goal(), scope);
        match self.phase {
            _ if !self.can_run(scope) => self.halt(),
            // With no backward search to follow, all that is left of a Run is its verdict.
            Phase::Running if scope.is_forward || scope.asked == Asked::Other => {
                self.auto_verdict = Disclosure::Revealed;
                self.rest_at(self.position(scope));
            }
            Phase::Running if is_known && self.is_outlasted() => {
                self.rest_at(Position::after(self.main.last()))
            }
            Phase::Counting if !scope.is_forward || self.forward_task(scope).is_none() => {
                self.phase = Phase::Resting
            }
            // A wish for more than there is must not move the cursor when another view has more.
            _ if has_arrived => self.rest_at(self.position(scope)),
            _ => {}
        }
        if !self.can_step(scope) {
            self.leave(Phase::Playing);
        }
        self.disclose_at_end();
    }

    /// Run is for the search that the user chose. The other one, which may never end, is followed
    /// further only if it is short. Which worker ends first makes no difference.
    fn is_outlasted(&self) -> bool {
        self.main.ending.is_some() && self.baseline.is_long
    }

    /// The search's verdict is shown from the moment that the user gets to its end or asks. If it
    /// has none, `auto` takes over.
    fn disclose_at_end(&mut self) {
        let is_at_end = self.is_running() || self.wanted >= Position::after(self.main.last());
        let is_due = self.main.ending.is_some() && (is_at_end || self.is_auto_revealed());
        if self.main_verdict == Disclosure::Withheld && is_due {
            self.main_verdict = Disclosure::Revealed;
            if self.main.has_given_up() && !self.is_stopped() {
                self.auto_verdict = Disclosure::Revealed;
            }
        }
    }
}
