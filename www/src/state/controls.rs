//! What the buttons that drive the search do.

use super::State;
use super::run::{Disclosure, Motion};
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
    pub(super) fn reduce_run(&mut self, action: RunAction) {
        let (iteration, can_step) = (self.iteration(), self.can_step());
        let run = &mut self.run;
        match action {
            // Steps add up while a worker is still busy with an earlier one.
            RunAction::Step => run.go_to(run.goal.later_by(can_step.into())),
            RunAction::Back => run.go_to(Until::Iteration(iteration.saturating_sub(1))),
            RunAction::GoTo(wanted) => run.go_to(Until::Iteration(wanted)),
            RunAction::Run => (run.goal, run.motion) = (Until::End, Motion::Manual),
            RunAction::Stop => {
                run.stop();
                run.motion = Motion::Stopped;
            }
            RunAction::TogglePlay if run.is_playing() => {
                (run.goal, run.motion) = (Until::Iteration(iteration), Motion::Manual)
            }
            RunAction::TogglePlay => {
                run.goal = if can_step { Until::Iteration(iteration) } else { Until::START };
                run.motion = Motion::Playing;
            }
            RunAction::Reveal => {
                run.auto_verdict = Disclosure::Revealed;
                run.resume();
            }
            RunAction::Configure(settings) if settings == self.settings => {}
            RunAction::Configure(settings) => {
                self.settings = settings;
                run.restart(false);
            }
        }
    }
}
