//! The searches on the present problem, and the one cursor that all views follow.

use super::motion::{Disclosure, Motion};
use crate::state::{Beat, ForwardState, State, Trace, View};
use crate::worker::{Ending, Until};
use petricover::Verdict;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Run {
    /// Counts restarts.
    pub epoch: u64,
    pub main: Trace,
    pub baseline: Trace,
    pub auto: Option<Rc<Ending>>,
    pub forward: ForwardState,
    /// The iteration wanted, which may not be there yet.
    pub(in crate::state) goal: Until,
    /// How far into that iteration the user has gone.
    pub(in crate::state) beat: Beat,
    pub(in crate::state) motion: Motion,
    pub(in crate::state) main_verdict: Disclosure,
    pub(in crate::state) auto_verdict: Disclosure,
}

impl Run {
    pub(in crate::state) fn restart(&mut self, keeps_running: bool) {
        *self = Self {
            epoch: self.epoch + 1,
            goal: if keeps_running { Until::End } else { Until::START },
            ..Self::default()
        };
    }

    pub(in crate::state) fn stop(&mut self) {
        let known = Until::Iteration(self.main.last().max(self.baseline.last()));
        if self.goal > known {
            (self.goal, self.beat) = (known, Beat::Minimise);
        }
        self.pause();
        if self.auto.is_none() {
            self.auto_verdict = Disclosure::Withheld;
        }
    }

    pub(in crate::state) fn pause(&mut self) {
        if self.is_playing() {
            self.motion = Motion::Manual;
        }
    }

    pub(in crate::state) fn resume(&mut self) {
        if self.is_stopped() {
            self.motion = Motion::Manual;
        }
    }

    pub(in crate::state) fn go_to(&mut self, goal: Until) {
        (self.goal, self.beat) = (goal, Beat::Minimise);
        self.resume();
    }

    pub fn is_running(&self) -> bool {
        self.goal == Until::End
    }

    pub fn is_playing(&self) -> bool {
        self.motion == Motion::Playing
    }

    pub fn is_stopped(&self) -> bool {
        self.motion == Motion::Stopped
    }

    pub(in crate::state) fn is_auto_revealed(&self) -> bool {
        self.auto_verdict == Disclosure::Revealed
    }

    /// Whether the up-front check left nothing to search.
    pub fn is_refuted_up_front(&self) -> bool {
        let is_safe =
            self.main.ending.as_ref().is_some_and(|ending| ending.verdict == Verdict::Safe);
        is_safe && self.main.columns.len() == 1 && !self.main.columns[0].pruned.is_empty()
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
}

impl State {
    /// The search that the views show: Algorithm 1's, if pruning left nothing of the other.
    pub fn shown_trace(&self) -> &Trace {
        if self.run.is_refuted_up_front() { &self.run.baseline } else { &self.run.main }
    }

    pub(in crate::state) fn needs_baseline(&self) -> bool {
        let shows_spared = self.view() == View::Tree && self.views.tree.shows_spared;
        self.run.is_refuted_up_front() || self.view() == View::Growth || shows_spared
    }

    fn traces(&self) -> impl Iterator<Item = &Trace> {
        std::iter::once(&self.run.main).chain(self.needs_baseline().then_some(&self.run.baseline))
    }

    /// The last iteration that is known.
    pub fn last_iteration(&self) -> usize {
        self.traces().map(Trace::last).max().unwrap_or(0)
    }

    /// The last iteration that is shown whole.
    pub fn iteration(&self) -> usize {
        self.cursor() - usize::from(self.beat() < Beat::Minimise)
    }

    /// How much of the iteration at the cursor is shown.
    pub fn beat(&self) -> Beat {
        let is_there = self.run.goal.is_within(self.shown_trace().columns.len());
        if is_there && self.cursor() > 0 { self.run.beat } else { Beat::Minimise }
    }

    /// The iteration that is shown, whole or in part.
    pub fn cursor(&self) -> usize {
        match self.run.goal {
            Until::Iteration(wanted) => wanted.min(self.last_iteration()),
            Until::End => self.last_iteration(),
        }
    }

    pub(in crate::state) fn has_seen_the_end(&self) -> bool {
        self.run.main.ending.is_some() && self.iteration() >= self.run.main.last().max(1)
    }

    /// Whether there is a problem to search, or may be one when the text has been read.
    pub fn can_run(&self) -> bool {
        self.can_walk() || self.asked().is_some()
    }

    /// Whether that search has steps.
    pub fn can_walk(&self) -> bool {
        if self.is_forward() {
            return self.can_explore();
        }
        self.input.is_reading() || self.solvable().is_some()
    }

    pub fn can_step(&self) -> bool {
        if self.is_forward() {
            return self.can_explore() && self.run.forward.can_step();
        }
        let next = self.iteration() + 1;
        self.solvable().is_some()
            && (next <= self.last_iteration() || self.lacks(Until::Iteration(next)))
    }

    /// Whether something that the user asked for is being computed.
    pub fn is_busy(&self) -> bool {
        let run = &self.run;
        let is_stepping = run.goal > Until::START && self.lacks(run.goal);
        let is_revealing = run.is_auto_revealed() && run.ending().is_none();
        if self.is_forward() {
            let is_growing = run.forward.goal > Until::START && self.graph_task().is_some();
            return is_growing || (is_revealing && self.asked().is_some() && !run.is_stopped());
        }
        self.can_run() && (run.is_running() || (!run.is_stopped() && (is_stepping || is_revealing)))
    }

    /// Brings the cursor in line with what is known. Runs after every action.
    pub(in crate::state) fn settle_run(&mut self) {
        if !self.can_run() {
            self.run.stop();
        }
        self.settle_graph();
        // With no backward search to follow, all that is left of a Run is its verdict.
        if self.asked().is_some() && (self.solvable().is_none() || self.is_forward()) {
            if self.run.is_running() {
                self.run.auto_verdict = Disclosure::Revealed;
            }
            if self.run.is_running() || self.solvable().is_none() {
                self.run.goal = Until::Iteration(self.cursor());
            }
        }
        self.end_run_with_its_search();
        let run = &mut self.run;
        let end = (Until::Iteration(run.main.last()), Beat::Minimise);
        let wants_verdict = run.is_auto_revealed() || (run.goal, run.beat) >= end;
        if run.main_verdict == Disclosure::Withheld && run.main.ending.is_some() && wants_verdict {
            run.main_verdict = Disclosure::Revealed;
            if run.main.has_given_up() && !run.is_stopped() {
                run.auto_verdict = Disclosure::Revealed;
            }
        }
        if !self.input.is_reading() && !self.lacks(self.run.goal) {
            (self.run.goal, self.run.beat) = (Until::Iteration(self.cursor()), self.beat());
        }
        if !self.can_step() {
            self.run.pause();
        }
    }

    /// Run is for the search that the user chose. The other one, which may never end, is followed
    /// further only if it is so small that its first reply brought all of it.
    fn end_run_with_its_search(&mut self) {
        let Run { main, baseline, .. } = &self.run;
        let is_over = main.ending.is_some() && !self.input.is_reading();
        if self.run.is_running() && is_over && baseline.ending.is_none() && baseline.reached > 0 {
            self.run.goal = Until::Iteration(main.last());
        }
    }

    fn lacks(&self, goal: Until) -> bool {
        self.traces().any(|trace| trace.lacks(goal))
    }
}
