//! The searches on the present problem, and the one cursor that all views follow.

mod graph;
mod prefix;
mod scope;
mod transitions;

pub use graph::ForwardState;
pub use prefix::{NoPrefix, PrefixState};
pub use scope::{Asked, Scope};
pub use transitions::RunAction;

use crate::link::Settings;
use crate::state::search::{Beat, SearchAlgorithm, Trace};
use crate::worker::{Ending, JobKind, Until};
use petricover::{Prune, Verdict};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// The cursor goes to where it is wanted, and stays there.
    #[default]
    Resting,
    /// A timer takes a step now and then.
    Playing,
    /// The backward search goes on to its end.
    Running,
    /// The graph is counted beyond what is drawn.
    Counting,
    /// Stop was pressed, and nothing has been asked for since. No worker searches.
    Stopped,
}

/// A point of the backward search. The earlier is the lesser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    iteration: usize,
    /// How far into that iteration.
    beat: Beat,
}

impl Position {
    fn after(iteration: usize) -> Self {
        Self { iteration, beat: Beat::Minimise }
    }
}

/// Where a timeline stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub step: usize,
    pub last: usize,
}

/// A verdict would spoil the search, so it waits until the user gets to it or asks for it.
#[derive(Clone, Copy, Default, PartialEq)]
enum Disclosure {
    #[default]
    Withheld,
    Revealed,
}

#[derive(Clone, Default)]
pub struct Run {
    pub settings: Settings,
    /// Counts restarts.
    pub epoch: u64,
    /// The search with these settings.
    pub main: Trace,
    /// The search that it is compared with.
    pub baseline: Trace,
    pub auto: Option<Rc<Ending>>,
    pub forward: ForwardState,
    pub prefix: PrefixState,
    phase: Phase,
    /// A worker may not have got there yet.
    wanted: Position,
    main_verdict: Disclosure,
    auto_verdict: Disclosure,
}

impl Run {
    pub fn is_running(&self) -> bool {
        self.phase == Phase::Running
    }

    pub fn is_playing(&self) -> bool {
        self.phase == Phase::Playing
    }

    pub fn is_stopped(&self) -> bool {
        self.phase == Phase::Stopped
    }

    /// How far the workers are to search.
    pub(in crate::state) fn goal(&self) -> Until {
        if self.is_running() { Until::End } else { Until::Iteration(self.wanted.iteration) }
    }

    pub(in crate::state) fn is_auto_revealed(&self) -> bool {
        self.auto_verdict == Disclosure::Revealed
    }

    /// Whether the up-front check left nothing to search.
    pub fn is_refuted_up_front(&self) -> bool {
        let is_safe =
            self.main.ending.as_ref().is_some_and(|ending| ending.verdict == Verdict::Safe);
        is_safe && self.main.columns.len() == 1 && self.main.columns[0].first_pruned().is_some()
    }

    /// Whether `auto` may still find a verdict that the search has not.
    pub(in crate::state) fn needs_auto(&self) -> bool {
        self.auto.is_none() && (self.main.ending.is_none() || self.main.has_given_up())
    }

    /// The verdict, once the user has got to it or has asked for it.
    pub fn ending(&self) -> Option<&Rc<Ending>> {
        let awaits_auto = self.is_auto_revealed() && self.needs_auto();
        let own = self
            .main
            .ending
            .as_ref()
            .filter(|_| self.main_verdict == Disclosure::Revealed && !awaits_auto);
        let auto = self.auto.as_ref().filter(|_| self.is_auto_revealed());
        own.into_iter().chain(auto).min_by_key(|ending| ending.verdict == Verdict::Unknown)
    }

    /// The search that the views show: Algorithm 1's, if pruning left nothing of the other.
    pub fn shown_trace(&self) -> &Trace {
        if self.is_refuted_up_front() { &self.baseline } else { &self.main }
    }

    /// The other search differs in pruning alone, so that the difference is pruning's doing.
    pub(in crate::state) fn baseline_settings(&self) -> Settings {
        let prune =
            if self.settings.prune == Prune::None { Prune::Continuous } else { Prune::None };
        Settings { prune, ..self.settings }
    }

    /// The settings of the search that the views show.
    pub fn shown_settings(&self) -> Settings {
        if self.is_refuted_up_front() { self.baseline_settings() } else { self.settings }
    }

    pub fn algorithm(&self) -> SearchAlgorithm {
        let test = if self.is_refuted_up_front() { Prune::None } else { self.settings.prune };
        SearchAlgorithm { test, defers: self.settings.minbottle.is_some() }
    }

    pub(in crate::state) fn needs_baseline(&self, scope: Scope) -> bool {
        self.is_refuted_up_front() || scope.compares
    }

    /// The searches that the cursor follows.
    fn traces(&self, scope: Scope) -> impl Iterator<Item = &Trace> {
        std::iter::once(&self.main).chain(self.needs_baseline(scope).then_some(&self.baseline))
    }

    /// Whether a worker has more to do before `goal` can be shown.
    fn lacks(&self, goal: Until, scope: Scope) -> bool {
        self.traces(scope).any(|trace| trace.lacks(goal))
    }

    /// The last iteration that is known.
    pub fn last_iteration(&self, scope: Scope) -> usize {
        self.traces(scope).map(Trace::last).max().unwrap_or(0)
    }

    /// What is shown: the position that is wanted, as far as that is known.
    fn position(&self, scope: Scope) -> Position {
        let last = self.last_iteration(scope);
        let iteration = if self.is_running() { last } else { self.wanted.iteration.min(last) };
        let has_beats = iteration > 0 && self.goal().is_within(self.shown_trace().columns.len());
        if has_beats { self.wanted } else { Position::after(iteration) }
    }

    /// The iteration that is shown, whole or in part.
    pub fn cursor(&self, scope: Scope) -> usize {
        self.position(scope).iteration
    }

    /// How much of the iteration at the cursor is shown.
    pub fn beat(&self, scope: Scope) -> Beat {
        self.position(scope).beat
    }

    /// The last iteration that is shown whole.
    pub fn iteration(&self, scope: Scope) -> usize {
        let Position { iteration, beat } = self.position(scope);
        if beat == Beat::Minimise { iteration } else { iteration - 1 }
    }

    /// Whether there is a problem to search, or may be one when the text has been read.
    pub fn can_run(&self, scope: Scope) -> bool {
        self.can_walk(scope) || scope.has_target()
    }

    /// Whether that search has steps.
    pub fn can_walk(&self, scope: Scope) -> bool {
        if scope.is_forward {
            return self.can_explore(scope);
        }
        matches!(scope.asked, Asked::NotYetKnown | Asked::Cover)
    }

    fn can_explore(&self, scope: Scope) -> bool {
        let has_failed = match scope.is_prefix {
            true => self.prefix.failure().is_some(),
            false => self.forward.failure().is_some(),
        };
        scope.has_graph && !has_failed
    }

    pub fn forward_cursor(&self, scope: Scope) -> Cursor {
        match scope.is_prefix {
            true => Cursor { step: self.prefix.step(), last: self.prefix.last_step() },
            false => self.forward.cursor(),
        }
    }

    fn wanted_forward(&mut self, scope: Scope) -> &mut usize {
        if scope.is_prefix { &mut self.prefix.wanted } else { self.forward.wanted_cursor() }
    }

    fn has_forward_step(&self, scope: Scope) -> bool {
        if scope.is_prefix { self.prefix.can_step() } else { self.forward.can_step() }
    }

    pub fn can_step(&self, scope: Scope) -> bool {
        if scope.is_forward {
            return self.can_explore(scope) && self.has_forward_step(scope);
        }
        let next = self.iteration(scope) + 1;
        scope.asked == Asked::Cover
            && (next <= self.last_iteration(scope) || self.lacks(Until::Iteration(next), scope))
    }

    pub(in crate::state) fn forward_task(&self, scope: Scope) -> Option<JobKind> {
        if !self.can_explore(scope) {
            None
        } else if scope.is_prefix {
            self.prefix.task()
        } else if self.forward.listing().is_none() {
            Some(JobKind::ListGraph)
        } else {
            (self.phase == Phase::Counting && self.forward.is_open()).then_some(JobKind::CountGraph)
        }
    }

    /// Whether something that the user asked for is being computed.
    pub fn is_busy(&self, scope: Scope) -> bool {
        let is_revealing = self.is_auto_revealed() && self.ending().is_none() && !self.is_stopped();
        if scope.is_forward {
            let is_begun =
                if scope.is_prefix { self.prefix.is_awaited() } else { self.forward.is_begun() };
            let is_growing = is_begun && self.forward_task(scope).is_some();
            return is_growing || (is_revealing && scope.has_target());
        }
        let is_stepping = self.can_walk(scope)
            && !self.is_stopped()
            && self.goal() > Until::START
            && self.lacks(self.goal(), scope);
        self.can_run(scope) && (self.is_running() || is_stepping || is_revealing)
    }
}
