//! The searches on the present problem, and the one cursor that all views follow.

use super::{State, Status, Trace};
use crate::worker::Ending;
use petricover::Verdict;
use petricover::internal::link::View;
use petricover::internal::net::{Marking, TransitionId};
use std::rc::Rc;

/// The goal of Run.
pub const END: usize = usize::MAX;

#[derive(Clone, Default)]
pub struct Run {
    /// Counts restarts.
    pub epoch: u64,
    pub main: Trace,
    pub baseline: Trace,
    pub auto: Option<Rc<Ending>>,
    /// The iteration wanted, which may not be there yet.
    pub(super) goal: usize,
    /// Stop was pressed, and nothing has been asked for since.
    pub(super) is_stopped: bool,
    pub is_playing: bool,
    pub(super) has_seen_end: bool,
    pub is_auto_revealed: bool,
}

/// The selected element, as it stands at the iteration shown.
pub struct Selected {
    pub marking: Marking,
    pub id: u32,
    pub status: Status,
    pub iteration: usize,
    /// Only Algorithm 1 meets it.
    pub is_baseline: bool,
    pub path: Vec<(TransitionId, u32)>,
}

impl Run {
    pub(super) fn restart(&mut self, keeps_running: bool) {
        *self = Self {
            epoch: self.epoch + 1,
            goal: if keeps_running { END } else { 0 },
            ..Self::default()
        };
    }

    pub(super) fn stop(&mut self) {
        self.goal = self.goal.min(self.main.last().max(self.baseline.last()));
        self.is_playing = false;
        self.is_auto_revealed &= self.auto.is_some();
    }

    pub fn is_running(&self) -> bool {
        self.goal == END
    }

    /// Whether the up-front check left nothing to search.
    pub fn is_refuted_up_front(&self) -> bool {
        let is_safe =
            self.main.ending.as_ref().is_some_and(|ending| ending.verdict == Verdict::Safe);
        is_safe && self.main.columns.len() == 1 && !self.main.columns[0].pruned.is_empty()
    }

    /// Whether `auto` may still find a verdict that the search has not.
    pub(super) fn needs_auto(&self) -> bool {
        self.auto.is_none() && (self.main.ending.is_none() || self.main.has_given_up())
    }

    /// The verdict, once the user has got to it or has asked for it.
    pub fn ending(&self) -> Option<&Rc<Ending>> {
        let awaits_auto = self.is_auto_revealed && self.needs_auto();
        let own = self.main.ending.as_ref().filter(|_| self.has_seen_end && !awaits_auto);
        let auto = self.auto.as_ref().filter(|_| self.is_auto_revealed);
        own.into_iter().chain(auto).min_by_key(|ending| ending.verdict == Verdict::Unknown)
    }
}

impl State {
    /// The search that the views show: Algorithm 1's, if pruning left nothing of the other.
    pub fn shown_trace(&self) -> &Trace {
        if self.run.is_refuted_up_front() { &self.run.baseline } else { &self.run.main }
    }

    pub(super) fn needs_baseline(&self) -> bool {
        self.run.is_refuted_up_front() || self.view() == View::Compare
    }

    fn traces(&self) -> impl Iterator<Item = &Trace> {
        std::iter::once(&self.run.main).chain(self.needs_baseline().then_some(&self.run.baseline))
    }

    /// The last iteration that is known.
    pub fn last_iteration(&self) -> usize {
        self.traces().map(Trace::last).max().unwrap_or(0)
    }

    pub fn iteration(&self) -> usize {
        self.run.goal.min(self.last_iteration())
    }

    /// Whether there is a problem to search, or may be one when the text has been read.
    pub fn can_run(&self) -> bool {
        self.is_reading || self.solvable().is_some()
    }

    pub fn can_step(&self) -> bool {
        let next = self.iteration() + 1;
        self.solvable().is_some()
            && (next <= self.last_iteration() || self.traces().any(|trace| trace.lacks(next)))
    }

    /// Whether something that the user asked for is being computed.
    pub fn is_busy(&self) -> bool {
        let run = &self.run;
        let is_stepping = run.goal > 0 && self.traces().any(|trace| trace.lacks(run.goal));
        let is_revealing = run.is_auto_revealed && run.ending().is_none();
        self.can_run() && (run.is_running() || (!run.is_stopped && (is_stepping || is_revealing)))
    }

    pub fn is_stopped(&self) -> bool {
        self.run.is_stopped
    }

    pub(super) fn go_to(&mut self, goal: usize) {
        (self.run.goal, self.run.is_stopped) = (goal, false);
    }

    /// Brings the cursor in line with what is known. Runs after every action.
    pub(super) fn settle_run(&mut self) {
        if !self.can_run() {
            self.run.stop();
        }
        let main = &self.run.main;
        let wants_verdict = self.run.is_auto_revealed || self.run.goal >= main.last();
        if !self.run.has_seen_end && main.ending.is_some() && wants_verdict {
            self.run.has_seen_end = true;
            self.run.is_auto_revealed |= main.has_given_up() && !self.run.is_stopped;
        }
        if !self.is_reading && !self.traces().any(|trace| trace.lacks(self.run.goal)) {
            self.run.goal = self.iteration();
        }
        self.run.is_playing &= self.can_step();
    }

    /// The element whose tokens the net shows. A refuted target that nobody selected is not one.
    pub fn selected_on_net(&self) -> Option<Selected> {
        let chosen = self.selection.as_ref().filter(|_| self.game.is_none())?;
        self.selected().filter(|selected| selected.marking == *chosen)
    }

    /// What the user selected, or else the target that was refuted up front.
    pub fn selected(&self) -> Option<Selected> {
        let (run, iteration) = (&self.run, self.iteration());
        let refuted = || run.is_refuted_up_front().then(|| &run.main.columns[0].pruned[0].marking);
        let find = |marking: &Marking| {
            [(&run.main, false), (&run.baseline, true)].into_iter().find_map(
                |(trace, is_baseline)| {
                    let (status, at, element) = trace
                        .find(marking, iteration)
                        .filter(|_| !is_baseline || self.needs_baseline())?;
                    let status = if status == Status::Added && at < iteration {
                        Status::InBasis
                    } else {
                        status
                    };
                    Some(Selected {
                        marking: marking.clone(),
                        id: element.id,
                        status,
                        iteration: at,
                        is_baseline,
                        path: trace.path(element, at),
                    })
                },
            )
        };
        self.current().and(self.selection.as_ref().and_then(find).or_else(|| find(refuted()?)))
    }
}
