//! What the buttons that drive the search do.

use super::motion::{Disclosure, Motion};
use crate::state::{Beat, State, View};
use crate::worker::Until;
use petricover::internal::link::Settings;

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
}

impl State {
    /// Whether Step and Back go a beat at a time.
    pub fn is_line_by_line(&self) -> bool {
        self.views.tree.is_line_by_line && self.view() == View::Tree
    }

    fn stops(&self) -> impl DoubleEndedIterator<Item = Beat> {
        self.beats().filter(|&beat| beat == Beat::Minimise || self.is_line_by_line())
    }

    fn step(&mut self) {
        let (goal, beat) = (self.run.goal, self.run.beat);
        let later = self.stops().find(|&stop| stop > beat);
        let (goal, beat) = match later {
            Some(later) => (goal, later),
            // Steps add up while a worker is still busy with an earlier one.
            None if self.can_step() && goal != Until::End => {
                (goal.later_by(1), self.stops().next().unwrap_or_default())
            }
            None => (goal, beat),
        };
        self.run.go_to(goal);
        self.run.beat = beat;
    }

    fn back(&mut self) {
        // A step that the worker has yet to deliver is taken back like any other.
        if let Until::Iteration(wanted) = self.run.goal
            && wanted > self.cursor()
        {
            return self.run.go_to(Until::Iteration(wanted - 1));
        }
        let (cursor, beat) = (self.cursor(), self.beat());
        let has_beats = (1..=self.shown_trace().last()).contains(&cursor);
        let earlier = self.stops().rfind(|&stop| has_beats && stop < beat);
        self.run.go_to(Until::Iteration(cursor.saturating_sub(earlier.is_none().into())));
        self.run.beat = earlier.unwrap_or_default();
    }

    pub(in crate::state) fn reduce_run(&mut self, action: RunAction) {
        let other = if self.is_forward() { self.drive_graph(action) } else { Some(action) };
        let Some(action) = other else { return };
        let (here, can_step) = ((Until::Iteration(self.cursor()), self.beat()), self.can_step());
        let run = &mut self.run;
        match action {
            RunAction::Step => self.step(),
            RunAction::Back => self.back(),
            RunAction::GoTo(wanted) => run.go_to(Until::Iteration(wanted)),
            RunAction::Run => {
                run.go_to(Until::End);
                run.motion = Motion::Manual;
            }
            RunAction::Stop => {
                run.stop();
                run.motion = Motion::Stopped;
            }
            RunAction::TogglePlay if run.is_playing() => {
                ((run.goal, run.beat), run.motion) = (here, Motion::Manual)
            }
            RunAction::TogglePlay => {
                (run.goal, run.beat) = if can_step { here } else { Default::default() };
                run.motion = Motion::Playing;
            }
            RunAction::Reveal => {
                run.auto_verdict = Disclosure::Revealed;
                run.resume();
            }
            RunAction::Configure(settings) if settings == self.settings => {}
            RunAction::Configure(settings) => {
                (self.settings, self.views.filter.cause) = (settings, None);
                run.restart(false);
            }
        }
    }
}
