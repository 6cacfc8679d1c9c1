//! Everything that can happen to the state. Each part defines its own actions.

use crate::state::canvas::CanvasAction;
use crate::state::course::LessonAction;
use crate::state::document::InputAction;
use crate::state::practice::PracticeAction;
use crate::state::search::{PropertiesAction, RunAction, ViewAction};
use crate::state::shell::ShellAction;
use crate::worker::{Lane, Message};

pub enum Action {
    Input(InputAction),
    Canvas(CanvasAction),
    Run(RunAction),
    View(ViewAction),
    Properties(PropertiesAction),
    Practice(PracticeAction),
    Lesson(LessonAction),
    Shell(ShellAction),
    Worker(WorkerAction),
}

pub enum WorkerAction {
    Reply(Lane, Box<Message>),
    Failed(Lane),
}

macro_rules! from_each {
    ($($variant:ident($own:ty)),*) => {$(
        impl From<$own> for Action {
            fn from(action: $own) -> Self {
                Self::$variant(action)
            }
        }
    )*};
}

from_each!(
    Input(InputAction),
    Canvas(CanvasAction),
    Run(RunAction),
    View(ViewAction),
    Properties(PropertiesAction),
    Practice(PracticeAction),
    Lesson(LessonAction),
    Shell(ShellAction),
    Worker(WorkerAction)
);
